//! Runs a check of modules within the engine's [`budget`] of steps and memory, and turns a budget
//! that has run out into a diagnostic at the part that was being checked.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use metafront_specificity::budget::{self, Budget, Exhausted, Resource};

use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, Limits};
use crate::read::Read;
use crate::source::Location;

#[doc(hidden)]
impl Limits {
    /// Does `work` with a budget of its own. If that runs out, the error has the place of the
    /// innermost [`Self::blame`], or else `place`.
    pub fn check<T>(self, place: Location, label: &str, work: impl FnOnce() -> T) -> Read<T> {
        let run = || Budget::new(self.engine()).run(work);
        match catch_unwind(AssertUnwindSafe(run)) {
            Ok(outcome) => outcome.map_err(|it| self.exhausted(it).at(place, label).into()),
            Err(payload) => Err(payload.downcast().unwrap_or_else(|other| resume_unwind(other))),
        }
    }

    /// Does `work` as a part of the enclosing [`Self::check`], which ends with an error at `place`
    /// if its budget runs out meanwhile.
    pub fn blame<T>(self, place: Location, label: &str, work: impl FnOnce() -> T) -> T {
        budget::attempt(work).unwrap_or_else(|it| end_check(self.exhausted(it).at(place, label)))
    }

    /// The error for a budget that has run out, without a place.
    pub(crate) fn exhausted(self, exhausted: Exhausted) -> Diagnostic {
        let is_memory = exhausted.resource == Resource::Bytes;
        self.exceeded(if is_memory { Limit::CheckBytes } else { Limit::CheckSteps })
    }
}

/// Has the enclosing [`Limits::check`] return `error`.
pub(crate) fn end_check(error: Diagnostic) -> ! {
    resume_unwind(Box::new(error))
}
