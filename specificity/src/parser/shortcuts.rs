//! Caches what the machine did from one token to the next, as a table that is filled lazily.
//!
//! A name may enter fifteen rules and ask three attractors before it is read. All of that depends
//! only on the top of the stack and on the classes of a few tokens, so it is done once, and from
//! then on it is one *step*. To look at a later token on the way is a *peek*. As in a lazy DFA,
//! steps are learnt when a text needs them, since all that could arise would be far too many.

use std::hint::select_unpredictable;

use rustc_hash::FxHashMap;

use super::cells::Cells;
use super::padded::Padded;
use crate::analysis::rounds::RoundId;
use crate::tables::Code;

/// The most tokens that a step may depend on.
pub(super) const MOST_PEEKS: usize = 24;

/// The most codes that a step may write.
pub(super) const MOST_CODES: usize = 12;

/// No more is learnt once the table has so many cells or rows.
const MOST_CELLS: usize = 1 << 17;

/// The top of the stack: some rounds to return to, then the current one. It is also where its row
/// of the table starts.
pub(super) type Top = u32;

/// Lies at the bottom of the stack, and between rounds of different modes. Its row stays empty.
pub(super) const BARRIER: Top = 0;

/// What the machine did from one top, up to a token or to the top's end.
pub(super) struct Step<'a> {
    pub(super) pushed: Option<Top>,
    /// The new top. If there is none, the new top is popped from the stack.
    pub(super) next: Option<Top>,
    pub(super) reads: bool,
    pub(super) codes: &'a [Code],
}

/// A step, or a peek at one more token. Both take the same instructions, so no branch tells them
/// apart; and all that the next look-up needs is here, so it waits for nothing else.
#[derive(Clone, Copy, Default)]
struct Cell {
    /// The next row, unless it is popped.
    next: u32,
    /// How many tokens to move on. A step also takes back its peeks, so this may be negative.
    advance: i8,
    growth: i8,
    /// An index into `outputs`, which is 0 for a peek.
    output: u16,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(align(32))]
struct Output {
    codes: [Code; MOST_CODES],
    code_count: u16,
    pushed: Top,
}

pub(super) struct Shortcuts {
    /// At least the most classes of any mode. Odd, so that rows start at all slots alike.
    width: usize,
    cells: Cells<Cell>,
    outputs: Vec<Output>,
    output_numbers: FxHashMap<Output, u16>,
    tops: FxHashMap<Box<[RoundId]>, Top>,
    /// For each row, where its rounds end among `all_rounds`. Only a top has any.
    round_ends: Vec<usize>,
    all_rounds: Vec<RoundId>,
}

impl Shortcuts {
    pub(super) fn new(classes: usize) -> Self {
        Self {
            width: classes | 1,
            cells: Cells::new(),
            outputs: vec![Output { codes: [Code::TOKEN; _], code_count: 0, pushed: BARRIER }],
            output_numbers: FxHashMap::default(),
            tops: FxHashMap::default(),
            round_ends: vec![0],
            all_rounds: Vec::new(),
        }
    }

    pub(super) fn clear(&mut self) {
        *self = Self::new(self.width);
    }

    pub(super) fn is_full(&self) -> bool {
        self.cells.len().max(self.round_ends.len()) > MOST_CELLS
            || self.width.max(self.outputs.len()) >= u16::MAX.into()
            || self.round_ends.len() * self.width > 1 << 30
    }

    pub(super) fn top(&mut self, rounds: &[RoundId]) -> Top {
        self.tops.get(rounds).copied().unwrap_or_else(|| {
            self.all_rounds.extend_from_slice(rounds);
            let top = self.add_row();
            self.tops.insert(rounds.into(), top);
            top
        })
    }

    pub(super) fn rounds(&self, top: Top) -> &[RoundId] {
        let row = top as usize / self.width;
        &self.all_rounds[self.round_ends[row.saturating_sub(1)]..self.round_ends[row]]
    }

    /// Records that from `top`, tokens of these classes lead to `step`.
    pub(super) fn learn(&mut self, top: Top, classes: &[u16], step: Step<'_>) {
        let mut codes = [Code::TOKEN; MOST_CODES];
        let (Some((&last, peeked)), Some(used)) =
            (classes.split_last(), codes.get_mut(..step.codes.len()))
        else {
            return;
        };
        used.copy_from_slice(step.codes);
        let mut row = top;
        for &class in peeked {
            let index = row + u32::from(class);
            row = self.cells.get(index).map(|cell| cell.next).unwrap_or_else(|| {
                let next = self.add_row();
                self.cells.set(index, Cell { next, advance: 1, growth: 0, output: 0 });
                next
            });
        }
        let output = Output {
            codes,
            code_count: step.codes.len() as u16,
            pushed: step.pushed.unwrap_or(BARRIER),
        };
        let output = *self.output_numbers.entry(output).or_insert_with(|| {
            self.outputs.push(output);
            (self.outputs.len() - 1) as u16
        });
        let cell = Cell {
            next: step.next.unwrap_or(BARRIER),
            advance: i8::from(step.reads) - peeked.len() as i8,
            growth: i8::from(step.pushed.is_some()) - i8::from(step.next.is_none()),
            output,
        };
        if self.cells.get(row + u32::from(last)).is_none() {
            self.cells.set(row + u32::from(last), cell);
        }
    }

    fn add_row(&mut self) -> u32 {
        self.round_ends.push(self.all_rounds.len());
        ((self.round_ends.len() - 1) * self.width) as u32
    }

    /// Takes known steps for as long as there are tokens and room, and gives the new top.
    #[inline(never)]
    pub(super) fn follow(
        &self,
        top: Top,
        classes: &[u16],
        next_token: &mut usize,
        stack: &mut Padded<Top>,
        codes: &mut Padded<Code>,
    ) -> Top {
        let (mut row, mut token, mut depth, mut written) = (top, *next_token, stack.len, codes.len);
        let (tops, written_codes) = (&mut stack.values[..], &mut codes.values[..]);
        // The row and the token after the last whole step. A text has fewer than 2^32 tokens.
        let place = |row: u32, token: usize| u64::from(row) << 32 | token as u64;
        let mut settled = place(row, token);
        while let Some(&class) = classes.get(token)
            && let Some(cell) = self.cells.get(row + u32::from(class))
            && let Some(room) = written_codes.get_mut(written..written + MOST_CODES)
            && let Some([below, above]) = tops.get_mut(depth - 1..depth + 1)
        {
            // A step that pops has the barrier as its `next`, which is 0.
            row = cell.next | *below & (i32::from(cell.growth) >> 1) as u32;
            token = token.wrapping_add_signed(cell.advance.into());
            depth = depth.wrapping_add_signed(cell.growth.into());
            settled = select_unpredictable(cell.output == 0, settled, place(row, token));
            let output = &self.outputs[usize::from(cell.output)];
            room.copy_from_slice(&output.codes);
            *above = output.pushed;
            written += usize::from(output.code_count);
        }
        (*next_token, stack.len, codes.len) = (settled as u32 as usize, depth, written);
        (settled >> 32) as Top
    }
}
