//! Gathers the system's events, and says when their paths are ready to be looked at.
//!
//! A long pause after each event would catch most saves whole, and slow them all. So the pause is
//! short, and only a path that is seen to be in the middle of a save is held back.

use std::collections::HashMap;
use std::mem;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use notify::event::{AccessKind, CreateKind, ModifyKind, RemoveKind, RenameMode};
use notify::{Event, EventKind};

/// Whether the system says when a writer closes its file.
const TELLS_OF_CLOSING: bool = cfg!(any(target_os = "linux", target_os = "android"));
/// Events that are closer than this belong together.
const QUIET: Duration = Duration::from_millis(if TELLS_OF_CLOSING { 1 } else { 10 });
/// A stream of events delays a batch no longer than this.
const LONGEST_BURST: Duration = Duration::from_millis(50);
/// Some editors move a file away before they write it anew. Its output should outlast that.
const TO_COME_BACK: Duration = Duration::from_millis(50);
/// Whoever removes a folder may not be done with its parent, and fails if we fill that again.
const TO_BE_CLEARED: Duration = Duration::from_millis(500);
/// A file that stays open is read after this long.
const TO_BE_CLOSED: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Inbox {
    paths: HashMap<PathBuf, Readiness>,
    has_lost_events: bool,
    /// When the first and the last event came that can be acted on.
    burst: Option<(Instant, Instant)>,
}

#[derive(Clone, Copy)]
enum Readiness {
    Ready,
    Open { until: Instant },
    Gone { until: Instant },
}

impl Readiness {
    fn held_until(self) -> Option<Instant> {
        match self {
            Self::Ready => None,
            Self::Open { until } | Self::Gone { until } => Some(until),
        }
    }
}

impl Inbox {
    pub(super) fn add(&mut self, event: Event, now: Instant) {
        if event.need_rescan() {
            return self.lose_events(now);
        }
        let open = Readiness::Open { until: now + TO_BE_CLOSED };
        let state = match (event.kind, &event.paths[..]) {
            // A move, and no step of a save: both ends belong in one batch.
            (EventKind::Modify(ModifyKind::Name(RenameMode::Both)), [from, to]) => {
                if from.extension() != to.extension() {
                    return;
                }
                Readiness::Ready
            }
            (EventKind::Remove(RemoveKind::Folder), _) => {
                Readiness::Gone { until: now + TO_BE_CLEARED }
            }
            (EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(RenameMode::From)), _) => {
                Readiness::Gone { until: now + TO_COME_BACK }
            }
            // Windows says this of a folder whenever something in it changes.
            (EventKind::Modify(ModifyKind::Any), [path]) if path.is_dir() => return,
            (EventKind::Modify(ModifyKind::Data(_)), _) if TELLS_OF_CLOSING => open,
            (EventKind::Create(CreateKind::File), [path]) if TELLS_OF_CLOSING && !is_link(path) => {
                open
            }
            _ => Readiness::Ready,
        };
        let ends_writing = matches!(
            event.kind,
            EventKind::Access(AccessKind::Close(_))
                | EventKind::Remove(_)
                | EventKind::Modify(ModifyKind::Name(_))
        );
        for path in event.paths {
            let known = self.paths.entry(path).or_insert(state);
            if ends_writing || !matches!(known, Readiness::Open { .. }) {
                *known = state;
            }
        }
        if let Readiness::Ready = state {
            self.extend_burst(now);
        }
    }

    pub(super) fn lose_events(&mut self, now: Instant) {
        self.has_lost_events = true;
        self.extend_burst(now);
    }

    fn extend_burst(&mut self, now: Instant) {
        self.burst = Some((self.burst.map_or(now, |(first, _)| first), now));
    }

    /// When there will be something to take, unless more events come.
    pub(super) fn due(&self) -> Option<Instant> {
        match self.burst {
            Some((first, last)) => Some((last + QUIET).min(first + LONGEST_BURST)),
            None => self.paths.values().filter_map(|state| state.held_until()).min(),
        }
    }

    /// Whether a removal from around `moment` or before is still held back.
    pub(super) fn holds_removal(&self, moment: Instant) -> bool {
        let latest = moment + TO_BE_CLEARED;
        self.paths
            .values()
            .any(|state| matches!(*state, Readiness::Gone { until } if until <= latest))
    }

    /// The paths that are ready, or `None` if any path may have changed.
    pub(super) fn take(&mut self, now: Instant) -> Option<Vec<PathBuf>> {
        self.burst = None;
        let is_ready = |_: &PathBuf, state: &mut Readiness| {
            state.held_until().is_none_or(|until| until <= now)
        };
        let ready = self.paths.extract_if(is_ready).map(|(path, _)| path).collect();
        self.paths.shrink_to_fit();
        (!mem::take(&mut self.has_lost_events)).then_some(ready)
    }
}

