//! Finds, for each of many problems, the first of its guesses that works (adaptive group testing).
//!
//! A trial compiles a whole grammar, so guesses are tried in batches: the best guess of every problem
//! at once. A guess that is seen to fail gives way to the next. A batch is split only if it fails and
//! no one guess is to blame. So the number of trials follows the guesses of one problem, and not the
//! number of problems.

use metafront_specificity::budget;

/// One of the guesses of one problem. Both are counted from 0, and the best guess comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Guess {
    pub(crate) problem: usize,
    pub(crate) rank: usize,
}

/// What came of trying a batch.
pub(crate) enum Verdict {
    /// These guesses have failed. If there is none, the whole batch works.
    Failed(Vec<Guess>),
    /// Something has failed, and any guess may be the cause.
    Unclear,
    /// No more trials can be afforded.
    GivenUp,
}

/// The guesses that work, at most one for each problem. `counts` says how many each problem has.
///
/// Two guesses that `interfere` are never in one batch. `trial` gets a batch, and the guesses that
/// have been accepted so far.
pub(crate) fn first_that_work(
    counts: &[usize],
    interfere: impl Fn(Guess, Guess) -> bool,
    mut trial: impl FnMut(&[Guess], &[Guess]) -> Verdict,
) -> Vec<Guess> {
    let best = (0..counts.len()).map(|problem| Guess { problem, rank: 0 });
    let (mut groups, mut accepted) = (vec![Vec::from_iter(best)], Vec::new());
    while let Some(mut group) = groups.pop() {
        group.retain(|guess| guess.rank < counts[guess.problem]);
        group.sort_unstable();
        let (mut batch, mut waiting) = (Vec::new(), Vec::new());
        for guess in group {
            budget::spend(batch.len());
            let must_wait = batch.iter().any(|&other| interfere(guess, other));
            if must_wait { waiting.push(guess) } else { batch.push(guess) }
        }
        if batch.is_empty() {
            continue;
        }
        let failed = match trial(&batch, &accepted) {
            Verdict::GivenUp => break,
            Verdict::Failed(failed) => failed,
            Verdict::Unclear if batch.len() == 1 => batch.clone(),
            Verdict::Unclear => {
                let later_half = batch.split_off(batch.len() / 2);
                groups.extend([waiting, later_half, batch]);
                continue;
            }
        };
        if failed.is_empty() {
            accepted.extend(batch);
        } else {
            // One failure can hide another, so the guesses that passed are tried again.
            let next =
                |it: Guess| Guess { rank: it.rank + usize::from(failed.contains(&it)), ..it };
            waiting.extend(batch.into_iter().map(next));
        }
        groups.push(waiting);
    }
    accepted
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The rank accepted for each of 100 problems with 4 guesses, and the number of trials.
    fn sift(
        interfere: impl Fn(Guess, Guess) -> bool,
        verdict: impl Fn(&[Guess]) -> Verdict,
    ) -> (Vec<Option<usize>>, usize) {
        let (mut ranks, mut trials) = (vec![None; 100], 0);
        let counted = |batch: &[Guess], _: &[Guess]| {
            trials += 1;
            verdict(batch)
        };
        for guess in first_that_work(&[4; 100], interfere, counted) {
            assert_eq!(ranks[guess.problem].replace(guess.rank), None);
        }
        (ranks, trials)
    }

    #[test]
    fn failures_that_are_blamed_cost_one_trial_for_each_rank() {
        let fails = |it: &Guess| it.rank < it.problem % 5;
        let verdict = |it: &[Guess]| Verdict::Failed(it.iter().copied().filter(fails).collect());
        let expected = (0..100).map(|problem| Some(problem % 5).filter(|&rank| rank < 4));
        assert_eq!(sift(|_, _| false, verdict), (expected.collect(), 5));
    }

    #[test]
    fn an_unclear_failure_is_found_by_halving() {
        let (ranks, trials) = sift(
            |_, _| false,
            |batch| match batch.contains(&Guess { problem: 37, rank: 0 }) {
                true => Verdict::Unclear,
                false => Verdict::Failed(Vec::new()),
            },
        );
        assert_eq!(ranks, Vec::from_iter((0..100).map(|it| Some(usize::from(it == 37)))));
        assert!(trials <= 16, "{trials}");
    }

    #[test]
    fn guesses_that_interfere_are_tried_apart() {
        let verdict = |batch: &[Guess]| {
            assert_eq!(batch.len(), 50);
            Verdict::Failed(Vec::new())
        };
        let are_twins = |one: Guess, other: Guess| one.problem / 2 == other.problem / 2;
        assert_eq!(sift(are_twins, verdict), (vec![Some(0); 100], 2));
    }
}
