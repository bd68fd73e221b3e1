//! `metafront build` and `metafront clean`: make and remove the outputs of the project.

use std::path::PathBuf;

use clap::Args;
use metafront_preprocessor::{Builder, Error, Options};

use super::define::Define;
use super::shared::{note_idle_modules, project_file};
use crate::report::{Reporter, Status, show_build};

#[derive(Args)]
pub(crate) struct Build {
    /// Write nothing, and exit with status 1 if an output is out of date
    #[arg(long)]
    check: bool,

    /// After a successful build, list what it depends on in this file, for Make or Ninja
    #[arg(long, value_name = "FILE", conflicts_with = "check")]
    depfile: Option<PathBuf>,

    /// Touch this file too, and make it the depfile's target [default: the outputs]
    #[arg(long, value_name = "FILE", requires = "depfile")]
    stamp: Option<PathBuf>,

    /// Exit with status 1 if there is a warning
    #[arg(long)]
    deny_warnings: bool,

    #[command(flatten)]
    pub(super) define: Define,
}

pub(super) fn run(
    arguments: &Build,
    options: &Options,
    reporter: &mut Reporter,
) -> Result<(), Error> {
    let mut builder = Builder::new(&project_file()?, options);
    let run = if arguments.check { Builder::check } else { Builder::build };
    reporter.denies_warnings = arguments.deny_warnings;
    let summary = show_build(reporter, |show| run(&mut builder, show));
    // A source may have failed because the module of its syntax is not applied.
    if summary.failed > 0 {
        note_idle_modules(options, reporter);
    }
    match &arguments.depfile {
        Some(depfile) if summary.failed == 0 && reporter.status == Status::Fine => {
            builder.write_depfile(depfile, arguments.stamp.as_deref())
        }
        _ => Ok(()),
    }
}

pub(super) fn clean(options: &Options, reporter: &mut Reporter) -> Result<(), Error> {
    let mut builder = Builder::new(&project_file()?, options);
    show_build(reporter, |show| builder.clean(show));
    Ok(())
}