/// A new link, symbolic or hard, was never open, so no closing follows.
fn is_link(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|found| {
        #[cfg(unix)]
        if std::os::unix::fs::MetadataExt::nlink(&found) > 1 {
            return true;
        }
        found.is_symlink()
    })
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use notify::event::{AccessMode, DataChange, MetadataKind};

    use super::*;

    const WRITE: EventKind = EventKind::Modify(ModifyKind::Data(DataChange::Any));
    const CHMOD: EventKind = EventKind::Modify(ModifyKind::Metadata(MetadataKind::Any));
    const CLOSE: EventKind = EventKind::Access(AccessKind::Close(AccessMode::Write));
    const CREATE: EventKind = EventKind::Create(CreateKind::File);
    const FROM: EventKind = EventKind::Modify(ModifyKind::Name(RenameMode::From));
    const TO: EventKind = EventKind::Modify(ModifyKind::Name(RenameMode::To));
    const BOTH: EventKind = EventKind::Modify(ModifyKind::Name(RenameMode::Both));

    /// Plays events at their milliseconds, and compares the batches as `millisecond: paths`.
    #[track_caller]
    fn check(events: &[(u64, EventKind, &str)], expected: &[&str]) {
        let (start, mut inbox, mut batches) = (Instant::now(), Inbox::default(), Vec::new());
        for millisecond in 0..2000 {
            let now = start + Duration::from_millis(millisecond);
            for (_, kind, paths) in events.iter().filter(|event| event.0 == millisecond) {
                let paths = paths.split(' ').map(PathBuf::from);
                inbox.add(paths.fold(Event::new(*kind), Event::add_path), now);
            }
            if inbox.due().is_some_and(|due| due <= now) {
                let paths = inbox.take(now).unwrap();
                let mut names: Vec<_> = paths.iter().map(|path| path.to_str().unwrap()).collect();
                names.sort_unstable();
                if !names.is_empty() {
                    batches.push(format!("{millisecond}: {}", names.join(" ")));
                }
            }
        }
        assert_eq!(batches, expected);
    }

    #[test]
    fn a_file_is_read_when_it_is_closed_and_holds_up_no_other() {
        check(
            &[(0, WRITE, "a.x"), (5, CHMOD, "a.x"), (10, CLOSE, "b.x"), (300, CLOSE, "a.x")],
            &["11: b.x", "301: a.x"],
        );
    }

    #[test]
    fn a_file_that_stays_open_is_read_in_the_end() {
        check(&[(0, WRITE, "a.x"), (900, WRITE, "a.x")], &["1000: a.x"]);
    }

    #[test]
    fn a_file_that_is_moved_away_and_written_anew_is_never_seen_missing() {
        let away = [(0, FROM, "a.x"), (0, TO, "a.x~"), (0, BOTH, "a.x a.x~")];
        let anew = [(20, CREATE, "a.x"), (70, WRITE, "a.x"), (80, CLOSE, "a.x")];
        check(&[away, anew].concat(), &["1: a.x~", "81: a.x"]);
        check(&away, &["1: a.x~", "50: a.x"]);
    }

    #[test]
    fn both_ends_of_a_move_come_together() {
        check(&[(0, FROM, "a.x"), (0, TO, "b.x"), (0, BOTH, "a.x b.x")], &["1: a.x b.x"]);
    }

    #[test]
    fn a_stream_of_events_does_not_starve_the_batches() {
        let stream: Vec<_> = (0..70).map(|millisecond| (millisecond, CLOSE, "a.x")).collect();
        check(&stream, &["50: a.x", "70: a.x"]);
    }
}
