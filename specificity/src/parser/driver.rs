//! Runs the parser's fast path: it follows known shortcuts over the queue of scanned tokens.
//!
//! Where no shortcut is known, the driver has the machine take one step, and records that step if
//! it depended only on the classes of the next tokens. The driver cannot say why a text is refused;
//! `failure` finds that out.

use std::collections::VecDeque;
use std::mem::take;

use super::machine::{Machine, ParserState, Pause};
use super::padded::Padded;
use super::round::{Choice, Cursor, Observer};
use super::shortcuts::{BARRIER, MOST_CODES, MOST_PEEKS, Shortcuts, Step, Top};
use crate::analysis::rounds::RoundId;
use crate::grammar::ModeId;
use crate::scan::Offset;
use crate::tables::{Action, Code, Compiled};
use crate::tree::Record;

pub(super) struct Driver<'a> {
    pub(super) machine: Machine<'a>,
    pub(super) codes: Padded<Code>,
    shortcuts: &'a mut Shortcuts,
    /// The parser's stack, below its top. Every rule in it has read a token, so the mode of the top
    /// decides what is skipped before the next token.
    stack: Padded<Top>,
    /// The codes of one step of the machine.
    new_codes: Vec<Code>,
    start: RoundId,
    /// The steps of the machine that looked further than any before them, and at text that is still
    /// ahead: how many tokens had been read, and where the last one starts that the step saw.
    sights: VecDeque<(usize, Offset)>,
}

/// How a run ended.
pub(super) enum Stop {
    Accepted,
    Refused,
    /// It has read as many tokens as it was asked to.
    Paused(ParserState),
}

/// What one step of the machine depended on.
struct Lesson<'a> {
    tables: &'a Compiled,
    mode: ModeId,
    /// The start of the furthest token that the step depended on.
    furthest: Offset,
    /// Whether the step depended only on the classes of the tokens ahead, and so can be a shortcut.
    is_general: bool,
    /// How many of the rules that the step started in were left when it read its token.
    kept: usize,
}

impl Observer for Lesson<'_> {
    #[inline]
    fn decided(&mut self, cursor: &Cursor, choice: Choice, attractors: usize) {
        self.is_general &= self.tables.rounds[cursor.round].mode == self.mode;
        if choice.token.is_some() {
            self.furthest = self.furthest.max(cursor.at);
        }
        if let (Action::Shift { .. }, 0) = (choice.action, attractors) {
            self.kept = cursor.settled + 1;
        }
    }

    fn looked_elsewhere(&mut self) {
        self.is_general = false;
    }
}

impl<'a> Driver<'a> {
    pub(super) fn new(
        machine: Machine<'a>,
        shortcuts: &'a mut Shortcuts,
        codes: Vec<Code>,
    ) -> Self {
        Self {
            start: machine.cursor.round,
            machine,
            codes: Padded::new(codes),
            shortcuts,
            stack: Padded::new(Vec::new()),
            new_codes: Vec::new(),
            sights: VecDeque::new(),
        }
    }

    /// The state before the first token.
    pub(super) fn start(&self) -> ParserState {
        ParserState { rounds: vec![self.start], end: 0 }
    }

    /// Reads on from `state`, but at most `limit` tokens.
    pub(super) fn run(&mut self, state: &ParserState, limit: usize) -> Stop {
        let mut top = self.restart(state);
        while !self.shortcuts.is_full() {
            let queue = &mut self.machine.scanner.queue;
            top = self.shortcuts.follow(
                top,
                &queue.classes[..limit.min(queue.classes.len())],
                &mut queue.next,
                &mut self.stack,
                &mut self.codes,
            );
            if top == BARRIER {
                let Some(below) = self.stack.pop() else { return self.finish() };
                top = below;
                self.align_queue(top);
            } else if queue.next == limit {
                return Stop::Paused(ParserState { end: queue.end(), rounds: self.rounds(top) });
            } else if queue.ahead() <= MOST_PEEKS && !queue.is_closed() {
                self.machine.scanner.fill_queue();
            } else if !(self.codes.make_room(MOST_CODES, Code::TOKEN)
                | self.stack.make_room(1, BARRIER))
            {
                let Some(next) = self.step(top) else { return Stop::Refused };
                top = next;
            }
        }
        self.run_without_shortcuts(top, limit)
    }

    /// How many tokens the last run read.
    pub(super) fn tokens_read(&self) -> usize {
        self.machine.scanner.queue.next
    }

    /// How many tokens the last run read before any attractor looked at the place where it stopped,
    /// or fewer. An error can be explained by parsing again from there.
    pub(super) fn tokens_out_of_sight(&self) -> usize {
        let end = self.machine.scanner.queue.end();
        let by_shortcut = self.tokens_read().saturating_sub(MOST_PEEKS);
        let by_machine = self.sights.iter().find(|&&(_, furthest)| furthest >= end);
        by_machine.map_or(by_shortcut, |&(tokens, _)| tokens.min(by_shortcut))
    }

    /// What the last run read.
    pub(super) fn take_record(&mut self) -> Record {
        let queue = &mut self.machine.scanner.queue;
        queue.spans.truncate(take(&mut queue.next));
        Record { codes: self.codes.take(), tokens: take(&mut queue.spans) }
    }

