//! One challenge round: the winning token, then the winning candidate. Where the grammar's checks
//! promise a single winner, this asserts that there is one.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use metafront_specificity::{ModeId, TerminalId};

use super::forms::{Entity, Follower};
use super::{Candidate, Frame, Run};
use crate::vocabulary::SHORT_TEXTS;

pub(super) struct Choice<'f> {
    pub(super) candidate: Candidate<'f>,
    /// Empty where the round goes to its end.
    pub(super) token: Range<usize>,
}

impl Run<'_> {
    pub(super) fn choose<'f>(
        &self,
        candidates: &[Candidate<'f>],
        frame: Frame,
        at: usize,
    ) -> Option<Choice<'f>> {
        let those = |test: &dyn Fn(&[Entity]) -> bool| -> Vec<_> {
            candidates.iter().copied().filter(|candidate| test(candidate.rest)).collect()
        };
        let ending = those(&|form| self.forms.may_end(form));
        let winner = self.winner(candidates, frame.mode, at);
        let winner = winner.filter(|&(_, end)| ending.is_empty() || !self.trapped(frame, at..end));
        let Some((terminal, end)) = winner else {
            let empty = ending.iter().copied().find(|candidate| candidate.rest.is_empty());
            let candidate = empty.or_else(|| self.most_specific(&ending))?;
            return Some(Choice { candidate, token: at..at });
        };
        let holding = those(&|form| self.sees(form, terminal, frame.mode, at));
        let attracted = self.furthest_attracted(&holding, frame.mode, at);
        if self.has_given_up() {
            return None;
        }
        let candidate = attracted.or_else(|| self.most_specific(&holding))?;
        Some(Choice { candidate, token: at..end })
    }

    /// The visible terminal with the longest match, then the smallest language, and its end.
    fn winner(
        &self,
        candidates: &[Candidate<'_>],
        mode: ModeId,
        at: usize,
    ) -> Option<(TerminalId, usize)> {
        let mut matches = BTreeSet::new();
        for &Candidate { rest, .. } in candidates {
            for terminal in self.forms.terminals(rest) {
                if let Some(end) = self.token_end(terminal, mode, at)
                    && self.sees(rest, terminal, mode, at)
                {
                    matches.insert((terminal, end));
                }
            }
        }
        let longest = matches.iter().map(|&(_, end)| end).max()?;
        matches.retain(|&(_, end)| end == longest);
        let smallest = matches.iter().copied().find(|&(terminal, _)| {
            matches.iter().all(|&(other, _)| self.is_inside(terminal, other))
        });
        Some(smallest.expect("terminals that overlap passed the checks"))
    }

    fn is_inside(&self, inner: TerminalId, outer: TerminalId) -> bool {
        let [small, large] = [inner, outer].map(|id| &self.grammar[id].language);
        let shared = |text: &String| !small.contains(text) || large.contains(text);
        inner == outer
            || small.only_text().map_or_else(|| SHORT_TEXTS.iter().all(shared), |it| shared(&it))
    }

    fn token_end(&self, terminal: TerminalId, mode: ModeId, at: usize) -> Option<usize> {
        let is_word = |character: Option<char>| {
            character.is_some_and(|it| self.grammar[mode].word.contains(&it.to_string()))
        };
        let splits_word = |end: usize| {
            is_word(self.text[..end].chars().next_back())
                && is_word(self.text[end..].chars().next())
        };
        let lengths = self.grammar[terminal].language.prefixes(&self.text[at..]);
        lengths.map(|length| at + length).filter(|&end| !splits_word(end)).last()
    }

    /// Whether `form` reaches `terminal` through attractors that all succeed here.
    fn sees(&self, form: &[Entity], terminal: TerminalId, mode: ModeId, at: usize) -> bool {
        match *form {
            [] => false,
            [Entity::Terminal(first), ..] => first == terminal,
            [Entity::Attractor(ref look), ..] => {
                self.forms.terminals(form).contains(&terminal)
                    && self.attract(look, mode, at).is_some()
                    && self.sees(&look.sought, terminal, mode, at)
            }
            [Entity::Rule(rule), ref rest @ ..] => {
                let inner_mode = self.mode_of(rule, mode);
                let any_sees = |candidates: Vec<Candidate<'_>>| {
                    candidates.iter().any(|it| self.sees(it.rest, terminal, inner_mode, at))
                };
                let (seeds, tails) = self.seeds_and_tails(rule);
                any_sees(seeds)
                    || self.forms.may_be_empty(rule)
                        && (any_sees(tails) || self.sees(rest, terminal, mode, at))
            }
        }
    }

    /// Whether a literal that can follow the frame's rule matches more than the winner.
    fn trapped(&self, frame: Frame, winner: Range<usize>) -> bool {
        let Some(rule) = frame.rule else { return false };
        self.forms.followers[&rule].iter().any(|Follower { entities, mode }| {
            self.forms.terminals(entities).into_iter().any(|terminal| {
                self.token_end(terminal, frame.mode, winner.start) > Some(winner.end)
                    && self.grammar[terminal].language.only_text().is_some()
                    && self.sees(entities, terminal, *mode, winner.start)
            })
        })
    }

    fn furthest_attracted<'f>(
        &self,
        candidates: &[Candidate<'f>],
        mode: ModeId,
        at: usize,
    ) -> Option<Candidate<'f>> {
        let ranked = candidates.iter().filter_map(|candidate| {
            let [Entity::Attractor(look), ..] = candidate.rest else { return None };
            let label = candidate.production.map(|id| &self.grammar[id].label);
            Some((*candidate, (Reverse(self.attract(look, mode, at)?), label)))
        });
        ranked.min_by_key(|&(_, rank)| rank).map(|(candidate, _)| candidate)
    }

    fn most_specific<'f>(&self, candidates: &[Candidate<'f>]) -> Option<Candidate<'f>> {
        let head_set = |candidate: &Candidate<'_>| self.forms.head_set(candidate.rest);
        let best = candidates.iter().min_by_key(|candidate| head_set(candidate).len())?;
        for rival in candidates.iter().filter(|rival| rival.rest.first() != best.rest.first()) {
            let (inner, outer) = (head_set(best), head_set(rival));
            assert!(inner != outer && inner.is_subset(&outer), "a clash passed the checks");
        }
        Some(*best)
    }
}
