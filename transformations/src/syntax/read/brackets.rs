//! Finds where a `<< … >>` template ends. Its text is parsed later, once its type is known.

use metafront_languages::{Cursor, Read, Span};

use crate::syntax::Template;

/// Takes a template.
pub(super) fn template(cursor: &mut Cursor) -> Read<Template> {
    if !cursor.at("<<") {
        cursor.forgive(cursor.expected("a template, `<< … >>`"))?;
        return Ok(Template { text: cursor.span_from(cursor.offset()) });
    }
    let (start, rest) = (cursor.offset(), cursor.rest());
    let inside = rest.trim_start_matches('<');
    let brackets = rest.len() - inside.len();
    let opener = start..start + brackets;
    if !inside.starts_with(char::is_whitespace) {
        cursor
            .forgive(cursor.error(opener.clone(), "a template opens with `<<` and white space"))?;
    }
    let closer = ">".repeat(brackets);
    let closes = |&at: &usize| {
        inside[..at].ends_with(char::is_whitespace) && !inside[at + brackets..].starts_with('>')
    };
    let length = inside.match_indices(&closer).map(|(at, _)| at).find(closes);
    let Some(length) = length.filter(|&it| !holds_a_rule(cursor, brackets, &inside[..it])) else {
        let message = format!("this template is never closed by white space and `{closer}`");
        cursor.forgive(cursor.error(opener.clone(), message))?;
        cursor.advance(rest.trim_end().len());
        return Ok(Template { text: cursor.span_from(opener.end) });
    };
    cursor.advance(brackets + length + brackets);
    let text = inside[..length].trim_start();
    let start = opener.end + length - text.len();
    Ok(Template { text: Span { start, end: start + text.trim_end().len() } })
}

/// Whether the template that is next reaches its `text`'s end only by swallowing another rule.
fn holds_a_rule(cursor: &Cursor, brackets: usize, text: &str) -> bool {
    let Some(arrow) = text.rfind("==>") else { return false };
    text[arrow..].contains(&"<".repeat(brackets))
        && text[..arrow].match_indices(['\n', '\r']).any(|(line, _)| {
            let mut ahead = cursor.clone();
            ahead.advance(brackets + line);
            ahead.at_statement()
        })
}
