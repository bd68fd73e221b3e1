//! `metafront javac`: builds the project, runs javac, and shows its messages in the user's sources.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use metafront_preprocessor::{Builder, CompilerMessage, Error, Options, Project};

use super::define::Define;
use super::shared::project_file;
use crate::report::{Reporter, Status, show_build};

#[derive(Args)]
pub(crate) struct Javac {
    /// Of targets that expand one input with different settings, compile the one with this output
    #[arg(long, value_name = "DIR")]
    variant: Option<PathBuf>,

    /// Arguments for javac, after `--`. If they name no source of the project, all are compiled
    #[arg(value_name = "ARGS", last = true)]
    arguments: Vec<OsString>,

    #[command(flatten)]
    pub(super) define: Define,
}

pub(super) fn run(javac: &Javac, options: &Options, reporter: &mut Reporter) -> Result<(), Error> {
    let project = Project::load(&project_file()?, options)?;
    let mut builder = Builder::new(project.file(), options);
    let summary = show_build(reporter, |show| builder.build(show));
    // A broken source keeps its last good output, which must not be compiled in its name.
    if summary.failed > 0 {
        reporter.raise(Status::BadInput);
        return Ok(());
    }
    let outputs = match &javac.variant {
        Some(folder) => project.variant(&builder.outputs(), folder)?,
        None => builder.outputs(),
    };
    let compilation = project.javac(options, &outputs, &javac.arguments)?;
    for message in &compilation.messages {
        match message {
            CompilerMessage::Diagnostic(diagnostic) => reporter.show(diagnostic),
            CompilerMessage::Line(line) => reporter.relay(line),
            _ => {}
        }
    }
    reporter.raise(match compilation.status.code() {
        Some(0) => Status::Fine,
        Some(1) => Status::BadInput,
        Some(2) => Status::Failure,
        Some(3) => Status::CompilerLacksResources,
        _ => Status::CompilerCrashed,
    });
    Ok(())
}
