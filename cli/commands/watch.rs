//! `metafront watch`: its arguments, and how the watcher's notices are shown.

use std::ffi::OsString;
use std::time::Duration;

use clap::Args;
use metafront_daemon::{Notice, Rebuild, Settings};
use metafront_preprocessor::{Code, Diagnostic, Options, Project, Severity};

use super::define::Define;
use super::shared::project_file;
use crate::report::{Reporter, counted};

#[derive(Args)]
pub(crate) struct Watch {
    /// Run this shell command after each build without errors, ending its earlier run first
    #[arg(long, value_name = "CMD")]
    exec: Option<OsString>,

    /// Look at the files every MS milliseconds, as network drives need [default: 500]
    #[arg(long, value_name = "MS", num_args = 0..=1, default_missing_value = "500")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=3_600_000))]
    poll: Option<u64>,

    #[command(flatten)]
    pub(super) define: Define,
}

/// Errors in the project are the watcher's daily work, and do not decide its exit status.
pub(super) fn run(arguments: &Watch, options: &Options, reporter: &mut Reporter) {
    if !reporter.is_streaming() {
        let message = "a SARIF log describes a run that ends; `watch` writes `human` or `json`";
        return reporter.fail(&Diagnostic::new(Code::Io, message));
    }
    let mut settings = Settings::default();
    settings.command.clone_from(&arguments.exec);
    settings.poll = arguments.poll.map(Duration::from_millis);
    // The first build says that it is missing, and the watcher waits for it.
    let project = project_file().unwrap_or_else(|_| Project::FILE_NAME.into());

    let mut is_first = true;
    let watched = metafront_daemon::watch(&project, options, &settings, |notice| match notice {
        Notice::Failed(error) => error.diagnostics().iter().for_each(|it| reporter.show(it)),
        Notice::Warning(warning) => reporter.show(&warning),
        Notice::Waiting => reporter.note("waiting for another build of this project"),
        Notice::Finished(rebuild) => {
            reporter.end_build();
            let tail = if std::mem::take(&mut is_first) { "; watching for changes" } else { "" };
            reporter.note(&(summary(&rebuild) + tail));
        }
        Notice::CommandEnded(Ok(status)) if !status.success() => {
            reporter.show(&warning(format!("the command failed ({status})")));
        }
        Notice::CommandEnded(Err(cause)) => {
            reporter.show(&warning(format!("cannot run the command: {cause}")));
        }
        _ => {}
    });
    if let Err(cause) = watched {
        reporter.fail(&Diagnostic::new(Code::Io, format!("cannot start to watch: {cause}")));
    }
}

/// `2 written, 1 broken, in 3 ms`
fn summary(rebuild: &Rebuild) -> String {
    let counts =
        [(rebuild.written, "written"), (rebuild.removed, "removed"), (rebuild.failed, "broken")];
    let Some(counts) = counted(&counts) else { return "up to date".to_owned() };
    format!("{counts}, in {} ms", rebuild.duration.as_millis().max(1))
}

fn warning(message: String) -> Diagnostic {
    let mut warning = Diagnostic::new(Code::Io, message);
    warning.severity = Severity::Warning;
    warning
}
