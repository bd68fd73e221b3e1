//! Runs one job for each file on several threads, and delivers the results in the files' order.
//!
//! A thread may run only so far ahead of the oldest unfinished job. That costs a little time behind
//! a very large file, and keeps memory independent of the number of files.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex};
use std::thread;

/// How many results may wait for their turn, for each thread.
const LEAD: usize = 128;

/// Each thread calls `new_worker` once, and gives its share of `jobs` to what that returns.
/// When `deliver` breaks, the jobs that have not started are dropped.
pub(crate) fn run<Job: Send, Done: Send, Worker: FnMut(Job) -> Done>(
    mut jobs: impl Iterator<Item = Job> + Send,
    threads: NonZeroUsize,
    new_worker: impl Fn() -> Worker + Sync,
    deliver: impl FnMut(Done) -> ControlFlow<()> + Send,
) {
    let first_jobs: Vec<Job> = jobs.by_ref().take(threads.get()).collect();
    let threads = first_jobs.len();
    let jobs = first_jobs.into_iter().chain(jobs).fuse();
    let state =
        QueueState { jobs, delivered: 0, started: VecDeque::new(), stopped: false, deliver };
    let queue = Queue {
        state: Mutex::new(state),
        advanced: Condvar::new(),
        capacity: threads.max(1) * LEAD,
    };
    let work = || {
        let _guard = WakeOnPanic(&queue);
        let mut worker = new_worker();
        while let Some((index, job)) = queue.start() {
            queue.finish(index, worker(job));
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            // If the system grants no more threads, those we have do the work.
            if thread::Builder::new().spawn_scoped(scope, work).is_err() {
                break;
            }
        }
        work();
    });
}

struct Queue<Jobs, Done, Deliver> {
    state: Mutex<QueueState<Jobs, Done, Deliver>>,
    advanced: Condvar,
    capacity: usize,
}

struct QueueState<Jobs, Done, Deliver> {
    jobs: Jobs,
    delivered: usize,
    /// A slot for each job that has started and is not yet delivered.
    started: VecDeque<Option<Done>>,
    stopped: bool,
    deliver: Deliver,
}

impl<Jobs: Iterator, Done, Deliver: FnMut(Done) -> ControlFlow<()>> Queue<Jobs, Done, Deliver> {
    fn start(&self) -> Option<(usize, Jobs::Item)> {
        let is_full = |state: &mut QueueState<_, _, _>| {
            state.started.len() >= self.capacity && !state.stopped
        };
        let mut state = self.advanced.wait_while(self.state.lock().ok()?, is_full).ok()?;
        if state.stopped {
            return None;
        }
        let next = (state.delivered + state.started.len(), state.jobs.next()?);
        state.started.push_back(None);
        Some(next)
    }

    fn finish(&self, index: usize, done: Done) {
        let Ok(mut state) = self.state.lock() else { return };
        let was_full = state.started.len() >= self.capacity;
        let slot = index - state.delivered;
        state.started[slot] = Some(done);
        while !state.stopped
            && let Some(done) = state.started.front_mut().and_then(Option::take)
        {
            state.started.pop_front();
            state.delivered += 1;
            state.stopped = (state.deliver)(done).is_break();
        }
        if was_full {
            self.advanced.notify_all();
        }
    }
}

/// Keeps the other threads from waiting for ever for the result of one that has panicked.
struct WakeOnPanic<'q, Jobs, Done, Deliver>(&'q Queue<Jobs, Done, Deliver>);

impl<Jobs, Done, Deliver> Drop for WakeOnPanic<'_, Jobs, Done, Deliver> {
    fn drop(&mut self) {
        if thread::panicking() {
            if let Ok(mut state) = self.0.state.lock() {
                state.stopped = true;
            }
            self.0.advanced.notify_all();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    const THREADS: NonZeroUsize = NonZeroUsize::new(4).unwrap();

    /// Runs the jobs `0..count` until `last` is delivered, and returns what was delivered.
    fn check(count: usize, last: usize, job: impl Fn(usize) + Sync) -> Vec<usize> {
        let mut delivered = Vec::new();
        let worker = |index| {
            job(index);
            index
        };
        let deliver = |index| {
            delivered.push(index);
            if index == last { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        run(0..count, THREADS, || worker, deliver);
        delivered
    }

    #[test]
    fn results_arrive_in_order() {
        for count in [0, 1, 3, 5000] {
            let delivered = check(count, usize::MAX, |_| thread::yield_now());
            assert_eq!(delivered, Vec::from_iter(0..count));
        }
    }

    #[test]
    fn a_break_ends_the_batch_and_the_lead_is_bounded() {
        let started = AtomicUsize::new(0);
        let delivered = check(100_000, 2, |_| _ = started.fetch_add(1, Ordering::Relaxed));
        assert_eq!(delivered, [0, 1, 2]);
        assert!(started.into_inner() <= 2 + THREADS.get() * LEAD);
    }

    #[test]
    #[should_panic]
    fn a_panic_does_not_hang_the_other_threads() {
        check(5000, usize::MAX, |index| assert_ne!(index, 7));
    }
}
