//! Checks that one rule wins wherever several match, and that calls end.

use metafront_languages::{Code, Diagnostic, Limit, Limits};
use metafront_specificity::{TooLarge, budget};

use super::resolve::Placed;
use super::{Lexicals, Rule, visible};

/// Puts each transformer's rules in order, the most specific first.
pub(super) fn check(all: Vec<Vec<Placed>>, limits: Limits) -> Result<Lexicals, Vec<Diagnostic>> {
    let mut errors = Vec::new();
    for (transformer, rules) in all.iter().enumerate() {
        errors.extend(rules.iter().filter_map(|rule| bad_recursion(&all, transformer, rule)));
    }
    let rules = all.into_iter().map(|rules| ordered(rules, limits, &mut errors)).collect();
    if errors.is_empty() { Ok(Lexicals { rules }) } else { Err(errors) }
}

fn bad_recursion(all: &[Vec<Placed>], owner: usize, (rule, at): &Placed) -> Option<Diagnostic> {
    let call = rule.call.as_ref()?;
    let may_stay = |rule: &Rule| rule.head.contains("");
    let error = if may_stay(rule) && reaches(all, call.transformer, owner, may_stay) {
        Diagnostic::new(Code::NotInductive, "this rule can call itself without reading anything")
    } else if !call.suffix.is_empty() && reaches(all, call.transformer, owner, |_| true) {
        Diagnostic::new(Code::BadRule, "a call that leads back to its own rule must come last")
    } else {
        return None;
    };
    Some(error.at(at.clone(), ""))
}

/// Whether calls lead from one transformer to another, through rules that are `allowed`.
fn reaches(all: &[Vec<Placed>], from: usize, to: usize, allowed: impl Fn(&Rule) -> bool) -> bool {
    budget::spend(all.len() / 16);
    let (mut seen, mut pending) = (vec![false; all.len()], vec![from]);
    while let Some(next) = pending.pop() {
        budget::spend(budget::LOOKUP);
        if !std::mem::replace(&mut seen[next], true) {
            let rules = all[next].iter().filter(|(rule, _)| allowed(rule));
            pending.extend(rules.flat_map(|(rule, _)| &rule.call).map(|call| call.transformer));
        }
    }
    seen[to]
}

fn ordered(rules: Vec<Placed>, limits: Limits, errors: &mut Vec<Diagnostic>) -> Vec<Rule> {
    let mut defeats = vec![0; rules.len()];
    for (second, (rule, at)) in rules.iter().enumerate() {
        // One rival is enough to show, and all of them would be quadratically many.
        let mut has_tie = false;
        for (first, (rival, rival_at)) in rules[..second].iter().enumerate() {
            let label = "to compare this rule with those before it";
            match limits.blame(at.clone(), label, || contest(rival, rule, limits)) {
                Ok(Contest::Apart) => {}
                Ok(Contest::FirstWins) => defeats[second] += 1,
                Ok(Contest::SecondWins) => defeats[first] += 1,
                Ok(Contest::Tie(_)) if std::mem::replace(&mut has_tie, true) => {}
                Ok(Contest::Tie(text)) => errors.push(
                    Diagnostic::new(Code::DuplicateName, "neither of two rules is more specific")
                        .at(at.clone(), format!("this reads `{}`", visible(&text)))
                        .also(rival_at.clone(), "and so does this")
                        .example(text),
                ),
                Err(_) => errors.push(limits.exceeded(Limit::AutomatonStates).at(at.clone(), "")),
            }
        }
    }
    // Winning is transitive, so a winner has fewer defeats than its loser.
    let mut ranked: Vec<_> = defeats.into_iter().zip(rules).collect();
    ranked.sort_by_key(|&(defeats, _)| defeats);
    ranked.into_iter().map(|(_, (rule, _))| rule).collect()
}

enum Contest {
    Apart,
    FirstWins,
    SecondWins,
    /// With a text that both heads match.
    Tie(String),
}

fn contest(first: &Rule, second: &Rule, limits: Limits) -> Result<Contest, TooLarge> {
    let both = first.head.intersection(&second.head, limits.engine())?;
    let Some(text) = both.shortest() else { return Ok(Contest::Apart) };
    // Of equal heads, the one that must end the token matches less.
    let rank = |rule: &Rule| (rule.head != both, rule.call.is_some());
    Ok(match (rank(first), rank(second)) {
        ((true, _), (true, _)) => Contest::Tie(text),
        (first, second) if first < second => Contest::FirstWins,
        (first, second) if first > second => Contest::SecondWins,
        _ => Contest::Tie(text),
    })
}
