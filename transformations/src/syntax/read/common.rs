//! Reads the small pieces that several kinds of module have: lists, types and the declaration of a
//! transformer.

use metafront_languages::syntax::{ItemKind, Name};
use metafront_languages::{Children, Cursor, Read};

use crate::syntax::{DeclaredResult, ENCLOSING, Transformer, TypeName};

/// Takes a name if one is next.
pub(super) fn optional_name(cursor: &mut Cursor) -> Option<Name> {
    cursor.at_name().then(|| cursor.name("").ok()).flatten()
}

/// Takes `Name` or `Module.Name` if one is next.
pub(super) fn optional_qualified_name(cursor: &mut Cursor) -> Option<Name> {
    cursor.at_name().then(|| cursor.qualified_name("").ok()).flatten()
}

/// Takes `keyword` if a name follows it. No word is reserved.
pub(super) fn eat_introducer(cursor: &mut Cursor, keyword: &str) -> bool {
    let mut ahead = cursor.clone();
    ahead.eat_keyword(keyword) && ahead.at_name() && cursor.eat_keyword(keyword)
}

pub(super) fn token_start(cursor: &mut Cursor) -> usize {
    cursor.skip_trivia();
    cursor.offset()
}

/// Takes items with commas between them, and `closer`.
pub(super) fn separated<T>(
    cursor: &mut Cursor,
    closer: &str,
    item: impl Fn(&mut Cursor) -> Read<T>,
) -> Read<Vec<T>> {
    let mut items = Vec::new();
    while if items.is_empty() { !cursor.at(closer) } else { cursor.eat(",") } {
        items.push(item(cursor)?);
    }
    cursor.expect(closer).map(|_| items)
}

pub(super) fn parenthesized<T>(
    cursor: &mut Cursor,
    item: impl Fn(&mut Cursor) -> Read<T>,
) -> Read<Vec<T>> {
    cursor.expect("(")?;
    separated(cursor, ")", item)
}

/// Takes what follows `transform`.
pub(super) fn transformer(cursor: &mut Cursor) -> Read<Transformer> {
    let is_enclosing = eat_introducer(cursor, ENCLOSING);
    let name = cursor.name("the transformer's name")?;
    let mut parameters = Vec::new();
    if cursor.at("(") {
        parameters = parenthesized(cursor, |cursor| {
            Ok((type_name(cursor)?, cursor.name("the parameter's name")?))
        })?;
    }
    cursor.expect(":")?;
    let mut sources = Vec::new();
    while if sources.is_empty() { !cursor.eat("*") } else { cursor.eat(",") } {
        sources.push(cursor.qualified_name("a nonterminal of the source language")?);
    }
    cursor.expect("==>")?;
    let results = match cursor.at("(") {
        true => parenthesized(cursor, named_result)?,
        false => {
            vec![DeclaredResult { of_type: type_name(cursor)?, name: None, combined_by: None }]
        }
    };
    if results.is_empty() {
        return Err(cursor.error(name.span, "a transformer needs a result"));
    }
    cursor.expect(";")?;
    Ok(Transformer { name, is_enclosing, parameters, sources, results })
}

fn named_result(cursor: &mut Cursor) -> Read<DeclaredResult> {
    let (of_type, name) = (type_name(cursor)?, Some(cursor.name("the result's name")?));
    let combined_by =
        cursor.eat_keyword("by").then(|| cursor.name("`sum`, `max`, `min`, `any` or `all`"));
    Ok(DeclaredResult { of_type, name, combined_by: combined_by.transpose()? })
}

/// Takes `Name` or `<Name*>`.
pub(super) fn type_name(cursor: &mut Cursor) -> Read<TypeName> {
    const WHAT: &str = "a type, such as `Name` or `<Name*>`";
    if !cursor.at("<") {
        return Ok(TypeName {
            symbol: cursor.qualified_name(WHAT)?,
            repetition: None,
            separator: None,
        });
    }
    let item = cursor.item(Children::Unnamed)?;
    match item.kind {
        ItemKind::Child(child) => Ok(child.into()),
        _ => Err(cursor.error(item.span, format!("expected {WHAT}"))),
    }
}
