//! The bundled extensions, judged by what their examples in `examples/library` print on a JVM.

use std::process::Command;

use crate::jdk;
use crate::support::{Run, Sandbox, repository};

/// The name of every bundled extension.
pub(crate) fn extensions() -> Vec<String> {
    metafront_transformations::bundled_extensions().map(str::to_owned).collect()
}

/// The options that turn these extensions on.
pub(crate) fn using(extensions: &[String]) -> String {
    format!("-t {}", extensions.join(" -t "))
}

/// The jar of the database that the examples use.
fn h2() -> String {
    let found = Command::new("bash").arg(repository("scripts/find-h2")).output().unwrap();
    assert!(found.status.success(), "no H2: run `scripts/require h2`");
    Run::from(found).succeeds().trim_end().to_owned()
}

/// Runs the `Main.java` of each folder, which must print the `Main.out` beside it.
#[track_caller]
pub(crate) fn check_programs(sandbox: &Sandbox, folders: &[&str]) {
    let mut java = jdk::tool("java");
    java.args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", &h2()]);
    java.arg(repository("tests/e2e/RunExamples.java")).args(folders).current_dir(sandbox.path("."));
    Run::from(java.output().unwrap()).succeeds();
    for folder in folders {
        let text = |file| sandbox.text(&format!("{folder}/{file}"));
        let (printed, expected) = (text("Main.printed"), text("Main.out"));
        assert!(printed == expected, "{folder} prints:\n{printed}\ninstead of:\n{expected}");
    }
}

#[test]
fn every_example_keeps_its_lines_and_prints_what_it_should() {
    let sandbox = Sandbox::copy_of("examples/library");
    let files = sandbox.files(".");
    let folders: Vec<_> = files.iter().filter_map(|it| it.strip_suffix("/Main.xjava")).collect();
    for &name in &folders {
        let options = if name == "All" { using(&extensions()) } else { format!("-t {name}") };
        sandbox.run(&format!("expand {options} {name}/Main.xjava -o {name}/Main.java")).succeeds();
        let lines = |file| sandbox.text(&format!("{name}/{file}")).lines().count();
        assert_eq!(lines("Main.java"), lines("Main.xjava"), "{name}");
    }
    check_programs(&sandbox, &folders);
}

#[test]
fn a_body_that_is_passed_to_a_named_transformer_keeps_its_lines() {
    let body = "b();\nc();\nd();\ne();\n";
    let text =
        format!("class A {{ void f() {{\ndefer {{\na();\n}}\nreserve (p) {{\n{body}}}\n}} }}\n");
    let sandbox = Sandbox::new().file("A.xjava", text);
    let output = sandbox.run("expand -t Defer -t Reserve A.xjava").succeeds();
    assert_eq!(output.lines().skip(5).take(4).collect::<Vec<_>>(), Vec::from_iter(body.lines()));
}

#[test]
fn the_library_lints_clean_as_a_whole() {
    Sandbox::new().run(&format!("lint {}", extensions().join(" "))).succeeds();
}

#[test]
fn each_bundled_module_lints_clean_by_itself() {
    let sandbox = Sandbox::new();
    for name in metafront_transformations::bundled_names() {
        sandbox.run(&format!("lint --deny-warnings {name}")).succeeds();
    }
}

#[test]
fn a_rule_that_leaves_an_if_open_before_an_else_writes_no_file() {
    let unless = "extension Unless for Java {
      Statement[unless] --> <? unless ( <Expression> ) { ?> unless ( <Expression c> ) <Block b>
        ==> << if (!(<c>)) <b> >>
    }";
    let sandbox = Sandbox::new()
        .file("Unless.mf", unless)
        .file("in/Open.xjava", "class Open { void f() { if (a) unless (c) { } else y(); } }")
        .file("in/Fine.xjava", "class Fine { void f() { if (a) unless (c) { } y(); } }");
    let phrases = ["regrouped-output", "Statement[unless]", "Open.xjava:1:32"];
    _ = sandbox.run("expand -t Unless in -o out").fails(1, &phrases);
    assert_eq!(sandbox.files("out"), ["Fine.java"]);
}

#[test]
fn the_order_of_the_extensions_changes_no_byte() {
    let sandbox = Sandbox::copy_of("examples/library/All");
    let expand =
        |names: &[String]| sandbox.run(&format!("expand {} Main.xjava", using(names))).succeeds();
    let mut names = extensions();
    let sorted = expand(&names);
    names.reverse();
    assert_eq!(expand(&names), sorted);
    names.sort_by_key(|name| name.chars().rev().collect::<String>());
    assert_eq!(expand(&names), sorted);
}
