//! The errors and warnings that rules raise. They wait until the output is built, since a condition
//! may need a list that was being collected when its rule ran.

use std::ops::Range;

use metafront_specificity::TerminalId;
use rustc_hash::FxHashMap;

use super::frames::{FrameId, elements};
use super::{Cause, Datum, Machine, Task};
use crate::pass::{Condition, RuleId};
use crate::value::{TooLarge, Value, ValueId};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Finding {
    /// The first token of its place in the input, and the one after the last.
    pub(crate) tokens: (usize, usize),
    pub(crate) rule: RuleId,
    pub(crate) fault: Fault,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fault {
    Error(String),
    Warning(String),
    NoSourceToken(String, TerminalId),
    NoTargetToken(String, TerminalId),
    NoNumber(String),
    Overflow,
}

#[derive(Default)]
pub(super) struct Findings {
    pub(super) all: Vec<Finding>,
    /// The frames whose checks have yet to run.
    pub(super) unchecked: Vec<FrameId>,
    /// The token of the input that each made token stands at.
    pub(super) places: FxHashMap<ValueId, usize>,
    /// For each list that was searched, the earliest place of each of its tokens.
    indexes: FxHashMap<ValueId, FxHashMap<String, usize>>,
    indexed: usize,
}

impl Machine<'_> {
    pub(super) fn run_checks(&mut self) -> Result<(), Cause> {
        while let Some(frame) = self.findings.unchecked.pop() {
            for check in &self.rule(frame).checks {
                let found = check.place.follow(self.frame(frame).node);
                let whole = found.node.tokens();
                let parts = elements(found).map(|it| it.tokens());
                let place = parts.reduce(|first, last| first.start..last.end).unwrap_or(whole);
                if !check
                    .condition
                    .as_ref()
                    .map_or(Ok(true), |it| self.holds(frame, it, place.start))?
                {
                    continue;
                }
                let message = self.demand(Task::Force(frame, check.message))?;
                // It speaks of a value that another error has spoilt, and that one is reported.
                if matches!(message, Datum::Failed) {
                    continue;
                }
                let message = self.characters(message)?;
                self.find(
                    frame,
                    place,
                    if check.is_error { Fault::Error(message) } else { Fault::Warning(message) },
                );
            }
        }
        self.findings.all.sort();
        self.findings.all.dedup();
        Ok(())
    }

    pub(super) fn find(&mut self, frame: FrameId, place: Range<usize>, fault: Fault) {
        let finding = |rule| Finding { tokens: (place.start, place.end), rule, fault };
        self.findings.all.extend(self.frame(frame).rule.map(finding));
    }

    fn holds(
        &mut self,
        frame: FrameId,
        condition: &Condition,
        place: usize,
    ) -> Result<bool, Cause> {
        let subject = self.demand(Task::Force(frame, condition.subject))?;
        let list = self.demand(Task::Force(frame, condition.list))?;
        let (false, Datum::Target(list)) = (matches!(subject, Datum::Failed), list) else {
            return Ok(false);
        };
        let subject = self.characters(subject)?;
        let first = self.index(list)?.get(&subject);
        Ok(first.is_some_and(|&first| !condition.repeats || first < place) == condition.holds)
    }

    fn index(&mut self, list: ValueId) -> Result<&FxHashMap<String, usize>, TooLarge> {
        if !self.findings.indexes.contains_key(&list) {
            self.findings.indexed += self.values.size(list).parts;
            if self.findings.indexed > self.limit.parts {
                return Err(TooLarge);
            }
            let mut index = FxHashMap::default();
            for leaf in self.values.leaves(list) {
                let (place, language) = match &self.values[leaf] {
                    Value::Copy(run) => (run.tokens().start, &self.pass.source),
                    _ => (self.findings.places.get(&leaf).copied().unwrap_or(0), &self.pass.target),
                };
                let text = language.tables().unescape(self.leaf_text(leaf)).into_owned();
                index
                    .entry(text)
                    .and_modify(|first: &mut usize| *first = place.min(*first))
                    .or_insert(place);
            }
            self.findings.indexes.insert(list, index);
        }
        Ok(&self.findings.indexes[&list])
    }
}
