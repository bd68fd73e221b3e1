//! Reads the expressions by which a template module refers to its data: paths, texts, conditions
//! and patterns.

use metafront_languages::syntax::Name;
use metafront_languages::{Cursor, Read};

use crate::syntax::read::common::{optional_qualified_name, separated};
use crate::syntax::template_module::{Condition, Path, Pattern, Term, Test, Text};

/// A field's name, which may be quoted.
pub(super) fn key(cursor: &mut Cursor) -> Read<Name> {
    if !cursor.at("\"") {
        return cursor.name("a field");
    }
    let start = cursor.offset();
    Ok(Name { text: cursor.quoted_text()?, span: cursor.span_from(start) })
}

pub(super) fn path(cursor: &mut Cursor) -> Read<Path> {
    let (variable, mut steps) = (cursor.name("a path into the data")?, Vec::new());
    let mut span = variable.span;
    while cursor.eat(".") {
        steps.push(step(cursor)?);
        span = cursor.span_from(span.start);
    }
    Ok(Path { variable, steps, span })
}

/// Takes a field or an index.
fn step(cursor: &mut Cursor) -> Read<Name> {
    cursor.skip_trivia();
    let (start, rest) = (cursor.offset(), cursor.rest());
    if !rest.starts_with(|it: char| it.is_ascii_digit()) {
        return key(cursor);
    }
    let word = rest.split(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap_or(rest);
    cursor.advance(word.len());
    let span = cursor.span_from(start);
    if !word.bytes().all(|it| it.is_ascii_digit()) {
        let error = cursor.error(span, format!("`{word}` is neither an index nor a name"));
        let advice = format!("a field that starts with a digit needs quotes, as in `.\"{word}\"`");
        return Err(Box::new(error.note(advice)));
    }
    Ok(Name { text: word.to_owned(), span })
}

pub(super) fn text(cursor: &mut Cursor) -> Read<Text> {
    cursor.skip_trivia();
    let (start, mut terms) = (cursor.offset(), vec![term(cursor)?]);
    while cursor.at("\"") || cursor.at_name() {
        terms.push(term(cursor)?);
    }
    Ok(Text { terms, span: cursor.span_from(start) })
}

fn term(cursor: &mut Cursor) -> Read<Term> {
    if cursor.at("\"") {
        return cursor.quoted_text().map(Term::Literal);
    }
    let mut ahead = cursor.clone();
    let Some(function) = optional_qualified_name(&mut ahead).filter(|_| ahead.eat("(")) else {
        return path(cursor).map(Term::Path);
    };
    *cursor = ahead;
    let argument = cursor.nested(text)?;
    cursor.expect(")").map(|_| Term::Function(function, argument))
}

pub(super) fn condition(cursor: &mut Cursor) -> Read<Condition> {
    let is_negated = cursor.eat_keyword("not");
    let mut left = text(cursor)?;
    let is_path = matches!(left.terms[..], [Term::Path(_)]);
    let test = if cursor.eat("==") || !is_path && cursor.is_mending() {
        Test::Equal(left, text(cursor)?)
    } else if let Some(Term::Path(path)) = left.terms.pop().filter(|_| is_path) {
        Test::Present(path)
    } else {
        return Err(cursor.expected("`==`"));
    };
    Ok(Condition { is_negated, test })
}

pub(super) fn pattern(cursor: &mut Cursor) -> Read<Pattern> {
    let inner = |cursor: &mut Cursor| cursor.nested(pattern);
    let field = |cursor: &mut Cursor| {
        let name = key(cursor)?;
        cursor.expect(":")?;
        Ok((name, inner(cursor)?))
    };
    if cursor.at("\"") {
        cursor.quoted_text().map(Pattern::Literal)
    } else if cursor.eat("[") {
        separated(cursor, "]", inner).map(Pattern::List)
    } else if cursor.eat("{") {
        separated(cursor, "}", field).map(Pattern::Object)
    } else {
        let name = cursor.name("a pattern")?;
        if cursor.eat("(") {
            Ok(Pattern::Node(name, separated(cursor, ")", inner)?))
        } else {
            Ok(Pattern::Variable(name))
        }
    }
}
