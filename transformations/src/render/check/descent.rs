//! Checks that every run of a template module ends: a recursive call must pass a proper part of its
//! template's first parameter (structural recursion).

use metafront_languages::{Code, Diagnostic, Location};
use metafront_specificity::budget;
use rustc_hash::FxHashSet;

/// How a value relates to the first parameter of its template.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Descent {
    Same,
    ProperPart,
    Unrelated,
}

impl Descent {
    pub(super) fn deeper(self) -> Self {
        if self == Self::Unrelated { self } else { Self::ProperPart }
    }
}

pub(super) struct Call {
    pub(super) caller: usize,
    pub(super) callee: usize,
    /// That of its first argument.
    pub(super) descent: Descent,
    pub(super) at: Location,
}

pub(super) fn check(calls: &[Call]) -> impl Iterator<Item = Diagnostic> {
    let may_loop = |call: &&Call| match call.descent {
        Descent::ProperPart => false,
        Descent::Same => is_on_cycle(call, calls, |it| it.descent == Descent::Same),
        Descent::Unrelated => is_on_cycle(call, calls, |_| true),
    };
    calls.iter().filter(may_loop).map(|call| {
        Diagnostic::new(Code::NotInductive, "this call leads back to its own template without descending in the data")
            .at(call.at.clone(), "")
            .note("the first argument of a recursive call must be a part of the template's first parameter")
    })
}

fn is_on_cycle(call: &Call, calls: &[Call], counts: fn(&Call) -> bool) -> bool {
    let (mut waiting, mut reached) = (vec![call.callee], FxHashSet::default());
    while let Some(template) = waiting.pop() {
        if reached.insert(template) {
            budget::spend(budget::LOOKUP + calls.len() / 2);
            waiting.extend(
                calls.iter().filter(|it| it.caller == template && counts(it)).map(|it| it.callee),
            );
        }
    }
    reached.contains(&call.caller)
}