    /// Makes a top of each round of `state`, and gives the last.
    fn restart(&mut self, state: &ParserState) -> Top {
        if self.shortcuts.is_full() {
            self.shortcuts.clear();
        }
        (self.stack.len, self.codes.len) = (0, 0);
        self.sights.clear();
        let mut mode = None;
        for &round in &state.rounds {
            if mode.replace(self.mode(round)) != Some(self.mode(round)) {
                self.stack.extend(&[BARRIER]);
            }
            self.stack.extend(&[self.shortcuts.top(&[round])]);
        }
        self.machine.scanner.rewind(mode.expect("a state has a round"), state.end);
        self.machine.forget();
        self.stack.pop().unwrap_or(BARRIER)
    }

    /// Has the machine go on until it reads a token or is done with `top`. Gives the new top.
    fn step(&mut self, top: Top) -> Option<Top> {
        let queue = &self.machine.scanner.queue;
        let (first, at, end) = (queue.next, queue.spans[queue.next][0], queue.end());
        self.machine.resume(self.shortcuts.rounds(top), at, end);
        let (tables, mode) = (self.machine.scanner.tables, self.mode(self.machine.cursor.round));
        let mut lesson = Lesson { tables, mode, furthest: at, is_general: true, kept: 0 };
        self.new_codes.clear();
        let pause = self.machine.advance(&mut self.new_codes, &mut lesson);
        while self.sights.pop_front_if(|&mut (_, furthest)| furthest < end).is_some() {}
        if self.sights.back().is_none_or(|&(_, furthest)| furthest < lesson.furthest) {
            self.sights.push_back((first, lesson.furthest));
        }
        let read = match pause {
            Pause::Read(span) => Some(span),
            Pause::Finished => None,
            Pause::Failed => return None,
        };
        let goes_on = read.is_some() && self.machine.finish_forms(&mut self.new_codes, &mut lesson);
        self.codes.extend(&self.new_codes);
        let peeks =
            self.machine.scanner.queue.distance(lesson.furthest).filter(|&it| it < MOST_PEEKS);
        let (pushed, next) = if goes_on { self.split(&mut lesson) } else { (None, None) };
        if let Some(peeks) = peeks.filter(|_| lesson.is_general) {
            let step = Step { pushed, next, reads: read.is_some(), codes: &self.new_codes };
            self.shortcuts.learn(
                top,
                &self.machine.scanner.queue.classes[first..=first + peeks],
                step,
            );
        }

        let next = next.or_else(|| self.stack.pop())?;
        if let Some(span) = read {
            self.machine.scanner.read(span);
        }
        if !lesson.is_general {
            self.align_queue(next);
        }
        Some(next)
    }

    /// Pushes the machine's older rules, and makes the new top of those that its token started.
    /// The top after a name is then the same in whatever construct the name stands.
    fn split(&mut self, lesson: &mut Lesson<'_>) -> (Option<Top>, Option<Top>) {
        let tables = lesson.tables;
        let rounds = &mut self.machine.returns;
        rounds.push(self.machine.cursor.round);
        lesson.is_general &= tables.rounds[self.machine.cursor.round].mode == lesson.mode;
        let Some((older @ [.., caller], newer @ [callee, ..])) =
            rounds.split_at_checked(lesson.kept)
        else {
            return (None, Some(self.shortcuts.top(rounds)));
        };
        let pushed = self.shortcuts.top(older);
        self.stack.extend(&[pushed]);
        if tables.rounds[*caller].mode != tables.rounds[*callee].mode {
            self.stack.extend(&[BARRIER]);
        }
        (Some(pushed), Some(self.shortcuts.top(newer)))
    }

    /// Sees to it that the tokens ahead are those that `top` would scan.
    fn align_queue(&mut self, top: Top) {
        if let Some(mode) = self.shortcuts.rounds(top).last().map(|&round| self.mode(round))
            && self.machine.scanner.queue.mode != Some(mode)
        {
            self.machine.scanner.queue.restart(mode);
        }
    }

    fn run_without_shortcuts(&mut self, top: Top, limit: usize) -> Stop {
        let rounds = self.rounds(top);
        let Some(mode) = rounds.last().map(|&round| self.mode(round)) else { return self.finish() };
        self.sights.push_back((self.tokens_read(), Offset::MAX));
        let scanner = &mut self.machine.scanner;
        scanner.queue.restart(mode);
        let end = scanner.queue.end();
        let at = scanner.skip(mode, end);
        self.machine.resume(&rounds, at, end);
        while self.tokens_read() < limit {
            self.new_codes.clear();
            let pause = self.machine.advance(&mut self.new_codes, &mut ());
            self.codes.extend(&self.new_codes);
            match pause {
                Pause::Read(span) => self.machine.scanner.read(span),
                Pause::Finished => return self.finish(),
                Pause::Failed => return Stop::Refused,
            }
        }
        Stop::Paused(self.machine.state(self.machine.cursor.end))
    }

    fn rounds(&self, top: Top) -> Vec<RoundId> {
        let tops = self.stack.values[..self.stack.len].iter().chain([&top]);
        tops.flat_map(|&top| self.shortcuts.rounds(top)).copied().collect()
    }

    /// Accepts the text if nothing follows the start nonterminal, which is finished.
    fn finish(&mut self) -> Stop {
        let (mode, scanner) = (self.mode(self.start), &mut self.machine.scanner);
        let at = scanner.skip(mode, scanner.queue.end());
        if scanner.is_end(at) { Stop::Accepted } else { Stop::Refused }
    }

    fn mode(&self, round: RoundId) -> ModeId {
        self.machine.scanner.tables.rounds[round].mode
    }
}
