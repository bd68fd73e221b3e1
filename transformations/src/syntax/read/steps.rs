//! Reads what follows the head of a rule: its steps, which compute values, and its results.

use metafront_languages::{Cursor, Read};

use super::common::{eat_introducer, optional_name, parenthesized, token_start, type_name};
use super::expressions::{
    argument, at_operand, condition, conditional, expression, if_then, sum, template_expression,
    value,
};
use crate::syntax::{
    Argument, Call, Check, Expression, ExpressionKind, Lift, Position, Route, SortName, Step,
};

pub(super) fn steps(cursor: &mut Cursor) -> Read<Vec<Step>> {
    let mut steps = Vec::new();
    while if steps.is_empty() { at_first_step(cursor)? } else { cursor.eat(",") } {
        steps.push(step(cursor)?);
    }
    Ok(steps)
}

fn at_first_step(cursor: &mut Cursor) -> Read<bool> {
    Ok(cursor.at_name() && !at_results(cursor)?)
}

/// Whether the results of a rule are next.
pub(super) fn at_results(cursor: &mut Cursor) -> Read<bool> {
    Ok(at_bracket(cursor) || at_truth_value(cursor) || if_then(&mut cursor.clone())?.is_some())
}

pub(super) fn at_bracket(cursor: &mut Cursor) -> bool {
    cursor.at("<<") || cursor.at("(")
}

fn at_truth_value(cursor: &mut Cursor) -> bool {
    (cursor.at_keyword("true") || cursor.at_keyword("false")) && !at_call(cursor)
}

/// Whether the word that is next is a child that a step calls, as in `when (1)=>x`.
fn at_call(cursor: &Cursor) -> bool {
    let mut ahead = cursor.clone();
    optional_name(&mut ahead);
    ahead.at(".") || ahead.at("(") && parenthesized(&mut ahead, argument).is_ok() && ahead.at("=>")
}

pub(super) fn results(cursor: &mut Cursor) -> Read<Vec<Argument>> {
    let value = if cursor.at("(") {
        return parenthesized(cursor, argument);
    } else if let Some(conditional) = conditional(cursor, branch)? {
        conditional
    } else if at_truth_value(cursor) {
        let name = cursor.name("")?;
        Expression { span: name.span, kind: ExpressionKind::Name(name) }
    } else {
        template_expression(cursor)?
    };
    Ok(vec![Argument { name: None, value }])
}

/// Takes what follows `then` or `else` in the results of a rule.
fn branch(cursor: &mut Cursor) -> Read<Expression> {
    let start = token_start(cursor);
    if !cursor.at("(") {
        return conditional(cursor, branch)?.map_or_else(|| sum(cursor), Ok);
    }
    let kind = ExpressionKind::Results(parenthesized(cursor, argument)?);
    Ok(Expression { kind, span: cursor.span_from(start) })
}

fn step(cursor: &mut Cursor) -> Read<Step> {
    if eat_introducer(cursor, "fresh") {
        let terminal = cursor.qualified_name("a terminal")?;
        return Ok(Step::Fresh { terminal, name: cursor.name("a name for the token")? });
    }
    if eat_introducer(cursor, "comment") {
        return Ok(Step::Comment { name: cursor.name("a name for the comment")? });
    }
    let sort = if eat_introducer(cursor, "token") {
        SortName::Token(cursor.qualified_name("a terminal")?)
    } else if eat_introducer(cursor, "text") {
        SortName::Text
    } else if eat_introducer(cursor, "number") {
        SortName::Number
    } else if eat_introducer(cursor, "boolean") {
        SortName::Boolean
    } else if eat_before_bracket(cursor, "let") {
        SortName::Type(type_name(cursor)?)
    } else if eat_before_bracket(cursor, "error") {
        return check(cursor, true);
    } else if eat_before_bracket(cursor, "warning") {
        return check(cursor, false);
    } else if eat_introducer(cursor, "lift") {
        return lift(cursor);
    } else if eat_when(cursor) {
        return condition(cursor).map(Step::Guard);
    } else {
        return call(cursor);
    };
    let name = cursor.name("a name for the value")?;
    cursor.expect("=")?;
    let read = if matches!(sort, SortName::Boolean) { expression } else { value };
    Ok(Step::Let { sort, name, value: read(cursor)? })
}

fn eat_when(cursor: &mut Cursor) -> bool {
    let mut ahead = cursor.clone();
    ahead.eat_keyword("when")
        && at_operand(&mut ahead)
        && !at_call(cursor)
        && cursor.eat_keyword("when")
}

/// Takes `keyword` if a name or `<` follows it.
fn eat_before_bracket(cursor: &mut Cursor, keyword: &str) -> bool {
    let mut ahead = cursor.clone();
    ahead.eat_keyword(keyword) && (ahead.at_name() || ahead.at("<")) && cursor.eat_keyword(keyword)
}

fn call(cursor: &mut Cursor) -> Read<Step> {
    let child = cursor.name("a step")?;
    let transformer =
        cursor.eat(".").then(|| cursor.qualified_name("a transformer")).transpose()?;
    let arguments = parenthesized(cursor, argument)?;
    let span = cursor.span_from(child.span.start);
    cursor.expect("=>")?;
    let result = cursor.name("a name for the result")?;
    Ok(Step::Call { call: Call { child, transformer, arguments, span }, result })
}

fn check(cursor: &mut Cursor, is_error: bool) -> Read<Step> {
    let place = cursor.at_name().then(|| cursor.name("a child")).transpose()?;
    let message = template_expression(cursor)?;
    Ok(Step::Check(Check { is_error, place, message, condition: proviso(cursor)? }))
}

fn lift(cursor: &mut Cursor) -> Read<Step> {
    let is_once = eat_introducer(cursor, "once");
    let position = if eat_introducer(cursor, "first") {
        Position::First
    } else if eat_introducer(cursor, "before") {
        Position::Before
    } else {
        Position::Last
    };
    let is_outermost = eat_introducer(cursor, "outermost");
    let mut ahead = cursor.clone();
    if ["once", "first", "before"].into_iter().any(|it| eat_introducer(&mut ahead, it)) {
        let note =
            "the words come in this order: `lift once first outermost Type`, or with `before`";
        cursor.forgive(Box::new(cursor.expected("a nonterminal").note(note)))?;
    }
    let (element, value) = (cursor.qualified_name("a nonterminal")?, template_expression(cursor)?);
    let route = Route { is_once, position, is_outermost };
    Ok(Step::Lift(Lift { route, element, value, condition: proviso(cursor)? }))
}

/// Takes `if condition` or `unless condition`, if one is next. An `if … then` starts the results.
fn proviso(cursor: &mut Cursor) -> Read<Option<Expression>> {
    let (start, mut ahead) = (token_start(cursor), cursor.clone());
    let holds = ahead.eat_keyword("if");
    if !(holds || ahead.eat_keyword("unless")) || !at_operand(&mut ahead) {
        return Ok(None);
    }
    let mut condition = condition(&mut ahead)?;
    if !holds {
        let kind = ExpressionKind::Not(Box::new(condition));
        condition = Expression { kind, span: ahead.span_from(start) };
    } else if ahead.at_keyword("then") {
        return Ok(None);
    }
    *cursor = ahead;
    Ok(Some(condition))
}
