//! The bundled Java grammar takes what javac takes, and expanding plain Java changes no byte.

use std::collections::BTreeMap;

use crate::jdk;
use crate::library::{extensions, using};
use crate::support::Sandbox;

/// Expands the folder with the whole library, and asserts that an exact copy comes out.
fn check_unchanged(sandbox: &Sandbox, folder: &str, at_least: usize) {
    sandbox.run(&format!("expand {} {folder} -o out", using(&extensions()))).succeeds();
    let mut files = sandbox.files(folder);
    files.retain(|file| file.ends_with(".java"));
    assert!(files.len() >= at_least, "only {} files", files.len());
    assert!(files == sandbox.files("out"), "the output has other files");
    files
        .retain(|it| sandbox.bytes(format!("{folder}/{it}")) != sandbox.bytes(format!("out/{it}")));
    assert!(files.is_empty(), "changed: {files:?}");
}

#[test]
fn the_jdks_core_packages_come_out_unchanged() {
    let sandbox = Sandbox::new();
    match jdk::unpack_sources(&["java.base/java/lang", "java.base/java/util"], &sandbox.path("jdk"))
    {
        Ok(()) => check_unchanged(&sandbox, "jdk", 500),
        Err(reason) => eprintln!("skipped: {reason}"),
    }
}

#[test]
#[ignore = "needs the JDK's sources, and unpacks 200 MB; CI runs it"]
fn the_whole_jdk_comes_out_unchanged() {
    let sandbox = Sandbox::new();
    jdk::unpack_sources(&[], &sandbox.path("jdk")).unwrap();
    check_unchanged(&sandbox, "jdk", 10_000);
}

#[test]
fn valid_cases_come_out_unchanged() {
    check_unchanged(&Sandbox::copy_of("tests/cases/java"), "valid", 88);
}

#[test]
fn invalid_cases_are_refused_near_the_line_that_javac_reports() {
    let sandbox = Sandbox::copy_of("tests/cases/java");
    let run = sandbox.run("expand -t ForEach invalid -o out --message-format json").fails(1, &[]);
    let mut reported = BTreeMap::new();
    for message in run.messages() {
        assert_eq!(message["code"], "syntax", "{message}");
        let file = message["file"].as_str().unwrap().to_owned();
        let first = *reported.entry(file).or_insert(message["line"].as_u64());
        assert_eq!(message["line"].as_u64(), first, "an error on a second line: {message}");
    }
    let table = sandbox.text("invalid/lines.tsv");
    assert_eq!(table.lines().count(), sandbox.files("invalid").len() - 1);
    let mut wrong = Vec::new();
    for (file, line) in table.lines().map(|row| row.split_once('\t').unwrap()) {
        let ours = reported.remove(&format!("invalid/{file}")).flatten();
        if ours.is_none_or(|ours| ours.abs_diff(line.parse().unwrap()) > 1) {
            wrong.push(format!("{file}: {ours:?}, but javac says {line}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn ctrl_z_at_the_end_of_a_word_is_no_part_of_the_tree() {
    let tree = |text: &str| {
        Sandbox::new().pipe(text.replace('§', "\u{1A}"), "parse -l Java --format term -").succeeds()
    };
    let plain = tree("class A { int x = y; }");
    assert_eq!(tree("class§ A§§{ int\\u001a x§= y§; }§ class B {"), plain);
    assert!(tree("class A§B {}").contains("A\\u001aB"));
}

const DEPTH: usize = 20_000;

fn nested(open: &str, core: &str, close: &str) -> String {
    format!("{}{core}{}", open.repeat(DEPTH), close.repeat(DEPTH))
}

#[test]
fn deep_nesting_overflows_no_stack() {
    let statements = [
        format!("x = {};", nested("(", "1", ")")),
        format!("x = {};", nested("(T) ", "y", "")),
        format!("x = {};", nested("f(y -> ", "1", ")")),
        format!("x = {};", nested("", "1", " + 1")),
        format!("{} x;", nested("List<", "T", ">")),
        nested("{", "", "}"),
        nested("if (a) b(); else ", "c();", ""),
    ];
    let sandbox = statements.iter().enumerate().fold(Sandbox::new(), |sandbox, (i, statement)| {
        sandbox.file(format!("in/A{i}.java"), format!("class A {{ void f() {{ {statement} }} }}"))
    });
    check_unchanged(&sandbox, "in", statements.len());
    for format in ["term", "json"] {
        let trees = sandbox.run(&format!("parse -l Java --format {format} in")).succeeds();
        assert_eq!(trees.lines().count(), statements.len());
    }
}

#[test]
fn deeply_nested_extensions_expand() {
    let loops = nested("foreach (int x in xs) ", "f();", "");
    let source = format!("class A {{ void f() {{ {loops} }} }}");
    let output = Sandbox::new().pipe(source, "expand -t ForEach -").succeeds();
    assert!(!output.contains("foreach"));
    assert_eq!(output.matches("for").count(), DEPTH);
}
