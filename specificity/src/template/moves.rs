//! Lists the moves that the search can make from one configuration of a template's parse. Within
//! text those are what the tables allow, and at a gap every candidate is tried.

use super::pieces::Event;
use super::search::{Frame, Phase, Reading, Search};
use super::{Gap, Piece};
use crate::analysis::rounds::{Edge, RoundId};
use crate::analysis::rules::{Entity, RuleId, RuleKind};
use crate::budget;
use crate::grammar::{List, Repetition, Symbol, TerminalId, Type};
use crate::limits::Limits;
use crate::parser::round::{Choice, Cursor};
use crate::scan::Offset;
use crate::tables::Action;

impl Search<'_> {
    /// The readings that are one move on from `from`, the likeliest first.
    pub(super) fn moves(&mut self, from: Reading) -> Vec<Reading> {
        match (from.now.state, self.goal) {
            (Phase::Round(round), _) if self.is_between_segments(&from.now) => {
                self.at_gap(from, round)
            }
            (Phase::Round(round), _) => self.in_text(from, round),
            (Phase::BeforeGoal, Type::One(symbol)) => {
                self.symbol(from, symbol, Phase::AfterGoal).into_iter().collect()
            }
            (Phase::BeforeGoal, Type::List(list)) => {
                let open = self.open_list(from, list);
                self.end_goal_or(open, Some(open.then(Phase::BeforeElement)))
            }
            (Phase::BeforeElement, Type::List(list)) => {
                let spliced = self.list_gap(from, list, Phase::AfterElement);
                let element = self.start_element(from);
                spliced
                    .into_iter()
                    .chain(self.symbol(element, list.element, Phase::AfterElement))
                    .collect()
            }
            (Phase::AfterElement, Type::List(list)) => {
                let more = match (list.repetition, list.separator) {
                    (Repetition::Optional, _) => None,
                    (_, None) => Some(from.then(Phase::BeforeElement)),
                    (_, Some(separator)) => {
                        let noted = self.note(from, Event::Separator);
                        self.symbol(noted, Symbol::Terminal(separator), Phase::BeforeElement)
                    }
                };
                self.end_goal_or(from, more)
            }
            _ => Vec::new(),
        }
    }

    /// Ends the list that is the goal if it may end here, or else goes on with `more`.
    fn end_goal_or(&mut self, from: Reading, more: Option<Reading>) -> Vec<Reading> {
        let ended = self.close_list(from).map(|it| it.then(Phase::AfterGoal));
        ended.into_iter().chain(more).collect()
    }

    /// The moves within text. There are several only where an attractor looks as far as a gap.
    fn in_text(&mut self, from: Reading, round: RoundId) -> Vec<Reading> {
        let now = from.now;
        let cursor = Cursor { round, at: now.at, end: now.end, settled: now.settled };
        let choices = self.segments[now.segment].choices(cursor);
        let follow = |choice: Choice| match choice.action {
            Action::Shift { next } => {
                let from = self.before_edge(from, round, next);
                Some(self.read_token(from.then(Phase::Round(next)), choice.token_end()))
            }
            Action::Call { first, next } => {
                let from = self.before_edge(from, round, next);
                Some(self.call(from, self.tables.rounds[first].rule, Phase::Round(next)))
            }
            Action::Pass { next } => Some(from.then(Phase::Round(next))),
            Action::Finish { tail, .. } => self.finish_form(from, round, tail),
            Action::Fail => None,
        };
        choices.into_iter().filter_map(follow).collect()
    }

    /// The moves before a gap or at the template's end. No token can decide there, so every
    /// candidate is tried.
    fn at_gap(&mut self, from: Reading, id: RoundId) -> Vec<Reading> {
        let round = &self.tables.rounds[id];
        let rule = &self.tables.rules[round.rule];
        let mut moves = Vec::new();
        if let RuleKind::Nonterminal(own) = rule.kind
            && rule.entries.first == id
            && self
                .gap(&from.now)
                .is_some_and(|it| it.stands_for == Type::One(Symbol::Nonterminal(own)))
        {
            let read = self.read_gap(from);
            moves.extend(self.finish(read, rule.entries.tail));
        }
        for &Edge { entity, next } in &round.edges {
            budget::spend(2);
            let after = Phase::Round(next);
            if let Some(list) = self.list_with_element(id, next) {
                moves.extend(self.list_gap(from, list, after));
            }
            let from = self.before_edge(from, id, next);
            moves.extend(match entity {
                Entity::Terminal(terminal) => self.terminal_gap(from, terminal, after),
                Entity::Rule(rule) => Some(self.call(from, rule, after)),
                Entity::Attractor(_) => Some(from.then(after)),
            });
        }
        if let Some(Action::Finish { tail, .. }) = round.finish {
            moves.extend(self.finish_form(from, id, tail));
        }
        moves
    }

    /// Reads a symbol of the goal.
    fn symbol(&mut self, from: Reading, symbol: Symbol, after: Phase) -> Option<Reading> {
        match symbol {
            Symbol::Nonterminal(nonterminal) => Some(self.call(from, nonterminal.into(), after)),
            Symbol::Terminal(terminal) if self.is_between_segments(&from.now) => {
                self.terminal_gap(from, terminal, after)
            }
            Symbol::Terminal(terminal) => {
                let rest = &self.segments[from.now.segment].scanner.text[from.now.at as usize..];
                let length = self.tables.grammar[terminal]
                    .language
                    .prefixes(rest)
                    .last()
                    .filter(|&it| it > 0)?;
                Some(self.read_token(from.then(after), from.now.at + length as Offset))
            }
        }
    }

    fn terminal_gap(
        &mut self,
        from: Reading,
        terminal: TerminalId,
        after: Phase,
    ) -> Option<Reading> {
        let Type::One(symbol @ Symbol::Terminal(_)) = self.gap(&from.now)?.stands_for else {
            return None;
        };
        self.fits(symbol, Symbol::Terminal(terminal)).then(|| self.read_gap(from.then(after)))
    }

    /// Reads a gap for any number of the elements of `list`.
    fn list_gap(&mut self, from: Reading, list: List, after: Phase) -> Option<Reading> {
        let Type::List(gap) = self.gap(&from.now)?.stands_for else { return None };
        let has_room =
            list.repetition != Repetition::Optional || gap.repetition == Repetition::Optional;
        (has_room && self.fits(gap.element, list.element)).then(|| {
            let mut item = self.note(from.then(after), Event::Splice);
            item.now.owes_element &= gap.repetition != Repetition::Plus;
            self.read_gap(item)
        })
    }

    /// Whether every `inner` is an `outer`.
    fn fits(&mut self, inner: Symbol, outer: Symbol) -> bool {
        let (tables, grammar) = (self.handle, &self.tables.grammar);
        *self.fits.entry((inner, outer)).or_insert_with(|| match (inner, outer) {
            _ if inner == outer => true,
            (Symbol::Terminal(inner), Symbol::Terminal(outer)) => {
                let (inner, outer) = (&grammar[inner].language, &grammar[outer].language);
                inner.shortest().is_some_and(|sample| outer.contains(&sample))
                    && inner.difference(outer, Limits::default()).is_ok_and(|rest| rest.is_empty())
            }
            _ => {
                let alone = [Gap { span: 0..0, stands_for: Type::One(inner) }];
                matches!(outer, Symbol::Nonterminal(_))
                    && tables.parse_template("", &alone, Type::One(outer), self.mode).is_ok()
            }
        })
    }

    fn list_of(&self, state: Phase) -> Option<List> {
        let Phase::Round(round) = state else { return None };
        match self.tables.rules[self.tables.rounds[round].rule].kind {
            RuleKind::List(list) => Some(list),
            _ => None,
        }
    }

    /// The list that reads an element on its way from `round` to `next`.
    fn list_with_element(&self, round: RoundId, next: RoundId) -> Option<List> {
        let list =
            self.list_of(Phase::Round(round)).filter(|it| it.repetition != Repetition::Star)?;
        self.tables.rounds[next].finish.map(|_| list)
    }

    /// Notes what the edge to `next` is to its list, if `round` is a list's.
    fn before_edge(&mut self, from: Reading, round: RoundId, next: RoundId) -> Reading {
        let is_token =
            |edge: &Edge| edge.next == next && matches!(edge.entity, Entity::Terminal(_));
        match self.list_of(Phase::Round(round)) {
            Some(_) if self.list_with_element(round, next).is_some() => self.start_element(from),
            Some(_) if self.tables.rounds[round].edges.iter().any(is_token) => {
                self.note(from, Event::Separator)
            }
            _ => from,
        }
    }

    fn open_list(&mut self, mut from: Reading, list: List) -> Reading {
        from.now.owes_element = list.repetition == Repetition::Plus;
        self.note(from, Event::Open(list.separator))
    }

    fn start_element(&mut self, mut from: Reading) -> Reading {
        from.now.owes_element = false;
        self.note(from, Event::Element)
    }

    fn close_list(&mut self, from: Reading) -> Option<Reading> {
        (!from.now.owes_element).then(|| self.note(from, Event::Close))
    }

    fn call(&mut self, mut from: Reading, rule: RuleId, resume: Phase) -> Reading {
        let first = Phase::Round(self.tables.first_round(rule));
        // The `X+` inside an `X*` is no list of its own.
        if let (Some(list), None) = (self.list_of(first), self.list_of(resume)) {
            from = self.open_list(from, list);
        }
        from.now.stack = Some(self.stacks.intern(Frame { resume, below: from.now.stack }));
        from.now.depth += 1;
        from.then(first)
    }

    fn finish_form(
        &mut self,
        from: Reading,
        id: RoundId,
        tail: Option<RoundId>,
    ) -> Option<Reading> {
        let finished = self.tables.rounds[id].production;
        let noted = finished.map_or(from, |production| self.note(from, Event::Node(production)));
        self.finish(noted, tail)
    }

    fn finish(&mut self, mut from: Reading, tail: Option<RoundId>) -> Option<Reading> {
        if let Some(tail) = tail {
            return Some(from.then(Phase::Round(tail)));
        }
        let Frame { resume, below } = self.stacks[from.now.stack?];
        if let (Some(_), None) = (self.list_of(from.now.state), self.list_of(resume)) {
            from = self.close_list(from)?;
        }
        (from.now.stack, from.now.depth) = (below, from.now.depth - 1);
        let back = from.then(resume);
        Some(if back.now.settled > back.now.depth { self.skip(back, back.now.end) } else { back })
    }

    fn read_token(&mut self, from: Reading, end: Offset) -> Reading {
        let segment = &self.segments[from.now.segment];
        let span = segment.written(from.now.at)..segment.written(end);
        let noted = self.note(from, Event::Piece(Piece::Token { span, mode: from.now.skipped }));
        self.skip(noted, end)
    }

    fn read_gap(&mut self, from: Reading) -> Reading {
        let gap = Piece::Gap { index: from.now.segment, mode: from.now.skipped };
        let mut noted = self.note(from, Event::Piece(gap));
        noted.now.segment += 1;
        self.skip(noted, 0)
    }

    fn skip(&mut self, mut from: Reading, end: Offset) -> Reading {
        let now = &mut from.now;
        (now.end, now.settled, now.skipped) = (end, now.depth, self.mode_of(now.state));
        now.at = self.segments[now.segment].scanner.skip(now.skipped, end);
        from
    }

    fn note(&mut self, from: Reading, event: Event) -> Reading {
        Reading { trail: Some(self.trails.push((event, from.trail))), ..from }
    }
}

impl Reading {
    fn then(mut self, state: Phase) -> Self {
        self.now.state = state;
        self
    }
}
