//! Lists the repairs to try at an error, the smallest and nearest first, and enters them in the
//! race.

use super::super::error::found_end;
use super::super::machine::ParserState;
use super::race::{Race, Repair};
use super::window::{TokenSlot, Window};
use super::{ErrorPlace, Recoverer};
use crate::grammar::{ModeId, TerminalId};
use crate::scan::{Offset, Patch, Scanner};
use crate::tree::Record;

/// The most tokens that are made up to end open constructs, before the end of the text.
const MOST_CLOSERS: usize = 32;

/// How many of the last tokens may be taken for a wrong one.
const REPLACED_PLACES: usize = 4;

/// The most tokens that are skipped to outdo a repair that already gets past the error.
const MOST_SKIPPED_TO_WIN: usize = 12;

/// A state in which some of the constructs that were open at the error have ended.
struct Closed {
    state: ParserState,
    record: Record,
}

impl Recoverer<'_, '_> {
    /// The best way past an error that lies shortly after the reading's state.
    pub(super) fn repair(&mut self, error: ErrorPlace) -> Option<Repair> {
        if !self.can_go_on() {
            return None;
        }
        let window = Window::read(&mut self.reading.driver.machine, &self.reading.state, error.at);
        let closed = self.close(&window);
        let mut repairs =
            Repairs { race: Race::new(self, error), window: &window, closed: &closed };
        repairs.try_all();
        repairs.race.winner()
    }

    /// The state at the error, and that after each token that could end what is open.
    fn close(&mut self, window: &Window<'_>) -> Vec<Closed> {
        let last = window.token_count();
        let (mut state, mut record) = (window.state(last).clone(), window.record(last));
        let mut closed = vec![Closed { state: state.clone(), record: record.clone() }];
        while closed.len() <= MOST_CLOSERS && self.closing().add_token(&mut state, &mut record) {
            closed.push(Closed { state: state.clone(), record: record.clone() });
        }
        closed
    }
}

struct Repairs<'w, 'c, 'r, 'a> {
    race: Race<'c, 'r, 'a>,
    window: &'w Window<'a>,
    closed: &'w [Closed],
}

impl<'a> Repairs<'_, '_, '_, 'a> {
    fn try_all(&mut self) {
        let ErrorPlace { previous_end, at } = self.race.error;
        // Most often, the one token is missing that would end something. A text that ends too early
        // is being typed, so its last tokens are kept however many it lacks.
        let likely = if self.scanner().is_end(at) { usize::MAX } else { 2 };
        self.close_and_skip(likely, previous_end);
        for (&at, place) in self.window.places.iter().rev().take(2) {
            self.skip_broken_token(at, place);
        }
        for (&at, place) in self.window.places.iter().rev() {
            if let Some(token) = self.token(at, place) {
                self.patch(place, Some(token), None);
            }
            self.insert_each(place, None);
        }
        self.close_and_skip(usize::MAX, previous_end);
        for (&at, place) in self.window.places.iter().rev().take(REPLACED_PLACES) {
            if let Some(token) = self.token(at, place) {
                self.insert_each(place, Some(token));
            }
        }
        self.skip_tokens(at);
    }

    /// Skips one token after another, until the parser can go on. If it can already, a few more may
    /// be skipped, but not the two between which it then fails: that may be an error of its own.
    fn skip_tokens(&mut self, mut at: Offset) {
        let (mode, mut skipped) = (self.mode(), 0);
        while !self.race.is_over()
            && !self.scanner().is_end(at)
            && self.race.lead().is_none_or(|lead| skipped <= (lead + 1).min(MOST_SKIPPED_TO_WIN))
        {
            let end = found_end(self.scanner(), mode, at);
            self.close_and_skip(usize::MAX, end);
            (at, skipped) = (self.scanner().skip(mode, end), skipped + 1);
        }
    }

    /// The token at `at`, or one character if there is none.
    fn token(&mut self, at: Offset, place: &TokenSlot) -> Option<[Offset; 2]> {
        let scanner = self.scanner();
        (!scanner.is_end(at)).then(|| match place.end > at {
            true => [at, place.end],
            false => [at, found_end(scanner, place.mode, at)],
        })
    }

    fn insert_each(&mut self, place: &TokenSlot, instead_of: Option<[Offset; 2]>) {
        if !self.race.is_over() {
            for terminal in place.notable_terminals(self.scanner().tables) {
                self.patch(place, instead_of, Some(terminal));
            }
        }
    }

    /// What follows the opening of a string or a comment that is never closed is not meant as code.
    fn skip_broken_token(&mut self, at: Offset, place: &TokenSlot) {
        if let Some(end) = self.scanner().broken_token_end(place.mode, at)
            && end > self.race.error.at
        {
            self.close_and_skip(usize::MAX, end);
        }
    }

    fn patch(
        &mut self,
        place: &TokenSlot,
        skipped: Option<[Offset; 2]>,
        inserted: Option<TerminalId>,
    ) {
        let (window, start) = (self.window, place.previous_end);
        let end = skipped.map_or(start, |[_, end]| end);
        let patch = Patch { start, end, inserted: inserted.into_iter().collect() };
        let record = || window.record(place.first_seen);
        self.race.enter(window.state(place.first_seen), Some(patch), skipped, record);
    }

    /// Tries the first `count` ways to end open constructs, each with the text after `end`.
    fn close_and_skip(&mut self, count: usize, end: Offset) {
        let (mode, last_end) = (self.mode(), self.closed[0].state.end);
        let start = self.scanner().skip(mode, last_end);
        let skipped = (start < end).then_some([start, end]);
        for Closed { state, record } in self.closed.iter().take(count) {
            let patch = Patch { start: last_end, end, inserted: Vec::new() };
            self.race.enter(state, Some(patch), skipped, || record.clone());
        }
    }

    /// The lexical mode of the last token that the parser read.
    fn mode(&mut self) -> ModeId {
        let round = *self.closed[0].state.rounds.last().expect("a state has a round");
        self.scanner().tables.rounds[round].mode
    }

    /// The scanner, without the patch of any earlier trial.
    fn scanner(&mut self) -> &mut Scanner<'a> {
        let scanner = &mut self.race.recoverer.reading.driver.machine.scanner;
        scanner.patch = None;
        scanner
    }
}
