//! Turns the events of a template's parse into the flat pieces from which it is printed: tokens,
//! gaps, and lists whose separators depend on what fills their gaps.

use std::ops::Range;

use super::{Gap, Piece};
use crate::grammar::{ProductionId, TerminalId, Type};

#[derive(Clone)]
pub(super) enum Event {
    Piece(Piece),
    /// A list starts, which has this separator.
    Open(Option<TerminalId>),
    /// What follows is one element of the innermost list.
    Element,
    /// What follows is a gap for some of its elements.
    Splice,
    /// What follows is its separator.
    Separator,
    Close,
    /// This production is finished.
    Node(ProductionId),
}

struct OpenList {
    separator: Option<TerminalId>,
    /// Indexes into the pieces. The last has no end until something follows it.
    items: Vec<Range<usize>>,
    has_splice: bool,
}

impl OpenList {
    fn end_item(&mut self, at: usize) {
        if let Some(last) = self.items.last_mut() {
            last.end = last.end.min(at);
        }
    }
}

pub(super) fn assemble(events: Vec<Event>, gaps: &[Gap], goal: Type) -> Vec<Piece> {
    let (mut pieces, mut lists) = (Vec::new(), Vec::new());
    for event in events {
        match (event, lists.last_mut()) {
            (Event::Piece(piece), _) => pieces.push(piece),
            (Event::Open(separator), _) => {
                lists.push(OpenList { separator, items: Vec::new(), has_splice: false })
            }
            (event @ (Event::Element | Event::Splice), Some(list)) => {
                list.end_item(pieces.len());
                list.items.push(pieces.len()..usize::MAX);
                list.has_splice |= matches!(event, Event::Splice);
            }
            (Event::Separator, Some(list)) => list.end_item(pieces.len()),
            (Event::Node(_), _) => {}
            _ => {
                let mut list = lists.pop().expect("every list is opened first");
                list.end_item(pieces.len());
                if list.has_splice || lists.is_empty() && matches!(goal, Type::List(_)) {
                    gather(list, &mut pieces, gaps);
                }
            }
        }
    }
    pieces
}

/// Replaces the pieces of `list` by one, unless it is empty or a gap already stands for all of it.
fn gather(list: OpenList, pieces: &mut Vec<Piece>, gaps: &[Gap]) {
    let Some(start) = list.items.first().map(|first| first.start) else { return };
    if let [Piece::Gap { index, .. }] = pieces[start..]
        && let Type::List(gap) = gaps[index].stands_for
        && (list.has_splice && gap.separator == list.separator)
    {
        return;
    }
    let (Piece::Token { mode, .. } | Piece::Gap { mode, .. } | Piece::List { mode, .. }) =
        pieces[start];
    let take = |item: &Range<usize>| {
        pieces.truncate(item.end);
        pieces.split_off(item.start)
    };
    let mut items: Vec<_> = list.items.iter().rev().map(take).collect();
    items.reverse();
    pieces.push(Piece::List { separator: list.separator, mode, items });
}
