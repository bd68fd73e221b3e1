//! Builds under Make, under Ninja and on a terminal.

use super::*;
use crate::support::repository;

const MAKEFILE: &str = "\
built.stamp:
\t@metafront build --depfile built.d --stamp $@ && echo ran
-include built.d
";

const NINJA_FILE: &str = "\
rule metafront
  command = metafront build --depfile $out.d --stamp $out && echo ran
  description = expanding
  depfile = $out.d
  deps = gcc
  restat = 1
build built.stamp: metafront
";

/// `tool` must run the build after each change, and only then.
fn check(tool: &str, sandbox: Sandbox) {
    let sandbox = sandbox.file("src/a $b #c: é.txt", "odd");
    let runs = || {
        let shown = shell(&sandbox, &format!("{tool}; echo status $?"));
        assert!(shown.ends_with("status 0\n"), "{shown}");
        shown.contains("ran\n")
    };
    for edit in [
        "true",
        "echo z > src/a.txt",
        "echo z > 'src/a $b #c: é.txt'",
        "echo z > src/deep/new.txt",
        "rm -r src/deep",
        "echo // >> Words.mf",
        "echo >> metafront.toml",
        "rm out/a.txt",
    ] {
        sh(&sandbox, &format!("sleep 0.02; {edit}"));
        assert!(runs(), "{tool} misses `{edit}`");
        assert!(!runs(), "{tool} runs twice after `{edit}`");
        sandbox.run("build --check").succeeds();
    }
    sh(&sandbox, "sleep 0.02; echo z > 'src/x=y;%.txt'");
    assert!(runs() && runs(), "a name that no rule can hold must not be missed");
}

#[test]
fn the_depfile_serves_make() {
    check("make", project().file("Makefile", MAKEFILE));
}

#[test]
fn the_depfile_serves_ninja() {
    check("ninja", project().file("build.ninja", NINJA_FILE));
}

#[test]
fn without_a_stamp_the_outputs_are_the_targets() {
    let sandbox = project();
    sandbox.run("build --depfile d").succeeds();
    let rule = sandbox.text("d").split("\n\n").next().unwrap().replace('\\', "");
    let expected = "out/a.txt out/deep/er/b.txt: Twice.mf Words.mf metafront.toml \
                    src src/a.txt src/deep src/deep/er src/deep/er/b.words";
    assert_eq!(Vec::from_iter(rule.split_whitespace()).join(" "), expected);

    let sandbox = sandbox.file("src/a.txt", "(");
    _ = sandbox.run("build --depfile d --stamp s").fails(1, &[]);
    assert!(!sandbox.path("s").exists());
}

#[test]
fn a_long_run_on_a_terminal_shows_a_progress_bar() {
    let sandbox = built().file("src/a.txt", "new");
    // Waiting for the lock makes the run long on any machine.
    let script = "exec 9< .metafront/lock; flock 9
        TERM=xterm script -qefc 'metafront build' log > /dev/null < /dev/null &
        for _ in $(seq 600); do grep -qs waiting log && break; sleep 0.05; done
        sleep 0.3; flock -u 9; wait";
    sh(&sandbox, script);
    let shown = sandbox.text("log");
    for phrase in ["waiting for another build", "expanding [", "1 written"] {
        assert!(shown.contains(phrase), "no {phrase:?} in {shown:?}");
    }
}

#[test]
fn the_page_on_builds_is_right() {
    let page = fs::read_to_string(repository("docs/guide/build.md")).unwrap();
    assert!(page.contains(&MAKEFILE.replace(" && echo ran", "").replace("\t@", "\t")));
    assert!(page.contains(&NINJA_FILE.replace(" && echo ran", "")));
}
