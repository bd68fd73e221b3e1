//! The warning for a rule whose own text can absorb what follows it.

use metafront_languages::{Code, Source};
use metafront_transformations::Loader;

/// Checks how many rules are warned of, and that each example fails as the warning says.
#[track_caller]
fn check(body: &str, expected: usize) {
    let modules = vec![Source::new("X.mf", format!("extension X for Java {{ {body} }}"))];
    let loader = Loader::new(&modules);
    let pipeline = loader.pipeline(&modules).unwrap();
    let mut found = loader.lint(&modules);
    found.retain(|it| it.code == Code::MayRegroup);
    assert_eq!(found.len(), expected, "{body}\n{found:#?}");
    for warning in found {
        let errors = pipeline.expander().expand("example", &warning.example.unwrap()).unwrap_err();
        assert_eq!(errors[0].code, Code::RegroupedOutput);
    }
}

#[test]
fn an_open_end_is_found() {
    check("Statement[x] --> # <Expression c> : <Block b> ==> << if (!(<c>)) <b> >>", 1);
    check("Statement[while](C, S) C()=>c, S()=>s ==> << if (<c>) do <s> while (<c>); >>", 1);
    check("Unary[x] --> # <Primary p> ==> << (Supplier) () -> <p> >>", 1);
}

#[test]
fn brackets_and_the_users_own_last_piece_are_no_fault() {
    check("Statement[x] --> # <Expression c> : <Block b> ==> << { if (!(<c>)) <b> } >>", 0);
    check("Statement[x] --> # <Statement s> ==> << for (;;) <s> >>", 0);
    check("Unary[x] --> # <Primary p> ==> << ((Supplier) () -> <p>) >>", 0);
}

#[test]
fn a_longer_child_that_absorbs_the_templates_text_is_found() {
    let rule =
        |body| format!("Statement[x] --> # <Statement s> ! ==> << {{ if (a) {body} else ; }} >>");
    check(&rule("<s>"), 1);
    check(&rule("{ <s> }"), 0);
}

#[test]
fn a_longer_child_that_absorbs_what_follows_the_production_is_found() {
    check("Statement[x] --> # <Statement s> ! ==> << for (;;) <s> >>", 1);
    check("Statement[x] --> # <Statement s> ! ==> << { for (;;) <s> } >>", 0);
}

#[test]
fn a_rule_that_only_a_longer_child_fires_is_found() {
    check("Statement << while (<Expression c>) return; >> ==> << if (<c>) return; >>", 1);
}
