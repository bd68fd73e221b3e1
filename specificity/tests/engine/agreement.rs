//! On random grammars and texts, the engine agrees with the plain parser, and with itself however
//! the productions are ordered.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use metafront_specificity::{Limits, Parser, Tables};

use crate::plain::Plain;
use crate::{notation, problems, random_grammar, random_input, seeds, tree};

const TEXTS_PER_GRAMMAR: usize = 40;

#[derive(Debug, Default)]
struct Tally {
    drafts: usize,
    compiled: usize,
    accepted: usize,
    accepted_long: usize,
    refused: usize,
    given_up: usize,
}

#[test]
fn the_engine_reads_as_the_plain_parser_does() {
    let tally = with_deep_stack(|| {
        let mut tally = Tally::default();
        seeds(600).for_each(|seed| compare(seed, &mut tally));
        tally
    });
    println!("{tally:?}");
    let texts = tally.compiled * TEXTS_PER_GRAMMAR;
    assert!(tally.compiled > tally.drafts * 3 / 4, "{tally:?}");
    assert!(tally.accepted > texts / 4 && tally.refused > texts / 4, "{tally:?}");
    assert!(tally.accepted_long > texts / 500 && tally.given_up < texts / 200, "{tally:?}");
}

#[test]
fn the_order_of_productions_changes_no_problem() {
    let mut faulty = 0;
    for seed in seeds(400) {
        let rng = &mut Rng::with_seed(seed);
        let source = random_grammar::draft(rng);
        let found = kinds_of_problems(&source);
        let shuffled = shuffle(rng, &source);
        assert_eq!(found, kinds_of_problems(&shuffled), "seed {seed}:\n{source}\n\n{shuffled}");
        faulty += u64::from(!found.is_empty());
    }
    assert!(faulty > seeds(400).end / 2, "only {faulty} grammars have problems");
}

/// Of several productions that share a fault, the first one is blamed, so places may differ.
fn kinds_of_problems(source: &str) -> Vec<String> {
    let kind = |problem: &String| {
        let words =
            problem.split(' ').take_while(|word| word.bytes().all(|it| it.is_ascii_lowercase()));
        words.collect::<Vec<_>>().join(" ")
    };
    problems::of(source).iter().map(kind).collect()
}

#[test]
fn the_order_of_productions_changes_no_tree() {
    let mut accepted = 0;
    for seed in seeds(200) {
        let rng = &mut Rng::with_seed(seed);
        let Some((source, tables)) = random_grammar::repair(&random_grammar::draft(rng)) else {
            continue;
        };
        let shuffled = notation::tables(notation::grammar(&shuffle(rng, &source)));
        let mut parsers = [&tables, &shuffled].map(|it| (Parser::new(it), it.grammar()));
        for text in random_input::texts(rng, tables.grammar(), TEXTS_PER_GRAMMAR) {
            let [first, second] =
                parsers.each_mut().map(|(parser, grammar)| tree::read(parser, grammar, &text));
            assert_eq!(first, second, "seed {seed}, on {text:?}:\n{source}");
            accepted += u64::from(first.is_some());
        }
    }
    assert!(accepted > seeds(200).end * 8, "only {accepted} texts were accepted");
}

