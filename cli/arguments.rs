//! The command line. The doc comments here are the text of `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use metafront_preprocessor::{Code, Encoding, Layout, Options};

use crate::commands::init::Init;
use crate::commands::install::{Completions, ManPages};
use crate::commands::javac::Javac;
use crate::limits::LimitFlags;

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

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Start a project with one extension and one program
    Init(Init),
    /// Bring the outputs of the project in metafront.toml up to date
    Build(crate::commands::build::Build),
    /// Remove what builds of the project have written
    Clean,
    /// Check modules for clashes and other mistakes
    Lint(Lint),
    /// Parse sources and print their syntax trees
    Parse(Parse),
    /// Rewrite extended sources into their target language
    Expand(Expand),
    /// Generate files from data with a template module
    Render(crate::commands::render::Render),
    /// Compare what cases give with what is expected, or expand random programs
    Test(crate::commands::test::Test),
    /// Build the project and run javac, with its errors shown in your sources
    Javac(Javac),
    /// Build the project, and again whenever something changes
    Watch(crate::commands::watch::Watch),
    /// Serve an editor with the Language Server Protocol
    Lsp(crate::commands::lsp::Lsp),
    /// Write HTML pages for a module, with railroad diagrams
    Doc(crate::commands::doc::Doc),
    /// Describe an error or a warning, with an example and its cure
    Explain(Explain),
    /// Print the completion script for a shell
    Completions(Completions),
    /// Print or write the man pages
    Man(ManPages),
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

#[derive(Args)]
pub(crate) struct Lint {
    /// Modules to check together [default: each .mf file in the current folder]
    #[arg(value_name = "MODULE")]
    pub(crate) modules: Vec<PathBuf>,

    /// Make the suggested edits in the modules' files, and report what is left
    #[arg(long)]
    pub(crate) fix: bool,

    /// Exit with status 1 if there is a warning
    #[arg(long)]
    pub(crate) deny_warnings: bool,
}

#[derive(Args)]
pub(crate) struct Explain {
    /// A code, such as specificity-clash [default: list them all]
    #[arg(value_parser = codes(), hide_possible_values = true)]
    pub(crate) code: Option<Code>,
}

fn codes() -> impl TypedValueParser<Value = Code> {
    PossibleValuesParser::new(Code::ALL.iter().map(|code| code.as_str())).try_map(|name| {
        Code::ALL.iter().copied().find(|code| code.as_str() == name).ok_or("there is no such code")
    })
}

#[derive(Args)]
pub(crate) struct Parse {
    /// The language, or an extension, to parse with
    #[arg(short, long, value_name = "MODULE")]
    pub(crate) language: PathBuf,

    /// Parse each source as this nonterminal [default: the language's start]
    #[arg(long, value_name = "NONTERMINAL")]
    pub(crate) start: Option<String>,

    /// How to print trees
    #[arg(long, default_value = "tree")]
    pub(crate) format: Format,

    /// Print no trees, only errors
    #[arg(short, long)]
    pub(crate) quiet: bool,

    /// Print each round's candidates, visible terminals and winner, in place of trees
    #[arg(long, conflicts_with_all = ["quiet", "format"])]
    pub(crate) trace: bool,

    /// Files, folders, or `-` for standard input
    #[arg(value_name = "PATH", required = true)]
    pub(crate) paths: Vec<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Expand {
    /// A transformation or an extension to apply; may be repeated
    #[arg(short = 't', long = "transformation", value_name = "MODULE", required = true)]
    pub(crate) modules: Vec<PathBuf>,

    /// A file, a folder, or `-` for standard input
    pub(crate) path: PathBuf,

    /// The file or folder to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,

    /// Where the output's lines break
    #[arg(long, default_value = "lines")]
    pub(crate) layout: LayoutName,

    /// Exit with status 1 if a rule raises a warning
    #[arg(long)]
    pub(crate) deny_warnings: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum LayoutName {
    /// As in the source; between unrelated languages, as in the templates
    Lines,
    /// As the printing directives of the target language ask
    Pretty,
}

impl From<LayoutName> for Layout {
    fn from(name: LayoutName) -> Self {
        match name {
            LayoutName::Lines => Self::Lines,
            LayoutName::Pretty => Self::Pretty,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum MessageFormat {
    /// With the source line
    Human,
    /// One object on each line
    Json,
    /// One SARIF 2.1.0 log for the run
    Sarif,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Format {
    /// An indented outline
    Tree,
    /// One line for each file, as in Exp.plus(Exp.name("a"), Exp.name("b"))
    Term,
    /// One object for each file, on one line
    Json,
}
