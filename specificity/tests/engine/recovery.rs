//! Going on after errors, and what may come next.

use std::ops::Range;

use fastrand::Rng;
use metafront_specificity::{Grammar, Parser, Recovery, Tables};

use crate::{notation, random_grammar, random_input, seeds, tree};

const BLOCKS: &str = "S.all = <T*>; T.let = let <Id> : <Sum> .; T.block = { <T*> }
    T.call = <? <Id> ( ?> <Id> ( <Sum*,> ) .; T.jump = <Id> .
    Sum.one = <Atom>; Sum.plus = <Sum> + <Atom>
    Atom.name = <Id>; Atom.number = <Number>; Atom.group = ( <Sum> )";

fn recover(tables: &Tables, text: &str) -> Recovery {
    Parser::new(tables).recover(text, notation::start(tables.grammar()))
}

/// Each case has `^` for a token that is made up, `«»` around what is skipped, and its errors' count.
#[track_caller]
fn check(source: &str, cases: &[(&str, usize)]) {
    let tables = notation::tables(notation::grammar(source));
    for &(marked, errors) in cases {
        let mut text = marked.replace(['^', '«', '»'], "");
        let recovery = recover(&tables, &text);
        let found = recovery.errors.len();
        let mut marks: Vec<_> =
            recovery.skipped.iter().flat_map(|it| [(it.start, '«'), (it.end, '»')]).collect();
        let tokens = tree::copy(&recovery.into_tree().unwrap(), tables.grammar()).tokens;
        marks.extend(tokens.iter().filter(|it| it.is_empty()).map(|it| (it.start, '^')));
        marks.sort();
        marks.iter().rev().for_each(|&(at, mark)| text.insert(at, mark));
        assert_eq!((&*text, found), (marked, errors));
    }
}

#[test]
fn one_token_is_made_up_or_skipped() {
    check(BLOCKS, &[("let a : b^ let c : a .", 1), ("let a «)» : b + 1 .", 1), ("a (b) .", 0)]);
}

#[test]
fn open_constructs_are_ended() {
    check(BLOCKS, &[("let a : ((b +^^^^ let c : a .", 1), ("{ { let^^^^^^", 1)]);
}

#[test]
fn the_repair_that_lasts_wins() {
    check(BLOCKS, &[("{ a . let b : 1^ } c . a . b .", 1), ("{ a . let b : 1 «}» . a . b . }", 1)]);
}

#[test]
fn text_that_fits_nowhere_is_skipped_as_one() {
    check(BLOCKS, &[("a . «) ) 😀 + : )» b . c .", 1), ("«) ) )»", 1)]);
}

#[test]
fn each_of_several_errors_is_found() {
    check(BLOCKS, &[("let a :^ . let b :^ . { c (1, 0^ . a . b . } let^^^^", 4)]);
}

#[test]
fn a_grammar_whose_shortest_text_is_huge_gives_no_tree() {
    let levels = (0..60).map(|level| format!("N{level}.two = <N{0}> <N{0}>", level + 1));
    let source = format!("S.s = <N0>; {}; N60.x = x", levels.collect::<Vec<_>>().join(";"));
    let recovery = recover(&notation::tables(notation::grammar(&source)), "x x x");
    assert_eq!(recovery.errors.len(), 1);
    assert!(recovery.into_tree().is_none());
}

#[test]
fn the_next_terminals_follow_from_the_grammar() {
    let tables = notation::tables(notation::grammar(BLOCKS));
    let grammar = tables.grammar();
    for (text, expected) in [
        ("", "Id let {"),
        ("{ a . ", "Id let { }"),
        ("let a : b", "+ ."),
        ("a", "( ."),
        ("let : b . { let c", ":"),
        ("let a : ( . let", "Id"),
    ] {
        let next = Parser::new(&tables).next_terminals(text, notation::start(grammar));
        let mut names: Vec<_> =
            next.iter().map(|&it| notation::terminal_name(grammar, it)).collect();
        names.sort();
        assert_eq!(names.join(" "), expected, "after {text:?}");
    }
}

#[test]
fn any_text_of_any_grammar_is_recovered() {
    let (mut refused, mut with_several) = (0, 0);
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let Some((source, tables)) = random_grammar::repair(&random_grammar::draft(rng)) else {
            continue;
        };
        let (grammar, mut parser) = (tables.grammar(), Parser::new(&tables));
        for text in random_input::texts(rng, grammar, 20) {
            let case = format!("seed {seed}, on {text:?}:\n{source}");
            let errors = check_recovery(&mut parser, grammar, &text, &case);
            refused += u64::from(errors > 0);
            with_several += u64::from(errors > 1);
        }
    }
    assert!(refused > seeds(150).end * 4 && with_several > seeds(150).end / 10);
}

/// Gives the count of errors.
fn check_recovery(parser: &mut Parser, grammar: &Grammar, text: &str, case: &str) -> usize {
    let start = notation::start(grammar);
    let recovery = parser.recover(text, start);
    let (mut errors, mut parts) = (recovery.errors.clone(), recovery.skipped.clone());
    errors.iter_mut().for_each(|error| error.lacks_tokens = false);
    assert_eq!(errors.first(), parser.parse(text, start).err().as_ref(), "{case}");
    assert!(errors.is_sorted_by(|one, next| one.found.start < next.found.start), "{case}");

    let reading = tree::copy(&recovery.into_tree().expect(case), grammar);
    let are_apart = |one: &Range<usize>, next: &Range<usize>| one.end <= next.start;
    assert!(reading.tokens.is_sorted_by(are_apart) && parts.is_sorted_by(are_apart), "{case}");
    parts.extend(reading.tokens.iter().filter(|token| !token.is_empty()).cloned());
    parts.sort_by_key(|part| part.start);
    assert!(parts.is_sorted_by(are_apart), "{case}");
    assert!(parts.iter().all(|part| text.get(part.clone()).is_some()), "{case}");
    if errors.is_empty() {
        assert_eq!(Some(reading), tree::read(parser, grammar, text), "{case}");
    }
    parser.next_terminals(text, start);
    errors.len()
}
