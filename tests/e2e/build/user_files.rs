//! Nothing that a user wrote is lost, whatever a command is told to write.

use std::process::Command;

use super::*;
use crate::render_files::{cards, with_cards};

const CARDS_TARGET: &str = "[[target]]\ntemplate = 'Cards'\ninput = 'data'\noutput = 'cards'\n";

/// A project with a target of each kind, and a module that neither uses.
fn mixed() -> Sandbox {
    with_cards()
        .file("metafront.toml", target("src", "out") + CARDS_TARGET)
        .file("src/a.txt", "a")
        .file("data/1.json", cards("c=c"))
        .file("Unused.mf", "language Unused extends Words { }")
}

#[test]
fn a_file_that_merely_had_an_outputs_bytes_is_never_removed() {
    for farewell in ["clean", "build"] {
        let sandbox = mixed().file("out/a.txt", "a");
        sh(&sandbox, "metafront render Cards data/1.json -o cards; metafront build");
        sh(&sandbox, "touch src/a.txt out/a.txt; echo >> Words.mf; metafront build");
        sh(&sandbox, "rm src/a.txt data/1.json");
        _ = sandbox.run(farewell).fails(0, &["out/a.txt: no build wrote", "cards/c: no build"]);
        sh(&sandbox, "metafront build; metafront clean");
        assert_eq!(tree(&sandbox, "out"), ["a.txt=a"]);
        assert_eq!(sandbox.files("cards"), ["c"]);
    }
}

#[test]
fn an_adopted_file_loses_neither_an_edit_nor_its_original_text() {
    let sandbox = mixed().file("out/a.txt", "a");
    sh(&sandbox, "metafront build; printf mine > out/a.txt");
    _ = sandbox.run("build").fails(2, &["out/a.txt: no build"]);
    assert_eq!(tree(&sandbox, "out"), ["a.txt=mine"]);

    sh(&sandbox, "printf a > out/a.txt; rm src/a.txt; printf '!b' > src/a.words");
    _ = sandbox.run("build").fails(0, &["kept as out/a.txt.orig"]);
    assert_eq!(tree(&sandbox, "out"), ["a.txt=(b b)", "a.txt.orig=a"]);
    sandbox.run("clean").succeeds();
    assert_eq!(tree(&sandbox, "out"), ["a.txt.orig=a"]);
}

#[test]
fn no_option_writes_over_what_a_project_reads() {
    let sandbox = mixed().file("own.txt", "b").file("far/l.txt", "l").link("src/lib", "../far");
    sh(&sandbox, "metafront build; sleep 0.05; metafront build; mkdir pages");
    for victim in [
        "src/a.txt",
        "src/lib/l.txt",
        "data/1.json",
        "Words.mf",
        "Unused.mf",
        "metafront.toml",
        ".metafront/state",
    ] {
        let before = sandbox.bytes(victim);
        for name in ["link", "pages/index.html", "pages/metafront.1"] {
            sh(&sandbox, &format!("ln -sf \"$PWD/{victim}\" {name}"));
        }
        let mut commands = vec!["doc Words -o pages".to_owned(), "man -o pages".to_owned()];
        for path in [victim, &format!("out/../{victim}"), &format!("no/../{victim}"), "link"] {
            commands.push(format!("expand -t Twice own.txt -o {path}"));
            commands.push(format!("build --depfile {path}"));
            commands.push(format!("build --depfile d --stamp {path}"));
        }
        for command in commands {
            let run = sandbox.run(&command);
            assert!(run.stderr.contains("would overwrite"), "{command}, {victim}: {}", run.stderr);
            assert_eq!((run.status, sandbox.bytes(victim)), (Some(2), before.clone()), "{command}");
        }
    }
    for victim in ["src/a.txt", "data/1.json", "Twice.mf", "metafront.toml"] {
        let run = sandbox.pipe(cards(&format!("{victim}=x")), "render Cards - -o .");
        _ = run.fails(2, &["would overwrite"]);
    }
    sh(&sandbox, "ln own.txt own-too; ln src/a.txt a-too; ln -s ../Words.mf src/a.txt.expected");
    for command in [
        "expand -t Twice own.txt -o own-too",
        "build --depfile a-too",
        "build --depfile out/a.txt",
        "test -t Twice --bless src/a.txt",
    ] {
        _ = sandbox.run(command).fails(2, &["would overwrite"]);
    }
    _ = sandbox.run("build --depfile d --stamp src/new.txt").fails(2, &["read it as a source"]);
    assert!(!sandbox.path("d").exists());
}

