//! Every code has a section on the page of diagnostics, whose example gives it and whose cure is clean.
//!
//! In a section, a code block is saved as a file when the paragraph before it ends in the file's
//! name, in backticks, and a colon. The first `sh` block must give the code. What follows is the
//! cure, after which the last `sh` block must say nothing.

use std::fs;

use metafront_preprocessor::Code;
use snapbox::{Data, assert_data_eq};

use crate::manual::shell;
use crate::support::{Sandbox, repository};

fn sections() -> Vec<(String, String)> {
    let page = fs::read_to_string(repository("docs/reference/diagnostics.md")).unwrap();
    let sections = page.split("\n## ").skip(1).map(|section| section.split_once('\n').unwrap());
    sections.map(|(code, text)| (code.to_owned(), text.to_owned())).collect()
}

fn check(code: &str, section: &str) {
    let (mut sandbox, mut command) = (Sandbox::new(), None);
    for pair in Vec::from_iter(section.split("```")).chunks_exact(2) {
        let (kind, block) = pair[1].split_once('\n').unwrap();
        if kind != "sh" {
            let (_, name) =
                pair[0].trim_end().strip_suffix("`:").unwrap().rsplit_once('`').unwrap();
            sandbox = sandbox.file(name, block);
        } else if command.replace(block).is_none() {
            let shown = shell(&sandbox, block);
            assert!(shown.contains(&format!("[{code}]: ")), "{code}: the example gives\n{shown}");
            let snapshot = repository(&format!("tests/snapshots/{code}.txt"));
            assert_data_eq!(shown, Data::read_from(snapshot.as_ref(), None).raw());
        }
    }
    let cured = shell(&sandbox, &format!("{{\n{}}} > /dev/null; echo $?", command.unwrap()));
    assert_eq!(cured, "0\n", "the cure of {code}");
}

#[test]
fn every_example_gives_its_message_and_every_cure_works() {
    // On threads of their own, all sections that fail are reported.
    std::thread::scope(|scope| {
        for (code, section) in sections() {
            scope.spawn(move || check(&code, &section));
        }
    });
}

#[test]
fn every_code_has_a_section_and_explain_prints_it() {
    let (sandbox, sections) = (Sandbox::new(), sections());
    let codes = Code::ALL.iter().map(|code| code.as_str());
    assert_eq!(Vec::from_iter(sections.iter().map(|it| &it.0)), Vec::from_iter(codes));
    let index = sandbox.run("explain").succeeds();
    for (code, section) in sections {
        let shown = sandbox.run(&format!("explain {code}")).succeeds();
        assert!(section.lines().all(|line| line.starts_with("```") || shown.contains(line)));
        assert!(index.contains(&code));
    }
    _ = sandbox.run("explain left-recursoin").fails(2, &["left-recursion"]);
}

#[test]
fn warnings_fail_a_run_only_when_denied() {
    let sandbox =
        Sandbox::with_words().file("A.mf", "language A { terminal T = { t } A[a] --> a ; }");
    _ = sandbox.run("lint A").fails(0, &["warning[unused]"]);
    _ = sandbox.run("lint A --deny-warnings").fails(1, &["warning[unused]"]);
    sandbox.run("lint Words --deny-warnings").succeeds();
}

#[test]
fn each_case_gets_what_its_first_line_says() {
    let sandbox = Sandbox::copy_of("tests/cases/lint");
    let files = sandbox.files(".");
    assert!(!files.is_empty());
    for file in files {
        let text = sandbox.text(&file);
        let expected = text.lines().next().unwrap().strip_prefix("// expect: ").unwrap();
        let run = sandbox.run(&format!("lint {file} --message-format json"));
        let run = run.fails(expected.starts_with("error").into(), &[]);
        let kind =
            |it: &serde_json::Value| format!("{} {}", it["severity"], it["code"]).replace('"', "");
        let found: Vec<String> = run.messages().iter().map(kind).collect();
        assert_eq!(found, Vec::from_iter((expected != "clean").then_some(expected)), "{file}");
    }
}
