//! What the search for losses reports.

use std::collections::BTreeSet;
use std::ops::Range;

use super::moves::Move;
use super::vocabulary::Word;
use crate::analysis::rounds::RoundId;
use crate::grammar::{ProductionId, TerminalId};
use crate::ids::ItemPlace;

/// A text that is derived and refused, and the choice that lost it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loss {
    /// The whole text.
    pub example: String,
    /// Its tokens.
    pub words: Vec<Word>,
    /// The index of the token at which the choice is made.
    pub index: usize,
    /// Where that token lies in the example.
    pub token: Range<usize>,
    /// The token that the parser reads there.
    pub taken: Option<(TerminalId, Range<usize>)>,
    /// Why the parser chooses as it does.
    pub cause: Cause,
    /// The item that was to read on.
    pub loser: ItemPlace,
    /// The items that the parser takes on its way to its token, from the outermost. Those of
    /// productions that start alike are grouped.
    pub winners: Vec<Vec<ItemPlace>>,
    /// The productions that were to end before the token.
    pub finished: Vec<ProductionId>,
    /// The productions of the example's derivation that start at the token, or at one of the next two.
    pub later: Vec<ProductionId>,
    /// The literals that this choice has lost to a terminal of many texts, such as keywords to a name.
    pub keywords: BTreeSet<String>,
    pub(super) choice: Choice,
}

impl Loss {
    /// Joins it with another loss of the same choice, and keeps the shorter example.
    pub(super) fn merge(&mut self, other: &Self) {
        let keywords = &self.keywords | &other.keywords;
        if other.words.len() < self.words.len() {
            self.clone_from(other);
        }
        self.keywords = keywords;
    }
}

/// Why the parser takes another way than the derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// Another candidate is more specific, or has a better token.
    MoreSpecific,
    /// Another candidate's attractor succeeds.
    Attracted,
    /// A production, a list or a left-recursive nonterminal goes on where it was to stop.
    GoesOn,
    /// A rule stops before a longer literal that can follow it.
    Stops,
    /// The right terminal matches more than its token.
    LongerToken,
    /// The token is skipped, as white space or a comment is.
    Skipped,
    /// An attractor holds on the empty text, but is asked only at a token that it can read.
    EmptyAttractor,
    /// No terminal can be read, as inside a word.
    Unreadable,
}

/// What the parser picked in a round, and what the derivation wanted. Losses of one choice have one cure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Choice {
    pub(super) round: RoundId,
    /// For the round of a list, the round that has entered the list.
    pub(super) user: Option<RoundId>,
    pub(super) wanted: Move,
    pub(super) picked: Option<Move>,
}
