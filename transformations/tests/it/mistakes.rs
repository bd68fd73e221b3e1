//! A beginner's mistakes: the message names the cure, and the cure works.

use crate::support::Modules;

fn extension(body: &str) -> Modules {
    Modules::new().with(&format!("extension E for Java {{\n  {body}\n}}"))
}

#[test]
fn a_semicolon_before_a_carried_rule_is_quoted_or_removed() {
    let log = |end| extension(&format!("Statement[log] --> # <Expression e> {end} << f(<e>); >>"));
    for end in ["; ==>", ";==>", "\";\" ; // why\n ==>"] {
        log(end).lint("E", &[("syntax", "this `;` ends the production before its `==>`")]);
    }
    log("\";\" ==>").using("E").check_statements(&[("# 1;", "f(1);")]);
    log("==>").using("E").check_statements(&[("# 1", "f(1);")]);
}

#[test]
fn a_carried_rule_that_is_written_wrongly_is_told_how() {
    for (body, code, message) in [
        ("Statement[x] --> # <Block b> ==> << <b> >>;", "syntax", "a rule ends without `;`"),
        ("Statement[x] --> # <Block b> => << <b> >>", "syntax", "a template comes after `==>`"),
        ("Statement[x] --> # <Block b>", "syntax", "or go on with its rule"),
        ("Statment[x] --> # <Block b> ==> << <b> >>", "undefined-name", "no nonterminal"),
    ] {
        extension(body).lint("E", &[(code, message)]);
    }
}

#[test]
fn parentheses_are_proposed_for_a_gap_that_then_fits() {
    let until = |condition| {
        let production = "Statement[until] --> # ( <Expression c> ) <Block b>";
        extension(&format!("{production} ==> << while ({condition}) <b> >>"))
    };
    until("!<c>").lint("E", &[("template-syntax", "in parentheses it fits: `(<c>)`")]);
    until("!(<c>)").using("E").check_statements(&[("# (a || b) {}", "while (!(a || b)) {}")]);
    let errors = until("!<b>").using("E").expand("").unwrap_err();
    assert!(!errors[0].notes.iter().any(|note| note.contains("parentheses")), "{errors:?}");
}

#[test]
fn a_token_that_the_target_lacks_is_made_into_another() {
    extension(r##"terminal Tag = { "#" [a-z]+ } Primary[tag] --> <Tag t> ==> << tag(<t>) >>"##)
        .lint("E", &[("template-syntax", "add a step `token Terminal t")]);
    extension("Primary[tag] --> # <Identifier t> ==> << tag(<t>) >>")
        .using("E")
        .check_statements(&[("f(#a);", "f(tag(a));")]);
}
