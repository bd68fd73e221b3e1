//! Proposes *guards* for a production that takes over programs of its base. A guard is an attractor
//! at the production's start that looks for its first items, so that it wins only where those
//! follow.

use metafront_specificity::{Attractor, Item, ItemPlace, ProductionId, Symbol, Type, budget};

use super::network::Network;
use super::{heeded, is_tail};
use crate::diagnostic::Edit;
use crate::language::Language;

/// The most guards to propose, since trying one costs a compilation of the grammar.
const MAX_GUARDS: usize = 8;

pub(super) struct Guard {
    pub(super) text: String,
    pub(super) edit: Edit,
    /// The production's items after the edit.
    pub(super) items: Vec<Item>,
}

/// The guards to try for `production`, the shortest first. Each replaces any that it already has.
pub(super) fn guards(
    language: &Language,
    network: &Network,
    production: ProductionId,
) -> Vec<Guard> {
    let grammar = language.grammar();
    let items = heeded(grammar, production);
    let items = &items[usize::from(is_tail(grammar, production))..];
    let Some(&(first, first_item)) = items.first() else { return Vec::new() };
    let is_guarded = matches!(first_item, Item::Attractor(_));
    let place = |item| language.location(language.item_site(ItemPlace { production, item }));

    let mut sequences = Vec::new();
    let mut start: Vec<(Item, String)> = Vec::new();
    for &(index, item) in items.iter().filter(|(_, item)| item.consumed().is_some()) {
        // The bracket that opens a child says as much as the child, and leaves its errors to it.
        if let Item::Child(Type::One(Symbol::Nonterminal(child))) = item
            && let state = &network.states[child.index()]
            && let [&head] = Vec::from_iter(&state.heads)[..]
            && let Some(text) = grammar[head].language.only_text()
            && !state.may_be_empty()
        {
            sequences.push([&start[..], &[(Item::Literal(head), literal(&text))]].concat());
        }
        let text = match item {
            Item::Child(child) => language.type_name(*child),
            _ => place(index).source.text()[place(index).span.range()].to_owned(),
        };
        start.push((item.clone(), text));
        budget::keep(2 * start.len() * (size_of::<(Item, String)>() + 16));
        sequences.push(start.clone());
    }
    // One token is what the round looks at anyway.
    sequences.retain(|it| !matches!(it[..], [(Item::Literal(_), _)]));
    if sequences.len() > MAX_GUARDS {
        sequences.drain(MAX_GUARDS - 1..sequences.len() - 1);
    }

    let guard = |sequence: Vec<(Item, String)>| {
        let (looked_for, texts): (Vec<_>, Vec<_>) = sequence.into_iter().unzip();
        let text = format!("<? {} ?>", texts.join(" "));
        let mut edit = Edit { location: place(first), replacement: text.clone() };
        if !is_guarded {
            edit.location.span.end = edit.location.span.start;
            edit.replacement.push(' ');
        }
        let mut items = grammar[production].items.clone();
        let attractor = Item::Attractor(Attractor::Sequence(looked_for));
        items.splice(first..first + usize::from(is_guarded), [attractor]);
        Guard { text, edit, items }
    };
    sequences.into_iter().map(guard).collect()
}

/// A literal as a right-hand side has it.
fn literal(text: &str) -> String {
    if text.chars().all(|it| it.is_alphanumeric() || "()[]{}".contains(it)) {
        text.to_owned()
    } else {
        format!("{text:?}")
    }
}
