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
