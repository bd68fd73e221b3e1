//! Parses templates (quasi-quotations): texts with gaps, each of which stands for any text of its
//! type.
//!
//! Between gaps the tables decide, as for any text. At a gap there is no token to decide by, so the
//! parser searches. That is slow, but happens only once for each template, before there is any
//! input.

mod moves;
mod pieces;
mod search;
mod segment;
mod steps;

use std::ops::Range;

use self::pieces::Event;
use self::search::Search;
use self::segment::Segment;
pub use self::steps::TemplateStep;
use crate::budget;
use crate::grammar::{ModeId, TerminalId, Type};
use crate::parser::SyntaxError;
use crate::scan::Unescaped;
use crate::tables::Tables;

/// How many derivations of one template are looked for.
const MOST_DERIVATIONS: usize = 64;

/// A hole in a template.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    /// The bytes of the template that mark it.
    pub span: Range<usize>,
    /// What will fill it.
    pub stands_for: Type,
}

/// A part of a parsed template. Each has the mode whose `omit` is skipped before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// One token of the template's text.
    Token {
        /// Where it is written.
        span: Range<usize>,
        /// What may stand before it.
        mode: ModeId,
    },
    /// A gap. One for a list is the whole list, unless it is an item of a [`Piece::List`].
    Gap {
        /// Which of the gaps.
        index: usize,
        /// What may stand before it.
        mode: ModeId,
    },
    /// A list whose separators depend on what fills its gaps, or that is the whole template.
    List {
        /// What stands between elements.
        separator: Option<TerminalId>,
        /// What may stand before it.
        mode: ModeId,
        /// Each is one element, or a gap for any number of them.
        items: Vec<Vec<Piece>>,
    },
}

#[doc(hidden)]
impl Tables {
    /// Reads `text` as a `goal`, around which `mode` skips. `gaps` are in the order of the text.
    pub fn parse_template(
        &self,
        text: &str,
        gaps: &[Gap],
        goal: Type,
        mode: ModeId,
    ) -> Result<Vec<Piece>, SyntaxError> {
        let events = self.read_template(text, gaps, goal, mode, 1)?.remove(0);
        Ok(pieces::assemble(events, gaps, goal))
    }

    /// The derivations of what [`Self::parse_template`] reads, the likeliest first. Only gaps can
    /// make them more than one: the parser tells those apart by the text that fills the gaps.
    pub fn derive_template(
        &self,
        text: &str,
        gaps: &[Gap],
        goal: Type,
        mode: ModeId,
    ) -> Result<Vec<Vec<TemplateStep>>, SyntaxError> {
        let readings = self.read_template(text, gaps, goal, mode, MOST_DERIVATIONS)?;
        Ok(readings.into_iter().map(steps::derivation).collect())
    }

    fn read_template(
        &self,
        text: &str,
        gaps: &[Gap],
        goal: Type,
        mode: ModeId,
        most: usize,
    ) -> Result<Vec<Vec<Event>>, SyntaxError> {
        let starts = std::iter::once(0).chain(gaps.iter().map(|gap| gap.span.end));
        let ends = gaps.iter().map(|gap| gap.span.start).chain([text.len()]);
        let unescape = |(start, end)| match Unescaped::new(self.grammar(), &text[start..end]) {
            Ok(unescaped) => Ok((start, unescaped)),
            Err(bad) => Err(SyntaxError::bad_escape(start + bad.start..start + bad.end)),
        };
        let texts = starts.zip(ends).map(unescape).collect::<Result<Vec<_>, _>>()?;
        let segments =
            texts.iter().map(|(start, text)| Segment::new(self.compiled(), *start, text));
        budget::scratch(|| Search::new(self, segments.collect(), gaps, goal, mode).run(most))
    }
}
