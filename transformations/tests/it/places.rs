//! A diagnostic starts in the user's module, also where the trouble shows in a base.

use metafront_languages::{Diagnostic, Limits, Source};
use metafront_transformations::Loader;

fn lint(texts: &[&str], limits: Limits) -> Vec<Diagnostic> {
    let source = |text: &&str| {
        Source::new(format!("{}.mf", text.split([' ', ':']).nth(1).unwrap()), text.to_owned())
    };
    let modules = Vec::from_iter(texts.iter().map(source));
    Loader::new(&modules).with_limits(limits).lint(&modules[modules.len() - 1..])
}

/// Lints the last module. Every diagnostic has `code`, and marks a text that starts with `marked`.
#[track_caller]
fn check(texts: &[&str], code: &str, file: &str, marked: &str) -> Vec<Diagnostic> {
    let found = lint(texts, Limits::default());
    assert!(!found.is_empty());
    for error in &found {
        let place = &error.primary.as_ref().unwrap().location;
        assert_eq!((error.code.as_str(), place.source.name()), (code, file), "{error}");
        assert!(place.source.text()[place.span.range()].starts_with(marked), "{error}");
    }
    found
}

#[test]
fn a_tie_between_javas_productions_starts_at_the_production_that_causes_it() {
    let module = r#"language E extends Java {
      terminal Tag = { [a-z]+ "-"? }
      Literal[before] --> # ; [tag] --> <Tag> ; [after] --> #! ;
    }"#;
    let found = check(&[module], "terminal-overlap", "E.mf", "[tag]");
    assert!(found[0].secondary.iter().all(|it| it.location.source.is_bundled()));
    assert!(found[0].fix.is_some());
}

#[test]
fn each_kind_of_problem_in_a_base_finds_its_culprit() {
    for (base, added, code) in [
        ("S[a] --> <A> ; [b] --> <B> ;", "b x", "specificity-clash"),
        ("S[a] --> <A> ; [b] --> <B> ; B[none] --> ;", "", "specificity-clash"),
        ("S[list] --> <A*> <B> ( <A+> ) ;", "", "left-recursion"),
        ("S[more] --> <S> <A> ; [b] --> <B> ;", "", "left-recursion"),
        ("S[on] --> <A> <T> ; [b] --> <B> ; T[back] --> <S> ! ;", "", "left-recursion"),
        ("S[a] --> <?A:1?> <A> ; [b] --> <?B:1?> <B> ;", "b x", "attractor-overlap"),
    ] {
        let base = format!("language Base {{ {base} A[a] --> a ; B[b] --> b ; [c] --> c ; }}");
        let more =
            format!("language E extends Base {{ A[y] --> y ; [new] --> {added} ; [z] --> z ; }}");
        let found = lint(&[&base, &more], Limits::default());
        assert!(found.iter().any(|it| it.code.as_str() == code), "{base}\n{found:#?}");
        for place in found.iter().map(|it| &it.primary.as_ref().unwrap().location) {
            assert!(place.source.text()[place.span.range()].starts_with("[new]"), "{found:#?}");
        }
    }
}

#[test]
fn a_problem_of_the_base_alone_stays_there() {
    let base = "language Base { S[a] --> <A> ; [b] --> <B> ; A[a] --> x a ; B[b] --> x b ; }";
    let more = "language E extends Base { A[y] --> y ; B[z] --> z ; }";
    check(&[base, more], "specificity-clash", "Base.mf", "<B>");
}

#[test]
fn a_limit_in_a_bundled_module_starts_at_the_module_that_uses_it() {
    let mut limits = Limits::default();
    limits.automaton_states = 8;
    let found = lint(&["language E extends Java { }"], limits);
    assert!(found[0].secondary[0].location.source.is_bundled());
    for error in found {
        assert_eq!(error.primary.unwrap().location.source.name(), "E.mf");
    }
}

#[test]
fn a_missing_rule_starts_at_the_production_that_a_later_module_adds() {
    let modules = [
        "language A { S[a] --> a ; }",
        "language B extends A { S[b] --> b ; }",
        "language Z { Z[z] --> z ; }",
        "transformation T: A ==> Z { transform X: S ==> Z; X[a]() ==> << z >> }",
        "transformation U: B ==> Z extends T { }",
    ];
    check(&modules, "missing-rule", "B.mf", "b");
}

#[test]
fn missing_rules_list_the_users_productions_first_and_private_ones_last() {
    let modules = [
        "language J extends Java { Statement[own] --> # ; }",
        "language Z { Z[z] --> z ; }",
        "transformation T: J ==> Z { transform X: * ==> Z; }",
    ];
    let message = &check(&modules, "missing-rule", "T.mf", "X")[0].message;
    assert!(message.contains("for `Statement[own]`, `CompilationUnit[unit]`"), "{message}");
    assert!(!message.contains("Ahead"), "{message}");
}
