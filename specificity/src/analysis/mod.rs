//! Works out the facts about a grammar that both `check` and `tables` need.
//!
//! `rules` lowers the grammar to a simpler one, `rounds` arranges that as the parser's states,
//! `heads` finds the FIRST sets, and `lexicon` builds the automaton for the tokens. These work on
//! any grammar, well-formed or not. `visible` needs one without left recursion, so it runs after
//! the checks. The crate's front page defines the terms.

pub(crate) mod graph;
pub(crate) mod heads;
pub(crate) mod lexicon;
pub(crate) mod rounds;
pub(crate) mod rules;
pub(crate) mod visible;

use self::heads::Heads;
use self::lexicon::Lexicon;
use self::rounds::{Candidate, Round, Rounds};
use self::rules::{Entity, Rules};
use crate::budget;
use crate::grammar::{Grammar, ItemPlace, ModeId};
use crate::ids::IdVec;
use crate::limits::{Limits, TooLarge};
use crate::set::Set;

/// The facts that can be worked out for any grammar, well-formed or not.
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
        Set::reserve(grammar.modes.len(), terminals);
        let mut scanned = grammar.modes.map(|_| literals.clone());
        for form in rules.forms.values() {
            let scanned = &mut scanned[rules.rules[form.rule].mode];
            for entity in form.entities.chunks(1) {
                let head_set = heads.head_set(&rules, entity);
                heads.terminals_in(&head_set).for_each(|it| scanned.insert(it.index()));
            }
        }
        let lexicons = scanned.iter().map(|(mode, scanned)| {
            budget::focus(largest_terminal(grammar, &rules, scanned));
            Lexicon::new(grammar, mode, scanned, limits)
        });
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

    /// Notes `round` as the place to blame if a limit is passed from now on.
    pub(crate) fn focus(&self, round: &Round) {
        if let Some(last) = round.candidates.last() {
            budget::focus(self.place(last));
        }
    }

    pub(crate) fn place(&self, candidate: &Candidate) -> ItemPlace {
        self.rules.forms[candidate.form].places[candidate.position]
    }
}

/// A use of the terminal that is likeliest to make the automaton for all of `scanned` large.
fn largest_terminal(grammar: &Grammar, rules: &Rules, scanned: &Set) -> Option<ItemPlace> {
    let uses = rules.forms.values().flat_map(|form| form.entities.iter().zip(&form.places));
    let sizes = uses.filter_map(|(entity, &place)| match *entity {
        Entity::Terminal(it) if scanned.contains(it.index()) => {
            Some((grammar[it].language.automaton().labels.len(), place))
        }
        _ => None,
    });
    sizes.max().map(|(_, place)| place)
}
