//! Finds what a misspelt name was meant to be, by edit distance, for "did you mean" hints.
use metafront_specificity::budget;

use crate::diagnostic::{Code, Diagnostic, Edit, Fix, Label};
use crate::source::Location;

/// The known name that is closest to `name`, if a slip of the hand could explain the difference.
///
/// ```
/// use metafront_languages::nearest;
///
/// assert_eq!(nearest("Blokc", ["Block", "Clock"]), Some("Block"));
/// assert_eq!(nearest("Loop", ["Block", "Clock"]), None);
/// ```
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = name.to_lowercase();
    let tolerance = name.chars().count() / 3;
    (known.into_iter())
        .filter(|&other| other != name)
        .inspect(|other| budget::spend(3 * budget::LOOKUP + name.len().saturating_mul(other.len())))
        .map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, other)| other)
}

/// The error for a `name` that is no known `what`, with the nearest one as its fix.
pub fn undefined<'a>(
    what: &str,
    name: &str,
    at: Location,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let error = Diagnostic::new(Code::UndefinedName, format!("there is no {what} `{name}`"));
    let Some(near) = nearest(name, known) else { return error.at(at, "") };
    let edit = Edit { location: at.clone(), replacement: near.to_owned() };
    error.at(at, format!("did you mean `{near}`?")).fix(format!("write `{near}`"), vec![edit])
}

/// Adds the cure to the `error` for an ambiguous name: one of its qualified `spellings`. Only the
/// author can choose, so two of them become a fix and its alternative.
pub fn offer_qualified(mut error: Diagnostic, spellings: &[String]) -> Diagnostic {
    if let ([one, other], Some(Label { location, .. })) = (spellings, &error.primary) {
        let write = |spelling: &String| Fix {
            message: format!("write `{spelling}`"),
            edits: vec![Edit { location: location.clone(), replacement: spelling.clone() }],
        };
        (error.fix, error.alternative) = (Some(write(one)), Some(write(other)));
    }
    error.note(say_which(spellings))
}

pub(crate) fn say_which(spellings: &[String]) -> String {
    match spellings {
        [] | [_] => "rename one of them, or use it in a module that sees only one".to_owned(),
        _ => format!("say which: `{}`", spellings.join("` or `")),
    }
}
