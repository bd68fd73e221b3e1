//! Blames the hooks that change programs of the base, and finds a guard for each.
//!
//! A *suspect* is a hook around which a changed program was found. Another hook may be the cause, so
//! each suspect is tried without the others. That takes a compilation of the grammar, and suspects
//! that cannot start in each other's programs share one.

use std::collections::BTreeSet;

use metafront_specificity::{
    Item, NonterminalId, Parser, ProductionId, Repetition, Symbol, TerminalId, Type, budget,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::guards::Guard;
use super::is_tail;
use super::network::Network;
use super::readings::{Change, Rival};
use crate::batches::{Guess, Verdict, first_that_work};
use crate::language::Language;
use crate::limits::Limits;

pub(super) struct Suspect {
    pub(super) hook: ProductionId,
    /// Programs of the base that were built around the hook. Those that have `changed` come first.
    pub(super) programs: Vec<String>,
    pub(super) changed: usize,
    pub(super) guards: Vec<Guard>,
}

/// What the trials have shown of one suspect.
#[derive(Clone, Copy, Default)]
pub(super) struct Finding {
    /// The first of its programs that it changes on its own.
    pub(super) example: Option<usize>,
    /// The first of its guards with which it changes none.
    pub(super) guard: Option<usize>,
}

/// The two languages that suspects are tried with.
pub(super) struct Comparison<'a> {
    pub(super) extended: &'a Language,
    pub(super) network: &'a Network,
    /// For each production of `extended`, the same one in the base.
    pub(super) in_base: &'a [Option<ProductionId>],
    pub(super) hooks: FxHashSet<ProductionId>,
    pub(super) base_parser: Parser,
    pub(super) base_start: NonterminalId,
    /// Whether white space stands between the tokens of a program.
    pub(super) is_spaced: bool,
    pub(super) limits: Limits,
}

