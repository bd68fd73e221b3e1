//! Follows the README, the manual and the examples' pages as a reader would. A block of code that
//! fits no row here fails the test.
//!
//! | block | what is checked |
//! |---|---|
//! | after a paragraph that ends in a name in backticks and a colon | It is saved as that file, and a later command leads to it |
//! | `console` | Each `$` line prints what follows it |
//! | `sh`, of `metafront` commands | They succeed |
//! | `mf` | It is saved under its module's name, and `lint` has nothing to say |
//! | `java`, in docs/reference/library | It expands, to the next block if that follows "becomes" |
//! | after `<!-- from: PATH -->` | It is a part of that file |
//! | after `<!-- tested in: PATH -->` | That test reads the page |
//! | after `<!-- no example: WHY -->` | It is `text`, such as a synopsis |
//! | after `<!-- not run: WHY -->` | It is for another tool, such as `cargo install` |
//!
//! `<!-- run: COMMAND -->` prepares or checks what a reader need not see, and has `$REPOSITORY`.

mod links;
mod page;
mod paths;
mod reader;

use std::path::Path;
use std::process::Command;
use std::{env, fs, thread};

pub(crate) use self::page::Page;
use crate::jdk;
use crate::support::{Run, Sandbox, repository};

/// Its examples are meant to fail, and `codes` runs them.
const DIAGNOSTICS: &str = "docs/reference/diagnostics.md";

/// What a terminal would show, with `metafront` and the JDK on the path.
pub(crate) fn shell(sandbox: &Sandbox, command: &str) -> String {
    String::from_utf8(Run::from(shell_command(sandbox, command).output().unwrap()).stdout).unwrap()
}

pub(crate) fn shell_command(sandbox: &Sandbox, command: &str) -> Command {
    let ours = Path::new(env!("CARGO_BIN_EXE_metafront")).parent().unwrap().to_owned();
    let inherited = env::var_os("PATH").unwrap();
    let path =
        env::join_paths([ours, jdk::tools()].into_iter().chain(env::split_paths(&inherited)));
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("exec 2>&1; {command}")).current_dir(sandbox.path("."));
    shell.env("PATH", path.unwrap()).env("NO_COLOR", "1");
    jdk::silence(&mut shell);
    shell
}

#[test]
fn every_block_of_every_page_is_run_and_right() {
    let pages = Page::all();
    let faults: Vec<_> = thread::scope(|scope| {
        let pages = pages.iter().filter(|page| page.path != DIAGNOSTICS);
        let readers = Vec::from_iter(pages.map(|page| scope.spawn(|| reader::follow(page))));
        readers.into_iter().filter_map(|reader| reader.join().unwrap().err()).collect()
    });
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

fn options(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|it: char| !it.is_alphanumeric() && it != '-');
    words.filter(|word| word.starts_with("--") && word.len() > 2)
}

#[test]
fn the_synopsis_has_every_command_and_only_real_options() {
    let (sandbox, page) = (Sandbox::new(), Page::read("docs/reference/commands.md"));
    let (synopsis, help) = (page.block("text"), sandbox.run("-h").succeeds());
    let listed = help.split_once("Commands:\n").unwrap().1.lines().take_while(|it| !it.is_empty());
    for command in listed.filter_map(|line| line.split_whitespace().next()) {
        assert!(
            command == "help" || synopsis.contains(&format!("metafront {command}")),
            "{command}"
        );
    }
    for line in synopsis.lines() {
        let command = line.split_whitespace().nth(1).unwrap();
        let help = sandbox.run(&format!("{command} -h")).succeeds();
        assert!(options(line).all(|option| options(&help).any(|it| it == option)), "{line}");
    }
}

#[test]
fn the_commands_page_names_every_option() {
    let page = fs::read_to_string(repository("docs/reference/commands.md")).unwrap();
    for command in ["lint", "parse", "expand", "render", "build", "watch", "test"] {
        let help = Sandbox::new().run(&format!("{command} -h")).succeeds();
        for option in options(&help) {
            assert!(page.contains(option), "{option}");
        }
    }
}
