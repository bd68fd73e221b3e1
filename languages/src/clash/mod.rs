//! Studies a *tie*, which is a round with no one winner (a conflict, in other parser generators).
//!
//! The engine only names the two *sides* of a tie. `witness` finds an input that leads to it,
//! `cures` and `narrowing` propose edits, and `trial` keeps those that work. `ambiguity` tells whether
//! the author must choose between them. `explain` puts all of that into words.

mod ambiguity;
mod completion;
mod cures;
mod narrowing;
mod rescues;
mod trial;
mod witness;

use std::cell::OnceCell;

use metafront_specificity::{Grammar, Item, ItemPlace, NonterminalId, Probe};

use self::completion::Completions;
pub use self::trial::{are_independent, confirm_fixes};
pub(crate) use self::witness::Witness;
use crate::diagnostic::Fix;
use crate::language::Sites;
use crate::limits::Limits;
use crate::names::Names;
use crate::sample::{Samples, Token};
use crate::source::Location;

/// A grammar that has ties, with the samples and the probe that the study of each tie shares.
pub(crate) struct Ties<'l> {
    pub(crate) grammar: &'l Grammar,
    pub(crate) names: &'l Names,
    pub(crate) sites: &'l Sites,
    start: Option<NonterminalId>,
    pub(crate) limits: Limits,
    pub(crate) samples: Samples<'l>,
    probe: OnceCell<Option<Probe>>,
}

/// One of the two ways on from a round.
#[derive(Clone)]
pub(crate) struct Side {
    pub(crate) place: ItemPlace,
    /// The tokens on which it ties with the other.
    pub(crate) opening: Vec<Token>,
}

/// Untried edits, best first. The second list is for the other reading of an ambiguous text.
pub(crate) type Cures = [Vec<Fix>; 2];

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

    /// The items from `place` to the end of its production.
    fn rest(&self, place: ItemPlace) -> &'l [Item] {
        &self.grammar[place.production].items[place.item..]
    }

    /// A shortest text of `items`, which stand at `place`, that starts with `opening`.
    fn complete(&self, items: &[Item], place: ItemPlace, opening: &[Token]) -> Option<Vec<Token>> {
        let mode = self.samples.mode(place.production);
        Completions::new(self.grammar, &self.samples, opening).of(items, mode)
    }

    /// A shortest text that `side` reads from the round to the end of its production.
    fn reading(&self, side: &Side) -> Option<Vec<Token>> {
        self.complete(self.rest(side.place), side.place, &side.opening)
    }

    pub(crate) fn location(&self, place: ItemPlace) -> Location {
        self.names.location(self.sites.item(place))
    }
}
