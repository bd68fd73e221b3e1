//! Evaluates the `error` and `warning` steps of rules. They wait until the output is built, since a
//! condition may need a list that was still being collected when its rule ran.

use std::ops::Range;

use metafront_languages::Diagnostic;
use metafront_specificity::TerminalId;
use rustc_hash::FxHashMap;

use super::frames::{FrameId, elements};
use super::symbols::{Symbols, Table};
use super::{Cause, Datum, Machine, Task};
use crate::emit::allowance::{OverLimit, footprint, footprint_of, heap_block};
use crate::expand::value::{Value, ValueId};
use crate::rules::pass::{Condition, RuleId};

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
    NoSetting { name: String, nearest: Option<String> },
    Overflow,
}

pub(super) struct Findings {
    pub(super) all: Vec<Finding>,
    /// The frames whose checks have yet to run.
    pub(super) unchecked: Vec<FrameId>,
    /// The token of the input that each made token stands at.
    pub(super) places: FxHashMap<ValueId, usize>,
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
            symbols: Symbols::new(),
            diagnostic_bytes: 0,
        }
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
        let text = match &fault {
            Fault::Error(text) | Fault::Warning(text) | Fault::NoNumber(text) => text,
            Fault::NoSourceToken(text, _) | Fault::NoTargetToken(text, _) => text,
            Fault::NoSetting { name, .. } => name,
            Fault::Overflow => "",
        };
        self.findings.diagnostic_bytes += size_of::<Diagnostic>() + 2 * heap_block(text.len());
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
        let table = self.table(list)?;
        let first = self.findings.symbols.place(table, &subject);
        Ok(first.is_some_and(|first| !condition.repeats || first < place) == condition.holds)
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
