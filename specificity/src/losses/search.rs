//! Runs a contest for each round that could lose a text, and keeps one loss for each choice.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::contest::Contest;
use super::disputes::contested_rounds;
use super::judge::Judge;
use super::loss::Loss;
use super::moves::Move;
use super::readings::Readings;
use super::shortest::Shortest;
use super::vocabulary::Word;
use crate::analysis::rounds::RoundId;
use crate::budget;
use crate::grammar::{NonterminalId, ProductionId};
use crate::ids::IdVec;
use crate::parser::Parser;
use crate::set::Set;
use crate::tables::Tables;

/// The steps that all contested rounds share to look beyond their first token.
const STEPS: u64 = 8_000_000;
/// The least and the most that one round gets of them.
const STEPS_OF_A_ROUND: RangeInclusive<u64> = 20_000..=400_000;
/// A round of the productions that are searched gets so many shares.
const SHARES_OF_AN_OWN_ROUND: u64 = 4;

/// The shortest loss that is found for each choice in the texts of `start`. Only those count that
/// the grammar does not have without the productions that `is_own`.
pub fn find_losses(
    tables: &Tables,
    start: NonterminalId,
    is_own: impl Fn(ProductionId) -> bool,
) -> Vec<Loss> {
    let judge = &Judge::new(tables, start);
    let moves = &judge.moves;
    let is_own_round = |round| {
        let mut candidates = moves.rounds.rounds[round].candidates.iter();
        let owner = |form| moves.rules.forms[form].places[0].production;
        moves.is_written(round) && candidates.all(|it| is_own(owner(it.form)))
    };
    let own_rounds: IdVec<_, _> = moves.from.ids().map(is_own_round).collect();
    let all_rounds = moves.from.map(|_| true);
    let mut search = Search {
        judge,
        shortest: Shortest::new(moves, start.into()),
        contested: contested_rounds(moves, &judge.vocabulary),
        parser: Parser::new(tables),
    };
    // A production that merely stands around the choice has no part in it.
    let uses_own = |loss: &Loss| {
        loss.finished
            .iter()
            .chain(&loss.later)
            .chain([&loss.loser.production])
            .any(|&it| is_own(it))
    };

    let (mut found, mut inherited) = (FxHashMap::<_, Loss>::default(), FxHashMap::default());
    for round in moves.from.ids() {
        for loss in search.losses_in(round, &own_rounds).into_iter().filter(uses_own) {
            let choice = loss.choice;
            let near = loss.finished.iter().chain([&loss.loser.production]);
            let culprit = near.copied().find(|&it| is_own(it));
            let inherited = culprit.is_none().then(|| {
                inherited.entry(choice.round).or_insert_with(|| {
                    let losses = search.losses_in(choice.round, &all_rounds).into_iter();
                    FxHashSet::from_iter(losses.filter(|it| !uses_own(it)).map(|it| it.choice))
                })
            });
            if inherited.is_none_or(|choices| !choices.contains(&choice)) {
                // Each production that runs into a choice of the others needs a cure of its own.
                let culprit = culprit.filter(|_| !own_rounds[choice.user.unwrap_or(choice.round)]);
                found.entry((choice, culprit)).and_modify(|it| it.merge(&loss)).or_insert(loss);
            }
        }
    }
    join_twins(found.into_values().collect())
}

/// The first element of a list and a later one are two choices to the parser, but one to the author.
fn join_twins(mut losses: Vec<Loss>) -> Vec<Loss> {
    losses.sort_by_cached_key(|it| (it.loser, it.winners.clone(), it.example.clone()));
    losses.dedup_by(|loss, kept| {
        let is_twin = (loss.loser, &loss.winners) == (kept.loser, &kept.winners);
        if is_twin {
            kept.merge(loss);
        }
        is_twin
    });
    losses
}

struct Search<'s> {
    judge: &'s Judge,
    shortest: Shortest,
    contested: FxHashMap<RoundId, Set>,
    parser: Parser,
}

impl Search<'_> {
    /// The losses among the texts that are proposed for `round`, and that pass a round that `is_own`.
    fn losses_in(&mut self, round: RoundId, is_own: &IdVec<RoundId, bool>) -> Vec<Loss> {
        let (judge, Judge { moves, vocabulary, tables, .. }) = (self.judge, self.judge);
        let (mut losses, mut verdicts) = (Vec::new(), FxHashMap::default());
        if self.shortest.around(moves.rule(round)).is_none() {
            return losses;
        }
        let has_skipped_token = self.has_skipped_token(round);
        let is_lost_here = &mut |words: Vec<Word>| {
            *verdicts.entry(words).or_insert_with_key(|words| {
                let loss = judge.loss(words, &mut self.parser);
                let is_here = loss.as_ref().is_some_and(|it| it.choice.round == round);
                losses.extend(loss);
                is_here
            })
        };
        let readings = Readings::new(moves, &self.shortest, is_own);
        let mut contest = Contest { moves, vocabulary, readings, round, is_lost_here };
        budget::scratch(|| {
            if let Some(terminals) = self.contested.get(&round) {
                let shares = if is_own[round] { SHARES_OF_AN_OWN_ROUND } else { 1 };
                let steps = shares * STEPS / self.contested.len() as u64;
                contest.explore(
                    terminals,
                    steps.clamp(*STEPS_OF_A_ROUND.start(), *STEPS_OF_A_ROUND.end()),
                );
            }
            // The contests rest on guesses about the parser. The shortest texts of all are tried without any.
            if round == tables.compiled().first_round(judge.start) {
                contest.sweep(*STEPS_OF_A_ROUND.end());
            }
            let reads = moves.from[round].iter().any(|it| matches!(it, Move::Read { .. }));
            let callers = moves.callers[moves.rule(round)].iter().map(|it| it.0);
            if reads && std::iter::once(round).chain(callers).any(|it| judge.is_tight(it)) {
                contest.try_neighbours(|left, right| {
                    tables.run_together(moves.mode(round), left, right)
                });
            }
            if moves.from[round].iter().any(|&it| moves.passes_empty_attractor(it)) {
                contest.try_empty_attractors();
            }
            if has_skipped_token {
                contest.try_each_token();
            }
        });
        losses
    }

    /// Whether a token of the round starts like white space or a comment.
    fn has_skipped_token(&self, round: RoundId) -> bool {
        let Judge { moves, vocabulary, tables, .. } = self.judge;
        moves.from[round].iter().any(|step| {
            let Move::Read { terminal, .. } = *step else { return false };
            let text = vocabulary.plain(terminal).text;
            tables.grammar().modes.values().any(|mode| mode.omit.prefixes(&text).any(|it| it > 0))
        })
    }
}
