//! Keeps the outputs of a project up to date, redoing only what has changed.
//!
//! The [`plan`] says which source gives which output, and the [`state`] says what earlier builds
//! made from what. A [`rebuild`] compares both with the disk. Every write is announced in the state
//! before it starts, so a build can be killed at any moment, and [`recover`] tidies up after it.

mod data;
mod depfile;
mod log;
mod mark;
mod paths;
mod plan;
mod rebuild;
mod recover;
mod refresh;
mod remove;
mod report;
mod sources;
mod stamp;
mod state;
mod write;

use std::ops::ControlFlow;
use std::path::{self, Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::{fs, mem};

use self::log::{Failures, Log};
use self::paths::{Key, Root, below};
use self::plan::{Places, Plan};
use self::rebuild::Rebuild;
pub use self::report::{Event, Summary, Watched};
use self::state::{BuildState, Lock};
use crate::files::{folder_of, resolve};
use crate::{Error, ErrorKind, Options, Output, Project};

type Report<'r> = dyn FnMut(Event) + Send + 'r;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Build,
    Check,
    Clean,
}

/// Builds one project, any number of times. It keeps modules and state in memory, and holds the
/// project's lock only during a call.
///
/// ```
/// # use std::fs;
/// # use metafront_preprocessor::{Builder, Options};
/// # let folder = tempfile::tempdir()?;
/// # let root = folder.path();
/// let settings = "[[target]]\nuse = ['ForEach']\ninput = 'src'\noutput = 'out'";
/// fs::write(root.join("metafront.toml"), settings)?;
/// fs::create_dir(root.join("src"))?;
/// fs::write(root.join("src/A.xjava"), "class A {}")?;
///
/// let mut builder = Builder::new(&root.join("metafront.toml"), &Options::default());
/// assert_eq!(builder.build(&mut |_| {}).written, 1);
///
/// fs::remove_file(root.join("src/A.xjava"))?;
/// assert_eq!(builder.update(&[root.join("src/A.xjava")], &mut |_| {}).removed, 1);
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Builder {
    project_file: PathBuf,
    options: Options,
    cancel: Arc<AtomicBool>,
    plan: Option<Plan>,
    /// Kept only after a build that came to its end.
    state: Option<BuildState>,
    failures: Failures,
}

impl Builder {
    /// Reads nothing yet. The project's settings are added to `options`.
    pub fn new(project_file: &Path, options: &Options) -> Self {
        Self {
            project_file: path::absolute(project_file).unwrap_or_else(|_| project_file.to_owned()),
            options: options.clone(),
            cancel: Arc::default(),
            plan: None,
            state: None,
            failures: Failures::new(),
        }
    }

    /// Compares every source, module and output with the disk, and redoes what has changed.
    pub fn build(&mut self, report: &mut (dyn FnMut(Event) + Send)) -> Summary {
        self.run(Mode::Build, None, report)
    }

    /// A build that looks only at `changed`, which are files or folders, at a cost that follows
    /// them. It looks at everything if the project file or a module is among them, if either was
    /// broken, or if another build has run since the last call.
    pub fn update(
        &mut self,
        changed: &[PathBuf],
        report: &mut (dyn FnMut(Event) + Send),
    ) -> Summary {
        self.run(Mode::Build, Some(changed), report)
    }

    /// Reports as [`Event::Stale`] what a build would write or remove, and changes nothing.
    pub fn check(&mut self, report: &mut (dyn FnMut(Event) + Send)) -> Summary {
        self.run(Mode::Check, None, report)
    }

    /// Removes the outputs and folders that builds have made, and their state. It loads no module.
    pub fn clean(&mut self, report: &mut (dyn FnMut(Event) + Send)) -> Summary {
        self.run(Mode::Clean, None, report)
    }

