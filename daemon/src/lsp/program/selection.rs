//! Finds the ever larger parts of a text around a place, for an editor's "expand selection".

use std::ops::Range;

use super::lexicon::is_word_character;
use super::syntax::Syntax;

/// The protocol nests the chain, and clients limit how deep a message may be.
const LONGEST_CHAIN: usize = 100;

/// From the token or comment at `offset`, through nodes and lists, to the whole text. Each holds the
/// one before it, and more.
pub(super) fn enclosing(syntax: &Syntax, offset: usize) -> Vec<Range<usize>> {
    let leaf = leaf(syntax, offset);
    let holds = |span: &Range<usize>| span.start <= leaf.start && leaf.end <= span.end;
    let root = Some(syntax.tree.root()).filter(|root| holds(&root.span()));
    let path = std::iter::successors(root, |node| {
        node.children().find(|child| !child.span().is_empty() && holds(&child.span()))
    });
    let whole = 0..syntax.text.len();
    let mut chain: Vec<_> = [whole.clone()].into_iter().chain(path.map(|it| it.span())).collect();
    chain.extend(Some(leaf.clone()).filter(|leaf| !leaf.is_empty()));
    chain.reverse();
    chain.dedup();
    if chain.len() > LONGEST_CHAIN {
        chain.splice(LONGEST_CHAIN - 1.., [whole]);
    }
    chain
}

/// Between a word and a sign, the cursor means the word.
fn leaf(syntax: &Syntax, offset: usize) -> Range<usize> {
    let (before, after) = syntax.text.split_at(offset);
    let ends_word = before.ends_with(is_word_character) && !after.starts_with(is_word_character);
    let inside = offset - usize::from(ends_word);
    let token = |index: usize| syntax.tokens[index].span.clone();
    let found = syntax.comment_under(inside).or_else(|| syntax.token_near(inside).map(token));
    found.filter(|it| offset <= it.end).unwrap_or(offset..offset)
}
