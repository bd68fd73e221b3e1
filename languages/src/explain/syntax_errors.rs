//! Says what a program or a template lacks, and where.

use std::collections::VecDeque;

use metafront_specificity::{
    Derivation, NonterminalId, Parser, Symbol, SyntaxError, SyntaxErrorKind,
};

use super::brackets::Brackets;
use super::symbols::opening_terminals;
use super::wording::{one_of, quoted};
use crate::diagnostic::{Code, Diagnostic};
use crate::language::Language;
use crate::limits::{Limit, Limits};
use crate::read::Read;
use crate::source::{Source, Span};

/// What was merely allowed is listed only while the whole list stays this short.
const FEW_CHOICES: usize = 4;
/// How often a text is parsed again to learn whether tokens are missing from it.
const REPAIR_ATTEMPTS: usize = 6;

impl Language {
    /// Parses a whole text with a parser for this language's tables.
    pub fn parse(
        &self,
        parser: &mut Parser,
        source: &Source,
        start: NonterminalId,
        limits: Limits,
    ) -> Read<Derivation> {
        if source.text().len() > limits.get(Limit::InputBytes) {
            return Err(Box::new(limits.exceeded(Limit::InputBytes).at(source.at(0..0), "")));
        }
        let parsed = parser.parse(source.text(), start);
        parsed.map_err(|error| Box::new(self.explain_syntax_error_from(start, source, &error)))
    }

    /// Explains an error in the text of `source`, which was parsed from the language's start.
    pub fn explain_syntax_error(&self, source: &Source, error: &SyntaxError) -> Diagnostic {
        match self.start {
            Some(start) => self.explain_syntax_error_from(start, source, error),
            None => self.explain(Code::Syntax, source, 0, error, false),
        }
    }

    /// Explains an error in the text of `source`, which was parsed as a `start`.
    pub fn explain_syntax_error_from(
        &self,
        start: NonterminalId,
        source: &Source,
        error: &SyntaxError,
    ) -> Diagnostic {
        let missing = self.lacks_tokens(source.text(), start, error);
        self.explain(Code::Syntax, source, 0, error, missing)
    }

    /// Explains an error in a template. The offsets of `error` count from the template's start.
    pub fn explain_template_error(
        &self,
        source: &Source,
        template: Span,
        error: &SyntaxError,
    ) -> Diagnostic {
        self.explain(Code::TemplateSyntax, source, template.start, error, false)
    }

    fn explain(
        &self,
        code: Code,
        source: &Source,
        offset: usize,
        error: &SyntaxError,
        missing: bool,
    ) -> Diagnostic {
        let start = offset + error.found.start;
        let found = source.at(start..offset + error.found.end);
        if matches!(error.kind, SyntaxErrorKind::BadUnicodeEscape) {
            return Diagnostic::new(code, "`\\u` must be followed by four hexadecimal digits")
                .at(found, "")
                .note("Unicode escapes are read first, even in comments and strings");
        }
        let end =
            if code == Code::Syntax { "the end of the input" } else { "the end of the template" };
        let choices = self.choices(error, end);
        let expected = one_of(&choices);
        // A template's text goes on past its end, and a `\u` escape is not what the parser read.
        let broken = (source.text().get(start..))
            .filter(|rest| code == Code::Syntax && !rest.starts_with("\\u"))
            .and_then(|rest| {
                let split = self.split_opener(source.text(), start);
                split.or_else(|| Some((start, self.broken_token(rest)?)))
            });
        if let Some((start, broken)) = broken {
            let begun = source.at(start..start + broken.length);
            return Diagnostic::new(code, broken.message).at(begun, broken.label);
        }
        let text = source.text().get(found.span.range()).filter(|text| !text.is_empty());
        let message = format!("expected {expected}, found {}", text.map_or(end.to_owned(), quoted));
        let diagnostic = Diagnostic::new(code, message);
        let gap = source.at(offset + error.previous_end..offset + error.previous_end);
        let diagnostic = match (text, missing) {
            (None, _) => diagnostic.at(gap, ""),
            (Some(_), true) => diagnostic.at(gap, "missing here").also(found, "before this"),
            (Some(_), false) => diagnostic.at(found, ""),
        };
        // A stray token in a block is not the fault of the block's bracket.
        let brackets = Brackets::of(self.grammar());
        let is_cut_short = missing
            || choices.len() == 1
            || text.is_none_or(|text| brackets.closes(self.grammar(), text));
        match brackets.unclosed(error).filter(|_| is_cut_short) {
            Some((opener, closer)) => {
                let label = format!("not closed by {}", self.describe(Symbol::Terminal(closer)));
                diagnostic.also(source.at(offset + opener.start..offset + opener.end), label)
            }
            None => diagnostic,
        }
    }

    fn choices(&self, error: &SyntaxError, end: &str) -> Vec<String> {
        let mut choices = Vec::new();
        self.add_choices(&mut choices, &error.expected);
        let may_end = matches!(error.kind, SyntaxErrorKind::ExpectedEnd);
        let required = choices.len();
        self.add_choices(&mut choices, &error.allowed);
        if choices.len() > FEW_CHOICES && (required > 0 || may_end) {
            choices.truncate(required);
        }
        choices.extend(may_end.then(|| end.to_owned()));
        choices
    }

    fn add_choices(&self, choices: &mut Vec<String>, symbols: &[Symbol]) {
        for &symbol in symbols {
            let choice = match opening_terminals(self.grammar(), symbol)[..] {
                [only] => self.describe(Symbol::Terminal(only)),
                _ => self.describe(symbol),
            };
            if !choices.contains(&choice) {
                choices.push(choice);
            }
        }
    }

    /// Tells a missing token from a stray one, which may be many lines further down: tokens are
    /// missing if putting in a few expected ones gets the parser past what it stopped at.
    fn lacks_tokens(&self, text: &str, start: NonterminalId, error: &SyntaxError) -> bool {
        let grammar = self.grammar();
        let Some((before, after)) = text.split_at_checked(error.previous_end) else { return false };
        if error.found.is_empty() {
            return true;
        }
        let space = if self.tables.omits(grammar[start].mode, " ") { " " } else { "" };
        let extended = |inserted: &str, error: &SyntaxError| -> Vec<String> {
            let tokens = error.expected.iter().flat_map(|&it| opening_terminals(grammar, it));
            let texts = tokens.filter_map(|token| grammar[token].language.shortest());
            texts.map(|text| format!("{inserted}{text}{space}")).collect()
        };
        let mut parser = Parser::new(&self.tables);
        let mut insertions = VecDeque::from(extended(space, error));
        for _ in 0..REPAIR_ATTEMPTS {
            let Some(inserted) = insertions.pop_front() else { break };
            let Err(next) = parser.parse(&[before, &inserted, after].concat(), start) else {
                return true;
            };
            let stopped_at = error.found.start + inserted.len();
            if next.found.start > stopped_at {
                return true;
            } else if next.found.start == stopped_at {
                insertions.extend(extended(&inserted, &next));
            }
        }
        false
    }
}
