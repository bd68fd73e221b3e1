//! Searches depth first for the parses of a template.
//!
//! A *configuration* is a state of the parser with its stack and its offset. Equal stacks are
//! interned as one value, so readings that part at a gap and meet again are followed only once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Gap;
use super::pieces::Event;
use super::segment::Segment;
use crate::analysis::rounds::RoundId;
use crate::budget;
use crate::grammar::{ModeId, Symbol, Type};
use crate::ids::{IdVec, Interner, id};
use crate::parser::error::{found_end, next_symbols};
use crate::parser::{SyntaxError, SyntaxErrorKind};
use crate::scan::Offset;
use crate::tables::{Compiled, Tables};

/// How many configurations are tried for each byte and gap, before the template counts as wrong.
const EFFORT: usize = 20_000;

id! {
    pub(super) StackId
}
id! {
    pub(super) TrailId
}

/// What is to be read next. The goal has no rounds, since it may be a list that no production has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Phase {
    Round(RoundId),
    BeforeGoal,
    BeforeElement,
    AfterElement,
    AfterGoal,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    pub(super) resume: Phase,
    pub(super) below: Option<StackId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Configuration {
    pub(super) state: Phase,
    pub(super) stack: Option<StackId>,
    pub(super) depth: usize,
    pub(super) segment: usize,
    /// `at`, `end` and `settled` mean what they do in the parser's `Cursor`.
    pub(super) at: Offset,
    pub(super) end: Offset,
    pub(super) settled: usize,
    /// The mode that led from `end` to `at`.
    pub(super) skipped: ModeId,
    /// The list being read needs an element, and so far has only gaps that may be empty.
    pub(super) owes_element: bool,
}

/// A configuration, and the events on the way to it.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub(super) now: Configuration,
    pub(super) trail: Option<TrailId>,
}

pub(super) struct Search<'a> {
    pub(super) handle: &'a Tables,
    pub(super) tables: &'a Compiled,
    pub(super) segments: Vec<Segment<'a>>,
    pub(super) gaps: &'a [Gap],
    pub(super) goal: Type,
    pub(super) mode: ModeId,
    pub(super) stacks: Interner<StackId, Frame>,
    pub(super) trails: IdVec<TrailId, (Event, Option<TrailId>)>,
    /// Whether the first symbol may stand where the second is wanted.
    pub(super) fits: FxHashMap<(Symbol, Symbol), bool>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        handle: &'a Tables,
        segments: Vec<Segment<'a>>,
        gaps: &'a [Gap],
        goal: Type,
        mode: ModeId,
    ) -> Self {
        Self {
            handle,
            tables: handle.compiled(),
            segments,
            gaps,
            goal,
            mode,
            stacks: Interner::default(),
            trails: IdVec::default(),
            fits: FxHashMap::default(),
        }
    }

    /// The events of the first `most` readings that take all of the template. There is at least one.
    pub(super) fn run(mut self, most: usize) -> Result<Vec<Vec<Event>>, SyntaxError> {
        let now = Configuration {
            state: Phase::BeforeGoal,
            stack: None,
            depth: 0,
            segment: 0,
            at: self.segments[0].scanner.skip(self.mode, 0),
            end: 0,
            settled: 0,
            skipped: self.mode,
            owes_element: false,
        };
        let size: usize = self.segments.iter().map(|segment| segment.len() as usize + 1).sum();
        let mut effort = size.saturating_mul(EFFORT).min(size * 16 + EFFORT * 100);
        let (mut waiting, mut seen) =
            (vec![(Reading { now, trail: None }, 0)], FxHashSet::default());
        let (mut furthest, mut path, mut found) = (vec![now], Vec::new(), Vec::new());
        while let Some((reading, steps)) =
            waiting.pop().filter(|_| effort > 0 && found.len() < most)
        {
            let now = reading.now;
            if !seen.insert(now) {
                continue;
            }
            effort -= 1;
            budget::spend(5 * budget::LOOKUP);
            budget::afford(
                seen.len() * size_of::<Configuration>() * 2
                    + waiting.len() * size_of::<Reading>()
                    + self.trails.len() * size_of::<Event>(),
            );
            path.truncate(steps);
            path.push(now);
            if now.state == Phase::AfterGoal
                && self.is_between_segments(&now)
                && self.gap(&now).is_none()
            {
                found.push(self.events(reading.trail));
                // Only dead ends stay closed, since another reading may end as this one did.
                for passed in &path {
                    seen.remove(passed);
                }
                continue;
            }
            match (now.segment, now.at).cmp(&(furthest[0].segment, furthest[0].at)) {
                std::cmp::Ordering::Greater => furthest = vec![now],
                std::cmp::Ordering::Equal => furthest.push(now),
                std::cmp::Ordering::Less => {}
            }
            waiting.extend(self.moves(reading).into_iter().rev().map(|next| (next, steps + 1)));
        }
        if found.is_empty() { Err(self.error(&furthest)) } else { Ok(found) }
    }

    /// Whether a gap comes next, or the end of the template.
    pub(super) fn is_between_segments(&self, now: &Configuration) -> bool {
        now.at == self.segments[now.segment].len()
    }

    /// The gap that comes next, if one does.
    pub(super) fn gap(&self, now: &Configuration) -> Option<&'a Gap> {
        self.gaps.get(now.segment).filter(|_| self.is_between_segments(now))
    }

    pub(super) fn mode_of(&self, state: Phase) -> ModeId {
        if let Phase::Round(round) = state { self.tables.rounds[round].mode } else { self.mode }
    }

    fn events(&self, last: Option<TrailId>) -> Vec<Event> {
        let trail = std::iter::successors(last, |&id| self.trails[id].1);
        let mut events: Vec<_> = trail.map(|id| self.trails[id].0.clone()).collect();
        budget::keep(size_of_val(&events[..]));
        events.reverse();
        events
    }

    /// Blames the outermost of the configurations that had to go on.
    fn error(&mut self, furthest: &[Configuration]) -> SyntaxError {
        let must_go_on = |now: &&Configuration| match now.state {
            Phase::Round(round) => self.tables.rounds[round].finish.is_none(),
            state => state != Phase::AfterElement,
        };
        let stuck = furthest.iter().rev().filter(must_go_on).min_by_key(|now| now.depth);
        let now = *stuck.unwrap_or(&furthest[0]);
        let (kind, expected) = match (now.state, self.goal) {
            (Phase::Round(round), _) => {
                (SyntaxErrorKind::Unexpected, next_symbols(self.tables, vec![round]))
            }
            (Phase::AfterGoal, _) => (SyntaxErrorKind::ExpectedEnd, Vec::new()),
            (_, goal) => (SyntaxErrorKind::Unexpected, vec![goal.symbol()]),
        };
        let (gap, mode) = (self.gap(&now), self.mode_of(now.state));
        let segment = &mut self.segments[now.segment];
        let end = found_end(&mut segment.scanner, mode, now.at);
        let found =
            gap.map_or(segment.written(now.at)..segment.written(end), |gap| gap.span.clone());
        SyntaxError { expected, ..SyntaxError::new(kind, found, segment.written(now.end)) }
    }
}
