//! Evaluates the `error` and `warning` steps of rules, and searches lists of tokens. The steps wait
//! until the output is built, so their conditions may use any value.

use std::ops::Range;

use metafront_languages::Diagnostic;
use metafront_specificity::{NonterminalId, TerminalId};
use rustc_hash::FxHashMap;

use super::frames::FrameId;
use super::symbols::{Symbols, Table};
use super::{Cause, Datum, Machine, Task};
use crate::emit::allowance::{OverLimit, footprint, footprint_of, heap_block};
use crate::expand::value::{Value, ValueId};
use crate::rules::pass::{RuleId, SlotId, TransformerId};
use crate::rules::pattern::Path;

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
    NoSetting {
        name: String,
        nearest: Option<String>,
    },
    Overflow,
    /// This rule holds too, and neither outranks the other.
    Tie(RuleId),
    NotEnclosed(TransformerId),
    /// No node around has a list of these.
    NoHost(NonterminalId),
    /// The list of these that was lifted to is not in the output.
    ListDropped(NonterminalId),
    /// What is lifted holds the list that it goes to.
    HoldsItsList,
}

pub(super) struct Findings {
    pub(super) all: Vec<Finding>,
    /// The frames whose checks have yet to run.
    pub(super) unchecked: Vec<FrameId>,
    /// The token of the input that each made token stands at.
    pub(super) places: FxHashMap<ValueId, usize>,
    /// For the frame of a rule that always fails, the nodes that have asked it through `enclosing`.
    pub(super) barred: FxHashMap<FrameId, Vec<Range<usize>>>,
    symbols: Symbols,
    /// What the findings will hold once they are diagnostics.
    diagnostic_bytes: usize,
}

impl Findings {
    pub(super) fn new() -> Self {
        Self {
            all: Vec::new(),
            unchecked: Vec::new(),
            places: FxHashMap::default(),
            barred: FxHashMap::default(),
            symbols: Symbols::new(),
            diagnostic_bytes: 0,
        }
    }

    pub(super) fn has_error(&self) -> bool {
        self.all.iter().any(|it| !matches!(it.fault, Fault::Warning(_)))
    }

    /// The memory that they hold.
    pub(super) fn bytes(&self) -> usize {
        footprint(&self.all)
            + footprint(&self.unchecked)
            + footprint_of::<(ValueId, usize)>(self.places.len())
            + self.symbols.bytes()
            + self.diagnostic_bytes
    }
}

impl Machine<'_> {
    pub(super) fn schedule_checks(&mut self, id: FrameId) {
        if self.frame(id).rule().is_some_and(|it| !self.pass[it].checks.is_empty()) {
            self.findings.unchecked.push(id);
        }
    }

    pub(super) fn run_checks(&mut self, frame: FrameId) -> Result<(), Cause> {
        for check in &self.rule(frame).checks {
            if !self.holds(frame, check.condition)? {
                continue;
            }
            let message = self.demand(Task::Force(frame, check.message))?;
            // It speaks of a value that another error has spoilt, and that one is reported.
            if matches!(message, Datum::Failed) {
                continue;
            }
            let fault = if check.is_error { Fault::Error } else { Fault::Warning };
            let message = self.characters(message)?;
            let askers = self.findings.barred.get(&frame).filter(|_| check.place.is_whole());
            let own = || vec![check.place.follow(self.frame(frame).node).tokens()];
            for place in askers.cloned().unwrap_or_else(own) {
                self.find(frame, place, fault(message.clone()));
            }
        }
        Ok(())
    }

    pub(super) fn find(&mut self, frame: FrameId, place: Range<usize>, fault: Fault) {
        let text = match &fault {
            Fault::Error(text) | Fault::Warning(text) | Fault::NoNumber(text) => text,
            Fault::NoSourceToken(text, _) | Fault::NoTargetToken(text, _) => text,
            Fault::NoSetting { name, .. } => name,
            _ => "",
        };
        self.findings.diagnostic_bytes += size_of::<Diagnostic>() + 2 * heap_block(text.len());
        let finding = |rule| Finding { tokens: (place.start, place.end), rule, fault };
        self.findings.all.extend(self.frame(frame).rule().map(finding));
    }

    /// Whether a step has no `condition`, or one that holds.
    pub(super) fn holds(
        &mut self,
        frame: FrameId,
        condition: Option<SlotId>,
    ) -> Result<bool, Cause> {
        let Some(condition) = condition else { return Ok(true) };
        Ok(matches!(self.demand(Task::Force(frame, condition))?, Datum::Boolean(true)))
    }

    /// See [`Slot::Among`](crate::rules::pass::Slot::Among).
    pub(super) fn among(
        &mut self,
        frame: FrameId,
        [subject, list]: [Datum; 2],
        before: Option<&Path>,
    ) -> Result<Datum, OverLimit> {
        let (false, Datum::Target(list)) = (matches!(subject, Datum::Failed), list) else {
            return Ok(Datum::Failed);
        };
        let (subject, table) = (self.characters(subject)?, self.table(list)?);
        let end = before.map_or(usize::MAX, |it| it.follow(self.frame(frame).node).tokens().start);
        Ok(Datum::Boolean(self.findings.symbols.place(table, &subject).is_some_and(|it| it < end)))
    }

    /// The tokens of `list`. Lists nest as deeply as the input is long, so this keeps its own stack.
    fn table(&mut self, list: ValueId) -> Result<Table, OverLimit> {
        // Each open value has the number of its parts that were read, and the union of their tables.
        let mut open = vec![(list, 0, Table::EMPTY)];
        loop {
            self.spend(1)?;
            let (value, read, so_far) = open.pop().expect("the list is open until it is done");
            let table = match (self.findings.symbols.tables.get(&value), &self.values[value]) {
                (Some(&known), _) => known,
                (None, Value::Group(group)) => match self.values.parts(group).get(read) {
                    Some(next) => {
                        open.extend([(value, read + 1, so_far), (next.value, 0, Table::EMPTY)]);
                        continue;
                    }
                    None => so_far,
                },
                (None, _) => self.table_of_token(value)?,
            };
            self.findings.symbols.tables.insert(value, table);
            let Some((_, _, outer)) = open.last_mut() else { return Ok(table) };
            *outer = self.findings.symbols.union(*outer, table);
        }
    }

    fn table_of_token(&mut self, token: ValueId) -> Result<Table, OverLimit> {
        self.afford(self.values.size(token).bytes, 1)?;
        let (place, language) = match &self.values[token] {
            Value::Copy(run) => (run.tokens().start, &self.pass.source),
            _ => (self.findings.places.get(&token).copied().unwrap_or(0), &self.pass.target),
        };
        let text = language.tables().unescape(self.leaf_text(token)).into_owned();
        Ok(self.findings.symbols.single(text, place))
    }
}
