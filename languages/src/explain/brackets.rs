//! Infers a language's brackets from its productions, since a grammar does not declare them, and
//! finds the one that a syntax error leaves open.

use std::ops::Range;

use metafront_specificity::{Grammar, Item, Production, Symbol, SyntaxError, TerminalId};

use crate::language::Language;
use crate::source::Source;

/// The pairs of literals that open and close.
pub(super) struct Brackets(Vec<(TerminalId, TerminalId)>);

impl Brackets {
    /// A pair encloses the last children of some production, and its halves mostly come together,
    /// so `;` closes nothing. Uses as an infix operator do not count, so `<` can be both.
    pub(super) fn of(grammar: &Grammar) -> Self {
        let productions = || grammar.productions().map(|id| &grammar[id]);
        let mut pairs: Vec<_> = productions().filter_map(enclosing_pair).collect();
        pairs.sort();
        pairs.dedup();
        let is_word = |id: TerminalId| {
            grammar[id].language.only_text().is_some_and(|it| it.contains(char::is_alphabetic))
        };
        pairs.retain(|&(open, close)| {
            let has = |production: &Production, id| production.items.contains(&Item::Literal(id));
            let uses = |id| productions().filter(|it| has(it, id) && !is_infix(it)).count();
            let together = productions().filter(|it| has(it, open) && has(it, close)).count();
            is_word(open) == is_word(close) && 2 * together >= uses(open).max(uses(close))
        });
        Self(pairs)
    }

    /// The innermost open bracket and what closes it, if that could have come at the error.
    pub(super) fn unclosed(
        &self,
        language: &Language,
        source: &Source,
        error: &SyntaxError,
    ) -> Option<(Range<usize>, TerminalId)> {
        let mut open: Vec<(TerminalId, &Range<usize>)> = Vec::new();
        for span in &error.unfinished {
            let token = language.tables().unescape(&source.text()[span.clone()]);
            let mut brackets = self.0.iter().flat_map(|&(open, close)| [open, close]);
            let is_token = |&id: &TerminalId| language.grammar()[id].language.contains(&token);
            let Some(terminal) = brackets.find(is_token) else { continue };
            if open.pop_if(|last| self.0.contains(&(last.0, terminal))).is_none()
                && self.0.iter().any(|pair| pair.0 == terminal)
            {
                open.push((terminal, span));
            }
        }
        let (opener, span) = open.pop()?;
        let mut closers = self.0.iter().filter(|pair| pair.0 == opener).map(|pair| pair.1);
        let closer = closers.find(|&it| error.expected.contains(&Symbol::Terminal(it)))?;
        Some((span.clone(), closer))
    }

    pub(super) fn closes(&self, grammar: &Grammar, token: &str) -> bool {
        self.0.iter().any(|&(_, closer)| grammar[closer].language.contains(token))
    }
}

/// The items of a production that read input.
fn consuming(production: &Production) -> impl Iterator<Item = &Item> {
    production.items.iter().filter(|it| it.consumed().is_some())
}

/// Whether the production is like `<Left> + <Right>`.
fn is_infix(production: &Production) -> bool {
    let items = Vec::from_iter(consuming(production));
    matches!(items[..], [Item::Child(_), Item::Literal(_), Item::Child(_)])
}

/// The two literals of a production like `<Callee> ( <Arguments> )`.
fn enclosing_pair(production: &Production) -> Option<(TerminalId, TerminalId)> {
    let is_child = |item: &&Item| matches!(item, Item::Child(_));
    match &consuming(production).skip_while(is_child).collect::<Vec<_>>()[..] {
        [Item::Literal(open), inside @ .., Item::Literal(close)] if inside.iter().any(is_child) => {
            Some((*open, *close))
        }
        _ => None,
    }
}