    /// While this is set, a call ends as soon as the files in hand are done.
    pub fn cancel_flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.cancel)
    }

    /// The sources that the last call found, in the order of their outputs.
    pub fn outputs(&self) -> Vec<Output> {
        let root = Root::of(&self.project_file);
        self.plan.as_ref().map(|plan| plan.outputs(&root)).unwrap_or_default()
    }

    /// Where a change calls for an [`update`](Self::update), as far as the last call knows.
    pub fn watched(&self) -> Watched {
        let root = Root::of(&self.project_file);
        match &self.plan {
            Some(plan) => plan.watched(&root),
            None => {
                let mut files = vec![self.project_file.clone(), resolve(&self.project_file)];
                files.dedup();
                Watched { files, ignored: vec![root.state_folder()], ..Watched::default() }
            }
        }
    }

    /// The outputs at or below any of `paths` that are blocked, or may no longer be as the last
    /// call left them. By this a watcher tells the changes of others from a build's own.
    pub fn disturbed_outputs(&self, paths: &[PathBuf]) -> Vec<PathBuf> {
        let (Some(plan), Some(state)) = (&self.plan, &self.state) else { return Vec::new() };
        let root = Root::of(&self.project_file);
        let is_disturbed = |key: &&Key| {
            self.failures.get(*key).is_some_and(|kind| *kind != ErrorKind::Input)
                || state.ledger().outputs.get(*key).is_some_and(|entry| {
                    !fs::symlink_metadata(root.path(key))
                        .is_ok_and(|it| entry.output.vouches_for(&it))
                })
        };
        let keys = paths.iter().flat_map(|path| below(&plan.claims, &root.key(path)));
        keys.filter(is_disturbed).map(|key| root.path(key)).collect()
    }

    /// Writes what the last build depended on, as a rule for Make or Ninja. Its targets are the
    /// outputs, or else `stamp`, which is touched and keeps its content. Neither may be a file that
    /// the build reads or writes.
    pub fn write_depfile(&self, depfile: &Path, stamp: Option<&Path>) -> Result<(), Error> {
        let root = Root::of(&self.project_file);
        depfile::write(self.plan.as_ref(), &root, &self.options, depfile, stamp)
    }

    fn run(&mut self, mode: Mode, hints: Option<&[PathBuf]>, report: &mut Report) -> Summary {
        let cancel = self.cancel_flag();
        let mut log = Log::new(report, &cancel);
        if let Err(error) = self.try_run(mode, hints, &mut log) {
            log.tell(Event::Failed(error));
        }
        let summary;
        (summary, self.failures) = log.finish();
        summary
    }

    fn try_run(
        &mut self,
        mode: Mode,
        hints: Option<&[PathBuf]>,
        log: &mut Log,
    ) -> Result<(), Error> {
        let (root, is_writer) = (&Root::of(&self.project_file), mode != Mode::Check);
        let kept = self.state.take();
        if kept.is_none() {
            // A folder that holds no project gets no lock file.
            self.load_project(root)?;
        }
        // Modules are read under the lock, or a build that waited might bring old ones back.
        let Some(lock) = lock(root, is_writer, log)? else { return Ok(()) };
        let kept = kept.filter(|state| mode == Mode::Build && state.is_current());
        let hints = hints.filter(|_| kept.is_some()).map(spellings);
        let mut state = kept.map_or_else(|| BuildState::open(root, is_writer), Ok)?;

        let (options, clock) = (&self.options.clone(), lock.clock);
        let mut rebuild = Rebuild { mode, root, options, clock, state: &mut state, log };
        match (hints, &mut self.plan) {
            (Some(hints), Some(plan))
                if plan.gaps.is_empty() && !hints.iter().any(|hint| plan.depends_on(hint)) =>
            {
                rebuild.log.failures = mem::take(&mut self.failures);
                rebuild.update(plan, &hints);
            }
            _ => self.start_afresh(&mut rebuild)?,
        }

        let path = state.path().to_owned();
        let closed = match mode {
            Mode::Check => Ok(()),
            Mode::Clean => state.discard(),
            Mode::Build => {
                let is_complete = !log.is_cancelled() && !state.has_failed();
                state.close().map(|()| self.state = is_complete.then_some(state))
            }
        };
        closed.map_err(|cause| Error::cannot_write(root.shown(&path), &cause))
    }

    fn start_afresh(&mut self, rebuild: &mut Rebuild) -> Result<(), Error> {
        self.plan = None;
        let project = self.load_project(rebuild.root)?;
        let places = Places::of(&project);
        rebuild.recover(&places);
        if rebuild.mode == Mode::Clean {
            rebuild.clean(&places);
        } else {
            let (plan, errors) = Plan::load(&project, &self.options);
            errors.into_iter().for_each(|error| rebuild.log.tell(Event::Failed(error)));
            rebuild.build(self.plan.insert(plan));
        }
        Ok(())
    }

    fn load_project(&self, root: &Root) -> Result<Project, Error> {
        Project::load(root.shown(&self.project_file), &self.options)
    }
}

/// `None` if the build was cancelled while it waited.
fn lock(root: &Root, is_writer: bool, log: &mut Log) -> Result<Option<Lock>, Error> {
    let (folder, mut has_waited) = (root.state_folder(), false);
    let wait = || {
        if !mem::replace(&mut has_waited, true) {
            log.tell(Event::Waiting);
        }
        if log.is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    Lock::take(&folder, is_writer, wait).map_err(|it| Error::cannot_write(root.shown(&folder), &it))
}

/// The hints as given and as the plan may spell them, without those inside another.
fn spellings(hints: &[PathBuf]) -> Vec<PathBuf> {
    let direct = |hint: &Path| match hint.file_name() {
        Some(name) => resolve(folder_of(hint)).join(name),
        None => resolve(hint),
    };
    let is_plain = |hint: &&PathBuf| hint.is_absolute() && hint.iter().all(|part| part != "..");
    let given = hints.iter().filter(is_plain).cloned();
    let mut paths = Vec::from_iter(given.chain(hints.iter().map(|hint| direct(hint))));
    paths.sort();
    paths.dedup_by(|later, earlier| later.starts_with(earlier));
    paths
}
