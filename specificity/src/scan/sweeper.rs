//! Runs the DFA of `tables::sweep` over the text. Nearly every byte of a program goes through this
//! loop.
//!
//! It has no branch at the end of a token, and passes comments, names, strings and white space with
//! vector instructions. It cannot fall back to a shorter match, so there it stops and leaves the
//! token to `careful`.

use wide::u8x16;

use super::Offset;
use crate::tables::{Run, Sweep, SweepState};

/// Where a match ends, and in which state.
type Boundary = (Offset, SweepState);

/// How many boundaries are gathered before they become tokens.
const BOUNDARIES: usize = 256;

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
        let (mut boundaries, mut count) = ([(0, 0); BOUNDARIES], 0);
        while count < spans.len() {
            let room = BOUNDARIES.min(spans.len() - count);
            let found = self.find_boundaries(text, &mut boundaries[..room]);
            // Omitted text is written too, and then overwritten, which saves a branch.
            for &(end, state) in &boundaries[..found] {
                let class = self.sweep.classes[usize::from(state)];
                (spans[count], classes[count]) = ([self.start, end], class);
                (self.start, count) = (end, count + usize::from(class != 0));
            }
            if found < room {
                break;
            }
        }
        count
    }

    #[inline(never)]
    fn find_boundaries(&mut self, text: &str, boundaries: &mut [Boundary]) -> usize {
        let Sweep { cells, columns, runs, first_ordinary, first_run, .. } = self.sweep;
        let (cells, columns, first_ordinary, first_run) =
            (&cells[..], &columns[..256], *first_ordinary, *first_run);
        let (bytes, mut state, mut at, mut count) = (text.as_bytes(), self.state, self.at, 0);
        while let (Some(&byte), Some(boundary)) = (bytes.get(at), boundaries.get_mut(count)) {
            *boundary = (at as Offset, state);
            let mut next = cells[columns[usize::from(byte)] as usize + usize::from(state)];
            if next < first_run {
                at += 1;
            } else if let Some(run) = runs.get(usize::from(next - first_run)) {
                (next, at) = self.skip(run, next, bytes, at + 1);
            } else {
                let Some((wide, width)) = self.step_by_character(state, &text[at..]) else { break };
                (next, at) = (wide, at + width);
            }
            count += usize::from(next < first_ordinary);
            state = next;
        }
        (self.state, self.at) = (state, at);
        count
    }

    #[cold]
    fn step_by_character(&self, state: SweepState, text: &str) -> Option<(SweepState, usize)> {
        let character = text.chars().next()?;
        let next = self.sweep.step(state, character);
        (next != Sweep::STUCK).then_some((next, character.len_utf8()))
    }

    /// The state and the place at the end of the run that `state` is in.
    #[inline(always)]
    fn skip(&self, run: &Run, state: SweepState, text: &[u8], at: usize) -> (SweepState, usize) {
        let rest = &text[at..];
        let exit = match run {
            Run::Within(ranges) => return (state, at + length_within(ranges, rest)),
            Run::Until(exits) => match exits[..] {
                [] => None,
                [one] => memchr::memchr(one, rest),
                [one, two] => memchr::memchr2(one, two, rest),
                [one, two, three, ..] => memchr::memchr3(one, two, three, rest),
            },
        };
        let passed = &rest[..exit.unwrap_or(rest.len())];
        let last = passed.last().filter(|last| last.is_ascii());
        (last.map_or(state, |&last| self.sweep.step(state, last.into())), at + passed.len())
    }
}

/// How many bytes at the start of `text` lie in `ranges`, short of the text's last few.
#[inline(always)]
fn length_within(ranges: &[[[u8; 16]; 2]; 4], text: &[u8]) -> usize {
    let mut length = 0;
    while let Some(&chunk) = text[length..].first_chunk() {
        let beyond = |&[first, width]: &[[u8; 16]; 2]| {
            (u8x16::from_array(chunk) - u8x16::from_array(first))
                .saturating_sub(u8x16::from_array(width))
        };
        let least = ranges.iter().map(beyond).fold(u8x16::splat(u8::MAX), u8x16::min);
        let inside = least.simd_eq(u8x16::splat(0)).to_bitmask().trailing_ones() as usize;
        length += inside;
        if inside < chunk.len() {
            break;
        }
    }
    length
}
