//! Generates seeded random programs of a language, for testing what is built on it.
//!
//! A uniform choice would hardly ever get through fifteen levels of precedence to an extension's
//! production. So each part of a program picks a production as its goal, and heads for it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use fastrand::Rng;
use metafront_specificity::{
    Grammar, Item, ModeId, NonterminalId, Parser, ProductionId, Repetition, Symbol, TerminalId,
    Type, Word,
};

use crate::sample::Samples;
use crate::{Language, Limits, Source};

/// How many goals may lie inside one another.
const DEPTH: u32 = 4;
/// A program sets no new goal once it has this many tokens.
const ENOUGH_TOKENS: usize = 200;
/// After so many texts in a row that do not parse, the programs end.
const ATTEMPTS: usize = 1000;
/// The length of a step through an extension's production, where one through the base's is 1.
/// Otherwise an operator that skips levels of precedence would lie on nearly every way.
const DETOUR: u32 = 100;
/// What is put into a token, where its terminal allows it.
const CHARACTERS: &str = "abnxzAZ019_$é \"'\\/*-.{}";

/// An iterator over programs that parse. The same seed gives the same programs.
///
/// Half of the goals come from the module that declares `start`. The other modules share the rest
/// equally, so a small extension is used as often as a large one.
///
/// ```
/// # use metafront_languages::{Limits, Loader, RandomPrograms, Source, link, syntax::LanguageModule};
/// # let text = r#"language Sum { Sum[all] --> <Term+ "+"> ;  Term[x] --> x ; [group] --> ( <Sum> ) ; }"#;
/// # let files = vec![Source::new("Sum.mf", text)];
/// # let mut loader = Loader::<LanguageModule>::new(&files, &[], Limits::default());
/// # let module = loader.load_name("Sum").unwrap();
/// # let sums = link(&loader.finish().0, &[module], Limits::default()).unwrap();
/// let programs = |seed| Vec::from_iter(RandomPrograms::new(&sums, sums.start().unwrap(), seed).take(9));
/// assert!(programs(1).iter().any(|program| program.contains('(')));
/// assert_eq!(programs(1), programs(1));
/// assert_ne!(programs(1), programs(2));
/// ```
pub struct RandomPrograms<'l> {
    language: &'l Language,
    grammar: &'l Grammar,
    start: NonterminalId,
    samples: Samples<'l>,
    /// The productions of the start's module, sorted.
    base: Vec<ProductionId>,
    /// The productions of each other module.
    extensions: Vec<Vec<ProductionId>>,
    /// For each nonterminal, the production of a shortest text, unless even that is very long.
    shortest: Vec<Option<ProductionId>>,
    /// `distances[a][b]`: the length of the shortest way from an `a` down to a `b`.
    distances: Vec<Vec<Option<u32>>>,
    random: Rng,
    pub(crate) characters: Vec<char>,
    text: String,
    words: Vec<Word>,
    /// The mode of the production that skips what stands before the next token.
    between: Option<ModeId>,
}

impl<'l> RandomPrograms<'l> {
    /// Texts of `start`, which is a nonterminal of `language`.
    pub fn new(language: &'l Language, start: NonterminalId, seed: u64) -> Self {
        let grammar = language.grammar();
        let samples = Samples::new(grammar);
        let mut modules = BTreeMap::<_, Vec<_>>::new();
        for id in grammar.productions() {
            modules.entry(language.production_site(id).module).or_default().push(id);
        }
        let shortest = |nonterminal: NonterminalId| {
            let length = |&id| Some((samples.production(id)?.len(), id));
            Some(grammar[nonterminal].productions.iter().filter_map(length).min()?.1)
        };
        let base = modules.remove(&language.nonterminal_site(start).module).unwrap_or_default();
        Self {
            language,
            grammar,
            start,
            extensions: modules.into_values().collect(),
            shortest: grammar.nonterminals().map(shortest).collect(),
            distances: grammar.nonterminals().map(|from| distances(grammar, &base, from)).collect(),
            base,
            samples,
            random: Rng::with_seed(seed),
            characters: CHARACTERS.chars().collect(),
            text: String::new(),
            words: Vec::new(),
            between: None,
        }
    }

    /// Derives one more text, which need not parse, and gives it with its tokens. It gives up at a
    /// nonterminal whose shortest text is very long.
    pub(crate) fn draw(&mut self) -> Option<(&str, &[Word])> {
        (self.text, self.words, self.between) = (String::new(), Vec::new(), None);
        self.derive(self.start, DEPTH)?;
        Some((&self.text, &self.words))
    }

    /// Writes a `nonterminal`, with up to `depth` goals inside one another.
    fn derive(&mut self, nonterminal: NonterminalId, depth: u32) -> Option<()> {
        let may_grow = depth > 0 && self.words.len() < ENOUGH_TOKENS;
        match may_grow.then(|| self.goal(nonterminal)).flatten() {
            Some(goal) => self.head_for(goal, nonterminal, depth - 1),
            None => self.production(self.shortest[nonterminal.index()]?, None, 0),
        }
    }

    fn goal(&mut self, from: NonterminalId) -> Option<ProductionId> {
        let extension = self.random.bool().then(|| self.random.choice(&self.extensions));
        let module = extension.flatten().unwrap_or(&self.base);
        let reachable = |&&id: &&ProductionId| self.distance(from, id).is_some();
        let goals = Vec::from_iter(module.iter().filter(reachable).copied());
        let own = &self.grammar[from].productions;
        self.random.choice(if goals.is_empty() { own } else { &goals }).copied()
    }

