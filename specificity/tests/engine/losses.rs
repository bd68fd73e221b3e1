//! Holds the search for losses to a plain enumeration of the short texts of random grammars.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use metafront_specificity::{
    Attractor, Grammar, Item, ModeId, NonterminalId, Parser, Repetition, Symbol, TerminalId, Type,
    find_losses,
};

use crate::notation;
use crate::plain::Plain;
use crate::random_grammar::{draft, repair};
use crate::vocabulary::SHORT_TEXTS;

const MOST_TOKENS: usize = 6;
/// Of each nonterminal, only the shortest texts are kept.
const MOST_TEXTS: usize = 150;

/// Texts, each with its number of tokens.
type Texts = BTreeSet<(usize, String)>;

fn space(grammar: &Grammar, mode: ModeId) -> &'static str {
    if grammar[mode].omit.contains(" ") { " " } else { "" }
}

/// Writes out what the productions derive, whatever their attractors say.
struct Enumeration<'g> {
    grammar: &'g Grammar,
    tokens: Vec<Texts>,
    texts: Vec<Texts>,
}

impl Enumeration<'_> {
    fn texts_of(grammar: &Grammar, start: NonterminalId) -> Texts {
        let literals =
            Vec::from_iter(grammar.terminals().filter_map(|it| grammar[it].language.only_text()));
        let tokens = |terminal: TerminalId| {
            let language = &grammar[terminal].language;
            // A keyword in the place of a name is no loss.
            let others =
                SHORT_TEXTS.iter().filter(|it| language.contains(it) && !literals.contains(it));
            let texts = language.only_text().into_iter().chain(others.take(2).cloned());
            texts.map(|text| (1, text)).collect()
        };
        let texts = vec![Texts::new(); grammar.nonterminals().len()];
        let mut all =
            Enumeration { grammar, tokens: grammar.terminals().map(tokens).collect(), texts };
        for _ in 0..MOST_TOKENS {
            for id in Vec::from_iter(grammar.nonterminals()).into_iter().rev() {
                let mode = grammar[id].mode;
                let of = |&production: &metafront_specificity::ProductionId| {
                    let parts = Vec::from_iter(grammar[production].consumed());
                    parts
                        .iter()
                        .fold(empty(), |left, &it| all.join(&left, &all.part(it, mode), mode))
                };
                all.texts[id.index()] = shortest(grammar[id].productions.iter().flat_map(of));
            }
        }
        all.texts.swap_remove(start.index())
    }

    fn part(&self, part: Type, mode: ModeId) -> Texts {
        let one = match part.symbol() {
            Symbol::Terminal(id) => &self.tokens[id.index()],
            Symbol::Nonterminal(id) => &self.texts[id.index()],
        };
        let Type::List(list) = part else { return one.clone() };
        let more =
            list.separator.map_or(one.clone(), |it| self.join(&self.tokens[it.index()], one, mode));
        let mut all = one.clone();
        for _ in 0..if list.repetition == Repetition::Optional { 0 } else { 2 } {
            all.extend(self.join(&all, &more, mode));
        }
        all.extend(empty().into_iter().filter(|_| list.repetition != Repetition::Plus));
        shortest(all)
    }

    fn join(&self, left: &Texts, right: &Texts, mode: ModeId) -> Texts {
        shortest(left.iter().flat_map(|(count, left)| {
            right.iter().take_while(move |it| count + it.0 <= MOST_TOKENS).take(20).map(
                move |(more, right)| {
                    let gap = if *count > 0 && *more > 0 { space(self.grammar, mode) } else { "" };
                    (count + more, format!("{left}{gap}{right}"))
                },
            )
        }))
    }
}

fn empty() -> Texts {
    Texts::from([(0, String::new())])
}

fn shortest(texts: impl IntoIterator<Item = (usize, String)>) -> Texts {
    Texts::from_iter(texts).into_iter().take(MOST_TEXTS).collect()
}

/// Reads a text character by character, in every way that the productions allow.
struct Recogniser<'r> {
    grammar: &'r Grammar,
    text: &'r str,
    /// Decides the attractors. Without it, one holds where what it looks for is derived.
    parser: Option<&'r Plain<'r>>,
    /// A nonterminal that is asked for itself, through an attractor, derives nothing.
    known: BTreeMap<(NonterminalId, Spot), BTreeSet<Spot>>,
}

/// Where the last token ended, and how many more an attractor needs, if it counts them.
type Spot = (usize, Option<u32>);

impl<'r> Recogniser<'r> {
    fn derives(grammar: &'r Grammar, parser: Option<&'r Plain<'r>>, text: &'r str) -> bool {
        let start = notation::start(grammar);
        let mut reader = Self { grammar, text, parser, known: BTreeMap::new() };
        reader.symbol(Symbol::Nonterminal(start), (0, None)).contains(&(text.len(), None))
    }