#[test]
fn a_depfile_replaces_only_a_depfile() {
    for text in ["class Mine { }", "all: a b\n\nb:\n", "all:\n\tcc a.c\n\n"] {
        let sandbox = mixed().file("mine", text);
        _ = sandbox.run("build --depfile mine").fails(2, &["something other than a depfile"]);
        assert_eq!(sandbox.text("mine"), text);
    }
    let again = "metafront build --depfile d; metafront build --depfile d --stamp s";
    sh(&mixed().file("src/a b.txt", "a").file("d", ""), &format!("set -e; {again}; {again}"));
}

#[test]
fn links_in_an_input_and_an_output_that_meet_lose_no_source() {
    let sandbox = Sandbox::with_words().file("in/a.txt", "!a").file("far/b.txt", "b");
    sh(&sandbox, "mkdir out; ln -s ../far in/lib; ln -s ../far/b.txt out/a.txt");
    _ = sandbox.run("expand -t Twice in -o out").fails(2, &["out/a.txt: that would overwrite"]);
    assert_eq!(sandbox.text("far/b.txt"), "b");
}

#[test]
fn a_stamp_is_touched_and_keeps_its_content() {
    let sandbox = project().file("VERSION", "1.2").file("src/built.d", "");
    sh(&sandbox, "touch -t 200001010000 VERSION; touch -t 200101010000 later");
    sh(&sandbox, "metafront build --depfile src/built.d --stamp VERSION; test VERSION -nt later");
    assert_eq!(sandbox.text("VERSION"), "1.2");
    sandbox.run("build --depfile .metafront/d --stamp new/stamp").succeeds();
    assert_eq!(sandbox.text("new/stamp"), "");
}

#[test]
fn a_link_to_a_folder_that_is_away_keeps_its_outputs() {
    let sandbox = mixed().file("far/l.txt", "l").file("far/2.json", cards("d=d"));
    let sandbox = sandbox.link("src/lib", "../far").link("data/lib", "../far");
    sh(&sandbox, "ln -s nowhere src/README; metafront build; mv far away; rm src/a.txt");
    for command in ["build", "build", "build --check"] {
        _ = sandbox.run(command).fails(2, &["src/lib: what this link", "data/lib: what this link"]);
        assert_eq!(sandbox.files("out"), ["lib/l.txt"]);
        assert_eq!(sandbox.files("cards"), ["c", "d"]);
    }
    _ = sandbox.run("expand -t Twice src -o out").fails(2, &["cannot read src/lib"]);
    sh(&sandbox, "mv away far; metafront build; rm -r far src/lib data/lib; metafront build");
    assert_eq!([sandbox.files("out"), sandbox.files("cards")].concat(), ["c"]);
}

#[test]
fn a_link_to_a_module_that_is_away_is_not_taken_for_another_module() {
    let sandbox =
        Sandbox::new().file("A.xjava", "class A {}").link("ForEach.mf", "away/ForEach.mf");
    for command in ["expand -t ForEach A.xjava", "lint"] {
        _ = sandbox.run(command).fails(2, &["cannot read ForEach.mf"]);
    }
}

#[test]
fn a_fixed_or_blessed_file_keeps_its_owner_mode_attributes_and_links() {
    let module = "language A extends Wrods { }";
    for (name, command, expected) in [
        ("A.mf", "lint --fix A", &*module.replace("Wrods", "Words")),
        ("a.txt.expected", "test -t Twice --bless a.txt", "(a a)"),
    ] {
        for link in ["true", "ln"] {
            let sandbox = Sandbox::with_words().file(name, module).file("a.txt", "!a");
            let path = sandbox.path(name);
            // Only the superuser can give a file away.
            _ = std::os::unix::fs::chown(&path, Some(1000), Some(1001));
            _ = rustix::fs::setxattr(&path, "user.note", b"x", rustix::fs::XattrFlags::empty());
            sh(&sandbox, &format!("chmod 640 {name}; {link} {name} other"));
            let describe = || {
                let note = rustix::fs::getxattr(&path, "user.note", &mut [0_u8; 8][..]).ok();
                let it = path.metadata().unwrap();
                (it.uid(), it.gid(), it.mode(), it.nlink(), note)
            };
            let before = describe();
            _ = sandbox.run(command).fails(0, &[]);
            assert_eq!((describe(), &*sandbox.text(name)), (before, expected));
        }
    }
}

