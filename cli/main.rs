//! The `metafront` command. It parses [`arguments`], runs one of the [`commands`] on the library, and
//! has [`report`] show the results. It decides nothing that an embedder would have to repeat.

mod arguments;
mod commands;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
mod limits;
mod report;

use std::panic;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::arguments::Arguments;
use crate::report::{Reporter, Status};

fn main() -> ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    heap::prefer_huge_pages();
    let Arguments { command, common } = Arguments::parse();
    #[cfg(unix)]
    survive_file_size_limit();
    // The panic hook has printed its message by the time that the status is chosen.
    let status = panic::catch_unwind(|| {
        let mut reporter = Reporter::new(common.message_format, common.max_errors);
        if let Err(error) = command.run(&common.options(), Arguments::command, &mut reporter) {
            _ = reporter.error(&error);
        }
        reporter.finish()
    });
    ExitCode::from(status.unwrap_or(Status::Failure) as u8)
}

/// With a handler for its signal, passing the limit is an error of that one write.
#[cfg(unix)]
fn survive_file_size_limit() {
    let unread = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false));
    _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, unread);
}
