//! Finds shortest texts of a grammar's parts, from which the examples in messages are made.
//!
//! The grammar is read as a context-free one, so it need not be well-formed. The price is that the
//! real parser may read a text otherwise, because of an attractor or a more specific candidate. A
//! caller must therefore confirm a text before it shows it.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use metafront_specificity::{
    Grammar, Item, ItemPlace, Limits, ModeId, NonterminalId, ProductionId, Repetition, Symbol,
    TerminalId, Type, budget,
};

/// Nobody reads a longer example, and a shortest text can be exponential in the grammar.
const MOST_TOKENS: usize = 500;

/// A token of a sample.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// Its terminal.
    pub terminal: TerminalId,
    /// The mode of the production that reads it.
    pub mode: ModeId,
    /// Its text.
    pub text: String,
}

/// The memory of some tokens.
pub fn weight(tokens: &[Token]) -> usize {
    tokens.iter().map(|token| 2 * size_of::<Token>() + token.text.len()).sum()
}

/// What stands around a nonterminal in a whole input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Context {
    /// The tokens before it.
    pub before: Vec<Token>,
    /// The tokens after it.
    pub after: Vec<Token>,
    /// The children that lead to it, from the start symbol inwards.
    pub path: Vec<ItemPlace>,
}

impl Context {
    /// The whole input, with `inner` in the nonterminal's place.
    pub fn around(&self, inner: &[Token]) -> Vec<Token> {
        [&self.before, inner, &self.after].concat()
    }

    /// Its memory.
    pub fn weight(&self) -> usize {
        size_of::<Self>() + weight(&self.before) + weight(&self.after) + size_of_val(&self.path[..])
    }

    fn len(&self) -> usize {
        self.before.len() + self.after.len()
    }
}

/// The shortest texts of one grammar. `None` stands for no text, or only very long ones.
pub struct Samples<'g> {
    grammar: &'g Grammar,
    texts: Vec<Option<String>>,
    shortest: Vec<Option<Vec<Token>>>,
}

impl<'g> Samples<'g> {
    /// Finds a shortest text for each symbol.
    pub fn new(grammar: &'g Grammar) -> Self {
        let shortest = vec![None; grammar.nonterminals().len()];
        let mut samples = Self { grammar, texts: terminal_texts(grammar), shortest };
        let mut users = vec![Vec::new(); grammar.nonterminals().len()];
        for production in grammar.productions() {
            for child in grammar[production].children() {
                if let Symbol::Nonterminal(child) = child.symbol() {
                    users[child.index()].push(production);
                }
            }
        }
        // Passes over the productions in their order, each visiting only those with a changed child.
        let mut waiting: BTreeSet<_> = grammar.productions().map(|it| (0, it)).collect();
        while let Some((pass, production)) = waiting.pop_first() {
            let Some(tokens) = samples.production(production) else { continue };
            let own = grammar[production].nonterminal.index();
            let known = &mut samples.shortest[own];
            if known.as_ref().is_none_or(|known| tokens.len() < known.len()) {
                budget::keep(weight(&tokens).saturating_sub(known.as_deref().map_or(0, weight)));
                budget::spend(budget::LOOKUP * users[own].len());
                *known = Some(tokens);
                waiting.extend(
                    users[own].iter().map(|&it| (pass + usize::from(it <= production), it)),
                );
            }
        }
        samples
    }

    /// A short token that is no literal of the grammar, unless `terminal` is that literal.
    pub fn token(&self, terminal: TerminalId, mode: ModeId) -> Option<Token> {
        let text = self.texts[terminal.index()].as_ref()?;
        budget::spend(budget::LOOKUP + text.len() / 8);
        Some(Token { terminal, mode, text: text.clone() })
    }

    /// A shortest text of `symbol`, as a child of a production in `mode`.
    pub fn symbol(&self, symbol: Symbol, mode: ModeId) -> Option<Vec<Token>> {
        match symbol {
            Symbol::Terminal(terminal) => Some(vec![self.token(terminal, mode)?]),
            Symbol::Nonterminal(nonterminal) => {
                let tokens = self.shortest[nonterminal.index()].as_ref()?;
                budget::spend(weight(tokens) / 8);
                Some(tokens.clone())
            }
        }
    }

    /// A shortest text of some items of a production in `mode`.
    pub fn items(&self, items: &[Item], mode: ModeId) -> Option<Vec<Token>> {
        let mut tokens = Vec::new();
        for item in items {
            budget::spend(2);
            let symbol = match item.consumed() {
                Some(Type::One(symbol)) => symbol,
                Some(Type::List(it)) if it.repetition == Repetition::Plus => it.element,
                _ => continue,
            };
            tokens.extend(self.symbol(symbol, mode)?);
            if tokens.len() > MOST_TOKENS {
                return None;
            }
        }
        Some(tokens)
    }

