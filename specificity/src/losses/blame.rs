//! Finds the choice that lost a text: the parser's first move after which no derivation is left.

use std::ops::Range;

use super::chart::Walk;
use super::loss::{Cause, Choice, Loss};
use super::moves::{Move, Moves};
use super::vocabulary::{Vocabulary, Word};
use crate::analysis::rounds::RoundId;
use crate::grammar::{NonterminalId, ProductionId};
use crate::ids::ItemPlace;
use crate::parser::replay::{Played, Replay};
use crate::tables::Compiled;

/// A text that is derived, and that the parser refuses.
pub(super) struct Refused<'r> {
    pub(super) moves: &'r Moves,
    pub(super) vocabulary: &'r Vocabulary,
    pub(super) words: &'r [Word],
    pub(super) text: &'r str,
    /// Where the words lie in the text.
    pub(super) spans: &'r [Range<usize>],
    /// The productions of one derivation, each with the index of its first token.
    pub(super) productions: &'r [(ProductionId, usize)],
}

impl Refused<'_> {
    /// `None` if the text only fails an attractor of its own productions.
    pub(super) fn blame(
        &self,
        tables: &Compiled,
        start: NonterminalId,
        mut walk: Walk,
    ) -> Option<Loss> {
        let mut parser = Replay::new(tables, self.text, start);
        let mut loss = None;
        loop {
            let played = parser.decide();
            let picked = self.moves.of_action(walk.round, played.action);
            let agreed =
                picked.filter(|&step| walk.allows(step) && self.fits(&walk, step, &played));
            let step = agreed.or_else(|| walk.any_move())?;
            // An attractor may fail through a loss inside it, which shows when the parser is led on.
            if agreed.is_none()
                && matches!(step, Move::Pass { attractor, .. } if !parser.holds(attractor))
            {
                loss = None;
            } else if agreed.is_none() && loss.is_none() {
                loss = Some(self.describe(&walk, step, picked, parser.rounds_to_next_token()));
            }
            let token_end = match step {
                Move::Read { .. } if loss.is_some() => return loss,
                Move::Read { .. } => self.spans[walk.at].end,
                _ => 0,
            };
            if !walk.make(step) {
                return loss;
            }
            parser.act(step.action(), token_end);
        }
    }

    /// Whether the token that a move reads is the one that was written.
    fn fits(&self, walk: &Walk, step: Move, played: &Played) -> bool {
        !matches!(step, Move::Read { .. }) || played.token == self.spans[walk.at]
    }

    /// `ahead` has the parser's rounds from this one until it reads a token or fails.
    fn describe(&self, walk: &Walk, step: Move, picked: Option<Move>, ahead: Vec<Played>) -> Loss {
        let token = self.spans.get(walk.at).cloned().unwrap_or(self.text.len()..self.text.len());
        let user = self.list_user(walk).map(|depth| &walk.callers[depth]);
        let mut winners = Vec::from_iter(user.map(|it| self.moves.places(it.round, it.call)));
        let mut taken = None;
        for played in &ahead {
            let Some(step) = self.moves.of_action(played.round, played.action) else { break };
            if self.moves.is_written(played.round) {
                winners.push(self.moves.places(played.round, step));
            }
            if let Move::Read { terminal, .. } = step {
                taken = Some((terminal, played.token.clone()));
            }
        }
        winners.retain(|places| !places.is_empty());
        let cause = match picked {
            _ if ahead.first().is_some_and(|it| it.token.start > token.start) => Cause::Skipped,
            _ if walk.clone().passes_unasked_attractor(step) => Cause::EmptyAttractor,
            None => Cause::Unreadable,
            Some(picked) if picked == step => Cause::LongerToken,
            Some(Move::Pass { .. }) if user.is_none() => Cause::Attracted,
            Some(picked) if step.finishes() && !picked.finishes() => Cause::GoesOn,
            Some(picked) if picked.finishes() => Cause::Stops,
            Some(_) => Cause::MoreSpecific,
        };
        let (loser, finished) = self.loser(walk.clone(), step);
        let is_literal = |terminal| self.vocabulary.is_literal(terminal);
        let is_named = taken.as_ref().is_some_and(|(by, span)| *span == token && !is_literal(*by));
        let keyword = self.words.get(walk.at).filter(|it| is_named && is_literal(it.terminal));
        let later = self.productions.iter().filter(|it| (walk.at..=walk.at + 2).contains(&it.1));
        Loss {
            example: self.text.to_owned(),
            words: self.words.to_vec(),
            index: walk.at,
            token,
            taken,
            cause,
            loser,
            winners,
            finished,
            later: later.map(|it| it.0).collect(),
            keywords: keyword.iter().map(|it| it.text.clone()).collect(),
            choice: Choice {
                round: walk.round,
                user: user.map(|it| it.round),
                wanted: step,
                picked,
            },
        }
    }

    /// In a list, the index of the caller that has it in a production.
    fn list_user(&self, walk: &Walk) -> Option<usize> {
        let user = walk.callers.iter().rposition(|it| self.moves.is_written(it.round));
        user.filter(|_| !self.moves.is_written(walk.round))
    }

    /// The item that was to read on, and the productions that were to end before it.
    fn loser(&self, mut walk: Walk, mut step: Move) -> (ItemPlace, Vec<ProductionId>) {
        let mut finished = Vec::new();
        while step.finishes() {
            finished.extend(self.moves.finished_place(walk.round));
            let next = walk.make(step).then(|| walk.any_move()).flatten();
            let Some(next) = next else { break };
            step = next;
        }
        let productions = finished.iter().map(|it| it.production).collect();
        if step.finishes() {
            let end = finished.first().copied();
            return (end.unwrap_or_else(|| self.any_place(walk.round)), productions);
        }
        // Candidates that start alike make one move. The one that is meant is finished later.
        let (depth, places) = match self.list_user(&walk) {
            Some(depth) => {
                (depth, self.moves.places(walk.callers[depth].round, walk.callers[depth].call))
            }
            None => (walk.callers.len(), self.moves.places(walk.round, step)),
        };
        while walk.make(step) {
            let Some(next) = walk.any_move() else { break };
            step = next;
            if step.finishes() && walk.callers.len() == depth {
                break;
            }
        }
        let meant = self.moves.finished_place(walk.round).map(|it| it.production);
        let place = places.iter().find(|it| Some(it.production) == meant).unwrap_or(&places[0]);
        (*place, productions)
    }

    fn any_place(&self, round: RoundId) -> ItemPlace {
        self.moves.places(round, self.moves.from[round][0])[0]
    }
}
