//! Views a grammar as a recursive transition network: one small automaton for each nonterminal and
//! list (each a *rule*), without the attractors.
//!
//! The network derives more texts than the parser accepts. So what it cannot derive is impossible,
//! and what it can is only worth a try.

use std::collections::{BTreeSet, VecDeque};
use std::mem::replace;

use metafront_specificity::{
    Grammar, Item, List, NonterminalId, Repetition, Symbol, TerminalId, Type, budget,
};
use rustc_hash::FxHashMap;

use super::is_tail;
use crate::sample::Samples;

/// An index of a state. A rule is known by its first state, and a nonterminal's has its index.
pub(super) type StateId = usize;

/// Longer texts make no examples, and a grammar's shortest can be exponentially long.
const MAX_TOKENS: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Edge {
    Token(TerminalId),
    Call(StateId),
    Skip,
}

#[derive(Default)]
pub(super) struct NetworkState {
    pub(super) rule: StateId,
    pub(super) edges: Vec<(Edge, StateId)>,
    pub(super) may_end: bool,
    /// The fewest tokens from the start of its rule.
    pub(super) before: Option<Vec<TerminalId>>,
    /// The fewest tokens to the end of its rule.
    pub(super) after: Option<Vec<TerminalId>>,
    /// The terminals that its rule can read next.
    pub(super) heads: BTreeSet<TerminalId>,
    /// For a rule: the states before and after each call of it.
    pub(super) callers: Vec<(StateId, StateId)>,
    /// For a rule: the fewest tokens to its left and right in a whole program.
    pub(super) context: Option<[Vec<TerminalId>; 2]>,
}

impl NetworkState {
    pub(super) fn may_be_empty(&self) -> bool {
        self.after.as_ref().is_some_and(Vec::is_empty)
    }
}

pub(super) struct Network {
    pub(super) states: Vec<NetworkState>,
    /// A shortest token of each terminal.
    tokens: Vec<String>,
    lists: FxHashMap<List, StateId>,
    /// Where each edge of a path leads, so that paths share their common starts.
    paths: FxHashMap<(StateId, Edge), StateId>,
}

impl Network {
    pub(super) fn new(grammar: &Grammar, start: NonterminalId) -> Self {
        let samples = Samples::new(grammar);
        let token =
            |id| samples.token(id, grammar[start].mode).map(|it| it.text).unwrap_or_default();
        let rule = |id: NonterminalId| NetworkState { rule: id.index(), ..NetworkState::default() };
        let mut network = Self {
            states: grammar.nonterminals().map(rule).collect(),
            tokens: grammar.terminals().map(token).collect(),
            lists: FxHashMap::default(),
            paths: FxHashMap::default(),
        };
        for nonterminal in grammar.nonterminals() {
            let finished = network.add_state(nonterminal.index());
            network.states[finished].may_end = true;
            for &production in &grammar[nonterminal].productions {
                let is_tail = is_tail(grammar, production);
                let types = grammar[production].items.iter().filter_map(Item::consumed);
                let from = if is_tail { finished } else { nonterminal.index() };
                let last = network.add_path(from, types.skip(usize::from(is_tail)));
                network.states[last].edges.push((Edge::Skip, finished));
            }
        }
        network.settle_ends();
        network.settle_starts(start.index());
        network
    }

    pub(super) fn token(&self, terminal: TerminalId) -> &str {
        &self.tokens[terminal.index()]
    }

    /// A new rule that reads `types`.
    pub(super) fn add_sequence(&mut self, types: impl Iterator<Item = Type>) -> StateId {
        let rule = self.add_state(self.states.len());
        let last = self.add_path(rule, types);
        self.states[last].may_end = true;
        rule
    }

    /// The fewest tokens that take an edge.
    pub(super) fn across<'a>(&'a self, edge: &'a Edge) -> Option<&'a [TerminalId]> {
        match edge {
            Edge::Token(terminal) => Some(std::slice::from_ref(terminal)),
            Edge::Call(rule) => self.states[*rule].after.as_deref(),
            Edge::Skip => Some(&[]),
        }
    }

    /// The fewest tokens of a symbol.
    pub(super) fn shortest(&self, symbol: Symbol) -> Vec<TerminalId> {
        self.across(&edge_of(symbol)).unwrap_or_default().to_vec()
    }

    fn add_state(&mut self, rule: StateId) -> StateId {
        self.states.push(NetworkState { rule, ..NetworkState::default() });
        self.states.len() - 1
    }

    fn add_path(&mut self, from: StateId, types: impl Iterator<Item = Type>) -> StateId {
        types.fold(from, |from, type_| {
            let edge = match type_ {
                Type::One(symbol) => edge_of(symbol),
                Type::List(list) => Edge::Call(self.list(list)),
            };
            budget::spend(budget::LOOKUP);
            self.paths.get(&(from, edge)).copied().unwrap_or_else(|| {
                let to = self.add_state(self.states[from].rule);
                self.connect(from, edge, to);
                self.paths.insert((from, edge), to);
                to
            })
        })
    }

