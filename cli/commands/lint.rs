//! `metafront lint`: checks modules, mends them on request, and shows each finding once.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use clap::Args;
use metafront_preprocessor::{Code, Diagnostic, Error, Options, Project, Target, modules_in};

use super::shared::{in_project, note_idle_modules, project_file};
use crate::report::{Reporter, Status, shown_path};

#[derive(Args)]
pub(crate) struct Lint {
    /// Modules to check together [default: each .mf file in the current folder]
    #[arg(value_name = "MODULE")]
    modules: Vec<PathBuf>,

    /// Make the suggested edits in the modules' files, and report what is left
    #[arg(long)]
    fix: bool,

    /// Exit with status 1 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
}

/// The modules that `lint` checks together, and the options to load them under.
fn lint_groups(named: &[PathBuf], base: &Options) -> Result<(Vec<Vec<PathBuf>>, Options), Error> {
    if !named.is_empty() {
        return Ok((vec![named.to_vec()], in_project(base)));
    }
    let here = modules_in(Path::new(""))?;
    let Some(file) = project_file().ok().filter(|_| here.is_empty()) else {
        // The modules of a folder may be alternatives, so each is checked on its own.
        return Ok((here.into_iter().map(|module| vec![module]).collect(), in_project(base)));
    };
    let project = Project::load(&file, base)?;
    let modules =
        |target: &Target| target.modules.iter().chain(&target.template).cloned().collect();
    let options = project.targets().first().map(|target| project.options(target, base));
    Ok((project.targets().iter().map(modules).collect(), options.unwrap_or_else(|| base.clone())))
}

pub(super) fn run(
    arguments: &Lint,
    options: &Options,
    reporter: &mut Reporter,
) -> Result<(), Error> {
    reporter.denies_warnings = arguments.deny_warnings;
    if arguments.modules.is_empty() {
        note_idle_modules(options, reporter);
    }
    let (groups, options) = lint_groups(&arguments.modules, options)?;
    if groups.is_empty() {
        let error = Diagnostic::new(Code::UndefinedName, "there is no `.mf` file in this folder");
        let note = "name the modules to check, as in `metafront lint syntax/Unless.mf`";
        reporter.fail(&error.note(note));
    }
    let fix = |modules: &Vec<_>| {
        let fixed = options.fix(modules);
        for (file, count) in &fixed.files {
            let fixes = if *count == 1 { "fix" } else { "fixes" };
            reporter
                .note(&format!("made {count} {fixes} in {}", shown_path(&file.to_string_lossy())));
        }
        (!fixed.files.is_empty(), fixed.remaining)
    };
    let check = |modules| if arguments.fix { fix(modules) } else { (false, options.lint(modules)) };
    let mut results = Vec::from_iter(groups.iter().map(check));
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
