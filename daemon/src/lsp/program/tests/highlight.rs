use metafront_specificity::Parser;

use super::super::highlight::{Kind, highlights};
use super::{LIBRARY, Syntax, check, language};

/// The text, with all but operators and names marked by the first letter of their kind.
fn show(syntax: &Syntax, _: &mut Parser, _: usize) -> String {
    let mut shown = syntax.text.to_owned();
    for (span, kind) in highlights(syntax, 0..syntax.text.len()).into_iter().rev() {
        if !matches!(kind, Kind::Operator | Kind::Name) {
            shown.insert(span.end, '›');
            shown.insert_str(span.start, &format!("{}‹", &format!("{kind:?}")[..1]));
        }
    }
    shown
}

/// The first letter of each kind, and `v` for a name.
fn kinds(syntax: &Syntax, _: &mut Parser, _: usize) -> String {
    let letter = |(_, kind)| match kind {
        Kind::Name => "v".to_owned(),
        kind => format!("{kind:?}")[..1].to_lowercase(),
    };
    highlights(syntax, 0..syntax.text.len()).into_iter().map(letter).collect()
}

#[test]
fn java_and_its_extensions() {
    check(
        LIBRARY.source(),
        show,
        &[
            ("record R() { int record; }", "K‹record› R() { K‹int› record; }"),
            ("{ unless (a) {} unless(a); }", "{ K‹unless› (a) {} unless(a); }"),
            ("non-sealed class A {}", "K‹non-sealed› K‹class› A {}"),
            ("T a = 0xF + .5e3 + '\"' + \"//\";", "T a = N‹0xF› + N‹.5e3› + S‹'\"'› + S‹\"//\"›;"),
            ("T a = \"\"\"\n  b\"\"\";", "T a = S‹\"\"\"\n  b\"\"\"›;"),
            ("/* a *//* b */ ; // c \r\n", "C‹/* a */›C‹/* b */› ; C‹// c› \r\n"),
            ("\\u002f/ a\n\\u0069nt b;", "C‹\\u002f/ a›\nK‹\\u0069nt› b;"),
            (
                "T a = $\"if {{ /* { 1 /* b */ } \";",
                "T a = S‹$\"if {{ /* ›{ N‹1› C‹/* b */› }S‹ \"›;",
            ),
            (
                "T a = sql (c) { SELECT 'x', 1 -- d\n from t where key = :select };",
                "T a = K‹sql› (c) { K‹SELECT› S‹'x'›, N‹1› C‹-- d›\n K‹from› t K‹where› key = :select };",
            ),
        ],
    );
    check(LIBRARY.source(), kinds, &[("T $ = _ >>> €;", "vvovovo")]);
}

#[test]
fn errors_leave_the_rest_as_it_is() {
    check(
        LIBRARY.source(),
        show,
        &[
            ("int a = 1 int b; // c", "K‹int› a = N‹1› K‹int› b; C‹// c›"),
            ("int a ¤¤; // c\nint b;", "K‹int› a ¤¤; C‹// c›\nK‹int› b;"),
            ("class A { int f() { return", "K‹class› A { K‹int› f() { K‹return›"),
            ("", ""),
        ],
    );
}

#[test]
fn documents() {
    check(
        &language("", "Json"),
        show,
        &[(r#"{"a": [-1.5, true]}"#, r#"{S‹"a"›: [N‹-1.5›, K‹true›]}"#)],
    );
    check(
        &language("", "Xml"),
        kinds,
        &[("<?xml version='1.0'?><a/>", "sovo"), ("<a b='c'>1 \"d\"<e/> </a>", "ovvosoovoovo")],
    );
    check(
        &language("", "Xhtml"),
        show,
        &[(
            "<html a='b'><head><title>1 c</title></head><body></body></html>",
            "K‹<html› a=S‹'b'›>K‹<head›>K‹<title›>1 cK‹</title>›K‹</head>›K‹<body›>K‹</body>›K‹</html>›",
        )],
    );
}

#[test]
fn modules() {
    check(
        &language("", "Metafront"),
        show,
        &[
            (
                "language L { terminal T = { if | [a-z]{2} \"b\" <U>* } } // c",
                "K‹language› L { K‹terminal› T = { S‹if› | [S‹a›-S‹z›]{N‹2›} S‹\"b\"› <U>* } } C‹// c›",
            ),
            (
                "language L { terminal T = { [\\t\\u{A}] } }",
                "K‹language› L { K‹terminal› T = { [S‹\\t\\u{A}›] } }",
            ),
            (
                "extension E for L { A[b] --> if ( <C c> ==> << <c> // d >> }",
                "K‹extension› E K‹for› L { A[b] --> S‹if› S‹(› <C c> ==> S‹<< <c> // d >>› }",
            ),
        ],
    );
}

#[test]
fn the_examples() {
    check(
        &language("pico", "Pico"),
        show,
        &[(
            "begin declare a: string; a := \"b\" || 1 end",
            "K‹begin› K‹declare› a: K‹string›; a := S‹\"b\"› || N‹1› K‹end›",
        )],
    );
    check(&language("lambda", "Lambda"), kinds, &[("\\x.(x y)", "ovoovvo")]);
    check(&language("calculator", "Calculator"), kinds, &[("-1 ^ (2)", "onoono")]);
    check(&language("menu", "Menu"), kinds, &[("\"a\" { \"b\" }", "soso")]);
    check(
        &language("questionnaire", "Questionnaire"),
        show,
        &[(
            "questionnaire: A\nquestion b: then?\nanswer: C",
            "K‹questionnaire›S‹: A›\nK‹question› bS‹: then?›\nK‹answer›S‹: C›",
        )],
    );
}
