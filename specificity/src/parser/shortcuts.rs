//! What the machine did from one token to the next, kept as a table.
//!
//! A name may enter fifteen rules and ask three attractors before it is read. All of that depends
//! only on the top of the stack and on the classes of a few tokens, so it is done once, and then it
//! is one step. Steps are learnt as texts need them: all that could arise would be far too many.

use rustc_hash::FxHashMap;

use crate::analysis::rounds::RoundId;
use crate::tables::Code;

/// The most tokens that a step may depend on.
pub(super) const MOST_PEEKS: usize = 16;

/// No more is learnt once the table has so many cells.
const MOST_CELLS: usize = 1 << 22;

/// The top of the stack: some rounds to return to, then the current one. It is also where its row
/// of the table starts.
pub(super) type Top = u32;

/// Lies at the bottom of the stack, and between rounds of different modes. Its row stays empty.
pub(super) const BARRIER: Top = 0;

const UNKNOWN: u32 = 0;
/// Marks a cell that names the row for the next token. Any other cell names a step.
const PEEK: u32 = 1 << 31;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(align(32))]
pub(super) struct Step {
    /// Unused if the step pops.
    next: Top,
    /// Unused unless the step pushes.
    pushed: Top,
    growth: i8,
    reads: bool,
    code_count: u8,
    codes: [Code; Self::MOST_CODES],
}

impl Step {
    pub(super) const MOST_CODES: usize = 10;

    /// Without a `next`, the step pops it.
    pub(super) fn new(
        pushed: Option<Top>,
        next: Option<Top>,
        reads: bool,
        codes: &[Code],
    ) -> Option<Self> {
        let mut padded = [Code::TOKEN; Self::MOST_CODES];
        padded.get_mut(..codes.len())?.copy_from_slice(codes);
        Some(Self {
            next: next.unwrap_or(BARRIER),
            pushed: pushed.unwrap_or(BARRIER),
            growth: i8::from(pushed.is_some()) - i8::from(next.is_none()),
            reads,
            code_count: codes.len() as u8,
            codes: padded,
        })
    }
}

/// A vector that is written beyond its length, so that a step can write without asking whether to.
pub(super) struct Padded<T> {
    values: Vec<T>,
    len: usize,
}

impl<T: Copy> Padded<T> {
    pub(super) fn new(mut values: Vec<T>) -> Self {
        values.clear();
        Self { values, len: 0 }
    }

    /// Says whether it had to grow.
    pub(super) fn make_room(&mut self, room: usize, padding: T) -> bool {
        let is_short = self.values.len() < self.len + room;
        if is_short {
            self.values.resize(self.len + room + self.len.clamp(256, 4096), padding);
        }
        is_short
    }

    pub(super) fn extend(&mut self, values: &[T]) {
        for &value in values {
            self.make_room(1, value);
            self.values[self.len] = value;
            self.len += 1;
        }
    }

    pub(super) fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        Some(self.values[self.len])
    }

    pub(super) fn take(&mut self) -> Vec<T> {
        self.values.truncate(std::mem::take(&mut self.len));
        std::mem::take(&mut self.values)
    }
}

pub(super) struct Shortcuts {
    /// The most classes of any mode.
    width: usize,
    cells: Vec<u32>,
    steps: Vec<Step>,
    step_cells: FxHashMap<Step, u32>,
    tops: FxHashMap<Box<[RoundId]>, Top>,
    rounds: FxHashMap<Top, Box<[RoundId]>>,
}

impl Shortcuts {
    pub(super) fn new(width: usize) -> Self {
        let (step_cells, tops, rounds) = Default::default();
        Self { width, cells: vec![UNKNOWN; width], steps: Vec::new(), step_cells, tops, rounds }
    }

    pub(super) fn is_full(&self) -> bool {
        self.cells.len() > MOST_CELLS || self.width > u16::MAX.into()
    }

    pub(super) fn top(&mut self, rounds: &[RoundId]) -> Top {
        self.tops.get(rounds).copied().unwrap_or_else(|| {
            let top = self.add_row();
            self.tops.insert(rounds.into(), top);
            self.rounds.insert(top, rounds.into());
            top
        })
    }

    pub(super) fn rounds(&self, top: Top) -> &[RoundId] {
        self.rounds.get(&top).map_or(&[], |rounds| rounds)
    }

    /// From `top`, tokens of these classes lead to `step`.
    pub(super) fn learn(&mut self, top: Top, classes: &[u16], step: Step) {
        let Some((&last, before)) = classes.split_last() else { return };
        let mut row = top;
        for &class in before {
            let cell = row as usize + usize::from(class);
            if self.cells[cell] == UNKNOWN {
                self.cells[cell] = self.add_row() | PEEK;
            }
            row = self.cells[cell] & !PEEK;
        }
        self.cells[row as usize + usize::from(last)] =
            *self.step_cells.entry(step).or_insert_with(|| {
                self.steps.push(step);
                self.steps.len() as u32
            });
    }

    fn add_row(&mut self) -> u32 {
        let row = self.cells.len();
        self.cells.resize(row + self.width, UNKNOWN);
        row as u32
    }

    /// Takes known steps for as long as there are tokens and room, and gives the new top.
    #[inline(never)]
    pub(super) fn follow(
        &self,
        mut top: Top,
        classes: &[u16],
        next_token: &mut usize,
        stack: &mut Padded<Top>,
        codes: &mut Padded<Code>,
    ) -> Top {
        let (mut token, mut depth, mut written) = (*next_token, stack.len, codes.len);
        let (tops, output) = (&mut stack.values[..], &mut codes.values[..]);
        while let Some(step) = self.find(top, classes, token)
            && let Some(room) = output.get_mut(written..written + Step::MOST_CODES)
            && let Some([below, above]) = tops.get_mut(depth - 1..depth + 1)
        {
            room.copy_from_slice(&step.codes);
            *above = step.pushed;
            top = std::hint::select_unpredictable(step.growth < 0, *below, step.next);
            token += usize::from(step.reads);
            depth = depth.wrapping_add_signed(step.growth.into());
            written += usize::from(step.code_count);
        }
        (*next_token, stack.len, codes.len) = (token, depth, written);
        top
    }

    #[inline(always)]
    fn find(&self, mut row: u32, classes: &[u16], mut token: usize) -> Option<&Step> {
        loop {
            let cell = self.cells[row as usize + usize::from(*classes.get(token)?)];
            if cell & PEEK == 0 {
                return self.steps.get((cell as usize).wrapping_sub(1));
            }
            (row, token) = (cell & !PEEK, token + 1);
        }
    }
}
