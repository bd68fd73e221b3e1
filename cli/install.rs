//! `metafront completions` and `metafront man`: what an installation needs beside the binary.

use std::fs;
use std::path::PathBuf;

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use metafront_preprocessor::{Code, Diagnostic};

use crate::arguments::Arguments;
use crate::reporter::{Reporter, Status};

#[derive(Args)]
pub(crate) struct Completions {
    /// The shell that is to load the script
    shell: Shell,
}

#[derive(Args)]
pub(crate) struct ManPages {
    /// Write a page for each command into this folder [default: print the main page]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

pub(crate) fn completions(arguments: &Completions, reporter: &mut Reporter) {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Arguments::command(), "metafront", &mut script);
    _ = reporter.output(&script);
}

pub(crate) fn man_pages(arguments: &ManPages, reporter: &mut Reporter) {
    let command = Arguments::command().disable_help_subcommand(true);
    let Some(folder) = &arguments.output else {
        let mut page = Vec::new();
        Man::new(command).render(&mut page).expect("writing to memory cannot fail");
        _ = reporter.output(&page);
        return;
    };
    let written =
        fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(command, folder));
    if let Err(cause) = written {
        let message = format!("cannot write into {}: {cause}", folder.display());
        reporter.show(&Diagnostic::new(Code::Io, message));
        reporter.raise(Status::Failure);
    }
}
