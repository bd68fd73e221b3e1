//! Finds the rules whose output can absorb the tokens that follow it, and so parse as another tree,
//! as an `if` absorbs a following `else`.
//!
//! It writes each rewritten production with the shortest text in its children, before each token that
//! can follow it, and expands those programs. Then it makes one child at a time longer. Only a real
//! `regrouped-output` becomes a warning.

use std::cell::LazyCell;
use std::collections::{BTreeMap, VecDeque};

use metafront_languages::sample::{Context, Samples, Token};
use metafront_languages::{Code, Diagnostic, Language, Limits, Read, Source};
use metafront_specificity::{
    Grammar, Item, ModeId, NonterminalId, Parser, Place, ProductionId, Symbol, Type, budget,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::children::LongerChildren;
use super::given_up;
use crate::expand::pipeline::{Expander, Expansion, Pipeline};
use crate::rules::pass::Pass;

/// The steps that all productions share for their longer children.
const STEPS_FOR_LONGER_CHILDREN: u64 = 10_000_000;

/// One warning for each rule of `pass` that can regroup and is written in one of the `named` files.
pub(super) fn may_regroup(pass: Pass, named: &[Source], limits: Limits) -> Vec<Diagnostic> {
    let half_of_budget = budget::steps_taken() + limits.check_steps as u64 / 2;
    let source = pass.source.clone();
    let grammar = source.grammar();
    let samples = Samples::new(grammar);
    let rewritten = rewritten_productions(&pass, &samples);
    let ruled = productions_of_rules(&pass, named);
    let search = Search::new(grammar, &samples, pass.source_start);
    let (parser, start) = (Parser::new(source.tables()), pass.source_start);
    let pipeline = Pipeline::new(vec![pass], limits);
    let (expander, warnings) = (pipeline.expander(), Vec::new());
    let mut trials =
        Trials { source: &source, samples: &samples, named, parser, start, expander, warnings };
    let followed = |production: ProductionId| {
        budget::scratch(|| search.followed_contexts(grammar[production].nonterminal))
    };

    for (production, tokens) in rewritten {
        if let Err(given_up) = trials.run(production, &tokens, &followed(production)) {
            trials.warnings.push(*given_up);
            return trials.warnings;
        }
    }
    let in_patterns = ruled.values().flatten().copied().collect();
    let mut children = LongerChildren::new(grammar, &samples, in_patterns);
    let last_step = half_of_budget.min(budget::steps_taken() + STEPS_FOR_LONGER_CHILDREN);
    for (left, (&production, nested)) in (1..=ruled.len() as u64).rev().zip(&ruled) {
        let now = budget::steps_taken();
        let last_own_step = now + last_step.saturating_sub(now) / left;
        let contexts = LazyCell::new(|| followed(production));
        let shortest = &search.shortest_contexts[grammar[production].nonterminal.index()];
        let items = 0..grammar[production].items.len();
        for variant in items.filter_map(|index| children.at(production, index)).flatten() {
            if budget::steps_taken() >= last_own_step {
                break;
            }
            // A child that a pattern asks for may fire another rule, which has met no follower yet.
            let is_matched = variant.child.is_some_and(|it| nested.contains(&it));
            let matters = |context: &&Context| {
                let follower = context.after.first();
                is_matched || follower.is_some_and(|it| variant.absorbs.contains(&it.terminal))
            };
            let open = if is_matched || !variant.absorbs.is_empty() { &contexts[..] } else { &[] };
            let tried = shortest.iter().chain(open.iter().filter(matters));
            if trials.run(production, &variant.tokens, tried).is_err() {
                return trials.warnings;
            }
        }
    }
    trials.warnings
}

/// Expands examples, and collects the warnings that they give.
struct Trials<'t> {
    source: &'t Language,
    samples: &'t Samples<'t>,
    named: &'t [Source],
    parser: Parser,
    start: NonterminalId,
    expander: Expander<'t>,
    warnings: Vec<Diagnostic>,
}

