//! Random grammars, in the tests' notation. Each draws on a few tokens only, so that they compete.

use fastrand::Rng;
use metafront_specificity::{Grammar, Limits, Problem, Tables};

use crate::notation;
use crate::vocabulary::MODES;

const NONTERMINALS: [&str; 6] = ["S", "A", "B", "C", "D", "E"];

/// Tokens that start alike, or lie inside each other.
const FAMILIES: [&[&str]; 8] = [
    &["&", "&&", "&&&", "&|"],
    &["&", "&&", "Ampersands"],
    &["a", "ab", "abc", "b"],
    &["Id", "ab", "a", "é"],
    &["Name", "Id", "Ab", "a", "c0"],
    &["Letter", "Number", "0", "01", "ab"],
    &["(", ")", ",", "()"],
    &["Quoted", "|", "||", "Bc"],
];

/// A grammar as it was drawn: most have problems.
pub(crate) fn draft(rng: &mut Rng) -> String {
    let names = &NONTERMINALS[..rng.usize(1..=NONTERMINALS.len())];
    let families = rng.usize(1..=3);
    let tokens = rng.choose_multiple(FAMILIES, families).concat();
    let attractor_share = rng.choice([0, 10, 25, 50]).unwrap();
    let mut author = Author { rng, names, tokens, attractor_share, owner: 0 };
    let has_many_modes = author.chance(35);
    let mut mode = author.pick(&["spaced", "worded", "commented"]);
    let mut lines = Vec::new();
    for (owner, name) in names.iter().enumerate() {
        author.owner = owner;
        lines.push(format!("{name} in {mode}"));
        for label in ('p'..).take(author.rng.usize(1..=5)) {
            lines.push(format!("{name}.{label}{owner} = {}", author.production()));
        }
        if has_many_modes {
            mode = author.rng.choice(MODES.keys()).unwrap();
        }
    }
    lines.join("\n")
}

/// Drops the productions that the checks blame, in the hope that something is left.
pub(crate) fn repair(draft: &str) -> Option<(String, Tables)> {
    let mut lines: Vec<_> = notation::lines(draft).into_iter().map(str::to_owned).collect();
    for _ in 0..12 {
        let source = lines.join("\n");
        let grammar = notation::grammar(&source);
        match Tables::compile(grammar.clone(), Limits::default()) {
            Ok(tables) => return Some((source, tables)),
            Err(problems) => mend(&mut lines, &grammar, &problems[0]),
        }
    }
    None
}

fn mend(lines: &mut Vec<String>, grammar: &Grammar, problem: &Problem) {
    let blamed = match problem {
        Problem::Underivable { nonterminal } => {
            let (name, number) = (&grammar[*nonterminal].name, nonterminal.index());
            return lines.push(format!("{name}.base{number} = ( )"));
        }
        Problem::EmptyTerminal { place, .. } | Problem::EmptyElement { place } => place.production,
        Problem::LeftRecursion { cycle } => cycle[cycle.len() - 1].production,
        Problem::EmptyTail { production } => *production,
        Problem::SameProductions { productions } => productions[1],
        Problem::Clash { places, .. }
        | Problem::TerminalOverlap { places, .. }
        | Problem::AttractorOverlap { places, .. } => places[1].production,
        _ => panic!("a small grammar has the problem {problem:?}"),
    };
    let label = format!(".{} =", grammar[blamed].label);
    lines.retain(|line| !line.contains(&label));
}

struct Author<'r> {
    rng: &'r mut Rng,
    names: &'static [&'static str],
    tokens: Vec<&'static str>,
    /// Of a hundred productions, how many start with an attractor.
    attractor_share: u32,
    /// The index of the nonterminal being written.
    owner: usize,
}

impl Author<'_> {
    fn production(&mut self) -> String {
        let own = self.names[self.owner];
        match self.rng.u32(..100) {
            0..8 => String::new(),
            8..22 => format!("<{}>", self.symbol(true)),
            22..25 => format!("<? {} ?>", self.token()),
            25..40 => format!("{}<{own}> {}", self.pick(&["", "", "", "</> "]), self.guarded()),
            40..46 => format!("{} <{}> {}", self.token(), self.pick(self.names), self.token()),
            _ => self.guarded(),
        }
    }

    /// Items, perhaps behind an attractor, which mostly looks for those very items.
    fn guarded(&mut self) -> String {
        let items = self.items(0);
        if !self.chance(self.attractor_share) {
            return items.join(" ");
        }
        let guard = match (self.rng.u32(..4), self.later_nonterminal()) {
            (0, _) => self.attractor(true, 0),
            (1, Some(name)) => format!("<?{name}:{}?> <{name}>", self.rng.u32(1..=4)),
            _ => format!("<? {} ?>", items[..self.rng.usize(1..=items.len())].join(" ")),
        };
        format!("{guard} {}", items.join(" "))
    }

    fn items(&mut self, nesting: u32) -> Vec<String> {
        (0..self.rng.usize(1..=3)).map(|index| self.item(index == 0, nesting)).collect()
    }

    fn item(&mut self, is_first: bool, nesting: u32) -> String {
        if nesting < 2 && self.chance(self.attractor_share / 4) {
            return self.attractor(is_first, nesting);
        }
        match self.rng.u32(..100) {
            0..42 => self.token().to_owned(),
            42..76 => format!("<{}>", self.symbol(is_first)),
            76..78 => "</>".to_owned(),
            78..90 => format!("<{}{}>", self.symbol(is_first), self.pick(&["?", "*", "+"])),
            _ => format!("<{}{}{}>", self.symbol(is_first), self.pick(&["*", "+"]), self.token()),
        }
    }

    fn attractor(&mut self, is_first: bool, nesting: u32) -> String {
        let name = if is_first { self.later_nonterminal() } else { Some(self.pick(self.names)) };
        match (self.rng.u32(..3), name) {
            (0, Some(name)) => format!("<?{name}:{}?>", self.rng.u32(1..=3)),
            (1, Some(name)) => format!("<? <{name}> ?>"),
            _ => format!("<? {} ?>", self.items(nesting + 1).join(" ")),
        }
    }

    /// A first symbol seldom points back, which would mostly be left recursion.
    fn symbol(&mut self, is_first: bool) -> &'static str {
        if self.chance(25) {
            self.token()
        } else if self.chance(if is_first { 3 } else { 50 }) {
            self.pick(self.names)
        } else {
            self.later_nonterminal().unwrap_or_else(|| self.token())
        }
    }

    fn later_nonterminal(&mut self) -> Option<&'static str> {
        let later = &self.names[self.owner + 1..];
        if self.rng.bool() { later.first() } else { self.rng.choice(later) }.copied()
    }

    fn token(&mut self) -> &'static str {
        self.tokens[self.rng.usize(..self.tokens.len())]
    }

    fn pick(&mut self, words: &[&'static str]) -> &'static str {
        words[self.rng.usize(..words.len())]
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }
}
