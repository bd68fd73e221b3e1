//! Holds one parse in progress: what has been read for good, and the parser's state after it.
//!
//! The driver cannot step back. So it first *scouts*, which is to run ahead without committing. If
//! the text is refused, it runs again and stops shortly before the error. Only from there on does
//! the slow machine have to read.

use std::mem::take;
use std::ops::Range;

use super::driver::{Driver, Stop};
use super::error::{SyntaxError, found_end};
use super::failure::Failure;
use super::machine::{ParserState, Pause};
use crate::scan::{Offset, Unescaped};
use crate::tables::Code;
use crate::tree::Record;

pub(super) struct Reading<'a> {
    pub(super) driver: Driver<'a>,
    pub(super) text: &'a Unescaped<'a>,
    /// What has been read for good, and the state after it.
    pub(super) record: Record,
    pub(super) state: ParserState,
}

impl<'a> Reading<'a> {
    pub(super) fn new(driver: Driver<'a>, text: &'a Unescaped<'a>) -> Self {
        Self { state: driver.start(), driver, text, record: Record::default() }
    }

    /// Reads up to the end or to the first error.
    pub(super) fn read_whole(&mut self) -> Result<Record, SyntaxError> {
        if let Some(record) = self.accept() {
            return Ok(record);
        }
        self.advance(self.driver.tokens_out_of_sight());
        let failure = self.failure();
        Err(self.describe(&failure))
    }

    /// Reads up to the end, if there is no error.
    pub(super) fn accept(&mut self) -> Option<Record> {
        self.scout().then(|| {
            self.keep_run();
            self.take_record()
        })
    }

    /// Whether the rest of the text is accepted.
    pub(super) fn scout(&mut self) -> bool {
        matches!(self.driver.run(&self.state, usize::MAX), Stop::Accepted)
    }

    /// Commits the next `tokens` tokens, which scouting has already got through.
    pub(super) fn advance(&mut self, tokens: usize) {
        if tokens > 0
            && let Stop::Paused(state) = self.driver.run(&self.state, tokens)
        {
            self.state = state;
            self.keep_run();
        }
    }

    /// Reads for good all the tokens that the parser can.
    pub(super) fn advance_to_error(&mut self) {
        let machine = &mut self.driver.machine;
        machine.restart(&self.state, None);
        let mut codes = Vec::new();
        while let Pause::Read(span) = machine.advance(&mut codes, &mut ()) {
            self.record.append(Record { codes: take(&mut codes), tokens: vec![span] });
            self.state = machine.state(span[1]);
        }
    }

    pub(super) fn keep_run(&mut self) {
        self.record.append(self.driver.take_record());
    }

    /// The record, with its places in the text as written.
    pub(super) fn take_record(&mut self) -> Record {
        self.text.map_to_written(self.record.tokens.as_flattened_mut());
        take(&mut self.record)
    }

    pub(super) fn written(&self, [start, end]: [Offset; 2]) -> Range<usize> {
        self.text.written(start) as usize..self.text.written(end) as usize
    }

    /// Why scouting was refused.
    pub(super) fn failure(&mut self) -> Failure {
        Failure::find(&mut self.driver.machine, &self.state, None, Offset::MAX)
            .expect("the machine refuses what the driver does")
    }

    pub(super) fn describe(&mut self, failure: &Failure) -> SyntaxError {
        let (cursor, scanner) = (failure.cursor, &mut self.driver.machine.scanner);
        let end = found_end(scanner, scanner.tables.rounds[cursor.round].mode, cursor.at);
        SyntaxError {
            kind: failure.kind,
            found: self.written([cursor.at, end]),
            previous_end: self.text.written(cursor.end) as usize,
            expected: failure.expected.clone(),
            allowed: failure.allowed.clone(),
            unfinished: failure.record.as_ref().map_or(Vec::new(), |last| self.unfinished(last)),
            lacks_tokens: false,
        }
    }

    /// The tokens that no production has taken yet, after the record and then `last`.
    fn unfinished(&self, last: &Record) -> Vec<Range<usize>> {
        let shapes = &self.driver.machine.scanner.tables.shapes;
        let mut tokens = self.record.tokens.iter().chain(&last.tokens).rev();
        // How many operands the codes that were passed have yet to take.
        let (mut owed, mut unfinished) = (0, Vec::new());
        for &code in self.record.codes.iter().chain(&last.codes).rev() {
            let token = if code == Code::TOKEN { tokens.next() } else { None };
            unfinished.extend(token.filter(|_| owed == 0).map(|&span| self.written(span)));
            owed = owed.max(1) - 1 + shapes.operands(code);
        }
        unfinished.reverse();
        unfinished
    }
}
