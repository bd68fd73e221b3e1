//! Tries the cures that were proposed for ties, by checking the edited modules again, and keeps
//! only those that work. That is costly, so the number of trials is bounded.

use crate::diagnostic::{Code, Diagnostic, Edit, Fix, Severity};

/// A trial checks every module again, so one run makes no more than these.
const MOST_TRIALS: usize = 48;
const MOST_TRIALS_FOR_ONE: usize = 8;

/// Gives each clash or overlap its `fix`: the smallest edit after which it is gone and no error is new.
/// One that takes nothing from a base is preferred, and none may leave a production dead.
///
/// `recheck` gives the diagnostics of the same modules with some edits made; see [`crate::Edited`].
pub fn confirm_fixes(
    diagnostics: &mut [Diagnostic],
    mut recheck: impl FnMut(&[Edit]) -> Vec<Diagnostic>,
) {
    let mut trials = 0..MOST_TRIALS;
    for index in 0..diagnostics.len() {
        let cures = std::mem::take(&mut diagnostics[index].cures);
        let mut best: Option<(usize, Fix)> = None;
        for (cure, _) in cures.into_iter().take(MOST_TRIALS_FOR_ONE).zip(&mut trials) {
            let after = recheck(&cure.edits);
            if !is_cured(diagnostics, index, &after) || is_killed(&diagnostics[index], &after) {
                continue;
            }
            let harm = after.iter().filter(|it| it.code == Code::TakesOver).count();
            if best.as_ref().is_none_or(|&(least, _)| harm < least) {
                best = Some((harm, cure));
            }
            if harm == 0 {
                break;
            }
        }
        if let Some((_, fix)) = best {
            diagnostics[index].fix = Some(fix);
        }
    }
}

/// Whether each error that is left was there before, and is not the one at `index`.
fn is_cured(before: &[Diagnostic], index: usize, after: &[Diagnostic]) -> bool {
    let mut others: Vec<&Diagnostic> = before.iter().collect();
    others.remove(index);
    after.iter().filter(|it| it.severity == Severity::Error).all(|error| {
        let known =
            others.iter().position(|it| it.code == error.code && it.message == error.message);
        known.map(|known| others.remove(known)).is_some()
    })
}

/// Whether a production on one of the lines of `tie` can no longer win. No cure adds a line.
fn is_killed(tie: &Diagnostic, after: &[Diagnostic]) -> bool {
    let dead = after.iter().filter(|it| it.code == Code::DeadProduction).flat_map(|it| &it.primary);
    dead.map(|label| &label.location).any(|dead| {
        let lines = dead.position().line..=dead.source.position(dead.span.end).line;
        (tie.primary.iter().chain(&tie.secondary).map(|label| &label.location))
            .any(|it| it.source.name() == dead.source.name() && lines.contains(&it.position().line))
    })
}
