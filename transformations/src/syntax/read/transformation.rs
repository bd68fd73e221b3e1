//! Reads a transformation or an extension: its head, and then one statement after another.

use metafront_languages::syntax::{Declaration, LanguageModule, Name};
use metafront_languages::{Cursor, Diagnostic, Read};

use super::common::{eat_introducer, optional_qualified_name, transformer};
use super::lexical;
use super::rules::rule_or_production;
use crate::syntax::{Module, Transformation};

/// Takes what follows `transformation` or `extension`.
pub(super) fn module(mut cursor: Cursor, is_extension: bool) -> Result<Module, Vec<Diagnostic>> {
    let (mut grammar, source, mut body) =
        head(&mut cursor, is_extension).map_err(|error| vec![*error])?;
    cursor.body(|cursor, previous| {
        statement(cursor, previous, is_extension.then_some(&mut grammar.declarations), &mut body)
    })?;
    Ok(match source {
        Some(source) => Module::Transformation { grammar, source, body },
        None => Module::Extension { grammar, body },
    })
}

/// Gives the grammar and the body, both still empty, and between them a transformation's source.
fn head(
    cursor: &mut Cursor,
    is_extension: bool,
) -> Read<(LanguageModule, Option<Name>, Transformation)> {
    let name = cursor.name("the module's name")?;
    let mut source = None;
    if is_extension {
        cursor.expect_keyword("for")?;
    } else {
        cursor.expect(":")?;
        source = Some(cursor.name("the source language")?);
        cursor.expect("==>")?;
    }
    let target = cursor.name("the target language")?;
    let extends = cursor.extends()?;
    let bases = [source.as_ref().unwrap_or(&target)].into_iter().chain(&extends).cloned();
    let mut grammar = LanguageModule::new(name, bases.collect());
    grammar.is_extension = is_extension;
    let body = Transformation {
        target,
        extends,
        transformers: vec![],
        rules: vec![],
        lexical_rules: vec![],
    };
    cursor.expect("{").map_err(|error| cursor.or_misspelt(error, &["extends"]))?;
    Ok((grammar, source, body))
}

/// `previous` is the name that a statement without one continues. Only an extension has
/// `declarations` to add to.
fn statement(
    cursor: &mut Cursor,
    previous: &mut Option<Name>,
    mut declarations: Option<&mut Vec<Declaration>>,
    body: &mut Transformation,
) -> Read<()> {
    if eat_introducer(cursor, "transform") {
        body.transformers.push(transformer(cursor)?);
    } else if (declarations.is_none() || at_declared_transformer(cursor, previous.as_ref(), body))
        && let Some(rule) = lexical::optional_rule(cursor, previous)?
    {
        body.lexical_rules.push(rule);
    } else if !declarations.as_mut().map_or(Ok(false), |it| cursor.declarations(it))? {
        body.rules.extend(rule_or_production(cursor, previous, declarations)?);
    }
    Ok(())
}

/// In an extension, `Name -->` is more likely a production that lacks its label than a lexical
/// rule, unless a transformer of that name was declared, or the name is qualified.
fn at_declared_transformer(
    cursor: &Cursor,
    previous: Option<&Name>,
    body: &Transformation,
) -> bool {
    let name = optional_qualified_name(&mut cursor.clone()).or(previous.cloned());
    name.is_some_and(|name| {
        name.qualified().is_some() || body.transformers.iter().any(|it| it.name.text == name.text)
    })
}
