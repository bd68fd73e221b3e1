//! Bounds the steps and the memory that a check may use, and lets another thread stop it early.
//!
//! A check is any work on modules before a program is read. Many are exponential at worst, so every
//! loop that can run long calls [`spend`], and whatever can grow large calls [`keep`] or [`afford`].
//! A step is about as much work as reading and writing a few words. Steps and bytes are counted,
//! not measured, so a module passes or fails alike on every machine.
//!
//! The open [`Budget`] belongs to the thread. When it runs out, or its [`Cancellation`] is set, the
//! check is unwound, as in rust-analyzer: no caller in between can mistake a search that was cut
//! short for one that found nothing. This is no panic, and prints nothing, but it does need
//! `panic = "unwind"`. Outside [`Budget::run`], work is free.

mod threads;

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::hash::{Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub use self::threads::{Job, side_by_side};
use crate::ids::ItemPlace;
use crate::limits::Limits;

/// What it costs to hash, or to allocate, a small value.
pub const LOOKUP: usize = 10;

/// How many steps pass between two looks at the cancellation.
const STEPS_PER_POLL: u64 = 1 << 16;

/// What a check can run out of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resource {
    /// [`Limits::check_steps`]
    Steps,
    /// [`Limits::check_bytes`]
    Bytes,
}

/// A check has used up its budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exhausted {
    /// What ran out.
    pub resource: Resource,
}

/// What is left for one check, or for several that share it.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    steps: u64,
    bytes: usize,
}

/// The budget that is being spent.
#[derive(Clone, Copy)]
struct Account {
    /// The value of [`steps_taken`] that it may not pass.
    last_step: u64,
    bytes_left: usize,
    /// It stays exhausted, even if a caller has caught the unwinding.
    exhausted: Option<Exhausted>,
}

thread_local! {
    static STEPS: Cell<u64> = const { Cell::new(0) };
    /// The value of `STEPS` from which on `spend` takes its slow path.
    static NEXT_POLL: Cell<u64> = const { Cell::new(0) };
    static ACCOUNT: Cell<Option<Account>> = const { Cell::new(None) };
    static CANCELLATION: RefCell<Option<Cancellation>> = const { RefCell::new(None) };
    static FOCUS: Cell<Option<ItemPlace>> = const { Cell::new(None) };
}

impl Budget {
    /// All that `limits` give one check.
    pub fn new(limits: Limits) -> Self {
        Self { steps: limits.check_steps as u64, bytes: limits.check_bytes }
    }

    /// Does `work` at the expense of this budget, and of no other that is open.
    pub fn run<T>(&mut self, work: impl FnOnce() -> T) -> Result<T, Exhausted> {
        let start = steps_taken();
        let last_step = start.saturating_add(self.steps);
        let outer = open(Some(Account { last_step, bytes_left: self.bytes, exhausted: None }));
        let outcome = catch_unwind(AssertUnwindSafe(work));
        let taken = steps_taken() - start;
        self.steps = self.steps.saturating_sub(taken);
        let resumed = |it: Account| Account { last_step: it.last_step.saturating_add(taken), ..it };
        let own = open(outer.map(resumed));
        let value = caught::<T, Exhausted>(outcome)?;
        own.and_then(|account| account.exhausted).map_or(Ok(value), Err)
    }
}

/// Stops the checks of another thread. Clones share their state.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

struct Cancelled;

impl Cancellation {
    /// Makes [`Self::run`] return soon.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// What `work` gives, unless it is cancelled first.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let outer = CANCELLATION.replace(Some(self.clone()));
        NEXT_POLL.set(0);
        let outcome = catch_unwind(AssertUnwindSafe(work));
        CANCELLATION.set(outer);
        caught::<T, Cancelled>(outcome).ok()
    }
}

/// Whether this thread is inside [`Budget::run`].
pub fn is_open() -> bool {
    ACCOUNT.get().is_some()
}

/// All the steps that this thread has taken so far, under any budget or none.
pub fn steps_taken() -> u64 {
    STEPS.get()
}

/// Does `work` under the open budget, and returns if that runs out, so that the caller can say where.
pub fn attempt<T>(work: impl FnOnce() -> T) -> Result<T, Exhausted> {
    caught(catch_unwind(AssertUnwindSafe(work)))
}

/// Takes `steps` from the open budget.
#[inline]
pub fn spend(steps: usize) {
    let taken = STEPS.get().saturating_add(steps as u64);
    STEPS.set(taken);
    if taken >= NEXT_POLL.get() {
        poll();
    }
}

/// Takes `bytes` from the open budget, until the end of the enclosing [`scratch`].
pub fn keep(bytes: usize) {
    afford(bytes);
    ACCOUNT.set(ACCOUNT.get().map(|it| Account { bytes_left: it.bytes_left - bytes, ..it }));
    spend(bytes / 16);
}

