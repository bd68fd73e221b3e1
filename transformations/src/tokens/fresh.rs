//! Makes fresh names, so that a variable which a rule introduces captures none of the user's
//! (hygiene). Such a name occurs nowhere in the file, not even inside a longer word or a comment.

use std::cell::OnceCell;

use memchr::memmem;
use metafront_specificity::{Grammar, RegularLanguage, TerminalId};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

/// No counter gets longer than this.
const LONGEST_SUFFIX: usize = 12;

/// A terminal that refuses this many names in a row has no more to give.
const MOST_REFUSALS: usize = 1000;

/// How the names for one `fresh` step look: a stem, then a counter.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Spelling {
    terminal: TerminalId,
    stem: String,
    counter: Counter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
enum Counter {
    Decimal,
    Lowercase,
    Uppercase,
}

impl Counter {
    /// `1`, `2`, … or `a`, …, `z`, `aa`, …, for the numbers from 1.
    fn write(self, mut number: usize) -> String {
        let first = match self {
            Self::Decimal => return number.to_string(),
            Self::Lowercase => b'a',
            Self::Uppercase => b'A',
        };
        let mut letters = Vec::new();
        while number > 0 {
            letters.push(char::from(first + ((number - 1) % 26) as u8));
            number = (number - 1) / 26;
        }
        letters.into_iter().rev().collect()
    }
}

impl Spelling {
    /// A spelling that gives tokens of `terminal` without end, and looks like `wish` if it can.
    pub(crate) fn find(wish: &str, terminal: TerminalId, grammar: &Grammar) -> Option<Self> {
        let language = &grammar[terminal].language;
        let shortest = language.shortest()?;
        let stems = [wish.to_owned(), wish.to_lowercase(), wish.to_uppercase(), shortest];
        let counters = [Counter::Decimal, Counter::Lowercase, Counter::Uppercase];
        stems
            .into_iter()
            .flat_map(|stem| counters.map(|counter| Self { terminal, stem: stem.clone(), counter }))
            .find(|spelling| spelling.fits(language))
    }

    fn fits(&self, language: &RegularLanguage) -> bool {
        [12_345, 67_890, 1_234_567_890].iter().all(|&number| language.contains(&self.name(number)))
    }

    fn name(&self, number: usize) -> String {
        format!("{}{}", self.stem, self.counter.write(number))
    }
}

/// The supply of names for one file.
pub(crate) struct FreshNames<'a> {
    text: &'a str,
    unicode_escapes: bool,
    /// The text of every template and literal that the output can hold or be read by.
    vocabulary: &'a str,
    /// All that a name must not occur in.
    haystack: OnceCell<String>,
    /// Names that were given out, and the [`legible`] names in the haystack for the stems so far.
    taken: FxHashSet<String>,
    last_numbers: FxHashMap<(&'a str, Counter), usize>,
}

impl<'a> FreshNames<'a> {
    pub(crate) fn new(text: &'a str, unicode_escapes: bool, vocabulary: &'a str) -> Self {
        Self {
            text,
            unicode_escapes,
            vocabulary,
            haystack: OnceCell::new(),
            taken: FxHashSet::default(),
            last_numbers: FxHashMap::default(),
        }
    }

    /// The next name, unless the terminal has run out of them.
    pub(crate) fn next(&mut self, spelling: &'a Spelling, target: &Grammar) -> Option<String> {
        let series = (spelling.stem.as_str(), spelling.counter);
        if !self.last_numbers.contains_key(&series) {
            self.take_names_that_start_with(&legible(&spelling.stem));
        }
        let number = self.last_numbers.entry(series).or_default();
        let mut refusals = 0;
        while refusals < MOST_REFUSALS {
            *number += 1;
            let name = spelling.name(*number);
            if !target[spelling.terminal].language.contains(&name) {
                refusals += 1;
            } else if self.taken.insert(legible(&name)) {
                return Some(name);
            }
        }
        None
    }

    fn take_names_that_start_with(&mut self, stem: &str) {
        let haystack = self.haystack.get_or_init(|| {
            let mut all = format!("{} {}", self.text, self.vocabulary);
            if self.unicode_escapes {
                // A name has no white space, so only the words with escapes can hide one.
                let words = all.split_ascii_whitespace().filter(|word| word.contains("\\u"));
                let hidden: String = words.map(|word| " ".to_owned() + &unescaped(word)).collect();
                all.push_str(&hidden);
            }
            all.retain(is_legible);
            all
        });
        let finder = memmem::Finder::new(stem);
        let mut from = 0;
        while let Some(rest) = haystack.get(from..)
            && let Some(offset) = finder.find(rest.as_bytes())
        {
            let word = &rest[offset..];
            let suffix = word.bytes().skip(stem.len()).take_while(u8::is_ascii_alphanumeric);
            for length in 1..=suffix.take(LONGEST_SUFFIX).count() {
                self.taken.insert(word[..stem.len() + length].to_owned());
            }
            from += offset + 1;
        }
    }
}

fn legible(text: &str) -> String {
    text.chars().filter(|&character| is_legible(character)).collect()
}

/// Only the ASCII that can be seen, and white space: compilers ignore some invisible characters
/// in a name. To drop more than they do only rules out more names.
fn is_legible(character: char) -> bool {
    character.is_ascii_graphic() || character.is_ascii_whitespace()
}

/// The text with everything that looks like `\uXXXX` replaced by its character.
fn unescaped(text: &str) -> String {
    let mut pieces = text.split("\\u");
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let digits = piece.trim_start_matches('u');
        match digits.get(..4).and_then(|hex| u32::from_str_radix(hex, 16).ok()) {
            Some(code) => {
                result.extend(char::from_u32(code));
                result.push_str(&digits[4..]);
            }
            None => result.extend(["\\u", piece]),
        }
    }
    result
}
