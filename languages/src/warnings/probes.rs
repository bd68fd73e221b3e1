//! Lists *probes*: short token sequences that a new production would claim. `takes_over` then looks
//! for programs of the base language that contain them.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use metafront_specificity::{
    Attractor, Grammar, Item, ProductionId, Repetition, Symbol, TerminalId, Type, budget,
};

use super::mentioned;
use super::network::{Edge, Network};

pub(super) type Probe = Vec<TerminalId>;

/// The production, and what its attractors look for: with the shortest text in each child, and then
/// with one child at a time written in other ways.
pub(super) fn probes(grammar: &Grammar, network: &Network, production: ProductionId) -> Vec<Probe> {
    let forms = forms(&grammar[production].items);
    let mut probes: Vec<Probe> = forms.iter().map(|form| shortest(network, form)).collect();
    let bare = |form: &[Type]| shortest(network, form);
    let filled = |form: &[Type]| filled(grammar, network, form);
    for others in [&bare as &dyn Fn(&[Type]) -> Probe, &filled] {
        for form in &forms {
            for (index, &child) in form.iter().enumerate() {
                let (left, right) = (others(&form[..index]), others(&form[index + 1..]));
                let variants = variants(grammar, network, child);
                for variant in variants {
                    let probe = [&left[..], &variant, &right].concat();
                    budget::keep(budget::weight(&probe));
                    probes.push(probe);
                }
            }
        }
    }
    probes
}

/// The terminals of a production and of the nonterminals below it that `is_new`. Any of them may
/// become a trap, far from the production itself.
pub(super) fn terminals(
    grammar: &Grammar,
    production: ProductionId,
    is_new: impl Fn(ProductionId) -> bool,
) -> BTreeSet<TerminalId> {
    let (mut terminals, mut seen) = (BTreeSet::new(), BTreeSet::new());
    let mut waiting = vec![production];
    while let Some(production) = waiting.pop() {
        for type_ in mentioned(&grammar[production].items) {
            if let Type::List(list) = type_ {
                terminals.extend(list.separator);
            }
            match type_.symbol() {
                Symbol::Terminal(terminal) => terminals.extend([terminal]),
                Symbol::Nonterminal(id) => {
                    let below = &grammar[id].productions;
                    if seen.insert(id) && below.iter().all(|&it| is_new(it)) {
                        waiting.extend(below);
                    }
                }
            }
        }
    }
    terminals
}

/// What `items` read, and for each attractor what is read up to its end.
fn forms(items: &[Item]) -> Vec<Vec<Type>> {
    let (mut all, mut read) = (Vec::new(), Vec::new());
    for item in items {
        let ahead = match item {
            Item::Attractor(Attractor::Sequence(inner)) => forms(inner),
            Item::Attractor(_) => vec![mentioned(std::slice::from_ref(item))],
            _ => Vec::new(),
        };
        let longer = ahead.iter().map(|ahead| [&read[..], ahead].concat());
        all.extend(longer.inspect(|form: &Vec<Type>| budget::keep(size_of_val(&form[..]))));
        read.extend(item.consumed());
    }
    all.push(read);
    all
}

fn shortest(network: &Network, form: &[Type]) -> Probe {
    let is_needed = |type_: &&Type| match type_ {
        Type::One(_) => true,
        Type::List(list) => list.repetition == Repetition::Plus,
    };
    budget::spend(2 * budget::LOOKUP * form.len());
    form.iter().filter(is_needed).flat_map(|type_| network.shortest(type_.symbol())).collect()
}

/// As [`shortest`], with an element in each list, also in those of a child with one production.
fn filled(grammar: &Grammar, network: &Network, form: &[Type]) -> Probe {
    let parts = |type_: &Type| match type_.symbol() {
        Symbol::Nonterminal(id) if let [only] = grammar[id].productions[..] => {
            grammar[only].items.iter().filter_map(Item::consumed).collect()
        }
        _ => vec![*type_],
    };
    budget::spend(4 * budget::LOOKUP * form.len());
    form.iter().flat_map(parts).flat_map(|part| network.shortest(part.symbol())).collect()
}

/// A text for each way to start a child, for each of its own productions, and for a longer list.
fn variants(grammar: &Grammar, network: &Network, child: Type) -> Vec<Probe> {
    let one = network.shortest(child.symbol());
    let mut variants = Vec::new();
    if let Type::List(list) = child {
        variants.extend([one.clone(), [&one[..], list.separator.as_slice(), &one].concat()]);
    }
    let Symbol::Nonterminal(nonterminal) = child.symbol() else { return variants };
    for &production in &grammar[nonterminal].productions {
        variants.extend(forms(&grammar[production].items).iter().map(|it| shortest(network, it)));
    }
    let (mut by_head, mut seen) = (BTreeMap::new(), BTreeSet::new());
    let mut waiting = VecDeque::from([(nonterminal.index(), Vec::new())]);
    while let Some((state, rest)) = waiting.pop_front() {
        if !seen.insert(state) {
            continue;
        }
        for (edge, to) in &network.states[state].edges {
            let Some(after) = &network.states[*to].after else { continue };
            let after = [&after[..], &rest].concat();
            budget::spend(2 * budget::LOOKUP + after.len());
            match *edge {
                Edge::Token(head) => {
                    _ = by_head.entry(head).or_insert([&[head], &after[..]].concat())
                }
                Edge::Call(rule) => waiting.push_back((rule, after)),
                Edge::Skip => {}
            }
            if network.across(edge).is_some_and(<[_]>::is_empty) {
                waiting.push_back((*to, rest.clone()));
            }
        }
    }
    variants.extend(by_head.into_values());
    variants
}
