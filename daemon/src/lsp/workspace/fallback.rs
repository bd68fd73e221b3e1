//! Finds a language for a program that is in no target, by the ending of its name.

use std::path::Path;
use std::rc::Rc;
use std::sync::LazyLock;

use metafront_languages::syntax::{Declaration, LanguageModule};
use metafront_languages::{BUNDLED, Limits, Module};
use metafront_preprocessor::editing::{has_ending, modules_in};

use super::classifier::{Pending, Reading, Survey, Trust, targets};
use super::projects::ProjectFile;
use super::task::{Purpose, Recipe, top_of};
use crate::lsp::protocol::document::{Document, NOWHERE};

impl Survey<'_> {
    /// That of a target of the project around it, of the modules beside it, or a bundled one.
    pub(crate) fn guess(
        &mut self,
        document: &Document,
        projects: &[Rc<ProjectFile>],
    ) -> Result<Reading, Pending> {
        let path = &document.path;
        let around = Vec::from_iter(projects.iter().filter(|it| it.is_around(path)).cloned());
        for (project, target) in targets(&around).filter(|(_, it)| it.template.is_none()) {
            let recipe = Recipe::of_target(project, target, self.options);
            let job = self.loaded(&recipe)?;
            if job.engine.as_ref().is_some_and(|engine| engine.reads(path)) {
                let (engine, fault) = (job.engine.clone(), job.first_error().cloned());
                self.show(recipe, target.site.clone());
                let trust = fault.map_or(Trust::Guessed, |it| Trust::Suspended(it.into()));
                return Ok(Reading::new(engine, trust));
            }
        }
        let beside = self.beside(path, projects)?;
        let Some(name) = bundled_language(path).filter(|_| beside.engine.is_none()) else {
            return Ok(beside);
        };
        let mut options = self.options.clone();
        options.folder = NOWHERE.into();
        let job = self.loaded(&Recipe::new(Purpose::Read, vec![name.into()], &options))?;
        Ok(Reading::new(job.engine.clone(), Trust::Guessed))
    }

    /// The extensions together if they fit together, or else the largest language.
    fn beside(&mut self, path: &Path, projects: &[Rc<ProjectFile>]) -> Result<Reading, Pending> {
        let options = self.options_near(projects, path);
        let (mut readers, mut with_rules, mut faults) = (Vec::new(), Vec::new(), Vec::new());
        for module in modules_in(&options, path.parent().unwrap_or(path)) {
            let recipe = Recipe::new(Purpose::Read, vec![module.clone()], &options);
            let job = self.loaded(&recipe)?;
            let is_unknown = job.engine.is_none();
            let reader = job.engine.clone().filter(|engine| engine.reads(path));
            if let Some(fault) = job.first_error().filter(|_| is_unknown || reader.is_some()) {
                faults.push((is_unknown, fault.clone(), recipe, top_of(&module)));
            }
            with_rules.extend(reader.as_ref().is_some_and(|it| it.has_rules()).then_some(module));
            readers.extend(reader);
        }
        let mut engine = (readers.into_iter())
            .max_by_key(|it| (it.has_rules(), it.language().definitions().len()));
        if with_rules.len() > 1 {
            let job = self.loaded(&Recipe::new(Purpose::Expand, with_rules, &options))?;
            engine = job.engine.clone().filter(|it| it.reads(path)).or(engine);
        }

        // Anyone's extension can come with the ending of a bundled language.
        let is_open = bundled_language(path).is_some();
        // A module that has never loaded is suspected only if nothing else knows the ending.
        faults.retain(|(is_unknown, ..)| !is_unknown || engine.is_none() && !is_open);
        let trust = match faults.into_iter().next() {
            Some((_, fault, recipe, site)) => {
                self.show(recipe, site);
                Trust::Suspended(fault.into())
            }
            None if is_open || engine.is_none() => Trust::Guessed,
            None => Trust::Certain,
        };
        Ok(Reading::new(engine, trust))
    }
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
