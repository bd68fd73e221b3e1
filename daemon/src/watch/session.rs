//! One round: from changed paths to a build, and from the build to what must be watched next.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::slice;
use std::time::{Duration, Instant};

use metafront_preprocessor::{Builder, Code, Diagnostic, Event, Severity, Summary, Watched};

use super::events::Events;
use super::poll::Poll;
use super::repeats::Repeats;
use super::{Notice, Notices, Round};

/// How often to look when the system will not tell.
const FALLBACK_INTERVAL: Duration = Duration::from_millis(500);

/// Why a round starts.
pub(super) enum Change {
    /// It is the first, or events were lost.
    Unknown,
    /// Events have named these real paths. When polling there are none.
    At(Vec<PathBuf>),
}

/// What a build depends on.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Interest {
    /// With all that is below them.
    pub(super) folders: BTreeSet<PathBuf>,
    /// Without anything below them.
    pub(super) files: BTreeSet<PathBuf>,
    /// The folders in which we write ourselves.
    pub(super) ignored: BTreeSet<PathBuf>,
}

impl Interest {
    fn new(watched: Watched) -> Self {
        Self {
            folders: watched.folders.into_iter().collect(),
            // An output folder that is lost as a whole has to come back.
            files: watched.files.into_iter().chain(watched.ignored.clone()).collect(),
            ignored: watched.ignored.into_iter().collect(),
        }
    }

    pub(super) fn is_in_folder(&self, path: &Path) -> bool {
        self.folders.iter().any(|folder| path.starts_with(folder))
    }

    fn added_since(&self, old: &Self) -> Vec<PathBuf> {
        let (folders, files) =
            (self.folders.difference(&old.folders), self.files.difference(&old.files));
        folders.chain(files).cloned().collect()
    }
}

enum Sensor {
    Events(Box<Events>),
    Poll(Poll),
}

pub(super) struct Session {
    builder: Builder,
    interest: Interest,
    sensor: Sensor,
    notices: Notices,
    /// What the last round left broken.
    failed: Option<usize>,
    repeats: Repeats,
}

impl Session {
    pub(super) fn new(
        builder: Builder,
        project_file: &Path,
        poll: Option<Duration>,
        notices: Notices,
    ) -> Self {
        let sensor = match poll {
            Some(interval) => Sensor::Poll(Poll::new(interval)),
            None => match Events::new(project_file.parent().unwrap_or(project_file)) {
                Ok(events) => Sensor::Events(Box::new(events)),
                Err(error) => fall_back(&error, &notices),
            },
        };
        let (interest, repeats) = Default::default();
        Self { builder, interest, sensor, notices, failed: None, repeats }
    }

    pub(super) async fn next_change(&self) -> Change {
        match &self.sensor {
            Sensor::Events(events) => events.next().await,
            Sensor::Poll(poll) => {
                tokio::time::sleep(poll.interval).await;
                Change::At(Vec::new())
            }
        }
    }

    /// Brings the outputs up to date. Returns what it did, if that was worth telling.
    pub(super) fn round(&mut self, change: Change) -> Option<Round> {
        let start = Instant::now();
        let mut hints = self.sense(change);
        let mut round = Round { failed: self.failed.unwrap_or(0), ..Round::default() };
        let mut has_news = false;
        while hints.as_ref().is_none_or(|hints| !hints.is_empty()) {
            let summary = self.build(hints.as_deref(), &mut has_news);
            if summary.cancelled {
                return None;
            }
            round.written += summary.written;
            round.removed += summary.removed;
            round.failed = summary.failed;
            // Only a build tells what it depends on. What was not watched while it was read may
            // have changed unseen, so it is looked at once more.
            let interest = Interest::new(self.builder.watched());
            if interest == self.interest {
                break;
            }
            let added = interest.added_since(&self.interest);
            self.interest = interest;
            hints = self.follow().map(|changed| [added, changed].concat());
        }
        let is_as_before = self.failed.replace(round.failed) == Some(round.failed);
        if is_as_before && round.written + round.removed == 0 && !has_news {
            return None;
        }
        round.duration = start.elapsed();
        _ = self.notices.send(Notice::Finished(round));
        Some(round)
    }

    /// What the builder should look at. `None` is everything.
    fn sense(&mut self, change: Change) -> Option<Vec<PathBuf>> {
        match (change, &mut self.sensor) {
            (Change::Unknown, _) => self.follow().and(None),
            (Change::At(_), Sensor::Poll(poll)) => Some(poll.look(&self.interest)),
            (Change::At(paths), Sensor::Events(events)) => match events.hints(&paths) {
                Ok(hints) => Some(hints),
                Err(error) => self.give_up_events(&error),
            },
        }
    }

    /// Points the sensor at the interest, and returns what it noticed on the way.
    fn follow(&mut self) -> Option<Vec<PathBuf>> {
        match &mut self.sensor {
            Sensor::Poll(poll) => Some(poll.look(&self.interest)),
            Sensor::Events(events) => match events.follow(&self.interest) {
                Ok(()) => Some(Vec::new()),
                Err(error) => self.give_up_events(&error),
            },
        }
    }

    fn give_up_events(&mut self, error: &notify::Error) -> Option<Vec<PathBuf>> {
        self.sensor = fall_back(error, &self.notices);
        self.sense(Change::Unknown)
    }

    fn build(&mut self, hints: Option<&[PathBuf]>, has_news: &mut bool) -> Summary {
        let mut report = |event| {
            let notice = match event {
                Event::Waiting => Notice::Waiting,
                Event::Failed(error) if self.repeats.is_new(error.diagnostics()) => {
                    Notice::Failed(error)
                }
                Event::Warning(warning) if self.repeats.is_new(slice::from_ref(&warning)) => {
                    Notice::Warning(warning)
                }
                _ => return,
            };
            *has_news = true;
            _ = self.notices.send(notice);
        };
        let summary = match hints {
            Some(hints) => self.builder.update(hints, &mut report),
            None => self.builder.build(&mut report),
        };
        self.repeats.end_build();
        summary
    }
}

/// Polling needs nothing that the system could refuse.
fn fall_back(error: &notify::Error, notices: &Notices) -> Sensor {
    const TOO_MANY_OPEN_FILES: i32 = 24;
    let (cause, setting) = match &error.kind {
        notify::ErrorKind::MaxFilesWatch => {
            ("the system's limit on watched folders is reached".into(), Some("max_user_watches"))
        }
        notify::ErrorKind::Io(cause) if cause.raw_os_error() == Some(TOO_MANY_OPEN_FILES) => {
            ("the system's limit on watchers is reached".into(), Some("max_user_instances"))
        }
        _ => (format!("cannot watch for changes: {error}"), None),
    };
    let message = format!("{cause}, so files are polled every {FALLBACK_INTERVAL:?}");
    let mut warning = Diagnostic::new(setting.map_or(Code::Io, |_| Code::Limit), message);
    warning.severity = Severity::Warning;
    if let Some(setting) = setting.filter(|_| cfg!(target_os = "linux")) {
        warning =
            warning.note(format!("raise `fs.inotify.{setting}` with sysctl, and start again"));
    }
    _ = notices.send(Notice::Warning(warning));
    Sensor::Poll(Poll::new(FALLBACK_INTERVAL))
}
