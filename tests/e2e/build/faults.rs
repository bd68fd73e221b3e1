//! Builds that are killed, cannot write, cannot read, or run at once.

use std::fs::File;
use std::process::Stdio;
use std::thread;
use std::time::Duration;

use super::*;

const FILES: usize = 120;

fn name(index: usize) -> String {
    format!("p{}/f{index}.txt", index % 7)
}

/// A text that shows where it is cut.
fn text(version: usize) -> String {
    format!("{} {}end", "v".repeat(version + 1), "word ".repeat(100))
}

fn write_sources(sandbox: Sandbox, version: usize) -> Sandbox {
    (0..FILES).fold(sandbox, |it, index| it.file(format!("src/{}", name(index)), text(version)))
}

fn bare() -> Sandbox {
    Sandbox::with_words().file("metafront.toml", target("src", "out"))
}

#[test]
fn after_a_kill_nothing_is_torn_or_lost_and_the_next_build_is_right() {
    let mut random = fastrand::Rng::with_seed(9);
    let mut sandbox = bare().file("out/theirs.txt", "theirs");
    let mut interrupted = 0;
    for round in 0..16 {
        sandbox = write_sources(sandbox, 2 * round);
        let mut build = sandbox.command("build -j 2").spawn().unwrap();
        let awaited = sandbox.path("out").join(name(random.usize(..FILES)));
        while fs::read_to_string(&awaited).ok() != Some(text(2 * round)) {
            if build.try_wait().unwrap().is_some() {
                break;
            }
            thread::sleep(Duration::from_micros(100));
        }
        build.kill().unwrap();
        interrupted += usize::from(build.wait().unwrap().code().is_none());
        for file in
            sandbox.files("out").iter().filter(|it| it.starts_with('p') && it.ends_with("txt"))
        {
            let found = sandbox.text(&format!("out/{file}"));
            assert!((0..=2 * round).any(|version| found == text(version)), "{file} is torn");
        }

        // Without marks, only the journal can tell what the killed build wrote.
        if round % 2 == 0 {
            unmark(&sandbox);
        }
        sandbox = write_sources(sandbox, 2 * round + 1);
        sh(&sandbox, &format!("rm -r src/p{}; metafront build", random.usize(..7)));
        let mut expected = tree(&sandbox, "src");
        expected.push("theirs.txt=theirs".to_owned());
        assert!(tree(&sandbox, "out") == expected, "round {round}: {:?}", sandbox.files("out"));
        if random.bool() {
            sh(&sandbox, "rm -r out/p*");
        }
    }
    assert!(interrupted > 0);
}

#[test]
fn a_file_size_limit_fails_one_write_and_keeps_the_old_output() {
    let sandbox = built().file("src/a.txt", "word ".repeat(20_000)).file("src/c.txt", "c");
    let sandbox = sandbox.file("src/new/d.txt", "word ".repeat(20_000));
    let shown = shell(&sandbox, "ulimit -f 32; metafront build; echo status $?");
    assert!(shown.contains("cannot write out/a.txt: File too large"), "{shown}");
    assert!(shown.ends_with("status 2\n"), "{shown}");
    assert_eq!(tree(&sandbox, "out"), [&OUTPUTS[..1], &["c.txt=c"], &OUTPUTS[1..]].concat());
    sandbox.run("build").succeeds();
    assert_eq!(sandbox.text("out/a.txt"), sandbox.text("src/a.txt"));
}

#[test]
fn a_journal_that_cannot_grow_stops_the_build() {
    for blocks in [0, 2, 9, 40] {
        let sandbox = write_sources(bare(), 0);
        let shown =
            shell(&sandbox, &format!("ulimit -f {blocks}; metafront build; echo status $?"));
        assert!(shown.contains("cannot write .metafront/state"), "{shown}");
        assert!(shown.ends_with("status 2\n"), "{shown}");
        if sandbox.path("out").exists() {
            unmark(&sandbox);
        }
        let sandbox = write_sources(sandbox, 1);
        sandbox.run("build").succeeds();
        assert!(tree(&sandbox, "out") == tree(&sandbox, "src"));
    }
}

#[test]
fn a_full_disk_keeps_the_old_output() {
    let sandbox = project().file("large", "word ".repeat(8_000));
    let mount = "mkdir -p out; unshare -rm sh -c 'mount -t tmpfs -o size=64k none out";
    if !shell(&sandbox, &format!("{mount}'")).is_empty() {
        return eprintln!("skipped: this system lets no user mount a small file system");
    }
    let script = "metafront build; cat large > out/theirs; cp large src/a.txt
        metafront build; echo status $?; cat out/a.txt; echo; ls -A out
        rm out/theirs; metafront build && cmp large out/a.txt && echo right";
    let shown = shell(&sandbox, &format!("{mount}; {script}'"));
    assert!(shown.contains("cannot write out/a.txt: No space left"), "{shown}");
    assert!(shown.ends_with("status 2\n(a a)\na.txt\ndeep\ntheirs\nright\n"), "{shown}");
}

#[test]
fn an_input_that_cannot_be_read_loses_no_output() {
    let sandbox = built();
    // The superuser reads any folder, unless it gives that up.
    let is_root = fs::metadata(sandbox.path("src")).unwrap().uid() == 0;
    let user = if is_root { "setpriv --bounding-set=-dac_override,-dac_read_search" } else { "" };
    let script = format!("chmod 0 src/deep; {user} metafront build; echo $?; chmod 755 src/deep");
    let shown = shell(&sandbox, &script);
    assert!(shown.contains("src/deep: Permission denied") && shown.ends_with("2\n"), "{shown}");
    for edit in ["ln -sf nowhere src/a.txt", "mv src away", "touch src"] {
        sh(&sandbox, edit);
        _ = sandbox.run("build").fails(2, &["cannot read src"]);
        assert_eq!(tree(&sandbox, "out"), OUTPUTS, "{edit}");
    }
}

#[test]
fn builds_at_once_do_no_harm() {
    let mut sandbox = bare();
    for (version, commands) in
        [["build"; 4], ["build", "clean", "build", "clean"]].iter().enumerate()
    {
        sandbox = write_sources(sandbox, version);
        for mut run in commands.map(|it| sandbox.command(it).spawn().unwrap()) {
            assert!(run.wait().unwrap().success());
        }
        sandbox.run(if version == 0 { "build --check" } else { "build" }).succeeds();
        assert!(tree(&sandbox, "out") == tree(&sandbox, "src"));
    }
}

#[test]
fn a_build_waits_for_the_lock_and_then_reads_the_modules() {
    let sandbox = built().file("src/a.txt", "!z");
    let lock = File::open(sandbox.path(".metafront/lock")).unwrap();
    lock.lock().unwrap();
    let mut build = sandbox.command("build").stdin(Stdio::null()).spawn().unwrap();
    thread::sleep(Duration::from_millis(200));
    assert_eq!(sandbox.text("out/a.txt"), "(a a)");
    let module = sandbox.text("Twice.mf").replace("(<w> <w>)", "(<w>)");
    let sandbox = sandbox.file("Twice.mf", module);
    lock.unlock().unwrap();
    assert!(build.wait().unwrap().success());
    assert_eq!(sandbox.text("out/a.txt"), "(z)");
}
