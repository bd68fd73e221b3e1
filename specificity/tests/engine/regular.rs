//! Regular languages, held to a matcher that tries every way to split a text.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use fastrand::Rng;
use metafront_specificity::{CharSet, Limits, Regex, RegularLanguage};

use crate::seeds;
use crate::vocabulary::{language, texts_up_to};

/// In order, and of every length in UTF-8.
const CHARACTERS: [char; 5] = ['a', 'b', 'é', '€', '😀'];

static TEXTS: LazyLock<Vec<String>> = LazyLock::new(|| {
    [texts_up_to(2, "\n\u{10FFFF}abé€😀"), texts_up_to(3, "abé😀"), texts_up_to(5, "ab")].concat()
});

/// An expression, with what it means.
struct Sample {
    regex: Regex,
    matches: Box<dyn Fn(&str) -> bool>,
}

fn sample(regex: Regex, matches: impl Fn(&str) -> bool + 'static) -> Sample {
    Sample { regex, matches: Box::new(matches) }
}

fn splits(text: &str) -> impl Iterator<Item = (&str, &str)> {
    (0..=text.len()).filter_map(|middle| text.split_at_checked(middle))
}

fn atom(rng: &mut Rng) -> Sample {
    let mut character = || CHARACTERS[rng.usize(..8) % CHARACTERS.len() % rng.usize(2..=5)];
    let (first, second) = (character(), character());
    let range = first.min(second)..=first.max(second);
    let class = CharSet::from_ranges([(*range.start(), *range.end())]);
    let one = |text: &str| text.parse::<char>().ok();
    match rng.usize(..8) {
        0 => sample(Regex::Class(CharSet::any()), move |it| one(it).is_some()),
        1 => sample(Regex::Class(class.complement()), move |it| {
            one(it).is_some_and(|it| !range.contains(&it))
        }),
        2 | 3 => {
            sample(Regex::Class(class), move |it| one(it).is_some_and(|it| range.contains(&it)))
        }
        _ => {
            let text: String = [first, second][..rng.usize(1..7) / 3].iter().collect();
            sample(Regex::Text(text.clone()), move |it| it == text)
        }
    }
}

fn random(rng: &mut Rng, depth: u32) -> Sample {
    if depth == 0 || rng.u32(..6) == 0 {
        return atom(rng);
    }
    let Sample { regex: left, matches: first } = random(rng, depth - 1);
    let Sample { regex: right, matches: second } = random(rng, depth - 1);
    match rng.u32(..12) {
        0..3 => sample(Regex::Sequence(vec![left, right]), move |it| {
            splits(it).any(|(start, rest)| first(start) && second(rest))
        }),
        3..5 => sample(Regex::Union(vec![left, right]), move |it| first(it) || second(it)),
        5 => sample(Regex::Intersection(vec![left, right]), move |it| first(it) && second(it)),
        6 => sample(Regex::Complement(Box::new(left)), move |it| !first(it)),
        7 => sample(Regex::Language(language(&left)), first),
        8 => sample(Regex::FromTo(Box::new(left), Box::new(right)), move |it| {
            splits(it).any(|(start, rest)| first(start) && ends_at_first(rest, &second))
        }),
        _ => {
            let min = rng.u32(..3);
            let max = rng.bool().then(|| min + rng.u32(..3));
            let regex = Regex::Repeat { body: Box::new(left), min, max };
            sample(regex, move |it| repeats(it, &first, min, max.unwrap_or(u32::MAX)))
        }
    }
}

fn ends_at_first(text: &str, closer: &dyn Fn(&str) -> bool) -> bool {
    let is_closed = |text: &str| splits(text).any(|(_, end)| closer(end));
    splits(text).find(|(start, _)| is_closed(start)).is_some_and(|(_, rest)| rest.is_empty())
}

fn repeats(text: &str, body: &dyn Fn(&str) -> bool, min: u32, max: u32) -> bool {
    if text.is_empty() {
        return min == 0 || body("");
    }
    let goes_on = |rest| repeats(rest, body, min.saturating_sub(1), max - 1);
    max > 0 && splits(text).skip(1).any(|(start, rest)| body(start) && goes_on(rest))
}

fn not(regex: Regex) -> Regex {
    Regex::Complement(Box::new(regex))
}

fn text(text: &str) -> Regex {
    Regex::Text(text.to_owned())
}

fn repeat(body: Regex, min: u32, max: Option<u32>) -> Regex {
    Regex::Repeat { body: Box::new(body), min, max }
}

