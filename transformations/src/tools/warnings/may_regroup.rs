//! Finds the rules whose output can absorb the tokens that follow it, and so parse as another tree,
//! as an `if` absorbs a following `else`.
//!
//! It writes each rewritten production with the shortest text in its children, before each token that
//! can follow it, and expands those programs. Only a real `regrouped-output` becomes a warning.

use std::collections::VecDeque;

use metafront_languages::sample::{Context, Samples, Token};
use metafront_languages::{Code, Diagnostic, Limits, Source};
use metafront_specificity::{
    Grammar, Item, ModeId, NonterminalId, Parser, Place, ProductionId, Symbol, Type, budget,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::given_up;
use crate::expand::pipeline::{Expansion, Pipeline};
use crate::rules::pass::Pass;

/// One warning for each rule of `pass` that can regroup and is written in one of the `named` files.
pub(super) fn may_regroup(pass: Pass, named: &[Source], limits: Limits) -> Vec<Diagnostic> {
    let source = pass.source.clone();
    let grammar = source.grammar();
    let samples = Samples::new(grammar);
    let rewritten = rewritten_productions(&pass, &samples);
    let search = Search::new(grammar, &samples, pass.source_start);
    let pipeline = Pipeline::new(vec![pass], limits);
    let mut expander = pipeline.expander();

    let mut warnings: Vec<Diagnostic> = Vec::new();
    for (production, tokens) in rewritten {
        let mut settled = FxHashSet::default();
        for context in budget::scratch(|| search.followed_contexts(grammar[production].nonterminal))
        {
            let follower = context.after.first().map(|token| token.terminal);
            if settled.contains(&follower) {
                continue;
            }
            let example = samples.join(&context.around(&tokens));
            let expanded = expander.expand("example", &example);
            let written = if let Ok(Expansion::Changed(text)) = &expanded { text.len() } else { 0 };
            budget::spend(budget::LOOKUP * (200 + written));
            let errors = expanded.err().unwrap_or_default();
            // The next example might take as long, so the search ends here.
            if let Some(error) = errors.iter().find(|error| error.code == Code::Limit) {
                let notes = error.notes.iter();
                let error = notes
                    .fold(Diagnostic::new(Code::Limit, &error.message), Diagnostic::note)
                    .example(example);
                let at = source.location(source.production_site(production));
                warnings.push(given_up(error.at(at, "to expand this"), Code::MayRegroup));
                return warnings;
            }
            if errors.iter().all(|error| error.code == Code::RegroupedOutput) {
                settled.insert(follower);
            }
            for warning in errors.iter().filter_map(|error| warning(error, &example, named)) {
                if warnings.iter().all(|known| known.primary != warning.primary) {
                    warnings.push(warning);
                }
            }
        }
    }
    warnings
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
