//! A terse notation for grammars, so that a test is data and a random failure can be pasted in.
//!
//! Lines end at `;` or a line end, and words stand apart. `S.label = items` is a production and
//! `S in tight` gives a nonterminal its mode. An item is `<X>`, a list (`<X?>`, `<X*>`, `<X+,>`),
//! an attractor (`<?X:2?>`, `<? items ?>`), the directive `</>`, or else a literal. Parsing starts
//! at `S`.

use std::collections::BTreeMap;

use metafront_specificity::{
    Attractor, Directive, Grammar, Item, Limits, List, NonterminalId, Repetition, Symbol, Tables,
    TerminalId, Type,
};

use crate::vocabulary::{MODES, TERMINALS};

pub(crate) fn lines(source: &str) -> Vec<&str> {
    source.split([';', '\n']).map(str::trim).filter(|line| !line.is_empty()).collect()
}

pub(crate) fn grammar(source: &str) -> Grammar {
    let mut modes = BTreeMap::from([("S", "spaced")]);
    let mut productions = Vec::new();
    for line in lines(source) {
        if let Some((head, items)) = line.split_once('=') {
            let (name, label) = head.trim().split_once('.').expect("a production has a label");
            modes.entry(name).or_insert("spaced");
            productions.push((name, label, items));
        } else {
            let (name, mode) = line.split_once(" in ").expect("a production or a mode");
            modes.insert(name, mode);
        }
    }
    let mut grammar = Grammar::default();
    for (name, mode) in modes {
        let [omit, word] = MODES[mode].clone();
        let mode = grammar.add_mode(omit, word);
        grammar.add_nonterminal(name, mode);
    }
    for (name, label, words) in productions {
        let items = items(&mut grammar, &mut words.split_whitespace());
        grammar.add_production(nonterminal(&grammar, name).unwrap(), label, items);
    }
    grammar
}

#[track_caller]
pub(crate) fn tables(grammar: Grammar) -> Tables {
    Tables::compile(grammar, Limits::default()).expect("the grammar is well-formed")
}

pub(crate) fn start(grammar: &Grammar) -> NonterminalId {
    nonterminal(grammar, "S").expect("every grammar declares S")
}

/// Reads what stands between the brackets of a child, such as `X` or `X*,`.
pub(crate) fn child(grammar: &mut Grammar, word: &str) -> Type {
    let Some(mark) = word.find(['?', '*', '+']) else { return Type::One(symbol(grammar, word)) };
    let repetition = match &word[mark..=mark] {
        "?" => Repetition::Optional,
        "*" => Repetition::Star,
        _ => Repetition::Plus,
    };
    let separator = &word[mark + 1..];
    Type::List(List {
        element: symbol(grammar, &word[..mark]),
        repetition,
        separator: (!separator.is_empty()).then(|| terminal(grammar, separator)),
    })
}

pub(crate) fn terminal_name(grammar: &Grammar, id: TerminalId) -> String {
    let terminal = &grammar[id];
    terminal.name.clone().or_else(|| terminal.language.only_text()).expect("a name or a text")
}

fn items<'a>(grammar: &mut Grammar, words: &mut impl Iterator<Item = &'a str>) -> Vec<Item> {
    let mut read = Vec::new();
    while let Some(word) = words.next() {
        read.push(match word {
            "?>" => break,
            "<?" => Item::Attractor(Attractor::Sequence(items(grammar, words))),
            "</>" => Item::Directive(Directive::NewLine),
            _ => item(grammar, word),
        });
    }
    read
}

fn item(grammar: &mut Grammar, word: &str) -> Item {
    let Some(inner) = word.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) else {
        return Item::Literal(terminal(grammar, word));
    };
    let Some((name, bound)) = inner.trim_matches('?').split_once(':') else {
        return Item::Child(child(grammar, inner));
    };
    let sought = nonterminal(grammar, name).expect("a bounded attractor names a nonterminal");
    Item::Attractor(Attractor::Bounded(sought, bound.parse().expect("a number of tokens")))
}

fn symbol(grammar: &mut Grammar, name: &str) -> Symbol {
    nonterminal(grammar, name)
        .map_or_else(|| Symbol::Terminal(terminal(grammar, name)), Symbol::Nonterminal)
}

fn nonterminal(grammar: &Grammar, name: &str) -> Option<NonterminalId> {
    grammar.nonterminals().find(|&id| grammar[id].name == name)
}

fn terminal(grammar: &mut Grammar, name: &str) -> TerminalId {
    match TERMINALS.get(name) {
        Some(language) => grammar.add_terminal(Some(name), language.clone()),
        None => grammar.add_literal(name),
    }
}