#[test]
fn a_language_holds_what_its_expression_matches() {
    for seed in seeds(400) {
        let Sample { regex, matches } = random(&mut Rng::with_seed(seed), 3);
        let compiled = language(&regex);
        for text in TEXTS.iter() {
            assert_eq!(compiled.contains(text), matches(text), "seed {seed}, {text:?}: {regex:?}");
        }
        for text in TEXTS.iter().step_by(10) {
            let starts = splits(text).map(|(start, _)| start).filter(|start| matches(start));
            assert!(compiled.prefixes(text).eq(starts.map(str::len)), "seed {seed}, {text:?}");
        }
    }
}

#[test]
fn the_shortest_text_is_in_the_language_and_none_is_shorter() {
    for seed in seeds(400) {
        let Sample { regex, matches } = random(&mut Rng::with_seed(seed), 3);
        let compiled = language(&regex);
        let shortest = compiled.shortest();
        assert_eq!(shortest.is_none(), compiled.is_empty(), "seed {seed}");
        assert!(shortest.as_deref().is_none_or(&matches), "seed {seed}: {shortest:?}");
        for text in TEXTS.iter().filter(|text| matches(text)) {
            let is_no_longer = |it: &String| it.chars().count() <= text.len();
            assert!(shortest.as_ref().is_some_and(is_no_longer), "seed {seed}: {shortest:?}");
        }
        let only = shortest.filter(|text| compiled == RegularLanguage::text(text));
        assert_eq!(compiled.only_text(), only, "seed {seed}");
    }
}

#[test]
fn equal_languages_are_equal_however_they_are_written() {
    let (hasher, limits) = (RandomState::new(), Limits::default());
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let [a, b, c] = [(); 3].map(|()| random(rng, 2).regex).map(|it| move || it.clone());
        let both = language(&a()).intersection(&language(&b()), limits).unwrap();
        let only_a = language(&a()).difference(&language(&b()), limits).unwrap();
        let laws = [
            (not(not(a())), a()),
            (Regex::Language(both.clone()), not(Regex::Union(vec![not(b()), not(a())]))),
            (Regex::Union(vec![Regex::Language(both), Regex::Language(only_a)]), a()),
            (Regex::Intersection(vec![a(), not(a())]), Regex::Language(RegularLanguage::nothing())),
            (repeat(a(), 1, None), Regex::Sequence(vec![repeat(a(), 0, None), a()])),
            (
                Regex::Sequence(vec![a(), Regex::Union(vec![b(), c()])]),
                Regex::Union(vec![
                    Regex::Sequence(vec![a(), c()]),
                    Regex::Sequence(vec![a(), b()]),
                ]),
            ),
        ];
        for (left, right) in laws {
            let (first, second) = (language(&left), language(&right));
            assert!(first == second, "seed {seed}: {left:?} and {right:?}");
            assert_eq!(hasher.hash_one(first), hasher.hash_one(second), "seed {seed}");
        }
        if language(&a()) == language(&b()) {
            let (a, b) = (language(&a()), language(&b()));
            assert!(TEXTS.iter().all(|text| a.contains(text) == b.contains(text)), "seed {seed}");
        }
    }
}

#[test]
fn a_complement_holds_whole_characters_only() {
    let anything = repeat(Regex::Class(CharSet::any()), 0, None);
    assert!(language(&not(anything)).is_empty());
}

#[test]
fn the_shortest_text_is_printable_if_it_can_be() {
    let shortest = language(&Regex::Class(CharSet::any())).shortest().unwrap();
    assert!(shortest.parse::<char>().unwrap().is_ascii_graphic(), "{shortest:?}");
}

#[test]
fn an_automaton_past_the_limit_is_refused() {
    let letter = || Regex::Class(CharSet::from_ranges([('a', 'b')]));
    let a_before_the_last = |count| {
        Regex::Sequence(vec![
            repeat(letter(), 0, None),
            text("a"),
            repeat(letter(), count, Some(count)),
        ])
    };
    let mut limits = Limits::default();
    limits.automaton_states = 100;
    assert!(a_before_the_last(3).compile(limits).is_ok());
    let huge = || repeat(text("a"), u32::MAX, None);
    for regex in [a_before_the_last(8), a_before_the_last(60), huge(), repeat(huge(), 9, None)] {
        assert_eq!(regex.compile(limits).err().map(|error| error.limit), Some(100), "{regex:?}");
    }
    let [left, right] = [11, 13].map(|n| language(&repeat(text(&"a".repeat(n)), 0, None)));
    assert!(left.intersection(&right, limits).is_err());
    assert!(left.difference(&right, limits).is_err());
}
