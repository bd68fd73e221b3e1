//! Does one rebuild: it turns changed paths into a build, and learns from that build what has to be
//! watched next.

use std::collections::BTreeSet;
use std::io::ErrorKind::NotFound;
use std::path::{Path, PathBuf};
use std::slice;
use std::time::{Duration, Instant};

use metafront_preprocessor::{Builder, ErrorKind, Event, Summary, Watched};
use tokio::time::timeout_at;

use super::losses::Losses;
use super::notice::{Notice, Notices, Rebuild};
use super::repeats::Repeats;
use crate::sensor::{Change, Interest, Sensor};

/// No event tells that a full disk has room again, so what the system refused is tried this often.
const RETRY_INTERVAL: Duration = Duration::from_secs(2);

pub(super) struct Rebuilder {
    builder: Builder,
    interest: Interest,
    sensor: Sensor,
    notices: Notices,
    /// What the last rebuild left broken.
    failed: Option<usize>,
    repeats: Repeats,
    losses: Losses,
    /// When to build even if nothing is seen to change.
    retry: Option<Instant>,
    /// Since when the user's command has been due to run.
    command_due: Option<Instant>,
}

impl Rebuilder {
    pub(super) fn new(
        builder: Builder,
        project_file: &Path,
        poll: Option<Duration>,
        notices: Notices,
    ) -> Self {
        let warnings = notices.clone();
        let warn = move |warning| _ = warnings.send(Notice::Warning(warning));
        let sensor = Sensor::new(project_file.parent().unwrap_or(project_file), poll, warn);
        Self {
            builder,
            interest: Interest::default(),
            sensor,
            notices,
            failed: None,
            repeats: Repeats::default(),
            losses: Losses::default(),
            retry: None,
            command_due: None,
        }
    }

    pub(super) async fn next_change(&self) -> Change {
        let Some(due) = self.retry.into_iter().chain(self.losses.due()).min() else {
            return self.sensor.next().await;
        };
        timeout_at(due.into(), self.sensor.next()).await.unwrap_or(Change::At(Vec::new()))
    }

    /// Brings the outputs up to date. Returns whether the user's command should run now.
    pub(super) fn rebuild(&mut self, change: Change) -> bool {
        if self.update(change) {
            self.command_due.get_or_insert_with(Instant::now);
        }
        self.command_due = self.command_due.filter(|_| self.failed == Some(0));
        // A moved source may arrive before it is known to have left, and then has two outputs.
        self.command_due.take_if(|since| !self.sensor.holds_removal(*since)).is_some()
    }

    /// Returns whether what it has done calls for a run of the user's command.
    fn update(&mut self, change: Change) -> bool {
        let start = Instant::now();
        let mut hints = self.sensor.sense(change, &self.interest).map(|changed| self.sift(changed));
        let mut rebuild = Rebuild { failed: self.failed.unwrap_or(0), ..Rebuild::default() };
        let (mut has_news, mut restored) = (false, 0);
        while self.retry.take_if(|retry| *retry <= start).is_some()
            || hints.as_ref().is_none_or(|hints| !hints.is_empty())
        {
            let summary = self.build(hints.as_deref(), &mut has_news);
            if summary.cancelled {
                return false;
            }
            rebuild.written += summary.written;
            restored += summary.restored;
            rebuild.removed += summary.removed;
            rebuild.failed = summary.failed;
            // Only a build tells what it depends on. What was not watched while it was read may
            // have changed unseen, so it is looked at once more.
            let interest = interest_in(self.builder.watched());
            if interest == self.interest {
                break;
            }
            let added = interest.added_since(&self.interest);
            self.interest = interest;
            hints = self
                .sensor
                .follow(&self.interest)
                .map(|changed| self.sift([added, changed].concat()));
        }
        let is_as_before = self.failed.replace(rebuild.failed) == Some(rebuild.failed);
        if is_as_before && rebuild.written + rebuild.removed == 0 && !has_news {
            return false;
        }
        rebuild.duration = start.elapsed();
        _ = self.notices.send(Notice::Finished(rebuild));
        // A command that edits or removes outputs must not set itself off again.
        let only_restored = restored > 0 && restored == rebuild.written + rebuild.removed;
        rebuild.failed == 0 && !(is_as_before && only_restored)
    }

    /// The paths that call for a build now. In the output folders, those are neither our own
    /// writes nor recent losses.
    fn sift(&mut self, mut changed: Vec<PathBuf>) -> Vec<PathBuf> {
        let is_missing = |path: &PathBuf| path.symlink_metadata().is_err();
        let is_output = |path: &mut PathBuf| {
            self.interest.is_output(path) && !self.interest.files.contains(path)
        };
        let outputs = Vec::from_iter(changed.extract_if(.., is_output));
        let disturbed = self.builder.disturbed_outputs(&outputs);
        let (lost, edited): (Vec<_>, Vec<_>) = disturbed.into_iter().partition(is_missing);
        let now = Instant::now();
        for path in outputs.into_iter().filter(is_missing).chain(lost) {
            self.losses.add(path, now);
        }
        changed.extend(edited.into_iter().chain(self.losses.take(now)));
        changed
    }

    fn build(&mut self, hints: Option<&[PathBuf]>, has_news: &mut bool) -> Summary {
        let mut was_refused = false;
        let mut report = |event| {
            was_refused |= matches!(&event, Event::Failed(error)
                if matches!(error.kind(), ErrorKind::Io(cause) if cause != NotFound));
            let notice = match event {
                Event::Written(output) => return self.sensor.expect(output),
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
        self.retry = was_refused.then(|| Instant::now() + RETRY_INTERVAL);
        summary
    }
}

/// What the sensor has to watch for a builder that depends on `watched`.
fn interest_in(watched: Watched) -> Interest {
    let Watched { mut folders, mut files, mut ignored, outputs, .. } = watched;
    ignored.retain(|folder| !outputs.contains(folder));
    folders.extend_from_slice(&outputs);
    // The folder of the builder's records has to come back if it is lost as a whole.
    files.extend_from_slice(&ignored);
    let [folders, files, outputs, ignored] =
        [folders, files, outputs, ignored].map(BTreeSet::from_iter);
    Interest { folders, files, outputs, ignored }
}
