//! The built-in functions from text to text, such as `upper(…)`.
//!
//! [`TABLE`] is their only definition. Rules and template modules are checked against it, both
//! evaluators call it, and the editor completes names from it. So a new function is one new row.

use serde::{Deserialize, Serialize};

type Row = (&'static str, fn(&str) -> String);

/// A result may be only a few times as long as its argument, since the limits on a run count it
/// after it is made. A cached module refers to a row by its position, so new rows go last.
const TABLE: &[Row] = &[
    ("upper", str::to_uppercase),
    ("lower", str::to_lowercase),
    ("capitalized", |text| with_first_character(text, str::to_uppercase)),
    ("decapitalized", |text| with_first_character(text, str::to_lowercase)),
];

/// One row of [`TABLE`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TextFunction(u8);

impl TextFunction {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..TABLE.len() as u8).map(Self)
    }

    pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
        TABLE.iter().map(|row| row.0)
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::all().find(|function| function.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        TABLE[usize::from(self.0)].0
    }

    pub(crate) fn apply(self, text: &str) -> String {
        TABLE[usize::from(self.0)].1(text)
    }
}

fn with_first_character(text: &str, change: fn(&str) -> String) -> String {
    let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
    change(first) + rest
}
