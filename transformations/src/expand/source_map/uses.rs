//! Uses a source map forwards: from a token of the source to the output of the construct that holds
//! it.

use std::ops::Range;

use metafront_languages::{Location, Span};
use metafront_specificity::{NodeKind, ProductionId};
use rustc_hash::FxHashSet;

use super::{Provenance, SourceMap, Step};
use crate::emit::input::Input;
use crate::expand::value::Origin;
use crate::rules::pass::{Pass, RuleId, TransformerId};
use crate::rules::pattern::Pattern;

/// The most parts of an output that are followed through a chain. Each costs a look at all of it.
const MOST_PARTS: usize = 16;

/// A construct that a rule has rewritten.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Use {
    /// The name and head of the rule.
    pub rule: (String, Location),
    /// What it has come to in the output, after all passes. There are several parts if it was
    /// repeated or taken apart, and none if it has left nothing.
    pub output: Vec<Span>,
}

/// Why a token is more than text to copy.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Claim {
    None,
    /// The target lacks the production that read it.
    Production,
    /// It is part of what this rule of a default transformer matches, and in none of its gaps.
    Rule(RuleId),
}

impl SourceMap<'_> {
    /// The innermost use that has the token at `offset` of the source as one of its own. Code that
    /// is only copied belongs to none, even if it stands inside one.
    pub fn use_at(&self, mut offset: usize) -> Option<Use> {
        let mut steps = self.steps.iter();
        let (step, token) = loop {
            let step = steps.next()?;
            let token = step.tokens.partition_point(|token| token.end <= offset);
            step.tokens.get(token).filter(|token| token.contains(&offset))?;
            if *step.claims.get(token)? != Claim::None {
                break (step, token);
            }
            offset = step.copy_of(offset)?;
        };
        let rewrite = step.rewrite_around(token..token + 1)?;
        let mut parts = step.output_of(rewrite.tokens());
        for later in steps {
            parts.truncate(MOST_PARTS);
            parts = parts.into_iter().flat_map(|part| later.follow(part)).collect();
            parts.dedup();
        }
        let rule = step.pass?.describe(rewrite.rule);
        Some(Use { rule, output: parts.into_iter().map(Span::from).collect() })
    }
}

impl Step<'_> {
    /// Where a byte of the input was first copied to.
    fn copy_of(&self, offset: usize) -> Option<usize> {
        self.segments.iter().find_map(|segment| {
            let Provenance::Copy(start) = segment.from else { return None };
            let place = segment.output.start + offset.checked_sub(start)?;
            segment.output.contains(&place).then_some(place)
        })
    }

    /// The innermost rewrite that holds `tokens`. That of a default transformer or an `also` rule
    /// comes first, since the others only make parts for it.
    fn rewrite_around(&self, tokens: Range<usize>) -> Option<Origin> {
        let defaults = self.pass?.transformers.iter().filter(|it| it.identity.is_some());
        let defaults = defaults.chain([&self.pass?[self.pass?.also]]);
        let defaults: Vec<_> = defaults.flat_map(|it| it.rules.values().flatten()).collect();
        let around = self.rewrites.iter().filter(|it| is_within(&tokens, &it.tokens()));
        around.min_by_key(|it| (!defaults.contains(&&it.rule), it.tokens().len())).copied()
    }

    /// What a part of the input has come to. If a rule has taken it apart, that is all of its result.
    fn follow(&self, part: Range<usize>) -> Vec<Range<usize>> {
        let first = self.tokens.partition_point(|token| token.start < part.start);
        let tokens = first..self.tokens.partition_point(|it| it.end <= part.end).max(first);
        let taker =
            (!self.keeps_whole(tokens.clone())).then(|| self.rewrite_around(tokens.clone()));
        self.output_of(taker.flatten().map_or(tokens, Origin::tokens))
    }

    /// Whether each of `tokens` is copied, or is rewritten along with no other tokens than these.
    fn keeps_whole(&self, tokens: Range<usize>) -> bool {
        let copies = self.segments.iter().filter_map(|segment| match segment.from {
            Provenance::Copy(start) => Some(start..start + segment.output.len()),
            Provenance::Rule(_) => None,
        });
        let inner = self.rewrites.iter().map(|it| it.tokens()).filter(|it| is_within(it, &tokens));
        let kept = joined(copies.chain(inner.map(|it| self.span(it))).collect(), |_| false);
        self.tokens[tokens].iter().all(|token| {
            let next = kept.get(kept.partition_point(|kept| kept.end < token.end));
            next.is_some_and(|kept| is_within(token, kept))
        })
    }

    /// The runs of output that are copies of `tokens`, or results of the rewrites among them.
    fn output_of(&self, tokens: Range<usize>) -> Vec<Range<usize>> {
        let span = self.span(tokens.clone());
        let is_inner = |origin: Origin| is_within(&origin.tokens(), &tokens);
        let written = self.segments.iter().filter_map(|segment| match segment.from {
            Provenance::Rule(origin) => is_inner(origin).then(|| segment.output.clone()),
            Provenance::Copy(start) => {
                let moved = |at: usize| at.saturating_sub(start).min(segment.output.len());
                Some(
                    segment.output.start + moved(span.start)
                        ..segment.output.start + moved(span.end),
                )
            }
        });
        // A mark also covers what its rule was given from outside.
        let marked = self.marks.iter().filter(|it| is_inner(it.piece)).map(|it| it.span.clone());
        joined(written.chain(marked).collect(), |gap| {
            let first = self.segments.partition_point(|it| it.output.end <= gap.start);
            let mut between =
                self.segments[first..].iter().take_while(|it| it.output.start < gap.end);
            between.all(|it| it.output.is_empty())
        })
    }

    fn span(&self, tokens: Range<usize>) -> Range<usize> {
        let tokens = &self.tokens[tokens];
        tokens.first().zip(tokens.last()).map_or(0..0, |(first, last)| first.start..last.end)
    }
}

