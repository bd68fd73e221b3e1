//! Looks for shadowed texts by chance, among longer ones than the search of `lint` comes to.

use std::collections::{BTreeMap, BTreeSet};

use metafront_specificity::{Judge, NonterminalId, Parser};

use super::shadowed::{explain, is_trapped};
use crate::diagnostic::Diagnostic;
use crate::language::Language;
use crate::random::RandomPrograms;

/// What became of the random texts of a language.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RandomTexts {
    /// So many parse.
    pub parsed: usize,
    /// So many are refused as the grammar intends: by an attractor of their own, for a keyword in the
    /// place of a name, or with a warning that is allowed.
    pub excluded: usize,
    /// So many are refused against the grammar.
    pub lost: usize,
    /// So many were given up, because even the shortest text of some part is very long.
    pub too_long: usize,
    /// A `shadowed` for each way in which texts are lost, with the shortest of them.
    pub losses: Vec<Diagnostic>,
}

/// Derives `count` texts of `start`, the same for the same `seed`, and parses them.
pub fn random_texts(
    language: &Language,
    start: NonterminalId,
    count: usize,
    seed: u64,
) -> RandomTexts {
    let mut programs = RandomPrograms::new(language, start, seed);
    // Tokens that start like other tokens are the likeliest to be lost.
    let grammar = language.grammar();
    let literals = grammar.terminals().filter_map(|it| grammar[it].language.only_text());
    programs.characters.extend(BTreeSet::from_iter(literals.filter_map(|it| it.chars().next())));
    let (judge, mut parser) =
        (Judge::new(language.tables(), start), Parser::new(language.tables()));
    let is_own = |id| !language.location(language.label_site(id)).source.is_bundled();
    let (mut run, mut shortest) = (RandomTexts::default(), BTreeMap::<_, Diagnostic>::new());
    for _ in 0..count {
        let Some((text, words)) = programs.draw() else {
            run.too_long += 1;
            continue;
        };
        if parser.accept(text, start).is_some() {
            run.parsed += 1;
            continue;
        }
        let loss = judge.loss(words, &mut parser).filter(|loss| !is_trapped(language, loss));
        let warning = loss.map(|loss| explain(language, &loss, is_own));
        let Some(warning) = warning.filter(|it| !it.is_allowed(|_| true)) else {
            run.excluded += 1;
            continue;
        };
        run.lost += 1;
        let length = |it: &Diagnostic| it.example.as_ref().map(String::len);
        if shortest.get(&warning.message).is_none_or(|known| length(&warning) < length(known)) {
            shortest.insert(warning.message.clone(), warning);
        }
    }
    RandomTexts { losses: shortest.into_values().collect(), ..run }
}
