//! Works out the productions that trigger a pass, so that the rest of a text needs no tree.

use metafront_specificity::{Item, ProductionId, ProductionSet};
use rustc_hash::FxHashSet;

use super::Context;
use crate::rules::pass::{Rule, Transformer, TransformerId};

/// The sets of [`Pass`](crate::rules::pass::Pass) that have these names.
pub(super) struct Triggers {
    pub(super) firing: ProductionSet,
    pub(super) touching: ProductionSet,
    pub(super) ruled: ProductionSet,
}

impl Triggers {
    pub(super) fn new(
        context: &Context,
        transformers: &[Transformer],
        rules: &[Rule],
        also: TransformerId,
    ) -> Self {
        let outward: FxHashSet<_> = rules.iter().flat_map(Rule::outward_calls).collect();
        let (mut firing, mut touching, mut ruled) = (Vec::new(), Vec::new(), Vec::new());
        for (id, transformer) in (0..).map(TransformerId).zip(transformers) {
            let fires = transformer.identity.is_some() || id == also;
            for (&production, ids) in &transformer.rules {
                for rule in ids.iter().map(|it| &rules[it.0 as usize]) {
                    let needed = || rarest(context, rule).unwrap_or(production);
                    firing.extend(fires.then(needed));
                    touching.extend((fires || rule.looks_around()).then(needed));
                    let is_tried = fires || rule.is_written && outward.contains(&id);
                    ruled.extend(is_tried.then_some(production));
                }
            }
        }
        ruled.extend(&touching);
        let set = |productions| ProductionSet::new(context.source.tables(), productions);
        Self { firing: set(firing), touching: set(touching), ruled: set(ruled) }
    }
}

/// A production without which `rule` cannot match, and which few texts use if possible.
fn rarest(context: &Context, rule: &Rule) -> Option<ProductionId> {
    let grammar = context.source.grammar();
    let rarity = |&production: &ProductionId| {
        let has_literal = grammar[production].items.iter().any(|it| matches!(it, Item::Literal(_)));
        (context.target.shared_production(context.source, production).is_none(), has_literal)
    };
    rule.pattern.productions().into_iter().max_by_key(rarity)
}
