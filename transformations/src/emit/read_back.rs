//! Parses a finished output again, to check that it has the structure that it was built with. We
//! call this the read-back: the output must parse, and each of its marks must be one node.
//!
//! Every template is grammatical, but a parser may still group its text with the text next to it,
//! as when an `else` finds another `if`. All of the output is parsed, however little of it has
//! changed: an attractor (a lookahead in a production) may look across any amount of untouched
//! text, so leaving some of that out can change what the parser decides.

use std::ops::Range;

use metafront_specificity::{NodeKind, NonterminalId, Parser, SyntaxError, Tree};

use crate::emit::marks::{Mark, Printed};

/// How an output fails to read back.
pub(crate) enum Misreading<Piece> {
    /// It does not parse.
    Syntax(Box<SyntaxError>),
    /// These are no longer one node each.
    Regrouped(Vec<Mark<Piece>>),
}

pub(crate) fn check<Piece: Clone>(
    Printed { text, marks }: &Printed<Piece>,
    parser: &mut Parser,
    start: NonterminalId,
) -> Result<(), Misreading<Piece>> {
    let derivation = parser.parse(text, start).map_err(|error| Misreading::Syntax(error.into()))?;
    let tree = derivation.into_outline_at(marks.iter().map(|mark| mark.span.start));
    let broken = without_node(marks, &tree);
    if broken.is_empty() { Ok(()) } else { Err(Misreading::Regrouped(broken)) }
}

/// The mark to blame for `error`: the innermost at its place, or else the last before it.
pub(crate) fn culprit<'m, Piece>(
    marks: impl DoubleEndedIterator<Item = &'m Mark<Piece>> + Clone,
    error: &SyntaxError,
) -> Option<&'m Mark<Piece>> {
    let mut before = marks.rev().filter(|mark| mark.span.start <= error.found.start);
    before.clone().find(|mark| error.previous_end <= mark.span.end).or(before.next())
}

/// The marks that no node spans. Marks and nodes come in the same order, so one walk does, and it
/// enters only the nodes in which a mark starts.
fn without_node<Piece: Clone>(marks: &[Mark<Piece>], tree: &Tree) -> Vec<Mark<Piece>> {
    let mut broken = Vec::new();
    let mut marks = marks.iter().peekable();
    let mut stack = vec![tree.root()];
    while let Some(node) = stack.pop() {
        if node.tokens().is_empty() {
            continue;
        }
        let span = node.span();
        if node.kind() != NodeKind::List {
            while let Some(mark) = marks.next_if(|mark| !comes_after(&mark.span, &span)) {
                if mark.span != span {
                    broken.push(mark.clone());
                }
            }
        }
        match marks.peek() {
            Some(mark) if mark.span.start < span.end => stack.extend(node.children().rev()),
            Some(_) => {}
            None => break,
        }
    }
    broken.extend(marks.cloned());
    broken
}

fn comes_after(mark: &Range<usize>, node: &Range<usize>) -> bool {
    mark.start > node.start || (mark.start == node.start && mark.end < node.end)
}
