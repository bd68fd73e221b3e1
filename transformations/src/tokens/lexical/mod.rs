//! Lexical transformers, which map the text of one token to that of another.
//!
//! A rule reads a **head** of literals and terminals, and may hand the rest of the token to a
//! transformer. As in scanning, the longest head wins, then the one with the smallest language.

mod apply;
mod input;
mod output;
mod resolve;
mod search;
mod steps;
mod structure;
mod target;
#[cfg(test)]
mod tests;

use metafront_languages::{Code, Diagnostic, Language, Limit, Limits, Location, ModuleId, Site};
use metafront_specificity::{RegularLanguage, TerminalId, budget};
use serde::{Deserialize, Serialize};

use self::input::Input;
use self::search::{StateLimit, TooManyStates};
use self::target::Target;
use crate::resolve::Modules;
use crate::syntax::LexicalRule;

/// `transform Name: Terminal ==> Terminal;` with its rules.
pub(crate) struct Declared<'a> {
    /// Where its name is declared.
    pub(crate) site: Site,
    pub(crate) name: &'a str,
    pub(crate) source: TerminalId,
    /// None is `text`.
    pub(crate) target: Option<TerminalId>,
    pub(crate) rules: Vec<(ModuleId, &'a LexicalRule)>,
}

/// The checked transformers of a pass, in the order of their declarations.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Lexicals {
    /// Of two rules whose heads can match the same text, the more specific comes first.
    rules: Vec<Vec<Rule>>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Rule {
    parts: Vec<RegularLanguage>,
    /// The parts, one after another.
    head: RegularLanguage,
    /// Without one, the head must reach the end of the token.
    call: Option<Call>,
    template: Vec<Piece>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Call {
    transformer: usize,
    /// The literals after the call, which are cut off the token's end.
    suffix: String,
}

#[derive(Clone, Serialize, Deserialize)]
enum Piece {
    Literal(String),
    Part(usize),
    Result,
}

/// Proves that each transformer handles all of its source, and stays inside its target.
pub(crate) fn check(
    modules: &Modules,
    source: &Language,
    target: &Language,
    limits: Limits,
    declared: &[Declared],
) -> Result<Lexicals, Vec<Diagnostic>> {
    let resolver = resolve::Resolver { modules, source, limits, declared };
    let lexicals = structure::check(resolver.all()?, limits)?;
    let errors: Vec<_> = (declared.iter().enumerate())
        .filter_map(|(index, it)| {
            let at = modules.graph.source(it.site.module).at(it.site.span);
            let proof = Proof { lexicals: &lexicals, index, declared: it, source, target, at };
            let label = "to check this transformer";
            let flaw = || budget::scratch(|| proof.flaw(StateLimit::new(limits)));
            limits.blame(proof.at.clone(), label, flaw).unwrap_or_else(|TooManyStates| {
                Some(limits.exceeded(Limit::AutomatonStates).at(proof.at, label))
            })
        })
        .collect();
    if errors.is_empty() { Ok(lexicals) } else { Err(errors) }
}

/// The claim that one transformer fits its terminals.
struct Proof<'a> {
    lexicals: &'a Lexicals,
    index: usize,
    declared: &'a Declared<'a>,
    source: &'a Language,
    target: &'a Language,
    at: Location,
}

impl Proof<'_> {
    /// The longest result that a message shows.
    const SHOWN_BYTES: usize = 4096;

    fn flaw(&self, states: StateLimit) -> Result<Option<Diagnostic>, TooManyStates> {
        let name = self.declared.name;
        let source = &self.source.grammar()[self.declared.source];
        let grammar = self.target.grammar();
        let terminal = self.declared.target.map(|it| &grammar[it]);
        let target = terminal.map(|it| Target::new(&it.language, grammar.reads_unicode_escapes()));
        let seen = target.iter().flat_map(Target::distinctions);
        let input = Input::new(self.lexicals, &source.language, seen, &states);
        let situations = match steps::explore(&input, self.index)? {
            Ok(situations) => situations,
            Err(token) => {
                let kind = source.name.as_deref().unwrap_or("token");
                let message = format!("the rules of `{name}` do not handle every `{kind}`");
                return Ok(Some(self.error(message, token, "is not read to its end")));
            }
        };
        let (Some(target), Some(terminal)) = (target, terminal) else { return Ok(None) };
        let Some(token) = output::mismatch(&input, &situations, &target)? else {
            return Ok(None);
        };
        let kind = terminal.name.as_deref().unwrap_or("token");
        let result = self.lexicals.apply(self.index, &token, Self::SHOWN_BYTES);
        Ok(Some(match result.filter(|it| !target.accepts(it)) {
            Some(result) => {
                let message = format!("`{name}` can give a text that is no `{kind}`");
                self.error(message, token, &format!("gives `{}`", visible(&result)))
            }
            None => {
                let message = format!("`{name}` cannot be shown to give only `{kind}` tokens");
                Diagnostic::new(Code::LexicalMismatch, message).at(self.at.clone(), "").note(
                    "the check does not use that a repeated gap has one text, \
                     or that the first of two terminals takes all it can",
                )
            }
        }))
    }

    fn error(&self, message: String, token: String, fate: &str) -> Diagnostic {
        let fate = match token.is_empty() {
            true => format!("the empty text {fate}"),
            false => format!("`{}` {fate}", visible(&token)),
        };
        Diagnostic::new(Code::LexicalMismatch, message).at(self.at.clone(), fate).example(token)
    }
}

/// `text` on one line.
fn visible(text: &str) -> String {
    let show = |it: char| if it.is_control() { it.escape_default().to_string() } else { it.into() };
    text.chars().map(show).collect()
}
