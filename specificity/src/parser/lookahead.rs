//! Runs attractors (lookahead predicates), by parsing ahead without recording anything.
//!
//! An attractor may ask further attractors, as deeply as the text nests, so each running one is a
//! *level* of an explicit stack. Its *reach* is how far it read, if it succeeded. `memory` keeps
//! costly results, so that nested attractors take linear time.

use std::convert::Infallible;

use super::memory::{Memory, Task, TaskResult};
use super::round::{Choice, Cursor, Observer, Verdict};
use crate::analysis::rounds::RoundId;
use crate::analysis::rules::AttractorId;
use crate::scan::{Offset, Scanner};
use crate::tables::Action;

#[derive(Default)]
pub(crate) struct Lookahead {
    levels: Vec<Level>,
    /// The rounds to return to, of all levels.
    returns: Vec<RoundId>,
    /// What the parser and each level have learnt since their last token.
    verdicts: Vec<Verdict>,
    /// The rules that the levels are in, whose outcomes may be worth remembering.
    open: Vec<OpenRule>,
    memory: Memory,
}

/// A running attractor.
struct Level {
    attractor: AttractorId,
    asker: Cursor,
    tokens: u32,
    bound: u32,
    cost_before: u64,
    /// Where its parts of the shared stacks begin.
    returns: usize,
    verdicts: usize,
    open: usize,
}

struct OpenRule {
    round: RoundId,
    at: Offset,
    depth: u32,
    tokens_before: u32,
    cost_before: u64,
}

impl Lookahead {
    /// Plays the parser's round, and asks the attractors that it depends on.
    #[inline]
    pub(crate) fn decide(
        &mut self,
        scanner: &mut Scanner<'_>,
        cursor: &Cursor,
        observer: &mut impl Observer,
    ) -> Choice {
        let Ok(choice) = cursor.play(scanner, observer, |scanner, observer, attractor| {
            let known = cursor.recall(&self.verdicts, attractor);
            Ok::<_, Infallible>(
                known.unwrap_or_else(|| self.ask(scanner, attractor, *cursor, observer)),
            )
        });
        observer.decided(cursor, choice, 0);
        choice
    }

    /// Forgets what was learnt about the text before `at`, and every verdict.
    pub(crate) fn pass(&mut self, at: Offset) {
        self.verdicts.clear();
        self.memory.pass(at);
    }

    /// How far `attractor` reads, if it succeeds.
    pub(crate) fn ask(
        &mut self,
        scanner: &mut Scanner<'_>,
        attractor: AttractorId,
        mut cursor: Cursor,
        observer: &mut impl Observer,
    ) -> Option<Offset> {
        self.enter(scanner, attractor, &mut cursor, observer);
        while let Some(level) = self.levels.last() {
            self.memory.cost += 1;
            match cursor.choose(scanner, &self.verdicts[level.verdicts..], observer) {
                Ok(choice) => {
                    observer.decided(&cursor, choice, self.levels.len());
                    self.act(scanner, choice, &mut cursor, observer);
                }
                Err(attractor) => self.enter(scanner, attractor, &mut cursor, observer),
            }
        }
        self.verdicts.last().and_then(|verdict| verdict.reach)
    }

    fn enter(
        &mut self,
        scanner: &Scanner<'_>,
        attractor: AttractorId,
        cursor: &mut Cursor,
        observer: &mut impl Observer,
    ) {
        let at = cursor.at;
        let mut running_here = self.levels.iter().rev().take_while(|level| level.asker.at == at);
        if running_here.any(|level| level.attractor == attractor) {
            self.memory.note_reentry(at);
            return self.verdicts.push(Verdict { attractor, at, reach: None });
        }
        if let Some(known) = self.memory.recall(Task::Attractor(attractor), at, self.innermost()) {
            observer.looked_elsewhere();
            return self.verdicts.push(Verdict { attractor, at, reach: known.reach });
        }
        let look = scanner.tables.looks[attractor];
        self.levels.push(Level {
            attractor,
            asker: *cursor,
            tokens: 0,
            bound: look.bound.unwrap_or(u32::MAX),
            cost_before: self.memory.cost,
            returns: self.returns.len(),
            verdicts: self.verdicts.len(),
            open: self.open.len(),
        });
        (cursor.round, cursor.settled) = (scanner.tables.first_round(look.sought), 0);
    }

