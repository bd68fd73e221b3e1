//! Tells which paths may have changed on disk.
//!
//! The caller says what it depends on with an [`Interest`], and a [`Sensor`] wakes it when
//! something happens there. The sensor uses the system's file events, and polls on request or where
//! the system refuses. It may name a path that has not changed, so the caller has to compare.

mod events;
mod inbox;
mod interest;
mod poll;
mod route;
mod scope;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use metafront_preprocessor::{Code, Diagnostic, Severity};

use self::events::Events;
pub(crate) use self::interest::{Change, Interest};
use self::poll::Poll;

/// How often to look when the system will not tell.
const FALLBACK_INTERVAL: Duration = Duration::from_millis(500);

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
        let hints = match (change, &mut self.method) {
            (Change::Unknown, _) => return self.follow(interest).and(None),
            (Change::At(_), Method::Poll(poll)) => Ok(poll.look(interest)),
            (Change::At(paths), Method::Events(events)) => events.hints(&paths),
        };
        hints.map_err(|error| self.give_up_events(&error, interest)).ok()
    }

    /// Turns to a new interest, and returns what it noticed on the way.
    pub(crate) fn follow(&mut self, interest: &Interest) -> Option<Vec<PathBuf>> {
        let hints = match &mut self.method {
            Method::Poll(poll) => Ok(poll.look(interest)),
            Method::Events(events) => events.follow(interest).map(|()| Vec::new()),
        };
        hints.map_err(|error| self.give_up_events(&error, interest)).ok()
    }

    /// Whether a removal from around `moment` or before is yet to be told, in case the file comes back.
    pub(crate) fn holds_removal(&self, moment: Instant) -> bool {
        matches!(&self.method, Method::Events(events) if events.holds_removal(moment))
    }

    /// Notes that the caller has just written `output`, which a poll has not seen there yet.
    pub(crate) fn expect(&mut self, output: PathBuf) {
        if let Method::Poll(poll) = &mut self.method {
            poll.expect(output);
        }
    }

    /// Polls from now on. What has changed until now is unknown.
    fn give_up_events(&mut self, error: &notify::Error, interest: &Interest) {
        self.method = fall_back(error, &self.warn);
        self.follow(interest);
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
