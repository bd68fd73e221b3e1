//! Reads a text by following the tables. Nothing here recurses, and nothing backtracks.

mod cells;
mod driver;
pub(crate) mod error;
pub(crate) mod lookahead;
mod machine;
mod memory;
mod padded;
pub(crate) mod probe;
pub(crate) mod round;
mod shortcuts;
mod trace;

use std::mem::take;

use self::driver::Driver;
pub use self::error::{SyntaxError, SyntaxErrorKind};
use self::machine::Machine;
use self::shortcuts::Shortcuts;
pub use self::trace::{Candidate, Outcome, Owner, TracedRound, Tracer};
use crate::grammar::NonterminalId;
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
        assert!(text.len() <= MAX_TEXT_LEN, "the text is longer than MAX_TEXT_LEN");
        let tables = self.tables.compiled();
        let text = Unescaped::new(&tables.grammar, text).map_err(SyntaxError::bad_escape)?;
        if self.shortcuts.is_full() {
            self.shortcuts = Self::new(&self.tables).shortcuts;
        }
        let Record { codes, tokens } = take(&mut self.spare);
        let mut scanner = Scanner::new(tables, &text.text);
        scanner.queue = Queue::reusing(tokens, take(&mut self.spare_classes));
        let mut driver = Driver::new(Machine::new(scanner, start), &mut self.shortcuts, codes);
        let is_accepted = driver.run();
        self.steps += driver.machine.scanner.steps();
        let Queue { spans: mut tokens, classes, next, .. } =
            take(&mut driver.machine.scanner.queue);
        tokens.truncate(next);
        (self.spare, self.spare_classes) = (Record { codes: driver.codes.take(), tokens }, classes);
        drop(driver);
        if !is_accepted {
            return Err(SyntaxError::find(tables, &text, start));
        }
        text.map_to_written(self.spare.tokens.as_flattened_mut());
        Ok(Derivation::new(self.tables.clone(), start, take(&mut self.spare)))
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
