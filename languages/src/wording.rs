//! Provides the small pieces of English that messages share: quotations, lists of choices, and noun
//! phrases made from the names of symbols.

use metafront_specificity::Repetition;

/// The operator that a module writes for `repetition`.
pub(crate) fn sign(repetition: Repetition) -> char {
    match repetition {
        Repetition::Optional => '?',
        Repetition::Star => '*',
        Repetition::Plus => '+',
    }
}

/// Text in backquotes, on one line and of a readable length.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut quoted = String::from('`');
    for character in text.chars().take(LONGEST) {
        match character {
            '\\' | '"' | '\'' => quoted.push(character),
            _ => quoted.extend(character.escape_debug()),
        }
    }
    quoted + if text.chars().nth(LONGEST).is_some() { "…`" } else { "`" }
}

/// `a`, `a or b`, `a, b or c`; a long list is cut short.
pub(crate) fn one_of(choices: &[String]) -> String {
    const MOST: usize = 6;
    match choices {
        [] => "nothing".to_owned(),
        [only] => only.clone(),
        [others @ .., last] if choices.len() <= MOST => format!("{} or {last}", others.join(", ")),
        _ => {
            let (shown, hidden) = choices.split_at(MOST - 1);
            format!("{} or one of {} others", shown.join(", "), hidden.len())
        }
    }
}

/// `IntegerLiteral` is "integer literal".
pub(crate) fn words(name: &str) -> String {
    let mut words = String::new();
    let mut after_lower_case = false;
    for character in name.chars() {
        if after_lower_case && character.is_uppercase() {
            words.push(' ');
        }
        after_lower_case = character.is_lowercase();
        words.extend(if character == '_' { ' ' } else { character }.to_lowercase());
    }
    words
}

/// `IntegerLiteral` is "an integer literal", and `TypeArguments` is "type arguments". A name such as
/// `N`, `E1` or `BitAnd` does not read as a noun.
pub(crate) fn noun_phrase(name: &str) -> Option<String> {
    let words = words(name);
    let is_word = |word: &str| {
        word.chars().filter(|it| it.is_alphabetic()).count() > 1
            && !["and", "or", "xor", "not"].contains(&word)
    };
    if !words.split_whitespace().all(is_word) {
        return None;
    }
    let plural = words.ends_with('s') && !["ss", "us", "as"].iter().any(|end| words.ends_with(end));
    let vowel = words.starts_with(['a', 'e', 'i', 'o', 'u'])
        && !["uni", "unary", "us"].iter().any(|start| words.starts_with(start));
    Some(match (plural, vowel) {
        (true, _) => words,
        (false, true) => format!("an {words}"),
        (false, false) => format!("a {words}"),
    })
}
