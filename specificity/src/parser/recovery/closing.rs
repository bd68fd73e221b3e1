//! Ends the constructs that are open at an error, by making up as few tokens as the grammar allows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::super::machine::ParserState;
use crate::analysis::rounds::{Edge, RoundId};
use crate::analysis::rules::Entity;
use crate::ids::IdVec;
use crate::tables::{Action, Code, Compiled};
use crate::tree::Record;

/// What a token costs, where any other move costs 1.
const TOKEN: u64 = 1 << 10;

/// The moves that may be made for any text, and for each of its bytes. The shortest text of a
/// nonterminal can be exponential in the size of its grammar.
const MOVES: u64 = 1 << 22;
const MOVES_PER_BYTE: u64 = 64;

pub(super) struct Closing {
    /// The first move on the cheapest way from each round to the end of its form.
    moves: IdVec<RoundId, Action>,
    moves_left: u64,
}

impl Closing {
    /// Knuth's generalisation of Dijkstra's algorithm: a way is known once all of its parts are.
    pub(super) fn new(tables: &Compiled, text_length: usize) -> Self {
        let mut ways = Vec::new();
        let mut waiting = tables.rounds.map(|_| Vec::new());
        let mut ready = BinaryHeap::new();
        for (id, round) in tables.rounds.iter() {
            if let Some(finish) = round.finish {
                ready.push(Reverse((1, ways.len())));
                ways.push((id, finish));
            }
            for &Edge { entity, next } in &round.edges {
                waiting[next].push(ways.len());
                let action = match entity {
                    Entity::Terminal(_) => Action::Shift { next },
                    Entity::Attractor(_) => Action::Pass { next },
                    Entity::Rule(rule) => {
                        waiting[tables.first_round(rule)].push(ways.len());
                        Action::Call { first: tables.first_round(rule), next }
                    }
                };
                ways.push((id, action));
            }
        }
        let mut moves = tables.rounds.map(|_| Action::Fail);
        let mut costs = tables.rounds.map(|_| None::<u64>);
        while let Some(Reverse((cost, way))) = ready.pop() {
            let (round, action) = ways[way];
            if costs[round].is_some() {
                continue;
            }
            (costs[round], moves[round]) = (Some(cost), action);
            for &way in &waiting[round] {
                let parts = match ways[way].1 {
                    Action::Shift { next } => costs[next].zip(Some(TOKEN)),
                    Action::Call { first, next } => costs[next].zip(costs[first]),
                    _ => Some((cost, 1)),
                };
                ready.extend(parts.map(|(one, other)| Reverse((one.saturating_add(other), way))));
            }
        }
        Self { moves, moves_left: MOVES + MOVES_PER_BYTE * text_length as u64 }
    }

    /// Goes on until it has made up one token, and says whether it did.
    pub(super) fn add_token(&mut self, state: &mut ParserState, record: &mut Record) -> bool {
        while let Some(round) = state.rounds.last_mut()
            && self.moves_left > 0
        {
            self.moves_left -= 1;
            match self.moves[*round] {
                Action::Shift { next } => {
                    *round = next;
                    record.codes.push(Code::TOKEN);
                    record.tokens.push([state.end; 2]);
                    return true;
                }
                Action::Call { first, next } => {
                    *round = next;
                    state.rounds.push(first);
                }
                Action::Pass { next } => *round = next,
                Action::Finish { code, tail } => {
                    record.codes.extend(code);
                    state.rounds.pop();
                    state.rounds.extend(tail);
                }
                Action::Fail => break,
            }
        }
        false
    }

    /// Says whether it got to the end of the start nonterminal.
    pub(super) fn close_all(&mut self, state: &mut ParserState, record: &mut Record) -> bool {
        while self.add_token(state, record) {}
        state.rounds.is_empty()
    }
}