impl Trials<'_> {
    /// Tries a text of `production` once before each token that follows it in `contexts`.
    /// It fails if an example passes a limit, since the next might take as long.
    fn run<'c>(
        &mut self,
        production: ProductionId,
        tokens: &[Token],
        contexts: impl IntoIterator<Item = &'c Context>,
    ) -> Read<()> {
        let mut settled = FxHashSet::default();
        for context in contexts {
            let follower = context.after.first().map(|token| token.terminal);
            if settled.contains(&follower) {
                continue;
            }
            let example = self.samples.join(&context.around(tokens));
            // Expanding a text that is no program would only recover from its errors, at length.
            if self.parser.accept(&example, self.start).is_none() {
                continue;
            }
            let expanded = self.expander.expand("example", &example);
            let written = if let Ok(Expansion::Changed(text)) = &expanded { text.len() } else { 0 };
            budget::spend(budget::LOOKUP * (200 + written));
            let errors = expanded.err().unwrap_or_default();
            if let Some(error) = errors.iter().find(|error| error.code == Code::Limit) {
                let notes = error.notes.iter();
                let error = notes
                    .fold(Diagnostic::new(Code::Limit, &error.message), Diagnostic::note)
                    .example(example);
                let at = self.source.location(self.source.production_site(production));
                return Err(given_up(error.at(at, "to expand this"), Code::MayRegroup).into());
            }
            if errors.iter().all(|error| error.code == Code::RegroupedOutput) {
                settled.insert(follower);
            }
            for warning in errors.iter().filter_map(|error| warning(error, &example, self.named)) {
                if self.warnings.iter().all(|known| known.primary != warning.primary) {
                    self.warnings.push(warning);
                }
            }
        }
        Ok(())
    }
}

/// The productions that have a rule in one of the `named` files, each with the productions that the
/// patterns of these rules ask for below it.
fn productions_of_rules(
    pass: &Pass,
    named: &[Source],
) -> BTreeMap<ProductionId, FxHashSet<ProductionId>> {
    let mut ruled = BTreeMap::<_, FxHashSet<_>>::new();
    for (&production, rules) in pass.transformers.iter().flat_map(|it| &it.rules) {
        for rule in rules.iter().map(|it| &pass.rules[it.0 as usize]) {
            let file = pass.modules.get(&rule.site.module);
            if file.is_some_and(|file| named.iter().any(|it| it.name() == file.name())) {
                let nested = rule.pattern.productions().into_iter().skip(1);
                ruled.entry(production).or_default().extend(nested);
            }
        }
    }
    ruled
}

fn warning(error: &Diagnostic, example: &str, named: &[Source]) -> Option<Diagnostic> {
    let rule = &error.secondary.first().filter(|_| error.code == Code::RegroupedOutput)?.location;
    named.iter().find(|file| file.name() == rule.source.name())?;
    let warning = Diagnostic::new(Code::MayRegroup, format!("in some programs, {}", error.message))
        .at(rule.clone(), "")
        .example(example)
        .note("expanding the example gives the error `regrouped-output`")
        .note("put brackets around the text of the template");
    Some(warning)
}

/// The productions in whose shortest text a rule may fire, with that text.
fn rewritten_productions(pass: &Pass, samples: &Samples) -> Vec<(ProductionId, Vec<Token>)> {
    let grammar = pass.source.grammar();
    let mut parser = Parser::new(pass.source.tables());
    let mut may_fire = |production: ProductionId, tokens: &[Token]| {
        match parser.parse(&samples.join(tokens), grammar[production].nonterminal) {
            Ok(derivation) => derivation.uses_any(&pass.firing),
            // Its attractors may look beyond it.
            Err(_) => pass.target.shared_production(&pass.source, production).is_none(),
        }
    };
    (grammar.productions())
        .filter_map(|production| Some((production, samples.production(production)?)))
        .filter(|(production, tokens)| !pass.copies_by_default() || may_fire(*production, tokens))
        .collect()
}

