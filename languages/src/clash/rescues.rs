//! Edits that might save a text which the parser refuses, best first. None is shown until it has been tried.

use metafront_specificity::{Cause, Item, ItemPlace, Loss};

use super::Ties;
use super::completion::Completions;
use crate::diagnostic::Fix;
use crate::sample::Token;

/// How many of the productions that the parser enters may be guarded, from the outermost.
const LEVELS: usize = 3;
/// How many guards are proposed for each.
const GUARDS: usize = 2;
/// How many tokens of the example a guard is held against.
const TOKENS: usize = 16;

impl Ties<'_> {
    /// The cures, and those that would give other trees where both productions derive a text.
    pub(crate) fn rescues(&self, loss: &Loss) -> [Vec<Fix>; 2] {
        let mut fixes = Vec::new();
        if let Some((terminal, _)) = loss.taken.as_ref().filter(|_| !loss.keywords.is_empty()) {
            fixes.extend(self.reservation(*terminal, &loss.keywords));
        }
        let is_editable = |places: &&Vec<ItemPlace>| {
            places.iter().all(|&it| !self.location(it).source.is_bundled())
        };
        let levels = loss.winners.iter().filter(is_editable);
        let guarded =
            levels.map(|places| self.guards_against(places, loss)).filter(|it| !it.is_empty());
        fixes.extend(guarded.take(LEVELS).flatten());
        // An attractor puts the loser first, but only in a round in which it is a candidate.
        if matches!(loss.cause, Cause::MoreSpecific | Cause::Attracted)
            && !self.location(loss.loser).source.is_bundled()
        {
            let guards = self.guards_at(loss.loser).into_iter().filter(|it| it.bound.is_none());
            let mut favours =
                Vec::from_iter(guards.take(2 * GUARDS).map(|guard| self.fix(loss.loser, &guard)));
            let winner = loss.winners.first().map(|places| places[0]);
            if !fixes.is_empty() && winner.is_some_and(|it| self.is_ambiguous([it, loss.loser])) {
                return [fixes, favours];
            }
            fixes.append(&mut favours);
        }
        [fixes, Vec::new()]
    }

    /// Guards all of `places`, which start alike, with starts of their own that the example does not have.
    fn guards_against(&self, places: &[ItemPlace], loss: &Loss) -> Vec<Fix> {
        let failing = |&place: &ItemPlace| {
            let mode = self.samples.mode(place.production);
            let words = loss.words.iter().skip(loss.index).take(TOKENS);
            let rest = Vec::from_iter(words.map(|it| Token {
                terminal: it.terminal,
                mode,
                text: it.text.clone(),
            }));
            let chart = Completions::new(self.grammar, &self.samples, &rest);
            let mut guards = self.guards_at(place);
            guards.retain(|it| it.bound.is_none() && !chart.is_whole_within(&it.sought, mode));
            // A guard of one token changes nothing.
            guards.retain(|it| !matches!(it.sought[..], [Item::Literal(_)]));
            Vec::from_iter(guards.iter().map(|guard| self.fix(place, guard)))
        };
        let choices = Vec::from_iter(places.iter().map(failing));
        let together = |rank: usize| {
            let fixes = choices.iter().map(|fixes| fixes.get(rank)).collect::<Option<Vec<_>>>()?;
            let message = Vec::from_iter(fixes.iter().map(|it| it.message.as_str())).join(", and ");
            Some(Fix { message, edits: fixes.iter().flat_map(|it| it.edits.clone()).collect() })
        };
        (0..GUARDS).map_while(together).collect()
    }
}
