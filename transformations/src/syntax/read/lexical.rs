//! Reads the rules of lexical transformers, which rewrite the text of one token.

use metafront_languages::syntax::Name;
use metafront_languages::{Children, Cursor, Read};

use super::brackets::template;
use super::common::optional_qualified_name;
use crate::syntax::LexicalRule;

/// Takes `Name -->`, or a `-->` that continues `previous`, and the rest of that rule.
pub(super) fn optional_rule(
    cursor: &mut Cursor,
    previous: &mut Option<Name>,
) -> Read<Option<LexicalRule>> {
    let mut ahead = cursor.clone();
    let name = optional_qualified_name(&mut ahead).or(previous.clone());
    let Some(name) = name.filter(|_| ahead.at("-->")) else { return Ok(None) };
    (*cursor, *previous) = (ahead, Some(name.clone()));
    rule(cursor, name).map(Some)
}

/// Takes a rule, from its `-->` on.
pub(super) fn rule(cursor: &mut Cursor, transformer: Name) -> Read<LexicalRule> {
    let start = cursor.expect("-->")?.start;
    let items = cursor.right_hand_side(Children::Named)?;
    let span = cursor.span_from(start);
    cursor.expect("==>")?;
    Ok(LexicalRule { transformer, span, items, template: template(cursor)? })
}
