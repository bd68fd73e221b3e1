//! Collects the rules that claim each pair of a transformer and a production, and ranks them.
//!
//! The more specific pattern comes first, and of two equal ones, that with a guard. Two rules that
//! overlap, with neither first, are an error: here if they have no guards, and else where both hold.

use std::collections::{BTreeMap, BTreeSet};

use metafront_languages::syntax::Name;
use metafront_languages::{Code, ModuleId, Site};
use metafront_specificity::{NonterminalId, ProductionId, Symbol, budget};
use rustc_hash::FxHashSet;

use super::Context;
use super::rule::{Checked, Checker, Head};
use super::signatures::{Signature, Signatures};
use super::strays::Strays;
use crate::rules::pass::{Rule, RuleId, TransformerId};
use crate::rules::pattern::{self, Overlap, Pattern};
use crate::syntax::{self, Selector, Step};

type Key = (TransformerId, ProductionId);

/// For each claim of one key, those that it may overlap.
type Near = BTreeMap<usize, Vec<usize>>;

/// Which rule wins where.
#[derive(Default)]
pub(super) struct Ranking {
    /// The rules of each key that no other overrides, each before those that are less specific.
    pub(super) orders: Vec<(Key, Vec<RuleId>)>,
    /// See [`Pass::outranks`](crate::rules::pass::Pass::outranks).
    pub(super) outranks: FxHashSet<(RuleId, RuleId)>,
}

struct Claim<'m> {
    site: Site,
    /// As it is written, if it is.
    text: &'m str,
    pattern: Pattern,
    is_guarded: bool,
    /// None has an error.
    checked: Option<Checked>,
}

#[derive(Default)]
pub(super) struct Claims<'m> {
    /// Under the ids that their rules will have.
    all: Vec<Claim<'m>>,
    of: BTreeMap<Key, Vec<usize>>,
    strays: Strays<'m>,
    /// The rules that are written `[*]`.
    catch_alls: BTreeSet<usize>,
    /// Transformers with a rule whose pattern has an error, so that nobody knows what they cover.
    unclear: BTreeSet<TransformerId>,
}

impl<'m> Claims<'m> {
    pub(super) fn new(context: &Context<'m>, signatures: &Signatures) -> Self {
        let mut claims = Self::default();
        for &module in context.members.keys() {
            for written in &context.modules.transformation(module).rules {
                context.blame(Site { module, span: written.head }, "to check this rule", || {
                    claims.add_written(context, signatures, module, written);
                });
            }
        }
        claims.add_steps(context, signatures);
        for (id, signature) in signatures.all().filter(|(_, it)| it.names_results()) {
            for production in productions(context, &signature.sources) {
                if !claims.cover(context, (id, production))
                    && let Some(site) = signature.site
                {
                    // Any written rule comes before it.
                    claims.add_implied(context, signatures, (id, production), site, Pattern::any());
                }
            }
        }
        claims.give_turns(context);
        claims
    }

    /// Sets [`Rule::turn`].
    fn give_turns(&mut self, context: &Context) {
        let rules =
            self.all.iter_mut().filter_map(|it| Some((it.text, &mut it.checked.as_mut()?.rule)));
        let mut rules = Vec::from_iter(rules);
        rules.sort_by_cached_key(|(text, rule)| {
            (context.modules.name(rule.site.module), rule.name.clone(), *text)
        });
        (0..).zip(rules).for_each(|(turn, (_, rule))| rule.turn = turn);
    }

    /// A `precedence` declaration expands to a ladder, with a nonterminal (a rung) for each level. A
    /// step is the production that only leads from a rung to the next. This leads each declared
    /// transformer down the steps, past any `[*]`, so that it needs rules for operators only.
    fn add_steps(&mut self, context: &Context, signatures: &Signatures) {
        let grammar = context.source.grammar();
        for (id, signature) in signatures.all() {
            let Some(site) = signature.site else { continue };
            for step in steps(context, signature) {
                let written = self.unguarded((id, step)).filter(|it| !self.catch_alls.contains(it));
                let patterns: Vec<_> = written.map(|it| &self.all[it].pattern).collect();
                if !pattern::covers(grammar, step, &patterns) {
                    self.add_implied(
                        context,
                        signatures,
                        (id, step),
                        site,
                        Pattern::of(grammar, step),
                    );
                }
            }
        }
    }

    fn unguarded(&self, key: Key) -> impl Iterator<Item = usize> {
        self.of.get(&key).into_iter().flatten().copied().filter(|&it| !self.all[it].is_guarded)
    }

    /// Adds the rule that the copy rules give, which ranks as `pattern` does.
    fn add_implied(
        &mut self,
        context: &Context,
        signatures: &Signatures,
        key: Key,
        site: Site,
        pattern: Pattern,
    ) {
        let head = Head::of(context, site, key.1);
        if let checked @ Some(_) = Checker::new(context, signatures, key.0, head).implied() {
            self.add(key.0, [key.1], Claim { site, text: "", pattern, is_guarded: false, checked });
        }
    }

