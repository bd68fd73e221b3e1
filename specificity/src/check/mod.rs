//! Checks that a grammar is well-formed: that every round has one winner, and every parse ends.
//!
//! `progress` rules out endless loops, `specificity` ties between terminals or candidates, and
//! `attractors` ties between attractors. Such a tie is what other parser generators call a
//! conflict. A problem that only follows from another is not reported.

mod attractors;
mod progress;
mod specificity;
mod superset;

use crate::analysis::Analysis;
use crate::budget::{self, Exhausted};
use crate::grammar::{ItemPlace, NonterminalId, ProductionId, TerminalId};
use crate::limits::{Limits, TooLarge};

/// Why a grammar is not well-formed. What lies in a list or an attractor has that item's place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// A terminal in a production matches the empty text, or nothing.
    EmptyTerminal {
        /// Where it is used.
        place: ItemPlace,
        /// The terminal.
        terminal: TerminalId,
    },
    /// A nonterminal reaches itself without consuming, other than by direct left recursion.
    LeftRecursion {
        /// Each place leads to the production of the next, and the last to that of the first.
        cycle: Vec<ItemPlace>,
    },
    /// An element of a list can be empty.
    EmptyElement {
        /// The list.
        place: ItemPlace,
    },
    /// What follows the left operand of a left-recursive production can be empty.
    EmptyTail {
        /// The production.
        production: ProductionId,
    },
    /// A nonterminal derives no text. Those that only suffer from it are not reported.
    Underivable {
        /// The nonterminal.
        nonterminal: NonterminalId,
    },
    /// Two productions of a nonterminal read the same.
    SameProductions {
        /// The earlier one first.
        productions: [ProductionId; 2],
    },
    /// The head-sets of two candidates meet, and neither is strictly inside the other.
    Clash {
        /// Where the two part ways.
        places: [ItemPlace; 2],
        /// One that both may start with. If there is none, both may end.
        terminal: Option<TerminalId>,
    },
    /// Two terminals that one round sees meet, and neither is inside the other.
    TerminalOverlap {
        /// The item through which the round sees each.
        places: [ItemPlace; 2],
        /// The terminals, in the order of `places`.
        terminals: [TerminalId; 2],
        /// A shortest text that both match.
        text: String,
    },
    /// Two attractors of a round could both succeed and end at the same token.
    AttractorOverlap {
        /// The attractors.
        places: [ItemPlace; 2],
        /// Tokens that satisfy both. If neither is bounded: a first token, and a last one.
        tokens: Vec<TerminalId>,
    },
    /// The grammar needs more room than the limits give.
    TooLarge(TooLarge),
    /// The grammar has more productions than a derivation can name.
    TooManyProductions {
        /// The first that has no number.
        production: ProductionId,
    },
    /// Checking or compiling the grammar has used up the budget.
    OverBudget {
        /// What ran out.
        exhausted: Exhausted,
        /// The item that was being worked on.
        place: Option<ItemPlace>,
    },
}

impl Problem {
    pub(crate) fn too_large(error: TooLarge) -> Self {
        Self::TooLarge(TooLarge { place: budget::focused(), ..error })
    }
}

/// Whether every parse ends, even if a round has no one winner.
pub(crate) fn parses_end(analysis: &Analysis<'_>) -> bool {
    let mut problems = Vec::new();
    progress::check(analysis, &mut problems);
    problems.iter().all(|problem| matches!(problem, Problem::Underivable { .. }))
}

/// Every problem that does not follow from another.
pub(crate) fn problems(analysis: &Analysis<'_>, limits: Limits) -> Vec<Problem> {
    let mut problems = Vec::new();
    let faulty = progress::check(analysis, &mut problems);
    match specificity::check(analysis, &faulty, limits, &mut problems) {
        Ok(()) => attractors::check(analysis, &faulty, &mut problems),
        Err(error) => problems.push(Problem::too_large(error)),
    }
    problems
}
