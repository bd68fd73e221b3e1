//! `\uXXXX` is read before scanning, and spans stay those of the text as written.

use fastrand::Rng;
use metafront_specificity::{Parser, SyntaxErrorKind, Tables};

use crate::{notation, random_grammar, random_input, seeds, syntax_errors, tree};

fn escaping(source: &str) -> Tables {
    let mut grammar = notation::grammar(source);
    grammar.read_unicode_escapes();
    notation::tables(grammar)
}

/// Each case is a text and its term, or its error marked as in [`syntax_errors`]. `%` stands for a
/// backslash.
#[track_caller]
fn check(source: &str, cases: &[(&str, &str)]) {
    let tables = escaping(&source.replace('%', "\\"));
    let mut parser = Parser::new(&tables);
    for &(text, expected) in cases {
        let text = text.replace('%', "\\");
        let outcome = match parser.parse(&text, notation::start(tables.grammar())) {
            Ok(_) => tree::read(&mut parser, tables.grammar(), &text).unwrap().tree.term(&text),
            Err(error) if error.kind == SyntaxErrorKind::BadUnicodeEscape => {
                format!("bad escape at {}", error.found.start)
            }
            Err(error) => syntax_errors::mark(&text, &error),
        };
        assert_eq!(outcome.replace('\\', "%"), expected, "on {text}");
    }
}

#[test]
fn an_escape_is_the_character_it_names() {
    check(
        "S in worded; S.let = ab <Id>",
        &[
            ("%u0061b c", "let(c)"),
            ("ab%u0020%u00e9c%u00E9%u000a", "let(%u00e9c%u00E9)"),
            ("a%uuuu0062 c", "let(c)"),
            ("ab%u0063", "^«ab%u0063»"),
        ],
    );
}

#[test]
fn a_grammar_reads_escapes_only_if_it_says_so() {
    let tables = notation::tables(notation::grammar("S.plain = a; S.escaped = \\ u0061"));
    let text = concat!("\\", "u0061");
    let reading = tree::read(&mut Parser::new(&tables), tables.grammar(), text).unwrap();
    assert_eq!(reading.tree.term(text), "escaped()");
}

#[test]
fn a_backslash_after_an_odd_number_of_them_starts_no_escape() {
    check(
        "S.escape = <%*> a; S.text = <%*> u0061",
        &[
            ("%%u0061", "text([% %])"),
            ("%%%u0061", "escape([% %])"),
            ("%%%%u0061", "text([% % % %])"),
        ],
    );
}

#[test]
fn an_escaped_backslash_starts_no_escape() {
    check(
        "S.escape = <%*> a; S.text = <%*> u0061",
        &[
            ("%u005cu0061", "text([%u005c])"),
            ("%u005c%u0061", "escape([%u005c])"),
            ("%u005c%%u0061", "escape([%u005c %])"),
        ],
    );
}

#[test]
fn a_surrogate_pair_is_one_character() {
    check("S.s = <😀*>", &[("%uD83D%uDE00😀%ud83d%uude00", "s([%uD83D%uDE00 😀 %ud83d%uude00])")]);
}

#[test]
fn a_lone_surrogate_may_stand_where_any_character_may() {
    check(
        "S.s = <Quoted*>",
        &[("|%uD83D| |%uDE00%uD83D%u007c", "s([|%uD83D| |%uDE00%uD83D%u007c])")],
    );
}

#[test]
fn an_escape_without_four_digits_is_an_error_even_in_a_comment() {
    check(
        "S in commented; S.s = <Id*>",
        &[
            ("a %u00g1", "bad escape at 2"),
            ("%u0061 %u006", "bad escape at 7"),
            ("a #%user#", "bad escape at 3"),
            ("%u+061", "bad escape at 0"),
            ("%u00éé", "bad escape at 0"),
            ("%uu", "bad escape at 0"),
        ],
    );
}

#[test]
fn an_error_is_placed_in_the_text_as_written() {
    check(
        "S.s = ( <Id> )",
        &[("%u0028%u00e9%u0020%u0028", "%u0028%u00e9^%u0020«%u0028»"), ("(%u0061", "(%u0061^«»")],
    );
}

#[test]
fn escaping_characters_at_random_only_moves_the_tokens() {
    let mut accepted = 0;
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let Some((source, _)) = random_grammar::repair(&random_grammar::draft(rng)) else {
            continue;
        };
        let tables = escaping(&source);
        let mut parser = Parser::new(&tables);
        let mut tokens = |text: &str| Some(tree::read(&mut parser, tables.grammar(), text)?.tokens);
        for text in random_input::texts(rng, tables.grammar(), 20) {
            let (escaped, moved) = escape(rng, &text);
            let expected = tokens(&text).map(|spans| {
                spans.iter().map(|span| moved[span.start]..moved[span.end]).collect::<Vec<_>>()
            });
            assert_eq!(tokens(&escaped), expected, "seed {seed}, on {escaped}:\n{source}");
            accepted += u64::from(expected.is_some());
        }
    }
    assert!(accepted > seeds(60).end * 4, "only {accepted} texts were accepted");
}

/// Also gives the new offset for each old one.
fn escape(rng: &mut Rng, text: &str) -> (String, Vec<usize>) {
    let (mut escaped, mut moved) = (String::new(), Vec::new());
    for character in text.chars() {
        moved.resize(moved.len() + character.len_utf8(), escaped.len());
        match rng.usize(..6) {
            marks @ 1..3 => escaped += &format!("\\{}{:04x}", "u".repeat(marks), character as u32),
            _ => escaped.push(character),
        }
    }
    moved.push(escaped.len());
    (escaped, moved)
}
