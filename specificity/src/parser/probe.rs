//! Runs a grammar that has ties, to confirm that an example really leads the parser to one. Error
//! messages about a grammar show only examples that were confirmed so.

use rustc_hash::FxHashSet;

use super::machine::{Machine, Pause};
use super::round::{Choice, Cursor, Observer};
use crate::analysis::Analysis;
use crate::analysis::rounds::RoundId;
use crate::budget;
use crate::check::parses_end;
use crate::grammar::{Grammar, ItemPlace, NonterminalId};
use crate::limits::Limits;
use crate::scan::Scanner;
use crate::tables::Compiled;

/// A parser that breaks ties in some way, and tells only where it has been.
pub struct Probe {
    tables: Compiled,
    /// Each round, with the place of each of its candidates.
    places: FxHashSet<(RoundId, ItemPlace)>,
}

impl Probe {
    /// `None` if the grammar is too large, or a parse of it might not end.
    pub fn new(grammar: &Grammar, limits: Limits) -> Option<Self> {
        let analysis = Analysis::new(grammar, limits).ok().filter(parses_end)?;
        let mut places = FxHashSet::default();
        for (id, round) in analysis.rounds.rounds.iter() {
            places.extend(round.candidates.iter().map(|it| (id, analysis.place(it))));
        }
        let tables = Compiled { grammar: grammar.clone(), ..Compiled::new(analysis, limits).ok()? };
        Some(Self { tables, places })
    }

    /// Whether reading `text` as a `start` plays, at `offset`, a round with a candidate at `place`.
    pub fn reaches(
        &self,
        text: &str,
        start: NonterminalId,
        offset: usize,
        place: ItemPlace,
    ) -> bool {
        budget::spend(5 * budget::LOOKUP * (text.len() + 10));
        let mut machine = Machine::new(Scanner::new(&self.tables, text), start);
        machine.cursor.read(&mut machine.scanner, 0, 0);
        let (mut played, mut codes) = (RoundsAt { offset, rounds: Vec::new() }, Vec::new());
        while let Pause::Read(_) = machine.advance(&mut codes, &mut played) {}
        played.rounds.into_iter().any(|round| self.places.contains(&(round, place)))
    }
}

/// The rounds that the parser itself, and no attractor, plays at one offset.
struct RoundsAt {
    offset: usize,
    rounds: Vec<RoundId>,
}

impl Observer for RoundsAt {
    fn decided(&mut self, cursor: &Cursor, _: Choice, attractors: usize) {
        if attractors == 0 && cursor.at as usize == self.offset {
            self.rounds.push(cursor.round);
        }
    }
}
