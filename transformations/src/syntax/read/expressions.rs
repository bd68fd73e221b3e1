//! Reads the expressions of rules: values, which have arithmetic, and conditions, which add
//! comparisons, tests of children and logic.
//!
//! No word is reserved. `if` and `not` are keywords only where a name could not stand, and a value
//! ends before any word, since the next rule may start with one.

use metafront_languages::syntax::Name;
use metafront_languages::{Cursor, Read};

use super::brackets::template;
use super::common::{optional_name, parenthesized, token_start};
use super::patterns::pattern;
use crate::syntax::{Argument, Comparison, Expression, ExpressionKind, Extent, Operator};

type Reader = fn(&mut Cursor) -> Read<Expression>;

/// Takes any expression.
pub(super) fn expression(cursor: &mut Cursor) -> Read<Expression> {
    conditional(cursor, expression)?.map_or_else(|| condition(cursor), Ok)
}

/// Takes an expression that has conditions only after `if`, or in parentheses.
pub(super) fn value(cursor: &mut Cursor) -> Read<Expression> {
    conditional(cursor, value)?.map_or_else(|| sum(cursor), Ok)
}

/// Takes `if … then … else …` if it is next. `branch` reads what follows `then` and `else`.
pub(super) fn conditional(cursor: &mut Cursor, branch: Reader) -> Read<Option<Expression>> {
    let start = token_start(cursor);
    let Some(condition) = if_then(cursor)? else { return Ok(None) };
    let then = cursor.nested(branch)?;
    cursor.expect_keyword("else")?;
    let kind = ExpressionKind::If(Box::new([condition, then, cursor.nested(branch)?]));
    Ok(Some(Expression { kind, span: cursor.span_from(start) }))
}

/// Takes `if … then` and gives the condition, unless that `if` is a name.
pub(super) fn if_then(cursor: &mut Cursor) -> Read<Option<Expression>> {
    let mut ahead = cursor.clone();
    if !ahead.eat_keyword("if") || ahead.rest().starts_with('(') || !at_operand(&mut ahead) {
        return Ok(None);
    }
    let may_be_name = !at_word_operand(&mut ahead) || ahead.at_statement();
    match ahead.nested(condition) {
        Ok(condition) if ahead.at_keyword("then") || !may_be_name => {
            ahead.expect_keyword("then")?;
            *cursor = ahead;
            Ok(Some(condition))
        }
        Err(error) if !may_be_name => Err(error),
        _ => Ok(None),
    }
}

/// Whether an operand starts here.
pub(super) fn at_operand(cursor: &mut Cursor) -> bool {
    cursor.at("<") || cursor.at("(") || cursor.rest().starts_with(continues_name)
}

/// Whether a name or a number is next, other than the words that could follow a name in any release.
fn at_word_operand(cursor: &mut Cursor) -> bool {
    !cursor.at_keyword("in")
        && !cursor.at_keyword("repeats")
        && cursor.rest().starts_with(continues_name)
}

fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Takes an expression that is no `if … then … else …`.
pub(super) fn condition(cursor: &mut Cursor) -> Read<Expression> {
    let conjunction = |cursor: &mut Cursor| junction(cursor, "and", ExpressionKind::And, negation);
    junction(cursor, "or", ExpressionKind::Or, conjunction)
}

fn junction(
    cursor: &mut Cursor,
    word: &str,
    kind: fn(Vec<Expression>) -> ExpressionKind,
    operand: Reader,
) -> Read<Expression> {
    let (start, mut operands) = (token_start(cursor), vec![operand(cursor)?]);
    while cursor.eat_keyword(word) {
        operands.push(operand(cursor)?);
    }
    Ok(match operands.len() {
        1 => operands.remove(0),
        _ => Expression { kind: kind(operands), span: cursor.span_from(start) },
    })
}

/// `not(…)` without a space is read as a function, of which a module may have its own.
fn negation(cursor: &mut Cursor) -> Read<Expression> {
    let (start, mut ahead) = (token_start(cursor), cursor.clone());
    let is_keyword = ahead.eat_keyword("not")
        && !ahead.rest().starts_with('(')
        && (at_word_operand(&mut ahead) || ahead.at("<<") || ahead.at("("));
    if !is_keyword {
        return relation(cursor);
    }
    *cursor = ahead;
    let kind = ExpressionKind::Not(Box::new(cursor.nested(negation)?));
    Ok(Expression { kind, span: cursor.span_from(start) })
}

fn relation(cursor: &mut Cursor) -> Read<Expression> {
    let (start, left) = (token_start(cursor), Box::new(sum(cursor)?));
    let repeats = cursor.eat_keyword("repeats");
    let kind = if repeats || cursor.at_keyword("in") {
        cursor.expect_keyword("in")?;
        ExpressionKind::Among { subject: left, repeats, list: reference(cursor)? }
    } else if let Some(extent) = extent(cursor)? {
        ExpressionKind::Test { child: left, extent, pattern: pattern(cursor)? }
    } else if let Some(comparison) = comparison(cursor) {
        ExpressionKind::Comparison(left, comparison, Box::new(sum(cursor)?))
    } else {
        return Ok(*left);
    };
    Ok(Expression { kind, span: cursor.span_from(start) })
}

fn extent(cursor: &mut Cursor) -> Read<Option<Extent<Name>>> {
    Ok(if cursor.eat_keyword("is") {
        Some(Extent::Whole)
    } else if cursor.eat_keyword("has") {
        Some(Extent::Element)
    } else if cursor.eat_keyword("contains") {
        Some(Extent::Inside(cursor.qualified_name("a nonterminal or a terminal")?))
    } else {
        None
    })
}

fn comparison(cursor: &mut Cursor) -> Option<Comparison> {
    const SIGNS: [(&str, Comparison); 6] = [
        ("==", Comparison::Equal),
        ("!=", Comparison::Unequal),
        ("<=", Comparison::AtMost),
        (">=", Comparison::AtLeast),
        ("<", Comparison::Less),
        (">", Comparison::Greater),
    ];
    if cursor.at("==>") || cursor.at("<<") {
        return None;
    }
    SIGNS.into_iter().find(|(sign, _)| cursor.eat(sign)).map(|(_, comparison)| comparison)
}

pub(super) fn sum(cursor: &mut Cursor) -> Read<Expression> {
    let product = |cursor: &mut Cursor| operation(cursor, &[("*", Operator::Times)], operand);
    operation(cursor, &[("+", Operator::Plus), ("-", Operator::Minus)], product)
}

fn operation(
    cursor: &mut Cursor,
    operators: &[(&str, Operator)],
    operand: Reader,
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
        if rest[digits.len()..].starts_with(continues_name) {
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

pub(super) fn template_expression(cursor: &mut Cursor) -> Read<Expression> {
    let template = template(cursor)?;
    Ok(Expression { kind: ExpressionKind::Template(template), span: template.text })
}

pub(super) fn argument(cursor: &mut Cursor) -> Read<Argument> {
    let mut ahead = cursor.clone();
    let name = optional_name(&mut ahead).filter(|_| !ahead.at("==") && ahead.eat("="));
    if name.is_some() {
        *cursor = ahead;
    }
    Ok(Argument { name, value: expression(cursor)? })
}