    fn add_written(
        &mut self,
        context: &Context<'m>,
        signatures: &Signatures,
        module: ModuleId,
        written: &'m syntax::Rule,
    ) {
        let found = signatures.of_rule(context, module, &written.transformer);
        let site = Site { module, span: written.head };
        let claimed = found.and_then(|id| {
            let sources = sources(context, module, &signatures[id], written)?;
            Some((id, Head::read(context, &signatures[id], site, &sources, written)?, sources))
        });
        let Some((id, head, sources)) = claimed else {
            let meant = found.or_else(|| signatures.nearest(&written.transformer.text));
            return match &written.selector {
                Selector::Label { label, .. } => self.strays.add(meant, &label.text),
                _ => self.unclear.extend(meant),
            };
        };
        let pattern = head.pattern.clone();
        let covered = match pattern.production() {
            Some(production) => vec![production],
            None => productions(
                context,
                head.nonterminal.as_ref().map_or(&sources[..], std::slice::from_ref),
            ),
        };
        let checker = (!head.is_faulty).then(|| Checker::new(context, signatures, id, head));
        let checked = checker.and_then(|it| it.written(written));
        if matches!(written.selector, Selector::Any) {
            self.catch_alls.insert(self.all.len());
        }
        let text = &context.modules.graph.source(module).text()[written.span.range()];
        let is_guarded = written.steps.iter().any(|it| matches!(it, Step::Guard(_)));
        self.add(id, covered, Claim { site, text, pattern, is_guarded, checked });
    }

    fn add(
        &mut self,
        transformer: TransformerId,
        productions: impl IntoIterator<Item = ProductionId>,
        claim: Claim<'m>,
    ) {
        for production in productions {
            budget::keep(8 * size_of::<Key>() + 4 * size_of::<usize>());
            self.of.entry((transformer, production)).or_default().push(self.all.len());
        }
        self.all.push(claim);
    }

    /// Whether every node of the production has a rule, or may have once other errors are mended.
    pub(super) fn cover(&self, context: &Context, key: Key) -> bool {
        let grammar = context.source.grammar();
        let rivals = &Vec::from_iter(self.unguarded(key));
        let patterns: Vec<_> = rivals.iter().map(|&it| &self.all[it].pattern).collect();
        let label = "to check that this rule and those before it cover their production";
        self.blame(context, rivals, label, || pattern::covers(grammar, key.1, &patterns))
            || self.unclear.contains(&key.0)
            || self.strays.may_cover(grammar, key)
    }

    /// Does `work` on some rules, the last of which is named if the budget runs out.
    fn blame<T>(
        &self,
        context: &Context,
        rivals: &[usize],
        label: &str,
        work: impl FnOnce() -> T,
    ) -> T {
        match rivals.last() {
            Some(&last) => context.blame(self.all[last].site, label, work),
            None => work(),
        }
    }