    /// A shortest text of a right-hand side.
    pub fn production(&self, production: ProductionId) -> Option<Vec<Token>> {
        self.items(&self.grammar[production].items, self.mode(production))
    }

    /// The mode in which a production scans.
    pub fn mode(&self, production: ProductionId) -> ModeId {
        self.grammar[self.grammar[production].nonterminal].mode
    }

    /// For each place where `target` is a child, a shortest context from `start`; the shortest first.
    pub fn contexts(&self, start: NonterminalId, target: NonterminalId) -> Vec<Context> {
        let mut contexts = Vec::new();
        budget::scratch(|| {
            self.walk(start, Some(target), |nonterminal, context| {
                contexts.extend((nonterminal == target).then(|| context.clone()));
            });
        });
        contexts
    }

    /// For each nonterminal, by its index, the first of its [`Self::contexts`].
    pub fn shortest_contexts(&self, start: NonterminalId) -> Vec<Option<Context>> {
        let mut contexts = vec![None; self.shortest.len()];
        self.walk(start, None, |nonterminal, context| {
            contexts[nonterminal.index()].get_or_insert_with(|| context.clone());
        });
        contexts
    }

    /// Visits contexts from the shortest on: at least one for each nonterminal, and all for `target`.
    fn walk(
        &self,
        start: NonterminalId,
        target: Option<NonterminalId>,
        mut visit: impl FnMut(NonterminalId, &Context),
    ) {
        let mut found = vec![Context::default()];
        let mut queue = BinaryHeap::from([Reverse((0, 0, start))]);
        let mut entered = vec![false; self.shortest.len()];
        while let Some(Reverse((_, index, nonterminal))) = queue.pop() {
            let outer = std::mem::take(&mut found[index]);
            visit(nonterminal, &outer);
            if std::mem::replace(&mut entered[nonterminal.index()], true) {
                continue;
            }
            for &production in &self.grammar[nonterminal].productions {
                for (item, written) in self.grammar[production].items.iter().enumerate() {
                    if let Item::Child(child) = written
                        && let Symbol::Nonterminal(child) = child.symbol()
                        && (Some(child) == target || !entered[child.index()])
                        && let Some(inner) = self.enter(&outer, ItemPlace { production, item })
                    {
                        queue.push(Reverse((inner.len(), found.len(), child)));
                        budget::keep(inner.weight());
                        found.push(inner);
                    }
                }
            }
        }
    }

    /// The context of the item at `place`, if `outer` is that of its production.
    pub fn enter(&self, outer: &Context, place: ItemPlace) -> Option<Context> {
        let (items, mode) = (&self.grammar[place.production].items, self.mode(place.production));
        let before = self.items(&items[..place.item], mode)?;
        let after = self.items(items.get(place.item + 1..).unwrap_or_default(), mode)?;
        let inner = Context {
            before: [&outer.before[..], &before].concat(),
            after: [&after[..], &outer.after].concat(),
            path: [&outer.path[..], &[place]].concat(),
        };
        budget::spend(inner.weight() / 8);
        (inner.len() <= MOST_TOKENS).then_some(inner)
    }

    /// The tokens as one text, apart wherever their modes allow it.
    pub fn join(&self, tokens: &[Token]) -> String {
        budget::spend(weight(tokens) / 8);
        let mut text = tokens.first().map(|token| token.text.clone()).unwrap_or_default();
        for pair in tokens.windows(2) {
            text.push_str(self.grammar.space(&[pair[0].mode, pair[1].mode]));
            text.push_str(&pair[1].text);
        }
        text
    }
}

fn terminal_texts(grammar: &Grammar) -> Vec<Option<String>> {
    let literals: Vec<_> = grammar.terminals().map(|it| grammar[it].language.only_text()).collect();
    let text = |terminal: TerminalId| {
        if let Some(text) = &literals[terminal.index()] {
            return Some(text.clone());
        }
        let mut left = grammar[terminal].language.clone();
        while let Some(text) = left.shortest() {
            budget::spend(literals.len());
            let Some(taken) = literals.iter().position(|it| it.as_ref() == Some(&text)) else {
                return Some(text);
            };
            let literal = &grammar[grammar.terminals().nth(taken)?].language;
            left = left.difference(literal, Limits::default()).ok()?;
        }
        grammar[terminal].language.shortest()
    };
    grammar.terminals().map(text).collect()
}
