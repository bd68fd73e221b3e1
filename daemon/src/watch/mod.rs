//! Keeps a project's outputs current until a signal ends it.
//!
//! The watcher decides only when to build and where to look. Whether anything has changed is for
//! the builder to say, so a needless hint costs a little time, and only a lost one does harm.

mod command;
mod losses;
mod repeats;
mod session;
mod signals;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitStatus;
use std::sync::atomic::Ordering;
use std::time::Duration;
use std::{io, panic};

use metafront_preprocessor::{Builder, Diagnostic, Error, Options};
use tokio::sync::{mpsc, watch as latest};
use tokio::{runtime, select, task};

use self::session::Session;
use self::signals::Signals;
use crate::sensor::Change;

/// How to watch.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// Looks at every file this often, where the system would not tell of changes.
    pub poll: Option<Duration>,
    /// A line for the shell, run after each round without errors. An earlier run is ended first.
    pub command: Option<OsString>,
}

/// Something that the user of a watcher should hear of.
#[derive(Debug)]
#[non_exhaustive]
pub enum Notice {
    /// A source, a module or the project is broken. Its last good outputs stay.
    Failed(Error),
    /// A rule's warning, or one about the watcher itself.
    Warning(Diagnostic),
    /// Another build of the project has to end first.
    Waiting,
    /// A round has ended. Every change from here on is noticed.
    Finished(Round),
    /// The command has ended by itself, or could not be started.
    CommandEnded(io::Result<ExitStatus>),
}

/// What a round did. After the first, one that has nothing to tell is not reported.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Round {
    /// How many outputs it wrote.
    pub written: usize,
    /// How many outputs it removed.
    pub removed: usize,
    /// How many sources and modules are broken now, whichever round found them so.
    pub failed: usize,
    /// How long it took.
    pub duration: Duration,
}

type Notices = mpsc::UnboundedSender<Notice>;

/// Builds the project in `project_file`, which need not exist yet, and again after each change.
///
/// This takes over the process's SIGINT and SIGTERM. After one of them it returns as soon as the
/// files in hand are written and the command has ended; after a second, at once. It fails only if
/// it cannot start.
pub fn watch(
    project_file: &Path,
    options: &Options,
    settings: &Settings,
    mut report: impl FnMut(Notice),
) -> io::Result<()> {
    let project_file = std::path::absolute(project_file)?;
    let runtime = runtime::Builder::new_current_thread().enable_all().build()?;
    let result = runtime.block_on(async {
        let mut signals = Signals::new()?;
        let (notices, mut heard) = mpsc::unbounded_channel();
        let (stop, stopped) = latest::channel(());
        let (succeed, successes) = latest::channel(());

        let builder = Builder::new(&project_file, options);
        let cancel = builder.cancel_flag();
        let session = Session::new(builder, &project_file, settings.poll, notices.clone());
        let work = async {
            tokio::join!(
                rounds(session, succeed, stopped.clone()),
                command::serve(settings.command.as_deref(), successes, stopped, notices),
                async {
                    while let Some(notice) = heard.recv().await {
                        report(notice);
                    }
                },
            )
        };
        let impatience = async {
            signals.next().await;
            cancel.store(true, Ordering::Relaxed);
            stop.send_replace(());
            signals.next().await;
        };
        select! {
            _ = work => {}
            () = impatience => {}
        }
        Ok(())
    });
    runtime.shutdown_background();
    result
}

/// Rounds run on a thread of their own, so that signals and the command are served meanwhile.
async fn rounds(
    mut session: Session,
    succeed: latest::Sender<()>,
    mut stopped: latest::Receiver<()>,
) {
    let mut change = Change::Unknown;
    loop {
        let running = task::spawn_blocking(move || (session.round(change), session));
        let has_succeeded;
        (has_succeeded, session) =
            running.await.unwrap_or_else(|error| panic::resume_unwind(error.into_panic()));
        if has_succeeded {
            succeed.send_replace(());
        }
        change = select! {
            biased;
            _ = stopped.changed() => return,
            change = session.next_change() => change,
        };
    }
}
