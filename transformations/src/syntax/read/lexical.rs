//! Reads the rules of lexical transformers.

use metafront_languages::syntax::{Item, Name};
use metafront_languages::{Children, Cursor, Read, Span};

use crate::syntax::Template;
use crate::syntax::read::brackets::template;

/// `Escape --> & <Escape E> ==> << "&amp;" <E> >>`
pub(crate) struct WrittenRule {
    pub(crate) transformer: Name,
    /// From `-->` to the last item.
    pub(crate) span: Span,
    pub(crate) items: Vec<Item>,
    pub(crate) template: Template,
}

/// Takes a rule, from its `-->` on.
pub(crate) fn read_rule(cursor: &mut Cursor, transformer: Name) -> Read<WrittenRule> {
    let start = cursor.expect("-->")?.start;
    let items = cursor.right_hand_side(Children::Named)?;
    let span = cursor.span_from(start);
    cursor.expect("==>")?;
    Ok(WrittenRule { transformer, span, items, template: template(cursor)? })
}
