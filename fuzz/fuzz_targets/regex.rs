//! A compiled regular expression accepts the same prefixes as a direct reading of its operators.
//!
//! An input's bytes choose a short text, and then an expression in prefix order.
#![no_main]

use libfuzzer_sys::arbitrary::Unstructured;
use metafront_specificity::budget::Budget;
use metafront_specificity::{CharSet, Regex};

/// Some neighbours, and the characters at the edges of each length in UTF-8 and of the surrogates.
const ALPHABET: [char; 12] = [
    'a',
    'b',
    'c',
    '\0',
    '\x7F',
    '\u{80}',
    '\u{7FF}',
    '\u{800}',
    '\u{D7FF}',
    '\u{E000}',
    '\u{10000}',
    char::MAX,
];

/// A set of positions in the text, one bit for each.
type Positions = u16;

/// For each position, where the matches that start there end.
type Matches = Vec<Positions>;

struct Generator<'b> {
    bytes: Unstructured<'b>,
    text: Vec<char>,
}

impl Generator<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.bytes.choose_index(bound).unwrap_or(0)
    }

    fn character(&mut self) -> char {
        ALPHABET[self.below(ALPHABET.len())]
    }

    fn characters(&mut self, bound: usize) -> Vec<char> {
        (0..self.below(bound)).map(|_| self.character()).collect()
    }

    fn matches(&self, accepts: impl Fn(&[char]) -> bool) -> Matches {
        let len = self.text.len();
        let ends = |start: usize| {
            (start..=len).filter(|&end| accepts(&self.text[start..end])).map(|end| 1 << end).sum()
        };
        (0..=len).map(ends).collect()
    }

    fn expression(&mut self, depth: usize) -> (Regex, Matches) {
        let (empty, anything) = (self.matches(<[char]>::is_empty), self.matches(|_| true));
        match self.below(if depth == 0 { 2 } else { 8 }) {
            0 => {
                let text = self.characters(4);
                (Regex::Text(text.iter().collect()), self.matches(|it| it == text))
            }
            1 => {
                let (one, other, negated) =
                    (self.character(), self.character(), self.below(2) == 1);
                let range = one.min(other)..=one.max(other);
                let set = CharSet::from_ranges([(*range.start(), *range.end())]);
                let matches = self.matches(|it| it.len() == 1 && range.contains(&it[0]) != negated);
                (Regex::Class(if negated { set.complement() } else { set }), matches)
            }
            2 => self.several(depth, Regex::Sequence, empty, then),
            3 => self.several(depth, Regex::Union, self.matches(|_| false), either),
            4 => self.several(depth, Regex::Intersection, anything, |a, b| zip(a, b, |a, b| a & b)),
            5 => {
                let (body, matches) = self.expression(depth - 1);
                (Regex::Complement(body.into()), zip(&anything, &matches, |all, it| all & !it))
            }
            6 => {
                let ((from, opens), (to, closes)) =
                    (self.expression(depth - 1), self.expression(depth - 1));
                let earliest: Matches =
                    then(&anything, &closes).iter().map(|it| it & it.wrapping_neg()).collect();
                (Regex::FromTo(from.into(), to.into()), then(&opens, &earliest))
            }
            _ => {
                let (min, more) = (self.below(4), self.below(5).checked_sub(1));
                let (body, once) = self.expression(depth - 1);
                let least = (0..min).fold(empty, |all, _| then(&all, &once));
                let matches = (0..more.unwrap_or(self.text.len()))
                    .fold(least, |all, _| either(&all, &then(&all, &once)));
                let max = more.map(|more| (min + more) as u32);
                (Regex::Repeat { body: body.into(), min: min as u32, max }, matches)
            }
        }
    }

    fn several(
        &mut self,
        depth: usize,
        operator: fn(Vec<Regex>) -> Regex,
        unit: Matches,
        combine: fn(&[Positions], &[Positions]) -> Matches,
    ) -> (Regex, Matches) {
        let (parts, matches): (Vec<_>, Vec<_>) =
            (0..self.below(4)).map(|_| self.expression(depth - 1)).unzip();
        (operator(parts), matches.iter().fold(unit, |all, one| combine(&all, one)))
    }
}

fn zip(
    left: &[Positions],
    right: &[Positions],
    join: fn(Positions, Positions) -> Positions,
) -> Matches {
    left.iter().zip(right).map(|(&left, &right)| join(left, right)).collect()
}

fn either(left: &[Positions], right: &[Positions]) -> Matches {
    zip(left, right, |left, right| left | right)
}

fn then(first: &[Positions], second: &[Positions]) -> Matches {
    let ends = |middles: &Positions| {
        (0..second.len()).filter(|at| middles >> at & 1 == 1).fold(0, |all, at| all | second[at])
    };
    first.iter().map(ends).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut generator = Generator { bytes: Unstructured::new(bytes), text: Vec::new() };
    generator.text = generator.characters(12);
    let (regex, matches) = generator.expression(6);
    let limits = metafront_fuzz::limits().engine();
    let Ok(Ok(language)) = Budget::new(limits).run(|| regex.compile(limits)) else { return };

    for (start, ends) in matches.iter().enumerate() {
        for end in start..matches.len() {
            let text: String = generator.text[start..end].iter().collect();
            assert_eq!(language.contains(&text), ends >> end & 1 == 1, "{text:?} in {regex:?}");
        }
    }
    assert_eq!(language.shortest().is_some_and(|it| language.contains(&it)), !language.is_empty());
});
