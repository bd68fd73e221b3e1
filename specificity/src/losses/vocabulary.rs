//! The tokens that examples are made of, and which terminals can take each of them.

use std::iter::{once, successors};

use rustc_hash::FxHashMap;

use crate::budget;
use crate::grammar::{Grammar, TerminalId};
use crate::ids::IdVec;
use crate::regular::RegularLanguage;
use crate::tables::Tables;

/// How many keywords that start with each other are passed on the way to a text that is none.
const MOST_NESTED_KEYWORDS: usize = 8;

/// A token, with the terminal that it was written for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    /// The terminal.
    pub terminal: TerminalId,
    /// One of its texts.
    pub text: String,
}

/// A text of one terminal, and the other terminals that match all of it or its start.
pub(super) struct Dispute {
    pub(super) text: String,
    pub(super) claimants: Vec<TerminalId>,
}

pub(super) struct Vocabulary {
    tables: Tables,
    literals: FxHashMap<String, TerminalId>,
    /// The terminals that have several texts.
    patterns: Vec<TerminalId>,
    is_finite: IdVec<TerminalId, bool>,
    /// For each terminal, a plain text first, and then one for each terminal that it starts like.
    pub(super) texts: IdVec<TerminalId, Vec<Dispute>>,
}

impl Vocabulary {
    /// Of the terminals that `is_used`. The others are only parts of regular expressions.
    pub(super) fn new(tables: &Tables, is_used: &IdVec<TerminalId, bool>) -> Self {
        let grammar = tables.grammar();
        let (mut literals, mut patterns) = (FxHashMap::default(), Vec::new());
        let used = || grammar.terminals().filter(|&it| is_used[it]);
        for terminal in used() {
            match grammar[terminal].language.only_text() {
                Some(text) => _ = literals.insert(text, terminal),
                None => patterns.push(terminal),
            }
        }
        let is_finite =
            grammar.terminals().map(|it| is_used[it] && grammar[it].language.is_finite());
        let mut vocabulary = Self {
            tables: tables.clone(),
            literals,
            patterns,
            is_finite: is_finite.collect(),
            texts: is_used.map(|_| Vec::new()),
        };
        let characters = RegularLanguage::representatives(used().map(|it| &grammar[it].language));
        let plain = used().filter_map(|it| Some((it, vocabulary.plain_text(it, &characters)?)));
        let plain = Vec::from_iter(plain);
        for (terminal, text) in &plain {
            let dispute = vocabulary.dispute(*terminal, text.clone());
            vocabulary.texts[*terminal].push(dispute);
        }
        for terminal in vocabulary.patterns.clone() {
            for (rival, start) in plain.iter().filter(|(rival, _)| *rival != terminal) {
                let text = vocabulary.starting_with(terminal, start, &characters);
                let dispute = text.map(|text| vocabulary.dispute(terminal, text));
                vocabulary.texts[terminal]
                    .extend(dispute.filter(|it| it.claimants.contains(rival)));
            }
        }
        vocabulary
    }

    /// A token that as few other terminals as possible can take.
    pub(super) fn plain(&self, terminal: TerminalId) -> Word {
        let text = self.texts[terminal].first().map(|it| it.text.clone());
        Word { terminal, text: text.unwrap_or_default() }
    }

    pub(super) fn is_literal(&self, terminal: TerminalId) -> bool {
        !self.patterns.contains(&terminal)
    }

    /// The terminals that derive a token. A keyword is no name.
    pub(super) fn deriving<'s>(&'s self, word: &'s Word) -> impl Iterator<Item = TerminalId> + 's {
        self.matching(&word.text)
            .filter(|&it| it == word.terminal || !self.is_reserved(it, &word.text))
    }

    /// Whether the text is a keyword used as a name. That a keyword wins is intended, and no loss.
    pub(super) fn is_reserved(&self, terminal: TerminalId, text: &str) -> bool {
        // A class of single characters, such as the digits, is no list of keywords.
        let is_keyword =
            |of| self.is_literal(of) || self.is_finite[of] && text.chars().nth(1).is_some();
        !self.is_finite[terminal] && self.matching(text).any(is_keyword)
    }

