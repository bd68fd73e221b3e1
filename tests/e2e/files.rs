//! Which files `expand` reads, and where and how it writes.

use crate::support::Sandbox;

#[test]
fn a_folder_becomes_a_folder_with_the_targets_ending() {
    let sandbox = Sandbox::with_words()
        .file("in/a.words", "!a")
        .file("in/deep er/ü.v1.txt", "b")
        .file("in/notes.md", "# not ours");
    sandbox.run("expand -t Twice in -o new/out").succeeds();
    assert_eq!(sandbox.files("new/out"), ["a.txt", "deep er/ü.v1.txt"]);
    assert_eq!(sandbox.text("new/out/a.txt"), "(a a)");
}

#[test]
fn a_file_goes_to_a_file_a_folder_or_standard_output() {
    let sandbox = Sandbox::with_words().file("a.any", "!a").file("out/old/.keep", "");
    for output in ["out/named", "out/old", "out/new/"] {
        sandbox.run(&format!("expand -t Twice a.any -o {output}")).succeeds();
    }
    sandbox.pipe("!b", "expand -t Twice - -o out/piped").succeeds();
    assert_eq!(sandbox.files("out"), ["named", "new/a.txt", "old/.keep", "old/a.txt", "piped"]);
    assert_eq!(sandbox.run("expand -t Twice a.any").succeeds(), "(a a)");
    assert_eq!(sandbox.run("expand -t Twice a.any -o -").succeeds(), "(a a)");
}

#[test]
fn two_sources_with_one_output_are_both_left_out() {
    let sandbox =
        Sandbox::with_words().file("in/a.txt", "a").file("in/a.words", "b").file("in/c.txt", "c");
    _ = sandbox.run("expand -t Twice in -o out").fails(1, &["in/a.txt", "in/a.words", "out/a.txt"]);
    assert_eq!(sandbox.files("out"), ["c.txt"]);
}

#[test]
fn an_output_never_overwrites_or_feeds_the_input() {
    let sandbox = Sandbox::with_words().file("in/a.txt", "!a").file("in/in/b.words", "!b");
    for (paths, phrase) in [
        ("in/a.txt -o in/a.txt", "overwrite"),
        ("in/a.txt -o absent/../in/./a.txt", "overwrite"),
        ("in/a.txt -o in", "overwrite"),
        ("in -o in", "inside"),
        ("in -o in/out", "inside"),
    ] {
        _ = sandbox.run(&format!("expand -t Twice {paths}")).fails(2, &[phrase]);
    }
    assert_eq!(sandbox.files("."), ["Twice.mf", "Words.mf", "in/a.txt", "in/in/b.words"]);
    assert_eq!(sandbox.text("in/a.txt"), "!a");

    // The folder around the input will do, but for the file that would land inside the input.
    _ = sandbox.run("expand -t Twice in -o .").fails(2, &["in/b.txt", "inside"]);
    assert_eq!(sandbox.files("in"), ["a.txt", "in/b.words"]);
    assert_eq!(sandbox.text("a.txt"), "(a a)");
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, File, Permissions};
    use std::os::unix::fs::PermissionsExt;

    use crate::support::{Run, Sandbox};

    #[test]
    fn links_are_followed_and_loops_end() {
        let sandbox = Sandbox::with_words()
            .file("in/a.txt", "a")
            .file("elsewhere/b.txt", "b")
            .link("in/loop", ".")
            .link("in/self", "self")
            .link("in/.#a.txt", "an editor's lock")
            .link("in/linked", "../elsewhere");
        sandbox.run("expand -t Twice in -o out").succeeds();
        assert_eq!(sandbox.files("out"), ["a.txt", "linked/b.txt"]);
        let sandbox = sandbox.link("in/gone.txt", "absent");
        _ = sandbox.run("parse -q -l Words in").fails(2, &["cannot read in/gone.txt"]);
    }

    #[test]
    fn a_link_hides_no_overlap_of_input_and_output() {
        let sandbox = Sandbox::with_words()
            .file("in/a.words", "!a")
            .file("out/.keep", "")
            .link("alias", "in")
            .link("b.txt", "in/a.words")
            .link("in/generated", "../out");
        _ = sandbox.run("expand -t Twice in/a.words -o b.txt").fails(2, &["overwrite"]);
        _ = sandbox.run("expand -t Twice in -o alias/out").fails(2, &["inside"]);
        _ = sandbox.run("expand -t Twice in -o out").fails(2, &["in/generated", "overlaps"]);
    }

    #[test]
    fn an_output_that_is_a_link_stays_one() {
        let sandbox = Sandbox::with_words().link("link", "real");
        for word in ["new", "replaced"] {
            sandbox.pipe(word, "expand -t Twice - -o link").succeeds();
            assert!(sandbox.path("link").is_symlink());
            assert_eq!(sandbox.text("real"), word);
        }
    }

    #[test]
    fn outputs_have_ordinary_permissions_and_keep_theirs() {
        let sandbox = Sandbox::with_words().file("script", "");
        fs::set_permissions(sandbox.path("script"), Permissions::from_mode(0o750)).unwrap();
        sandbox.pipe("a", "expand -t Twice - -o new").succeeds();
        sandbox.pipe("a", "expand -t Twice - -o script").succeeds();
        let mode = |name| sandbox.path(name).metadata().unwrap().permissions().mode() & 0o777;
        assert_eq!((mode("new"), mode("script")), (mode("Words.mf"), 0o750));
    }

    #[test]
    fn dev_stdout_is_written_to_and_not_replaced() {
        let sandbox = Sandbox::with_words().file("a.txt", "!a").file("log", "before ");
        let log = File::options().append(true).open(sandbox.path("log")).unwrap();
        let output = sandbox.command("expand -t Twice a.txt -o /dev/stdout").stdout(log).output();
        Run::from(output.unwrap()).succeeds();
        assert_eq!(sandbox.text("log"), "before (a a)");
    }
}
