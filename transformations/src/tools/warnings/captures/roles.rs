//! Answers what a grammar's marks say about one kind of name.

use metafront_languages::{NameKind, NameRole};
use metafront_specificity::{Grammar, ProductionId, Symbol, budget};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Roles {
    marks: FxHashSet<(ProductionId, usize, NameRole)>,
    /// The children whose tokens declare or use a name of any kind.
    names_of_any_kind: FxHashSet<(ProductionId, usize)>,
    scopes: FxHashSet<ProductionId>,
    /// The symbols whose text can declare or use such a name.
    sighted: FxHashSet<Symbol>,
    /// The symbols that stand directly in a scope where order does not count.
    members: FxHashSet<Symbol>,
}

impl Roles {
    pub(super) fn new(grammar: &Grammar, kind: &NameKind, all: &[NameKind]) -> Self {
        let is_name = |role| matches!(role, NameRole::Declares | NameRole::Uses);
        let is_scope = |role| matches!(role, NameRole::Within | NameRole::Throughout);
        let marks = FxHashSet::from_iter(kind.roles.iter().copied());
        let (mut parents, mut waiting) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        let mut members = FxHashSet::default();
        for production in grammar.productions() {
            budget::spend(budget::LOOKUP * (1 + grammar[production].items.len()));
            let parent = Symbol::Nonterminal(grammar[production].nonterminal);
            for (index, child) in grammar[production].children().enumerate() {
                let has = |role| marks.contains(&(production, index, role));
                members.extend(has(NameRole::Throughout).then(|| child.symbol()));
                if has(NameRole::Declares) || has(NameRole::Uses) {
                    waiting.push(parent);
                } else if !has(NameRole::Blind) {
                    parents.entry(child.symbol()).or_default().push(parent);
                }
            }
        }
        let mut sighted = FxHashSet::default();
        while let Some(symbol) = waiting.pop() {
            sighted.insert(symbol);
            waiting.extend(parents.remove(&symbol).unwrap_or_default());
        }
        let every_mark = all.iter().flat_map(|it| &it.roles).inspect(|_| budget::spend(1));
        Self {
            names_of_any_kind: every_mark
                .filter(|it| is_name(it.2))
                .map(|it| (it.0, it.1))
                .collect(),
            scopes: kind.roles.iter().filter(|it| is_scope(it.2)).map(|it| it.0).collect(),
            marks,
            sighted,
            members,
        }
    }

    pub(super) fn has(&self, production: ProductionId, child: usize, role: NameRole) -> bool {
        self.marks.contains(&(production, child, role))
    }

    pub(super) fn is_name_of_any_kind(&self, production: ProductionId, child: usize) -> bool {
        self.names_of_any_kind.contains(&(production, child))
    }

    pub(super) fn is_scope(&self, production: ProductionId) -> bool {
        self.scopes.contains(&production)
    }

    /// Whether code of this type can see a name.
    pub(super) fn is_sighted(&self, symbol: Symbol) -> bool {
        self.sighted.contains(&symbol)
    }

    /// Whether what code of this type declares is seen before it too, as a class's members are.
    pub(super) fn is_member(&self, symbol: Symbol) -> bool {
        self.members.contains(&symbol)
    }
}
