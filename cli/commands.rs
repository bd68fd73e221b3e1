//! Runs each command on the library, and hands what comes back to the reporter.

use std::ops::ControlFlow;
use std::path::Path;

use metafront_preprocessor::{
    Code, Diagnostic, Error, Input, Options, Parsed, TreeFormat, modules_in,
};

use crate::arguments::{Command, Expand, Format, Lint, Parse};
use crate::excerpt::harmless;
use crate::reporter::{Reporter, Status};

/// As a path, this is standard input or output.
const STANDARD_STREAM: &str = "-";

pub(crate) fn run(command: &Command, options: &Options, reporter: &mut Reporter) {
    let started = match command {
        Command::Lint(arguments) => lint(arguments, options, reporter),
        Command::Parse(arguments) => parse(arguments, options, reporter),
        Command::Expand(arguments) => expand(arguments, options, reporter),
    };
    if let Err(error) = started {
        _ = reporter.error(&error);
    }
}

fn lint(arguments: &Lint, options: &Options, reporter: &mut Reporter) -> Result<(), Error> {
    // The modules of a folder may be alternatives, so only named ones are checked together.
    let groups = if arguments.modules.is_empty() {
        modules_in(Path::new(""))?.into_iter().map(|module| vec![module]).collect()
    } else {
        vec![arguments.modules.clone()]
    };
    if groups.is_empty() {
        let error = Diagnostic::new(Code::UndefinedName, "there is no `.mf` file in this folder");
        reporter.show(
            &error.note("name the modules to check, as in `metafront lint syntax/Unless.mf`"),
        );
        reporter.raise(Status::Failure);
    }
    // A mistake in a base is found again through each module that extends it.
    let mut shown = Vec::new();
    for modules in groups {
        let found = options.lint(&modules).unwrap_or_else(|error| {
            reporter.raise(Status::of(&error));
            error.diagnostics().to_vec()
        });
        for diagnostic in found {
            if !shown.contains(&diagnostic) {
                reporter.show(&diagnostic);
                shown.push(diagnostic);
            }
        }
    }
    Ok(())
}

fn parse(arguments: &Parse, options: &Options, reporter: &mut Reporter) -> Result<(), Error> {
    let mut reader = options.reader(&arguments.language)?;
    if let Some(start) = &arguments.start {
        reader = reader.starting_at(start)?;
    }
    let inputs: Vec<Input> = arguments.paths.iter().map(|path| input(path)).collect();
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

fn expand(arguments: &Expand, options: &Options, reporter: &mut Reporter) -> Result<(), Error> {
    let preprocessor = options.preprocessor(&arguments.modules)?;
    let input = input(&arguments.path);
    match arguments.output.as_ref().filter(|path| path.as_os_str() != STANDARD_STREAM) {
        None => _ = reporter.output(&preprocessor.expand(&input)?),
        Some(output) => preprocessor.expand_to(&input, output, |result| match result {
            Ok(_) => ControlFlow::Continue(()),
            Err(error) => reporter.error(&error),
        }),
    }
    Ok(())
}

fn input(path: &Path) -> Input {
    if path.as_os_str() == STANDARD_STREAM { Input::Stdin } else { path.into() }
}
