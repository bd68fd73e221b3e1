//! Text, numbers, and the tokens that are built from them.

use crate::support::{Loaded, Modules};

/// The statement `show NAME NUMBER;`, with these steps and this template.
fn show(rule: &str) -> Loaded {
    let module = format!(
        r#"extension Show for Java {{
             Statement[show] --> <? show <Identifier> <IntegerLiteral> ?>
               show <Identifier name> <IntegerLiteral n> ";" ==> {rule}
           }}"#
    );
    Modules::new().with(&module).using("Show")
}

fn in_method(statement: &str) -> String {
    format!("class A {{ void f() {{\n{statement} }} }}")
}

#[test]
fn names_and_strings_are_built_from_a_name() {
    show(
        r#"token Identifier getter = << get <Name> >>, text Name = capitalized(name),
           token StringLiteral label = << "\"" <name> " is \"" >> << log(<label>, <getter>()); >>"#,
    )
    .check_statements(&[
        ("show age 1;", r#"log("age is ", getAge());"#),
        ("show élan 1;", r#"log("élan is ", getÉlan());"#),
        (r"show \u0061ge 1;", r#"log("\u0061ge is ", getAge());"#),
    ]);
}

#[test]
fn each_function_gives_its_value() {
    for (value, expected) in [
        ("text v = upper(name)", "MYÉ"),
        ("text v = lower(name)", "myé"),
        ("text v = decapitalized(name)", "myÉ"),
        ("number v = length(name)", "3"),
        ("number v = number(n) + 2 * 3", "18"),
        ("number v = (number(n) + 2) * 3", "42"),
        ("number v = 1 - 2 - number(n)", "-13"),
        ("number v = max(1, min(number(n), 7))", "7"),
    ] {
        show(&format!(r#"{value}, token StringLiteral s = << \" <v> \" >> << f(<s>); >>"#))
            .check_statements(&[("show MyÉ 12;", &format!(r#"f("{expected}");"#))]);
    }
}

#[test]
fn a_text_that_is_no_token_is_an_error_at_the_users_place() {
    let loaded = show("token Identifier id = lower(name) << <id>++; >>");
    loaded.check_statements(&[("show Size 1;", "size++;")]);
    loaded.refuses(&in_method("show Class 1;"), "lexical-mismatch", "input:2:");
}

#[test]
fn a_number_that_does_not_fit_is_an_error() {
    let loaded =
        show("number v = number(n) * number(n), token IntegerLiteral i = << <v> >> << f(<i>); >>");
    loaded.check_statements(&[("show a 12;", "f(144);")]);
    for number in ["0x1F", "99999999999", "99999999999999999999"] {
        let errors = loaded.expand(&in_method(&format!("show a {number};"))).unwrap_err();
        assert!(errors[0].to_string().starts_with("input:2:"), "{}", errors[0]);
    }
}

#[test]
fn a_local_value_is_a_gap() {
    show("let Additive next = << <name> + <n> >> << f(<next>, <next>); >>")
        .check_statements(&[("show a 1;", "f(a + 1, a + 1);")]);
}

#[test]
fn text_and_numbers_are_no_gaps() {
    show("text t = upper(name) << f(<t>); >>").refuses("", "template-syntax", "token");
    show("number k = 1 << f(<k>); >>").refuses("", "template-syntax", "token");
}