struct Search<'a> {
    grammar: &'a Grammar,
    samples: &'a Samples<'a>,
    /// Where each nonterminal is a child.
    uses: FxHashMap<NonterminalId, Vec<(Place, Type)>>,
    shortest_contexts: Vec<Option<Context>>,
}

impl<'a> Search<'a> {
    fn new(grammar: &'a Grammar, samples: &'a Samples<'a>, start: NonterminalId) -> Self {
        let mut uses = FxHashMap::<_, Vec<_>>::default();
        for production in grammar.productions() {
            for (item, written) in grammar[production].items.iter().enumerate() {
                if let Item::Child(child) = *written
                    && let Symbol::Nonterminal(used) = child.symbol()
                {
                    uses.entry(used).or_default().push((Place { production, item }, child));
                }
            }
        }
        Self { grammar, samples, uses, shortest_contexts: samples.shortest_contexts(start) }
    }

    /// Whole programs around `target`, for each place where something follows it; the shortest first.
    fn followed_contexts(&self, target: NonterminalId) -> Vec<Context> {
        let mut found = Vec::new();
        // The nonterminals that can end with `target`, and what they have before it.
        let mut waiting = VecDeque::from([(target, Vec::new())]);
        let mut seen = FxHashSet::from_iter([target]);
        while let Some((inner, prefix)) = waiting.pop_front() {
            for (place, child) in self.uses.get(&inner).cloned().unwrap_or_default() {
                let production = &self.grammar[place.production];
                let Some(own) = self.samples.enter(&Context::default(), place) else { continue };
                let before = [&own.before[..], &prefix].concat();
                if own.after.is_empty() && seen.insert(production.nonterminal) {
                    waiting.push_back((production.nonterminal, before.clone()));
                }
                for after in self.continuations(place, child) {
                    let Some(mut context) =
                        self.shortest_contexts[production.nonterminal.index()].clone()
                    else {
                        break;
                    };
                    context.before.extend_from_slice(&before);
                    context.after.splice(0..0, after);
                    budget::spend(context.weight() / 8);
                    budget::keep(context.weight());
                    found.push(context);
                }
            }
        }
        found.sort_by_key(|context| context.before.len() + context.after.len());
        found
    }

    /// The shortest ways to finish a production after the `child` at `place`, each with another start.
    fn continuations(&self, place: Place, child: Type) -> Vec<Vec<Token>> {
        let mode = self.samples.mode(place.production);
        let rest = &self.grammar[place.production].items[place.item + 1..];
        let followed = |first: Option<Vec<Token>>, rest: &[Item]| {
            Some([first?, self.samples.items(rest, mode)?].concat())
        };
        let mut found = vec![followed(self.next_element(child, mode), rest)];
        for (index, item) in rest.iter().enumerate() {
            if self.samples.items(&rest[index..=index], mode).is_none_or(|it| !it.is_empty()) {
                found.push(self.samples.items(&rest[index..], mode));
                break;
            }
            if let Item::Child(skippable) = item {
                let texts = self.texts(skippable.symbol(), mode).into_iter();
                found.extend(texts.map(|text| followed(Some(text), &rest[index + 1..])));
            }
        }
        found.into_iter().flatten().collect()
    }

    /// One more element of a list, with its separator.
    fn next_element(&self, child: Type, mode: ModeId) -> Option<Vec<Token>> {
        let Type::List(list) = child else { return None };
        let separator = list.separator.and_then(|it| self.samples.token(it, mode));
        Some(separator.into_iter().chain(self.samples.symbol(list.element, mode)?).collect())
    }

    /// The shortest text of a terminal, or of each production of a nonterminal, unless it is empty.
    fn texts(&self, symbol: Symbol, mode: ModeId) -> Vec<Vec<Token>> {
        match symbol {
            Symbol::Terminal(_) => self.samples.symbol(symbol, mode).into_iter().collect(),
            Symbol::Nonterminal(nonterminal) => (self.grammar[nonterminal].productions.iter())
                .filter_map(|&it| self.samples.production(it).filter(|text| !text.is_empty()))
                .collect(),
        }
    }
}
