//! Reads a module that is still being typed, for an editor. This error-tolerant reading is called
//! *mending*.
//!
//! It uses the same readers as the checker, and first reads each statement exactly. A statement
//! that fails is read again with the text cut off at the next one. Missing punctuation is then
//! taken as written, and a missing name is empty.

use std::sync::Mutex;

use super::cursor::starts_name;
use super::{Cursor, Read};
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;
use crate::source::{Source, Span};

/// What a reader did, beyond what its syntax tree keeps.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Survey {
    /// Each statement that holds no other, in order. A terminal of a group counts as one.
    pub statements: Vec<Span>,
    /// The keywords that it looked for at the watched offset.
    pub keywords: Vec<String>,
    watched: Option<usize>,
}

impl Survey {
    /// Watches `read`, which gets a [mending](Cursor::mending) cursor.
    pub fn of(
        source: &Source,
        limits: Limits,
        watched: Option<usize>,
        read: impl FnOnce(Cursor<'_>),
    ) -> Self {
        let survey = Mutex::new(Self { watched, ..Self::default() });
        read(Cursor { survey: Some(&survey), ..Cursor::mending(source, limits) });
        let mut survey = survey.into_inner().unwrap_or_default();
        survey.keywords.sort();
        survey.keywords.dedup();
        // Backwards, so that the inner statement of two is the one that is kept.
        survey.statements.sort_by_key(|it| std::cmp::Reverse(it.start));
        survey.statements.dedup_by(|earlier, later| earlier.end > later.start);
        survey.statements.reverse();
        survey
    }
}

impl<'s> Cursor<'s> {
    /// A cursor that reads on through syntax errors, and reports none.
    pub fn mending(source: &'s Source, limits: Limits) -> Self {
        Self { is_mending: true, ..Self::new(source, limits) }
    }

    /// Whether the statement that it reads is known to be broken.
    pub fn is_mending(&self) -> bool {
        self.is_mending
    }

    /// Fails with `error`, unless the cursor is mending.
    pub fn forgive(&self, error: Box<Diagnostic>) -> Read<()> {
        if self.is_mending { Ok(()) } else { Err(error) }
    }

    /// Takes statements and the `}` after them. `statement` takes one.
    pub fn block(&mut self, mut statement: impl FnMut(&mut Self) -> Read<()>) -> Read<()> {
        if self.is_mending {
            self.mend_block(&mut statement);
            return Ok(());
        }
        while !self.eat("}") {
            self.surveyed(&mut statement)?;
        }
        Ok(())
    }

    /// Tells the survey that `keywords` may stand here.
    pub(super) fn look_for(&self, keywords: impl IntoIterator<Item = impl Into<String>>) {
        self.note(|survey| {
            if survey.watched == Some(self.offset()) && !self.rest().is_empty() {
                survey.keywords.extend(keywords.into_iter().map(Into::into));
            }
        });
    }

    /// Takes a word that stands in the way of `punctuation`, and that too.
    pub(super) fn skip_stray_word(&mut self, punctuation: &str) {
        let mut ahead = self.clone();
        if !ahead.take_word().text.is_empty() && (ahead.eat(punctuation) || ahead.rest().is_empty())
        {
            *self = ahead;
        }
    }

    fn mend_block(&mut self, statement: &mut impl FnMut(&mut Self) -> Read<()>) {
        self.skip_trivia();
        let (margin, mut fence) = (self.indentation(), 0);
        while !(self.rest().is_empty() || self.offset() >= fence && self.eat("}")) {
            let start = self.offset();
            let mut ahead = Self { is_mending: false, ..self.clone() };
            if ahead.surveyed(statement).is_ok() {
                self.advance(ahead.span_from(start).end - start);
            } else if start < fence {
                // What is left of a broken statement.
                let line = self.rest().find(['\n', '\r']).unwrap_or(self.rest().len());
                self.advance(line.min(fence - start));
            } else {
                fence = self.next_statement(margin);
                ahead = Self { end: fence, ..self.clone() };
                _ = ahead.surveyed(statement);
                self.advance(ahead.span_from(start).end - start);
            }
            if self.offset() == start {
                self.take_char();
            }
            self.skip_trivia();
        }
    }

    /// Where the broken statement that is next ends, in a block that is indented by `margin`.
    fn next_statement(&self, margin: usize) -> usize {
        let (mut ahead, in_group) = (self.clone(), self.at_terminal());
        while !ahead.rest().is_empty() {
            let is_boundary = ahead.take_run();
            let starts_line = self.source().text()[..ahead.offset()]
                .trim_end_matches([' ', '\t'])
                .ends_with(['\n', '\r']);
            let mut closed = ahead.clone();
            let ends = if closed.eat("}") {
                closed.skip_trivia();
                closed.rest().is_empty()
            } else if starts_line && ahead.indentation() <= margin {
                ahead.rest().starts_with(starts_name) || ahead.at_statement()
            } else {
                is_boundary && (ahead.at_statement() || in_group && ahead.at_terminal())
            };
            if ends {
                break;
            }
        }
        ahead.offset()
    }

    /// The indentation of the current line, in bytes.
    fn indentation(&self) -> usize {
        let line = self.source().text()[..self.offset()].rsplit(['\n', '\r']).next().unwrap_or("");
        line.len() - line.trim_start().len()
    }

    fn surveyed(&mut self, statement: &mut impl FnMut(&mut Self) -> Read<()>) -> Read<()> {
        let start = self.token_start();
        statement(self)?;
        self.note(|survey| survey.statements.push(self.span_from(start)));
        Ok(())
    }

    fn note(&self, change: impl FnOnce(&mut Survey)) {
        if let Some(Ok(mut survey)) = self.survey.map(Mutex::lock) {
            change(&mut survey);
        }
    }
}
