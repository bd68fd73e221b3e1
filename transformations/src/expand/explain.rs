//! Turns a failed expansion into diagnostics, which point at the place in the program and at the
//! rule that is at fault.

use metafront_languages::{Code, Diagnostic, Limit, Limits, Location, Source};
use metafront_specificity::{NonterminalId, Symbol, SyntaxError};
use rustc_hash::FxHashSet;

use crate::emit::input::Input;
use crate::emit::marks::{Mark, Printed};
use crate::emit::read_back::{Misreading, culprit};
use crate::expand::evaluate::{Cause, Failure, Fault, Finding};
use crate::expand::print::Marked;
use crate::expand::value::Origin;
use crate::rules::pass::{Pass, RuleId, Transformer};

/// How many characters of the output a note quotes.
const LONGEST_QUOTE: usize = 80;

/// How many productions a note names.
const MOST_NAMED: usize = 6;

pub(crate) struct Explainer<'a> {
    pub(crate) pass: &'a Pass,
    pub(crate) input: Input<'a>,
    /// What the input is called.
    pub(crate) name: &'a str,
    pub(crate) limits: Limits,
}

impl Explainer<'_> {
    pub(crate) fn failure(&self, failure: &Failure) -> Diagnostic {
        match &failure.cause {
            Cause::Cycle(uses) => self.cycle(uses),
            &Cause::OverLimit(limit) => self.over_limit(limit, failure.origin),
            Cause::OutOfNames => {
                let error = Diagnostic::new(Code::Limit, "a terminal has no fresh name left");
                self.place(error, &self.source(), failure.origin)
            }
        }
    }

    /// The innermost use comes last, and is the user's construct that closes the cycle.
    fn cycle(&self, uses: &[Origin]) -> Diagnostic {
        let mut seen = FxHashSet::default();
        let rules = uses.iter().map(|it| it.rule).filter(|&it| seen.insert(it));
        let rules = Vec::from_iter(rules.map(|it| self.pass.describe(it)));
        let names =
            Vec::from_iter(rules.iter().chain(rules.first()).map(|it| format!("`{}`", it.0)));
        let error =
            Diagnostic::new(Code::RuleError, "here, a value needs itself through `enclosing`")
                .at(self.token(&self.source(), uses.last().map_or(0, |it| it.token)), "")
                .note(format!("the cycle is {}", names.join(" needs ")));
        rules.into_iter().fold(error, |error, (_, head)| error.also(head, "a rule on the cycle"))
    }

    pub(crate) fn findings(&self, findings: &[Finding]) -> Vec<Diagnostic> {
        if findings.is_empty() {
            return Vec::new();
        }
        let source = self.source();
        findings.iter().map(|finding| self.finding(finding, &source)).collect()
    }

    fn finding(&self, Finding { tokens, rule, fault }: &Finding, source: &Source) -> Diagnostic {
        let (name, head) = self.pass.describe(*rule);
        let mismatch = |text: &str, wanted: String| {
            let message =
                format!("`{name}` makes `{}` of this, which is not {wanted}", quote(text));
            Diagnostic::new(Code::LexicalMismatch, message)
        };
        let refusal = |message: String| Diagnostic::new(Code::RuleError, message);
        let list =
            |element: &NonterminalId| format!("<{}*>", self.pass.target.grammar()[*element].name);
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
            Fault::NoSetting { name, nearest } => no_setting(name, nearest.as_deref()),
            Fault::Overflow => Diagnostic::new(Code::Limit, "a number needs more than 64 bits"),
            Fault::Tie(other) => {
                let (other, head) = self.pass.describe(*other);
                refusal(format!(
                    "both `{name}` and `{other}` hold here, and neither is more specific"
                ))
                .also(head, "the other rule")
                .note("change a guard so that only one holds")
            }
            Fault::NotEnclosed(asked) => {
                let asked = &self.pass[*asked];
                refusal(format!(
                    "`{name}` needs an enclosing `{}`, and there is none here",
                    asked.name
                ))
                .note(format!("it has to stand inside {}", self.answering(asked)))
            }
            Fault::NoHost(element) => refusal(format!(
                "`{name}` lifts to a list `{}`, and there is none around this",
                list(element)
            )),
            Fault::ListDropped(element) => refusal(format!(
                "`{name}` lifts to a list `{}` that is not in the output",
                list(element)
            ))
            .note("the rule for a node around this one keeps this, but not that list"),
            Fault::HoldsItsList => {
                refusal(format!("what `{name}` lifts holds the list that it goes to"))
            }
        };
        let error = error.at(source.at(self.input.span(tokens.0..tokens.1)), "");
        // What a rule says itself is meant for its users, who need not see the rule.
        match fault {
            Fault::Error(_) | Fault::Warning(_) => error,
            _ => error.also(head, "the rule"),
        }
    }

    /// The productions for which `transformer` has written rules, in words.
    fn answering(&self, transformer: &Transformer) -> String {
        let is_written = |rules: &[RuleId]| rules.iter().any(|&it| self.pass[it].is_written);
        let productions = transformer.rules.iter().filter(|(_, rules)| is_written(rules));
        let name = |(&it, _)| format!("`{}`", self.pass.source.production_name(it));
        let mut names = Vec::from_iter(productions.map(name));
        names.sort();
        if names.len() > MOST_NAMED {
            names.splice(MOST_NAMED.., ["another production".to_owned()]);
        }
        format!("a node that a rule of `{}` matches: {}", transformer.name, names.join(" or "))
    }

    pub(crate) fn over_limit(&self, limit: Limit, origin: Option<Origin>) -> Diagnostic {
        let mut error = self.limits.exceeded(limit);
        if matches!(limit, Limit::Growth | Limit::OutputBytes) {
            error.message.push_str(", or take more than that to build");
        }
        self.place(error, &self.source(), origin)
    }

    pub(crate) fn misreading(
        &self,
        misreading: &Misreading<Marked>,
        printed: &Printed<Marked>,
    ) -> Vec<Diagnostic> {
        let source = self.source();
        let broken = match misreading {
            Misreading::Syntax(error) => return vec![self.unreadable(error, printed, &source)],
            Misreading::Regrouped(broken) => broken,
        };
        let mut reported = FxHashSet::default();
        let mut errors: Vec<_> = (broken.iter())
            .filter_map(|mark| Some((mark, mark.piece.origin()?)))
            .filter(|(_, origin)| reported.insert((origin.rule, origin.token)))
            .map(|(mark, origin)| self.regrouped(mark, origin, printed, &source))
            .collect();
        // A broken result breaks its surroundings too, which then need no error of their own.
        if errors.is_empty() {
            errors.extend(broken.last().map(|mark| self.disturbed(mark, printed, &source)));
        }
        errors
    }

    fn unreadable(
        &self,
        error: &SyntaxError,
        printed: &Printed<Marked>,
        source: &Source,
    ) -> Diagnostic {
        let output = Source::new(self.name, printed.text.as_str());
        let cause = self.pass.target.explain_syntax_error(&output, error).message;
        let of_rules = printed.marks.iter().filter(|mark| mark.piece.origin().is_some());
        let origin = culprit(of_rules, error).and_then(|mark| mark.piece.origin());
        let of_rule = origin.map(|it| format!(" of `{}`", self.pass[it.rule].name));
        let (of_rule, target) = (of_rule.unwrap_or_default(), self.pass.target.name());
        let message = format!("in its place, the output{of_rule} is not read as `{target}`");
        let line = output.position(error.found.start).line;
        let error = Diagnostic::new(Code::RegroupedOutput, message)
            .note(format!("on line {line} of the output: {cause}"));
        self.place(error, source, origin)
    }

    fn regrouped(
        &self,
        mark: &Mark<Marked>,
        origin: Origin,
        printed: &Printed<Marked>,
        source: &Source,
    ) -> Diagnostic {
        let is_result = matches!(mark.piece, Marked::Result(_));
        let what = if is_result { "the result of" } else { "what fills a gap of" };
        let rule = &self.pass[origin.rule].name;
        let message = format!("{what} `{rule}` would regroup with the text around it");
        self.place(not_one_piece(message, &printed.text[mark.span.clone()]), source, Some(origin))
    }

    /// For the user's own code, which would be read otherwise because of the nearest result.
    fn disturbed(
        &self,
        mark: &Mark<Marked>,
        printed: &Printed<Marked>,
        source: &Source,
    ) -> Diagnostic {
        let distance = |other: &&Mark<Marked>| {
            let (one, other) = (&mark.span, &other.span);
            one.start.max(other.start).saturating_sub(one.end.min(other.end))
        };
        let of_rules = printed.marks.iter().filter(|it| it.piece.origin().is_some());
        let origin = of_rules.min_by_key(distance).and_then(|it| it.piece.origin());
        let rule = origin.map_or("a rule".into(), |it| format!("`{}`", self.pass[it.rule].name));
        let message = format!("the code around the result of {rule} would regroup");
        let error = not_one_piece(message, &printed.text[mark.span.clone()]);
        match (origin, mark.piece) {
            (None, Marked::Surroundings(token)) => error.at(self.token(source, token), ""),
            _ => self.place(error, source, origin),
        }
    }

    fn place(&self, error: Diagnostic, source: &Source, origin: Option<Origin>) -> Diagnostic {
        let Some(Origin { rule, token, .. }) = origin else { return error.at(source.at(0..0), "") };
        let (name, head) = self.pass.describe(rule);
        error
            .at(self.token(source, token), format!("`{name}` rewrites this"))
            .also(head, "the rule")
    }

    fn token(&self, source: &Source, token: u32) -> Location {
        let token = token as usize;
        source.at(self.input.span(token..self.input.token_count().min(token + 1)))
    }

    fn source(&self) -> Source {
        Source::new(self.name, self.input.text)
    }
}

fn not_one_piece(message: String, piece: &str) -> Diagnostic {
    Diagnostic::new(Code::RegroupedOutput, message)
        .note(format!("`{}` would not be read as one piece", quote(piece)))
        .note("put brackets around it, in the rule's template or in the program")
}

/// The start of a text, on one line.
fn quote(text: &str) -> String {
    let mut words =
        text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars())).skip(1);
    let mut quote: String = words.by_ref().take(LONGEST_QUOTE).collect();
    quote.extend(words.next().map(|_| '…'));
    quote
}

fn no_setting(name: &str, nearest: Option<&str>) -> Diagnostic {
    let name = quote(name);
    let error = Diagnostic::new(Code::UndefinedName, format!("there is no setting `{name}`"));
    let hint = nearest.map(|it| format!("the nearest name that the build has is `{it}`"));
    let cure = format!("give it with `-D {name}=…`, or in the `define` of the target");
    hint.into_iter().chain([cure]).fold(error, Diagnostic::note)
}
