//! Decides what each open document is, and so what has to be loaded and checked.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use gen_lsp_types::Uri;
use metafront_languages::{Diagnostic, Location, Source};
use metafront_preprocessor::editing::{holds, is_module_file, resolve};
use metafront_preprocessor::{Layout, Options, Project, Target};

use super::engine::Engine;
use super::projects::{ProjectFile, Projects};
use super::scheduler::{Job, Jobs};
use super::task::{Purpose, Recipe, top_of};
use crate::lsp::protocol::document::{Document, Origin};
use crate::lsp::protocol::editor::Editor;

#[derive(PartialEq)]
pub(crate) enum Role {
    Program(Reading),
    /// With the lint of each group of modules that it is in, and the path by which they know it.
    Module(Vec<Recipe>, PathBuf),
    /// A copy of this bundled module.
    Bundled(Source),
    ProjectFile,
}

/// How a program is read.
pub(crate) struct Reading {
    pub(crate) engine: Option<Rc<Engine>>,
    pub(crate) layout: Layout,
    pub(crate) trust: Trust,
}

#[derive(PartialEq)]
pub(crate) enum Trust {
    /// Its errors are those of a build.
    Certain,
    /// No target says which extensions it uses, so an error may be none.
    Guessed,
    /// It is not checked, because of this error in a module or a project file.
    Suspended(Box<Diagnostic>),
    /// It is no source of the user's.
    Ignored,
}

impl Reading {
    pub(crate) fn new(engine: Option<Rc<Engine>>, trust: Trust) -> Self {
        Self { engine, layout: Layout::default(), trust }
    }
}

impl PartialEq for Reading {
    fn eq(&self, other: &Self) -> bool {
        let address = |it: &Self| it.engine.as_ref().map(Rc::as_ptr);
        address(self) == address(other) && self.layout == other.layout && self.trust == other.trust
    }
}

/// The role depends on modules that are still being loaded.
pub(crate) struct Pending;

/// A job whose problems the user should see, and where to show those that have no place in a file.
pub(crate) type Shown = (Recipe, Location);

pub(crate) struct Survey<'a> {
    pub(crate) editor: &'a Editor,
    pub(crate) options: &'a Options,
    pub(crate) projects: &'a mut Projects,
    pub(crate) jobs: &'a mut Jobs,
    /// The roles of the last survey.
    pub(crate) former: &'a BTreeMap<Uri, Role>,
    pub(crate) shown: Vec<Shown>,
}

impl Survey<'_> {
    pub(crate) fn role(&mut self, document: &Document) -> Result<Role, Pending> {
        if let Some(module) = self.editor.copies.original(&document.real) {
            return Ok(Role::Bundled(module));
        }
        if document.path.ends_with(Project::FILE_NAME) && document.origin == Origin::File {
            let file = self.projects.read(&document.path, self.options);
            for (project, target) in targets(&[file]) {
                self.show(Recipe::of_target(project, target, self.options), target.site.clone());
            }
            return Ok(Role::ProjectFile);
        }
        let projects = self.projects.near(document, &self.editor.folders, self.options);
        if is_module_file(&document.path) {
            return self.module(document, &projects);
        }
        let mut reading = self.program(document, &projects)?;
        if document.origin == Origin::Foreign || self.editor.copies.holds(&document.real) {
            reading.trust = Trust::Ignored;
        }
        Ok(Role::Program(reading))
    }

    pub(crate) fn loaded(&mut self, recipe: &Recipe) -> Result<&Job, Pending> {
        Some(self.jobs.want(recipe)).filter(|job| job.is_fresh).ok_or(Pending)
    }

    pub(crate) fn show(&mut self, recipe: Recipe, site: Location) {
        self.jobs.want(&recipe);
        if self.shown.iter().all(|(other, _)| *other != recipe) {
            self.shown.push((recipe, site));
        }
    }

    /// The options for modules that no target names. As `lint` does, they search the project too.
    pub(crate) fn options_near(&self, projects: &[Rc<ProjectFile>], path: &Path) -> Options {
        let around = projects.iter().find(|it| it.is_around(path));
        let folders = around.into_iter().flat_map(|it| &it.project).flat_map(Project::search);
        let mut options = self.options.clone();
        options.search.extend(folders.filter(|folder| folder.is_dir()).cloned());
        options
    }

    /// An edit seldom moves a module to another target, so a stale load will do to say where it is.
    fn module(
        &mut self,
        document: &Document,
        projects: &[Rc<ProjectFile>],
    ) -> Result<Role, Pending> {
        let (mut lints, mut path) = (Vec::new(), None);
        for (project, target) in targets(projects) {
            let recipe = Recipe::of_target(project, target, self.options);
            let reads = self.jobs.want(&recipe).reads.as_ref().ok_or(Pending)?;
            let found = reads.paths().find(|it| resolve(it) == document.real).cloned();
            if let Some(found) = found {
                path.get_or_insert(found);
                lints.push(recipe.lint());
                self.show(recipe.lint(), target.site.clone());
                self.show(recipe, target.site.clone());
            }
        }
        let path = path.unwrap_or_else(|| {
            let options = self.options_near(projects, &document.path);
            lints.push(Recipe::new(Purpose::Lint, vec![document.path.clone()], &options));
            if document.origin != Origin::Foreign {
                self.show(lints[0].clone(), top_of(&document.path));
            }
            document.path.clone()
        });
        Ok(Role::Module(lints, path))
    }

    fn program(
        &mut self,
        document: &Document,
        projects: &[Rc<ProjectFile>],
    ) -> Result<Reading, Pending> {
        let path = &document.path;
        // An error that hides whether the document has a target.
        let mut obstacle = None;
        for file in projects {
            let fault = file.problems.first();
            let holders = targets(std::slice::from_ref(file));
            for (project, target) in holders.filter(|(project, it)| holds(project, it, path)) {
                let recipe = Recipe::of_target(project, target, self.options);
                let job = self.loaded(&recipe)?;
                let (engine, fault) = (job.engine.clone(), fault.or(job.first_error()).cloned());
                let is_named = || resolve(&target.input) == document.real;
                if engine.as_ref().is_some_and(|it| !it.reads(path) && !is_named()) {
                    continue;
                }
                self.show(recipe, target.site.clone());
                if engine.is_some() {
                    let trust = fault.map_or(Trust::Certain, |it| Trust::Suspended(it.into()));
                    return Ok(Reading { engine, layout: target.layout, trust });
                }
                obstacle = obstacle.or(fault);
            }
            obstacle = obstacle.or_else(|| fault.filter(|_| file.is_around(path)).cloned());
        }
        let guess = self.guess(document, projects)?;
        let Some(obstacle) = obstacle else { return Ok(guess) };
        let last_good = match self.former.get(&document.uri) {
            Some(Role::Program(former)) => former.engine.clone(),
            _ => None,
        };
        Ok(Reading::new(last_good.or(guess.engine), Trust::Suspended(obstacle.into())))
    }
}

pub(crate) fn targets(files: &[Rc<ProjectFile>]) -> impl Iterator<Item = (&Project, &Target)> {
    let projects = files.iter().flat_map(|file| &file.project);
    projects.flat_map(|project| project.targets().iter().map(move |target| (project, target)))
}