    pub(super) fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.all.iter().filter_map(|claim| Some(&claim.checked.as_ref()?.rule))
    }

    /// All rules, unless one has an error.
    pub(super) fn into_rules(self) -> Option<Vec<Checked>> {
        self.all.into_iter().map(|claim| claim.checked).collect()
    }

    pub(super) fn rank(&self, context: &Context, signatures: &Signatures) -> Ranking {
        let mut ranking = Ranking::default();
        let label = "to compare this rule with the others for its production";
        for (&key, rivals) in &self.of {
            let mut standing = rivals.clone();
            standing.sort_by_key(|&it| self.all[it].checked.as_ref().map(|it| it.rule.turn));
            // `also` rules do not compete.
            if key.0 != Signatures::ALSO {
                let name = &signatures[key.0].name;
                let rank = || self.rank_rivals(context, name, key, &mut standing);
                let outranks = self.blame(context, rivals, label, || budget::scratch(rank));
                budget::keep(2 * size_of_val(&*outranks));
                ranking
                    .outranks
                    .extend(outranks.into_iter().map(|(one, other)| (id(one), id(other))));
            }
            ranking.orders.push((key, standing.into_iter().map(id).collect()));
        }
        ranking
    }

    /// Drops from `standing` the claims that are overridden, and sorts the others. If one has a
    /// guard, it gives each pair of which the first wins.
    fn rank_rivals(
        &self,
        context: &Context,
        transformer: &str,
        key: Key,
        standing: &mut Vec<usize>,
    ) -> Vec<(usize, usize)> {
        let overrides = |one: &Claim, other: &Claim| {
            budget::spend(3);
            context.members[&one.site.module].contains(&other.site.module)
                && !(one.is_guarded || other.is_guarded)
                && one.pattern.compare(&other.pattern) == Overlap::Equal
        };
        let rivals = &self.of[&key];
        let patterns: Vec<_> = rivals.iter().map(|&it| &self.all[it].pattern).collect();
        let claims = |near: Vec<usize>| near.into_iter().map(|it| rivals[it]).collect();
        let near = pattern::neighbours(&patterns).into_iter().map(claims);
        let near: Near = rivals.iter().copied().zip(near).collect();
        standing.retain(|&it| {
            !near[&it].iter().any(|&other| overrides(&self.all[other], &self.all[it]))
        });

        let mut unguarded =
            Vec::from_iter(standing.iter().copied().filter(|&it| !self.all[it].is_guarded));
        unguarded.sort();
        self.report_ties(context, transformer, key.1, &unguarded, &near);
        let winners = |loser: usize| {
            near[&loser].iter().copied().filter(move |&it| self.all[it].outranks(&self.all[loser]))
        };
        standing.sort_by_cached_key(|&it| winners(it).count());
        let losers = standing.iter().filter(|_| unguarded.len() < standing.len());
        losers.flat_map(|&loser| winners(loser).map(move |it| (it, loser))).collect()
    }

    fn report_ties(
        &self,
        context: &Context,
        transformer: &str,
        production: ProductionId,
        standing: &[usize],
        near: &Near,
    ) {
        for &index in standing {
            let second = &self.all[index];
            let rivals = near[&index].iter().filter(|it| standing.binary_search(it).is_ok());
            let is_claimed = |both: Pattern| {
                let mut within: Vec<_> = rivals.clone().map(|&it| &self.all[it].pattern).collect();
                within.retain(|it| matches!(it.compare(&both), Overlap::Equal | Overlap::Narrower));
                both.is_covered_by(context.source.grammar(), &within)
            };
            let ties = |first: &&Claim| match first.pattern.compare(&second.pattern) {
                Overlap::Equal => true,
                Overlap::Partial => {
                    !first.pattern.intersection(&second.pattern).is_some_and(is_claimed)
                }
                _ => false,
            };
            let earlier = rivals.clone().take_while(|&&it| it < index);
            let Some(first) = earlier.map(|&it| &self.all[it]).find(ties) else { continue };
            let label = second
                .pattern
                .production()
                .map_or("*", |_| &context.source.grammar()[production].label);
            let rule = format!("`{transformer}[{label}]`");
            let [one, other] = [first, second].map(|it| context.modules.name(it.site.module));
            let message = match first.site.module == second.site.module {
                true => format!("there are two rules for {rule}"),
                false => format!("`{one}` and `{other}` both have a rule for {rule}"),
            };
            let cure = if first.pattern.compare(&second.pattern) == Overlap::Partial {
                "some nodes match both, and neither is more specific; add a rule for just those"
            } else if first.site.module == second.site.module {
                "remove one, or give it a pattern that matches fewer nodes"
            } else {
                "remove one, or let one module extend the other, whose rule it then overrides"
            };
            let error = context.error(Code::DuplicateName, message, second.site);
            context.report(error.also(context.location(first.site), "the other rule").note(cure));
        }
    }
}

impl Claim<'_> {
    fn outranks(&self, other: &Self) -> bool {
        match self.pattern.compare(&other.pattern) {
            Overlap::Equal => self.is_guarded && !other.is_guarded,
            overlap => overlap == Overlap::Narrower,
        }
    }
}

fn id(claim: usize) -> RuleId {
    RuleId(claim as u32)
}

/// The productions that only lead from one rung that `signature` reads to another.
pub(super) fn steps(context: &Context, signature: &Signature) -> Vec<ProductionId> {
    (context.source.ladders().iter())
        .flat_map(|ladder| ladder.rungs.windows(2).zip(&ladder.steps))
        .filter(|(ends, _)| ends.iter().all(|rung| signature.sources.contains(rung)))
        .map(|(_, &step)| step)
        .collect()
}

fn productions(context: &Context, nonterminals: &[NonterminalId]) -> Vec<ProductionId> {
    nonterminals.iter().flat_map(|&it| &context.source.grammar()[it].productions).copied().collect()
}

/// The nonterminals that a rule may be for.
fn sources(
    context: &Context,
    module: ModuleId,
    signature: &Signature,
    written: &syntax::Rule,
) -> Option<Vec<NonterminalId>> {
    let refuse = |message: String, name: &Name| {
        context.fail(context.error(Code::BadRule, message, Site { module, span: name.span }))
    };
    match &written.nonterminal {
        _ if signature.lexical.is_some() => refuse(
            format!("`{}` is lexical, so its rules start with `-->`", signature.name),
            &written.transformer,
        ),
        None => Some(signature.sources.clone()),
        Some(name) => match context.source_symbol(module, name)? {
            Symbol::Nonterminal(it) if signature.sources.contains(&it) => Some(vec![it]),
            _ => refuse(format!("`{}` does not read `{}`", signature.name, name.text), name),
        },
    }
}
