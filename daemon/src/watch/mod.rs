//! Keeps a project's outputs current until a signal ends the process.
//!
//! The watcher decides only when to rebuild, and gives the builder hints: the paths that may have
//! changed. The builder finds out what really has, so a needless hint costs a little time, and only
//! a lost one does harm.

mod command;
mod losses;
mod notice;
mod rebuilder;
mod repeats;
mod signals;

use std::ffi::OsString;
use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::Duration;
use std::{io, panic};

use metafront_preprocessor::{Builder, Options};
use tokio::sync::{mpsc, watch as latest};
use tokio::{runtime, select, task};

pub use self::notice::{Notice, Rebuild};
use self::rebuilder::Rebuilder;
use self::signals::Signals;
use crate::sensor::Change;

/// How to watch.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// Looks at every file this often, where the system would not tell of changes.
    pub poll: Option<Duration>,
    /// A line for the shell, run after each rebuild without errors. An earlier run is ended first.
    pub command: Option<OsString>,
}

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
        let rebuilder = Rebuilder::new(builder, &project_file, settings.poll, notices.clone());
        let work = async {
            tokio::join!(
                keep_rebuilding(rebuilder, succeed, stopped.clone()),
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

/// Rebuilds run on a thread of their own, so that signals and the command are served meanwhile.
async fn keep_rebuilding(
    mut rebuilder: Rebuilder,
    succeed: latest::Sender<()>,
    mut stopped: latest::Receiver<()>,
) {
    let mut change = Change::Unknown;
    loop {
        let running = task::spawn_blocking(move || (rebuilder.rebuild(change), rebuilder));
        let has_succeeded;
        (has_succeeded, rebuilder) =
            running.await.unwrap_or_else(|error| panic::resume_unwind(error.into_panic()));
        if has_succeeded {
            succeed.send_replace(());
        }
        change = select! {
            biased;
            _ = stopped.changed() => return,
            change = rebuilder.next_change() => change,
        };
    }
}
