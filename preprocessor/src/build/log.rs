//! Passes a build's events on, and counts them.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use super::paths::Key;
use super::{Event, Report, Summary};
use crate::{Error, ErrorKind};

/// Why each output that is not up to date could not be made or removed.
pub(super) type Failures = BTreeMap<Key, ErrorKind>;

pub(super) struct Log<'l> {
    report: &'l mut Report<'l>,
    pub(super) cancel: &'l AtomicBool,
    pub(super) failures: Failures,
    summary: Summary,
}

impl<'l> Log<'l> {
    pub(super) fn new(report: &'l mut Report<'l>, cancel: &'l AtomicBool) -> Self {
        Self { report, cancel, failures: Failures::new(), summary: Summary::default() }
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.cancel.load(Ordering::Relaxed)
    }

    pub(super) fn tell(&mut self, event: Event) {
        match event {
            Event::Written(_) => self.summary.written += 1,
            Event::Removed(_) => self.summary.removed += 1,
            Event::Stale(_) => self.summary.stale += 1,
            Event::Failed(_) => self.summary.failed += 1,
            Event::Waiting | Event::Planned(_) | Event::Unchanged(_) | Event::Warning(_) => {}
        }
        (self.report)(event);
    }

    /// Counts an output that was written with the bytes that it had before.
    pub(super) fn count_restored(&mut self) {
        self.summary.restored += 1;
    }

    /// A failure that counts in later builds too, until `key` is tried again.
    pub(super) fn fail(&mut self, key: &Key, error: Error) {
        self.failures.insert(key.clone(), error.kind());
        (self.report)(Event::Failed(error));
    }

    pub(super) fn finish(self) -> (Summary, Failures) {
        let (failed, cancelled) = (self.summary.failed + self.failures.len(), self.is_cancelled());
        (Summary { failed, cancelled, ..self.summary }, self.failures)
    }
}
