//! Reads a pattern. Its text is parsed later, once its type is known, so this only finds its gaps.

use metafront_languages::syntax::ItemKind;
use metafront_languages::{Children, Cursor, Read};

use super::brackets::template;
use crate::syntax::{Pattern, PatternGap};

/// Takes `<< text with <Type gaps> >>`.
pub(super) fn pattern(cursor: &mut Cursor) -> Read<Pattern> {
    let before = cursor.clone();
    let text = template(cursor)?.text;
    let gap = |(at, _): (usize, &str)| {
        let mut cursor = before.clone();
        cursor.advance(text.start + at - before.offset());
        let item = cursor.item(Children::Named).ok().filter(|item| item.span.end <= text.end)?;
        let ItemKind::Child(mut child) = item.kind else { return None };
        Some(PatternGap { name: child.binder.take(), of_type: child.into(), span: item.span })
    };
    let opens_name = |&(at, _): &(usize, &str)| {
        before.source().text()[text.start + at + 1..].starts_with(char::is_alphabetic)
    };
    let brackets = before.source().text()[text.range()].match_indices('<');
    Ok(Pattern { text, gaps: brackets.filter(opens_name).filter_map(gap).collect() })
}
