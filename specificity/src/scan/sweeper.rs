//! The loop that nearly every byte of a program goes through.

use super::Offset;
use crate::tables::{Sweep, SweepState};

pub(super) struct Sweeper<'a> {
    sweep: &'a Sweep,
    state: SweepState,
    /// Where the unfinished match starts.
    pub(super) start: Offset,
    pub(super) at: usize,
}

impl<'a> Sweeper<'a> {
    pub(super) fn new(sweep: &'a Sweep, from: Offset) -> Self {
        Self { sweep, state: sweep.start, start: from, at: from as usize }
    }

    /// Writes tokens until there is no room or a match needs more care, and gives their count.
    pub(super) fn run(
        &mut self,
        text: &str,
        spans: &mut [[Offset; 2]],
        classes: &mut [u16],
    ) -> usize {
        let mut count = 0;
        loop {
            count +=
                self.ordinary_bytes(text.as_bytes(), &mut spans[count..], &mut classes[count..]);
            let Some(character) = text[self.at..].chars().next().filter(|_| count < spans.len())
            else {
                return count;
            };
            let next = self.sweep.step(self.state, character);
            if next == Sweep::STUCK {
                return count;
            }
            count += self.enter(next, &mut spans[count], &mut classes[count]);
            self.at += character.len_utf8();
            if let Some(run) = next.checked_sub(self.sweep.first_run) {
                self.skip_run(text.as_bytes(), &self.sweep.runs[usize::from(run)].exits);
            }
        }
    }

    /// Stops before a byte that leads to a run or is beyond ASCII.
    #[inline(never)]
    fn ordinary_bytes(
        &mut self,
        text: &[u8],
        spans: &mut [[Offset; 2]],
        classes: &mut [u16],
    ) -> usize {
        let Sweep { cells, columns, first_run, .. } = self.sweep;
        let (columns, classes) = (&columns[..256], &mut classes[..spans.len()]);
        // A copy lives in registers.
        let (mut this, mut count) = (Self { ..*self }, 0);
        while this.at < text.len() && count < spans.len() {
            let column = &cells[columns[usize::from(text[this.at])] as usize..];
            let next = column[usize::from(this.state)];
            if next >= *first_run {
                break;
            }
            count += this.enter(next, &mut spans[count], &mut classes[count]);
            this.at += 1;
        }
        *self = this;
        count
    }

    /// Writes the match so far in any case, and gives 1 if it is a token that `next` ends.
    #[inline(always)]
    fn enter(&mut self, next: SweepState, span: &mut [Offset; 2], class: &mut u16) -> usize {
        let is_boundary = next < self.sweep.first_ordinary;
        (*span, *class) =
            ([self.start, self.at as Offset], self.sweep.classes[usize::from(self.state)]);
        self.start = std::hint::select_unpredictable(is_boundary, self.at as Offset, self.start);
        self.state = next;
        usize::from(is_boundary & (*class != 0))
    }

    fn skip_run(&mut self, text: &[u8], exits: &[u8]) {
        let rest = &text[self.at..];
        let length = match *exits {
            [] => None,
            [one] => memchr::memchr(one, rest),
            [one, two] => memchr::memchr2(one, two, rest),
            [one, two, three, ..] => memchr::memchr3(one, two, three, rest),
        };
        let passed = &rest[..length.unwrap_or(rest.len())];
        if let Some(&last) = passed.last().filter(|last| last.is_ascii()) {
            self.state = self.sweep.step(self.state, last.into());
        }
        self.at += passed.len();
    }
}
