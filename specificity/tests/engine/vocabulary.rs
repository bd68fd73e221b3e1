//! The named terminals and modes of test grammars. The alphabet is small, so that tokens collide.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use metafront_specificity::{CharSet, Limits, Regex, RegularLanguage};

pub(crate) const ALPHABET: &str = "abcé01&|,()";

/// Every text of one to three characters: enough to tell any two of the terminals apart.
pub(crate) static SHORT_TEXTS: LazyLock<Vec<String>> =
    LazyLock::new(|| texts_up_to(3, ALPHABET).split_off(1));

pub(crate) static TERMINALS: LazyLock<BTreeMap<&str, RegularLanguage>> = LazyLock::new(|| {
    let quoted = Regex::FromTo(Box::new(text("|")), Box::new(text("|")));
    let terminals = [
        ("Letter", one_of("abcé")),
        ("Id", run_of("abcé")),
        ("Ab", run_of("ab")),
        ("Bc", run_of("bc")),
        ("Name", Regex::Sequence(vec![one_of("abcé"), repeat(one_of("abcé01"), 0)])),
        ("Number", run_of("01")),
        ("Ampersands", run_of("&")),
        ("Quoted", quoted),
        ("Blank", repeat(text(" "), 0)),
        ("Nothing", Regex::Union(Vec::new())),
    ];
    terminals.into_iter().map(|(name, regex)| (name, language(&regex))).collect()
});

/// Each mode's `omit` and `word`.
pub(crate) static MODES: LazyLock<BTreeMap<&str, [RegularLanguage; 2]>> = LazyLock::new(|| {
    let spaces = || language(&run_of(" \n"));
    let comment = Regex::FromTo(Box::new(text("#")), Box::new(text("#")));
    let comments = language(&Regex::Union(vec![repeat(text(" "), 0), text("\n"), comment]));
    let word = || language(&one_of("abcé01"));
    BTreeMap::from([
        ("spaced", [spaces(), RegularLanguage::nothing()]),
        ("worded", [spaces(), word()]),
        ("commented", [comments, word()]),
        ("tight", [RegularLanguage::nothing(), RegularLanguage::nothing()]),
        ("commas", [language(&one_of(" ,")), language(&one_of("ab&"))]),
    ])
});

/// All texts over `alphabet` of at most `length` characters, shortest first.
pub(crate) fn texts_up_to(length: usize, alphabet: &str) -> Vec<String> {
    let mut texts = vec![String::new()];
    let mut longest = 0;
    for _ in 0..length {
        let stems = texts[longest..].to_vec();
        longest = texts.len();
        for stem in stems {
            texts.extend(alphabet.chars().map(|last| format!("{stem}{last}")));
        }
    }
    texts
}

pub(crate) fn language(regex: &Regex) -> RegularLanguage {
    regex.compile(Limits::default()).expect("the expression is small")
}

fn text(text: &str) -> Regex {
    Regex::Text(text.to_owned())
}

fn one_of(characters: &str) -> Regex {
    Regex::Class(CharSet::from_ranges(characters.chars().map(|c| (c, c))))
}

fn run_of(characters: &str) -> Regex {
    repeat(one_of(characters), 1)
}

fn repeat(body: Regex, min: u32) -> Regex {
    Regex::Repeat { body: Box::new(body), min, max: None }
}
