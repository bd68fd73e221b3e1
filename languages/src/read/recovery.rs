//! Reads the body of a module, and goes on after a syntax error at the next statement.
//!
//! Almost anything can stand in a production or a template, so reading resumes only where the text
//! can be little else than a statement. That may miss an error, but it invents none.

use super::{Cursor, Read};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::Name;

impl Cursor<'_> {
    /// Takes statements up to the module's `}` and the end of the file. `statement` takes one, and
    /// keeps the name that a bare `[label]` continues.
    pub fn body(
        &mut self,
        mut statement: impl FnMut(&mut Self, &mut Option<Name>) -> Read<()>,
    ) -> Result<(), Vec<Diagnostic>> {
        let (mut errors, mut previous) = (Vec::new(), None);
        if self.is_mending {
            // A stray `}` does not end the module.
            while !self.rest().is_empty() {
                _ = self.block(|cursor| statement(cursor, &mut previous));
            }
            return Ok(());
        }
        // Whether reading resumed inside `terminal { … }`.
        let mut in_group = false;
        loop {
            self.skip_trivia();
            let mut start = self.clone();
            in_group &= self.at_terminal();
            let read = if in_group {
                self.terminal("a terminal").map(|_| in_group = !self.eat("}"))
            } else if self.eat("}") {
                errors.extend(self.expect_end().err().map(|error| *error));
                break;
            } else {
                statement(self, &mut previous)
            };
            let Err(error) = read else { continue };

            let fault = error.primary.as_ref().map_or(0, |label| label.location.span.start);
            let is_final = error.code != Code::Syntax;
            errors.push(*error);
            previous.get_or_insert_with(|| start.clone().take_word());
            *self = start.clone();
            in_group |= start.eat_keyword("terminal") && start.at("{");
            if is_final || !self.resume(fault, in_group) {
                break;
            }
        }
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    /// Whether the head of a production or a rule, or a declaration, is next.
    pub fn at_statement(&self) -> bool {
        let mut ahead = self.clone();
        let word = ahead.take_qualified_word();
        if ahead.eat("[") {
            let has_label = !ahead.take_word().text.is_empty() && ahead.eat("]");
            return has_label && (ahead.at("-->") || ahead.at("("));
        }
        if ahead.at("-->") {
            return !word.text.is_empty();
        }
        let follows: &[&str] = match word.text.as_str() {
            "terminal" => return ahead.at("{") || ahead.at_terminal(),
            "private" => return ahead.at_keyword("nonterminal"),
            "ignore" => return ahead.at("\""),
            "attach" if ahead.at("{") => return true,
            "attach" => &[";"],
            "names" => return ahead.at_name_kind(),
            "precedence" => &[":"],
            "transform" => &[":", "("],
            "nonterminal" | "start" | "files" | "escapes" => &[";", ","],
            _ => return false,
        };
        let has_name = !ahead.take_qualified_word().text.is_empty();
        has_name && follows.iter().any(|next| ahead.at(next))
    }

    pub(super) fn at_terminal(&self) -> bool {
        let mut ahead = self.clone();
        !ahead.take_word().text.is_empty() && ahead.eat("=") && ahead.at("{")
    }

    /// Moves on to the first statement at or after `fault` that starts a line, or follows a `;`,
    /// `}` or `>>`.
    fn resume(&mut self, fault: usize, in_group: bool) -> bool {
        while !self.rest().is_empty() && !self.at_unclosed_comment() {
            if self.take_run()
                && self.offset() >= fault
                && (self.at_statement() || in_group && self.at_terminal())
            {
                return true;
            }
        }
        false
    }

    /// Moves past the next white space, and tells whether a statement may have ended before it.
    pub(super) fn take_run(&mut self) -> bool {
        let run = self.take_while(|next| !next.is_whitespace());
        let end = self.offset();
        self.skip_trivia();
        run.ends_with([';', '}'])
            || run.ends_with(">>")
            || self.source().text()[end..self.offset()].contains(['\n', '\r'])
    }
}
