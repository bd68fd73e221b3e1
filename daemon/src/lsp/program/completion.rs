//! Finds the keywords that may stand at the cursor.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use metafront_languages::{Language, ModuleId};
use metafront_specificity::{Item, Parser, RegularLanguage, Symbol, TerminalId};

use super::excerpt::module_name;
use super::highlight::{Kind, kind};
use super::lexicon::{Sort, is_blank, is_word_character, state_after};
use super::syntax::Syntax;

/// How many of the errors before the cursor may be the start of something that is still open.
const LATEST_ERRORS: usize = 8;

pub(super) struct Keyword {
    pub(super) text: String,
    /// What has been written of it.
    pub(super) replaces: Range<usize>,
    /// The modules that bring it, unless the base language has it.
    pub(super) modules: Vec<String>,
}

/// Those that go on from what stands before `cursor`, in the order of the alphabet. `target` is the
/// language that programs are expanded to.
pub(super) fn keywords(
    syntax: &Syntax,
    parser: &mut Parser,
    target: Option<&Language>,
    cursor: usize,
) -> Vec<Keyword> {
    if is_in_comment_or_string(syntax, cursor) {
        return Vec::new();
    }
    let mut found = BTreeMap::new();
    for start in starts(syntax, cursor) {
        let typed = &syntax.text[start..cursor];
        for terminal in parser.next_terminals(&syntax.text[..start], syntax.start) {
            for text in spellings(syntax, terminal, typed) {
                let replaces = start..end(&text, syntax.text, start..cursor);
                let modules = modules(syntax, target, terminal);
                let keyword = Keyword { text: text.clone(), replaces, modules };
                found.entry(text).or_insert(keyword);
            }
        }
    }
    found.into_values().collect()
}

/// Where the keyword may have started: at the word before the cursor, or at an earlier place from
/// which the text is the start of one, as with `non-se` and `<ht`.
fn starts(syntax: &Syntax, cursor: usize) -> Vec<usize> {
    let (text, terminals) = (&syntax.text[..cursor], || syntax.grammar().terminals());
    let word = text.trim_end_matches(is_word_character).len();
    let longest = terminals().flat_map(|it| words(syntax, it)).map(String::len).max().unwrap_or(0);
    let before = text[..word].char_indices().rev();
    let near = before.take_while(|&(at, it)| cursor - at <= longest && !is_blank(it));
    let splits_word = |at: usize| {
        text[..at].ends_with(is_word_character) && text[at..].starts_with(is_word_character)
    };
    let starts_keyword =
        |at: usize| terminals().any(|it| spellings(syntax, it, &text[at..]).next().is_some());
    let all = [word].into_iter().chain(near.map(|(at, _)| at));
    let mut starts: Vec<_> = all.filter(|&at| !splits_word(at) && starts_keyword(at)).collect();
    starts.reverse();
    starts
}

/// The rest of a word is replaced too, if it is more of `keyword`.
fn end(keyword: &str, text: &str, typed: Range<usize>) -> usize {
    let rest = keyword.get(typed.len()..).unwrap_or_default().chars();
    let same = rest.zip(text[typed.end..].chars()).take_while(|(one, other)| one == other);
    let same = &text[typed.end..][..same.map(|(it, _)| it.len_utf8()).sum()];
    let end = typed.end + same.len();
    let splits_word =
        same.ends_with(is_word_character) && text[end..].starts_with(is_word_character);
    if splits_word || typed.is_empty() && same != keyword { typed.end } else { end }
}

fn words<'s>(syntax: &'s Syntax, terminal: TerminalId) -> &'s [String] {
    if let Sort::Keywords(words) = syntax.lexicon.sort(terminal) { words } else { &[] }
}

/// The words of a terminal that start as `typed` does, in its case where the terminal allows that.
fn spellings(syntax: &Syntax, terminal: TerminalId, typed: &str) -> impl Iterator<Item = String> {
    let language = &syntax.grammar()[terminal].language;
    let fits = move |word: &&String| {
        word.get(..typed.len()).is_some_and(|start| start.to_lowercase() == typed.to_lowercase())
    };
    words(syntax, terminal).iter().filter(fits).map(move |word| {
        let upper = word.to_uppercase();
        let is_upper = !word.starts_with(typed) && language.contains(&upper);
        if is_upper { upper } else { word.clone() }
    })
}

/// The modules whose productions read a terminal, unless one of them is part of the base.
fn modules(syntax: &Syntax, target: Option<&Language>, terminal: TerminalId) -> Vec<String> {
    let (language, grammar) = (syntax.language, syntax.grammar());
    let reads = |item: &Item| match *item {
        Item::Literal(literal) => literal == terminal,
        Item::Child(child) => child.symbol() == Symbol::Terminal(terminal),
        _ => false,
    };
    let readers = grammar.productions().filter(|&it| grammar[it].items.iter().any(reads));
    let sites: Vec<_> = readers.map(|it| language.label_site(it)).collect();
    let is_base = |module: ModuleId| {
        module == language.nonterminal_site(syntax.start).module
            || target.is_some_and(|target| target.includes(module))
    };
    if sites.iter().any(|site| is_base(site.module)) {
        return Vec::new();
    }
    let names = sites.iter().map(|&site| module_name(&language.location(site).source).to_owned());
    names.collect::<BTreeSet<_>>().into_iter().collect()
}

/// Whether a letter at the cursor would be part of one, finished or not.
fn is_in_comment_or_string(syntax: &Syntax, cursor: usize) -> bool {
    let (grammar, Some(last)) = (syntax.grammar(), cursor.checked_sub(1)) else { return false };
    let omits = || grammar.nonterminals().map(|it| grammar[it].mode).collect::<BTreeSet<_>>();
    let delimited = grammar.terminals().filter(|&it| *syntax.lexicon.sort(it) == Sort::Delimited);
    let omits: Vec<_> = omits().into_iter().map(|mode| &grammar[mode].omit).collect();
    let delimited: Vec<_> = delimited.map(|it| &grammar[it].language).collect();
    let is_open = |languages: &[&RegularLanguage], start: usize| {
        let written = &syntax.text[start.min(cursor)..cursor];
        !written.is_empty()
            && !written.starts_with(is_blank)
            && !written.chars().all(is_word_character)
            && languages.iter().any(|language| {
                let state = state_after(language, written);
                state.is_some_and(|state| language.step(state, 'q').is_some())
            })
    };

    if let Some(token) = syntax.token_under(last).map(|index| &syntax.tokens[index])
        && kind(syntax, token) == Some(Kind::String)
        && (cursor < token.span.end
            || is_open(&[&grammar[token.terminal].language], token.span.start))
    {
        return true;
    }
    let comments = &syntax.comments[..syntax.comments.partition_point(|it| it.start < cursor)];
    if comments.last().is_some_and(|it| cursor < it.end || is_open(&omits, it.start)) {
        return true;
    }
    // What is never closed is skipped, or is read as other tokens up to an error.
    let skipped = syntax.skipped.iter().map(|it| it.start).filter(|&it| it < cursor);
    let errors = syntax.errors.iter().filter(|it| it.found.start < cursor);
    let errors = errors.rev().take(LATEST_ERRORS).flat_map(|error| {
        let previous = error.previous_end.checked_sub(1).and_then(|it| syntax.token_under(it));
        [Some(error.found.start), previous.map(|index| syntax.tokens[index].span.start)]
    });
    let mut starts = skipped.rev().take(LATEST_ERRORS).chain(errors.flatten());
    starts.any(|start| is_open(&omits, start) || is_open(&delimited, start))
}
