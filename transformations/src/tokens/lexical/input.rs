//! Tracks, during the check, which texts the unread part of a source token can still be.
//!
//! Which rule wins depends on text further on. So the check supposes that a rule has won, and from
//! there on follows only the texts in which no rival rule turns out to beat it.

use std::ops::ControlFlow;

use metafront_specificity::{LanguageState, RegularLanguage};

use super::search::{Search, StateLimit, TooManyStates};
use super::{Lexicals, Rule};

/// The tokens of one source terminal, as the rules see them.
pub(super) struct Input<'a> {
    pub(super) lexicals: &'a Lexicals,
    pub(super) search: Search<'a>,
    source: &'a RegularLanguage,
}

/// The texts that the unread part of a token may be.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Rest<'a> {
    source: LanguageState,
    /// The heads that have lost, and so must not match.
    beaten: Vec<Head>,
    /// What enclosing rules have cut off the token's end, outermost first.
    suffixes: Vec<&'a str>,
}

/// A rule's head, partly read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Head {
    transformer: usize,
    rule: usize,
    state: LanguageState,
    /// How many suffixes were cut off before it started.
    depth: usize,
    /// Whether it ends just here, where a rule that is at least as specific ends too.
    yields: bool,
}

/// A place in the head of the rule that is being read.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct HeadPosition<'a> {
    rest: Rest<'a>,
    /// All heads of the transformer that are still alive.
    rivals: Vec<Head>,
}

impl<'a> Rest<'a> {
    pub(super) fn without(mut self, suffix: &'a str) -> Self {
        self.suffixes.extend((!suffix.is_empty()).then_some(suffix));
        self
    }
}

impl<'a> Input<'a> {
    /// Searches will also tell apart the characters that `others` do.
    pub(super) fn new(
        lexicals: &'a Lexicals,
        source: &'a RegularLanguage,
        others: impl Iterator<Item = RegularLanguage>,
        states: &'a StateLimit,
    ) -> Self {
        let rules = lexicals.rules.iter().flatten();
        let suffixes = rules.clone().flat_map(|it| &it.call).map(|it| &it.suffix);
        let more: Vec<_> = suffixes.map(|it| RegularLanguage::text(it)).chain(others).collect();
        let languages = rules.flat_map(|it| &it.parts).chain(&more).chain([source]);
        let characters = RegularLanguage::representatives(languages);
        Self { lexicals, source, search: Search { characters, states } }
    }

    /// All tokens, if there are any.
    pub(super) fn whole(&self) -> Option<Rest<'a>> {
        Some(Rest { source: self.source.start()?, beaten: Vec::new(), suffixes: Vec::new() })
    }

    /// The start of the heads of `transformer`.
    pub(super) fn enter(&self, transformer: usize, rest: &Rest<'a>) -> HeadPosition<'a> {
        let depth = rest.suffixes.len();
        let rivals =
            self.lexicals.rules[transformer].iter().enumerate().filter_map(|(rule, it)| {
                Some(Head { transformer, rule, state: it.head.start()?, depth, yields: false })
            });
        HeadPosition { rest: rest.clone(), rivals: rivals.collect() }
    }

    pub(super) fn advance(
        &self,
        place: &HeadPosition<'a>,
        character: char,
    ) -> Option<HeadPosition<'a>> {
        let rest = self.step(&place.rest, character)?;
        Some(HeadPosition { rest, rivals: self.step_heads(&place.rivals, character) })
    }

    /// What can follow `place` if the head of `winner` ends there, or if no rule matches at all.
    pub(super) fn decide(
        &self,
        place: &HeadPosition<'a>,
        winner: Option<usize>,
    ) -> Option<Rest<'a>> {
        let mut rest = place.rest.clone();
        rest.beaten.extend(place.rivals.iter().map(|&head| {
            let yields = self.matches(head) && winner.is_some_and(|it| it <= head.rule);
            Head { yields, ..head }
        }));
        self.consistent(rest)
    }

    /// Whether the unread part can be empty.
    pub(super) fn can_end(&self, rest: &Rest<'a>) -> bool {
        let mut rest = rest.clone();
        loop {
            let depth = rest.suffixes.len();
            if rest.beaten.iter().any(|&head| head.depth == depth && self.matches(head)) {
                return false;
            }
            rest.beaten.retain(|head| head.depth < depth);
            let Some(suffix) = rest.suffixes.pop() else {
                return self.source.accepts_in(rest.source);
            };
            match suffix.chars().try_fold(rest, |rest, it| self.step(&rest, it)) {
                Some(after) => rest = after,
                None => return false,
            }
        }
    }

    /// A shortest text of `rest`, which does not end in `avoided` if that is given.
    pub(super) fn sample(
        &self,
        rest: &Rest<'a>,
        avoided: Option<&str>,
    ) -> Result<Option<String>, TooManyStates> {
        let ending = avoided.unwrap_or_default();
        // Beside the rest goes the length of the longest start of `ending` that the text ends in.
        let step = |(rest, matched): &(Rest<'a>, usize), character: char| {
            let text = format!("{}{character}", &ending[..*matched]);
            let mut tails = text.char_indices().map(|(at, _)| &text[at..]);
            let matched = tails.find(|it| ending.starts_with(it)).map_or(0, str::len);
            Some((self.step(rest, character)?, matched))
        };
        self.search.run((rest.clone(), 0), step, |(rest, matched), text| {
            match avoided.is_none_or(|it| *matched < it.len()) && self.can_end(rest) {
                true => ControlFlow::Break(text.to_owned()),
                false => ControlFlow::Continue(()),
            }
        })
    }

    fn step(&self, rest: &Rest<'a>, character: char) -> Option<Rest<'a>> {
        self.consistent(Rest {
            source: self.source.step(rest.source, character)?,
            beaten: self.step_heads(&rest.beaten, character),
            suffixes: rest.suffixes.clone(),
        })
    }

    fn step_heads(&self, heads: &[Head], character: char) -> Vec<Head> {
        let step = |&head: &Head| {
            let state = self.rule(head).head.step(head.state, character)?;
            Some(Head { state, yields: false, ..head })
        };
        heads.iter().filter_map(step).collect()
    }

    /// `rest` in its one spelling, unless a head that was supposed to lose matches.
    fn consistent(&self, mut rest: Rest<'a>) -> Option<Rest<'a>> {
        rest.beaten.sort_unstable();
        rest.beaten.dedup();
        let wins = |&head: &Head| self.matches(head) && self.rule(head).call.is_some();
        (!rest.beaten.iter().any(wins)).then_some(rest)
    }

    fn matches(&self, head: Head) -> bool {
        !head.yields && self.rule(head).head.accepts_in(head.state)
    }

    fn rule(&self, head: Head) -> &'a Rule {
        &self.lexicals.rules[head.transformer][head.rule]
    }
}
