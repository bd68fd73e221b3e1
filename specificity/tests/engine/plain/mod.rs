//! The rules of specificity parsing, written down as directly as they can be: sets of candidates,
//! recursion, and nothing remembered. It may take exponential time, so it gives up after a while.

mod forms;
mod round;

use std::cell::{Cell, RefCell};
use std::ops::Range;

use metafront_specificity::{Grammar, Item, ModeId, ProductionId};

use self::forms::{Entity, Form, Forms, Look, Rule};
use self::round::Choice;
use crate::notation;
use crate::tree::{Kind, Reading, Tree, span_of};

const MOST_ROUNDS: usize = 20_000;

pub(crate) struct Plain<'g> {
    grammar: &'g Grammar,
    forms: Forms,
}

/// The text took more rounds than a test can wait for.
#[derive(Debug)]
pub(crate) struct GaveUp;

impl<'g> Plain<'g> {
    pub(crate) fn new(grammar: &'g Grammar) -> Self {
        Self { grammar, forms: Forms::new(grammar) }
    }

    /// Whether `attractor` succeeds at an offset of `text`.
    pub(crate) fn attracts(&self, attractor: &Item, mode: ModeId, text: &str, at: usize) -> bool {
        let Self { grammar, forms } = self;
        let run = Run { grammar, forms, text, rounds: Cell::new(0), asked: RefCell::default() };
        let lowered = forms::entities(std::slice::from_ref(attractor));
        matches!(&lowered[..], [Entity::Attractor(look)] if run.attract(look, mode, at).is_some())
    }

    /// The reading of `text`, unless it is refused.
    pub(crate) fn read(&self, text: &str) -> Result<Option<Reading>, GaveUp> {
        let Self { grammar, forms } = self;
        let run = Run { grammar, forms, text, rounds: Cell::new(0), asked: RefCell::default() };
        let start = notation::start(grammar);
        let mode = grammar[start].mode;
        let mut consumed = Consumed { tokens: Vec::new(), bound: None };
        let tree = run.rule(Rule::Named(start), mode, run.skip(mode, 0), &mut consumed);
        if run.has_given_up() {
            return Err(GaveUp);
        }
        let at_end = run.skip(mode, consumed.end()) == text.len();
        Ok(tree.ok().filter(|_| at_end).map(|tree| Reading { tree, tokens: consumed.tokens }))
    }
}

/// One text being read.
struct Run<'a> {
    grammar: &'a Grammar,
    forms: &'a Forms,
    text: &'a str,
    rounds: Cell<usize>,
    /// The attractors that are running, each with its mode and place.
    asked: RefCell<Vec<(Look, ModeId, usize)>>,
}

/// The tokens of the whole parse, or of one attractor.
struct Consumed {
    tokens: Vec<Range<usize>>,
    bound: Option<usize>,
}

impl Consumed {
    fn end(&self) -> usize {
        self.tokens.last().map_or(0, |token| token.end)
    }
}

enum Stop {
    Stuck,
    ReachedBound,
}

/// A rule being read, or an attractor's sequence.
#[derive(Clone, Copy)]
struct Frame {
    rule: Option<Rule>,
    mode: ModeId,
    /// Where its first token starts. What lies before that is not its to skip.
    start: usize,
    tokens_before: usize,
}

/// What is left of a form.
#[derive(Clone, Copy)]
struct Candidate<'f> {
    production: Option<ProductionId>,
    rest: &'f [Entity],
}

/// The production that was read, and a tree for each terminal and rule in it.
type Finished = (Option<ProductionId>, Vec<Tree>);

