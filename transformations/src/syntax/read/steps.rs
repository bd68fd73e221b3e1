//! Reads what follows the head of a rule: its steps, which compute values, its results, and the
//! expressions in both.

use metafront_languages::syntax::Name;
use metafront_languages::{Cursor, Read};

use super::brackets::template;
use super::common::{eat_introducer, optional_name, parenthesized, token_start, type_name};
use crate::syntax::{
    Argument, Call, Check, Condition, Expression, ExpressionKind, Operator, SortName, Step,
};

pub(super) fn steps(cursor: &mut Cursor) -> Read<Vec<Step>> {
    let mut steps = Vec::new();
    while if steps.is_empty() { cursor.at_name() } else { cursor.eat(",") } {
        steps.push(step(cursor)?);
    }
    Ok(steps)
}

/// A rule that always raises an error needs none.
pub(super) fn results(cursor: &mut Cursor, steps: &[Step]) -> Read<Option<Vec<Argument>>> {
    let fails =
        |step: &Step| matches!(step, Step::Check(Check { is_error: true, condition: None, .. }));
    if cursor.at("(") {
        parenthesized(cursor, argument).map(Some)
    } else if !cursor.at("<<") && steps.iter().any(fails) {
        Ok(None)
    } else {
        Ok(Some(vec![Argument { name: None, value: template_expression(cursor)? }]))
    }
}

fn step(cursor: &mut Cursor) -> Read<Step> {
    if eat_introducer(cursor, "fresh") {
        let terminal = cursor.name("a terminal")?;
        return Ok(Step::Fresh { terminal, name: cursor.name("a name for the token")? });
    }
    if eat_introducer(cursor, "comment") {
        return Ok(Step::Comment { name: cursor.name("a name for the comment")? });
    }
    let sort = if eat_introducer(cursor, "token") {
        SortName::Token(cursor.name("a terminal")?)
    } else if eat_introducer(cursor, "text") {
        SortName::Text
    } else if eat_introducer(cursor, "number") {
        SortName::Number
    } else if eat_before_bracket(cursor, "let") {
        SortName::Type(type_name(cursor)?)
    } else if eat_before_bracket(cursor, "error") {
        return check(cursor, true);
    } else if eat_before_bracket(cursor, "warning") {
        return check(cursor, false);
    } else {
        return call(cursor);
    };
    let name = cursor.name("a name for the value")?;
    cursor.expect("=")?;
    Ok(Step::Let { sort, name, value: expression(cursor)? })
}

/// Takes `keyword` if a name or `<` follows it.
fn eat_before_bracket(cursor: &mut Cursor, keyword: &str) -> bool {
    let mut ahead = cursor.clone();
    ahead.eat_keyword(keyword) && (ahead.at_name() || ahead.at("<")) && cursor.eat_keyword(keyword)
}

fn call(cursor: &mut Cursor) -> Read<Step> {
    let child = cursor.name("a step")?;
    let transformer = cursor.eat(".").then(|| cursor.name("a transformer")).transpose()?;
    let arguments = parenthesized(cursor, argument)?;
    let span = cursor.span_from(child.span.start);
    cursor.expect("=>")?;
    let result = cursor.name("a name for the result")?;
    Ok(Step::Call { call: Call { child, transformer, arguments, span }, result })
}

fn check(cursor: &mut Cursor, is_error: bool) -> Read<Step> {
    let place = cursor.at_name().then(|| cursor.name("a child")).transpose()?;
    let message = template_expression(cursor)?;
    let holds = eat_before_bracket(cursor, "if");
    let mut condition = None;
    if holds || eat_before_bracket(cursor, "unless") {
        let subject = expression(cursor)?;
        let repeats = cursor.eat_keyword("repeats");
        cursor.expect_keyword("in")?;
        condition = Some(Condition { holds, subject, repeats, list: reference(cursor)? });
    }
    Ok(Step::Check(Check { is_error, place, message, condition }))
}

fn argument(cursor: &mut Cursor) -> Read<Argument> {
    let mut ahead = cursor.clone();
    let name = optional_name(&mut ahead).filter(|_| !ahead.at("==>") && ahead.eat("="));
    if name.is_some() {
        *cursor = ahead;
    }
    Ok(Argument { name, value: expression(cursor)? })
}

fn expression(cursor: &mut Cursor) -> Read<Expression> {
    let product = |cursor: &mut Cursor| operation(cursor, &[("*", Operator::Times)], operand);
    operation(cursor, &[("+", Operator::Plus), ("-", Operator::Minus)], product)
}

fn operation(
    cursor: &mut Cursor,
    operators: &[(&str, Operator)],
    operand: impl Fn(&mut Cursor) -> Read<Expression>,
) -> Read<Expression> {
    let (first, mut rest) = (operand(cursor)?, Vec::new());
    while !cursor.at("-->")
        && let Some(&(_, operator)) = operators.iter().find(|(text, _)| cursor.eat(text))
    {
        rest.push((operator, operand(cursor)?));
    }
    let Some((_, last)) = rest.last() else { return Ok(first) };
    let span = (first.span.start..last.span.end).into();
    Ok(Expression { kind: ExpressionKind::Operation(Box::new(first), rest), span })
}

fn operand(cursor: &mut Cursor) -> Read<Expression> {
    let start = token_start(cursor);
    let rest = cursor.rest();
    let digits = &rest[..rest.find(|next: char| !next.is_ascii_digit()).unwrap_or(rest.len())];
    let kind = if cursor.at("<") {
        return template_expression(cursor);
    } else if cursor.eat("(") {
        let inner = cursor.nested(expression)?;
        return cursor.expect(")").map(|_| inner);
    } else if !digits.is_empty() {
        if rest[digits.len()..].starts_with(|next: char| next.is_alphanumeric() || next == '_') {
            return Err(cursor.expected("a name or a number"));
        }
        cursor.advance(digits.len());
        let too_large = |_| cursor.error(start..start + digits.len(), "this number is too large");
        ExpressionKind::Number(digits.parse().map_err(too_large)?)
    } else {
        let name = reference(cursor)?;
        // After white space, a parenthesis opens the rule's results.
        match cursor.source().text()[name.span.end..].starts_with('(') {
            true => ExpressionKind::Function(
                name,
                cursor.nested(|cursor| parenthesized(cursor, expression))?,
            ),
            false => ExpressionKind::Name(name),
        }
    };
    Ok(Expression { kind, span: cursor.span_from(start) })
}

/// `x` or `x.result`, as one name.
fn reference(cursor: &mut Cursor) -> Read<Name> {
    let mut name = cursor.name("a template, a name or a number")?;
    if cursor.rest().starts_with('.') && cursor.eat(".") {
        let result = cursor.name("the name of a result")?;
        name.text = format!("{}.{}", name.text, result.text);
        name.span.end = result.span.end;
    }
    Ok(name)
}

fn template_expression(cursor: &mut Cursor) -> Read<Expression> {
    let template = template(cursor)?;
    Ok(Expression { kind: ExpressionKind::Template(template), span: template.text })
}
