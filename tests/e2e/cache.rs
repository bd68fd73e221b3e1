//! The cache of compiled modules is used, and changes no result.

use std::fs;
use std::time::{Duration, SystemTime};

use crate::support::{Run, Sandbox};

const EXPAND: &str = "expand -t Twice -I lib a.txt";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with_words().file("a.txt", "!a");
    let words = sandbox.text("Words.mf");
    fs::remove_file(sandbox.path("Words.mf")).unwrap();
    sandbox.file("lib/Words.mf", words)
}

fn run(sandbox: &Sandbox, arguments: &str) -> Run {
    sandbox.command(arguments).env("METAFRONT_CACHE_DIR", "cache").output().unwrap().into()
}

fn entry(sandbox: &Sandbox) -> String {
    let [name] = &sandbox.files("cache")[..] else { panic!("not exactly one entry") };
    format!("cache/{name}")
}

#[test]
fn a_warm_run_keeps_its_entry_and_gives_the_same() {
    for command in ["expand -t ForEach -t Interpolation A.xjava", "parse -l ForEach A.xjava"] {
        let sandbox = Sandbox::new().file("A.xjava", "void f() { foreach (int x in xs) g(x); }");
        let cold = run(&sandbox, command).succeeds();
        let written = || fs::metadata(sandbox.path(entry(&sandbox))).unwrap().modified().unwrap();
        let before = written();
        assert_eq!(run(&sandbox, command).succeeds(), cold);
        assert_eq!(written(), before);
    }
}

#[test]
fn a_second_render_hits_and_an_edited_module_misses() {
    let module = r#"template Card { file "card": Words << <%Word: upper(data)%> >> }"#;
    let sandbox = sandbox().file("Card.mf", module).file("data.json", r#""aB""#);
    let command = "render Card data.json -I lib -o out";
    let render = |sandbox: &Sandbox| {
        run(sandbox, command).succeeds();
        sandbox.text("out/card").trim().to_owned()
    };
    assert_eq!(render(&sandbox), "AB");

    // A miss would put a new file in the entry's place.
    let (path, earlier) =
        (sandbox.path(entry(&sandbox)), SystemTime::now() - Duration::from_secs(9));
    fs::File::options().write(true).open(&path).unwrap().set_modified(earlier).unwrap();
    let written = || fs::metadata(&path).unwrap().modified().unwrap();
    let before = written();
    fs::remove_file(sandbox.path("out/card")).unwrap();
    assert_eq!(render(&sandbox), "AB");
    assert_eq!((written(), sandbox.files("cache").len()), (before, 1));

    let sandbox = sandbox.file("Card.mf", module.replace("upper", "lower"));
    assert_eq!(render(&sandbox), "ab");
    let digits = sandbox.text("lib/Words.mf").replace(r"\p{L}", "[0-9]");
    _ = run(&sandbox.file("lib/Words.mf", digits), command).fails(1, &["error[bad-data]"]);
}

#[test]
fn a_changed_shadowed_or_removed_module_is_noticed() {
    let sandbox = sandbox();
    let digits = sandbox.text("lib/Words.mf").replace(r"\p{L}", "[0-9]");
    assert_eq!(run(&sandbox, EXPAND).succeeds(), "(a a)");
    let twice = sandbox.text("Twice.mf").replace("<w> <w>", "<w> <w> <w>");
    let sandbox = sandbox.file("Twice.mf", twice);
    assert_eq!(run(&sandbox, EXPAND).succeeds(), "(a a a)");

    let sandbox = sandbox.file("Words.mf", &digits);
    _ = run(&sandbox, EXPAND).fails(1, &["error[syntax]"]);
    fs::remove_file(sandbox.path("Words.mf")).unwrap();
    assert_eq!(run(&sandbox, EXPAND).succeeds(), "(a a a)");
    _ = run(&sandbox, &format!("{EXPAND} --max-output-bytes 3")).fails(1, &["error[limit]"]);

    let sandbox = sandbox.file("lib/Words.mf", &digits);
    _ = run(&sandbox, EXPAND).fails(1, &["error[syntax]"]);
    fs::remove_file(sandbox.path("lib/Words.mf")).unwrap();
    _ = run(&sandbox, EXPAND).fails(1, &["error[undefined-name]"]);
}

#[test]
fn messages_name_a_module_by_the_path_of_this_run() {
    let sandbox = sandbox();
    for path in ["./Twice.mf", "lib/../Twice.mf", "./Twice.mf"] {
        let command = format!("expand -t {path} -I lib a.txt --max-output-bytes 1");
        _ = run(&sandbox, &command).fails(1, &[&format!(" {path}:2")]);
    }
}

#[test]
fn a_damaged_or_foreign_entry_is_replaced() {
    let (sandbox, other) = (sandbox(), sandbox());
    run(&sandbox, EXPAND).succeeds();
    run(&other, &format!("{EXPAND} --max-nesting 9")).succeeds();
    let name = entry(&sandbox);
    let sound = sandbox.bytes(&name);
    let mut flipped = sound.clone();
    flipped[sound.len() / 2] ^= 1;
    for bytes in [&[][..], &sound[..sound.len() / 2], &flipped, &other.bytes(entry(&other))] {
        fs::write(sandbox.path(&name), bytes).unwrap();
        assert_eq!(run(&sandbox, EXPAND).succeeds(), "(a a)");
        assert_ne!(sandbox.bytes(&name), bytes);
    }
}

#[cfg(unix)]
#[test]
fn a_cache_that_cannot_be_used_stops_nothing() {
    use crate::manual::shell;

    let sandbox = sandbox();
    let expand = format!("METAFRONT_CACHE_DIR=cache metafront {EXPAND}");
    assert_eq!(shell(&sandbox, &format!("touch cache; {expand}; rm cache")), "(a a)");
    assert_eq!(shell(&sandbox, &format!("ulimit -f 1; {expand}")), "(a a)");
    run(&sandbox, EXPAND).succeeds();
    let name = entry(&sandbox);
    for obstacle in ["mkfifo", "mkdir"] {
        assert_eq!(shell(&sandbox, &format!("rm {name}; {obstacle} {name}; {expand}")), "(a a)");
    }
}

#[test]
fn another_build_has_its_own_entries() {
    let sandbox = sandbox();
    run(&sandbox, EXPAND).succeeds();
    let copy = "cp \"$(command -v metafront)\" other; echo >> other";
    let script = format!("{copy}; METAFRONT_CACHE_DIR=cache ./other {EXPAND}");
    assert_eq!(crate::manual::shell(&sandbox, &script), "(a a)");
    assert_eq!(sandbox.files("cache").len(), 2);
}
