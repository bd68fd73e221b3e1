//! `metafront completions` and `metafront man`: what an installation needs beside the binary.

use std::path::{Path, PathBuf};

use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::Man;
use metafront_preprocessor::{Error, Options};

use crate::report::Reporter;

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

pub(super) fn completions(
    arguments: &Completions,
    mut interface: Command,
    reporter: &mut Reporter,
) {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut interface, "metafront", &mut script);
    _ = reporter.output(&script);
}

pub(super) fn man_pages(
    arguments: &ManPages,
    interface: Command,
    options: &Options,
    reporter: &mut Reporter,
) -> Result<(), Error> {
    let mut command = interface.disable_help_subcommand(true);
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
