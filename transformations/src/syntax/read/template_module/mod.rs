//! Reads a template module: its declarations here, and what is inside its templates in `bodies`.

mod bodies;
mod values;

use metafront_languages::syntax::{LanguageModule, Name};
use metafront_languages::{Cursor, Read};

use self::bodies::body;
use self::values::{key, path, text};
use super::common::{optional_name, parenthesized, separated, token_start, transformer, type_name};
use super::lexical;
use crate::syntax::Module;
use crate::syntax::template_module::{
    DataDeclaration, Field, Shape, Statement, SubTemplate, Templates,
};

/// Takes what follows `template`.
pub(super) fn module(cursor: &mut Cursor) -> Read<Module> {
    let mut grammar = LanguageModule::new(cursor.name("the module's name")?, cursor.extends()?);
    let (mut body, mut previous) = (Templates::default(), None);
    cursor.expect("{")?;
    cursor.block(|cursor| declaration(cursor, &mut grammar, &mut body, &mut previous))?;
    cursor.expect_end()?;
    Ok(Module::Template { grammar, body })
}

/// `previous` is the escaper that a bare `-->` continues.
fn declaration(
    cursor: &mut Cursor,
    language: &mut LanguageModule,
    templates: &mut Templates,
    previous: &mut Option<Name>,
) -> Read<()> {
    let start = cursor.offset();
    if let Some(rule) = lexical::optional_rule(cursor, previous)? {
        templates.escaper_rules.push(rule);
    } else if cursor.at_keyword("terminal") && cursor.declarations(&mut language.declarations)? {
        return Ok(());
    } else if cursor.eat_keyword("transform") {
        templates.escapers.push(transformer(cursor)?);
    } else if cursor.eat_keyword("template") {
        let template = sub_template(cursor, &mut templates.languages)?;
        templates.templates.push(template);
    } else if templates.data.is_none() && cursor.eat_keyword("data") {
        let data = match simple_shape(&mut cursor.clone()).is_none() && cursor.at_name() {
            true => DataDeclaration::Program(cursor.name("a language")?),
            false => DataDeclaration::Json(shape(cursor)?),
        };
        cursor.expect(";")?;
        if let DataDeclaration::Program(name) = &data {
            templates.languages.push(name.clone());
        }
        templates.data = Some((data, cursor.span_from(start)));
    } else if cursor.is_mending()
        && !["file", "for"].into_iter().any(|keyword| cursor.at_keyword(keyword))
        && let Some(escaper) = optional_name(cursor)
    {
        templates.escaper_rules.push(lexical::rule(cursor, escaper)?);
    } else {
        let what = "`file`, `for`, `template`, one `data`, an escaper or `}`";
        let statement = statement(cursor, &mut templates.languages, what)?;
        templates.files.push(statement);
    }
    Ok(())
}

fn sub_template(cursor: &mut Cursor, languages: &mut Vec<Name>) -> Read<SubTemplate> {
    let name = cursor.name("the template's name")?;
    let parameters = parenthesized(cursor, |cursor| cursor.name("a parameter"))?;
    cursor.expect(":")?;
    let language = cursor.name("a language")?;
    languages.push(language.clone());
    let of_type = type_name(cursor)?;
    Ok(SubTemplate { name, parameters, language, of_type, body: body(cursor)? })
}

fn statement(cursor: &mut Cursor, languages: &mut Vec<Name>, what: &str) -> Read<Statement> {
    let start = token_start(cursor);
    if cursor.eat_keyword("file") {
        let name = text(cursor)?;
        cursor.expect(":")?;
        let language = cursor.name("the file's language")?;
        languages.push(language.clone());
        return Ok(Statement::File { name, language, body: body(cursor)? });
    } else if !cursor.eat_keyword("for") {
        return Err(cursor.expected(what));
    }
    let variable = cursor.name("a variable")?;
    cursor.expect_keyword("in")?;
    let (list, mut statements) = (path(cursor)?, Vec::new());
    cursor.expect("{")?;
    cursor.block(|cursor| {
        let inner = cursor.nested(|cursor| statement(cursor, languages, "`file`, `for` or `}`"));
        inner.map(|inner| statements.push(inner))
    })?;
    Ok(Statement::For { variable, list, statements, span: cursor.span_from(start) })
}

fn shape(cursor: &mut Cursor) -> Read<Shape> {
    let field = |cursor: &mut Cursor| {
        let (name, is_optional) = (key(cursor)?.text, cursor.eat("?"));
        cursor.expect(":")?;
        Ok(Field { name, is_optional, shape: cursor.nested(shape)? })
    };
    if cursor.eat("[") {
        let element = cursor.nested(shape)?;
        cursor.expect("]").map(|_| Shape::List(Box::new(element)))
    } else if cursor.eat("{") {
        separated(cursor, "}", field).map(Shape::Object)
    } else {
        simple_shape(cursor)
            .ok_or_else(|| cursor.expected("`string`, `number`, `boolean`, `any`, `[` or `{`"))
    }
}

fn simple_shape(cursor: &mut Cursor) -> Option<Shape> {
    let shapes = [
        ("any", Shape::Any),
        ("string", Shape::String),
        ("number", Shape::Number),
        ("boolean", Shape::Boolean),
    ];
    shapes.into_iter().find(|(word, _)| cursor.eat_keyword(word)).map(|(_, shape)| shape)
}
