//! Writes a depfile: a rule in Make's syntax that lists all that a build has read, so that Make,
//! Ninja and their kin know when it has to run again.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::paths::Root;
use super::plan::{Loaded, Plan};
use crate::error::cannot;
use crate::files::walk::{self, has_ending};
use crate::files::{folder_of, resolve, touch};
use crate::run::guard::{Guard, Role};
use crate::{Error, Options, is_module_file};

/// Stands for what cannot be written in a rule. It never exists, so the build always runs.
const ALWAYS: &str = ".metafront/always";

pub(super) fn write(
    plan: Option<&Plan>,
    root: &Root,
    options: &Options,
    depfile: &Path,
    stamp: Option<&Path>,
) -> Result<(), Error> {
    let outputs = plan.iter().flat_map(|plan| plan.outputs(root));
    let (sources, outputs): (Vec<_>, Vec<_>) = outputs.map(|it| (it.source, it.path)).unzip();
    // A data file need not have any output.
    let data = plan.iter().flat_map(|plan| plan.data()).flat_map(|(_, data)| data.sound.keys());
    let data = Vec::from_iter(data.cloned());
    let modules = plan.iter().flat_map(|plan| &plan.settings).filter(|it| is_module_file(it));
    let guard = Guard::new(options, root.folder())
        .protecting(Role::Output, &outputs)
        .protecting(Role::Module, modules)
        .protecting(Role::Source, &sources)
        .protecting(Role::Data, &data);
    for path in stamp.into_iter().chain([depfile]) {
        guard.check(path)?;
        if plan.is_some_and(|plan| would_be_read(plan, &resolve(path))) {
            let reason = "the next build would read it as a source or a module";
            return Err(Error::usage(cannot("write", path, reason)));
        }
    }

    if depfile.is_file() && !fs::read_to_string(depfile).is_ok_and(|old| is_rule(&old)) {
        let reason = "it holds something other than a depfile; remove it, or name another file";
        return Err(Error::usage(cannot("write", depfile, reason)));
    }

    let mut needed = BTreeSet::from_iter(sources.into_iter().chain(data));
    needed.extend(plan.iter().flat_map(|plan| settings_and_folders(plan, root)));
    let mut targets = Vec::from_iter(stamp.map(spell).unwrap_or_default());
    if stamp.is_some() {
        // So a lost or edited output makes the stamp out of date.
        needed.extend(outputs);
    } else {
        targets.extend(outputs.iter().filter_map(|output| spell(root.shown(output))));
    }
    if targets.is_empty() {
        targets.push(spell(depfile).unwrap_or(ALWAYS.into()));
    }
    let needed = needed.iter().map(|path| spell(root.shown(path)).unwrap_or(ALWAYS.into()));

    guard.write(depfile, rule(&targets, &needed.collect()).as_bytes())?;
    stamp.map_or(Ok(()), |stamp| touch(stamp).map_err(|cause| Error::cannot_write(stamp, &cause)))
}

/// Whether a new file at `real` would be a source, or hide a module.
fn would_be_read(plan: &Plan, real: &Path) -> bool {
    let is_source = |Loaded { maker, sources, .. }: &Loaded| {
        has_ending(real, maker.endings().read) && !sources.scopes(real).is_empty()
    };
    plan.settings.contains(real) || plan.targets.iter().flatten().any(is_source)
}

/// A folder's time shows that a source has appeared in it, or a module that hides another.
fn settings_and_folders(plan: &Plan, root: &Root) -> Vec<PathBuf> {
    let nearest = |path: &PathBuf| match path.exists() {
        true => Some(path.clone()),
        // Build tools keep their own files in the root, which would then always be newer.
        false => Some(folder_of(path).to_owned()).filter(|it| it != root.folder() && it.is_dir()),
    };
    let entries = plan.places.inputs.iter().flat_map(|input| walk::entries(input));
    let folders = entries.filter(|entry| entry.file_type().is_dir());
    plan.settings.iter().filter_map(nearest).chain(folders.map(|it| it.into_path())).collect()
}

/// Each dependency has an empty rule too, so that deleting it is no error.
fn rule(targets: &[String], needed: &BTreeSet<String>) -> String {
    let mut text = targets.join(" \\\n ") + ":";
    needed.iter().for_each(|path| text.extend([" \\\n  ", path]));
    text.push_str("\n\n");
    needed.iter().for_each(|path| text.extend([path, ":\n"]));
    text
}

/// Whether `text` is blank, or has the shape that [`rule`] gives it.
fn is_rule(text: &str) -> bool {
    let has_shape = |(rule, empty_rules): (&str, &str)| {
        let is_one_line = !rule.replace(" \\\n ", "").contains('\n');
        let dependencies = rule.lines().filter_map(|line| line.strip_prefix("  "));
        let declared = empty_rules.lines().map(|line| line.strip_suffix(':'));
        is_one_line && dependencies.map(|it| Some(it.trim_end_matches(" \\"))).eq(declared)
    };
    text.trim().is_empty() || text.split_once("\n\n").is_some_and(has_shape)
}

/// The path in a form that both Make and Ninja read, if it has one.
fn spell(path: &Path) -> Option<String> {
    let mut text = String::new();
    for character in path.to_str().filter(|it| !it.ends_with([')', ':', ' ']))?.chars() {
        match character {
            '$' => text.push_str("$$"),
            ' ' | '#' | ':' => text.extend(['\\', character]),
            _ if std::path::is_separator(character) => text.push('/'),
            '~' if text.is_empty() => return None,
            _ if !character.is_ascii() || character.is_ascii_alphanumeric() => text.push(character),
            _ if "+,_.-@!{}()~".contains(character) => text.push(character),
            _ => return None,
        }
    }
    Some(text)
}
