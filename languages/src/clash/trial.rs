//! Tries the cures that were proposed for diagnostics, by checking the edited modules again, and
//! keeps only those that work and do no harm.
//!
//! Cures are tried in [`batches`](crate::batches). Besides saving time, that shows more: a check
//! looks for warnings only when every error is cured.

use std::collections::BTreeSet;
use std::mem::take;

use rustc_hash::FxHashMap;

use crate::batches::{Guess, Verdict, first_that_work};
use crate::diagnostic::{Code, Diagnostic, Edit, Fix, Severity};
use crate::source::{Location, Span};

/// A trial checks every module again, so one run makes no more than these.
const MOST_TRIALS: usize = 48;
const MOST_CURES_FOR_ONE: usize = 8;

/// Gives each diagnostic that has cures its `fix`: the first cure after which it is gone, no error is
/// new, no production is dead and no text is refused. One that takes nothing from a base is preferred.
/// Where a text is ambiguous, a cure for the other reading becomes the `alternative`.
///
/// `recheck` gives the diagnostics of the same modules with some edits made; see [`crate::Edited`].
pub fn confirm_fixes(
    diagnostics: &mut [Diagnostic],
    recheck: impl FnMut(&[Edit]) -> Vec<Diagnostic>,
) {
    let mut cures = Vec::new();
    for diagnostic in diagnostics.iter_mut() {
        if !diagnostic.cures.is_empty() {
            diagnostic.fix = None;
        }
        cures.push([take(&mut diagnostic.cures), take(&mut diagnostic.rival_cures)]);
    }
    let (own, rivals): (Vec<_>, Vec<_>) = cures.into_iter().map(Into::into).unzip();
    let mut trials = Trials { before: diagnostics, recheck, left: MOST_TRIALS };
    let fixes = trials.best(own, &[]);
    let alternatives = trials.best(rivals, &fixes);
    // Where the trials ran out, a fix without an alternative may only seem to be the one way.
    let is_complete = trials.left > 0;
    for ((diagnostic, fix), alternative) in diagnostics.iter_mut().zip(fixes).zip(alternatives) {
        let mut found = [fix.found, alternative.found].into_iter().flatten();
        if (is_complete || !alternative.was_sought)
            && let Some(fix) = found.next()
        {
            (diagnostic.fix, diagnostic.alternative) = (Some(fix), found.next());
        }
    }
}

/// Whether the fixes of two diagnostics can be made at once, since neither bears on the other.
pub fn are_independent(one: &Diagnostic, other: &Diagnostic) -> bool {
    let (Some(fix), Some(other_fix)) = (&one.fix, &other.fix) else { return true };
    !Cure { of: one, fix }.interferes(Cure { of: other, fix: other_fix })
}

#[derive(Clone, Copy)]
struct Cure<'d> {
    of: &'d Diagnostic,
    fix: &'d Fix,
}

impl<'d> Cure<'d> {
    fn edited(self) -> impl Iterator<Item = &'d Location> + Clone {
        self.fix.edits.iter().map(|edit| &edit.location)
    }

    fn reach(self) -> Reach {
        match self.of.code {
            Code::AttractorOverlap => Reach::Round,
            Code::TerminalOverlap => Reach::Grammar,
            _ => Reach::Production,
        }
    }

    /// Whether the two edit one place, or one might pass a trial only thanks to the other.
    fn interferes(self, other: Self) -> bool {
        // A guard ends its own clash, whatever is done to the other side.
        let helps = |one: Self, other: Self| {
            other.of.code != Code::SpecificityClash && touch(one.edited(), places(other.of))
        };
        touch(self.edited(), other.edited()) || helps(self, other) || helps(other, self)
    }
}

/// Where a cure can take errors away. A new guard does so for its production, a changed attractor
/// for its round, and a narrowed terminal anywhere.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Production,
    Round,
    Grammar,
}

/// What the trials have made of some cures of one diagnostic.
struct Choice {
    was_sought: bool,
    found: Option<Fix>,
}

