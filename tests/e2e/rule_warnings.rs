//! The warnings that rules raise while a source is expanded.

use crate::support::Sandbox;

const TODO: &str = r#"extension Todo for Java {
  Statement[todo] --> # <Block b> ==> warning << "this is unfinished" >> << <b> >>
}"#;

#[test]
fn they_are_shown_and_fail_a_run_only_when_denied() {
    let sandbox = Sandbox::new().file("Todo.mf", TODO).file("in/A.xjava", "void f() {\n# {} }");
    let shown = ["rule-warning", "this is unfinished", "A.xjava:2:1"];
    for paths in ["in/A.xjava", "in -o out"] {
        _ = sandbox.run(&format!("expand -t Todo {paths}")).fails(0, &shown);
        _ = sandbox.run(&format!("expand -t Todo --deny-warnings {paths}")).fails(1, &shown);
    }
    assert_eq!(sandbox.text("out/A.java"), "void f() {\n{} }");
    sandbox.pipe("void f() {}", "expand -t Todo --deny-warnings -").succeeds();
}
