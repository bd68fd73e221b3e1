//! Delays restoring deleted outputs until nothing more is being deleted in their folders.
//!
//! Whoever is clearing a folder, as `mvn clean` does, fails if we fill it again meanwhile.

use std::collections::BTreeSet;
use std::mem;
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// After this long without a loss, the clearing is taken to be over.
const QUIET: Duration = Duration::from_millis(500);
/// Removals that never cease hold back an output no longer than this.
const LONGEST_CLEARING: Duration = Duration::from_secs(5);

#[derive(Default)]
pub(super) struct Losses {
    paths: BTreeSet<PathBuf>,
    /// When the first and the last of them were noticed.
    period: Option<(Instant, Instant)>,
}

impl Losses {
    pub(super) fn add(&mut self, path: PathBuf, now: Instant) {
        if self.paths.insert(path) {
            self.period = Some((self.period.map_or(now, |(first, _)| first), now));
        }
    }

    /// When there will be something to take, unless more is lost.
    pub(super) fn due(&self) -> Option<Instant> {
        self.period.map(|(first, last)| (last + QUIET).min(first + LONGEST_CLEARING))
    }

    pub(super) fn take(&mut self, now: Instant) -> BTreeSet<PathBuf> {
        let is_due = self.due().is_some_and(|due| due <= now);
        if is_due { mem::take(self).paths } else { BTreeSet::new() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn losses_wait_until_they_cease_but_not_for_ever() {
        for (count, expected) in [(1, 5), (3, 7), (100, 50)] {
            let (start, mut losses) = (Instant::now(), Losses::default());
            let taken_at = (0..100).find(|&tick| {
                let now = start + Duration::from_millis(100) * tick;
                if tick < count {
                    losses.add(tick.to_string().into(), now);
                }
                !losses.take(now).is_empty()
            });
            assert_eq!((taken_at, losses.due()), (Some(expected), None));
        }
    }
}