struct Trials<'d, R> {
    before: &'d [Diagnostic],
    recheck: R,
    left: usize,
}

impl<R: FnMut(&[Edit]) -> Vec<Diagnostic>> Trials<'_, R> {
    /// For each diagnostic, the best of its `cures`. They are tried beside the `earlier` choices.
    fn best(&mut self, mut cures: Vec<Vec<Fix>>, earlier: &[Choice]) -> Vec<Choice> {
        let unmade = |it: &Vec<Fix>| Choice { was_sought: !it.is_empty(), found: None };
        let mut choices = Vec::from_iter(cures.iter().map(unmade));
        let before = self.before;
        for may_take_over in [false, true] {
            let counts = Vec::from_iter(cures.iter().map(|it| it.len().min(MOST_CURES_FOR_ONE)));
            let cure =
                |it: Guess| Cure { of: &before[it.problem], fix: &cures[it.problem][it.rank] };
            let made = (before.iter().zip(&choices).chain(before.iter().zip(earlier)))
                .filter_map(|(of, choice)| Some(Cure { of, fix: choice.found.as_ref()? }));
            let made = Vec::from_iter(made);
            let mut greedy = vec![Vec::new(); cures.len()];
            let trial = |batch: &[Guess], accepted: &[Guess]| {
                let Some(left) = self.left.checked_sub(1) else { return Verdict::GivenUp };
                self.left = left;
                let tried = Vec::from_iter(batch.iter().map(|&it| cure(it)));
                let beside = accepted.iter().map(|&it| cure(it)).chain(made.iter().copied());
                let Some(faults) = self.faults(&tried, beside, may_take_over) else {
                    return Verdict::Unclear;
                };
                let mut failed = Vec::new();
                for (&guess, codes) in batch.iter().zip(faults).filter(|it| !it.1.is_empty()) {
                    let Cure { of, fix } = cure(guess);
                    if of.code != Code::TakesOver && codes.iter().all(|&it| it == Code::TakesOver) {
                        greedy[guess.problem].push(fix.clone());
                    }
                    failed.push(guess);
                }
                Verdict::Failed(failed)
            };
            let interfere = |one, other| cure(one).interferes(cure(other));
            for guess in first_that_work(&counts, interfere, trial) {
                choices[guess.problem].found = Some(cure(guess).fix.clone());
                greedy[guess.problem].clear();
            }
            cures = greedy;
        }
        choices
    }

    /// For each cure that is `tried`, the codes of the harm that it does. `None` means harm that
    /// cannot be traced. Those cures `beside` them that do not interfere are made too.
    fn faults<'c>(
        &mut self,
        tried: &[Cure<'c>],
        beside: impl Iterator<Item = Cure<'c>>,
        may_take_over: bool,
    ) -> Option<Vec<Vec<Code>>> {
        let mut made = tried.to_vec();
        for cure in beside {
            if !made.iter().any(|it| std::ptr::eq(it.of, cure.of) || it.interferes(cure)) {
                made.push(cure);
            }
        }
        // A fix may be made alone, so it must not owe its success to one of another kind.
        for reach in BTreeSet::from_iter(tried.iter().map(|it| it.reach())) {
            let alike = Vec::from_iter(made.iter().copied().filter(|it| it.reach() == reach));
            if alike.len() == made.len() {
                break;
            }
            let faults = self.check(tried, &alike, may_take_over)?;
            if faults.iter().any(|it| !it.is_empty()) {
                return Some(faults);
            }
        }
        self.check(tried, &made, may_take_over)
    }

    /// As [`Self::faults`], after one check with just these cures `made`.
    fn check(
        &mut self,
        tried: &[Cure],
        made: &[Cure],
        may_take_over: bool,
    ) -> Option<Vec<Vec<Code>>> {
        let is_treated = |diagnostic| made.iter().any(|it| std::ptr::eq(it.of, diagnostic));
        let mut edits = Vec::from_iter(made.iter().flat_map(|it| it.fix.edits.clone()));
        edits.sort_by_key(|edit| edit.location.span);
        let suspects =
            Vec::from_iter(tried.iter().copied().zip(0..).filter(|it| is_treated(it.0.of)));

        let mut known = FxHashMap::<_, usize>::default();
        for old in self.before.iter().filter(|&old| !is_treated(old)) {
            *known.entry((old.code.as_str(), &old.message[..])).or_default() += 1;
        }
        // Errors hide warnings, so a warning that shows up after them need not be new.
        let had_errors = self.before.iter().any(|it| it.severity == Severity::Error);
        let after = (self.recheck)(&edits);
        // A limit without a place is the one on all trials together.
        if after.iter().any(|it| it.code == Code::Limit && it.primary.is_none()) {
            self.left = 0;
            return None;
        }
        let mut faults = vec![Vec::new(); tried.len()];
        let mut is_unclear = false;
        for fault in &after {
            let is_tried = || suspects.iter().any(|it| is_alike(it.0.of, fault));
            let is_harm = match fault.code {
                // These say nothing about which texts parse.
                Code::Unused | Code::MayRegroup | Code::RuleWarning => false,
                Code::TakesOver => !may_take_over,
                _ => true,
            };
            match known.get_mut(&(fault.code.as_str(), &fault.message[..])) {
                Some(count @ 1..) => *count -= 1,
                _ if is_harm || is_tried() => match culprit(fault, &suspects, &edits) {
                    Some(culprit) => faults[culprit].push(fault.code),
                    None => is_unclear |= fault.severity == Severity::Error || !had_errors,
                },
                _ => {}
            }
        }
        (!is_unclear || faults.iter().any(|it| !it.is_empty())).then_some(faults)
    }
}