    /// The terminals that match a text or its start.
    pub(super) fn opening<'s>(&'s self, text: &'s str) -> impl Iterator<Item = TerminalId> + 's {
        budget::spend(budget::LOOKUP + text.len() + self.patterns.len());
        let starts = text.char_indices().map(|(at, it)| &text[..at + it.len_utf8()]);
        let opens = |it: &TerminalId| self.grammar()[*it].language.prefixes(text).next().is_some();
        (starts.filter_map(|it| self.literals.get(it).copied()))
            .chain(self.patterns.iter().copied().filter(opens))
    }

    fn grammar(&self) -> &Grammar {
        self.tables.grammar()
    }

    fn matching<'s>(&'s self, text: &'s str) -> impl Iterator<Item = TerminalId> + 's {
        budget::spend(budget::LOOKUP + self.patterns.len());
        let holds = |it: &TerminalId| self.grammar()[*it].language.contains(text);
        self.literals
            .get(text)
            .copied()
            .into_iter()
            .chain(self.patterns.iter().copied().filter(holds))
    }

    fn dispute(&self, terminal: TerminalId, text: String) -> Dispute {
        let may_end = |&end: &usize| {
            let pair = text[..end].chars().next_back().zip(text[end..].chars().next());
            let is_inside = |word: &RegularLanguage| {
                let is_letter = |it: char| word.contains(it.encode_utf8(&mut [0; 4]));
                pair.is_some_and(|(left, right)| is_letter(left) && is_letter(right))
            };
            !self.grammar().modes.values().all(|mode| is_inside(&mode.word))
        };
        let ends = text.char_indices().map(|(at, it)| at + it.len_utf8()).filter(may_end);
        let claimants = ends.flat_map(|end| self.matching(&text[..end]));
        Dispute { claimants: claimants.filter(|&it| it != terminal).collect(), text }
    }

    fn plain_text(&self, terminal: TerminalId, characters: &[char]) -> Option<String> {
        let language = &self.grammar()[terminal].language;
        let shortest = language.shortest()?;
        if self.literals.get(&shortest) == Some(&terminal) {
            return Some(shortest);
        }
        let stem = &shortest[..shortest.char_indices().next_back().map_or(0, |(at, _)| at)];
        let variants = [stem, &shortest].into_iter().flat_map(|stem| {
            characters.iter().filter_map(move |it| language.shortest_from(&format!("{stem}{it}")))
        });
        let texts = once(shortest.clone()).chain(variants);
        let mut allowed = texts.filter(|text| !self.is_reserved(terminal, text)).peekable();
        let first = allowed.peek().cloned();
        let is_undisputed =
            |text: &String| self.dispute(terminal, text.clone()).claimants.is_empty();
        let longer = || self.starting_with(terminal, &shortest, characters);
        allowed.find(is_undisputed).or(first).or_else(longer).or(Some(shortest.clone()))
    }

    /// A short text of `terminal` that starts with `start`, and is no keyword.
    fn starting_with(
        &self,
        terminal: TerminalId,
        start: &str,
        characters: &[char],
    ) -> Option<String> {
        let language = &self.grammar()[terminal].language;
        budget::spend(2);
        let one_longer = |stem: String| {
            characters.iter().filter_map(move |it| language.shortest_from(&format!("{stem}{it}")))
        };
        // Where `&` and `&&` are both keywords, a run of `&` needs three.
        let stems = successors(Some(start.to_owned()), |stem| one_longer(stem.clone()).next());
        let longer = stems.take(MOST_NESTED_KEYWORDS).flat_map(&one_longer);
        let mut texts = once(language.shortest_from(start)?).chain(longer);
        texts.find(|text| !self.is_reserved(terminal, text))
    }
}
