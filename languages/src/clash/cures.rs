//! Proposes attractors that might break a tie between two candidates, best first. These are only
//! guesses, so none is shown until `trial` has confirmed it.

use metafront_specificity::{Attractor, Item, ItemPlace, Symbol, Type};

use super::completion::Completions;
use super::{Cures, Side, Ties};
use crate::diagnostic::{Edit, Fix};
use crate::sample::Token;
use crate::source::{Location, Span};
use crate::wording::sign;

/// The most tokens that a suggested bound counts, and the most items of a suggested sequence.
const FURTHEST: usize = 8;

/// An attractor for one side.
pub(super) struct Guard {
    text: String,
    pub(super) sought: Vec<Item>,
    pub(super) bound: Option<usize>,
}

impl Ties<'_> {
    /// Puts an attractor before either side, or has the one that is there look further.
    /// Those come first that leave the other side its text.
    pub(crate) fn guards(&self, sides: &[Side; 2]) -> Cures {
        let readings = sides.each_ref().map(|side| self.reading(side));
        let mut ranked = Vec::new();
        for (own, other) in [(0, 1), (1, 0)] {
            let place = sides[own].place;
            if self.location(place).source.is_bundled() {
                continue;
            }
            let guards = self.guards_at(place).into_iter();
            let (steal, spare): (Vec<_>, Vec<_>) = guards.partition(|guard| {
                self.steals(guard, &sides[own], sides[other].place, readings[other].as_deref())
            });
            ranked.extend(
                spare.iter().take(4).enumerate().map(|(rank, it)| (rank, own, self.fix(place, it))),
            );
            let last_resort = steal.iter().rfind(|guard| guard.bound.is_none());
            ranked.extend(last_resort.map(|guard| {
                let mut fix = self.fix(place, guard);
                fix.message.push_str("; it then wins where both fit");
                (usize::MAX, own, fix)
            }));
        }
        ranked.sort_by_key(|&(rank, ..)| rank);
        let has_rivals = ranked.iter().any(|it| it.1 != ranked[0].1)
            && self.is_ambiguous(sides.each_ref().map(|side| side.place));
        let mut cures = Cures::default();
        for (_, side, fix) in ranked {
            cures[if has_rivals { side } else { 0 }].push(fix);
        }
        cures
    }

    /// The attractors that could stand at `place`, starting with the one that looks least far.
    pub(super) fn guards_at(&self, place: ItemPlace) -> Vec<Guard> {
        let rest = self.rest(place);
        let consuming = (0..rest.len()).filter(|&it| rest[it].consumed().is_some());
        let (sought, written): (Vec<Item>, Vec<String>) = (consuming.take(FURTHEST))
            .map(|it| {
                (rest[it].clone(), self.written(ItemPlace { item: place.item + it, ..place }))
            })
            .unzip();
        let mut guards = Vec::new();
        let counted = match (rest.first(), sought.first()) {
            (Some(&Item::Attractor(Attractor::Bounded(nonterminal, bound))), _) => {
                Some((nonterminal, bound as usize + 1))
            }
            (_, Some(&Item::Child(Type::One(Symbol::Nonterminal(first))))) => Some((first, 2)),
            _ => None,
        };
        if let Some((nonterminal, least)) = counted {
            let name = &self.grammar[nonterminal].name;
            let sought = vec![Item::nonterminal(nonterminal)];
            let bounded = |bound| Guard {
                text: format!("<?{name}:{bound}?>"),
                sought: sought.clone(),
                bound: Some(bound),
            };
            guards.extend((least..=FURTHEST).map(bounded));
            // If a few tokens are not enough, the whole often is: try that before every longer bound.
            let whole = Guard { text: format!("<?{name}?>"), sought, bound: None };
            guards.insert(guards.len().min(2), whole);
        }
        let shortest = if counted.is_some() { 2 } else { 1 };
        let sequences = (shortest..=sought.len()).map(|length| Guard {
            text: format!("<? {} ?>", written[..length].join(" ")),
            sought: sought[..length].to_vec(),
            bound: None,
        });
        let after_whole = guards.len().min(3);
        guards.splice(after_whole..after_whole, sequences);
        guards
    }

    /// Whether `guard` succeeds on a shortest text of either side in a way that fits `rival` too.
    fn steals(
        &self,
        guard: &Guard,
        own: &Side,
        rival: ItemPlace,
        rivals: Option<&[Token]>,
    ) -> bool {
        let seen = |tokens: &[Token]| tokens.len().min(guard.bound.unwrap_or(usize::MAX));
        let own_text = self.complete(&guard.sought, own.place, &own.opening);
        let fits_rival = own_text.is_some_and(|text| {
            let text = &text[..seen(&text).min(2 * FURTHEST)];
            self.complete(self.rest(rival), rival, text).is_some()
        });
        let mode = self.samples.mode(own.place.production);
        fits_rival
            || rivals.is_some_and(|text| {
                let text = &text[..seen(text).min(2 * FURTHEST)];
                let chart = Completions::new(self.grammar, &self.samples, text);
                chart.is_whole_within(&guard.sought, mode)
                    || guard.bound == Some(text.len()) && chart.of(&guard.sought, mode).is_some()
            })
    }

    pub(super) fn fix(&self, place: ItemPlace, guard: &Guard) -> Fix {
        let Location { source, span } = self.location(place);
        let (text, old) = (&guard.text, &source.text()[span.range()]);
        let production = &self.grammar[place.production];
        let name = format!("{}[{}]", self.grammar[production.nonterminal].name, production.label);
        let (message, span, replacement) = match self.rest(place).first() {
            Some(Item::Attractor(_)) => {
                (format!("let `{name}` look further, with `{text}`"), span, text.clone())
            }
            _ => (
                format!("put the attractor `{text}` before `{old}` in `{name}`"),
                Span { end: span.start, ..span },
                format!("{text} "),
            ),
        };
        Fix { message, edits: vec![Edit { location: source.at(span), replacement }] }
    }

    /// An item as its author wrote it, without the name that a rule gives it.
    fn written(&self, place: ItemPlace) -> String {
        let Location { source, span } = self.location(place);
        let text = &source.text()[span.range()];
        let Some(Item::Child(child)) = self.rest(place).first() else { return text.to_owned() };
        let mut words = text.split(|it: char| !it.is_alphanumeric() && it != '_');
        let name = words.find(|word| !word.is_empty()).unwrap_or_default();
        let Type::List(list) = child else { return format!("<{name}>") };
        let sign = sign(list.repetition);
        match text.find('"').zip(text.rfind('"')) {
            Some((open, close)) => format!("<{name}{sign} {}>", &text[open..=close]),
            None => format!("<{name}{sign}>"),
        }
    }
}
