//! Parses a program, and explains the syntax errors of programs and templates: what was expected,
//! what was found, and which bracket is still open.

use metafront_specificity::{
    Derivation, NonterminalId, Parser, Recovery, Symbol, SyntaxError, SyntaxErrorKind,
};

use super::brackets::Brackets;
use crate::diagnostic::{Code, Diagnostic};
use crate::language::Language;
use crate::limits::{Limit, Limits};
use crate::source::{Source, Span};
use crate::wording::{one_of, quoted};

/// What was merely allowed is listed only while the whole list stays this short.
const FEW_CHOICES: usize = 4;

impl Language {
    /// Parses a whole text with a parser for this language's tables, or gives all of its errors.
    pub fn parse(
        &self,
        parser: &mut Parser,
        source: &Source,
        start: NonterminalId,
        limits: Limits,
    ) -> Result<Derivation, Vec<Diagnostic>> {
        if source.text().len() > limits.get(Limit::InputBytes) {
            return Err(vec![limits.exceeded(Limit::InputBytes).at(source.at(0..0), "")]);
        }
        let parsed = parser.recover(source.text(), start).into_derivation();
        parsed.map_err(|recovery| self.explain_recovery(source, &recovery))
    }

    /// Explains the errors that were found in the text of `source`.
    pub fn explain_recovery(&self, source: &Source, recovery: &Recovery) -> Vec<Diagnostic> {
        let explain = |error| self.explain_syntax_error(source, error);
        let mut errors: Vec<_> = recovery.errors.iter().map(explain).collect();
        if let Some(last) = errors.last_mut().filter(|_| recovery.is_cut_short) {
            last.notes.push("the rest of the text was not checked".to_owned());
        }
        errors
    }

    /// Explains an error in the text of `source`.
    pub fn explain_syntax_error(&self, source: &Source, error: &SyntaxError) -> Diagnostic {
        self.explain(Code::Syntax, source, 0, error)
    }

    /// Explains an error in a template. The offsets of `error` count from the template's start.
    pub fn explain_template_error(
        &self,
        source: &Source,
        template: Span,
        error: &SyntaxError,
    ) -> Diagnostic {
        self.explain(Code::TemplateSyntax, source, template.start, error)
    }

    fn explain(
        &self,
        code: Code,
        source: &Source,
        offset: usize,
        error: &SyntaxError,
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
        let diagnostic = match (text, error.lacks_tokens) {
            (None, _) => diagnostic.at(gap, ""),
            (Some(_), true) => diagnostic.at(gap, "missing here").also(found, "before this"),
            (Some(_), false) => diagnostic.at(found, ""),
        };
        // A stray token in a block is not the fault of the block's bracket.
        let brackets = Brackets::of(self.grammar());
        let is_cut_short = error.lacks_tokens
            || choices.len() == 1
            || text.is_none_or(|text| brackets.closes(self.grammar(), text));
        match brackets.unclosed(self, source, error).filter(|_| is_cut_short) {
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
            // The tokens that start a symbol say more than a name such as `N`.
            let openers = self.grammar().opening_terminals(symbol);
            let described = match self.in_words(symbol) {
                Some(words) if openers.len() != 1 => vec![words],
                _ if openers.is_empty() => vec![self.describe(symbol)],
                _ => openers.into_iter().map(|it| self.describe(Symbol::Terminal(it))).collect(),
            };
            for choice in described {
                if !choices.contains(&choice) {
                    choices.push(choice);
                }
            }
        }
    }
}
