//! Remembers what attractors have parsed, by rule and offset, as a packrat parser's memo does.
//!
//! No stretch of text is then parsed more than a constant number of times. Unlike a packrat memo,
//! it keeps only results that were costly, and only until the parser has passed them, so it stays
//! small.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::rounds::RoundId;
use crate::analysis::rules::AttractorId;
use crate::scan::Offset;

/// A result that took at most this many rounds is computed again rather than remembered.
const CHEAP: u64 = 128;

/// Something that is read from a given place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Task {
    /// The rest of a rule, from its first round or from that of its tails.
    Rule(RoundId),
    Attractor(AttractorId),
}

#[derive(Clone, Copy)]
pub(super) struct TaskResult {
    /// How many tokens it read, even if it then failed.
    pub(super) tokens: u32,
    /// The end of its last token, or `None` if it failed.
    pub(super) reach: Option<Offset>,
}

#[derive(Default)]
pub(super) struct Memory {
    outcomes: FxHashMap<(Task, Offset), TaskResult>,
    /// No outcome starts here or later.
    horizon: Offset,
    /// Where an attractor failed for being asked while it ran. An outcome there depends on which
    /// attractors are running there.
    reentered: FxHashSet<Offset>,
    /// The rounds played, less those that an outcome now stands for.
    pub(super) cost: u64,
}

impl Memory {
    /// `innermost` is where the innermost running attractor started.
    #[inline]
    pub(super) fn recall(
        &self,
        task: Task,
        at: Offset,
        innermost: Option<Offset>,
    ) -> Option<TaskResult> {
        if at >= self.horizon || self.depends_on_asker(at, innermost) {
            return None;
        }
        self.outcomes.get(&(task, at)).copied()
    }

    /// Keeps the outcome of a task that began when the cost was `since`, if that pays.
    #[inline]
    pub(super) fn offer(
        &mut self,
        task: Task,
        at: Offset,
        innermost: Option<Offset>,
        since: u64,
        outcome: TaskResult,
    ) {
        if self.cost - since > CHEAP && !self.depends_on_asker(at, innermost) {
            self.outcomes.insert((task, at), outcome);
            self.horizon = self.horizon.max(at + 1);
            self.cost = since + 1;
        }
    }

    pub(super) fn note_reentry(&mut self, at: Offset) {
        self.reentered.insert(at);
        self.horizon = self.horizon.max(at + 1);
    }

    /// Nothing before `at` will be read again.
    #[inline]
    pub(super) fn pass(&mut self, at: Offset) {
        if (1..=at).contains(&self.horizon) {
            *self = Self::default();
        }
    }

    fn depends_on_asker(&self, at: Offset, innermost: Option<Offset>) -> bool {
        innermost == Some(at) && self.reentered.contains(&at)
    }
}
