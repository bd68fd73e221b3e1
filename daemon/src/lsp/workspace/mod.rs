//! All that is known of the open documents' projects, languages and modules.

pub(super) mod classifier;
mod disk;
pub(super) mod engine;
mod fallback;
mod projects;
mod scheduler;
pub(super) mod task;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::io;
use std::sync::mpsc::Sender;

use gen_lsp_types::Uri;
use metafront_languages::{Code, Diagnostic, Location, Span};
use metafront_preprocessor::editing::{is_module_file, resolve, set_unsaved};
use metafront_preprocessor::{Options, Project};

use self::classifier::{Role, Shown, Survey};
use self::disk::Disk;
use self::projects::Projects;
use self::scheduler::Jobs;
use self::task::{Outcome, Purpose, top_of};
use crate::lsp::protocol::document::{Document, NOWHERE};
use crate::lsp::protocol::editor::Editor;
use crate::lsp::server::Event;

pub(crate) struct Workspace {
    base: Options,
    /// `base`, with the unsaved buffers.
    pub(crate) options: Options,
    projects: Projects,
    jobs: Jobs,
    disk: Disk,
    /// The last that each document had.
    roles: BTreeMap<Uri, Role>,
    /// The documents whose role waits for a load.
    pending: BTreeSet<Uri>,
    shown: Vec<Shown>,
    /// Whether anything but the text of a program may have changed since the last survey.
    pub(crate) is_outdated: bool,
}

impl Workspace {
    pub(crate) fn new(base: &Options, events: &Sender<Event>) -> io::Result<Self> {
        let (projects, roles, pending, shown, is_outdated) = Default::default();
        let (base, options, jobs) = (base.clone(), base.clone(), Jobs::new(events)?);
        let disk = Disk::new(events)?;
        Ok(Self { base, options, projects, jobs, disk, roles, pending, shown, is_outdated })
    }

    /// Whether other documents depend on the text of this one.
    pub(crate) fn depends_on(document: &Document) -> bool {
        is_module_file(&document.path) || document.path.ends_with(Project::FILE_NAME)
    }

    pub(crate) fn finish(&mut self, outcome: Outcome) {
        self.jobs.finish(outcome);
        self.is_outdated = true;
    }

    /// Works out every role from the disk and the buffers, and starts the jobs that are due.
    /// Returns the documents whose role has changed, and whether each had one before.
    pub(crate) fn survey(&mut self, editor: &Editor) -> Vec<(Uri, bool)> {
        self.is_outdated = false;
        self.options = self.base.clone();
        for document in editor.documents.values().filter(|it| Self::depends_on(it)) {
            set_unsaved(&mut self.options, &document.path, document.text.whole());
        }
        self.projects.review();
        self.jobs.review(&self.options);
        self.roles.retain(|uri, _| editor.documents.contains_key(uri));
        self.pending.clear();

        let (options, projects, jobs) = (&self.options, &mut self.projects, &mut self.jobs);
        let former = &self.roles;
        let mut survey = Survey { editor, options, projects, jobs, former, shown: Vec::new() };
        let roles = Vec::from_iter(editor.documents.values().map(|it| survey.role(it)));
        self.shown = survey.shown;
        let mut changed = Vec::new();
        for (uri, role) in editor.documents.keys().zip(roles) {
            match role {
                Ok(role) if self.roles.get(uri) == Some(&role) => {}
                Ok(role) => {
                    changed.push((uri.clone(), self.roles.insert(uri.clone(), role).is_some()));
                }
                Err(_) => _ = self.pending.insert(uri.clone()),
            }
        }
        // A lint finds the errors of a load too, and with their fixes.
        self.shown.sort_by_key(|(recipe, _)| recipe.purpose != Purpose::Lint);
        self.jobs.proceed(&self.options);
        let paths = self.projects.tried.iter().chain(self.jobs.paths());
        self.disk.follow(paths.filter(|path| !path.starts_with(NOWHERE)).cloned().collect());
        changed
    }

    /// `None` while it waits for a load.
    pub(crate) fn role(&self, uri: &Uri) -> Option<&Role> {
        self.roles.get(uri).filter(|_| !self.pending.contains(uri))
    }

    /// Whether an open module is known to have no error, though `lint` may still be at work on it.
    pub(crate) fn is_sound(&self, uri: &Uri) -> bool {
        let have_loaded = |lint| self.jobs.have_loaded(lint);
        matches!(self.role(uri), Some(Role::Module(lints, _)) if lints.iter().all(have_loaded))
    }

    /// What is wrong with modules and project files, each with a place to show it at if it has none
    /// of its own. `None` while some are being checked.
    pub(crate) fn problems(&self) -> Option<Vec<(&Diagnostic, Location)>> {
        if !self.jobs.are_settled() {
            return None;
        }
        let mut all = Vec::from_iter(self.projects.problems().map(|(file, it)| (it, top_of(file))));
        // A mistake in a base is found again through each module that extends it.
        let mut earlier = HashMap::<_, Vec<usize>>::new();
        let mut indexed = 0;
        for (recipe, site) in &self.shown {
            for (index, (problem, _)) in all.iter().enumerate().skip(indexed) {
                earlier.entry(likeness(problem)).or_default().push(index);
            }
            indexed = all.len();
            for problem in &self.jobs.get(recipe)?.problems {
                let is_same = |&index: &usize| {
                    let (other, other_site) = &all[index];
                    match (&other.primary, &problem.primary) {
                        (Some(one), Some(two)) => is_same_place(&one.location, &two.location),
                        _ => other_site == site,
                    }
                };
                if !earlier.get(&likeness(problem)).is_some_and(|it| it.iter().any(is_same)) {
                    all.push((problem, site.clone()));
                }
            }
        }
        Some(all)
    }
}

/// What two reports of one mistake share, whatever they call its file.
fn likeness(problem: &Diagnostic) -> (Code, &str, Option<Span>) {
    (problem.code, &problem.message, problem.primary.as_ref().map(|it| it.location.span))
}

/// One file can have several names.
fn is_same_place(one: &Location, other: &Location) -> bool {
    let real = |it: &Location| resolve(it.source.name().as_ref());
    one.span == other.span && (one.source == other.source || real(one) == real(other))
}
