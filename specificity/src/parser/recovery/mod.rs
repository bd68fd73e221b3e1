//! Goes on after a syntax error, with no help from the grammar's author.
//!
//! At each error, small repairs (inserting, deleting or replacing tokens) are tried on the last few
//! tokens, much as Burke and Fisher do, and the one after which the parser gets furthest wins. So a
//! repair that is right causes no second error, even where the choice between two only shows at the
//! end of the text. All trials share a budget that grows with the text, which keeps them linear.

mod closing;
mod lack;
mod next;
mod race;
mod repairs;
mod window;

use std::ops::Range;

use self::closing::Closing;
pub(super) use self::next::next_terminals;
use self::race::Repair;
use super::error::SyntaxError;
use super::reading::Reading;
use crate::grammar::NonterminalId;
use crate::scan::Offset;
use crate::tables::Tables;
use crate::tree::{Derivation, Record, Tree};

/// Nobody reads more errors than these, and a text that has them is in another language.
const MOST_ERRORS: usize = 100;

/// The rounds that may be played for any text, and for each of its bytes.
const BUDGET: u64 = 1 << 24;
const BUDGET_PER_BYTE: u64 = 4;

/// Repairs copy the stack, so none is tried under one that is deeper.
const DEEPEST: usize = 1 << 14;

/// What [`Parser::recover`](crate::Parser::recover) made of a text.
#[derive(Debug)]
#[non_exhaustive]
pub struct Recovery {
    /// None if the text is correct. Bad Unicode escapes come first, and the rest in their order.
    pub errors: Vec<SyntaxError>,
    /// The parts of the text that are in no token and were not omitted, in their order.
    pub skipped: Vec<Range<usize>>,
    /// Whether the rest of the text was skipped, because there were too many errors or they were
    /// too costly to repair.
    pub is_cut_short: bool,
    derivation: Option<Derivation>,
}

impl Recovery {
    /// The derivation of a text that has no error. That of a repaired text is not given out.
    pub fn into_derivation(mut self) -> Result<Derivation, Box<Self>> {
        self.derivation.take_if(|_| self.errors.is_empty()).ok_or_else(|| Box::new(self))
    }

    /// The tree of the repaired text, in which a token that was made up is empty. There is none if
    /// the grammar needs far more tokens to end the text than the text has.
    pub fn into_tree(self) -> Option<Tree> {
        self.derivation.map(Derivation::into_tree)
    }
}

pub(super) fn recover(reading: &mut Reading<'_>, tables: Tables, start: NonterminalId) -> Recovery {
    let escapes = &reading.text.bad_escapes;
    let mut errors: Vec<_> =
        escapes.iter().take(MOST_ERRORS).cloned().map(SyntaxError::bad_escape).collect();
    let mut recoverer = Recoverer::new(reading, false);
    let mut is_cut_short = false;
    let is_whole = loop {
        if recoverer.reading.scout() {
            recoverer.reading.keep_run();
            break true;
        }
        let (error, place) = recoverer.explain();
        let is_known = escapes.binary_search_by_key(&error.found.start, |it| it.start).is_ok();
        errors.extend((!is_known && errors.len() < MOST_ERRORS).then_some(error));
        let repair = if errors.len() < MOST_ERRORS { recoverer.repair(place) } else { None };
        let repair = repair.or_else(|| {
            is_cut_short = errors.len() == MOST_ERRORS || !recoverer.can_go_on();
            is_cut_short &= (place.at as usize) < recoverer.reading.text.text.len();
            recoverer.reading.advance_to_error();
            recoverer.skip_to_end()
        });
        match repair.map(|repair| recoverer.make(repair)) {
            Some(true) => {}
            goes_on => break goes_on.is_some(),
        }
    };
    let Recoverer { skipped, .. } = recoverer;
    Recovery {
        errors,
        skipped: skipped.into_iter().map(|span| reading.written(span)).collect(),
        is_cut_short,
        derivation: is_whole.then(|| Derivation::new(tables, start, reading.take_record())),
    }
}

struct Recoverer<'r, 'a> {
    reading: &'r mut Reading<'a>,
    /// The text is only the beginning of a program, so a repair need not end it.
    is_beginning: bool,
    skipped: Vec<[Offset; 2]>,
    /// Work that the scanner does not count, in rounds.
    spent: u64,
    closing: Option<Closing>,
}

/// Where an error is.
#[derive(Clone, Copy)]
struct ErrorPlace {
    previous_end: Offset,
    at: Offset,
}

impl<'r, 'a> Recoverer<'r, 'a> {
    fn new(reading: &'r mut Reading<'a>, is_beginning: bool) -> Self {
        Self { reading, is_beginning, skipped: Vec::new(), spent: 0, closing: None }
    }

    /// The error at which scouting was refused. It leaves the reading shortly before that.
    fn explain(&mut self) -> (SyntaxError, ErrorPlace) {
        let reading = &mut *self.reading;
        let (read, unseen) = (reading.driver.tokens_read(), reading.driver.tokens_out_of_sight());
        reading.advance(unseen);
        let failure = reading.failure();
        let mut error = reading.describe(&failure);
        error.lacks_tokens = lack::lacks_tokens(reading, &failure);
        reading.advance((read - unseen).saturating_sub(window::TOKENS));
        self.spent += reading.record.codes.len() as u64 / 8;
        (error, ErrorPlace { previous_end: failure.cursor.end, at: failure.cursor.at })
    }

    /// Applies `repair`, and says whether there is text left to read.
    fn make(&mut self, repair: Repair) -> bool {
        self.reading.record.append(repair.record);
        self.skipped.extend(repair.skipped);
        repair.state.map(|state| self.reading.state = state).is_some()
    }

    /// Skips all that follows the reading's state, and ends what is open, if that can be done.
    fn skip_to_end(&mut self) -> Option<Repair> {
        let (mut state, mut record) = (self.reading.state.clone(), Record::default());
        let machine = &mut self.reading.driver.machine;
        machine.restart(&state, None);
        let rest = [machine.cursor.at, machine.scanner.text.len() as Offset];
        let is_whole = self.closing().close_all(&mut state, &mut record);
        is_whole.then(|| Repair {
            record,
            skipped: (rest[0] < rest[1]).then_some(rest),
            state: None,
        })
    }

    fn closing(&mut self) -> &mut Closing {
        let scanner = &self.reading.driver.machine.scanner;
        self.closing.get_or_insert_with(|| Closing::new(scanner.tables, scanner.text.len()))
    }

    fn can_go_on(&self) -> bool {
        let scanner = &self.reading.driver.machine.scanner;
        let spent = self.spent + scanner.rounds_played + scanner.bytes_scanned() / 8;
        spent <= BUDGET + BUDGET_PER_BYTE * scanner.text.len() as u64
            && self.reading.state.rounds.len() <= DEEPEST
    }
}
