//! One round: from changed paths to a build, and from the build to what must be watched next.

use std::path::{Path, PathBuf};
use std::slice;
use std::time::{Duration, Instant};

use metafront_preprocessor::{Builder, Event, Summary};

use super::repeats::Repeats;
use super::sensor::{Change, Interest, Sensor};
use super::{Notice, Notices, Round};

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
        let warnings = notices.clone();
        let warn = move |warning| _ = warnings.send(Notice::Warning(warning));
        let sensor = Sensor::new(project_file.parent().unwrap_or(project_file), poll, warn);
        let (interest, repeats) = Default::default();
        Self { builder, interest, sensor, notices, failed: None, repeats }
    }

    pub(super) async fn next_change(&self) -> Change {
        self.sensor.next().await
    }

    /// Brings the outputs up to date. Returns what it did, if that was worth telling.
    pub(super) fn round(&mut self, change: Change) -> Option<Round> {
        let start = Instant::now();
        let mut hints = self.sensor.sense(change, &self.interest);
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
            hints = self.sensor.follow(&self.interest).map(|changed| [added, changed].concat());
        }
        let is_as_before = self.failed.replace(round.failed) == Some(round.failed);
        if is_as_before && round.written + round.removed == 0 && !has_news {
            return None;
        }
        round.duration = start.elapsed();
        _ = self.notices.send(Notice::Finished(round));
        Some(round)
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
