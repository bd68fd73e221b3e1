//! Bounds the automata, time and memory that compiling a grammar may take. A short regular
//! expression can need exponentially many states, and that must end in an error.

use std::fmt;

use crate::ids::ItemPlace;

/// How large the automata of a grammar may grow, and how much its checks may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Limits {
    /// The most states of any one automaton. Tables are bounded in proportion.
    pub automaton_states: usize,
    /// The steps of one check. A step is counted, not timed, and is a few reads and writes of memory.
    pub check_steps: usize,
    /// The memory that one check holds.
    pub check_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { automaton_states: 100_000, check_steps: 1_000_000_000, check_bytes: 512 << 20 }
    }
}

impl Limits {
    /// The average width of a row that a table of the greatest height may have.
    const CELLS_PER_STATE: usize = 256;

    pub(crate) fn allow_states(self, states: usize) -> Result<(), TooLarge> {
        if states <= self.automaton_states { Ok(()) } else { Err(self.passed()) }
    }

    pub(crate) fn allow_table(self, rows: usize, columns: usize) -> Result<(), TooLarge> {
        self.allow_states(rows.max(rows.saturating_mul(columns) / Self::CELLS_PER_STATE))
    }

    pub(crate) fn automaton_bytes(self) -> usize {
        self.automaton_states.saturating_mul(Self::CELLS_PER_STATE * 2).max(1 << 16)
    }

    pub(crate) fn passed(self) -> TooLarge {
        TooLarge { limit: self.automaton_states, place: None }
    }
}

/// An automaton would pass [`Limits::automaton_states`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooLarge {
    /// The limit that was in force.
    pub limit: usize,
    /// The item that was being compiled, if a grammar was.
    pub place: Option<ItemPlace>,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "an automaton would have more than {} states", self.limit)
    }
}

impl std::error::Error for TooLarge {}
