//! `metafront parse`: prints the syntax trees of sources, their errors, or the parser's steps.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use metafront_preprocessor::{Error, Input, Options, Parsed, TreeFormat};

use super::shared::input;
use crate::report::{Reporter, harmless};

#[derive(Args)]
pub(crate) struct Parse {
    /// The language, or an extension, to parse with
    #[arg(short, long, value_name = "MODULE")]
    language: PathBuf,

    /// Parse each source as this nonterminal [default: the language's start]
    #[arg(long, value_name = "NONTERMINAL")]
    start: Option<String>,

    /// How to print trees
    #[arg(long, default_value = "tree")]
    format: Format,

    /// Print no trees, only errors
    #[arg(short, long)]
    quiet: bool,

    /// Print each round's candidates, visible terminals and winner, in place of trees
    #[arg(long, conflicts_with_all = ["quiet", "format"])]
    trace: bool,

    /// Files, folders, or `-` for standard input
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// An indented outline
    Tree,
    /// One line for each file, as in Exp.plus(Exp.name("a"), Exp.name("b"))
    Term,
    /// One object for each file, on one line
    Json,
}

pub(super) fn run(
    arguments: &Parse,
    options: &Options,
    reporter: &mut Reporter,
) -> Result<(), Error> {
    let mut reader = options.reader(&arguments.language)?;
    if let Some(start) = &arguments.start {
        reader = reader.starting_at(start)?;
    }
    let inputs: Vec<Input> = arguments.paths.iter().map(|path| input(path)).collect();
    if arguments.trace {
        reader.trace(&inputs, |result| match result {
            Ok(lines) => reporter.output(lines.as_bytes()),
            Err(error) => reporter.error(&error),
        });
        return Ok(());
    }
    if arguments.quiet {
        reader.check(&inputs, |error| reporter.error(&error));
        return Ok(());
    }

    let format = match arguments.format {
        Format::Tree => TreeFormat::Tree,
        Format::Term => TreeFormat::Term,
        Format::Json => TreeFormat::Json,
    };
    let is_one_file = matches!(&arguments.paths[..], [path] if !path.is_dir());
    let has_heading = matches!(arguments.format, Format::Tree) && !is_one_file;
    let print = |parsed: Parsed| {
        let mut printed = Vec::new();
        if has_heading {
            printed
                .extend(format!("==> {} <==\n", harmless(&parsed.name.to_string_lossy())).bytes());
        }
        parsed.write_tree(format, &mut printed).expect("writing to memory cannot fail");
        printed
    };
    reader.parse(&inputs, print, |result| match result {
        Ok(printed) => reporter.output(&printed),
        Err(error) => reporter.error(&error),
    });
    Ok(())
}
