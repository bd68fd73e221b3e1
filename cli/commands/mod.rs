//! The commands. Each has a file with its flags and a `run` that calls the library and hands what
//! comes back to the reporter. The doc comments on commands and flags are the text of `--help`.

mod build;
mod define;
mod doc;
mod expand;
mod explain;
mod init;
mod install;
mod javac;
mod lint;
mod lsp;
mod parse;
mod render;
mod shared;
mod test;
mod watch;

use clap::Subcommand;
use metafront_preprocessor::{Error, Options};

use self::shared::in_project;
use crate::report::Reporter;

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Start a project with one extension and one program
    Init(init::Init),
    /// Bring the outputs of the project in metafront.toml up to date
    Build(build::Build),
    /// Remove what builds of the project have written
    Clean,
    /// Check modules for clashes and other mistakes
    Lint(lint::Lint),
    /// Parse sources and print their syntax trees
    Parse(parse::Parse),
    /// Rewrite extended sources into their target language
    Expand(expand::Expand),
    /// Generate files from data with a template module
    Render(render::Render),
    /// Compare cases with what is expected, expand random programs, or parse random texts (-l)
    Test(test::Test),
    /// Build the project and run javac, with its errors shown in your sources
    Javac(javac::Javac),
    /// Build the project, and again whenever something changes
    Watch(watch::Watch),
    /// Serve an editor with the Language Server Protocol
    Lsp(lsp::Lsp),
    /// Write HTML pages for a module, with railroad diagrams
    Doc(doc::Doc),
    /// Describe an error or a warning, with an example and its cure
    Explain(explain::Explain),
    /// Print the completion script for a shell
    Completions(install::Completions),
    /// Print or write the man pages
    Man(install::ManPages),
}

impl Command {
    /// `interface` describes the whole command line, for completion scripts and man pages. An error
    /// is one that ended the command. The reporter has seen all others.
    pub(crate) fn run(
        &self,
        options: &Options,
        interface: fn() -> clap::Command,
        reporter: &mut Reporter,
    ) -> Result<(), Error> {
        match self {
            Self::Init(it) => init::run(it, reporter)?,
            Self::Build(it) => build::run(it, &it.define.over(options), reporter)?,
            Self::Clean => build::clean(options, reporter)?,
            Self::Lint(it) => lint::run(it, options, reporter)?,
            Self::Parse(it) => parse::run(it, &in_project(options), reporter)?,
            Self::Expand(it) => expand::run(it, &it.define.over(options), reporter)?,
            Self::Render(it) => render::run(it, &in_project(options))?,
            Self::Test(it) => test::run(it, &it.define.over(options), reporter)?,
            Self::Javac(it) => javac::run(it, &it.define.over(options), reporter)?,
            Self::Watch(it) => watch::run(it, &it.define.over(options), reporter),
            Self::Lsp(it) => lsp::run(it, &it.define.over(options), reporter),
            Self::Doc(it) => doc::run(it, &in_project(options), reporter)?,
            Self::Explain(it) => explain::run(it, reporter),
            Self::Completions(it) => install::completions(it, interface(), reporter),
            Self::Man(it) => install::man_pages(it, interface(), options, reporter)?,
        }
        Ok(())
    }
}
