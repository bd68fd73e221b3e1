//! Rounds that have no one winner: an input that leads to each, and the edits that cure it.

mod completion;
mod cures;
mod narrowing;
mod trial;
mod witness;

use std::cell::OnceCell;

use metafront_specificity::{Grammar, Item, NonterminalId, Place, Probe};

use self::completion::Completions;
pub use self::trial::confirm_fixes;
pub(crate) use self::witness::Witness;
use crate::language::Sites;
use crate::limits::Limits;
use crate::names::Names;
use crate::sample::{Samples, Token};
use crate::source::Location;

/// What all ties of one grammar are studied with.
pub(crate) struct Ties<'l> {
    pub(crate) grammar: &'l Grammar,
    pub(crate) names: &'l Names,
    pub(crate) sites: &'l Sites,
    start: Option<NonterminalId>,
    pub(crate) limits: Limits,
    samples: Samples<'l>,
    probe: OnceCell<Option<Probe>>,
}

/// One of the two ways on from a round.
#[derive(Clone)]
pub(crate) struct Side {
    pub(crate) place: Place,
    /// The tokens on which it ties with the other.
    pub(crate) opening: Vec<Token>,
}

impl<'l> Ties<'l> {
    pub(crate) fn new(
        grammar: &'l Grammar,
        names: &'l Names,
        sites: &'l Sites,
        start: Option<NonterminalId>,
        limits: Limits,
    ) -> Self {
        let samples = Samples::new(grammar);
        Self { grammar, names, sites, start, limits, samples, probe: OnceCell::new() }
    }

    pub(crate) fn samples(&self) -> &Samples<'l> {
        &self.samples
    }

    /// The items from `place` to the end of its production.
    fn rest(&self, place: Place) -> &'l [Item] {
        &self.grammar[place.production].items[place.item..]
    }

    /// A shortest text of `items`, which stand at `place`, that starts with `opening`.
    fn complete(&self, items: &[Item], place: Place, opening: &[Token]) -> Option<Vec<Token>> {
        let mode = self.samples.mode(place.production);
        Completions::new(self.grammar, &self.samples, opening).of(items, mode)
    }

    /// A shortest text that `side` reads from the round to the end of its production.
    fn reading(&self, side: &Side) -> Option<Vec<Token>> {
        self.complete(self.rest(side.place), side.place, &side.opening)
    }

    pub(crate) fn location(&self, place: Place) -> Location {
        self.names.location(self.sites.item(place))
    }
}
