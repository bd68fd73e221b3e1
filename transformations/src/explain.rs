//! Says why a text has no output, at its place in the text and with the rule at fault.

use metafront_languages::{Code, Diagnostic, Limit, Limits, Source};
use metafront_specificity::Symbol;
use rustc_hash::FxHashSet;

use crate::evaluate::{Cause, Failure, Fault, Finding};
use crate::input::Input;
use crate::pass::Pass;
use crate::print::{Mark, Printed};
use crate::read_back::Misreading;
use crate::value::Origin;

/// How many characters of the output a note quotes.
const LONGEST_QUOTE: usize = 80;

pub(crate) struct Explainer<'a> {
    pub(crate) pass: &'a Pass,
    pub(crate) input: Input<'a>,
    /// What the input is called.
    pub(crate) name: &'a str,
    pub(crate) limits: Limits,
    /// The one that bounds this output.
    pub(crate) tightest: Limit,
}

impl Explainer<'_> {
    pub(crate) fn failure(&self, failure: &Failure) -> Diagnostic {
        match failure.cause {
            Cause::TooLarge => self.too_large(failure.origin),
            Cause::OutOfNames => {
                let error = Diagnostic::new(Code::Limit, "a terminal has no fresh name left");
                self.place(error, &self.source(), failure.origin)
            }
        }
    }

    pub(crate) fn findings(&self, findings: &[Finding]) -> Vec<Diagnostic> {
        if findings.is_empty() {
            return Vec::new();
        }
        let source = self.source();
        findings.iter().map(|finding| self.finding(finding, &source)).collect()
    }

    fn finding(&self, Finding { tokens, rule, fault }: &Finding, source: &Source) -> Diagnostic {
        let rule = &self.pass[*rule];
        let mismatch = |text: &str, wanted: String| {
            let message =
                format!("`{}` makes `{}` of this, which is not {wanted}", rule.name, quote(text));
            Diagnostic::new(Code::LexicalMismatch, message)
        };
        let error = match fault {
            Fault::Error(message) => Diagnostic::new(Code::RuleError, message),
            Fault::Warning(message) => Diagnostic::new(Code::RuleWarning, message),
            Fault::NoSourceToken(text, of) => {
                mismatch(text, self.pass.source.describe(Symbol::Terminal(*of)))
            }
            Fault::NoTargetToken(text, of) => {
                mismatch(text, self.pass.target.describe(Symbol::Terminal(*of)))
            }
            Fault::NoNumber(text) => mismatch(text, "a number".to_owned()),
            Fault::Overflow => Diagnostic::new(Code::Limit, "a number needs more than 64 bits"),
        };
        let error = error.at(source.at(self.input.span(tokens.0..tokens.1)), "");
        // What a rule says itself is meant for its users, who need not see the rule.
        match fault {
            Fault::Error(_) | Fault::Warning(_) => error,
            _ => error.also(self.pass.modules[&rule.site.module].at(rule.site.span), "the rule"),
        }
    }

    pub(crate) fn too_large(&self, origin: Option<Origin>) -> Diagnostic {
        let mut error = self.limits.exceeded(self.tightest);
        error.message.push_str(", or take more than that to build");
        self.place(error, &self.source(), origin)
    }

    pub(crate) fn misreading(&self, misreading: &Misreading, printed: &Printed) -> Vec<Diagnostic> {
        let source = self.source();
        match misreading {
            Misreading::Syntax(error, mark) => {
                let output = Source::new(self.name, printed.text.as_str());
                let cause = self.pass.target.explain_syntax_error(&output, error).message;
                let origin = mark.as_ref().map(|mark| mark.origin);
                let of_rule = origin.map(|it| format!(" of `{}`", self.pass[it.rule].name));
                let (of_rule, target) = (of_rule.unwrap_or_default(), self.pass.target.name());
                let message =
                    format!("in its place, the output{of_rule} is not read as `{target}`");
                let line = output.position(error.found.start).line;
                let error = Diagnostic::new(Code::RegroupedOutput, message)
                    .note(format!("on line {line} of the output: {cause}"));
                vec![self.place(error, &source, origin)]
            }
            Misreading::Regrouped(marks) => {
                let mut reported = FxHashSet::default();
                let marks = marks
                    .iter()
                    .filter(|mark| reported.insert((mark.origin.rule, mark.origin.token)));
                marks.map(|mark| self.regrouped(mark, printed, &source)).collect()
            }
        }
    }

    fn regrouped(&self, mark: &Mark, printed: &Printed, source: &Source) -> Diagnostic {
        let what = if mark.is_result { "the result of" } else { "what fills a gap of" };
        let rule = &self.pass[mark.origin.rule].name;
        let message = format!("{what} `{rule}` would regroup with the text around it");
        let error = Diagnostic::new(Code::RegroupedOutput, message)
            .note(format!(
                "`{}` would not be read as one piece",
                quote(&printed.text[mark.span.clone()])
            ))
            .note("put brackets around it, in the rule's template or in the program");
        self.place(error, source, Some(mark.origin))
    }

    fn place(&self, error: Diagnostic, source: &Source, origin: Option<Origin>) -> Diagnostic {
        let Some(Origin { rule, token, .. }) = origin else { return error.at(source.at(0..0), "") };
        let (rule, token) = (&self.pass[rule], token as usize);
        let span = self.input.span(token..self.input.token_count().min(token + 1));
        let error = error.at(source.at(span), format!("`{}` rewrites this", rule.name));
        error.also(self.pass.modules[&rule.site.module].at(rule.site.span), "the rule")
    }

    fn source(&self) -> Source {
        Source::new(self.name, self.input.text)
    }
}

/// The start of a text, on one line.
fn quote(text: &str) -> String {
    let mut words =
        text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars())).skip(1);
    let mut quote: String = words.by_ref().take(LONGEST_QUOTE).collect();
    quote.extend(words.next().map(|_| '…'));
    quote
}
