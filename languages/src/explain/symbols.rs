//! Names symbols for messages: as the grammar's author wrote them (`<Expression>`), or as the
//! writer of a program knows them ("an expression").

use metafront_specificity::{
    Grammar, NonterminalId, Production, ProductionId, Symbol, TerminalId, Type,
};

use crate::language::{Ladder, Language};
use crate::wording::{noun_phrase, quoted, sign};

impl Language {
    /// A symbol in the terms of someone who writes programs: "an expression", "`;`".
    pub fn describe(&self, symbol: Symbol) -> String {
        self.in_words(symbol).unwrap_or_else(|| format!("`{}`", self.type_name(Type::One(symbol))))
    }

    /// As [`Self::describe`], if the symbol has one text, or a name that says what it is.
    pub(super) fn in_words(&self, symbol: Symbol) -> Option<String> {
        let grammar = self.grammar();
        match symbol {
            Symbol::Terminal(id) => match (grammar[id].language.only_text(), &grammar[id].name) {
                (None, Some(name)) => noun_phrase(name),
                (text, _) => Some(quoted(&text.unwrap_or_default())),
            },
            Symbol::Nonterminal(id) => {
                // The levels of a `precedence` go by the name of the whole expression.
                let has_level = |it: &&Ladder| it.rungs[..it.rungs.len() - 1].contains(&id);
                let whole = self.ladders().iter().find(has_level).map(|it| it.rungs[0]);
                let name = &grammar[whole.unwrap_or_else(|| best_known_level(grammar, id))].name;
                // One word in lower case is mostly short for another, as `exp` and `stat` are.
                let is_short = name.chars().all(char::is_lowercase);
                noun_phrase(name).map(|noun| if is_short { format!("`<{name}>`") } else { noun })
            }
        }
    }

    /// `Statement[if]`
    pub fn production_name(&self, production: ProductionId) -> String {
        let Production { nonterminal, label, .. } = &self.grammar()[production];
        format!("{}[{label}]", self.symbol_name(Symbol::Nonterminal(*nonterminal)))
    }

    /// `Member`, or `Json.Member` if the language has two of that name.
    #[doc(hidden)]
    pub fn symbol_name(&self, symbol: Symbol) -> String {
        let name = symbol_name(self.grammar(), symbol);
        self.names.told_apart(&name, symbol).unwrap_or(name)
    }

    /// `<Expression>`, or `<Expression* ",">`
    pub fn type_name(&self, type_: Type) -> String {
        let grammar = self.grammar();
        let list = match type_ {
            Type::One(symbol) => return format!("<{}>", self.symbol_name(symbol)),
            Type::List(list) => list,
        };
        let sign = sign(list.repetition);
        let separator = list.separator.and_then(|id| grammar[id].language.only_text());
        let separator = separator.map(|text| format!(" {text:?}")).unwrap_or_default();
        format!("<{}{sign}{separator}>", self.symbol_name(list.element))
    }
}

pub(super) fn production_name(grammar: &Grammar, production: ProductionId) -> String {
    let Production { nonterminal, label, .. } = &grammar[production];
    format!("{}[{label}]", grammar[*nonterminal].name)
}

/// `` `<Number>` `` or `` `if` ``
pub(super) fn terminal_as_written(grammar: &Grammar, terminal: TerminalId) -> String {
    match &grammar[terminal].name {
        Some(name) => format!("`<{name}>`"),
        None => quoted(&grammar[terminal].language.only_text().unwrap_or_default()),
    }
}

pub(super) fn symbol_name(grammar: &Grammar, symbol: Symbol) -> String {
    match symbol {
        Symbol::Nonterminal(id) => grammar[id].name.clone(),
        Symbol::Terminal(id) => (grammar[id].name.clone()).unwrap_or_else(|| {
            format!("{:?}", grammar[id].language.only_text().unwrap_or_default())
        }),
    }
}

/// The `M` of a production `N --> <M>`.
fn unit_operand(production: &Production) -> Option<NonterminalId> {
    let mut items = production.consumed();
    match (items.next(), items.next()) {
        (Some(Type::One(Symbol::Nonterminal(operand))), None) => Some(operand),
        _ => None,
    }
}

/// Nobody expects "a multiplicative". A level of a precedence ladder (it is recursive, and has a
/// unit production) goes by the name of the level at or above it that the grammar uses most.
fn best_known_level(grammar: &Grammar, level: NonterminalId) -> NonterminalId {
    let as_child = |nonterminal| Type::One(Symbol::Nonterminal(nonterminal));
    let mut own = grammar[level].productions.iter().map(|&id| &grammar[id]);
    if !own.clone().any(|production| unit_operand(production).is_some())
        || !own.any(|production| production.children().any(|child| child == as_child(level)))
    {
        return level;
    }
    let productions = || grammar.productions().map(|id| &grammar[id]);
    let (mut ladder, mut next) = (vec![level], 0);
    while let Some(&lower) = ladder.get(next) {
        next += 1;
        for production in productions().filter(|it| unit_operand(it) == Some(lower)) {
            if !ladder.contains(&production.nonterminal) {
                ladder.push(production.nonterminal);
            }
        }
    }
    let uses =
        |level| productions().filter(|it| it.children().any(|it| it == as_child(level))).count();
    ladder.into_iter().max_by_key(|&level| uses(level)).unwrap_or(level)
}
