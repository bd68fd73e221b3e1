//! `expand --layout`.

use crate::support::Sandbox;

#[test]
fn pretty_layout_applies_whether_or_not_a_rule_fires() {
    let expected = "void f() {\n    for (int x : xs) { // each\n        g(x);\n    }\n}\n";
    for head in ["foreach(int x in xs)", "for(int x:xs)"] {
        let source = format!("void f(){{{head}{{// each\ng(x);}}}}");
        let run = Sandbox::new().pipe(source, "expand -t ForEach --layout pretty -");
        assert_eq!(run.succeeds(), expected);
    }
}

#[test]
fn the_limit_on_output_covers_the_layout() {
    let arguments = "expand -t ForEach --layout pretty --max-output-bytes 20 -";
    _ = Sandbox::new().pipe("void f(){{{{}}}}", arguments).fails(1, &["limit"]);
}
