//! Random texts for a grammar. Sentences are derived without regard to attractors or specificity,
//! so the parser may well refuse them.

use fastrand::Rng;
use metafront_specificity::{
    Grammar, Item, List, ProductionId, Repetition, Symbol, TerminalId, Type,
};

use crate::notation;
use crate::vocabulary::{ALPHABET, SHORT_TEXTS};

/// Sentences, damaged sentences and noise. The last few are long or deep.
pub(crate) fn texts(rng: &mut Rng, grammar: &Grammar, count: usize) -> Vec<String> {
    let samples = grammar.terminals().map(|terminal| samples(grammar, terminal)).collect();
    let mut writer = Writer { rng, grammar, samples, tokens: Vec::new(), budget: 0 };
    (0..count).map(|index| writer.text(index + 3 >= count)).collect()
}

fn samples(grammar: &Grammar, terminal: TerminalId) -> Vec<String> {
    let language = &grammar[terminal].language;
    let short = || SHORT_TEXTS.iter().filter(|text| language.contains(text)).cloned().collect();
    language.only_text().map_or_else(short, |text| vec![text])
}

struct Writer<'a> {
    rng: &'a mut Rng,
    grammar: &'a Grammar,
    /// Some tokens of each terminal, shortest first.
    samples: Vec<Vec<String>>,
    tokens: Vec<String>,
    /// How many more nonterminals may be expanded freely. Below zero, the sentence winds up.
    budget: i32,
}

impl Writer<'_> {
    fn text(&mut self, is_large: bool) -> String {
        self.budget = if is_large { 150 } else { self.rng.i32(0..12) };
        self.tokens.clear();
        let kind = self.rng.u32(..10);
        if kind > 0 {
            self.symbol(Symbol::Nonterminal(notation::start(self.grammar)));
        }
        let mutations = match kind {
            0 => 6,
            1..4 => self.rng.u32(1..3),
            _ => 0,
        };
        (0..mutations).for_each(|_| self.mutate());
        self.join()
    }

    fn symbol(&mut self, symbol: Symbol) {
        let grammar = self.grammar;
        let id = match symbol {
            Symbol::Terminal(id) => return self.token(id.index()),
            Symbol::Nonterminal(_) if self.budget < -60 => return,
            Symbol::Nonterminal(id) => id,
        };
        self.budget -= 1;
        let mut productions = grammar[id].productions.clone();
        self.rng.shuffle(&mut productions);
        let branches = |&id: &ProductionId| {
            let is_token = |child: &Type| matches!(child, Type::One(Symbol::Terminal(_)));
            grammar[id].children().filter(|child| !is_token(child)).count()
        };
        let production = match self.budget {
            ..0 => productions.into_iter().min_by_key(branches),
            0..12 => productions.pop(),
            _ => productions.into_iter().take(3).max_by_key(|id| branches(id).min(1)),
        };
        for item in &grammar[production.expect("a derivable nonterminal")].items {
            match *item {
                Item::Literal(id) => self.token(id.index()),
                Item::Child(Type::One(symbol)) => self.symbol(symbol),
                Item::Child(Type::List(list)) => self.list(list),
                _ => {}
            }
        }
    }

    fn list(&mut self, list: List) {
        let least = i32::from(list.repetition == Repetition::Plus);
        let most = match list.repetition {
            _ if self.budget < 0 => least,
            Repetition::Optional => 1,
            _ => 3 + self.budget / 8,
        };
        for index in 0..self.rng.i32(least..=most) {
            if let Some(separator) = list.separator.filter(|_| index > 0) {
                self.token(separator.index());
            }
            self.symbol(list.element);
        }
    }

    /// Short tokens are the likelier, for they are more often keywords too.
    fn token(&mut self, terminal: usize) {
        let samples = &self.samples[terminal];
        let last = self.rng.usize(..samples.len());
        self.tokens.push(samples[self.rng.usize(..=last)].clone());
    }

    fn mutate(&mut self) {
        let place = self.rng.usize(..=self.tokens.len());
        let after = self.tokens.split_off(place);
        let dropped = self.rng.usize(..2);
        match self.rng.u32(..8) {
            0 => self
                .tokens
                .extend(self.rng.choice(ALPHABET.chars().collect::<Vec<_>>()).map(String::from)),
            1..3 => self.tokens.extend(after.first().cloned()),
            3..7 if !self.samples.is_empty() => {
                let terminal = self.rng.usize(..self.samples.len());
                self.token(terminal);
            }
            _ => {}
        }
        self.tokens.extend(after.into_iter().skip(dropped));
    }

    fn join(&mut self) -> String {
        let spacings: &[&str] = match self.rng.u32(..8) {
            0..3 => &[" "],
            3..5 => &[""],
            5..7 => &["", " "],
            _ => &["", " ", " ", "  ", "\n", "#a &é#", " ## ", ","],
        };
        let mut spacing = || spacings[self.rng.usize(..spacings.len())];
        let spaced: String = self.tokens.iter().map(|token| spacing().to_owned() + token).collect();
        spaced + spacing()
    }
}