/// Runs `metafront` with the C library's functions replaced by those in `source`.
fn preloading(sandbox: &Sandbox, source: &str) -> impl Fn(&str) -> Command {
    fs::write(sandbox.path("stand-in.c"), source).unwrap();
    sh(sandbox, "cc -w -shared -fPIC stand-in.c -o stand-in.so");
    |arguments| {
        let mut command = sandbox.command(arguments);
        command.env("LD_PRELOAD", sandbox.path("stand-in.so"));
        command
    }
}

#[test]
fn the_next_run_removes_the_drafts_of_one_that_was_killed() {
    let sandbox = mixed().file("A.mf", "language A extends Wrods { }").file("r/c", "old");
    // It dies as it is about to fill its first draft.
    let dying = preloading(
        &sandbox,
        r#"#include <signal.h>
        #include <stdio.h>
        #include <string.h>
        #include <sys/syscall.h>
        #include <unistd.h>
        ssize_t write(int file, const void *bytes, size_t count) {
            char link[64], path[4096] = "";
            sprintf(link, "/proc/self/fd/%d", file);
            readlink(link, path, sizeof path - 1);
            if (strstr(path, "/.metafront-") && !strstr(path, "/cache/")) raise(SIGKILL);
            return syscall(SYS_write, file, bytes, count);
        }"#,
    );
    let drafts = || sandbox.files(".").iter().filter(|it| it.contains(".metafront-")).count();
    for command in [
        "expand -t Twice src/a.txt -o o/a.txt",
        "expand -t Twice src -o p",
        "render Cards data/1.json -o r",
        "doc Words -o pages",
        "man -o man",
        "lint --fix A",
        "test -t Twice --bless src/a.txt",
        "init new",
        "build",
        "build --depfile d",
    ] {
        assert_eq!(dying(command).output().unwrap().status.code(), None, "{command}");
        assert_eq!(drafts(), 1, "{command}");
        _ = sandbox.run(command).fails(0, &[]);
        assert_eq!(drafts(), 0, "{command}");
    }
}

#[test]
fn a_file_system_without_locks_still_builds() {
    for code in ["ENOLCK", "ENOSYS", "EOPNOTSUPP"] {
        let sandbox = project();
        let source = format!("#include <errno.h>\nint flock() {{ errno = {code}; return -1; }}");
        let command = preloading(&sandbox, &source);
        for arguments in ["build", "build --check", "clean", "build"] {
            assert!(command(arguments).status().unwrap().success(), "{code}: {arguments}");
        }
        assert_eq!(tree(&sandbox, "out"), OUTPUTS);
    }
}

#[test]
fn hidden_files_and_folders_are_no_sources_unless_they_are_named() {
    let mut sandbox = mixed().file("src/a.txt.expected", "a").link("src/.#a.txt", "a lock");
    for name in ["src/._a.txt", "src/._a.txt.expected", "src/.history/a.txt", "data/._1.json"] {
        sandbox = sandbox.file(name, b"\0\x05\x16\x07\xB0");
    }
    let sandbox = sandbox.file("._Twice.mf", b"\xB0").file(".in/b.txt", "b");
    for command in [
        "build --depfile d",
        "parse -q -l Words src",
        "expand -t Twice src -o o",
        "expand -t Twice .in -o o",
        "test -t Twice src",
    ] {
        sandbox.run(command).succeeds();
    }
    let hint = sandbox.run("lint").fails(0, &["no target uses Unused.mf"]);
    assert_eq!(hint.stderr.lines().count(), 1);
    assert_eq!([sandbox.files("out"), sandbox.files("o")].concat(), ["a.txt", "a.txt", "b.txt"]);
    assert!(!sandbox.text("d").contains(".history"));
    _ = sandbox.run("parse -q -l Words src/._a.txt").fails(1, &["encoding"]);
}
