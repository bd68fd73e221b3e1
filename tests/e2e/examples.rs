//! From a `.mf` file to a running program.

use crate::support::Sandbox;

/// Expands the folder's `Main.xjava`, which must then print `Main.out` and have as many lines.
fn check(folder: &str, module: &str) {
    let sandbox = Sandbox::copy_of(folder);
    sandbox.run(&format!("lint {module}")).succeeds();
    sandbox.run(&format!("expand -t {module} Main.xjava -o Main.java")).succeeds();
    assert_eq!(sandbox.run_java(), sandbox.text("Main.out"));
    assert_eq!(
        sandbox.text("Main.java").lines().count(),
        sandbox.text("Main.xjava").lines().count()
    );
}

#[test]
fn a_language_and_its_transformation_run() {
    check("tests/cases/first", "Repeat2Java");
}

#[test]
fn the_unless_example_runs() {
    check("examples/unless", "Unless");
}
