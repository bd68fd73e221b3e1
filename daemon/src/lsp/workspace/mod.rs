//! Keeps track of the projects, languages and modules that the open documents need.
//!
//! Whenever a module, a project file or the set of open documents may have changed,
//! [`Workspace::refresh`] classifies every document anew. That asks the [`scheduler`] for the loads
//! and lints that each needs, and only those whose inputs have changed are run again.

mod classifier;
mod disk;
mod engine;
mod fallback;
mod guard;
mod kind;
mod projects;
mod scheduler;
mod task;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::io;

use gen_lsp_types::Uri;
use metafront_languages::{Code, Diagnostic, Location, Span};
use metafront_preprocessor::{Options, Project, is_module_file, resolve, whole_file};

use self::classifier::Classifier;
use self::disk::DiskMonitor;
pub(super) use self::engine::Program;
pub(super) use self::guard::guarded;
pub(super) use self::kind::{Blocker, DocumentKind, LanguageChoice, Trust};
use self::projects::Projects;
use self::scheduler::Scheduler;
pub(super) use self::task::Task;
use self::task::TaskOutcome;
use super::protocol::{Document, Editor, NOWHERE};

/// What the workspace's threads tell the main one.
pub(crate) enum WorkspaceEvent {
    TaskEnded(Box<TaskOutcome>),
    /// Something that was read may have changed.
    DiskChanged,
    /// For the client's log.
    Warning(String),
}

pub(crate) struct Workspace {
    base: Options,
    /// `base`, with the unsaved buffers.
    pub(crate) options: Options,
    projects: Projects,
    scheduler: Scheduler,
    disk: DiskMonitor,
    /// The kind that each document last had.
    kinds: BTreeMap<Uri, DocumentKind>,
    /// The documents whose kind waits for a load.
    pending: BTreeSet<Uri>,
    /// Whether anything but the text of a program may have changed since the last refresh.
    pub(crate) is_outdated: bool,
}

impl Workspace {
    pub(crate) fn new(
        base: &Options,
        tell: impl Fn(WorkspaceEvent) + Clone + Send + Sync + 'static,
    ) -> io::Result<Self> {
        let (ended, changed) = (tell.clone(), tell.clone());
        let on_end = move |outcome| ended(WorkspaceEvent::TaskEnded(Box::new(outcome)));
        let warn = move |warning| tell(WorkspaceEvent::Warning(warning));
        Ok(Self {
            base: base.clone(),
            options: base.clone(),
            projects: Projects::default(),
            scheduler: Scheduler::new(on_end)?,
            disk: DiskMonitor::new(move || changed(WorkspaceEvent::DiskChanged), warn)?,
            kinds: BTreeMap::new(),
            pending: BTreeSet::new(),
            is_outdated: false,
        })
    }

    /// Whether other documents depend on the text of this one.
    pub(crate) fn depends_on(document: &Document) -> bool {
        is_module_file(&document.path) || document.path.ends_with(Project::FILE_NAME)
    }

    pub(crate) fn finish(&mut self, outcome: TaskOutcome) {
        self.scheduler.finish(outcome);
        self.is_outdated = true;
    }

    /// Classifies each document from the disk and the buffers, and starts the tasks that are due.
    /// Returns the documents whose kind has changed, and whether each had one before.
    pub(crate) fn refresh(&mut self, editor: &Editor) -> Vec<(Uri, bool)> {
        self.is_outdated = false;
        self.options = self.base.clone();
        for document in editor.documents.values().filter(|it| Self::depends_on(it)) {
            self.options.files.open(&document.path, document.text.whole());
        }
        self.projects.review();
        self.scheduler.review(&self.options);
        self.kinds.retain(|uri, _| editor.documents.contains_key(uri));
        self.pending.clear();

        let (options, projects, scheduler) =
            (&self.options, &mut self.projects, &mut self.scheduler);
        let former = &self.kinds;
        let mut classifier = Classifier { editor, options, projects, scheduler, former };
        let kinds = Vec::from_iter(editor.documents.values().map(|it| classifier.kind(it)));
        let mut changed = Vec::new();
        for (uri, kind) in editor.documents.keys().zip(kinds) {
            match kind {
                Ok(kind) if self.kinds.get(uri) == Some(&kind) => {}
                Ok(kind) => {
                    changed.push((uri.clone(), self.kinds.insert(uri.clone(), kind).is_some()));
                }
                Err(_) => _ = self.pending.insert(uri.clone()),
            }
        }
        self.scheduler.proceed(&self.options);
        let paths = self.projects.tried.iter().chain(self.scheduler.paths());
        self.disk.follow(paths.filter(|path| !path.starts_with(NOWHERE)).cloned().collect());
        changed
    }

    /// `None` while it waits for a load.
    pub(crate) fn kind(&self, uri: &Uri) -> Option<&DocumentKind> {
        self.kinds.get(uri).filter(|_| !self.pending.contains(uri))
    }

    /// Whether an open module is known to have no error, though `lint` may still be at work on it.
    pub(crate) fn is_sound(&self, uri: &Uri) -> bool {
        let have_loaded = |lint| self.scheduler.have_loaded(lint);
        matches!(self.kind(uri), Some(DocumentKind::Module(lints, _)) if lints.iter().all(have_loaded))
    }

    /// The panics that have ended tasks, each with a place to show it at.
    pub(crate) fn panics(&self) -> impl Iterator<Item = (&str, &Location)> {
        let shown = self.scheduler.shown.iter();
        shown.filter_map(|(task, site)| Some((self.scheduler.last(task)?.panic.as_deref()?, site)))
    }

    /// What is wrong with modules and project files, each with a place to show it at if it has none
    /// of its own. `None` while some are being checked.
    pub(crate) fn problems(&self) -> Option<Vec<(&Diagnostic, Location)>> {
        if !self.scheduler.are_settled() {
            return None;
        }
        let mut all =
            Vec::from_iter(self.projects.problems().map(|(file, it)| (it, whole_file(file))));
        // A mistake in a base is found again through each module that extends it.
        let mut earlier = HashMap::<_, Vec<usize>>::new();
        let mut indexed = 0;
        for (task, site) in &self.scheduler.shown {
            for (index, (problem, _)) in all.iter().enumerate().skip(indexed) {
                earlier.entry(likeness(problem)).or_default().push(index);
            }
            indexed = all.len();
            for problem in &self.scheduler.last(task)?.problems {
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