/// The claim on each token of `input`. An outer pattern comes before the rules for its parts.
/// Patterns cannot tell where a guard has held or an `also` rule has added code. The `rewrites` do.
pub(crate) fn claims(pass: &Pass, input: Input, rewrites: &[Origin]) -> Vec<Claim> {
    let rewrites: FxHashSet<_> = rewrites.iter().map(|it| (it.rule, it.tokens())).collect();
    let (grammar, tables) = (pass.source.grammar(), pass.source.tables());
    let whole = |production: ProductionId| Pattern::of(grammar, production);
    let is_own = |id: ProductionId| !pass.target.includes(pass.source.label_site(id).module);
    let touched = input.tree.subtrees_using(&pass.firing);
    let mut claims = vec![Claim::None; input.token_count()];
    let mut waiting = vec![input.tree.root()];
    while let Some(node) = waiting.pop() {
        waiting.extend(node.children());
        let NodeKind::Production(production) = node.kind() else { continue };
        let mut claim = |pattern: &Pattern, claim| {
            pattern.own_tokens(node, &mut |token| {
                if claims[token] == Claim::None {
                    claims[token] = claim;
                }
            });
        };
        let default = pass.defaults.get(&grammar[production].nonterminal);
        let rules = default.filter(|_| touched.contains(node));
        let rules_of = |id: &TransformerId| pass[*id].rules.get(&production).into_iter().flatten();
        let has_written = |rule: &&RuleId| rewrites.contains(&(**rule, node.tokens()));
        let holds = |rule: &&RuleId| {
            pass[**rule].pattern.matches(node, input.text, tables)
                && (pass[**rule].guard.is_none() || has_written(rule))
        };
        let rewriter = rules.into_iter().flat_map(rules_of).find(holds);
        if let Some(&rule) = rewriter.or_else(|| rules_of(&pass.also).find(has_written)) {
            claim(&pass[rule].pattern, Claim::Rule(rule));
            claim(&whole(production), Claim::Rule(rule));
        } else if is_own(production) {
            claim(&whole(production), Claim::Production);
        }
    }
    claims
}

impl Pass {
    /// The name and head of a rule.
    pub(crate) fn describe(&self, rule: RuleId) -> (String, Location) {
        let rule = &self[rule];
        (rule.name.clone(), self.modules[&rule.site.module].at(rule.site.span))
    }
}

fn is_within(inner: &Range<usize>, outer: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// `ranges` in order, with those made one that touch, or whose gap `is_void`.
fn joined(
    mut ranges: Vec<Range<usize>>,
    is_void: impl Fn(Range<usize>) -> bool,
) -> Vec<Range<usize>> {
    ranges.retain(|range| !range.is_empty());
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, last| {
        let joins = next.start <= last.end || is_void(last.end..next.start);
        if joins {
            last.end = last.end.max(next.end);
        }
        joins
    });
    ranges
}