impl Run<'_> {
    /// From then on every attractor fails, even one that has just succeeded.
    fn has_given_up(&self) -> bool {
        self.rounds.get() > MOST_ROUNDS
    }

    /// Reads a form that is not left-recursive, then as many tails as there are.
    fn rule(
        &self,
        rule: Rule,
        outer_mode: ModeId,
        start: usize,
        consumed: &mut Consumed,
    ) -> Result<Tree, Stop> {
        let mode = self.mode_of(rule, outer_mode);
        let frame = Frame { rule: Some(rule), mode, start, tokens_before: consumed.tokens.len() };
        let (seeds, mut tails) = self.seeds_and_tails(rule);
        tails.push(Candidate { production: None, rest: &[] });
        let (mut production, mut parts) = self.rounds(seeds, frame, consumed)?;
        loop {
            let span = span_of(&consumed.tokens[frame.tokens_before..]);
            let tree = self.node(rule, production, parts, span);
            let tokens_before_tail = consumed.tokens.len();
            (production, parts) = self.rounds(tails.clone(), frame, consumed)?;
            if production.is_none() && parts.is_empty() {
                return Ok(tree);
            }
            assert!(consumed.tokens.len() > tokens_before_tail, "an empty tail passed the checks");
            parts.insert(0, tree);
        }
    }

    fn seeds_and_tails(&self, rule: Rule) -> (Vec<Candidate<'_>>, Vec<Candidate<'_>>) {
        let (mut seeds, mut tails) = (Vec::new(), Vec::new());
        for &Form { production, ref entities } in &self.forms.of[&rule] {
            match entities.strip_prefix(&[Entity::Rule(rule)]) {
                Some(rest) => tails.push(Candidate { production, rest }),
                None => seeds.push(Candidate { production, rest: entities }),
            }
        }
        (seeds, tails)
    }

    /// Plays one round after another, until a candidate is finished.
    fn rounds(
        &self,
        mut candidates: Vec<Candidate<'_>>,
        frame: Frame,
        consumed: &mut Consumed,
    ) -> Result<Finished, Stop> {
        let mut parts = Vec::new();
        loop {
            self.rounds.set(self.rounds.get() + 1);
            if self.has_given_up() {
                return Err(Stop::Stuck);
            }
            let is_first = consumed.tokens.len() == frame.tokens_before;
            let at = if is_first { frame.start } else { self.skip(frame.mode, consumed.end()) };
            let Choice { candidate, token } =
                self.choose(&candidates, frame, at).ok_or(Stop::Stuck)?;
            let Some(head) = candidate.rest.first() else {
                return Ok((candidate.production, parts));
            };
            match *head {
                Entity::Attractor(_) => {}
                Entity::Rule(rule) => parts.push(self.rule(rule, frame.mode, at, consumed)?),
                Entity::Terminal(id) => {
                    consumed.tokens.push(token.clone());
                    if Some(consumed.tokens.len()) == consumed.bound {
                        return Err(Stop::ReachedBound);
                    }
                    let kind = Kind::Token { terminal: notation::terminal_name(self.grammar, id) };
                    parts.push(Tree { kind, span: Some(token), children: Vec::new() });
                }
            }
            candidates.retain(|other| other.rest.first() == Some(head));
            candidates.iter_mut().for_each(|other| other.rest = &other.rest[1..]);
        }
    }

    /// How far the attractor reads, if it succeeds.
    fn attract(&self, look: &Look, mode: ModeId, at: usize) -> Option<usize> {
        let question = (look.clone(), mode, at);
        if self.asked.borrow().contains(&question) {
            return None;
        }
        self.asked.borrow_mut().push(question);
        let mut consumed = Consumed { tokens: Vec::new(), bound: look.bound };
        let frame = Frame { rule: None, mode, start: at, tokens_before: 0 };
        let sought = Candidate { production: None, rest: &look.sought };
        let outcome = self.rounds(vec![sought], frame, &mut consumed);
        self.asked.borrow_mut().pop();
        matches!(outcome, Ok(_) | Err(Stop::ReachedBound)).then(|| consumed.end())
    }

    fn skip(&self, mode: ModeId, mut at: usize) -> usize {
        while let Some(length @ 1..) = self.grammar[mode].omit.prefixes(&self.text[at..]).last() {
            at += length;
        }
        at
    }

    fn mode_of(&self, rule: Rule, outer_mode: ModeId) -> ModeId {
        match rule {
            Rule::Named(id) => self.grammar[id].mode,
            Rule::List(_) => outer_mode,
        }
    }

    /// Drops the literals of a production, or the separators and the nesting of a list.
    fn node(
        &self,
        rule: Rule,
        production: Option<ProductionId>,
        mut parts: Vec<Tree>,
        span: Option<Range<usize>>,
    ) -> Tree {
        if let (Rule::Named(_), Some(id)) = (rule, production) {
            let items = self.grammar[id].items.iter();
            let read = items.filter(|item| matches!(item, Item::Literal(_) | Item::Child(_)));
            let children = read.zip(parts).filter(|(item, _)| matches!(item, Item::Child(_)));
            let kind = Kind::Production { label: self.grammar[id].label.clone() };
            return Tree { kind, span, children: children.map(|(_, child)| child).collect() };
        }
        let mut children = Vec::new();
        if parts.first().is_some_and(|first| first.kind == Kind::List) {
            children = parts.remove(0).children;
        }
        children.extend(parts.pop());
        Tree { kind: Kind::List, span, children }
    }
}
