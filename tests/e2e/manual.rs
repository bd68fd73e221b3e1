//! Follows the README and the manual as a reader would.
//!
//! A code block is saved as a file when the paragraph before it ends in the file's name, in
//! backticks, and a colon. In a `console` block, each `$` line is run and must print what follows it.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::jdk;
use crate::support::{Run, Sandbox, repository};

pub(crate) fn check(page: &str, mut sandbox: Sandbox) {
    let text = fs::read_to_string(repository(page)).unwrap();
    let parts: Vec<&str> = text.split("```").collect();
    let mut commands = 0;
    for pair in parts.chunks_exact(2) {
        let (kind, block) = pair[1].split_once('\n').unwrap();
        if kind == "console" {
            for exchange in format!("\n{block}").split("\n$ ").skip(1) {
                let (command, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
                let printed = shell(&sandbox, command);
                assert!(
                    printed.trim_end() == expected.trim_end(),
                    "`{command}` prints:\n{printed}"
                );
                commands += 1;
            }
        } else if let Some(lead) = pair[0].trim_end().strip_suffix("`:") {
            sandbox = sandbox.file(lead.rsplit_once('`').unwrap().1, block);
        }
    }
    assert!(commands > 0, "{page} has no command");
}

/// What a terminal would show, with `metafront` and the JDK on the path.
pub(crate) fn shell(sandbox: &Sandbox, command: &str) -> String {
    let ours = Path::new(env!("CARGO_BIN_EXE_metafront")).parent().unwrap().to_owned();
    let inherited = env::var_os("PATH").unwrap();
    let path =
        env::join_paths([ours, jdk::tools()].into_iter().chain(env::split_paths(&inherited)));
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("exec 2>&1; {command}")).current_dir(sandbox.path("."));
    shell.env("PATH", path.unwrap()).env("NO_COLOR", "1");
    jdk::silence(&mut shell);
    String::from_utf8(Run::from(shell.output().unwrap()).stdout).unwrap()
}

#[test]
fn the_readme_is_right() {
    check("README.md", Sandbox::new());
}

#[test]
fn the_tutorial_is_right() {
    check("docs/tutorial.md", Sandbox::new());
}

#[test]
fn the_doc_page_is_right() {
    check("docs/doc.md", Sandbox::new());
}

#[test]
fn the_commands_page_is_right() {
    check("docs/commands.md", Sandbox::new());
}

#[test]
fn the_testing_page_is_right() {
    check("docs/testing.md", Sandbox::new());
}

#[test]
fn the_templates_page_is_right() {
    check("docs/templates.md", Sandbox::new());
}

#[test]
fn the_patterns_page_is_right() {
    check("docs/patterns.md", Sandbox::new());
}

#[test]
fn the_precedence_page_is_right() {
    check("docs/precedence.md", Sandbox::new());
}

#[test]
fn the_calculator_example_is_right() {
    check("examples/calculator/README.md", Sandbox::copy_of("examples/calculator"));
}

#[test]
fn the_lambda_example_is_right() {
    check("examples/lambda/README.md", Sandbox::copy_of("examples/lambda"));
}

#[test]
fn the_menu_example_is_right() {
    check("examples/menu/README.md", Sandbox::copy_of("examples/menu"));
}

#[test]
fn the_commands_page_names_every_option() {
    let page = fs::read_to_string(repository("docs/commands.md")).unwrap();
    for command in ["lint", "parse", "expand"] {
        let help = Sandbox::new().run(&format!("{command} -h")).succeeds();
        for option in help.split_whitespace().filter(|word| word.starts_with("--")) {
            assert!(page.contains(option), "{option}");
        }
    }
}
