//! Parses by shortcuts, and where none is known has the machine take a step and learns from it.

use super::machine::{Machine, Pause};
use super::padded::Padded;
use super::round::{Choice, Cursor, Observer};
use super::shortcuts::{BARRIER, MOST_CODES, MOST_PEEKS, Shortcuts, Step, Top};
use crate::analysis::rounds::RoundId;
use crate::grammar::ModeId;
use crate::scan::Offset;
use crate::tables::{Action, Code, Compiled};

pub(super) struct Driver<'a> {
    pub(super) machine: Machine<'a>,
    pub(super) codes: Padded<Code>,
    shortcuts: &'a mut Shortcuts,
    /// Every rule in it has read a token, so the next token starts where the top's mode skips to.
    stack: Padded<Top>,
    /// The codes of one step of the machine.
    new_codes: Vec<Code>,
}

/// What one step of the machine depended on.
struct Lesson<'a> {
    tables: &'a Compiled,
    mode: ModeId,
    /// The start of the last token that counted.
    furthest: Offset,
    /// Nothing counted but the classes of the tokens ahead.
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
        let mut stack = Padded::new(Vec::new());
        stack.extend(&[BARRIER]);
        Self { machine, codes: Padded::new(codes), shortcuts, stack, new_codes: Vec::new() }
    }

    /// Whether the text is accepted.
    pub(super) fn run(&mut self) -> bool {
        let start = self.machine.cursor.round;
        let start_mode = self.mode(start);
        let mut top = self.shortcuts.top(&[start]);
        self.machine.scanner.queue.restart(start_mode);
        while !self.shortcuts.is_full() {
            let queue = &mut self.machine.scanner.queue;
            top = self.shortcuts.follow(
                top,
                &queue.classes,
                &mut queue.next,
                &mut self.stack,
                &mut self.codes,
            );
            if top == BARRIER {
                let Some(below) = self.stack.pop() else { return self.is_at_end(start_mode) };
                top = below;
                self.align_queue(top);
            } else if queue.ahead() <= MOST_PEEKS && !queue.is_closed() {
                self.machine.scanner.fill_queue();
            } else if !(self.codes.make_room(MOST_CODES, Code::TOKEN)
                | self.stack.make_room(1, BARRIER))
            {
                let Some(next) = self.step(top) else { return false };
                top = next;
            }
        }
        self.run_without_shortcuts(top) && self.is_at_end(start_mode)
    }

    /// Has the machine go on until it reads a token or is done with `top`. Gives the new top.
    fn step(&mut self, top: Top) -> Option<Top> {
        let queue = &self.machine.scanner.queue;
        let (first, at, end) = (queue.next, queue.spans[queue.next][0], queue.end());
        self.machine.resume(self.shortcuts.rounds(top), at, end);
        let (tables, mode) = (self.machine.scanner.tables, self.mode(self.machine.cursor.round));
        let mut lesson = Lesson { tables, mode, furthest: at, is_general: true, kept: 0 };
        self.new_codes.clear();
        let read = match self.machine.advance(&mut self.new_codes, &mut lesson) {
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

    fn run_without_shortcuts(&mut self, top: Top) -> bool {
        let tops = self.stack.take().into_iter().chain([top]);
        let rounds: Vec<_> = tops.flat_map(|top| self.shortcuts.rounds(top)).copied().collect();
        let Some(mode) = rounds.last().map(|&round| self.mode(round)) else { return true };
        let scanner = &mut self.machine.scanner;
        scanner.queue.restart(mode);
        let end = scanner.queue.end();
        let at = scanner.skip(mode, end);
        self.machine.resume(&rounds, at, end);
        loop {
            self.new_codes.clear();
            let pause = self.machine.advance(&mut self.new_codes, &mut ());
            self.codes.extend(&self.new_codes);
            let Pause::Read(span) = pause else { return pause == Pause::Finished };
            self.machine.scanner.read(span);
        }
    }

    fn is_at_end(&mut self, mode: ModeId) -> bool {
        let scanner = &mut self.machine.scanner;
        scanner.skip(mode, scanner.queue.end()) as usize == scanner.text.len()
    }

    fn mode(&self, round: RoundId) -> ModeId {
        self.machine.scanner.tables.rounds[round].mode
    }
}
