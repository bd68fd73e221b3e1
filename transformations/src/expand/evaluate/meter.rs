//! Counts the steps and the memory of an evaluation, and stops it at their limits.

use metafront_languages::Limit;
use metafront_specificity::NodeId;

use super::Machine;
use super::ancestry::Place;
use super::frames::FrameId;
use crate::emit::allowance::{OverLimit, footprint, footprint_of};
use crate::expand::value::ValueId;
use crate::rules::pass::TransformerId;

/// How many steps pass between two looks at the memory in use. A step allocates little.
const STEPS_PER_AUDIT: usize = 512;

/// The memory that it takes to print an output and read it back, for each byte and each piece.
const BYTES_PER_OUTPUT_BYTE: usize = 12;
const BYTES_PER_OUTPUT_PART: usize = 48;

#[derive(Default)]
pub(super) struct Meter {
    steps: usize,
    next_audit: usize,
}

impl Machine<'_> {
    /// Counts work. A step is a task, a use of a rule, or a byte of text that is read or written.
    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), OverLimit> {
        self.meter.steps = self.meter.steps.saturating_add(steps);
        if self.meter.steps < self.meter.next_audit { Ok(()) } else { self.audit() }
    }

    #[cold]
    fn audit(&mut self) -> Result<(), OverLimit> {
        if self.meter.steps > self.allowance.steps {
            return Err(OverLimit(Limit::RuleSteps));
        }
        let due = self.meter.steps.saturating_add(STEPS_PER_AUDIT);
        self.meter.next_audit = due.min(self.allowance.steps.saturating_add(1));
        self.spare_memory().map(drop)
    }

    /// Makes sure that there is room to work on a text of `length` bytes, with `weight` bytes of
    /// memory for each.
    pub(super) fn afford(&mut self, length: usize, weight: usize) -> Result<(), OverLimit> {
        // For a short text, the audits that steps bring are soon enough.
        if length > STEPS_PER_AUDIT && length.saturating_mul(weight) > self.spare_memory()? {
            return Err(OverLimit(Limit::RuleBytes));
        }
        self.spend(length)
    }

    /// Makes sure that `output` can be printed and read back. Only the values outlive the machine.
    /// The input has been parsed, so an output of the same size can be too.
    pub(super) fn afford_output(&self, output: ValueId) -> Result<(), OverLimit> {
        let size = self.values.size(output);
        let growth = size.bytes.saturating_sub(self.input.text.len());
        let needed = growth * BYTES_PER_OUTPUT_BYTE + size.parts * BYTES_PER_OUTPUT_PART;
        match needed + self.values.bytes() <= self.allowance.memory {
            true => Ok(()),
            false => Err(OverLimit(Limit::RuleBytes)),
        }
    }

    pub(super) fn spare_memory(&self) -> Result<usize, OverLimit> {
        let held = self.input.tree.bytes()
            + self.values.bytes()
            + self.texts.bytes()
            + self.findings.bytes()
            + self.ancestry.bytes()
            + self.lifts.bytes()
            + footprint_of::<((Place, TransformerId), Option<Place>)>(self.shortcuts.len())
            + footprint_of::<((usize, NodeId), bool)>(self.contained.len())
            + footprint(&self.tasks)
            + footprint(&self.results)
            + footprint(&self.frames)
            + footprint(&self.visited)
            + footprint(&self.cells)
            + footprint_of::<((NodeId, TransformerId), FrameId)>(self.known.len());
        self.allowance.memory.checked_sub(held).ok_or(OverLimit(Limit::RuleBytes))
    }
}
