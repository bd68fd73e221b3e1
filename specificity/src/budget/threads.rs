//! Runs checks that have budgets of their own on several threads, with the outcome that one would have.

use std::num::NonZeroUsize;
use std::panic::resume_unwind;
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::{Budget, CANCELLATION, spend, steps_taken};

/// As large as a main thread's, so that a job can go as deep on any thread.
const STACK_BYTES: usize = 8 << 20;

/// Work that any thread can do. It must open a [`Budget`] of its own.
pub type Job<'j, T> = Box<dyn FnOnce() -> T + Send + 'j>;

/// Does `own` on this thread, while up to `threads - 1` others start on `jobs`, and then joins in.
/// The results of the jobs are in their order. All threads heed this thread's cancellation, and
/// their steps count among its [`steps_taken`].
pub fn side_by_side<T: Send, Own>(
    threads: NonZeroUsize,
    own: impl FnOnce() -> Own,
    jobs: Vec<Job<'_, T>>,
) -> (Own, Vec<T>) {
    let others = jobs.len().min(threads.get() - 1);
    let jobs = Mutex::new(jobs.into_iter().enumerate());
    let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work = || Vec::from_iter(std::iter::from_fn(next).map(|(index, job)| (index, job())));
    let cancellation = CANCELLATION.with_borrow(Clone::clone);
    let work_elsewhere = || {
        CANCELLATION.set(cancellation.clone());
        (work(), steps_taken())
    };
    thread::scope(|scope| {
        let spawn =
            |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work_elsewhere);
        // If the system grants no more threads, those we have do the work.
        let others = Vec::from_iter((0..others).map(spawn).map_while(Result::ok));
        let (own, mut results) = (own(), work());
        for other in others {
            let (done, steps) = other.join().unwrap_or_else(|payload| resume_unwind(payload));
            results.extend(done);
            // The jobs have paid for these steps, so no budget that is open here does.
            _ = Budget { steps, bytes: 0 }.run(|| spend(steps as usize));
        }
        results.sort_by_key(|&(index, _)| index);
        (own, results.into_iter().map(|(_, result)| result).collect())
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;
    use crate::budget::Cancellation;

    const TWO: NonZeroUsize = NonZeroUsize::new(2).unwrap();

    #[test]
    fn results_keep_their_order_and_the_steps_of_all_threads_count() {
        let (met, start) = (&Barrier::new(2), steps_taken());
        let job = |index: usize| -> Job<usize> {
            Box::new(move || {
                if index == 0 {
                    met.wait();
                }
                Budget { steps: 100, bytes: 0 }.run(|| spend(100)).unwrap();
                index
            })
        };
        let work = || side_by_side(TWO, || met.wait(), (0..5).map(job).collect()).1;
        assert_eq!(Budget { steps: 1, bytes: 0 }.run(work), Ok(vec![0, 1, 2, 3, 4]));
        assert_eq!(steps_taken() - start, 500);
    }

    #[test]
    fn a_cancellation_stops_the_other_threads() {
        let (met, cancellation) = (Barrier::new(2), Cancellation::default());
        let endless: Job<()> = Box::new(|| {
            met.wait();
            loop {
                spend(1);
            }
        });
        let own = || (met.wait(), cancellation.cancel());
        assert!(cancellation.run(|| side_by_side(TWO, own, vec![endless])).is_none());
    }
}
