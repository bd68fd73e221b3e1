//! `--exec`.

use std::process::Command;

use super::{Watcher, project};
use crate::manual::{Page, shell_command};
use crate::support::Sandbox;

fn start(line: &str) -> Watcher {
    let sandbox = project();
    let mut command = sandbox.command("watch --exec");
    command.arg(line);
    Watcher::spawn(command, sandbox).ready()
}

/// A process that has ended may linger as a zombie where nobody adopts orphans.
fn is_running(id: &str) -> bool {
    if cfg!(target_os = "linux") {
        let status = std::fs::read_to_string(format!("/proc/{id}/status"));
        return status.is_ok_and(|status| !status.contains("(zombie)"));
    }
    Command::new("kill").args(["-0", id]).output().unwrap().status.success()
}

/// Waits for the process id that the `run`th run of a command adds to `ids`.
fn process_id(watcher: &Watcher, run: usize) -> String {
    watcher.until("the command runs", || watcher.text("ids").matches('\n').count() >= run);
    watcher.text("ids").lines().nth(run - 1).unwrap().to_owned()
}

#[test]
fn it_runs_after_each_round_without_errors_and_no_other() {
    // It writes into the input folder, which must not set it off again.
    let mut watcher = start("cat out/a.txt >> src/seen");
    let has_seen = |watcher: &Watcher, all: &str| {
        watcher.until(&format!("it has seen {all}"), || watcher.text("src/seen") == all);
    };
    has_seen(&watcher, "(a a)");
    watcher.write("src/a.words", "b");
    has_seen(&watcher, "(a a)b");
    watcher.write("src/a.words", "(");
    watcher.says("1 broken");
    watcher.write("src/other.words", "c");
    watcher.says("1 written, 1 broken");
    watcher.write("src/a.words", "b");
    has_seen(&watcher, "(a a)bb");
    watcher.write("src/a.words", "d");
    has_seen(&watcher, "(a a)bbd");
}

#[test]
fn a_failing_command_is_reported_and_run_again() {
    for (line, status) in [("exit 3", "status: 3"), ("./no-such-program", "status: 127")] {
        let mut watcher = start(line);
        watcher.says(status);
        watcher.write("src/a.words", "b");
        watcher.says(status);
        watcher.outputs(&[("a.txt", "b")]);
    }
}

#[test]
fn a_long_command_holds_up_no_round_and_leaves_no_orphan() {
    let lines = ["sleep 600 & echo $! >> ids; wait", "sleep 600 & echo $! >> ids"];
    for (line, signal) in lines.iter().flat_map(|it| ["INT", "TERM", "KILL"].map(|end| (it, end))) {
        let mut watcher = start(line);
        let first = process_id(&watcher, 1);
        watcher.write("src/a.words", "b");
        watcher.outputs(&[("a.txt", "b")]);
        let second = process_id(&watcher, 2);
        watcher.until("the first run has ended", || !is_running(&first));
        assert!(is_running(&second));
        watcher.signal(signal);
        assert_eq!(watcher.end().success(), signal != "KILL");
        watcher.until("the second run has ended", || !is_running(&second));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_program_that_leaves_the_group_or_its_parent_is_ended_too() {
    const DEAF: &str = "sh -c 'trap \"\" TERM; echo $$ >> ids; exec sleep 600'";
    let lines = [
        "timeout 600 sh -c 'echo $$ >> ids; exec sleep 600'".to_owned(),
        format!("(env -i setsid {DEAF} &)"),
    ];
    for (line, signal) in lines.iter().flat_map(|it| ["TERM", "KILL"].map(|end| (it, end))) {
        let watcher = start(line);
        let first = process_id(&watcher, 1);
        watcher.write("src/a.words", "b");
        let second = process_id(&watcher, 2);
        assert!(!is_running(&first) && is_running(&second));
        watcher.signal(signal);
        watcher.until("the second run has ended", || !is_running(&second));
    }
}

#[test]
fn a_command_that_edits_an_output_does_not_set_itself_off() {
    let mut watcher = start("cat out/a.txt >> seen; echo formatted > out/a.txt");
    watcher.says("watching");
    for (output, seen, rounds, word) in [("(a a)", "(a a)", 2, "b"), ("b", "(a a)b", 4, "c")] {
        watcher.until("it has run", || watcher.text("seen") == seen);
        watcher.until("it is undone", || watcher.log().matches("1 written").count() == rounds);
        assert_eq!((&*watcher.text("seen"), &*watcher.text("out/a.txt")), (seen, output));
        watcher.write("src/a.words", word);
    }
}

#[test]
fn a_command_never_sees_both_ends_of_a_move() {
    let watcher = start("echo out/*/b.txt >> seen");
    watcher.write("src/0/b.words", "b");
    for step in 0..4 {
        let only_output = format!("\nout/{step}/b.txt\n");
        let has_run = || format!("\n{}", watcher.text("seen")).ends_with(&only_output);
        watcher.until("it has run", has_run);
        let [from, to] = [step, step + 1].map(|name| watcher.sandbox.path(format!("src/{name}")));
        std::fs::rename(from, to).unwrap();
    }
    assert!(!watcher.text("seen").contains(' '), "{}", watcher.text("seen"));
}

#[test]
fn a_command_is_asked_to_end_and_then_made_to() {
    let stubborn = "trap 'echo > asked' TERM; echo $$ >> ids; while :; do sleep 1 & wait; done";
    let mut watcher = start(stubborn);
    let id = process_id(&watcher, 1);
    watcher.signal("TERM");
    assert!(watcher.end().success());
    assert_eq!(watcher.text("asked"), "\n");
    assert!(!is_running(&id));
}

#[test]
fn the_example_in_the_manual_runs_the_program() {
    let sandbox = Sandbox::new();
    sandbox.run("init").succeeds();
    let line = format!("exec >log 2>&1 {}", Page::read("docs/guide/build.md").block("sh"));
    Watcher::spawn(shell_command(&sandbox, &line), sandbox).says("Hello, world");
}
