//! Checks that there is a rule for every production that a transformer can meet.

use metafront_languages::{Code, Diagnostic};
use metafront_specificity::{ProductionId, Symbol};
use rustc_hash::FxHashSet;

use super::Context;
use super::signatures::{Signature, Signatures};
use super::sorts::nonterminal;
use crate::rules::pass::{Rule, TransformerId};

const MOST_LISTED: usize = 12;

/// A declared transformer meets all productions of its nonterminal, unless it only answers
/// `enclosing`. A default transformer meets them if it is the `entry`, if one of the `rules` calls
/// it, or if it is applied to a child of a node that is copied.
pub(super) fn check<'r>(
    context: &Context,
    signatures: &Signatures,
    entry: Option<TransformerId>,
    rules: impl Iterator<Item = &'r Rule>,
    has_rule: impl Fn((TransformerId, ProductionId)) -> bool,
) {
    let grammar = context.source.grammar();
    let is_outward =
        |id| signatures[id].is_enclosing || context.called_outward.borrow().contains(&id);
    let declared = signatures.all().filter(|&(id, it)| it.site.is_some() && !is_outward(id));
    let mut waiting: Vec<_> = declared.map(|(id, _)| id).chain(entry).collect();
    let mut guarded = FxHashSet::default();
    for rule in rules {
        guarded.extend(rule.guard.and(rule.pattern.production()));
        // The copy rules plan visits that may never be made.
        let is_made = |&id: &_| !is_outward(id) || rule.is_written && rule.takes_from(id);
        waiting.extend(rule.calls().filter(is_made));
    }
    let mut reached = FxHashSet::default();
    let mut gaps = Vec::new();
    // The user's own productions come first, and those that a base keeps to itself last.
    let private = context.source.definitions().iter().filter(|it| it.private);
    let private: FxHashSet<_> = private.map(|it| it.symbol).collect();
    let remoteness = |production: ProductionId| {
        let is_private = private.contains(&Symbol::Nonterminal(grammar[production].nonterminal));
        (context.location(context.source.label_site(production)).source.is_bundled(), is_private)
    };
    while let Some(transformer) = waiting.pop() {
        if !reached.insert(transformer) {
            continue;
        }
        let signature = &signatures[transformer];
        let mut missing = Vec::new();
        for &production in signature.sources.iter().flat_map(|&source| &grammar[source].productions)
        {
            if has_rule((transformer, production)) {
                continue;
            }
            if signature.shared.is_some()
                && context.target.shared_production(context.source, production).is_some()
            {
                let children = grammar[production].children().filter_map(nonterminal);
                waiting.extend(children.map(|child| signatures.defaults[&child]));
            } else {
                missing.push(production);
            }
        }
        missing.sort_by_cached_key(|&it| remoteness(it));
        if let Some(&first) = missing.first() {
            gaps.push((remoteness(first), transformer, missing));
        }
    }
    gaps.sort();
    for (_, transformer, missing) in gaps {
        let has_guard = guarded.contains(&missing[0]);
        context.report(missing_rules(context, &signatures[transformer], &missing, has_guard));
    }
}

fn missing_rules(
    context: &Context,
    signature: &Signature,
    missing: &[ProductionId],
    has_guard: bool,
) -> Diagnostic {
    let source = context.source;
    let (missing, more) = missing.split_at(missing.len().min(MOST_LISTED));
    let mut names: Vec<_> =
        missing.iter().map(|&it| format!("`{}`", source.production_name(it))).collect();
    names.extend((!more.is_empty()).then(|| format!("and {} more", more.len())));
    let (message, at) = match signature.site {
        Some(site) => (
            format!("`{}` has no rule for {}", signature.name, names.join(", ")),
            context.at(site.module, site.span),
        ),
        None => {
            // The first transformation whose source has the production is the one that lacks it.
            let declarer = source.label_site(missing[0]).module;
            let reads = |&it: &_| context.modules.with_bases([it]).contains(&declarer);
            let module = context.members.keys().copied().find(reads).unwrap_or(declarer);
            let (names, target) = (names.join(", "), context.target.name());
            (
                format!("there is no rule for {names}, which `{target}` lacks"),
                context.modules.head(module),
            )
        }
    };
    let mut error = Diagnostic::new(Code::MissingRule, message).at(at, "");
    for &production in missing {
        error = error.also(source.location(source.label_site(production)), "this needs a rule");
    }
    // A transformer cannot be blamed for a production that a later module adds.
    let label = source.label_site(missing[0]);
    if let Some(site) = signature.site
        && !context
            .modules
            .with_bases([context.modules.source(site.module)])
            .contains(&label.module)
    {
        error = error.starting_at(source.location(label), "this needs a rule");
    }
    let production = &source.grammar()[missing[0]];
    let binders: Vec<_> = (1..=production.children().count()).map(|it| format!("C{it}")).collect();
    let (name, label) = (&signature.name, &production.label);
    error = error.note(format!("write `{name}[{label}]({}) ==> << … >>`", binders.join(", ")));
    if has_guard {
        error = error
            .note("a rule with `when` covers nothing: add one for the nodes where its guard fails");
    } else if signature.shared.is_none() && missing.len() > 1 {
        error = error.note(format!("or write one catch-all rule: `{name}[*] ==> << … >>`"));
    }
    error
}
