//! The warning for EBNF and for `\d`, written out of habit.

use metafront_languages::{Code, Diagnostic, Source};
use metafront_transformations::{Loader, bundled, bundled_names};

fn lint(module: &Source) -> Vec<Diagnostic> {
    let mut found = Loader::new(&Vec::new()).lint(std::slice::from_ref(module));
    assert!(found.iter().all(|it| it.severity.as_str() == "warning"), "{found:#?}");
    found.retain(|it| it.code == Code::Suspicious);
    found
}

fn language(body: &str) -> Source {
    Source::new("L.mf", format!("language L {{ {body} A[a] --> a ; B[b] --> b ; }}"))
}

/// Checks the text that each warning marks, and a part of its cure.
#[track_caller]
fn check(body: &str, expected: &[(&str, &str)]) {
    let module = language(body);
    let found = lint(&module);
    assert_eq!(found.len(), expected.len(), "{body}\n{found:#?}");
    for (warning, (marked, cure)) in found.iter().zip(expected) {
        assert_eq!(
            &module.text()[warning.primary.as_ref().unwrap().location.span.range()],
            *marked
        );
        assert!(warning.notes[0].contains(cure), "{body}\n{warning:#?}");
    }
}

#[test]
fn the_operators_of_ebnf_are_found() {
    for (items, marked, cure) in [
        ("x ( , <A> )*", ")*", "`<Part*>`"),
        ("x (, <A>)+ y", ")+", "`<Part+>`"),
        ("x (else y)?", "y)?", "`<Part?>`"),
        ("x [ <A> ]*", "]*", "`<Part*>`"),
        ("x { <A> }+", "}+", "`<Part+>`"),
        ("<A>*", "*", "`<A*>`"),
        ("<A>? b", "?", "`<A?>`"),
        ("( <A>+)", "+)", "`<A+>`"),
        ("x \",\"?", "?", "`<Part?>`"),
        ("x ,?", ",?", "`<Part?>`"),
        ("<? <A>* ?> a *", "*", "`<A*>`"),
        ("<A> | <B>", "|", "`S[one] --> … ; [other] --> … ;`"),
        ("x | y | z", "|", "S[one]"),
        ("<A> [ + | - ] <B>", "|", "S[one]"),
        ("x \\d+", "\\d+", "`terminal T = { [0-9] }`"),
    ] {
        check(&format!("S[s] --> {items} ;"), &[(marked, cure)]);
    }
    check("S[s] --> <S> + <A> | <A> ; [t] --> t ;", &[("|", "S[one]")]);
}

#[test]
fn quotes_and_operators_are_left_alone() {
    for items in [
        r#"x ( <A> ")*" <A>"*" "|" <B> "\d""#,
        r"<A> \| <B>\* \)? \\d \section",
        "<A> * <B> ? ( <A> ) + <B>",
        "<A>*<B>++ <A>?. function*",
        "<S> | <A>",
        "<A> | <S>",
        "<A> | <A>",
        "| <A> |",
        "<A> || <B> |= <A>",
        "[ <A> | <B> ]",
    ] {
        check(&format!("S[s] --> {items} ; [t] --> t ;"), &[]);
    }
}

#[test]
fn escapes_that_are_classes_elsewhere_are_found() {
    for (regex, expected) in [
        (r"\d+", &[(r"\d", "`[0-9]`")][..]),
        (r"\w \S", &[(r"\w", "`[a-zA-Z0-9_]`"), (r"\S", r"`[^ \t\n\r\f]`")]),
        (r#"["\d.] \D"#, &[(r"\d", "`0-9`"), (r"\D", "`[^0-9]`")]),
        (r"[\]\s\W]", &[(r"\s", r"` \t\n\r\f`"), (r"\W", "beside this class")]),
        (r#""\d" \\d [\\w] \n \p{Nd} /* \s */ x"#, &[]),
    ] {
        check(&format!("terminal T = {{ {regex} }} S[s] --> <T> ;"), expected);
    }
}

#[test]
fn an_escape_is_fixed_unless_it_ends_a_range() {
    let fixes = |regex: &str| {
        let found = lint(&language(&format!("terminal T = {{ {regex} }} S[s] --> <T> ;")));
        Vec::from_iter(found.into_iter().map(|it| Some(it.fix?.edits.remove(0).replacement)))
    };
    assert_eq!(fixes(r"\d [\d-]"), [Some("[0-9]".into()), Some("0-9".into())]);
    assert_eq!(fixes(r"[+-\d]"), [None]);
}

#[test]
fn an_extension_keeps_the_name_of_its_child() {
    let text = "extension E for Java { Statement[s] --> # <Block b>* ==> << <b> >> }";
    assert!(lint(&Source::new("E.mf", text))[0].notes[0].contains("`<Block* b>`"));
}

#[test]
fn no_bundled_module_is_suspicious() {
    for name in bundled_names() {
        assert_eq!(lint(&bundled(name).unwrap()), [], "{name}");
    }
}
