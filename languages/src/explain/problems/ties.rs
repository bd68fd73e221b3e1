//! Explains a round that has no one winner, by the places of both sides, an input that leads there,
//! and the way in which each side would read it.

use metafront_specificity::{Attractor, Item, ItemPlace, TerminalId};

use super::Explainer;
use crate::clash::{Cures, Side, Witness};
use crate::diagnostic::{Code, Diagnostic};
use crate::explain::symbols::terminal_as_written;
use crate::sample::Token;
use crate::wording::quoted;

/// A grammar can have quadratically many ties. Later ones get no example, and then no cure either.
const MOST_EXAMPLES: usize = 32;
const MOST_CURED: usize = 128;

impl Explainer<'_> {
    pub(super) fn clash(&self, places: [ItemPlace; 2], terminal: Option<TerminalId>) -> Diagnostic {
        let [own, other] = self.user_first(places, |place| place.production);
        let (when, label) = match terminal.map(|id| terminal_as_written(self.ties.grammar, id)) {
            Some(token) => (format!("on {token}"), format!("can start with {token}")),
            None => ("where both can end".to_owned(), "can be empty".to_owned()),
        };
        let (own_name, other_name) = (self.name(own.production), self.name(other.production));
        let message = format!("{own_name} clashes with {other_name} {when}");
        let error = Diagnostic::new(Code::SpecificityClash, message)
            .at(self.ties.location(own), format!("this {label}"))
            .also(self.ties.location(other), "and so can this");
        let sides = [own, other].map(|place| self.side(place, terminal.as_slice()));
        self.studied(error, &sides, || self.ties.guards(&sides)).note(match terminal {
            Some(_) => "neither is more specific; an attractor looks further ahead to choose",
            None => "neither is more specific; let only one of them be empty",
        })
    }

    pub(super) fn terminal_overlap(
        &self,
        ways: [(ItemPlace, TerminalId); 2],
        text: &str,
    ) -> Diagnostic {
        let ways = self.user_first(ways, |(place, _)| place.production);
        let terminals = ways.map(|(_, terminal)| terminal);
        let [own, other] =
            terminals.map(|terminal| terminal_as_written(self.ties.grammar, terminal));
        let message = format!("{own} and {other} both match {}", quoted(text));
        let error = Diagnostic::new(Code::TerminalOverlap, message)
            .at(self.ties.location(ways[0].0), format!("{own} can come here"))
            .also(self.ties.location(ways[1].0), format!("and {other} here, in the same round"))
            .example(text);
        let sides = ways.map(|(place, terminal)| {
            let mode = self.ties.samples.mode(place.production);
            Side { place, opening: vec![Token { terminal, mode, text: text.to_owned() }] }
        });
        self.studied(error, &sides, || self.ties.narrowings(terminals))
            .note("neither contains the other; take one out of the other, as in `R & ~<Other>`")
    }

    pub(super) fn attractor_overlap(
        &self,
        places: [ItemPlace; 2],
        tokens: &[TerminalId],
    ) -> Diagnostic {
        let [own, other] = self.user_first(places, |place| place.production);
        let (own_name, other_name) = (self.name(own.production), self.name(other.production));
        let message = format!("the attractors of {own_name} and {other_name} can tie");
        let is_bounded = |place: &ItemPlace| {
            let item = self.ties.grammar[place.production].items.get(place.item);
            matches!(item, Some(Item::Attractor(Attractor::Bounded(..))))
        };
        let text = |tokens| quoted(&self.ties.samples.join(&self.side(own, tokens).opening));
        let (opening, label) = match tokens {
            [_, _] if !places.iter().any(is_bounded) => {
                let (first, last) = tokens.split_at(1);
                (first, format!("this can start with {} and end with {}", text(first), text(last)))
            }
            _ => (tokens, format!("this succeeds on {}", text(tokens))),
        };
        let verb = if opening.len() < tokens.len() { "can" } else { "does" };
        let error = Diagnostic::new(Code::AttractorOverlap, message)
            .at(self.ties.location(own), label)
            .also(self.ties.location(other), format!("and so {verb} this"));
        let sides = [own, other].map(|place| self.side(place, opening));
        self.studied(error, &sides, || self.ties.guards(&sides))
            .note("let one look further ahead, or give both productions the same attractor")
    }

    fn side(&self, place: ItemPlace, opening: &[TerminalId]) -> Side {
        let samples = &self.ties.samples;
        let token =
            |&terminal: &TerminalId| samples.token(terminal, samples.mode(place.production));
        Side { place, opening: opening.iter().filter_map(token).collect() }
    }

    /// Adds an example, its readings, and the cures that are worth a trial.
    fn studied(
        &self,
        mut error: Diagnostic,
        sides: &[Side; 2],
        cures: impl FnOnce() -> Cures,
    ) -> Diagnostic {
        let earlier = self.studied.replace(self.studied.get() + 1);
        if earlier >= MOST_CURED {
            return error;
        }
        let witness = || (earlier < MOST_EXAMPLES).then(|| self.ties.witness(sides)).flatten();
        let Ok((cures, witness)) = self.budget.borrow_mut().run(|| (cures(), witness())) else {
            return error
                .note("the search for an example and a cure was given up at the limit on checks");
        };
        [error.cures, error.rival_cures] = cures;
        let Some(Witness { example, read_as, readings }) = witness else {
            return error;
        };
        for (side, reading) in sides.iter().zip(readings) {
            let name = self.name(side.place.production);
            error.notes.extend(reading.map(|it| format!("{name} reads it as in {}", quoted(&it))));
        }
        error.notes.extend(read_as.map(|nonterminal| {
            format!(
                "the example starts at `{}`, not at the start symbol",
                self.ties.grammar[nonterminal].name
            )
        }));
        error.example(example)
    }
}
