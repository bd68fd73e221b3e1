//! What a syntax error points at, besides its message.

use std::sync::LazyLock;

use metafront_languages::{Diagnostic, Language, Limits, Source};
use metafront_specificity::Parser;

use crate::check::{linked, union};

static JAVA: LazyLock<Language> = LazyLock::new(|| union(&[], &["Java"]).unwrap());

fn error(language: &Language, text: &str) -> Diagnostic {
    let (mut parser, source) = (Parser::new(language.tables()), Source::new("in", text));
    let parsed = language.parse(&mut parser, &source, language.start().unwrap(), Limits::default());
    parsed.unwrap_err().remove(0)
}

/// `«` stands before the bracket that is shown as unclosed, if one is.
#[track_caller]
fn check_bracket(language: &Language, marked: &str) {
    let error = error(language, &marked.replace('«', ""));
    let label = error.secondary.iter().find(|label| label.message.contains("not closed"));
    assert_eq!(label.map(|it| it.location.span.start), marked.find('«'), "{error}");
}

#[test]
fn an_unclosed_bracket_is_shown() {
    for marked in [
        "class A «{ void f() { }",
        "class A { int x = f«(g(1), (2); }",
        "class A { int x = f(a«[1); }",
        "class A { int x = «(a < b; }",
        "class A { void f() { if «(a { } } }",
        "class A«<T { }",
        "class A { int x = f(1 + ); }",
        "class A { void f() { int x = 1 } }",
        "class A { void f() { case 1: } }",
    ] {
        check_bracket(&JAVA, marked);
    }
}

#[test]
fn brackets_come_from_the_grammar() {
    let module =
        r#"language L { S[block] --> begin <S*> end ; [say] --> say <S> ! ; [x] --> x ; }"#;
    let language = linked(&[module]).unwrap();
    check_bracket(&language, "begin «begin begin x end");
    check_bracket(&language, "say x");
}

#[test]
fn a_nonterminal_in_lower_case_is_named_as_it_is_written() {
    let module = "language L { stat[say] --> say <exp> ! ; exp[x] --> x ; [y] --> y ; }";
    assert_eq!(error(&linked(&[module]).unwrap(), "say !").message, "expected `<exp>`, found `!`");
}

#[test]
fn the_innermost_of_very_many_brackets_is_found() {
    check_bracket(&JAVA, &format!("class A {{ int x = {}«(1; }}", "(".repeat(100_000)));
}

#[test]
fn an_attractor_is_not_blamed_for_what_is_plainly_something_else() {
    for (statement, message) in [
        ("if (a) int n;", "expected a statement, found `int`"),
        ("f(a, int n);", "expected an expression, found `int`"),
        ("int class = 1;", "expected an identifier, `.` or `::`, found `class`"),
    ] {
        assert_eq!(error(&JAVA, &format!("class A {{ {{ {statement} }} }}")).message, message);
    }
}

#[test]
fn an_attractor_that_failed_at_the_same_place_adds_its_choice() {
    assert_eq!(error(&JAVA, "import a.;").message, "expected `*` or an identifier, found `;`");
}

#[test]
fn a_missing_brace_is_shown_on_the_line_that_lacks_it() {
    let error = error(&JAVA, "class A { void f()\n\n if (a) return; } }");
    assert_eq!(error.primary.unwrap().location.position().line, 1);
}

#[test]
fn a_name_that_is_no_noun_gives_way_to_tokens() {
    for (rest, expected) in [
        ("S[s] --> x <N> ; N[a] --> a ; [b] --> b ;", "`a` or `b`"),
        ("S[s] --> x <BitAnd> ; BitAnd[a] --> a ; [b] --> b ;", "`a` or `b`"),
        ("terminal N = { [0-9]+ } S[s] --> x <N> ;", "`<N>`"),
        ("S[s] --> x <TypeName> ; TypeName[a] --> a ; [b] --> b ;", "a type name"),
    ] {
        let language = linked(&[&format!("language L {{ {rest} }}")]).unwrap();
        let message = format!("expected {expected}, found the end of the input");
        assert_eq!(error(&language, "x").message, message);
    }
}

#[test]
fn a_level_of_precedence_goes_by_the_name_of_the_whole() {
    let module = "language L {
      precedence Formula: left BitAnd, Atom;
      BitAnd[and] --> <Formula> & <Formula> ;
      Atom[a] --> a ; [b] --> b ;
    }";
    let message = error(&linked(&[module]).unwrap(), "a &").message;
    assert_eq!(message, "expected a formula, found the end of the input");
}
