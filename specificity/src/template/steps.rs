//! Turns the events of a template's parse into a postfix derivation, for callers that need its
//! structure and not only its tokens.

use std::ops::Range;

use super::Piece;
use super::pieces::Event;
use crate::grammar::ProductionId;

/// One step of a template's derivation, in postfix order: it takes the last results of the steps
/// before it, and leaves one. The separators of lists take no step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TemplateStep {
    /// The token that is written here.
    Token(Range<usize>),
    /// The gap with this index. One for a list is always an item of a [`TemplateStep::List`].
    Gap(usize),
    /// Takes this many items. Each is one element, or a gap for any number of them.
    List(usize),
    /// Takes one result for each literal and each child of this production.
    Node(ProductionId),
}

pub(super) fn derivation(events: Vec<Event>) -> Vec<TemplateStep> {
    let (mut steps, mut open_lists) = (Vec::new(), Vec::new());
    let mut events = events.into_iter();
    while let Some(event) = events.next() {
        match event {
            Event::Piece(Piece::Token { span, .. }) => steps.push(TemplateStep::Token(span)),
            Event::Piece(Piece::Gap { index, .. }) => steps.push(TemplateStep::Gap(index)),
            Event::Piece(Piece::List { .. }) => unreachable!("lists are gathered afterwards"),
            Event::Node(production) => steps.push(TemplateStep::Node(production)),
            Event::Open(_) => open_lists.push(0),
            Event::Element | Event::Splice => {
                *open_lists.last_mut().expect("every list is opened first") += 1;
            }
            Event::Separator => drop(events.next()),
            Event::Close => steps.extend(open_lists.pop().map(TemplateStep::List)),
        }
    }
    steps
}
