//! Parses a program with a language and with an extension of it, and compares the two.

use std::ops::Range;

use metafront_specificity::{
    Derivation, Grammar, Item, NodeKind, NonterminalId, Parser, ProductionId, Tables, Tree, budget,
};

use crate::language::Language;
use crate::limits::Limits;

/// What an extension makes of a program of its base.
pub(super) enum Change {
    Fails,
    /// The outermost part that differs, and what it is in the base and in the extension.
    Differs {
        span: Range<usize>,
        was: NodeKind,
        is: NodeKind,
    },
}

/// A grammar that is held against the base.
pub(super) struct Rival {
    parser: Parser,
    start: NonterminalId,
    /// For each of its productions, the same one in the base.
    in_base: Vec<Option<ProductionId>>,
}

impl Rival {
    pub(super) fn new(
        tables: &Tables,
        start: NonterminalId,
        in_base: &[Option<ProductionId>],
    ) -> Self {
        Self { parser: Parser::new(tables), start, in_base: in_base.to_vec() }
    }

    /// `extended` with other items in its productions, and without those that get none.
    pub(super) fn edited(
        extended: &Language,
        in_base: &[Option<ProductionId>],
        limits: Limits,
        items: impl Fn(ProductionId) -> Option<Vec<Item>>,
    ) -> Option<Self> {
        let (old, mut new, mut kept) = (extended.grammar(), Grammar::default(), Vec::new());
        new.read_characters_like(old);
        for id in old.terminals() {
            new.add_terminal(old[id].name.as_deref(), old[id].language.clone());
        }
        for id in old.nonterminals() {
            let mode = &old[old[id].mode];
            let mode = new.add_mode(mode.omit.clone(), mode.word.clone());
            new.add_nonterminal(&old[id].name, mode);
        }
        for (id, items) in old.productions().filter_map(|id| Some((id, items(id)?))) {
            new.add_production(old[id].nonterminal, &old[id].label, items);
            kept.push(in_base[id.index()]);
        }
        let tables = budget::scratch(|| Tables::compile(new, limits.engine())).ok()?;
        Some(Self::new(&tables, extended.start()?, &kept))
    }

    pub(super) fn derive(&mut self, program: &str) -> Option<Derivation> {
        self.parser.accept(program, self.start)
    }

    /// How it departs from `tree`, which the base made of `program`.
    pub(super) fn change(&mut self, program: &str, tree: &Tree) -> Option<Change> {
        let Some(own) = self.derive(program) else { return Some(Change::Fails) };
        let own = own.into_tree();
        let mut pairs = vec![(tree.root(), own.root())];
        let mut resized = None;
        while let Some((old, new)) = pairs.pop() {
            budget::spend(budget::LOOKUP);
            let (was, is) = (old.kind(), new.kind());
            let change = || Change::Differs { span: old.span(), was, is };
            if let (NodeKind::Production(was), NodeKind::Production(is)) = (was, is)
                && self.in_base[is.index()] != Some(was)
            {
                return Some(change());
            }
            if old.span() != new.span() || old.children().len() != new.children().len() {
                resized = resized.or(Some(change()));
            }
            pairs.extend(old.children().zip(new.children()).rev());
        }
        resized
    }
}
