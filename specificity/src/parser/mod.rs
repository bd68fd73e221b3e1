//! Parses a text by following the tables. Nothing here recurses, and only recovery backtracks.
//!
//! There are two speeds. `machine` plays one round at a time, and alone defines what a parse is; it
//! runs attractors through `lookahead`. `driver` replays the `shortcuts` that it has learnt from
//! the machine, and does nearly all the work. Both write *codes*, the entries of a postfix
//! derivation (see `tables::shapes`). `failure` and `recovery` start only when a text is refused.

mod cells;
mod driver;
pub(crate) mod error;
mod failure;
pub(crate) mod lookahead;
mod machine;
mod memory;
mod padded;
pub(crate) mod probe;
mod reading;
mod recovery;
pub(crate) mod replay;
pub(crate) mod round;
mod shortcuts;
mod trace;

use std::mem::take;

use self::driver::Driver;
pub use self::error::{SyntaxError, SyntaxErrorKind};
use self::machine::Machine;
use self::reading::Reading;
pub use self::recovery::Recovery;
use self::shortcuts::Shortcuts;
pub use self::trace::{Candidate, Owner, RoundOutcome, TracedRound, Tracer};
use crate::budget;
use crate::grammar::{NonterminalId, TerminalId};
use crate::scan::{Queue, Scanner, Unescaped};
use crate::tables::Tables;
use crate::tree::{Derivation, Record};

/// The length in bytes of the longest text that can be parsed.
pub const MAX_TEXT_LEN: usize = 1 << 30;

/// Parses texts of one grammar. Keep one for each thread: it gets faster with use.
pub struct Parser {
    tables: Tables,
    shortcuts: Shortcuts,
    spare: Record,
    spare_classes: Vec<u16>,
    steps: u64,
}

impl Parser {
    /// A parser for the grammar of `tables`.
    pub fn new(tables: &Tables) -> Self {
        let lexers = tables.compiled().lexers.values();
        let shortcuts = Shortcuts::new(lexers.map(|it| it.classes.len()).max().unwrap_or(0));
        Self {
            tables: tables.clone(),
            shortcuts,
            spare: Record::default(),
            spare_classes: Vec::new(),
            steps: 0,
        }
    }

    /// Reads all of `text` as a `start`.
    ///
    /// # Panics
    /// If `text` is longer than [`MAX_TEXT_LEN`].
    pub fn parse(&mut self, text: &str, start: NonterminalId) -> Result<Derivation, SyntaxError> {
        // Warnings parse thousands of examples.
        budget::spend(budget::LOOKUP.saturating_mul(text.len() + 10));
        let (tables, text) = (self.tables.clone(), self.unescape(text));
        if let Some(bad) = text.bad_escapes.first() {
            return Err(SyntaxError::bad_escape(bad.clone()));
        }
        let record = self.read(&text, start, |reading| reading.read_whole())?;
        Ok(Derivation::new(tables, start, record))
    }

    /// As [`Self::parse`], but does not work out why a text is refused, which takes longest.
    #[doc(hidden)]
    pub fn accept(&mut self, text: &str, start: NonterminalId) -> Option<Derivation> {
        budget::spend(budget::LOOKUP.saturating_mul(text.len() + 10));
        let text = Some(self.unescape(text)).filter(|it| it.bad_escapes.is_empty())?;
        let record = self.read(&text, start, |reading| reading.accept())?;
        Some(Derivation::new(self.tables.clone(), start, record))
    }

    /// Reads all of `text` as a `start`, and goes on after each error. The first is the one that
    /// [`Self::parse`] gives, and a correct text costs no more than it does there.
    ///
    /// # Panics
    /// If `text` is longer than [`MAX_TEXT_LEN`].
    pub fn recover(&mut self, text: &str, start: NonterminalId) -> Recovery {
        let (tables, text) = (self.tables.clone(), self.unescape(text));
        self.read(&text, start, |reading| recovery::recover(reading, tables, start))
    }

    /// The terminals that may follow `text`, which is the beginning of a `start` and may have
    /// errors. An attractor that has yet to be asked rules none out.
    ///
    /// # Panics
    /// If `text` is longer than [`MAX_TEXT_LEN`].
    pub fn next_terminals(&mut self, text: &str, start: NonterminalId) -> Vec<TerminalId> {
        self.read(&self.unescape(text), start, recovery::next_terminals)
    }

    fn unescape<'t>(&self, text: &'t str) -> Unescaped<'t> {
        assert!(text.len() <= MAX_TEXT_LEN, "the text is longer than MAX_TEXT_LEN");
        Unescaped::lenient(self.tables.grammar(), text)
    }

    fn read<T>(
        &mut self,
        text: &Unescaped<'_>,
        start: NonterminalId,
        work: impl FnOnce(&mut Reading<'_>) -> T,
    ) -> T {
        let Record { codes, tokens } = take(&mut self.spare);
        let mut scanner = Scanner::new(self.tables.compiled(), &text.text);
        scanner.queue = Queue::reusing(tokens, take(&mut self.spare_classes));
        let driver = Driver::new(Machine::new(scanner, start), &mut self.shortcuts, codes);
        let mut reading = Reading::new(driver, text);
        let result = work(&mut reading);
        let scanner = &mut reading.driver.machine.scanner;
        self.steps += scanner.steps();
        self.spare_classes = take(&mut scanner.queue.classes);
        result
    }

    /// The rounds played and the bytes scanned in all texts so far, by which tests judge growth.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Takes back the buffers of a derivation that needs no tree.
    pub fn recycle(&mut self, derivation: Derivation) {
        self.spare = derivation.into_record();
    }
}
