//! The functions that change the case of a text, in rules and in template modules.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Case {
    Upper,
    Lower,
    Capitalized,
    Decapitalized,
}

impl Case {
    /// Each with the name of its function.
    pub(crate) const ALL: [(&str, Self); 4] = [
        ("upper", Self::Upper),
        ("lower", Self::Lower),
        ("capitalized", Self::Capitalized),
        ("decapitalized", Self::Decapitalized),
    ];

    pub(crate) fn apply(self, text: &str) -> String {
        let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
        match self {
            Self::Upper => text.to_uppercase(),
            Self::Lower => text.to_lowercase(),
            Self::Capitalized => first.to_uppercase() + rest,
            Self::Decapitalized => first.to_lowercase() + rest,
        }
    }
}
