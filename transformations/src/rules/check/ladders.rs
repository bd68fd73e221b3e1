//! Lets one transformer read all levels of a `precedence` declaration, with rules for operators only.

use metafront_languages::syntax::Name;
use metafront_languages::{Ladder, Site};
use metafront_specificity::{NonterminalId, ProductionId};

use super::Context;
use super::rule::{self, Checked, Head};
use super::signatures::{Signature, Signatures};
use crate::rules::pass::TransformerId;
use crate::syntax::{Argument, Call, Expression, ExpressionKind, Rule, Selector, Step};

/// Adds the levels and the operands of each whole expression among `sources`.
pub(crate) fn add_rungs(ladders: &[Ladder], sources: &mut Vec<NonterminalId>) {
    let mut next = 0;
    while let Some(&source) = sources.get(next) {
        let ladder = ladders.iter().find(|it| it.rungs[0] == source);
        for rung in ladder.into_iter().flat_map(|it| &it.rungs) {
            if !sources.contains(rung) {
                sources.push(*rung);
            }
        }
        next += 1;
    }
}

/// The productions that only lead from one rung that `signature` reads to another.
pub(super) fn steps(context: &Context, signature: &Signature) -> Vec<ProductionId> {
    (context.source.ladders().iter())
        .flat_map(|ladder| ladder.rungs.windows(2).zip(&ladder.steps))
        .filter(|(ends, _)| ends.iter().all(|rung| signature.sources.contains(rung)))
        .map(|(_, &step)| step)
        .collect()
}

/// The rule for a step that hands the arguments down and the result up.
pub(super) fn pass_through(
    context: &Context,
    signatures: &Signatures,
    transformer: TransformerId,
    site: Site,
    step: ProductionId,
) -> Option<Checked> {
    let (signature, span) = (&signatures[transformer], site.span);
    let head = Head::of(context, site, step);
    if signature.names_results() {
        return rule::implied(context, signatures, transformer, head);
    }
    let name = |text: &str| Name { text: text.to_owned(), span };
    let argument = |text: &str| Argument {
        name: None,
        value: Expression { kind: ExpressionKind::Name(name(text)), span },
    };
    // No parameter has a space in its name.
    let (operand, result) = (name("the operand"), name("its result"));
    let arguments = signature.parameters.iter().map(|(it, _)| argument(&it.text)).collect();
    let call =
        Call { child: operand.clone(), transformer: Some(name(&signature.name)), arguments, span };
    let written = Rule {
        transformer: name(&signature.name),
        nonterminal: None,
        selector: Selector::Any,
        head: span,
        results: Some(vec![argument(&result.text)]),
        steps: vec![Step::Call { call, result }],
    };
    rule::check(
        context,
        signatures,
        transformer,
        head.bind(context, step, &[Some(operand)]),
        &written,
    )
}
