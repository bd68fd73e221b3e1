//! Reads a template that makes plain text, once the checker knows that it is one.
//!
//! As in the right-hand side of a production, white space counts only inside quotes.

use metafront_languages::syntax::{ItemKind, Name};
use metafront_languages::{Children, Cursor, Limits, Read, Source, Span};

use crate::syntax::{Bracketed, TextPiece};

/// What would end a right-hand side or start a comment, but is text in a template.
const PLAIN_HERE: [&str; 5] = [";", "==>", "?>", "//", "/*"];

pub(crate) fn read(file: &Source, text: Span, limits: Limits) -> Read<Vec<TextPiece>> {
    let mut cursor = Cursor::new(file, limits);
    cursor.advance(text.start - cursor.offset());
    let mut pieces = Vec::new();
    loop {
        cursor.advance(cursor.rest().len() - cursor.rest().trim_start().len());
        let start = cursor.offset();
        if start >= text.end {
            return Ok(pieces);
        }
        let piece = piece(&mut cursor)?;
        if cursor.offset() > text.end {
            let error = cursor.error(start..text.end, "the template ends inside this text");
            return Err(Box::new(error.note("a template that holds ` >>` opens with `<<<`")));
        }
        match (pieces.last_mut(), piece) {
            (Some(TextPiece::Literal(last)), TextPiece::Literal(more)) => last.push_str(&more),
            (_, piece) => pieces.push(piece),
        }
    }
}

fn piece(cursor: &mut Cursor) -> Read<TextPiece> {
    let rest = cursor.rest();
    if rest.starts_with('<') {
        return gap(cursor).map(TextPiece::Gap);
    }
    if let Some(plain) = PLAIN_HERE.into_iter().find(|it| rest.starts_with(it)) {
        cursor.advance(plain.len());
        return Ok(TextPiece::Literal(plain.to_owned()));
    }
    match cursor.item(Children::Unnamed)?.kind {
        ItemKind::Literal(text) => Ok(TextPiece::Literal(text)),
        _ => unreachable!("every other item starts with `<`"),
    }
}

fn gap(cursor: &mut Cursor) -> Read<Name> {
    let opener = cursor.offset();
    let Bracketed { name, is_closed } = Bracketed::at(cursor.source().text(), opener);
    if name.text.split('.').any(str::is_empty) || !is_closed {
        let error = cursor.error(opener..opener + 1, "expected a gap, such as `<name>`");
        return Err(Box::new(error.note("text that holds `<` must be quoted")));
    }
    cursor.advance(name.text.len() + "<>".len());
    Ok(name)
}
