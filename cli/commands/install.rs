//! `metafront completions` and `metafront man`: what an installation needs beside the binary.

use std::path::{Path, PathBuf};

use clap::{Args, Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use metafront_preprocessor::{Error, Options};

use crate::arguments::Arguments;
use crate::report::reporter::Reporter;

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

pub(crate) fn man_pages(
    arguments: &ManPages,
    options: &Options,
    reporter: &mut Reporter,
) -> Result<(), Error> {
    let mut command = Arguments::command().disable_help_subcommand(true);
    let Some(folder) = &arguments.output else {
        _ = reporter.output(&rendered(&Man::new(command)));
        return Ok(());
    };
    // This gives each subcommand its full name and the common options.
    command.build();
    write_pages(&command, folder, options)
}

fn write_pages(command: &Command, folder: &Path, options: &Options) -> Result<(), Error> {
    let page = Man::new(command.clone());
    options.write_page(&folder.join(page.get_filename()), &rendered(&page))?;
    let mut shown = command.get_subcommands().filter(|it| !it.is_hide_set());
    shown.try_for_each(|subcommand| write_pages(subcommand, folder, options))
}

fn rendered(page: &Man) -> Vec<u8> {
    let mut bytes = Vec::new();
    page.render(&mut bytes).expect("writing to memory cannot fail");
    bytes
}