/// The index of the cure that is nearest to `fault`: it was meant to end it, or it has edited one of its places, or
/// its diagnostic has one of them. Of several, the last gives way.
fn culprit(fault: &Diagnostic, suspects: &[(Cure, usize)], edits: &[Edit]) -> Option<usize> {
    let shown = Vec::from_iter(places(fault).map(|place| before_edits(place, edits)));
    let nearness = |cure: &Cure| {
        let (edited, named) = (cure.edited(), places(cure.of));
        [is_alike(cure.of, fault), touch(edited, shown.iter()), touch(named, shown.iter())]
    };
    let (nearness, index) = suspects.iter().map(|(cure, index)| (nearness(cure), *index)).max()?;
    nearness.contains(&true).then_some(index)
}

/// `place`, with the span that it had before `edits`, which are in the order of the text.
fn before_edits(place: &Location, edits: &[Edit]) -> Location {
    let earlier = |offset: usize, within: fn(Span) -> usize| {
        let (mut added, mut removed) = (0, 0);
        for edit in edits.iter().filter(|it| it.location.source.name() == place.source.name()) {
            let span = edit.location.span;
            match (offset + removed - added).checked_sub(span.start) {
                None => break,
                Some(past) if past < edit.replacement.len() => return within(span),
                Some(_) => added += edit.replacement.len(),
            }
            removed += span.end - span.start;
        }
        offset + removed - added
    };
    let Span { start, end } = place.span;
    place.source.at(Span { start: earlier(start, |it| it.start), end: earlier(end, |it| it.end) })
}

fn is_alike(one: &Diagnostic, other: &Diagnostic) -> bool {
    one.code == other.code && one.message == other.message
}

fn places(diagnostic: &Diagnostic) -> impl Iterator<Item = &Location> + Clone {
    diagnostic.primary.iter().chain(&diagnostic.secondary).map(|label| &label.location)
}

/// Whether one of `these` overlaps or borders on one of `those`.
fn touch<'a, 'b>(
    mut these: impl Iterator<Item = &'a Location>,
    those: impl Iterator<Item = &'b Location> + Clone,
) -> bool {
    these.any(|one| {
        those.clone().any(|other| {
            (one.span.start <= other.span.end && other.span.start <= one.span.end)
                && one.source.name() == other.source.name()
        })
    })
}
