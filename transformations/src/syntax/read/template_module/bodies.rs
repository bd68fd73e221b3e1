//! Reads the placeholders (`<%…%>`) in the body of a template. The text between them is parsed
//! later, in its own language.

use metafront_languages::syntax::Name;
use metafront_languages::{Cursor, Read, Span};
use metafront_specificity::Repetition;

use super::values::{condition, path, pattern, text};
use crate::syntax::TypeName;
use crate::syntax::read::brackets::template;
use crate::syntax::read::common::separated;
use crate::syntax::template_module::{Body, Placeholder, PlaceholderKind, Text};

const OPEN: &str = "<%";
const CLOSE: &str = "%>";

/// Takes a template.
pub(super) fn body(cursor: &mut Cursor) -> Read<Body> {
    let mut inside = cursor.clone();
    let Span { start, end } = template(cursor)?.text;
    inside.advance(start - inside.offset());
    let body = part(&mut inside, end)?;
    if inside.offset() < end {
        let tag = inside.offset()..inside.offset() + OPEN.len();
        inside.forgive(inside.error(tag, "this belongs to no `for`, `if` or `match`"))?;
    }
    Ok(body)
}

/// Takes text and placeholders, up to `end` or to an `end`, `else` or `case` tag.
fn part(cursor: &mut Cursor, end: usize) -> Read<Body> {
    let (file, start, mut placeholders) = (cursor.source().text(), cursor.offset(), Vec::new());
    loop {
        let Some(rest) = file.get(cursor.offset()..end) else {
            cursor.forgive(cursor.error(end..end, "the template ends inside a placeholder"))?;
            break;
        };
        cursor.advance(rest.find(OPEN).unwrap_or(rest.len()));
        if cursor.offset() == end
            || ["end", "else", "case"].iter().any(|word| eat_tag(&mut cursor.clone(), word))
        {
            break;
        }
        let before = cursor.offset();
        match cursor.nested(|cursor| placeholder(cursor, end)) {
            Ok(placeholder) => placeholders.push(placeholder),
            Err(error) if cursor.offset() > before => cursor.forgive(error)?,
            Err(error) => return Err(error),
        }
    }
    let text = file[start..cursor.offset()].trim_start();
    let start = cursor.offset() - text.len();
    Ok(Body { text: (start..start + text.trim_end().len()).into(), placeholders })
}

/// Takes `<%word`.
fn eat_tag(cursor: &mut Cursor, word: &str) -> bool {
    let mut ahead = cursor.clone();
    let found = ahead.eat(OPEN) && ahead.eat_keyword(word);
    if found {
        *cursor = ahead;
    }
    found
}

fn placeholder(cursor: &mut Cursor, end: usize) -> Read<Placeholder> {
    let start = cursor.expect(OPEN)?.start;
    let name = cursor.qualified_name("a type, a template's name or `comment`")?;
    let kind = if name.text == "comment" {
        PlaceholderKind::Comment(text(cursor)?)
    } else if cursor.eat("(") {
        PlaceholderKind::Call(name, separated(cursor, ")", path)?)
    } else {
        let of_type = repeated(cursor, name)?;
        if cursor.eat(":") {
            PlaceholderKind::Token(of_type, text(cursor)?)
        } else if cursor.eat_keyword("code") {
            PlaceholderKind::Code(of_type, text(cursor)?)
        } else {
            return block(cursor, start, end, of_type);
        }
    };
    let head = (start..cursor.expect(CLOSE)?.end).into();
    Ok(Placeholder { head, span: head, kind })
}

fn repeated(cursor: &mut Cursor, symbol: Name) -> Read<TypeName> {
    let marks = [("*", Repetition::Star), ("+", Repetition::Plus), ("?", Repetition::Optional)];
    let repetition = marks.into_iter().find(|(mark, _)| cursor.eat(mark)).map(|(_, it)| it);
    let separator = (repetition.is_some() && cursor.at("\"")).then(|| cursor.quoted_text());
    Ok(TypeName { symbol, repetition, separator: separator.transpose()? })
}

fn block(cursor: &mut Cursor, start: usize, end: usize, of_type: TypeName) -> Read<Placeholder> {
    let close =
        |cursor: &mut Cursor| cursor.expect(CLOSE).map(|close| Span::from(start..close.end));
    let (head, kind);
    if cursor.eat_keyword("for") {
        let variable = cursor.name("a variable")?;
        cursor.expect_keyword("in")?;
        let list = path(cursor)?;
        head = close(cursor)?;
        kind = PlaceholderKind::For(of_type, variable, list, part(cursor, end)?);
    } else if cursor.eat_keyword("if") {
        let condition = condition(cursor)?;
        head = close(cursor)?;
        let then = part(cursor, end)?;
        let otherwise =
            eat_tag(cursor, "else").then(|| close(cursor).and_then(|_| part(cursor, end)));
        kind = PlaceholderKind::If(of_type, condition, then, otherwise.transpose()?);
    } else if cursor.eat_keyword("match") {
        let (subject, mut cases) = (path(cursor)?, Vec::new());
        head = close(cursor)?;
        while eat_tag(cursor, "case") {
            let pattern = pattern(cursor)?;
            close(cursor)?;
            cases.push((pattern, part(cursor, end)?));
        }
        if cases.is_empty() {
            cursor.forgive(cursor.expected("`<%case`"))?;
        }
        kind = PlaceholderKind::Match(of_type, subject, cases);
    } else {
        cursor.forgive(cursor.expected("`:`, `(`, `code`, `for`, `if` or `match`"))?;
        head = close(cursor)?;
        let nothing = Text { terms: Vec::new(), span: head };
        return Ok(Placeholder { head, span: head, kind: PlaceholderKind::Code(of_type, nothing) });
    }
    if !eat_tag(cursor, "end") {
        cursor.forgive(cursor.error(head, "this is never closed by `<%end%>`"))?;
    }
    Ok(Placeholder { head, span: close(cursor)?, kind })
}
