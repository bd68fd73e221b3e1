//! What `lint` says of a transformation.

use crate::support::Modules;

const RULES: &str = r"Term[zero]() ==> << z >> [successor](N) ==> << z >>";

/// Checks a transformation of numerals that has `body` in place of a rule for `pred`.
fn check(body: &str, expected: &[(&str, &str)]) {
    let module = format!("transformation Test: Numerals ==> Lambda {{ {RULES} {body} }}");
    Modules::lambda().with(&module).lint("Test", expected);
}

#[test]
fn a_faulty_rule_has_one_error() {
    for (rule, code, message) in [
        ("", "missing-rule", "Term[predecessor]"),
        ("[predecessor]() ==> << z >>", "bad-rule", "1 child"),
        ("[predecessor](N) N.Term(<< z >>)=>n ==> << <n> >>", "bad-rule", "0 arguments"),
        ("[predecessor](N) N.Nope()=>n ==> << <n> >>", "undefined-name", "`Nope`"),
        ("[predecessor](N) M()=>n ==> << <n> >>", "undefined-name", "`M`"),
        ("[predecessor](N) N()=>n, n()=>m ==> << <m> >>", "not-inductive", "`n`"),
        ("[predecessor](N) N()=>N ==> << z >>", "duplicate-name", "`N`"),
        ("[predecessor](N) fresh Term x ==> << <x> >>", "bad-rule", "terminal"),
        ("[predecessor](N) fresh Nope x ==> << <x> >>", "undefined-name", "`Nope`"),
        ("[predecessor](N) ==> << <N> >>", "template-syntax", "transformed"),
        ("[predecessor](N) ==> << (z) >>", "template-syntax", "`)`"),
        ("[predecessor](N) ==> << succ 0 >>", "template-syntax", "`0`"),
        (r"[predecessor](N) N()=>n ==> << \<n>.z >>", "template-syntax", "`<n>`"),
        ("[predecessor](N) ==> << <n> >>", "template-syntax", "`<`"),
        ("[predecessor](N) ==> << z", "syntax", ">>"),
        ("[predecessor](N) ==> <<z >>", "syntax", "white space"),
        ("[predecessor](N) << z >>", "syntax", "==>"),
    ] {
        check(rule, &[(code, message)]);
    }
}

#[test]
fn faulty_declarations_have_one_error() {
    for (declaration, code, message) in [
        ("[zero]() ==> << y >>", "duplicate-name", "Term[zero]"),
        ("[none]() ==> << y >>", "bad-rule", "`none`"),
        ("Nope[zero]() ==> << y >>", "undefined-name", "`Nope`"),
        ("transform T: Nope ==> Term; T[zero]() ==> << z >>", "undefined-name", "`Nope`"),
        ("transform T(Nope x): Term ==> Term;", "undefined-name", "`Nope`"),
        ("transform Term(Term x): Term ==> Term;", "duplicate-name", "default"),
        ("transform T: Term ==> Name; T[variable](x) ==> << <x> >>", "missing-rule", "Term[zero]"),
    ] {
        check(&format!("[predecessor](N) ==> << z >> {declaration}"), &[(code, message)]);
    }
}

#[test]
fn independent_errors_come_in_one_run() {
    check(
        "[none]() ==> << z >> [variable](x) ==> << ( >> [abstraction](x) ==> << z >>",
        &[
            ("bad-rule", "none"),
            ("template-syntax", ""),
            ("bad-rule", "2 children"),
            ("missing-rule", ""),
        ],
    );
}

#[test]
fn something_goes_from_start_to_start() {
    let module = "transformation Test: Lambda ==> Java { }";
    Modules::lambda().with(module).lint("Test", &[("missing-rule", "CompilationUnit")]);
}

#[test]
fn a_transformer_takes_only_its_own_nonterminal() {
    let module =
        "transformation Test: Java ==> Java { Statement[assert](C) C.Block()=>c ==> << <c> >> }";
    Modules::new().with(module).lint("Test", &[("bad-rule", "`Expression`")]);
}

#[test]
fn a_misplaced_gap_is_explained() {
    for (template, note) in [
        ("if (!<e>) ;", "not every one fits"),
        (r#"f("<e>", <e>);"#, "inside a token"),
        ("f(<e> /* <e> */);", "inside a token"),
    ] {
        let rule = format!("Statement[it] --> # <Expression e> # ==> << {template} >>");
        let module = format!("extension Test for Java {{ {rule} }}");
        Modules::new().with(&module).lint("Test", &[("template-syntax", note)]);
    }
}

#[test]
fn longer_brackets_hold_shorter_ones() {
    Modules::new()
        .with(
            "transformation Test: Java ==> Java {
              Statement[assert](C) C()=>T ==> <<< { List< T> x = a >> (<T>); Set<U> y; } >>>
            }",
        )
        .using("Test")
        .check_statements(&[("assert b;", "{ List< T> x = a >> (b); Set<U> y; }")]);
}
