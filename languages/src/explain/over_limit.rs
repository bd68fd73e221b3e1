//! Reports a grammar that has passed a limit, at the item that was being compiled.

use metafront_specificity::{Grammar, Item, Problem};

use crate::diagnostic::{Code, Diagnostic};
use crate::language::Sites;
use crate::limits::{Limit, Limits};
use crate::names::Names;
use crate::source::Location;

/// The error for `problem`, if that is a limit. `head` stands for the grammar as a whole.
pub(crate) fn over_limit(
    problem: &Problem,
    grammar: &Grammar,
    names: &Names,
    sites: &Sites,
    head: &Location,
    limits: Limits,
) -> Option<Diagnostic> {
    let (error, place) = match *problem {
        Problem::TooLarge(error) => (limits.exceeded(Limit::AutomatonStates), error.place),
        Problem::OverBudget { exhausted, place } => (limits.exhausted(exhausted), place),
        Problem::TooManyProductions { production } => {
            let message = format!("a language has at most {} productions", production.index());
            let at = names.location(sites.production(production).whole);
            return Some(Diagnostic::new(Code::Limit, message).at(at, "this is one too many"));
        }
        _ => return None,
    };
    let Some(place) = place else { return Some(error.at(head.clone(), "for this language")) };
    let at = names.location(sites.item(place));
    Some(match grammar[place.production].items.get(place.item) {
        Some(Item::Attractor(_)) => error.at(at, "for this attractor").note(
            "a lower bound, a last token that its rivals lack, \
             or fewer attractors inside it make it cheaper",
        ),
        _ => error.at(at, "for this item, together with the rest of the grammar"),
    })
}
