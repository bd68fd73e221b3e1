//! Lets one transformer read all levels of a `precedence` declaration, with rules for operators only.
//!
//! The declaration expands to a ladder, whose rungs are nonterminals, one for each level. A step is
//! the production that only leads from a rung to the next. This module writes the rules for steps.

use metafront_languages::Site;
use metafront_specificity::ProductionId;

use super::Context;
use super::rule::{self, Checked, Head};
use super::signatures::{Signature, Signatures};
use crate::rules::pass::TransformerId;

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
    let head = Head::of(context, site, step);
    match signatures[transformer].names_results() {
        true => rule::implied(context, signatures, transformer, head),
        false => rule::delegating(context, signatures, transformer, head),
    }
}
