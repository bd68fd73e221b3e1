//! Chooses a language for a program that is in no target of a project, by the ending of its name.

use std::path::Path;
use std::rc::Rc;
use std::sync::LazyLock;

use metafront_languages::syntax::{Declaration, LanguageModule};
use metafront_languages::{BUNDLED, Limits, Module};
use metafront_preprocessor::{Options, has_ending, whole_file};

use super::kind::{LanguageChoice, Trust};
use super::projects::{ProjectFile, options_near, targets};
use super::scheduler::{Pending, Scheduler};
use super::task::{Purpose, Task};
use crate::lsp::protocol::NOWHERE;

/// The language of a target in the project around `path`, of a module beside it, or a bundled one.
pub(super) fn language_for(
    path: &Path,
    projects: &[Rc<ProjectFile>],
    base: &Options,
    scheduler: &mut Scheduler,
) -> Result<LanguageChoice, Pending> {
    let around = Vec::from_iter(projects.iter().filter(|it| it.is_around(path)).cloned());
    for (project, target) in targets(&around).filter(|(_, it)| it.template.is_none()) {
        let task = Task::of_target(project, target, base);
        let record = scheduler.loaded(&task)?;
        if record.engine.as_ref().is_some_and(|engine| engine.reads(path)) {
            let (engine, fault) = (record.engine.clone(), record.blocker());
            scheduler.show(task, target.site.clone());
            let trust = fault.map_or(Trust::Fallback, Trust::Suspended);
            return Ok(LanguageChoice::new(engine, &project.options(target, base), trust));
        }
    }
    let beside = beside(path, &options_near(base, projects, path), scheduler)?;
    let Some(name) = bundled_language(path).filter(|_| beside.engine.is_none()) else {
        return Ok(beside);
    };
    let mut options = base.clone();
    options.folder = NOWHERE.into();
    let record = scheduler.loaded(&Task::new(Purpose::Read, vec![name.into()], &options))?;
    Ok(LanguageChoice::new(record.engine.clone(), base, Trust::Fallback))
}

/// The extensions together if they fit together, or else the largest language.
fn beside(
    path: &Path,
    options: &Options,
    scheduler: &mut Scheduler,
) -> Result<LanguageChoice, Pending> {
    let (mut readers, mut with_rules, mut faults) = (Vec::new(), Vec::new(), Vec::new());
    for module in options.files.modules_in(path.parent().unwrap_or(path)) {
        let task = Task::new(Purpose::Read, vec![module.clone()], options);
        let record = scheduler.loaded(&task)?;
        let is_unknown = record.engine.is_none();
        let reader = record.engine.clone().filter(|engine| engine.reads(path));
        if let Some(fault) = record.blocker().filter(|_| is_unknown || reader.is_some()) {
            faults.push((is_unknown, fault, task, whole_file(&module)));
        }
        with_rules.extend(reader.as_ref().is_some_and(|it| it.has_rules()).then_some(module));
        readers.extend(reader);
    }
    let mut engine =
        (readers.into_iter()).max_by_key(|it| (it.has_rules(), it.language().definitions().len()));
    if with_rules.len() > 1 {
        let record = scheduler.loaded(&Task::new(Purpose::Expand, with_rules, options))?;
        engine = record.engine.clone().filter(|it| it.reads(path)).or(engine);
    }

    // Anyone's extension can come with the ending of a bundled language.
    let is_open = bundled_language(path).is_some();
    // A module that has never loaded is suspected only if nothing else knows the ending.
    faults.retain(|(is_unknown, ..)| !is_unknown || engine.is_none() && !is_open);
    let trust = match faults.into_iter().next() {
        Some((_, fault, task, site)) => {
            scheduler.show(task, site);
            Trust::Suspended(fault)
        }
        None if is_open || engine.is_none() => Trust::Fallback,
        None => Trust::Certain,
    };
    Ok(LanguageChoice::new(engine, options, trust))
}

/// The name of the bundled language that declares the ending of `path`.
fn bundled_language(path: &Path) -> Option<&'static str> {
    static ENDINGS: LazyLock<Vec<Vec<String>>> = LazyLock::new(|| {
        let read = BUNDLED.iter().map(|it| LanguageModule::read(&it.source(), Limits::default()));
        let declared = |declaration| match declaration {
            Declaration::Files(endings) => endings,
            _ => Vec::new(),
        };
        let endings =
            |module: LanguageModule| module.declarations.into_iter().flat_map(declared).collect();
        read.map(|module| module.map(endings).unwrap_or_default()).collect()
    });
    let found = BUNDLED.iter().zip(&*ENDINGS).find(|(_, endings)| has_ending(path, endings));
    found.map(|(module, _)| module.name)
}
