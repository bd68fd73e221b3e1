//! Finds the terminals that may follow the beginning of a program, for an editor to offer as
//! completions. Earlier errors are repaired on the way.

use rustc_hash::FxHashSet;

use super::super::reading::Reading;
use super::window::{self, Window};
use super::{MOST_ERRORS, Recoverer};
use crate::analysis::rounds::RoundId;
use crate::analysis::rules::Entity;
use crate::grammar::TerminalId;
use crate::scan::Offset;
use crate::tables::Compiled;

pub(in super::super) fn next_terminals(reading: &mut Reading<'_>) -> Vec<TerminalId> {
    let end = reading.text.text.len() as Offset;
    let mut recoverer = Recoverer::new(reading, true);
    for _ in 0..MOST_ERRORS {
        let error = if recoverer.reading.scout() {
            let read = recoverer.reading.driver.tokens_read();
            recoverer.reading.advance(read.saturating_sub(window::TOKENS));
            None
        } else {
            Some(recoverer.explain().1)
        };
        if let Some(error) = error.filter(|error| error.at < end) {
            if recoverer.repair(error).is_some_and(|repair| recoverer.make(repair)) {
                continue;
            }
            break;
        }
        let Reading { driver, state, .. } = &mut *recoverer.reading;
        let rounds = Window::read(&mut driver.machine, state, end).places.remove(&end);
        return first_terminals(
            driver.machine.scanner.tables,
            rounds.map_or(Vec::new(), |it| it.rounds),
        );
    }
    Vec::new()
}

/// The terminals that `rounds` can go on with.
fn first_terminals(tables: &Compiled, mut rounds: Vec<RoundId>) -> Vec<TerminalId> {
    let (mut terminals, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(round) = rounds.pop() {
        for edge in tables.rounds[round].edges.iter().filter(|edge| seen.insert(edge.next)) {
            match edge.entity {
                Entity::Terminal(terminal) => terminals.push(terminal),
                Entity::Attractor(_) => rounds.push(edge.next),
                Entity::Rule(rule) => {
                    let rule = &tables.rules[rule];
                    rounds.push(rule.entries.first);
                    if rule.may_be_empty {
                        rounds.extend(rule.entries.tail.into_iter().chain([edge.next]));
                    }
                }
            }
        }
    }
    terminals.sort_unstable();
    terminals.dedup();
    terminals
}
