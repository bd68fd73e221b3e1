//! Finds a *witness* (a counterexample): an input on which the parser really comes to a tie.
//!
//! The shortest text around the round may fail an attractor on the way, or be taken by a more
//! specific candidate. So the input is built from the round outwards and confirmed at each level,
//! and a level that leads astray is written another way.

use metafront_specificity::{Attractor, Item, ItemPlace, ModeId, NonterminalId, Probe, Symbol};

use super::{Side, Ties};
use crate::sample::{Context, Token};

const MOST_CONTEXTS: usize = 24;
const MOST_COMPARED: usize = 3;

/// An input that reaches a round, and how each side would go on.
pub(crate) struct Witness {
    /// From the start of the input to the tokens that tie, and on as far as guards need.
    pub(crate) example: String,
    /// What `example` is the start of, if the start symbol does not lead to the round.
    pub(crate) read_as: Option<NonterminalId>,
    /// For each side, a shortest text of its production, with `•` at the round.
    pub(crate) readings: [Option<String>; 2],
}

impl Ties<'_> {
    pub(crate) fn witness(&self, sides: &[Side; 2]) -> Option<Witness> {
        let probe = self.probe.get_or_init(|| Probe::new(self.grammar, self.limits.engine()));
        let probe = probe.as_ref()?;
        let readings = sides.each_ref().map(|side| self.reading(side));
        let from = |start| {
            let found = (0..2)
                .filter_map(|it| self.example(probe, start, sides, it, readings[it].as_deref()));
            found.min_by_key(String::len)
        };
        let own = self.grammar[sides[0].place.production].nonterminal;
        let (example, read_as) = match self.start.and_then(from) {
            Some(example) => (example, None),
            None => (from(own)?, Some(own)),
        };
        let readings = [0, 1].map(|it| self.marked(sides[it].place, readings[it].as_ref()?));
        // What stands in for an undefined name is no text to show.
        let is_shown = |text: &String| !text.contains(char::MAX);
        let readings = readings.map(|reading| reading.filter(is_shown));
        is_shown(&example).then_some(Witness { example, read_as, readings })
    }

    fn marked(&self, place: ItemPlace, reading: &[Token]) -> Option<String> {
        let before = self.samples.enter(&Context::default(), place)?.before;
        let [before, after] = [&before[..], reading].map(|tokens| self.samples.join(tokens));
        Some(format!("{before} • {after}").trim_matches(' ').to_owned())
    }

    /// The shortest confirmed start of an input that takes `sides[index]`.
    fn example(
        &self,
        probe: &Probe,
        start: NonterminalId,
        sides: &[Side; 2],
        index: usize,
        reading: Option<&[Token]>,
    ) -> Option<String> {
        let Side { place, opening } = &sides[index];
        let mut contexts = self.samples.contexts(start, self.grammar[place.production].nonterminal);
        contexts.truncate(MOST_CONTEXTS);
        let reaches = |start, before: &[Token], ahead: &[Token]| {
            let tokens = [before, ahead].concat();
            let text = self.samples.join(&tokens);
            let offset = match ahead.first() {
                Some(next) => self.samples.join(&tokens[..=before.len()]).len() - next.text.len(),
                None => text.len(),
            };
            sides.iter().any(|it| probe.reaches(&text, start, offset, it.place)).then_some(text)
        };
        let examples = contexts.iter().filter_map(|outer| {
            let (mut before, mut ahead) = (Vec::new(), reading.unwrap_or(opening).to_vec());
            for (depth, &step) in outer.path.iter().chain([place]).rev().enumerate() {
                let around = self.samples.enter(&Context::default(), step)?;
                if depth > 0 {
                    ahead.extend_from_slice(&around.after);
                }
                let level = self.grammar[step.production].nonterminal;
                let confirmed = |own: &[Token]| {
                    let longer = [own, &before].concat();
                    reaches(level, &longer, &ahead).map(|_| longer)
                };
                before = confirmed(&around.before).or_else(|| {
                    self.variations(step, &around.before).iter().find_map(|it| confirmed(it))
                })?;
            }
            (opening.len()..=ahead.len()).find_map(|it| reaches(start, &before, &ahead[..it]))
        });
        examples.take(MOST_COMPARED).min_by_key(String::len)
    }

    /// What else than `shortest` can stand before `place` in its production, the shortest first:
    /// one child is changed, or the children are written as a guard wants them.
    fn variations(&self, place: ItemPlace, shortest: &[Token]) -> Vec<Vec<Token>> {
        let items = &self.grammar[place.production].items[..place.item];
        let mode = self.samples.mode(place.production);
        let length = |items: &[Item]| self.samples.items(items, mode).map_or(0, |it| it.len());
        let mut variations = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let (end, others): (usize, Vec<Vec<Token>>) = match item {
                Item::Child(child) => (index + 1, self.alternatives(child.symbol(), mode)),
                Item::Attractor(Attractor::Sequence(sought)) => {
                    let sought = self.samples.items(sought, mode).unwrap_or_default();
                    let starts = (1..=sought.len().min(4))
                        .filter_map(|it| self.complete(&items[index..], place, &sought[..it]));
                    (items.len(), starts.collect())
                }
                _ => continue,
            };
            let before = &shortest[..length(&items[..index])];
            let after = &shortest[length(&items[..end])..];
            variations.extend(others.iter().map(|other| [before, other, after].concat()));
        }
        variations.sort_by_key(Vec::len);
        variations
    }

    /// A shortest text for each production of `symbol`.
    fn alternatives(&self, symbol: Symbol, mode: ModeId) -> Vec<Vec<Token>> {
        let Symbol::Nonterminal(nonterminal) = symbol else {
            return Vec::from_iter(self.samples.symbol(symbol, mode));
        };
        let productions = self.grammar[nonterminal].productions.iter();
        productions.filter_map(|&it| self.samples.production(it)).collect()
    }
}