    #[inline]
    fn act(
        &mut self,
        scanner: &mut Scanner<'_>,
        choice: Choice,
        cursor: &mut Cursor,
        observer: &mut impl Observer,
    ) {
        match choice.action {
            Action::Shift { next } => {
                let level = self.level();
                level.tokens += 1;
                if level.tokens == level.bound {
                    return self.leave(cursor, Some(choice.token_end()));
                }
                let verdicts = level.verdicts;
                self.verdicts.truncate(verdicts);
                cursor.round = next;
                cursor.read(scanner, choice.token_end(), self.returns.len());
            }
            Action::Call { first, next } => {
                self.returns.push(next);
                self.open_rule(scanner, first, cursor, observer);
            }
            Action::Pass { next } => cursor.round = next,
            Action::Finish { tail: Some(tail), .. } => {
                self.open_rule(scanner, tail, cursor, observer)
            }
            Action::Finish { tail: None, .. } => self.finish_rule(scanner, cursor),
            Action::Fail => self.fail(cursor),
        }
    }

    #[inline]
    fn open_rule(
        &mut self,
        scanner: &mut Scanner<'_>,
        round: RoundId,
        cursor: &mut Cursor,
        observer: &mut impl Observer,
    ) {
        cursor.round = round;
        let (at, depth, cost_before) = (cursor.at, self.returns.len(), self.memory.cost);
        let known = self.memory.recall(Task::Rule(round), at, self.innermost());
        let level = self.level();
        let tokens_before = level.tokens;
        // An outcome does not tell where each token ended, which matters if the bound falls inside.
        let Some(known) = known.filter(|known| known.tokens < level.bound - tokens_before) else {
            return self.open.push(OpenRule {
                round,
                at,
                depth: depth as u32,
                tokens_before,
                cost_before,
            });
        };
        observer.looked_elsewhere();
        level.tokens += known.tokens;
        let Some(reach) = known.reach else { return self.fail(cursor) };
        if known.tokens > 0 {
            let verdicts = level.verdicts;
            self.verdicts.truncate(verdicts);
            cursor.read(scanner, reach, depth);
        }
        self.finish_rule(scanner, cursor);
    }

    #[inline]
    fn finish_rule(&mut self, scanner: &mut Scanner<'_>, cursor: &mut Cursor) {
        let depth = self.returns.len();
        let level = self.level();
        if depth == level.returns {
            let reach = if level.tokens == 0 { 0 } else { cursor.end };
            return self.leave(cursor, Some(reach));
        }
        self.close_rules(depth, Some(cursor.end));
        let round = self.returns.pop().expect("the level has entered a rule");
        cursor.return_to(scanner, round, depth - 1);
    }

    fn fail(&mut self, cursor: &mut Cursor) {
        let outermost = self.level().returns + 1;
        self.close_rules(outermost, None);
        self.leave(cursor, None);
    }

    /// Ends the open rules at `depth` and deeper with `reach`, and offers their results to the
    /// memo.
    #[inline]
    fn close_rules(&mut self, depth: usize, reach: Option<Offset>) {
        let (tokens, innermost) = (self.level().tokens, self.innermost());
        while let Some(rule) = self.open.pop_if(|rule| rule.depth as usize >= depth) {
            let outcome = TaskResult { tokens: tokens - rule.tokens_before, reach };
            self.memory.offer(
                Task::Rule(rule.round),
                rule.at,
                innermost,
                rule.cost_before,
                outcome,
            );
        }
    }

    fn leave(&mut self, cursor: &mut Cursor, reach: Option<Offset>) {
        let level = self.levels.pop().expect("an attractor is running");
        self.returns.truncate(level.returns);
        self.verdicts.truncate(level.verdicts);
        self.open.truncate(level.open);
        *cursor = level.asker;
        let (attractor, at) = (level.attractor, cursor.at);
        let outcome = TaskResult { tokens: level.tokens, reach };
        self.memory.offer(
            Task::Attractor(attractor),
            at,
            self.innermost(),
            level.cost_before,
            outcome,
        );
        self.verdicts.push(Verdict { attractor, at, reach });
    }

    fn level(&mut self) -> &mut Level {
        self.levels.last_mut().expect("an attractor is running")
    }

    fn innermost(&self) -> Option<Offset> {
        self.levels.last().map(|level| level.asker.at)
    }
}
