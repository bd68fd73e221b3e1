//! Compiles regular expressions, which may use intersection and complement besides the classical
//! operators.

use super::automaton::Automaton;
use super::determinize::Plain;
use super::{CharSet, RegularLanguage};
use crate::budget;
use crate::limits::{Limits, TooLarge};

/// A regular expression. Compiling recurses on its depth, so whoever reads one limits its nesting.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Regex {
    /// Exactly this text.
    Text(String),
    /// One character of the set.
    Class(CharSet),
    /// A language that is already compiled.
    Language(RegularLanguage),
    /// One after another. With none, the empty text.
    Sequence(Vec<Regex>),
    /// Any of these. With none, nothing.
    Union(Vec<Regex>),
    /// All of these. With none, every text.
    Intersection(Vec<Regex>),
    /// Every text but these.
    Complement(Box<Regex>),
    /// The first, then everything up to the earliest end of a match of the second.
    FromTo(Box<Regex>, Box<Regex>),
    /// `body`, from `min` to `max` times.
    Repeat {
        /// What is repeated.
        body: Box<Regex>,
        /// The least count.
        min: u32,
        /// The greatest count, if there is one.
        max: Option<u32>,
    },
}

impl Regex {
    /// The language that this expression denotes.
    ///
    /// ```
    /// use metafront_specificity::{CharSet, Limits, Regex};
    ///
    /// let letter = Regex::Class(CharSet::from_ranges([('a', 'z')]));
    /// let word = Regex::Repeat { body: Box::new(letter), min: 1, max: None };
    /// let keyword = Regex::Text("let".to_owned());
    /// let name = Regex::Intersection(vec![word, Regex::Complement(Box::new(keyword))]);
    /// let name = name.compile(Limits::default())?;
    /// assert!(name.contains("letter") && !name.contains("let"));
    /// # Ok::<(), metafront_specificity::TooLarge>(())
    /// ```
    pub fn compile(&self, limits: Limits) -> Result<RegularLanguage, TooLarge> {
        let language = budget::scratch(|| self.plain(limits)?.determinize(limits))?;
        // A language that was only named is shared, and takes no more memory.
        if !matches!(self, Self::Language(_)) {
            budget::keep(language.automaton().bytes());
        }
        Ok(language)
    }

    /// Works out the parts that regex-automata has no operator for.
    fn plain(&self, limits: Limits) -> Result<Plain, TooLarge> {
        let all = |parts: &[Self]| -> Result<Vec<_>, _> {
            parts.iter().map(|part| part.plain(limits)).collect()
        };
        let anything = || RegularLanguage::new(Automaton::anything());
        let one_of = |set| RegularLanguage::new(Automaton::class(set));
        Ok(match self {
            Self::Text(text) => {
                let distinct: rustc_hash::FxHashSet<_> = text.chars().collect();
                limits.allow_table(text.chars().count(), distinct.len())?;
                Plain::Leaf(RegularLanguage::text(text))
            }
            Self::Class(set) => Plain::Leaf(one_of(set)),
            Self::Language(language) => Plain::Leaf(language.clone()),
            Self::Sequence(parts) => Plain::Sequence(all(parts)?),
            Self::Union(parts) => Plain::Union(all(parts)?),
            Self::Repeat { body, min, max } => {
                Plain::Repeat { body: Box::new(body.plain(limits)?), min: *min, max: *max }
            }
            Self::Intersection(parts) => {
                let mut languages = parts.iter().map(|part| part.compile(limits));
                let first = languages.next().unwrap_or_else(|| Ok(anything()))?;
                Plain::Leaf(languages.try_fold(first, |all, one| all.intersection(&one?, limits))?)
            }
            Self::Complement(body) => {
                Plain::Leaf(anything().difference(&body.compile(limits)?, limits)?)
            }
            Self::FromTo(from, to) => {
                let ending = Plain::Sequence(vec![Plain::Leaf(anything()), to.plain(limits)?]);
                let up_to_first = ending.determinize(limits)?.without_extensions();
                Plain::Sequence(vec![from.plain(limits)?, Plain::Leaf(up_to_first)])
            }
        })
    }
}
