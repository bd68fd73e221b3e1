//! Runs each command on the library, and hands what comes back to the reporter.

pub(crate) mod build;
pub(crate) mod doc;
pub(crate) mod init;
pub(crate) mod install;
pub(crate) mod javac;
pub(crate) mod lsp;
pub(crate) mod render;
mod shared;
pub(crate) mod test;
pub(crate) mod watch;

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use metafront_preprocessor::{
    Code, Diagnostic, Error, Input, Options, Parsed, Project, Target, TreeFormat, modules_in,
};

use crate::arguments::{Command, Expand, Format, Lint, Parse};
use crate::commands::shared::in_project;
use crate::report::excerpt::harmless;
use crate::report::explain;
use crate::report::reporter::{Reporter, Status};

/// As a path, this is standard input or output.
const STANDARD_STREAM: &str = "-";

pub(crate) fn run(command: &Command, options: &Options, reporter: &mut Reporter) {
    let started = match command {
        Command::Init(arguments) => init::run(arguments, reporter),
        Command::Build(arguments) => build::run(arguments, options, reporter),
        Command::Clean => build::clean(options, reporter),
        Command::Lint(arguments) => lint(arguments, options, reporter),
        Command::Parse(arguments) => parse(arguments, &in_project(options), reporter),
        Command::Expand(arguments) => expand(arguments, &in_project(options), reporter),
        Command::Render(arguments) => render::run(arguments, &in_project(options)),
        Command::Test(arguments) => test::run(arguments, options, reporter),
        Command::Javac(arguments) => javac::run(arguments, options, reporter),
        Command::Watch(arguments) => return watch::run(arguments, options, reporter),
        Command::Lsp(arguments) => return lsp::run(arguments, options, reporter),
        Command::Doc(arguments) => doc::run(arguments, &in_project(options), reporter),
        Command::Explain(arguments) => {
            _ = reporter
                .output(arguments.code.map_or_else(explain::index, explain::render).as_bytes());
            Ok(())
        }
        Command::Completions(arguments) => return install::completions(arguments, reporter),
        Command::Man(arguments) => install::man_pages(arguments, options, reporter),
    };
    if let Err(error) = started {
        _ = reporter.error(&error);
    }
}

/// The modules that `lint` checks together, and the options to load them under.
fn lint_groups(named: &[PathBuf], base: &Options) -> Result<(Vec<Vec<PathBuf>>, Options), Error> {
    if !named.is_empty() {
        return Ok((vec![named.to_vec()], in_project(base)));
    }
    let here = modules_in(Path::new(""))?;
    let Some(file) = Project::find(Path::new(".")).ok().filter(|_| here.is_empty()) else {
        // The modules of a folder may be alternatives, so each is checked on its own.
        return Ok((here.into_iter().map(|module| vec![module]).collect(), in_project(base)));
    };
    let project = Project::load(&file, base)?;
    let modules =
        |target: &Target| target.modules.iter().chain(&target.template).cloned().collect();
    let options = project.targets().first().map(|target| project.options(target, base));
    Ok((project.targets().iter().map(modules).collect(), options.unwrap_or_else(|| base.clone())))
}

fn lint(arguments: &Lint, options: &Options, reporter: &mut Reporter) -> Result<(), Error> {
    let (groups, options) = lint_groups(&arguments.modules, options)?;
    if groups.is_empty() {
        let error = Diagnostic::new(Code::UndefinedName, "there is no `.mf` file in this folder");
        reporter.show(
            &error.note("name the modules to check, as in `metafront lint syntax/Unless.mf`"),
        );
        reporter.raise(Status::Failure);
    }
    let mut fix = |modules: &Vec<_>| {
        let fixed = options.fix(modules);
        for (file, count) in &fixed.files {
            reporter.fixed(file, *count);
        }
        (!fixed.files.is_empty(), fixed.remaining)
    };
    let lint = |modules: &Vec<_>| (false, options.lint(modules));
    let mut results: Vec<_> = if arguments.fix {
        groups.iter().map(&mut fix).collect()
    } else {
        groups.iter().map(lint).collect()
    };
    // A fix in one group can cure what was left in an earlier one.
    let stale = results.iter().rposition(|(has_changed, _)| *has_changed).unwrap_or(0);
    for (result, modules) in results.iter_mut().zip(&groups[..stale]) {
        *result = fix(modules);
    }

    // A mistake in a base is found again through each module that extends it.
    let mut shown = HashMap::<_, Vec<Diagnostic>>::new();
    for (_, result) in results {
        let found = result.unwrap_or_else(|error| {
            reporter.raise(Status::of(&error));
            error.diagnostics().to_vec()
        });
        if arguments.deny_warnings && !found.is_empty() {
            reporter.raise(Status::BadInput);
        }
        for diagnostic in found {
            let span = diagnostic.primary.as_ref().map(|label| label.location.span);
            let alike = shown.entry((span, diagnostic.message.clone())).or_default();
            if !alike.contains(&diagnostic) {
                reporter.show(&diagnostic);
                alike.push(diagnostic);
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

fn expand(arguments: &Expand, options: &Options, reporter: &mut Reporter) -> Result<(), Error> {
    let mut options = options.clone();
    options.layout = arguments.layout.into();
    let warn = |reporter: &mut Reporter, warnings: &[Diagnostic]| {
        warnings.iter().for_each(|warning| reporter.show(warning));
        if arguments.deny_warnings && !warnings.is_empty() {
            reporter.raise(Status::BadInput);
        }
    };
    // The process is about to end, and freeing the tables piece by piece would only delay that.
    let preprocessor = std::mem::ManuallyDrop::new(options.preprocessor(&arguments.modules)?);
    let input = input(&arguments.path);
    match arguments.output.as_ref().filter(|path| path.as_os_str() != STANDARD_STREAM) {
        None => {
            let expanded = preprocessor.expand(&input)?;
            warn(reporter, &expanded.warnings);
            _ = reporter.output(&expanded.output);
        }
        Some(output) => preprocessor.expand_to(&input, output, |result| match result {
            Ok(expanded) => {
                warn(reporter, &expanded.warnings);
                ControlFlow::Continue(())
            }
            Err(error) => reporter.error(&error),
        }),
    }
    Ok(())
}

pub(crate) fn input(path: &Path) -> Input {
    if path.as_os_str() == STANDARD_STREAM { Input::Stdin } else { path.into() }
}
