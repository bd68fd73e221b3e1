//! Decides whether an error is a missing token or a stray one. A missing token is reported after
//! the previous token, which may be many lines above the one at which the parser stopped.

use std::collections::VecDeque;

use super::super::failure::Failure;
use super::super::reading::Reading;
use crate::grammar::TerminalId;
use crate::scan::{Offset, Patch};

const ATTEMPTS: usize = 6;

/// Whether putting in a few expected tokens gets the parser past what it stopped at.
pub(super) fn lacks_tokens(reading: &mut Reading<'_>, failure: &Failure) -> bool {
    let (machine, cursor) = (&mut reading.driver.machine, failure.cursor);
    let grammar = &machine.scanner.tables.grammar;
    let extended = |inserted: &[TerminalId], failure: &Failure| -> Vec<Vec<TerminalId>> {
        let tokens = failure.expected.iter().flat_map(|&it| grammar.opening_terminals(it));
        tokens.map(|token| [inserted, &[token]].concat()).collect()
    };
    if machine.scanner.is_end(cursor.at) {
        return true;
    }
    let mut insertions = VecDeque::from(extended(&[], failure));
    for _ in 0..ATTEMPTS {
        let Some(inserted) = insertions.pop_front() else { break };
        let found = cursor.at + inserted.len() as Offset;
        let patch = Patch { start: cursor.end, end: cursor.end, inserted };
        match Failure::find(machine, &reading.state, Some(&patch), found) {
            Some(next) if next.cursor.at < found => {}
            Some(next) if next.cursor.at == found => {
                insertions.extend(extended(&patch.inserted, &next));
            }
            _ => return true,
        }
    }
    false
}