impl Comparison<'_> {
    pub(super) fn findings(&mut self, suspects: &[Suspect]) -> Vec<Finding> {
        let grammar = self.extended.grammar();
        let heads = Vec::from_iter(suspects.iter().map(|it| self.heads(it.hook)));
        let meddlers = self.meddlers(suspects, &heads);
        let interfere = |one: Guess, other: Guess| {
            meddlers[one.problem][other.problem] || meddlers[other.problem][one.problem]
        };
        let mut findings = vec![Finding::default(); suspects.len()];

        // The only guess is that the hook is harmless as it is.
        first_that_work(&vec![1; suspects.len()], interfere, |batch, _| {
            let hooks = batch.iter().map(|it| suspects[it.problem].hook);
            let mut rival = self.with_only(hooks.map(|it| (it, &grammar[it].items[..])).collect());
            let mut examples = Vec::new();
            for &Guess { problem, .. } in batch {
                let Suspect { hook, programs, changed, .. } = &suspects[problem];
                let example = programs[..*changed].iter().position(|program| {
                    rival.as_mut().is_none_or(|rival| self.change(rival, program).is_some())
                });
                // Far from its start, a hook can do harm as a trap, and so can any other.
                let is_own = |index: usize| {
                    let mut words = programs[index].split_whitespace();
                    words.any(|word| self.may_start(*hook, &heads[problem], word))
                };
                if batch.len() > 1 && (rival.is_none() || !example.is_none_or(is_own)) {
                    return Verdict::Unclear;
                }
                examples.push((problem, example));
            }
            examples.into_iter().for_each(|(problem, it)| findings[problem].example = it);
            Verdict::Failed(Vec::new())
        });

        let guilty = suspects.iter().zip(&findings);
        let counts =
            Vec::from_iter(guilty.map(|(it, found)| found.example.map_or(0, |_| it.guards.len())));
        let mut passed = BTreeSet::new();
        let cures = first_that_work(&counts, interfere, |batch, _| {
            let untried = Vec::from_iter(batch.iter().copied().filter(|it| !passed.contains(it)));
            if untried.is_empty() {
                return Verdict::Failed(Vec::new());
            }
            let guarded = |it: &Guess| {
                let suspect = &suspects[it.problem];
                (suspect.hook, &suspect.guards[it.rank].items[..])
            };
            let Some(mut rival) = self.with_only(untried.iter().map(guarded).collect()) else {
                return Verdict::Unclear;
            };
            let (failed, cured): (Vec<_>, Vec<_>) = untried.into_iter().partition(|it| {
                suspects[it.problem].programs.iter().any(|it| self.change(&mut rival, it).is_some())
            });
            passed.extend(cured);
            Verdict::Failed(failed)
        });
        cures.into_iter().for_each(|it| findings[it.problem].guard = Some(it.rank));
        findings
    }

    /// How `rival` departs from the base on one of its programs.
    pub(super) fn change(&mut self, rival: &mut Rival, program: &str) -> Option<Change> {
        rival.change(program, &self.base_parser.accept(program, self.base_start)?.into_tree())
    }

    /// The extended language with no other hooks than these, which get these items.
    fn with_only(&self, hooks: FxHashMap<ProductionId, &[Item]>) -> Option<Rival> {
        budget::spend(budget::LOOKUP * self.in_base.len());
        Rival::edited(self.extended, self.in_base, self.limits, |id| match hooks.get(&id) {
            Some(items) => Some(items.to_vec()),
            None if self.hooks.contains(&id) => None,
            None => Some(self.extended.grammar()[id].items.clone()),
        })
    }

    /// For each two suspects, whether the second can start in a program of the first.
    fn meddlers(&self, suspects: &[Suspect], heads: &[Heads]) -> Vec<Vec<bool>> {
        budget::keep(suspects.len().pow(2));
        let mut starters = FxHashMap::<&str, Vec<usize>>::default();
        let mut meddlers = vec![vec![false; suspects.len()]; suspects.len()];
        for (suspect, meddlers) in suspects.iter().zip(&mut meddlers) {
            budget::spend(suspect.programs.iter().map(String::len).sum());
            let words = suspect.programs.iter().flat_map(|it| it.split_whitespace());
            for word in FxHashSet::from_iter(words) {
                let starts = |&it: &usize| self.may_start(suspects[it].hook, &heads[it], word);
                let found = || (0..suspects.len()).filter(starts).collect();
                for &starter in starters.entry(word).or_insert_with(found).iter() {
                    meddlers[starter] = true;
                }
            }
        }
        meddlers
    }

    /// Whether a hook with these `heads` may be chosen at a `word` of a program.
    fn may_start(&self, hook: ProductionId, heads: &Heads, word: &str) -> bool {
        let Some(heads) = heads.as_ref().filter(|_| self.is_spaced) else { return true };
        budget::spend(budget::LOOKUP * heads.len());
        let grammar = self.extended.grammar();
        let letters = &grammar[grammar[grammar[hook].nonterminal].mode].word;
        let is_letter = |it: Option<char>| it.is_some_and(|it| letters.contains(&it.to_string()));
        let may_end_at = |end: usize| {
            !is_letter(word[..end].chars().next_back()) || !is_letter(word[end..].chars().next())
        };
        heads.iter().any(|&head| grammar[head].language.prefixes(word).any(may_end_at))
    }

    fn heads(&self, hook: ProductionId) -> Heads {
        let grammar = self.extended.grammar();
        let mut heads = BTreeSet::new();
        let consumed = grammar[hook].items.iter().filter_map(Item::consumed);
        for part in consumed.skip(usize::from(is_tail(grammar, hook))) {
            let mut may_be_empty =
                matches!(part, Type::List(it) if it.repetition != Repetition::Plus);
            match part.symbol() {
                Symbol::Terminal(terminal) => heads.extend([terminal]),
                Symbol::Nonterminal(id) => {
                    heads.extend(&self.network.states[id.index()].heads);
                    may_be_empty |= self.network.states[id.index()].may_be_empty();
                }
            }
            if !may_be_empty {
                return Some(heads);
            }
        }
        None
    }
}

/// The terminals that a hook starts with. `None` is for one that can be empty, and so start anywhere.
type Heads = Option<BTreeSet<TerminalId>>;