    fn symbol(&mut self, symbol: Symbol, from @ (at, needed): Spot) -> BTreeSet<Spot> {
        let grammar = self.grammar;
        let id = match symbol {
            Symbol::Nonterminal(id) => id,
            Symbol::Terminal(id) => {
                let lengths = grammar[id].language.prefixes(&self.text[at..]);
                return lengths.map(|it| (at + it, needed.map(|it| it - 1))).collect();
            }
        };
        if let Some(ends) = self.known.get(&(id, from)) {
            return ends.clone();
        }
        self.known.insert((id, from), BTreeSet::new());
        let (mode, own) = (grammar[id].mode, Item::Child(Type::One(symbol)));
        let forms = grammar[id].productions.iter().map(|&it| {
            Vec::from_iter(grammar[it].items.iter().filter(|it| !matches!(it, Item::Directive(_))))
        });
        let (tails, seeds): (Vec<_>, Vec<_>) = forms.partition(|it| it.first() == Some(&&own));
        let mut waiting =
            Vec::from_iter(seeds.iter().flat_map(|it| self.items(it, mode, at, from)));
        let mut ends = BTreeSet::new();
        while let Some(end) = waiting.pop() {
            if ends.insert(end) {
                waiting.extend(tails.iter().flat_map(|it| self.items(&it[1..], mode, at, end)));
            }
        }
        self.known.insert((id, from), ends.clone());
        ends
    }

    /// Reads some items of a rule that began at `start`.
    fn items(
        &mut self,
        items: &[&'r Item],
        mode: ModeId,
        start: usize,
        from: Spot,
    ) -> BTreeSet<Spot> {
        items.iter().fold(BTreeSet::from([from]), |spots, &item| {
            spots.into_iter().flat_map(|spot| self.item(item, mode, start, spot)).collect()
        })
    }

    fn item(&mut self, item: &'r Item, mode: ModeId, start: usize, from: Spot) -> BTreeSet<Spot> {
        let list = match *item {
            _ if from.1 == Some(0) => return [from].into(),
            Item::Literal(id) => return self.spaced(Symbol::Terminal(id), mode, start, from),
            Item::Child(Type::One(symbol)) => return self.spaced(symbol, mode, start, from),
            Item::Child(Type::List(list)) => list,
            Item::Attractor(ref it) if !self.holds(it, mode, self.skip(mode, start, from.0)) => {
                return [].into();
            }
            _ => return [from].into(),
        };
        let mut ends = BTreeSet::from_iter((list.repetition != Repetition::Plus).then_some(from));
        let mut waiting = Vec::from_iter(self.spaced(list.element, mode, start, from));
        while let Some(end) = waiting.pop() {
            if ends.insert(end) && list.repetition != Repetition::Optional {
                let separated =
                    list.separator.map(|it| self.spaced(Symbol::Terminal(it), mode, start, end));
                for spot in separated.unwrap_or([end].into()) {
                    waiting.extend(self.spaced(list.element, mode, start, spot));
                }
            }
        }
        ends
    }

    fn spaced(&mut self, symbol: Symbol, mode: ModeId, start: usize, from: Spot) -> BTreeSet<Spot> {
        if from.1 == Some(0) {
            return [from].into();
        }
        let at = self.skip(mode, start, from.0);
        self.symbol(symbol, (at, from.1))
            .into_iter()
            .map(|end| if end.0 == at { from } else { end })
            .collect()
    }

    fn skip(&self, mode: ModeId, start: usize, at: usize) -> usize {
        let gap = space(self.grammar, mode);
        if at > start && self.text[at..].starts_with(gap) { at + gap.len() } else { at }
    }

    fn holds(&mut self, attractor: &'r Attractor, mode: ModeId, at: usize) -> bool {
        if let Some(parser) = self.parser {
            return parser.attracts(&Item::Attractor(attractor.clone()), mode, self.text, at);
        }
        let ends = match attractor {
            Attractor::Sequence(items) => self.items(&Vec::from_iter(items), mode, at, (at, None)),
            &Attractor::Bounded(id, bound) => {
                self.symbol(Symbol::Nonterminal(id), (at, Some(bound)))
            }
            _ => unreachable!("random grammars have no other attractors"),
        };
        !ends.is_empty()
    }
}

#[test]
fn nearly_every_grammar_that_refuses_a_short_text_has_a_loss_and_none_is_false() {
    let (mut compiled, mut refusing, mut warned, mut examples) = (0, 0, 0, 0);
    let mut missed = Vec::new();
    for seed in crate::seeds(300) {
        let Some((source, tables)) = repair(&draft(&mut Rng::with_seed(seed))) else { continue };
        let (grammar, mut parser) = (tables.grammar(), Parser::new(&tables));
        let (start, plain) = (notation::start(grammar), Plain::new(grammar));
        let mut is_lost = |text: &str, attractors| {
            parser.parse(text, start).is_err() && Recogniser::derives(grammar, attractors, text)
        };
        let losses = find_losses(&tables, start, |_| true);
        for loss in &losses {
            // An attractor may fail through the very loss, so here it only has to be derived.
            assert!(is_lost(&loss.example, None), "{loss:?} is false for\n{source}");
        }
        let lost = Enumeration::texts_of(grammar, start)
            .into_iter()
            .find(|(_, text)| is_lost(text, Some(&plain)));
        compiled += 1;
        examples += losses.len();
        warned += usize::from(!losses.is_empty());
        refusing += usize::from(lost.is_some());
        missed.extend(
            lost.filter(|_| losses.is_empty()).map(|(_, text)| format!("`{text}` in\n{source}")),
        );
    }
    missed.sort_by_key(String::len);
    let found = refusing - missed.len();
    println!(
        "{compiled} grammars, {warned} with {examples} examples; {found} of {refusing} that refuse a short text"
    );
    assert!(refusing > compiled / 10 && 100 * found >= 95 * refusing, "{}", missed.join("\n\n"));
}
