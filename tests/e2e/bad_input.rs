//! Each mistake gets a clear message and the right exit status, and costs no other file its output.

use std::io::Read;
use std::process::Stdio;

use crate::support::{Run, Sandbox};

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let sandbox = Sandbox::new()
        .file("in/Binary.java", b"\xCA\xFE\xBA\xBE\0\0\0\x41")
        .file("in/Empty.java", "")
        .file("in/Good.java", "class Good {}")
        .file("in/Truncated.java", "class Truncated {\n  void f(")
        .file("in/Zeros.java", [0; 64])
        .file("out/Truncated.java", "the last good output");
    let run = sandbox.run("expand -t ForEach in -o out --message-format json").fails(1, &[]);
    assert_eq!(
        run.places(),
        [
            "in/Binary.java:1:1 encoding",
            "in/Truncated.java:2:10 syntax",
            "in/Zeros.java:1:1 syntax"
        ]
    );
    assert_eq!(sandbox.files("out"), ["Empty.java", "Good.java", "Truncated.java"]);
    assert_eq!(sandbox.text("out/Truncated.java"), "the last good output");
}

#[test]
fn an_empty_truncated_or_binary_module_is_an_error() {
    let contents: [(&[u8], _); 3] =
        [(b"", "syntax"), (b"language M { S[a] -->", "syntax"), (b"\x89PNG\r\n", "encoding")];
    for (content, code) in contents {
        let sandbox = Sandbox::new().file("M.mf", content).file("N.mf", "language N extends M { }");
        for arguments in ["lint M.mf", "parse -l M -", "expand -t M -", "lint N"] {
            let run = sandbox.run(&format!("{arguments} --message-format json")).fails(1, &[]);
            let places = run.places();
            assert!(
                matches!(&places[..], [it] if it.starts_with("M.mf:1:") && it.ends_with(code)),
                "{places:?}"
            );
        }
    }
}

#[test]
fn a_missing_module_is_wrong_usage_only_on_the_command_line() {
    let sandbox = Sandbox::new().file("A.mf", "language A extends Absent { }");
    _ = sandbox.run("lint A").fails(1, &["error[undefined-name]", "Absent", "A.mf:1:20"]);
    _ = sandbox.run("expand -t Absent -").fails(2, &["`Absent`", "Absent.mf"]);
    _ = sandbox.run("parse -l lib/Absent.mf -").fails(2, &["lib/Absent.mf"]);
    _ = sandbox.run("lint -I absent A").fails(2, &["absent"]);
}

#[test]
fn an_import_cycle_is_an_error() {
    let sandbox = Sandbox::new()
        .file("A.mf", "language A extends B { S[a] --> a ; }")
        .file("B.mf", "language B extends A { S[b] --> b ; }");
    _ = sandbox.run("lint A").fails(1, &["error[import-cycle]"]);
}

#[test]
fn a_missing_source_does_not_stop_the_others() {
    let sandbox = Sandbox::with_words().file("a.txt", "a");
    let run = sandbox.run("parse -l Words --format term absent.txt a.txt");
    let run = run.fails(2, &["cannot read absent.txt"]);
    assert_eq!(run.stdout, b"Text.text([Item.word(\"a\")])\n");
}

#[test]
fn an_unwritable_output_is_a_failure_that_leaves_nothing_behind() {
    // Permissions do not stop root, but a file in the place of a folder stops everyone.
    let sandbox = Sandbox::with_words()
        .file("in/a.txt", "a")
        .file("in/b.txt", "b")
        .file("file", "kept")
        .file("out/a.txt/kept", "");
    let run = sandbox.run("expand -t Twice in -o file/out").fails(2, &["cannot write file/out"]);
    assert_eq!(run.stderr.matches("error").count(), 1, "{}", run.stderr);
    _ = sandbox.run("expand -t Twice in -o out").fails(2, &["cannot write out/a.txt"]);
    assert_eq!(sandbox.files("out"), ["a.txt/kept", "b.txt"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_behind_standard_output_is_a_failure() {
    let sandbox = Sandbox::with_words().file("a.txt", "a");
    for arguments in ["expand -t Twice a.txt", "parse -l Words a.txt"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let output = sandbox.command(arguments).stdout(full).output().unwrap();
        _ = Run::from(output).fails(2, &["cannot write"]);
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = Sandbox::with_words().file("a.txt", "word ".repeat(100_000));
    let commands = [
        "expand -t Twice a.txt",
        "expand -t Twice a.txt -o /dev/stdout",
        "parse -l Words a.txt a.txt",
    ];
    for arguments in commands {
        let mut command = sandbox.command(arguments);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        Run::from(child.wait_with_output().unwrap()).succeeds();
    }
}

#[test]
fn wrong_usage_has_status_2() {
    let sandbox = Sandbox::with_words()
        .file("in/a.txt", "a")
        .file("Same.mf", "transformation Same: Words ==> Words { }");
    for (arguments, phrase) in [
        ("", "Usage"),
        ("parse in", "--language"),
        ("parse -l Words -j 0 in", "--jobs"),
        ("parse -l Words --start Nothing in", "`Nothing`"),
        ("parse -l Words --encoding klingon in", "klingon"),
        ("expand -t Twice in", "-o"),
        ("expand -t Words in/a.txt", "`Words` is a language"),
        ("parse -l Same in/a.txt", "`Same` is a transformation"),
    ] {
        _ = sandbox.run(arguments).fails(2, &[phrase]);
    }
}

#[test]
fn a_limit_names_the_flag_that_raises_it() {
    let sandbox = Sandbox::with_words()
        .file("a.txt", "!abcde")
        .file("Deep.mf", "language Deep { terminal T = { (((a))) } S[it] --> <T> ; }");
    for (command, flag, too_low, enough) in [
        ("parse -q -l Twice a.txt", "--max-input-bytes", 5, 200),
        ("expand -t Twice a.txt", "--max-output-bytes", 8, 200),
        ("lint Deep", "--max-nesting", 2, 20),
        ("lint Words", "--max-automaton-states", 2, 100_000),
    ] {
        _ = sandbox.run(&format!("{command} {flag} {too_low}")).fails(1, &["error[limit]", flag]);
        sandbox.run(&format!("{command} {flag} {enough}")).succeeds();
    }
}

#[cfg(unix)]
#[test]
fn an_endless_source_meets_the_limit() {
    let run = Sandbox::with_words().run("parse -l Words --max-input-bytes 1000 /dev/zero");
    _ = run.fails(1, &["error[limit]", "/dev/zero"]);
}
