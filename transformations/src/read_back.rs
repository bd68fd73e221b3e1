//! Checks that the output reads back as it was built: it parses, and every mark is one node.
//!
//! Templates are grammatical, but a parser may still group their text with its neighbours'. That
//! depends on the text around a change, so remote list elements are left out of the second parse.

use std::ops::Range;

use metafront_specificity::{NodeKind, NonterminalId, Parser, SyntaxError, Tree};

use crate::print::{Mark, Printed};

/// How an output fails to read back.
pub(crate) enum Misreading {
    /// It does not parse. The mark is the innermost at the error, or else the last before it.
    Syntax(Box<SyntaxError>, Option<Mark>),
    /// These are no longer one piece.
    Regrouped(Vec<Mark>),
}

/// Reads all of the output.
pub(crate) fn check(
    printed: &Printed,
    parser: &mut Parser,
    start: NonterminalId,
) -> Result<(), Misreading> {
    read(&printed.text, &printed.marks, parser, start)
}

/// Reads the output without its remote parts. All of it is read only to confirm a fault.
pub(crate) fn check_changes(
    printed: &Printed,
    parser: &mut Parser,
    start: NonterminalId,
) -> Result<(), Misreading> {
    if !printed.remote.is_empty() {
        let (text, marks) = abridge(printed);
        if read(&text, &marks, parser, start).is_ok() {
            return Ok(());
        }
    }
    check(printed, parser, start)
}

fn abridge(printed: &Printed) -> (String, Vec<Mark>) {
    let mut text = String::new();
    let mut from = 0;
    // Where each stretch that is left starts, in the output and in the abridged text.
    let mut starts = vec![(0, 0)];
    for remote in &printed.remote {
        text.push_str(&printed.text[from..remote.start]);
        from = remote.end;
        starts.push((from, text.len()));
    }
    text.push_str(&printed.text[from..]);
    let shift = |offset: usize| {
        let (old, new) = starts[starts.partition_point(|&(old, _)| old <= offset) - 1];
        offset - old + new
    };
    let marks = (printed.marks.iter())
        .map(|mark| Mark { span: shift(mark.span.start)..shift(mark.span.end), ..*mark });
    (text, marks.collect())
}

fn read(
    text: &str,
    marks: &[Mark],
    parser: &mut Parser,
    start: NonterminalId,
) -> Result<(), Misreading> {
    let derivation = parser.parse(text, start).map_err(|error| {
        let mut before = marks.iter().rev().filter(|mark| mark.span.start <= error.found.start);
        let around = before.clone().find(|mark| error.previous_end <= mark.span.end);
        let mark = around.or(before.next()).cloned();
        Misreading::Syntax(Box::new(error), mark)
    })?;
    let tree = derivation.into_outline_at(marks.iter().map(|mark| mark.span.start));
    let broken = without_node(marks, &tree);
    if broken.is_empty() { Ok(()) } else { Err(Misreading::Regrouped(broken)) }
}

/// The marks that no node spans. Marks and nodes come in the same order, so one walk does, and it
/// enters only the nodes in which a mark starts.
fn without_node(marks: &[Mark], tree: &Tree) -> Vec<Mark> {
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
