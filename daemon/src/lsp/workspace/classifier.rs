//! Decides what kind each open document is, and asks the scheduler for the tasks that it needs.

use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use gen_lsp_types::Uri;
use metafront_preprocessor::{
    Error, Options, Project, Settings, Target, is_module_file, resolve, whole_file,
};

use super::fallback;
use super::kind::{Blocker, DocumentKind, LanguageChoice, Trust};
use super::projects::{ProjectFile, Projects, options_near, targets};
use super::scheduler::{Pending, Scheduler};
use super::task::{Purpose, Task};
use crate::lsp::protocol::{Document, Editor, Origin};

pub(super) struct Classifier<'a> {
    pub(super) editor: &'a Editor,
    pub(super) options: &'a Options,
    pub(super) projects: &'a mut Projects,
    pub(super) scheduler: &'a mut Scheduler,
    /// The kinds of the last refresh.
    pub(super) former: &'a BTreeMap<Uri, DocumentKind>,
}

impl Classifier<'_> {
    pub(super) fn kind(&mut self, document: &Document) -> Result<DocumentKind, Pending> {
        if let Some(module) = self.editor.copies.original(&document.real) {
            return Ok(DocumentKind::Bundled(module));
        }
        if document.path.ends_with(Project::FILE_NAME) && document.origin == Origin::File {
            let file = self.projects.read(&document.path, self.options);
            for (project, target) in targets(&[file]) {
                self.scheduler
                    .show(Task::of_target(project, target, self.options), target.site.clone());
            }
            return Ok(DocumentKind::ProjectFile);
        }
        let projects = self.projects.near(document, &self.editor.folders, self.options);
        if is_module_file(&document.path) {
            return self.module(document, &projects);
        }
        let mut choice = self.program(document, &projects)?;
        if document.origin == Origin::Foreign || self.editor.copies.holds(&document.real) {
            choice.trust = Trust::Ignored;
        }
        Ok(DocumentKind::Program(choice))
    }

    /// An edit seldom moves a module to another target, so a stale load will do to say where it is.
    fn module(
        &mut self,
        document: &Document,
        projects: &[Rc<ProjectFile>],
    ) -> Result<DocumentKind, Pending> {
        let (mut lints, mut path) = (Vec::new(), None);
        for (project, target) in targets(projects) {
            let task = Task::of_target(project, target, self.options);
            let reads = &self.scheduler.want(&task).last.as_ref().ok_or(Pending)?.reads;
            let found = reads.paths().find(|it| resolve(it) == document.real).cloned();
            if let Some(found) = found {
                path.get_or_insert(found);
                lints.push(task.lint());
                self.scheduler.show(task.lint(), target.site.clone());
                self.scheduler.show(task, target.site.clone());
            }
        }
        let path = path.unwrap_or_else(|| {
            let options = options_near(self.options, projects, &document.path);
            lints.push(Task::new(Purpose::Lint, vec![document.path.clone()], &options));
            if document.origin != Origin::Foreign {
                self.scheduler.show(lints[0].clone(), whole_file(&document.path));
            }
            document.path.clone()
        });
        Ok(DocumentKind::Module(lints, path))
    }

    fn program(
        &mut self,
        document: &Document,
        projects: &[Rc<ProjectFile>],
    ) -> Result<LanguageChoice, Pending> {
        let path = &document.path;
        // An error that hides whether the document has a target.
        let mut obstacle = None;
        for file in projects {
            let fault = file.problems.first().map(|it| Blocker::Error(it.clone().into()));
            let holders = targets(std::slice::from_ref(file));
            for (project, target) in holders.filter(|(project, it)| project.holds(it, path)) {
                let task = Task::of_target(project, target, self.options);
                let record = self.scheduler.loaded(&task)?;
                let (engine, fault) = (record.engine.clone(), fault.clone().or(record.blocker()));
                let is_named = || resolve(&target.input) == document.real;
                if engine.as_ref().is_some_and(|it| !it.reads(path) && !is_named()) {
                    continue;
                }
                self.scheduler.show(task, target.site.clone());
                if engine.is_some() {
                    let (mut variants, fault) = match self.variants(project, target, path) {
                        Ok(variants) => (variants, fault),
                        Err(own) => (vec![Settings::default()], fault.or(own)),
                    };
                    let trust = fault.map_or(Trust::Certain, Trust::Suspended);
                    let (settings, layout) = (variants.remove(0), target.layout);
                    return Ok(LanguageChoice { engine, layout, settings, variants, trust });
                }
                obstacle = obstacle.or(fault);
            }
            obstacle = obstacle.or_else(|| fault.filter(|_| file.is_around(path)));
        }
        let fallback = fallback::language_for(path, projects, self.options, self.scheduler)?;
        let Some(obstacle) = obstacle else { return Ok(fallback) };
        let last_good = match self.former.get(&document.uri) {
            Some(DocumentKind::Program(former)) => former.engine.clone(),
            _ => None,
        };
        let engine = last_good.or(fallback.engine);
        Ok(LanguageChoice::new(engine, self.options, Trust::Suspended(obstacle)))
    }

    /// The settings of each target that expands `path` with the modules of `first`, which is the
    /// first to hold it. A test case may have settings of its own, and those may have an error.
    fn variants(
        &mut self,
        project: &Project,
        first: &Target,
        path: &Path,
    ) -> Result<Vec<Settings>, Option<Blocker>> {
        let mut variants = Vec::new();
        let alike = project.targets().iter().filter(|it| it.modules == first.modules);
        for target in alike.filter(|it| project.holds(it, path)) {
            let (options, input) = (project.options(target, self.options), resolve(&target.input));
            if path.ancestors().any(|it| resolve(it).starts_with(&input)) {
                variants.push(options.settings);
                continue;
            }
            self.projects.tried.insert(Options::define_file(path));
            let blocker =
                |error: Error| Some(Blocker::Error(error.diagnostics().first()?.clone().into()));
            variants.push(options.settings_of_case(path).map_err(blocker)?);
        }
        variants.dedup();
        Ok(variants)
    }
}