    fn distance(&self, from: NonterminalId, goal: ProductionId) -> Option<u32> {
        self.distances[from.index()][self.grammar[goal].nonterminal.index()]
    }

    /// Writes a `from` that holds the production `goal`.
    fn head_for(&mut self, goal: ProductionId, from: NonterminalId, depth: u32) -> Option<()> {
        let distance = self.distance(from, goal)?;
        if distance == 0 {
            return self.production(goal, None, depth);
        }
        let steps = children(self.grammar, from).filter(|&(id, _, child)| {
            self.distance(child, goal).is_some_and(|rest| step(&self.base, id) + rest == distance)
        });
        let (production, item, _) = self.random.choice(Vec::from_iter(steps))?;
        self.production(production, Some((item, goal)), depth)
    }

    /// Writes a right-hand side. `way` is the item that leads on to a goal, and that goal.
    fn production(
        &mut self,
        id: ProductionId,
        way: Option<(usize, ProductionId)>,
        depth: u32,
    ) -> Option<()> {
        let (grammar, mode, first) = (self.grammar, self.samples.mode(id), self.words.len());
        for (index, item) in grammar[id].items.iter().enumerate() {
            let Some(child) = item.consumed() else { continue };
            let goal = way.filter(|&(item, _)| item == index).map(|(_, goal)| goal);
            // Most of what lies beside the way stays short.
            let is_aside = way.is_some() && goal.is_none() && self.random.u8(..4) > 0;
            let depth = if is_aside { 0 } else { depth };
            let count = self.count(child, depth).max(usize::from(goal.is_some()));
            let on_the_way = self.random.usize(..count.max(1));
            for element in 0..count {
                if self.words.len() > first {
                    self.between = Some(mode);
                }
                if let Type::List(list) = child
                    && let Some(separator) = list.separator.filter(|_| element > 0)
                {
                    self.token(separator, mode)?;
                }
                match (child.symbol(), goal.filter(|_| element == on_the_way)) {
                    (Symbol::Terminal(terminal), _) => self.token(terminal, mode),
                    (Symbol::Nonterminal(inner), Some(goal)) => self.head_for(goal, inner, depth),
                    (Symbol::Nonterminal(inner), None) => self.derive(inner, depth),
                }?;
            }
        }
        Some(())
    }

    fn count(&mut self, child: Type, depth: u32) -> usize {
        let Type::List(list) = child else { return 1 };
        let least = usize::from(list.repetition == Repetition::Plus);
        let most = if list.repetition == Repetition::Optional { 1 } else { 2 };
        if depth == 0 { least } else { self.random.usize(least..=most) }
    }

    /// Writes a shortest token, with some characters put into it.
    fn token(&mut self, terminal: TerminalId, mode: ModeId) -> Option<()> {
        let mut token = Vec::from_iter(self.samples.token(terminal, mode)?.text.chars());
        for _ in 0..4 {
            let (mut longer, at) = (token.clone(), self.random.usize(..=token.len()));
            // Twice the same character makes most escapes.
            let character = *self.random.choice(&self.characters)?;
            longer.splice(at..at, vec![character; self.random.usize(1..=2)]);
            if self.grammar[terminal].language.contains(&String::from_iter(&longer)) {
                token = longer;
            }
        }
        if let Some(between) = self.between.replace(mode) {
            let spaces = if self.random.u8(..8) == 0 { ["\n", " "] } else { [" ", "\n"] };
            let omit = &self.grammar[between].omit;
            self.text.extend(spaces.into_iter().find(|space| omit.contains(space)));
        }
        self.text.extend(&token);
        self.words.push(Word { terminal, text: String::from_iter(token) });

        Some(())
    }
}

impl Iterator for RandomPrograms<'_> {
    type Item = String;

    /// A derivation knows nothing of attractors and specificity, so the parser has the last word.
    fn next(&mut self) -> Option<String> {
        let mut parser = Parser::new(self.language.tables());
        (0..ATTEMPTS).find_map(|_| {
            self.draw()?;
            let source = Source::new("random", self.text.as_str());
            self.language.parse(&mut parser, &source, self.start, Limits::default()).ok()?;
            Some(std::mem::take(&mut self.text))
        })
    }
}

/// Each child of a `parent` that is a nonterminal, with its production and its index there.
fn children(
    grammar: &Grammar,
    parent: NonterminalId,
) -> impl Iterator<Item = (ProductionId, usize, NonterminalId)> {
    grammar[parent].productions.iter().flat_map(|&id| {
        grammar[id].items.iter().enumerate().filter_map(move |(index, item)| {
            let Item::Child(child) = item else { return None };
            let Symbol::Nonterminal(child) = child.symbol() else { return None };
            Some((id, index, child))
        })
    })
}

fn step(base: &[ProductionId], through: ProductionId) -> u32 {
    if base.binary_search(&through).is_ok() { 1 } else { DETOUR }
}

fn distances(grammar: &Grammar, base: &[ProductionId], from: NonterminalId) -> Vec<Option<u32>> {
    let mut distances = vec![None; grammar.nonterminals().len()];
    let mut queue = BinaryHeap::from([Reverse((0, from))]);
    while let Some(Reverse((distance, nonterminal))) = queue.pop() {
        if distances[nonterminal.index()].is_none() {
            distances[nonterminal.index()] = Some(distance);
            let further = |(id, _, child)| Reverse((distance + step(base, id), child));
            queue.extend(children(grammar, nonterminal).map(further));
        }
    }
    distances
}
