//! The command line, with the flags that all commands share. The doc comments here are the text of
//! `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser};
use metafront_preprocessor::{Encoding, Options};

use crate::commands::Command;
use crate::limits::LimitFlags;
use crate::report::MessageFormat;

const AFTER_HELP: &str = "\
A MODULE is a name, such as Java or ForEach, or the path of a .mf file.

Exit status: 0 fine (warnings too), 1 errors in the input, 2 wrong usage or a failure of the tool.";

#[derive(Parser)]
#[command(name = "metafront", version, about, after_help = AFTER_HELP)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub(crate) struct Common {
    /// Also look for modules in this folder; may be repeated
    #[arg(short = 'I', long = "include", value_name = "DIR", global = true)]
    search: Vec<PathBuf>,

    /// How many threads to use [default: one for each core]
    #[arg(short, long, value_name = "N", global = true)]
    jobs: Option<NonZeroUsize>,

    /// The encoding of sources that have no byte-order mark [default: UTF-8]
    #[arg(long, value_name = "NAME", global = true)]
    encoding: Option<Encoding>,

    /// How to write diagnostics to standard error
    #[arg(long, value_name = "FORMAT", default_value = "human", global = true)]
    pub(crate) message_format: MessageFormat,

    /// How many errors to show people for one file; 0 shows all
    #[arg(long, value_name = "N", default_value_t = 20, global = true)]
    pub(crate) max_errors: usize,

    #[command(flatten)]
    limits: LimitFlags,
}

impl Common {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.search.clone_from(&self.search);
        options.encoding = self.encoding;
        options.threads = self.jobs;
        options.limits = self.limits.limits();
        options
    }
}
