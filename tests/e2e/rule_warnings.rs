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

/// The cost of their columns is counted where those are computed, in `Source::position`.
#[test]
fn many_on_one_line_are_shown_in_linear_space_with_their_columns() {
    let report = |count: usize, format: &str| {
        let program = format!("class A {{ void f() {{\n{} }} }}", "é |> g().h; ".repeat(count));
        let command = format!("expand -t Pipe - --message-format {format}");
        Sandbox::new().pipe(program, &command).fails(0, &[]).stderr
    };
    for (format, column) in
        [("human", ":2:"), ("json", "\"column\":"), ("sarif", "\"startColumn\":")]
    {
        let (small, large) = (report(200, format), report(2_000, format));
        assert!(large.len() < 11 * small.len(), "{format}");
        assert!(large.contains(&format!("{column}{}", 1_999 * 12 + 6)), "{format}");
    }
}
