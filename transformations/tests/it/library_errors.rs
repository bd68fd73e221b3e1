//! What the bundled extensions refuse, and why.

use crate::support::Modules;

fn refuses(extension: &str, cases: &[(&str, &str, &str)]) {
    let loaded = Modules::new().using(extension);
    for (member, code, part) in cases {
        loaded.refuses(&format!("class A {{ {member} }}"), code, part);
    }
}

#[test]
fn interpolation_needs_matching_braces_and_javas_escapes() {
    refuses(
        "Interpolation",
        &[
            (r#"String s = $"a } b";"#, "syntax", "expected"),
            (r#"String s = $"{}";"#, "syntax", "an expression"),
            (r#"String s = $"\q";"#, "syntax", "malformed plain text"),
            ("String s = $\"a\nb\";", "syntax", "expected"),
        ],
    );
}

#[test]
fn defaults_belong_to_the_last_parameters_of_a_method_or_constructor() {
    refuses(
        "DefaultArguments",
        &[
            ("void f(int a = 1, int b) { }", "rule-error", "`b` needs a default"),
            ("A(int a = 1, int b, int c = 2) { }", "rule-error", "`b` needs a default"),
            ("int f(int a = 1, int... b);", "rule-error", "`b` takes any number"),
            ("record R(int a = 1) { }", "rule-error", "only the parameters of a method"),
            ("F f = (int a = 1) -> a;", "rule-error", "only the parameters of a method"),
        ],
    );
}

#[test]
fn sql_is_checked() {
    let insert = "int n = sql (db) { insert into t (a, b) values (1, 2), (3) };";
    refuses(
        "Sql",
        &[
            ("Object o = sql (db) { select from t };", "syntax", "from"),
            ("Object o = sql (db) { select a from :table };", "syntax", "expected"),
            ("int n = sql (db) { delete from t; };", "syntax", "expected"),
            (insert, "rule-error", "expected 2, found 1"),
            (
                "{ sql (db) { select a, f(b, c) } for (int a) ; }",
                "rule-error",
                "expected 2, found 1",
            ),
            ("{ sql (db) { select * from t } for (int a) ; }", "rule-error", "in place of `*`"),
        ],
    );
}
