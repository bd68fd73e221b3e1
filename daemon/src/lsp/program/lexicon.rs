//! Sorts a grammar's terminals into keywords, strings, names and the like. It goes by the texts
//! that a terminal matches, never by its name, so a grammar needs no hints for the editor.

use std::cell::OnceCell;

use metafront_specificity::{
    Grammar, Item, LanguageState, Production, ProductionId, RegularLanguage, TerminalId,
};

pub(super) const QUOTES: [char; 3] = ['"', '\'', '`'];

/// A terminal with more spellings than this is no list of keywords.
const MOST_KEYWORDS: usize = 32;

/// How many prefixes are tried before a terminal is taken to have no end of them.
const MOST_PREFIXES: usize = 16 * MOST_KEYWORDS;

/// What the tokens of a terminal are like.
#[derive(Debug, PartialEq)]
pub(super) enum Sort {
    /// A few fixed words, each in one of its spellings.
    Keywords(Vec<String>),
    /// Running text, which nothing of its own opens.
    Prose,
    /// Any text after something that opens it, such as a quote.
    Delimited,
    /// Characters that stand for themselves: any single one, or runs with brackets in them.
    Verbatim,
    /// Only a token itself can tell.
    Other,
}

/// The sorts of a grammar's terminals, each found when it is first asked for.
pub(super) struct Lexicon<'g> {
    grammar: &'g Grammar,
    sorts: Vec<OnceCell<Sort>>,
    strings: Vec<OnceCell<bool>>,
}

impl<'g> Lexicon<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        let sorts = grammar.terminals().map(|_| OnceCell::new()).collect();
        Self { grammar, sorts, strings: grammar.productions().map(|_| OnceCell::new()).collect() }
    }

    pub(super) fn sort(&self, terminal: TerminalId) -> &Sort {
        self.sorts[terminal.index()].get_or_init(|| sort(&self.grammar[terminal].language))
    }

    /// Whether a production stands between quotes, as `$" <Piece*> "` does, or is an escape.
    pub(super) fn is_string(&self, id: ProductionId) -> bool {
        *self.strings[id.index()].get_or_init(|| is_string(self.grammar, &self.grammar[id]))
    }
}

fn is_string(grammar: &Grammar, production: &Production) -> bool {
    let text = |item: Option<&Item>| match item? {
        &Item::Literal(literal) => grammar[literal].language.only_text(),
        _ => None,
    };
    let mut read =
        production.items.iter().filter(|it| matches!(it, Item::Literal(_) | Item::Child(_)));
    let Some(first) = text(read.next()) else { return false };
    // A backslash and at most a letter, where white space counts.
    let is_escape = first.starts_with('\\')
        && first.matches(is_word_character).count() <= 1
        && !grammar[grammar[production.nonterminal].mode].omit.contains(" ");
    let last = text(read.next_back()).unwrap_or_default();
    is_escape || QUOTES.iter().any(|&quote| first.ends_with(quote) && last.starts_with(quote))
}

pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || character.is_control()
}

pub(super) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The state of `language` after `text`, unless none of its texts starts so.
pub(super) fn state_after(language: &RegularLanguage, text: &str) -> Option<LanguageState> {
    text.chars().try_fold(language.start()?, |state, character| language.step(state, character))
}

fn sort(language: &RegularLanguage) -> Sort {
    let is_word = |text: &String| text.contains(char::is_alphabetic) && !text.ends_with(QUOTES);
    if let Some(text) = language.only_text() {
        return if is_word(&text) { Sort::Keywords(vec![text]) } else { Sort::Other };
    }
    let may_start = |text| state_after(language, text).is_some();
    let characters = RegularLanguage::representatives([language]);
    if ["a b", "A B"].into_iter().any(may_start) {
        Sort::Prose
    } else if may_start("a(") || ["a", "!"].into_iter().all(may_start) && !may_start("aa") {
        Sort::Verbatim
    } else if has_free_text(language, &characters) {
        Sort::Delimited
    } else {
        let are_words = |texts: &Vec<_>| texts.iter().all(|it| is_word(it) && it.len() > 1);
        few_texts(language, &characters).filter(are_words).map_or(Sort::Other, Sort::Keywords)
    }
}

/// Whether there is a place in its texts where a blank, a digit and a letter may all stand.
fn has_free_text(language: &RegularLanguage, characters: &[char]) -> bool {
    let mut waiting = Vec::from_iter(language.start());
    let mut seen = std::collections::BTreeSet::from_iter(language.start());
    while let Some(state) = waiting.pop() {
        if [' ', '7', 'q'].into_iter().all(|it| language.step(state, it).is_some()) {
            return true;
        }
        let next = characters.iter().filter_map(|&it| language.step(state, it));
        waiting.extend(next.filter(|&it| seen.insert(it)));
    }
    false
}

/// All its texts, if they are few. Of those that differ only in case, it gives the lowest.
fn few_texts(language: &RegularLanguage, characters: &[char]) -> Option<Vec<String>> {
    // One character stands for a whole class, which would make `[a-z]` look like a single text.
    let others = characters.iter().copied().filter(|it| !it.is_ascii());
    let characters: Vec<_> = ('\0'..='\x7F').chain(others).collect();
    let (mut texts, mut waiting) = (Vec::new(), vec![(String::new(), language.start()?)]);
    for _ in 0..MOST_PREFIXES {
        let Some((text, state)) = waiting.pop() else {
            texts.sort_by_cached_key(|it: &String| (it.to_lowercase(), *it != it.to_lowercase()));
            texts.dedup_by_key(|it| it.to_lowercase());
            return (texts.len() <= MOST_KEYWORDS).then_some(texts);
        };
        waiting.extend(characters.iter().filter_map(|&character| {
            let (next, lower) = (language.step(state, character)?, character.to_ascii_lowercase());
            let is_other_case = lower != character && language.step(state, lower) == Some(next);
            (!is_other_case).then(|| (format!("{text}{character}"), next))
        }));
        texts.extend(language.accepts_in(state).then_some(text));
        if waiting.len() > MOST_PREFIXES {
            break;
        }
    }
    None
}
