//! Follows recipes in the background, and keeps their outcomes for as long as they are wanted.
//!
//! Nothing here is told what has changed. An outcome lists what it has read, and is fresh as long
//! as the disk and the buffers still say the same. Lints have a thread of their own, so that no
//! language waits for one.
//!
//! What a running job has read is not known yet, so it is cancelled when the buffer of any module
//! changes, and started again if it is still wanted.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::mpsc::{self, Sender};
use std::{io, thread};

use metafront_languages::{Diagnostic, Severity};
use metafront_preprocessor::Options;
use metafront_preprocessor::editing::{Reads, have_same_unsaved};
use metafront_specificity::budget::Cancellation;

use super::engine::Engine;
use super::task::{Outcome, Purpose, Recipe};
use crate::lsp::server::Event;

/// As much as a main thread has, for the readers of modules.
const STACK_BYTES: usize = 8 << 20;

pub(crate) struct Jobs {
    jobs: Vec<Job>,
    loads: Lane,
    lints: Lane,
}

pub(crate) struct Job {
    recipe: Recipe,
    /// `None` until it has first ended.
    pub(crate) reads: Option<Reads>,
    /// The last good one.
    pub(crate) engine: Option<Rc<Engine>>,
    pub(crate) problems: Vec<Diagnostic>,
    pub(crate) is_fresh: bool,
    is_wanted: bool,
}

impl Job {
    pub(crate) fn first_error(&self) -> Option<&Diagnostic> {
        self.problems.iter().find(|it| it.severity == Severity::Error)
    }
}

/// A thread that is given one recipe at a time, so that none waits there and grows stale.
struct Lane {
    orders: Sender<Order>,
    running: Option<Order>,
}

#[derive(Clone)]
struct Order {
    recipe: Recipe,
    options: Options,
    cancellation: Cancellation,
}

impl Lane {
    fn new(name: &str, events: Sender<Event>) -> io::Result<Self> {
        let (orders, received) = mpsc::channel::<Order>();
        thread::Builder::new().name(name.into()).stack_size(STACK_BYTES).spawn(move || {
            for Order { recipe, options, cancellation } in received {
                _ = events.send(Event::Done(recipe.follow(&options, &cancellation).into()));
            }
        })?;
        Ok(Self { orders, running: None })
    }

    fn start(&mut self, recipe: &Recipe, base: &Options) {
        let (options, cancellation) = (recipe.options(base), Cancellation::default());
        let order = Order { recipe: recipe.clone(), options, cancellation };
        self.running = self.orders.send(order.clone()).is_ok().then_some(order);
    }
}

impl Jobs {
    pub(crate) fn new(events: &Sender<Event>) -> io::Result<Self> {
        let lane = |name| Lane::new(name, events.clone());
        Ok(Self { jobs: Vec::new(), loads: lane("load")?, lints: lane("lint")? })
    }

    /// Finds out what is still fresh. All that is needed has to be wanted anew.
    pub(crate) fn review(&mut self, base: &Options) {
        for job in &mut self.jobs {
            let holds = |reads: &Reads| reads.still_hold(&job.recipe.options(base));
            (job.is_fresh, job.is_wanted) = (job.reads.as_ref().is_some_and(holds), false);
        }
    }

    pub(crate) fn want(&mut self, recipe: &Recipe) -> &Job {
        let index = self.jobs.iter().position(|it| it.recipe == *recipe).unwrap_or(self.jobs.len());
        if index == self.jobs.len() {
            let (reads, engine, problems, is_fresh, is_wanted) = Default::default();
            let recipe = recipe.clone();
            self.jobs.push(Job { recipe, reads, engine, problems, is_fresh, is_wanted });
        }
        self.jobs[index].is_wanted = true;
        &self.jobs[index]
    }

    pub(crate) fn get(&self, recipe: &Recipe) -> Option<&Job> {
        self.jobs.iter().find(|it| it.recipe == *recipe)
    }

    /// Whether the modules of `lint` are known to have no error, from a load that has ended.
    pub(crate) fn have_loaded(&self, lint: &Recipe) -> bool {
        let is_its_load = |it: &Recipe| it.purpose != Purpose::Lint && it.lint() == *lint;
        self.jobs.iter().any(|it| is_its_load(&it.recipe) && it.is_fresh && it.problems.is_empty())
    }

    /// Whether all that is wanted is fresh.
    pub(crate) fn are_settled(&self) -> bool {
        self.jobs.iter().all(|job| job.is_fresh || !job.is_wanted)
    }

    /// Starts on what is wanted and stale. Until a load has ended, nobody knows what else will be
    /// wanted, so nothing is dropped before that.
    pub(crate) fn proceed(&mut self, base: &Options) {
        let due = || self.jobs.iter().filter(|job| job.is_wanted && !job.is_fresh);
        let load = due().find(|job| job.recipe.purpose != Purpose::Lint);
        let lint = due().find(|job| job.recipe.purpose == Purpose::Lint);
        for (lane, job) in [(&mut self.loads, load), (&mut self.lints, lint)] {
            if let Some(Job { recipe, .. }) = job.filter(|_| lane.running.is_none()) {
                lane.start(recipe, base);
            }
        }
        if load.is_none() {
            self.jobs.retain(|job| job.is_wanted);
        }
        for order in self.loads.running.iter().chain(&self.lints.running) {
            if self.get(&order.recipe).is_none() || !have_same_unsaved(&order.options, base) {
                order.cancellation.cancel();
            }
        }
    }

    pub(crate) fn finish(&mut self, Outcome { recipe, reads, compiled, problems }: Outcome) {
        let lane = if recipe.purpose == Purpose::Lint { &mut self.lints } else { &mut self.loads };
        if lane.running.take().is_some_and(|order| order.cancellation.is_cancelled()) {
            return;
        }
        if let Some(job) = self.jobs.iter_mut().find(|job| job.recipe == recipe) {
            if problems.is_empty() {
                job.engine = compiled.map(|compiled| Rc::new(Engine::new(compiled)));
            }
            (job.reads, job.problems) = (Some(reads), problems);
        }
    }

    /// The paths at which a change matters.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.jobs.iter().flat_map(|job| &job.reads).flat_map(Reads::paths)
    }
}