/// Each text goes to a new parser and to one that has seen all the texts before it.
fn compare(seed: u64, tally: &mut Tally) {
    let rng = &mut Rng::with_seed(seed);
    tally.drafts += 1;
    let Some((source, tables)) = random_grammar::repair(&random_grammar::draft(rng)) else {
        return;
    };
    tally.compiled += 1;
    let grammar = tables.grammar();
    let plain = Plain::new(grammar);
    let mut reused = Parser::new(&tables);
    let texts = random_input::texts(rng, grammar, TEXTS_PER_GRAMMAR);
    for (index, text) in texts.iter().enumerate() {
        let outcome = unless_panic(|| plain.read(text));
        let Ok(expected) = outcome.unwrap_or_else(|| panic!("seed {seed}, {text:?}:\n{source}"))
        else {
            tally.given_up += 1;
            continue;
        };
        let agrees = |parser: &mut Parser| {
            unless_panic(|| tree::read(parser, grammar, text) == expected) == Some(true)
        };
        assert!(agrees(&mut Parser::new(&tables)), "seed {seed}: {}", shrink(&source, text));
        assert!(
            agrees(&mut reused),
            "seed {seed}: {text:?} after {:?}:\n{source}",
            &texts[..index]
        );
        match expected {
            Some(reading) => {
                tally.accepted += 1;
                tally.accepted_long += usize::from(reading.tokens.len() >= 50);
            }
            None => tally.refused += 1,
        }
        if let Ok(derivation) = reused.parse(text, notation::start(grammar)) {
            reused.recycle(derivation);
        }
    }
}

/// Describes the smallest disagreement that is left after dropping productions, items and text.
fn shrink(source: &str, text: &str) -> String {
    let (mut source, mut text) = (source.to_owned(), text.to_owned());
    loop {
        let sources = smaller_sources(&source).into_iter().map(|source| (source, text.clone()));
        let texts = smaller_texts(&text).into_iter().map(|text| (source.clone(), text));
        match texts.chain(sources).find(|(source, text)| disagreement(source, text).is_some()) {
            Some(smaller) => (source, text) = smaller,
            None => {
                let readings = disagreement(&source, &text).unwrap_or_default();
                return format!("on {text:?}\n{source}\n{readings}");
            }
        }
    }
}

fn disagreement(source: &str, text: &str) -> Option<String> {
    let grammar = unless_panic(|| notation::grammar(source))?;
    let tables = Tables::compile(grammar.clone(), Limits::default()).ok()?;
    let plain = Plain::new(&grammar).read(text).ok()?;
    let Some(engine) = unless_panic(|| tree::read(&mut Parser::new(&tables), &grammar, text))
    else {
        return Some("the engine panics".to_owned());
    };
    let show = |reading: &Option<tree::Reading>| {
        reading.as_ref().map(|it| format!("{} {:?}", it.tree.term(text), it.tokens))
    };
    (plain != engine).then(|| format!("plain:  {:?}\nengine: {:?}", show(&plain), show(&engine)))
}

fn smaller_sources(source: &str) -> Vec<String> {
    let lines = notation::lines(source);
    let mut smaller = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let words: Vec<_> = line.split_whitespace().collect();
        let shorter = (2..words.len())
            .filter(|&word| words[1] == "=" && !matches!(words[word], "<?" | "?>"))
            .map(|word| [&words[..word], &words[word + 1..]].concat().join(" "))
            .filter(|line| !line.contains("<? ?>"));
        for line in std::iter::once(String::new()).chain(shorter) {
            let lines = [&lines[..index], &[line.as_str()], &lines[index + 1..]].concat();
            smaller.push(notation::lines(&lines.join("\n")).join("\n"));
        }
    }
    smaller
}

fn smaller_texts(text: &str) -> Vec<String> {
    let characters: Vec<_> = text.chars().collect();
    let cuts = [64, 16, 4, 3, 2, 1].into_iter().flat_map(|length| {
        (length..=characters.len()).step_by(length.div_ceil(4)).map(move |end| end - length..end)
    });
    cuts.map(|cut| characters[..cut.start].iter().chain(&characters[cut.end..]).collect()).collect()
}

fn shuffle(rng: &mut Rng, source: &str) -> String {
    let mut lines = notation::lines(source);
    rng.shuffle(&mut lines);
    lines.join("\n")
}

fn unless_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

/// The plain parser recurses on the depth of its text.
fn with_deep_stack<T: Send + 'static>(work: fn() -> T) -> T {
    let thread = std::thread::Builder::new().stack_size(64 << 20).spawn(work);
    thread.expect("a thread starts").join().expect("the comparison passes")
}
