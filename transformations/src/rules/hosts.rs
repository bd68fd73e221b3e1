//! Finds the *hosts* of a pass: the productions of the source that have a list to which rules lift
//! elements.
//!
//! A grammar may write an empty list by leaving it out, with the literals around it, in a second
//! production. That one is a host too, and gets those literals when an element arrives.

use metafront_languages::Language;
use metafront_specificity::{
    Grammar, Item, List, Node, NodeKind, NonterminalId, ProductionId, Repetition, Symbol,
    TerminalId, Type, budget,
};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::syntax::Position;

/// Elements are named by their nonterminal in the target.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Hosts {
    /// What some rule lifts, and where to.
    lifted: FxHashSet<(NonterminalId, Position)>,
    lists: FxHashMap<ProductionId, Vec<HostList>>,
}

/// A list of a host.
#[derive(Serialize, Deserialize)]
pub(crate) struct HostList {
    pub(crate) element: NonterminalId,
    /// How many children come before it.
    pub(crate) index: usize,
    pub(crate) absent: Option<AbsentList>,
}

/// How to write a list that its production leaves out.
#[derive(Serialize, Deserialize)]
pub(crate) struct AbsentList {
    /// The literals of the production between the child before and this place.
    literals_passed: usize,
    pub(crate) opening: Vec<String>,
    pub(crate) separator: Option<String>,
    pub(crate) closing: Vec<String>,
}

impl Hosts {
    pub(crate) fn new(
        source: &Language,
        target: &Language,
        lifted: FxHashSet<(NonterminalId, Position)>,
    ) -> Self {
        let (grammar, mut lists) = (source.grammar(), FxHashMap::<_, Vec<HostList>>::default());
        let mut add = |production, list| lists.entry(production).or_default().push(list);
        for production in grammar.productions().filter(|_| !lifted.is_empty()) {
            for (index, child) in grammar[production].children().enumerate() {
                let Some(element) = listed(source, target, child) else { continue };
                if lifted.iter().all(|&(other, _)| other != element) {
                    continue;
                }
                add(production, HostList { element, index, absent: None });
                for &sibling in &grammar[grammar[production].nonterminal].productions {
                    if let Some(absent) = left_out(grammar, production, index, sibling) {
                        add(sibling, HostList { element, index, absent: Some(absent) });
                    }
                }
            }
        }
        // A list that is there comes before one that is not.
        lists.values_mut().for_each(|it| it.sort_by_key(|list| list.absent.is_some()));
        Self { lifted, lists }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.lifted.is_empty()
    }

    /// Whether any rule lifts such an `element` to this `position` of a list.
    pub(crate) fn receive(&self, element: NonterminalId, position: Position) -> bool {
        self.lifted.contains(&(element, position))
    }

    pub(crate) fn lists_of(&self, node: Node) -> &[HostList] {
        let NodeKind::Production(production) = node.kind() else { return &[] };
        self.lists.get(&production).map_or(&[], Vec::as_slice)
    }
}

impl HostList {
    /// The node that stands for this list of `host`. For an absent list, that is the host.
    pub(crate) fn node<'t>(&self, host: Node<'t>) -> Node<'t> {
        if self.absent.is_some() { host } else { host.child(self.index) }
    }

    /// If it is absent, the token of `host` before which it belongs.
    pub(crate) fn vacancy(&self, host: Node) -> Option<usize> {
        let passed = self.absent.as_ref()?.literals_passed;
        let previous = self.index.checked_sub(1).map(|it| host.child(it).tokens().end);
        Some(previous.unwrap_or(host.tokens().start) + passed)
    }
}

/// The target's nonterminal for `X`, if `child` of the source is `<X*>`.
pub(crate) fn listed(source: &Language, target: &Language, child: Type) -> Option<NonterminalId> {
    match child {
        Type::List(List {
            element: Symbol::Nonterminal(it), repetition: Repetition::Star, ..
        }) => target.shared_nonterminal(source, it),
        _ => None,
    }
}

/// What `short` lacks, if it is `full` without the list child at `index` and some literals next to it.
fn left_out(
    grammar: &Grammar,
    full: ProductionId,
    index: usize,
    short: ProductionId,
) -> Option<AbsentList> {
    let [full, short] = [full, short].map(|it| {
        Vec::from_iter(grammar[it].items.iter().filter(|item| item.consumed().is_some()))
    });
    budget::spend(full.len() * short.len());
    let is_child = |item: &&Item| matches!(item, Item::Child(_));
    let at = (0..full.len()).filter(|&it| is_child(&full[it])).nth(index)?;
    let Item::Child(Type::List(list)) = full[at] else { return None };
    let text = |terminal: TerminalId| grammar[terminal].language.only_text();
    let literals = |items: &[&Item]| -> Option<Vec<_>> {
        let literal = |item: &&Item| if let Item::Literal(it) = item { text(*it) } else { None };
        items.iter().map(literal).collect()
    };
    let lacking = full.len().checked_sub(short.len())?;
    ((at + 1).saturating_sub(lacking)..=at.min(short.len())).find_map(|start| {
        let end = start + lacking;
        (full[..start] == short[..start] && full[end..] == short[start..]).then_some(())?;
        Some(AbsentList {
            literals_passed: short[..start].iter().rev().take_while(|it| !is_child(it)).count(),
            opening: literals(&full[start..at])?,
            separator: list.separator.and_then(text),
            closing: literals(&full[at + 1..end])?,
        })
    })
}
