//! Loads and lints modules on background threads, and keeps the results while they are wanted.
//!
//! Nothing here is told what has changed. A result lists the files that its task has read, and is
//! *fresh* as long as the disk and the buffers still say the same. Lints have a thread of their
//! own, so that no language waits for one.
//!
//! What a running task has read is not known yet, so it is cancelled when the buffer of any module
//! changes, and started again if it is still wanted.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::mpsc::{self, Sender};
use std::{io, thread};

use metafront_languages::{Location, Severity};
use metafront_preprocessor::Options;
use metafront_specificity::budget::Cancellation;

use super::engine::Engine;
use super::kind::Blocker;
use super::task::{Purpose, Task, TaskOutcome};

/// As much as a main thread has, for the readers of modules.
const STACK_BYTES: usize = 8 << 20;

pub(super) struct Scheduler {
    records: Vec<TaskRecord>,
    loads: Worker,
    lints: Worker,
    /// The tasks whose problems the user should see, and where to show those that have no place.
    pub(super) shown: Vec<(Task, Location)>,
}

/// The answer depends on modules that are still being loaded.
pub(super) struct Pending;

/// What is known of a task, from its last run.
pub(super) struct TaskRecord {
    task: Task,
    /// `None` until it has first ended.
    pub(super) last: Option<TaskOutcome>,
    /// From the last run that had no error.
    pub(super) engine: Option<Rc<Engine>>,
    is_fresh: bool,
    is_wanted: bool,
}

impl TaskRecord {
    pub(super) fn blocker(&self) -> Option<Blocker> {
        let TaskOutcome { problems, panic, .. } = self.last.as_ref()?;
        let error = problems.iter().find(|it| it.severity == Severity::Error);
        error.map(|it| Blocker::Error(it.clone().into())).or(panic.clone().map(Blocker::Panic))
    }
}

/// A thread that is given one task at a time, so that none waits there and grows stale.
struct Worker {
    assignments: Sender<Assignment>,
    running: Option<Assignment>,
}

#[derive(Clone)]
struct Assignment {
    task: Task,
    options: Options,
    cancellation: Cancellation,
}

impl Worker {
    fn new(name: &str, on_end: impl Fn(TaskOutcome) + Send + 'static) -> io::Result<Self> {
        let (assignments, received) = mpsc::channel::<Assignment>();
        thread::Builder::new().name(name.into()).stack_size(STACK_BYTES).spawn(move || {
            for Assignment { task, options, cancellation } in received {
                on_end(task.run(&options, &cancellation));
            }
        })?;
        Ok(Self { assignments, running: None })
    }

    fn start(&mut self, task: &Task, base: &Options) {
        let (options, cancellation) = (task.options(base), Cancellation::default());
        let assignment = Assignment { task: task.clone(), options, cancellation };
        self.running = self.assignments.send(assignment.clone()).is_ok().then_some(assignment);
    }
}

impl Scheduler {
    pub(super) fn new(on_end: impl Fn(TaskOutcome) + Clone + Send + 'static) -> io::Result<Self> {
        let (loads, lints) = (Worker::new("load", on_end.clone())?, Worker::new("lint", on_end)?);
        Ok(Self { records: Vec::new(), loads, lints, shown: Vec::new() })
    }

    /// Finds out what is still fresh. All that is needed has to be wanted anew.
    pub(super) fn review(&mut self, base: &Options) {
        self.shown.clear();
        for record in &mut self.records {
            let holds = |last: &TaskOutcome| last.reads.still_hold(&record.task.options(base));
            (record.is_fresh, record.is_wanted) = (record.last.as_ref().is_some_and(holds), false);
        }
    }

    /// Has a task run if need be, and kept until the next review.
    pub(super) fn want(&mut self, task: &Task) -> &TaskRecord {
        let found = self.records.iter().position(|it| it.task == *task);
        let index = found.unwrap_or_else(|| {
            let task = task.clone();
            self.records.push(TaskRecord {
                task,
                last: None,
                engine: None,
                is_fresh: false,
                is_wanted: true,
            });
            self.records.len() - 1
        });
        self.records[index].is_wanted = true;
        &self.records[index]
    }

    /// Wants a task, and gives its result if that is fresh.
    pub(super) fn loaded(&mut self, task: &Task) -> Result<&TaskRecord, Pending> {
        Some(self.want(task)).filter(|record| record.is_fresh).ok_or(Pending)
    }

    /// Wants a task, and has its problems shown. A lint comes before the loads, since it finds
    /// their errors too, and with fixes.
    pub(super) fn show(&mut self, task: Task, site: Location) {
        self.want(&task);
        if self.shown.iter().all(|(other, _)| *other != task) {
            self.shown.push((task, site));
            self.shown.sort_by_key(|(task, _)| task.purpose != Purpose::Lint);
        }
    }

    pub(super) fn last(&self, task: &Task) -> Option<&TaskOutcome> {
        self.records.iter().find(|it| it.task == *task)?.last.as_ref()
    }

    /// Whether the modules of `lint` are known to have no error, from a load that has ended.
    pub(super) fn have_loaded(&self, lint: &Task) -> bool {
        let is_its_load = |it: &Task| it.purpose != Purpose::Lint && it.lint() == *lint;
        self.records.iter().any(|it| is_its_load(&it.task) && it.is_fresh && it.blocker().is_none())
    }

    /// Whether all that is wanted is fresh.
    pub(super) fn are_settled(&self) -> bool {
        self.records.iter().all(|record| record.is_fresh || !record.is_wanted)
    }

    /// Starts on what is wanted and stale. Until a load has ended, nobody knows what else will be
    /// wanted, so nothing is dropped before that.
    pub(super) fn proceed(&mut self, base: &Options) {
        let due = || self.records.iter().filter(|record| record.is_wanted && !record.is_fresh);
        let load = due().find(|record| record.task.purpose != Purpose::Lint);
        let lint = due().find(|record| record.task.purpose == Purpose::Lint);
        for (worker, record) in [(&mut self.loads, load), (&mut self.lints, lint)] {
            if let Some(TaskRecord { task, .. }) = record.filter(|_| worker.running.is_none()) {
                worker.start(task, base);
            }
        }
        if load.is_none() {
            self.records.retain(|record| record.is_wanted);
        }
        let running = self.loads.running.iter().chain(&self.lints.running);
        for Assignment { task, options, cancellation } in running {
            if self.records.iter().all(|it| it.task != *task) || options.files != base.files {
                cancellation.cancel();
            }
        }
    }

    pub(super) fn finish(&mut self, mut outcome: TaskOutcome) {
        let worker =
            if outcome.task.purpose == Purpose::Lint { &mut self.lints } else { &mut self.loads };
        if worker.running.take().is_some_and(|assignment| assignment.cancellation.is_cancelled()) {
            return;
        }
        if let Some(record) = self.records.iter_mut().find(|record| record.task == outcome.task) {
            if outcome.problems.is_empty() && outcome.panic.is_none() {
                record.engine =
                    outcome.compiled.take().map(|compiled| Rc::new(Engine::new(compiled)));
            }
            record.last = Some(outcome);
        }
    }

    /// The paths at which a change matters.
    pub(super) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.records.iter().flat_map(|record| &record.last).flat_map(|last| last.reads.paths())
    }
}
