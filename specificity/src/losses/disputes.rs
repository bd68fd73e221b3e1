//! Finds the rounds that could lose a text at all: those with an LL(1) conflict, where a terminal also
//! conflicts with the tokens that it can take the start of.

use rustc_hash::FxHashMap;

use super::moves::Moves;
use super::vocabulary::Vocabulary;
use crate::analysis::rounds::RoundId;
use crate::budget;
use crate::grammar::TerminalId;
use crate::ids::IdVec;
use crate::set::Set;

/// The rounds in which one move can take a token of another, with the terminals that take part.
pub(super) fn contested_rounds(moves: &Moves, vocabulary: &Vocabulary) -> FxHashMap<RoundId, Set> {
    let mut victims = vocabulary.texts.map(|_| Vec::new());
    for (terminal, texts) in vocabulary.texts.iter() {
        let claimants = texts.iter().flat_map(|it| &it.claimants);
        claimants.chain([&terminal]).for_each(|&it| victims[it].push(terminal));
    }
    let choices = moves.from.ids().filter(|&round| moves.from[round].len() > 1);
    let contested = choices.map(|round| (round, contested_terminals(moves, round, &victims)));
    contested.filter(|(_, terminals)| terminals.len() > 0).collect()
}

/// `victims` has, for each terminal, those of which it can take a token.
fn contested_terminals(
    moves: &Moves,
    round: RoundId,
    victims: &IdVec<TerminalId, Vec<TerminalId>>,
) -> Set {
    let firsts = Vec::from_iter(moves.from[round].iter().map(|&step| moves.first_of(step)));
    let ending = Vec::from_iter((0..firsts.len()).filter(|&it| moves.may_end(&firsts[it])));
    // For each terminal, the moves that can start with it. Two of them show that there are several.
    let mut starters = FxHashMap::<_, Vec<_>>::default();
    for (option, first) in firsts.iter().enumerate() {
        for terminal in moves.heads.terminals_in(first) {
            budget::spend(budget::LOOKUP);
            let options = starters.entry(terminal).or_default();
            options.extend((options.len() < 2).then_some(option));
        }
    }
    let mut contested = Set::with_capacity(moves.heads.capacity());
    for (&taker, takers) in &starters {
        budget::spend(budget::LOOKUP * victims[taker].len());
        for victim in &victims[taker] {
            let can_follow = moves.follow(round).contains(victim.index());
            let inside = starters.get(victim).into_iter().flatten();
            let mut readers = inside.chain(ending.iter().filter(|_| can_follow));
            if readers.any(|reader| takers.iter().any(|it| it != reader)) {
                contested.insert(victim.index());
                contested.insert(taker.index());
            }
        }
    }
    contested
}
