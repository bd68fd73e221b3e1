//! Reads a text by following the tables. Nothing here recurses, and nothing backtracks.

pub(crate) mod error;
pub(crate) mod lookahead;
mod machine;
mod memory;
pub(crate) mod round;

pub use self::error::{SyntaxError, SyntaxErrorKind};
use self::machine::{Machine, Pause};
use crate::grammar::NonterminalId;
use crate::scan::{Scanner, Unescaped};
use crate::tables::Tables;
use crate::tree::{Derivation, Record};

/// The length in bytes of the longest text that can be parsed.
pub const MAX_TEXT_LEN: usize = 1 << 30;

/// Parses texts of one grammar. Keep one for each thread: it reuses its buffers.
pub struct Parser {
    tables: Tables,
    spare: Record,
}

impl Parser {
    /// A parser for the grammar of `tables`.
    pub fn new(tables: &Tables) -> Self {
        Self { tables: tables.clone(), spare: Record::default() }
    }

    /// Reads all of `text` as a `start`.
    ///
    /// # Panics
    /// If `text` is longer than [`MAX_TEXT_LEN`].
    pub fn parse(&mut self, text: &str, start: NonterminalId) -> Result<Derivation, SyntaxError> {
        assert!(text.len() <= MAX_TEXT_LEN, "the text is longer than MAX_TEXT_LEN");
        let tables = self.tables.compiled();
        let text = Unescaped::new(&tables.grammar, text).map_err(SyntaxError::bad_escape)?;
        let record = &mut self.spare;
        record.clear();
        let mut machine = Machine::new(Scanner::new(tables, &text.text), start);
        loop {
            match machine.advance(&mut record.codes, &mut ()) {
                Pause::Read(span) => record.tokens.push(span),
                Pause::Finished if machine.is_at_end() => break,
                Pause::Finished | Pause::Failed => {
                    return Err(SyntaxError::find(tables, &text, start));
                }
            }
        }
        text.map_to_written(record.tokens.as_flattened_mut());
        Ok(Derivation::new(self.tables.clone(), start, std::mem::take(record)))
    }

    /// Takes back the buffers of a derivation that needs no tree.
    pub fn recycle(&mut self, derivation: Derivation) {
        self.spare = derivation.into_record();
    }
}