    fn connect(&mut self, from: StateId, edge: Edge, to: StateId) {
        self.states[from].edges.push((edge, to));
        if let Edge::Call(rule) = edge {
            self.states[rule].callers.push((from, to));
        }
    }

    fn list(&mut self, list: List) -> StateId {
        if let Some(&rule) = self.lists.get(&list) {
            return rule;
        }
        let rule = self.add_state(self.states.len());
        let (some, more) = (self.add_state(rule), self.add_state(rule));
        self.states[rule].may_end = list.repetition != Repetition::Plus;
        self.states[some].may_end = true;
        self.connect(rule, edge_of(list.element), some);
        if list.repetition != Repetition::Optional {
            self.connect(some, list.separator.map_or(Edge::Skip, Edge::Token), more);
            self.connect(more, edge_of(list.element), some);
        }
        self.lists.insert(list, rule);
        rule
    }

    /// Finds `after` and `heads`.
    fn settle_ends(&mut self) {
        let mut dependents = vec![Vec::new(); self.states.len()];
        for (id, state) in self.states.iter().enumerate() {
            state.edges.iter().for_each(|&(_, to)| dependents[to].push(id));
            dependents[id].extend(state.callers.iter().map(|&(from, _)| from));
        }
        let mut waiting: VecDeque<_> = (0..self.states.len()).rev().collect();
        let mut is_waiting = vec![true; self.states.len()];
        while let Some(id) = waiting.pop_front() {
            is_waiting[id] = false;
            let mut after = self.states[id].may_end.then(Vec::new);
            let mut heads = BTreeSet::new();
            for (edge, to) in &self.states[id].edges {
                let (across, to) = (self.across(edge), &self.states[*to]);
                let called =
                    if let Edge::Call(rule) = *edge { self.states[rule].heads.len() } else { 0 };
                budget::spend(budget::LOOKUP * (2 + called + to.heads.len()));
                if let (Some(across), Some(rest)) = (across, &to.after) {
                    shorten(&mut after, [across, rest].concat());
                }
                match *edge {
                    Edge::Token(terminal) => heads.extend([terminal]),
                    Edge::Call(rule) => heads.extend(&self.states[rule].heads),
                    Edge::Skip => {}
                }
                if across.is_some_and(<[_]>::is_empty) {
                    heads.extend(&to.heads);
                }
            }
            let state = &mut self.states[id];
            if after.is_some_and(|it| shorten(&mut state.after, it)) | (heads != state.heads) {
                budget::keep(
                    heads.len().saturating_sub(state.heads.len()) * 2 * size_of::<TerminalId>(),
                );
                budget::spend(dependents[id].len());
                state.heads = heads;
                waiting.extend(
                    dependents[id].iter().filter(|&&it| !replace(&mut is_waiting[it], true)),
                );
            }
        }
    }

    /// Finds `before` and `context`.
    fn settle_starts(&mut self, start: StateId) {
        let rules = (0..self.states.len()).filter(|&id| self.states[id].rule == id);
        let mut waiting: VecDeque<_> = rules.map(|rule| (rule, Vec::new())).collect();
        let mut calls = vec![Vec::new(); self.states.len()];
        while let Some((id, before)) = waiting.pop_front() {
            budget::spend(3 * budget::LOOKUP + before.len());
            if shorten(&mut self.states[id].before, before.clone()) {
                for (edge, to) in &self.states[id].edges {
                    waiting.extend(self.across(edge).map(|it| (*to, [&before, it].concat())));
                }
            }
        }
        for (callee, state) in self.states.iter().enumerate() {
            for &(from, to) in &state.callers {
                let (from, to) = (&self.states[from], &self.states[to]);
                let around = from.before.clone().zip(to.after.clone());
                calls[from.rule].extend(around.map(|around| (callee, around)));
            }
        }
        let size = |[left, right]: &[Vec<TerminalId>; 2]| left.len() + right.len();
        let mut waiting = VecDeque::from([(start, [Vec::new(), Vec::new()])]);
        while let Some((rule, context)) = waiting.pop_front() {
            budget::spend(3 * budget::LOOKUP + size(&context));
            if size(&context) < self.states[rule].context.as_ref().map_or(MAX_TOKENS, size) {
                let [left, right] = &context;
                waiting.extend(calls[rule].iter().map(|(callee, (before, after))| {
                    (*callee, [[&left[..], before].concat(), [&after[..], right].concat()])
                }));
                self.states[rule].context = Some(context);
            }
        }
    }
}

fn edge_of(symbol: Symbol) -> Edge {
    match symbol {
        Symbol::Terminal(terminal) => Edge::Token(terminal),
        Symbol::Nonterminal(nonterminal) => Edge::Call(nonterminal.index()),
    }
}

/// Keeps `tokens` if they are the fewest so far, and says whether they are.
fn shorten(best: &mut Option<Vec<TerminalId>>, tokens: Vec<TerminalId>) -> bool {
    let is_better = tokens.len() < best.as_ref().map_or(MAX_TOKENS, Vec::len);
    if is_better {
        *best = Some(tokens);
    }
    is_better
}
