//! Reads a rule. Its head says which nodes it is for: by a label with names for the children, by a
//! pattern, or, in an extension, by the production that the rule is written after.

use metafront_languages::syntax::{Declaration, ItemKind, Name, Production};
use metafront_languages::{Children, Cursor, Edit, Read};

use super::common::{optional_qualified_name, parenthesized, token_start};
use super::patterns::pattern;
use super::steps::{at_bracket, at_results, results, steps};
use crate::syntax::{ALSO, Binder, Pattern, PatternGap, Rule, Selector, Step};

/// Takes a rule or, where there are `declarations` to add it to, a production with its rule.
pub(super) fn rule_or_production(
    cursor: &mut Cursor,
    previous: &mut Option<Name>,
    declarations: Option<&mut Vec<Declaration>>,
) -> Read<Option<Rule>> {
    let start = token_start(cursor);
    let (transformer, nonterminal) = names_before_selector(cursor, previous.as_ref());
    let (transformer, selector, head) = match transformer {
        Some(transformer) if cursor.at("<<") => {
            (transformer, head_pattern(cursor)?, cursor.span_from(start))
        }
        // Only a rule that is being mended lacks its selector.
        Some(transformer) if eat_star(cursor) || !cursor.at("[") => {
            (transformer, Selector::Any, cursor.span_from(start))
        }
        known => {
            let (transformer, label) =
                cursor.production_head(known.as_ref().or(previous.as_ref()))?;
            *previous = Some(transformer.clone());
            let head = cursor.span_from(start);
            if cursor.at("(") || nonterminal.is_some() {
                let binders =
                    parenthesized(cursor, |cursor| cursor.name("a child's name").map(Some))?;
                (
                    transformer,
                    Selector::Label { label, binders, is_carried: false },
                    cursor.span_from(start),
                )
            } else if let Some(binders) =
                production(cursor, start, &transformer, &label, declarations)?
            {
                (transformer, Selector::Label { label, binders, is_carried: true }, head)
            } else {
                return Ok(None);
            }
        }
    };
    *previous = Some(transformer.clone());
    let mut all = steps(cursor)?;
    let (arrow, early_steps) = (cursor.expect("==>")?, all.len());
    all.extend(steps(cursor)?);
    let has_steps_after_arrow = all.len() > early_steps;
    let may_be_also = transformer.text == ALSO && nonterminal.is_some() && has_steps_after_arrow;
    let has_results = match all.iter().any(Step::always_fails) {
        true => at_bracket(cursor),
        false => !may_be_also || at_results(cursor)?,
    };
    let results = has_results.then(|| results(cursor)).transpose()?;
    let span = cursor.span_from(start);
    refuse_semicolon_after_rule(cursor)?;
    Ok(Some(Rule {
        transformer,
        nonterminal,
        selector,
        head,
        span,
        steps: all,
        arrow,
        has_steps_after_arrow,
        results,
    }))
}

/// Takes the transformer and the nonterminal of a head that no production could have.
fn names_before_selector(
    cursor: &mut Cursor,
    previous: Option<&Name>,
) -> (Option<Name>, Option<Name>) {
    let mut ahead = cursor.clone();
    let (transformer, nonterminal) =
        (optional_qualified_name(&mut ahead), optional_qualified_name(&mut ahead));
    let is_rule = (transformer.is_some() && ahead.at("<<"))
        || ((transformer.is_some() || previous.is_some()) && eat_star(&mut ahead.clone()))
        || (nonterminal.is_some() && ahead.at("[") && ahead.at_statement())
        || (nonterminal.is_some() && ahead.is_mending());
    if !is_rule {
        return (None, None);
    }
    *cursor = ahead;
    (transformer.or(previous.cloned()), nonterminal)
}

/// In the head of a rule, only a gap with a name is one.
fn head_pattern(cursor: &mut Cursor) -> Read<Selector> {
    let Pattern { text, gaps } = pattern(cursor)?;
    let binder = |PatternGap { name, of_type, span }| Some(Binder { name: name?, of_type, span });
    Ok(Selector::Pattern { text, binders: gaps.into_iter().filter_map(binder).collect() })
}

/// Takes a right-hand side, and gives its binders if a rule follows.
fn production(
    cursor: &mut Cursor,
    start: usize,
    nonterminal: &Name,
    label: &Name,
    declarations: Option<&mut Vec<Declaration>>,
) -> Read<Option<Vec<Option<Name>>>> {
    let Some(declarations) = declarations else {
        let note = "a rule has a binder for each child; only an `extension` adds productions";
        cursor.forgive(Box::new(cursor.expected("`(`").note(note)))?;
        return Ok(Some(Vec::new()));
    };
    if !cursor.eat("-->") {
        cursor.forgive(cursor.expected("`-->` or `(`"))?;
        return Ok(Some(Vec::new()));
    }
    let items = cursor.right_hand_side(Children::Named)?;
    let children = items.iter().filter_map(|item| match &item.kind {
        ItemKind::Child(child) => Some(child.binder.clone()),
        _ => None,
    });
    let binders = children.collect();
    let has_rule = !cursor.eat(";");
    let span = cursor.span_from(start);
    let (nonterminal, label) = (nonterminal.clone(), label.clone());
    let production = Production::new(nonterminal, label, items, span);
    declarations.push(Declaration::Production(production));
    if has_rule { Ok(Some(binders)) } else { refuse_rule_after_semicolon(cursor).map(|()| None) }
}

fn refuse_semicolon_after_rule(cursor: &Cursor) -> Read<()> {
    let mut ahead = cursor.clone();
    if ahead.is_mending() || !ahead.eat(";") {
        return Ok(());
    }
    let span = ahead.offset() - ";".len()..ahead.offset();
    let edit = Edit { location: ahead.source().at(span.clone()), replacement: String::new() };
    Err(Box::new(ahead.error(span, "a rule ends without `;`").fix("remove it", vec![edit])))
}

/// The `;` just taken may have been meant as a literal or as an end, so there is no one fix.
fn refuse_rule_after_semicolon(cursor: &Cursor) -> Read<()> {
    let mut ahead = cursor.clone();
    if !ahead.eat("==>") {
        return Ok(());
    }
    let end = cursor.offset();
    let error = cursor
        .error(end - ";".len()..end, "this `;` ends the production before its `==>`")
        .note("if programs have a semicolon here, quote it: `\";\"`")
        .note("otherwise remove it: a production that carries its rule has no `;`");
    Err(Box::new(error))
}

/// Takes `[*]`.
fn eat_star(cursor: &mut Cursor) -> bool {
    let mut ahead = cursor.clone();
    let found = ahead.eat("[") && ahead.eat("*") && ahead.eat("]");
    if found {
        *cursor = ahead;
    }
    found
}
