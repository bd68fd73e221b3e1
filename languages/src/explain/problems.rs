//! Explains why a grammar is not well-formed, at the productions that are to blame.

mod culprits;
mod ties;

use std::cell::{Cell, RefCell};
use std::cmp::Reverse;

use metafront_specificity::budget::Budget;
use metafront_specificity::{
    ItemPlace, NonterminalId, Problem, ProductionId, Terminal, TerminalId,
};

use super::symbols::production_name;
use crate::clash::Ties;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Location;

pub(crate) struct Explainer<'l> {
    ties: Ties<'l>,
    /// How many ties have been given an example and cures.
    studied: Cell<usize>,
    /// The budget for examples and cures. It is separate, since a tie is worth reporting without
    /// them.
    budget: RefCell<Budget>,
}

impl<'l> Explainer<'l> {
    pub(crate) fn new(ties: Ties<'l>) -> Self {
        Self { budget: Budget::new(ties.limits.engine()).into(), ties, studied: Cell::new(0) }
    }

    pub(crate) fn explain(&self, problem: &Problem) -> Diagnostic {
        self.at_culprit(self.where_it_shows(problem), problem)
    }

    fn where_it_shows(&self, problem: &Problem) -> Diagnostic {
        match problem {
            Problem::EmptyTerminal { place, terminal } => self.empty_terminal(*place, *terminal),
            Problem::LeftRecursion { cycle } => self.left_recursion(cycle),
            Problem::EmptyElement { place } => {
                Diagnostic::new(Code::LeftRecursion, "an element of this list can be empty")
                    .at(self.ties.location(*place), "")
                    .note("the list could grow for ever without consuming anything")
            }
            Problem::EmptyTail { production } => {
                let message = format!("{} can grow by nothing", self.name(*production));
                Diagnostic::new(Code::LeftRecursion, message)
                    .at(self.whole(*production), "all that follows its first item can be empty")
            }
            Problem::Underivable { nonterminal } => self.underivable(*nonterminal),
            Problem::SameProductions { productions } => {
                let [own, other] = self.user_first(*productions, |production| production);
                let message = format!("{} is the same as {}", self.name(own), self.name(other));
                Diagnostic::new(Code::SpecificityClash, message)
                    .at(self.whole(own), "")
                    .also(self.whole(other), "no input can tell it from this")
            }
            Problem::Clash { places, terminal } => self.clash(*places, *terminal),
            Problem::TerminalOverlap { places, terminals, text } => {
                self.terminal_overlap([(places[0], terminals[0]), (places[1], terminals[1])], text)
            }
            Problem::AttractorOverlap { places, tokens } => self.attractor_overlap(*places, tokens),

            _ => {
                Diagnostic::new(Code::SpecificityClash, format!("ill-formed grammar: {problem:?}"))
            }
        }
    }

    fn empty_terminal(&self, place: ItemPlace, terminal: TerminalId) -> Diagnostic {
        let Terminal { name, language, .. } = &self.ties.grammar[terminal];
        let matches = if language.is_empty() { "nothing" } else { "the empty text" };
        let message = match name {
            Some(name) => format!("terminal `{name}` matches {matches}"),
            None => "a literal is empty".to_owned(),
        };
        Diagnostic::new(Code::EmptyTerminal, message)
            .at(self.ties.location(place), "")
            .note("a token has at least one character; `<X?>` makes one optional")
    }

    fn left_recursion(&self, cycle: &[ItemPlace]) -> Diagnostic {
        let mut cycle = cycle.to_vec();
        let own = (0..cycle.len()).min_by_key(|&step| self.blame(cycle[step].production));
        cycle.rotate_left(own.unwrap_or(0));
        let grammar = self.ties.grammar;
        let name = |place: &ItemPlace| grammar[grammar[place.production].nonterminal].name.as_str();
        let path: Vec<&str> = cycle.iter().chain(&cycle[..1]).map(name).collect();
        let message =
            format!("`{}` reaches itself without consuming: {}", path[0], path.join(" → "));
        let label = |step: usize| format!("`{}` can start with `{}`", path[step], path[step + 1]);
        let error = Diagnostic::new(Code::LeftRecursion, message)
            .at(self.ties.location(cycle[0]), label(0));
        (1..cycle.len())
            .fold(error, |error, step| error.also(self.ties.location(cycle[step]), label(step)))
            .note("left recursion must be direct, as in `N[more] --> <N> + <M> ;`")
    }

    fn underivable(&self, nonterminal: NonterminalId) -> Diagnostic {
        let message = format!("`{}` derives no text", self.ties.grammar[nonterminal].name);
        let reason = if self.ties.grammar[nonterminal].productions.is_empty() {
            "it has no production"
        } else {
            "each of its productions needs a nonterminal that never ends"
        };
        let at = self.ties.names.location(self.ties.sites.nonterminals[nonterminal.index()]);
        Diagnostic::new(Code::Underivable, message).at(at, reason)
    }

    fn user_first<T: Copy>(
        &self,
        mut pair: [T; 2],
        production: impl Fn(T) -> ProductionId,
    ) -> [T; 2] {
        pair.sort_by_key(|&side| self.blame(production(side)));
        pair
    }

    /// A sort key that puts first the production to change: one that is not bundled, and came last.
    fn blame(&self, production: ProductionId) -> impl Ord + use<> {
        (self.whole(production).source.is_bundled(), Reverse(production))
    }

    fn name(&self, production: ProductionId) -> String {
        format!("`{}`", production_name(self.ties.grammar, production))
    }

    fn whole(&self, production: ProductionId) -> Location {
        self.ties.names.location(self.ties.sites.production(production).whole)
    }
}
