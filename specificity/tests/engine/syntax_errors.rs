//! A syntax error names the furthest place that was reached, and what could have come there.

use metafront_specificity::{Grammar, Parser, Symbol, SyntaxError, SyntaxErrorKind};

use crate::notation;

/// Each case is the text, with `^` at the end of the last token that was read and `«»` around what
/// was found, and then what was expected, with what else was allowed in brackets.
#[track_caller]
fn check(source: &str, cases: &[(&str, &str)]) {
    let tables = notation::tables(notation::grammar(source));
    let grammar = tables.grammar();
    let mut parser = Parser::new(&tables);
    for &(marked, expected) in cases {
        let text = marked.replace(['^', '«', '»'], "");
        let error = parser.parse(&text, notation::start(grammar)).expect_err("a syntax error");
        assert_eq!((&*mark(&text, &error), &*wishes(grammar, &error)), (marked, expected));
    }
}

pub(crate) fn mark(text: &str, error: &SyntaxError) -> String {
    let (read, between) = text[..error.found.start].split_at(error.previous_end);
    format!("{read}^{between}«{}»{}", &text[error.found.clone()], &text[error.found.end..])
}

fn wishes(grammar: &Grammar, error: &SyntaxError) -> String {
    let names = |symbols: &[Symbol]| {
        let name = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(id) => notation::terminal_name(grammar, id),
            Symbol::Nonterminal(id) => grammar[id].name.clone(),
        };
        let mut names: Vec<_> = symbols.iter().map(name).collect();
        names.sort();
        names.join(" ")
    };
    let end = if error.kind == SyntaxErrorKind::ExpectedEnd { "the end" } else { "" };
    format!("{end}{} [{}]", names(&error.expected), names(&error.allowed))
}

const SUMS: &str = "S.let = let <Id> : <Sum> .; Sum.one = <Atom>; Sum.plus = <Sum> + <Atom>
    Atom.name = <Id>; Atom.number = <Number>; Atom.group = ( <Sum> )";

#[test]
fn what_was_expected_is_named_by_its_outermost_symbol() {
    check(SUMS, &[("let a :^ «.»", "Sum []"), ("let a : b +^ «let» .", "Atom []")]);
}

#[test]
fn rounds_that_ended_at_the_place_add_what_they_allow() {
    check(SUMS, &[("let a : (b^  «01»)", ") [+]")]);
    check("S.s = ( <Id*> )", &[("(a b^ «(»", ") [Id]")]);
}

#[test]
fn at_the_end_of_the_text_nothing_is_found() {
    check(SUMS, &[("let a^ \n«»", ": []"), ("let a : b^«»", ". [+]")]);
}

#[test]
fn text_that_is_no_token_is_found_as_one_character() {
    check(SUMS, &[("let^ «😀»😀", "Id []"), ("let^«\0»", "Id []")]);
}

#[test]
fn text_after_a_whole_start_nonterminal_is_an_error() {
    check(SUMS, &[("let a : b .^ «abc» c", "the end []")]);
}

#[test]
fn a_failed_attractor_may_have_come_furthest() {
    check("S.call = <? <Id> ( <Id> ) ?> <Id> ( <Id> ); S.name = <Id>", &[("a ( b^ «c» )", ") []")]);
}
