//! Tells which paths may have changed: from the system's events, or else by polling.

mod events;
mod inbox;
mod poll;
mod route;
mod scope;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use metafront_preprocessor::{Code, Diagnostic, Severity, Watched, is_draft, is_hidden};

use self::events::Events;
use self::poll::Poll;

/// How often to look when the system will not tell.
const FALLBACK_INTERVAL: Duration = Duration::from_millis(500);

/// Why to look at the disk.
pub(crate) enum Change {
    /// It is the first look, or events were lost.
    Unknown,
    /// Events have named these real paths. When polling there are none.
    At(Vec<PathBuf>),
}

/// What a build, or an editor's view, depends on.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Interest {
    /// With all that is below them.
    pub(crate) folders: BTreeSet<PathBuf>,
    /// Without anything below them.
    pub(crate) files: BTreeSet<PathBuf>,
    /// Those of `folders` that hold outputs. No link inside them is followed.
    pub(crate) outputs: BTreeSet<PathBuf>,
    /// The folders in which only we write, and whose content does not matter.
    pub(crate) ignored: BTreeSet<PathBuf>,
}

impl Interest {
    pub(crate) fn in_files(files: BTreeSet<PathBuf>) -> Self {
        Self { files, ..Self::default() }
    }

    pub(crate) fn new(watched: Watched) -> Self {
        let Watched { mut folders, mut files, mut ignored, outputs, .. } = watched;
        ignored.retain(|folder| !outputs.contains(folder));
        folders.extend_from_slice(&outputs);
        // The state's folder has to come back if it is lost as a whole.
        files.extend_from_slice(&ignored);
        let [folders, files, outputs, ignored] =
            [folders, files, outputs, ignored].map(BTreeSet::from_iter);
        Self { folders, files, outputs, ignored }
    }

    pub(crate) fn is_output(&self, path: &Path) -> bool {
        self.outputs.iter().any(|folder| path.starts_with(folder))
    }

    /// Whether a walk of the folders comes to `path`. An output may be hidden, but no source is.
    pub(crate) fn is_in_folder(&self, path: &Path) -> bool {
        let is_visible = |inside: &Path| !inside.iter().any(is_hidden);
        self.is_output(path) && !is_draft(path)
            || self.folders.iter().any(|folder| path.strip_prefix(folder).is_ok_and(is_visible))
    }

    pub(crate) fn added_since(&self, old: &Self) -> Vec<PathBuf> {
        let (folders, files) =
            (self.folders.difference(&old.folders), self.files.difference(&old.files));
        folders.chain(files).cloned().collect()
    }
}

enum Method {
    Events(Box<Events>),
    Poll(Poll),
}

pub(crate) struct Sensor {
    method: Method,
    warn: Box<dyn Fn(Diagnostic) + Send + Sync>,
}

impl Sensor {
    /// The folders above `home` are watched only where need be. `warn` hears if events fail.
    pub(crate) fn new(
        home: &Path,
        poll: Option<Duration>,
        warn: impl Fn(Diagnostic) + Send + Sync + 'static,
    ) -> Self {
        let method = match poll {
            Some(interval) => Method::Poll(Poll::new(interval)),
            None => match Events::new(home) {
                Ok(events) => Method::Events(Box::new(events)),
                Err(error) => fall_back(&error, &warn),
            },
        };
        Self { method, warn: Box::new(warn) }
    }

    /// Sleeps until there is something to look at.
    pub(crate) async fn next(&self) -> Change {
        match &self.method {
            Method::Events(events) => events.next().await,
            Method::Poll(poll) => {
                tokio::time::sleep(poll.interval).await;
                Change::At(Vec::new())
            }
        }
    }

    /// The paths to look at. `None` is everything.
    pub(crate) fn sense(&mut self, change: Change, interest: &Interest) -> Option<Vec<PathBuf>> {
        match (change, &mut self.method) {
            (Change::Unknown, _) => self.follow(interest).and(None),
            (Change::At(_), Method::Poll(poll)) => Some(poll.look(interest)),
            (Change::At(paths), Method::Events(events)) => match events.hints(&paths) {
                Ok(hints) => Some(hints),
                Err(error) => self.give_up_events(&error, interest),
            },
        }
    }

    /// Turns to a new interest, and returns what it noticed on the way.
    pub(crate) fn follow(&mut self, interest: &Interest) -> Option<Vec<PathBuf>> {
        match &mut self.method {
            Method::Poll(poll) => Some(poll.look(interest)),
            Method::Events(events) => match events.follow(interest) {
                Ok(()) => Some(Vec::new()),
                Err(error) => self.give_up_events(&error, interest),
            },
        }
    }

    /// Whether a removal from around `moment` or before is yet to be told, in case the file comes back.
    pub(crate) fn holds_removal(&self, moment: Instant) -> bool {
        matches!(&self.method, Method::Events(events) if events.holds_removal(moment))
    }

    /// Notes that a build has just written `output`, which a poll has not seen there yet.
    pub(crate) fn expect(&mut self, output: PathBuf) {
        if let Method::Poll(poll) = &mut self.method {
            poll.expect(output);
        }
    }

    fn give_up_events(
        &mut self,
        error: &notify::Error,
        interest: &Interest,
    ) -> Option<Vec<PathBuf>> {
        self.method = fall_back(error, &self.warn);
        self.sense(Change::Unknown, interest)
    }
}

/// Polling needs nothing that the system could refuse.
fn fall_back(error: &notify::Error, warn: &dyn Fn(Diagnostic)) -> Method {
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
    warn(warning);
    Method::Poll(Poll::new(FALLBACK_INTERVAL))
}
