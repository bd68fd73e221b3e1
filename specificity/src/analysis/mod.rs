//! What the checks and the tables both need to know about a grammar.

pub(crate) mod graph;
pub(crate) mod heads;
pub(crate) mod lexicon;
pub(crate) mod rounds;
pub(crate) mod rules;
pub(crate) mod visible;

use self::heads::Heads;
use self::lexicon::Lexicon;
use self::rounds::{Candidate, Rounds};
use self::rules::{Entity, Rules};
use crate::grammar::{Grammar, ModeId, Place};
use crate::ids::IdVec;
use crate::limits::{Limits, TooLarge};
use crate::set::Set;

/// Holds for any grammar, well-formed or not.
pub(crate) struct Analysis<'g> {
    pub(crate) grammar: &'g Grammar,
    pub(crate) rules: Rules,
    pub(crate) rounds: Rounds,
    pub(crate) heads: Heads,
    /// The terminals that have exactly one text.
    pub(crate) literals: Set,
    pub(crate) lexicons: IdVec<ModeId, Lexicon>,
}

impl<'g> Analysis<'g> {
    pub(crate) fn new(grammar: &'g Grammar, limits: Limits) -> Result<Self, TooLarge> {
        let terminals = grammar.terminals.len();
        let rules = Rules::new(grammar);
        let rounds = Rounds::new(&rules);
        limits.allow_table(rounds.rounds.len(), (terminals + rules.rules.len()) / 32)?;
        let heads = Heads::new(&rules, terminals);
        let literals = grammar.terminals().filter(|&it| grammar[it].language.only_text().is_some());
        let literals = Set::of(terminals, literals.map(|terminal| terminal.index()));

        // A mode scans for what its rounds may see, and for every literal, since any may be a trap.
        let mut scanned = grammar.modes.map(|_| literals.clone());
        for form in rules.forms.values() {
            let scanned = &mut scanned[rules.rules[form.rule].mode];
            for entity in form.entities.chunks(1) {
                let head_set = heads.head_set(&rules, entity);
                heads.terminals_in(&head_set).for_each(|it| scanned.insert(it.index()));
            }
        }
        let lexicons = scanned.iter().map(|(mode, it)| Lexicon::new(grammar, mode, it, limits));
        let lexicons = lexicons.collect::<Result<_, _>>()?;
        Ok(Self { grammar, rules, rounds, heads, literals, lexicons })
    }

    /// The entities that `candidate` has yet to read.
    pub(crate) fn rest(&self, candidate: &Candidate) -> &[Entity] {
        &self.rules.forms[candidate.form].entities[candidate.position..]
    }

    pub(crate) fn head_set(&self, candidate: &Candidate) -> Set {
        self.heads.head_set(&self.rules, self.rest(candidate))
    }

    pub(crate) fn place(&self, candidate: &Candidate) -> Place {
        self.rules.forms[candidate.form].places[candidate.position]
    }
}