/// Makes sure that there is room for `bytes` besides what is kept, but does not take them.
pub fn afford(bytes: usize) {
    if ACCOUNT.get().is_some_and(|account| bytes > account.bytes_left) {
        exhaust(Resource::Bytes);
    }
}

/// Does `work`, and then gives back the memory that it has kept.
pub fn scratch<T>(work: impl FnOnce() -> T) -> T {
    let Some(Account { bytes_left, .. }) = ACCOUNT.get() else { return work() };
    let value = work();
    ACCOUNT.set(ACCOUNT.get().map(|account| Account { bytes_left, ..account }));
    value
}

/// About how many bytes `value` takes, with all that it owns: as many as it hashes.
pub fn weight<T: Hash>(value: &T) -> usize {
    struct Scale(usize);
    impl Hasher for Scale {
        fn write(&mut self, bytes: &[u8]) {
            self.0 += bytes.len();
        }

        fn finish(&self) -> u64 {
            self.0 as u64
        }
    }
    let mut scale = Scale(size_of::<T>());
    value.hash(&mut scale);
    scale.0
}

/// Notes which item of the grammar is being compiled, to be named if a limit is passed.
pub(crate) fn focus(place: impl Into<Option<ItemPlace>>) {
    FOCUS.set(place.into());
}

/// The place that [`focus`] was last given.
pub(crate) fn focused() -> Option<ItemPlace> {
    FOCUS.get()
}

/// Returns the account that was open before.
fn open(account: Option<Account>) -> Option<Account> {
    NEXT_POLL.set(0);
    ACCOUNT.replace(account)
}

#[cold]
fn poll() {
    if CANCELLATION.with_borrow(|it| it.as_ref().is_some_and(Cancellation::is_cancelled)) {
        resume_unwind(Box::new(Cancelled));
    }
    let mut next = steps_taken().saturating_add(STEPS_PER_POLL);
    if let Some(account) = ACCOUNT.get() {
        if account.exhausted.is_some() || steps_taken() > account.last_step {
            exhaust(Resource::Steps);
        }
        next = next.min(account.last_step);
    }
    NEXT_POLL.set(next);
}

fn exhaust(resource: Resource) -> ! {
    let account = ACCOUNT.get();
    let first = account.and_then(|it| it.exhausted).unwrap_or(Exhausted { resource });
    open(account.map(|account| Account { exhausted: Some(first), ..account }));
    resume_unwind(Box::new(first))
}

/// Turns an unwinding whose payload is an `E` into an error, and resumes any other.
fn caught<T, E: Any>(outcome: std::thread::Result<T>) -> Result<T, E> {
    outcome.map_err(|payload| *payload.downcast().unwrap_or_else(|other| resume_unwind(other)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn budget(steps: u64, bytes: usize) -> Budget {
        Budget { steps, bytes }
    }

    fn ran_out<T>(outcome: Result<T, Exhausted>) -> Option<Resource> {
        outcome.err().map(|it| it.resource)
    }

    #[test]
    fn runs_share_the_steps_of_their_budget_to_the_last() {
        let mut shared = budget(10, 0);
        assert_eq!(ran_out(shared.run(|| spend(6))), None);
        assert_eq!(ran_out(shared.run(|| spend(4))), None);
        assert_eq!(ran_out(shared.run(|| spend(1))), Some(Resource::Steps));
    }

    #[test]
    fn an_inner_budget_costs_the_outer_one_nothing() {
        let outcome = budget(10, 0).run(|| {
            assert_eq!(ran_out(budget(100, 0).run(|| spend(101))), Some(Resource::Steps));
            spend(10);
        });
        assert_eq!(ran_out(outcome), None);
    }

    #[test]
    fn only_scratch_memory_comes_back() {
        let twice = |work: fn()| ran_out(budget(100, 100).run(|| (work(), work())));
        assert_eq!(twice(|| scratch(|| keep(60))), None);
        assert_eq!(twice(|| afford(60)), None);
        assert_eq!(twice(|| keep(60)), Some(Resource::Bytes));
    }

    #[test]
    fn exhaustion_cannot_be_swallowed() {
        let outcome = budget(100, 100).run(|| attempt(|| afford(101)).is_ok());
        assert_eq!(ran_out(outcome), Some(Resource::Bytes));
    }

    #[test]
    fn a_cancellation_passes_through_budgets_within_one_poll() {
        let (cancellation, start) = (Cancellation::default(), steps_taken());
        let work = || {
            spend(1);
            cancellation.cancel();
            (0..10 * STEPS_PER_POLL).for_each(|_| spend(1));
        };
        assert!(cancellation.run(|| budget(u64::MAX, 0).run(work)).is_none());
        assert!(steps_taken() - start <= STEPS_PER_POLL + 1);
        assert!(!is_open());
    }
}
