//! Several transformations at once, and `extends` between them.

use crate::support::Modules;

fn modules() -> Modules {
    Modules::new()
        .with("extension Loop for Java { Statement[loop] --> # <Statement s> ==> << for (;;) <s> >> }")
        .with(
            r#"extension Digits for ForEach {
              Statement[digits] --> % <Statement s> ==> << foreach (int d in digits) <s> >>
            }"#,
        )
        .with("transformation Quiet: Java ==> Java { Statement[assert](C) ==> << ; >> }")
        .with("transformation Loud: Java ==> Java { Statement[assert](C) ==> << fail(); >> }")
        .with(
            "extension Louder for Java extends Loud, Loop {
              Statement[assert](C) ==> << { fail(); fail(); } >>
            }",
        )
}

#[test]
fn a_union_nests_freely() {
    for order in ["Loop ForEach Quiet", "Quiet ForEach Loop Loop"] {
        let cases = [("# foreach (T x in y) # assert z;", "for (;;) for (T x : y) for (;;) ;")];
        modules().using(order).check_statements(&cases);
    }
}

#[test]
fn a_chain_lets_later_constructs_through() {
    modules().using("Digits").check_statements(&[("% ;", "foreach (int d in digits) ;")]);
    let cases = [("# % # ;", "for (;;) for (int d : digits) for (;;) ;")];
    modules().using("ForEach Digits Loop").check_statements(&cases);
}

#[test]
fn the_extending_module_wins() {
    for order in ["Louder", "Loud Louder"] {
        modules().using(order).check_statements(&[("# assert z;", "for (;;) { fail(); fail(); }")]);
    }
}

#[test]
fn two_rules_for_one_production_clash() {
    modules().lint("Quiet Loud", &[("duplicate-name", "`Loud` and `Quiet`")]);
}

#[test]
fn unrelated_targets_do_not_combine() {
    Modules::lambda().using("Numerals2Lambda ForEach").refuses("", "bad-rule", "chain");
}

#[test]
fn a_language_is_no_transformation() {
    Modules::new().using("Java").refuses("", "bad-rule", "is a language");
}

#[test]
fn names_are_scoped_by_module() {
    let module = |name: &str, sign: &str| {
        format!(
            "extension {name} for Java {{
              Primary[{name}] --> {sign} <Inner I> ==> I.Out()=>out << <out> >>
              Inner[it] --> <Identifier> ;
              transform Out: Inner ==> Primary;
              Out[it](x) ==> << {name}(<x>) >>
            }}"
        )
    };
    let modules = Modules::new().with(&module("One", "#")).with(&module("Two", "`"));
    modules.using("One Two").check_statements(&[("f(#a, `b);", "f(One(a), Two(b));")]);
}
