//! Decides whether a row of tokens is a loss: derived by the productions, and refused by the parser.

use std::ops::Range;

use super::blame::Refused;
use super::chart::{Chart, Walk};
use super::loss::Loss;
use super::moves::{Move, Moves};
use super::vocabulary::{Vocabulary, Word};
use crate::analysis::rounds::RoundId;
use crate::budget;
use crate::grammar::{ModeId, NonterminalId, ProductionId, TerminalId};
use crate::ids::IdVec;
use crate::parser::Parser;
use crate::parser::replay::Replay;
use crate::set::Set;
use crate::tables::Tables;

/// Holds rows of tokens against one grammar.
pub struct Judge {
    pub(super) moves: Moves,
    pub(super) vocabulary: Vocabulary,
    pub(super) tables: Tables,
    pub(super) start: NonterminalId,
    /// What can stand between two tokens in each mode.
    spaces: IdVec<ModeId, &'static str>,
    /// The terminals that start a rule whose space is not that of the start symbol.
    other_spacing: Vec<TerminalId>,
}

/// One derivation, written out.
#[derive(Default)]
struct Derived {
    text: String,
    spans: Vec<Range<usize>>,
    steps: Vec<Move>,
    /// Each with the index of its first token.
    productions: Vec<(ProductionId, usize)>,
}

impl Judge {
    /// For the texts of `start`.
    pub fn new(tables: &Tables, start: NonterminalId) -> Self {
        let grammar = tables.grammar();
        let moves = Moves::new(grammar);
        let mut is_used = grammar.terminals.map(|_| false);
        for step in moves.from.values().flatten() {
            if let Move::Read { terminal, .. } = *step {
                is_used[terminal] = true;
            }
        }
        let spaces: IdVec<_, _> = grammar.modes.ids().map(|it| grammar.space(&[it])).collect();
        let is_usual = |round| spaces[moves.mode(round)] == spaces[grammar[start].mode];
        let mut other_spacing = Set::with_capacity(moves.heads.capacity());
        for (rule, callers) in moves.callers.iter() {
            let first = moves.rounds.entries[rule].first;
            if !is_usual(first) && callers.iter().any(|it| is_usual(it.0)) {
                other_spacing.include(moves.first(first));
            }
        }
        let other_spacing = moves.heads.terminals_in(&other_spacing).collect();
        let vocabulary = Vocabulary::new(tables, &is_used);
        Self { moves, vocabulary, tables: tables.clone(), start, spaces, other_spacing }
    }

    /// Whether nothing can stand between the tokens of this round's rule.
    pub(super) fn is_tight(&self, round: RoundId) -> bool {
        self.spaces[self.moves.mode(round)].is_empty()
    }

    /// The loss of these tokens, if they are derived, and refused for more than an attractor of their own.
    pub fn loss(&self, words: &[Word], parser: &mut Parser) -> Option<Loss> {
        let mut parses = |text: &str| {
            // A round with many attractors costs more than the length of a text shows.
            let steps = parser.steps();
            let is_accepted =
                parser.accept(text, self.start).map(|it| parser.recycle(it)).is_some();
            budget::spend((parser.steps() - steps) as usize);
            is_accepted
        };
        // Most texts have one spacing, which is known without a derivation, and most of them parse.
        let is_usual = |word: &Word| {
            !self
                .other_spacing
                .iter()
                .any(|&it| self.tables.grammar()[it].language.contains(&word.text))
        };
        let is_spacing_known = words.iter().all(is_usual);
        let (joined, starts) = self.join(words);
        let is_reserved = |word: &Word| self.vocabulary.is_reserved(word.terminal, &word.text);
        if is_spacing_known && parses(&joined) || words.iter().any(is_reserved) {
            return None;
        }
        let (tables, Self { moves, vocabulary, .. }) = (self.tables.compiled(), self);
        let (mut asked, mut has_relied) = (Replay::new(tables, &joined, self.start), false);
        let mut ask = |attractor, at: usize| {
            let steps = asked.steps();
            let holds = starts.get(at).is_some_and(|&start| asked.holds_at(attractor, start));
            budget::spend((asked.steps() - steps) as usize);
            has_relied |= holds;
            holds
        };
        let mut chart = Chart::new(moves, vocabulary, words);
        let walk = chart.walk(tables.first_round(self.start), &mut ask)?;
        let derived = self.write(walk.clone(), words);
        // What the parser has said of `joined` need not be so of a text with other spaces.
        let is_confirmed = is_spacing_known && (!has_relied || derived.text == joined);
        if !is_confirmed && (parses(&derived.text) || !self.attractors_hold(&derived)) {
            return None;
        }
        let Derived { text, spans, productions, .. } = &derived;
        Refused { moves, vocabulary, words, text, spans, productions }
            .blame(tables, self.start, walk)
    }

    /// The words with the spaces of the start symbol between them, and where each starts.
    fn join(&self, words: &[Word]) -> (String, Vec<usize>) {
        let (mut text, mut starts) = (String::new(), Vec::with_capacity(words.len()));
        let mode = self.tables.grammar()[self.start].mode;
        for (index, word) in words.iter().enumerate() {
            text.extend(words[..index].last().map(|before| self.space_after(before, mode)));
            starts.push(text.len());
            text.push_str(&word.text);
        }
        (text, starts)
    }

    /// A token that runs to the end of its line has to be followed by a line break.
    fn space_after(&self, word: &Word, mode: ModeId) -> &'static str {
        let language = &self.tables.grammar()[word.terminal].language;
        let runs_on = |space| language.shortest_from(&format!("{}{space}", word.text)).is_some();
        let ends_line =
            !self.vocabulary.is_literal(word.terminal) && runs_on(" ") && !runs_on("\n");
        if ends_line && self.tables.omits(mode, "\n") { "\n" } else { self.spaces[mode] }
    }

    fn write(&self, mut walk: Walk, words: &[Word]) -> Derived {
        let mut derived = Derived::default();
        let Derived { text, spans, steps, productions } = &mut derived;
        while let Some(step) = walk.any_move() {
            steps.push(step);
            if let Move::Read { .. } = step {
                let mode = walk.skipping_round().map(|round| self.moves.mode(round));
                text.extend(mode.map(|mode| self.space_after(&words[walk.at - 1], mode)));
                spans.push(text.len()..text.len() + words[walk.at].text.len());
                text.push_str(&words[walk.at].text);
            } else if step.finishes() {
                productions.extend(
                    self.moves.finished_place(walk.round).map(|it| (it.production, walk.start)),
                );
            }
            if !walk.make(step) {
                break;
            }
        }
        derived
    }

    /// The chart sees only tokens, but an attractor in another mode may stop at the space between two.
    fn attractors_hold(&self, derived: &Derived) -> bool {
        let mut parser = Replay::new(self.tables.compiled(), &derived.text, self.start);
        let mut ends = derived.spans.iter().map(|span| span.end);
        derived.steps.iter().all(|&step| {
            let holds = !matches!(step, Move::Pass { attractor, .. } if !parser.holds(attractor));
            let end = if let Move::Read { .. } = step { ends.next() } else { None };
            parser.act(step.action(), end.unwrap_or(0));
            holds
        })
    }
}
