//! What a build redoes, and what it leaves untouched.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use super::*;

#[test]
fn a_build_from_any_folder_writes_the_outputs_and_a_second_touches_nothing() {
    let sandbox = project().file("src/notes.md", "no source");
    sh(&sandbox, "cd src/deep; metafront build");
    assert_eq!(tree(&sandbox, "out"), OUTPUTS);
    let before = stamps(&sandbox, "out");
    sandbox.run("build").succeeds();
    assert_eq!(stamps(&sandbox, "out"), before);
}

#[test]
fn an_output_with_the_same_bytes_is_not_touched() {
    let sandbox = built();
    let before = stamps(&sandbox, "out");
    sh(&sandbox, "touch src/deep/er/b.words; printf '(a a)' > src/a.txt; echo // >> Twice.mf");
    sandbox.run("build --check").succeeds();
    sandbox.run("build").succeeds();
    assert_eq!(stamps(&sandbox, "out"), before);
}

#[test]
fn an_edit_that_keeps_size_and_time_is_seen() {
    let sandbox = built();
    sh(&sandbox, "sleep 0.1; metafront build");
    sh(&sandbox, "touch -r src/a.txt time; printf '!z' > src/a.txt; touch -r time src/a.txt");
    sh(
        &sandbox,
        "cd out/deep/er; touch -r b.txt ../t; printf '(x x)' > b.txt; touch -r ../t b.txt",
    );
    sandbox.run("build").succeeds();
    assert_eq!([sandbox.text("out/a.txt"), sandbox.text("out/deep/er/b.txt")], ["(z z)", "(b b)"]);
}

#[test]
fn a_module_or_a_setting_changes_its_own_target() {
    let settings = target("src", "out") + &target("more", "other").replace("Twice", "Once");
    let once =
        |text| format!("extension Once for Words {{ Item[once] --> ! <Word w> ==> << {text} >> }}");
    let sandbox = project().file("metafront.toml", &settings).file("Once.mf", once("<w>"));
    let sandbox = sandbox.file("more/c.txt", "!c   d");
    sandbox.run("build").succeeds();
    let before = stamps(&sandbox, "out");

    let sandbox = sandbox.file("Once.mf", once("one <w>"));
    sandbox.run("build").succeeds();
    assert_eq!(sandbox.text("other/c.txt"), "one c   d");
    let sandbox = sandbox.file("metafront.toml", settings + "layout = 'pretty'");
    sandbox.run("build").succeeds();
    assert_eq!(sandbox.text("other/c.txt").trim_end(), "one c d");
    assert_eq!(stamps(&sandbox, "out"), before);
    _ = sandbox.run("build --max-input-bytes 3").fails(1, &["error[limit]", "more/c.txt"]);
}

#[test]
fn plain_java_passes_through_with_ordinary_permissions() {
    let plain = "\u{FEFF}class  B {} // as it is\r\n";
    let sandbox = Sandbox::new()
        .file("metafront.toml", target("src", "out").replace("Twice", "ForEach"))
        .file("src/A.xjava", "class A { void f(int[] xs) { foreach (int x in xs) f(xs); } }")
        .file("src/B.java", plain);
    sh(&sandbox, "umask 027; metafront build");
    assert!(sandbox.text("out/A.java").contains("for (int x : xs)"));
    assert_eq!(sandbox.text("out/B.java"), plain);
    let mode = |path| fs::metadata(sandbox.path(path)).unwrap().mode() & 0o777;
    assert_eq!([mode("out"), mode("out/A.java")], [0o750, 0o640]);
}

#[test]
fn a_broken_source_keeps_its_output_and_fails_every_build() {
    let sandbox = built().file("src/a.txt", "!(").file("src/c.txt", "!c");
    for command in ["build", "build", "build --check"] {
        _ = sandbox.run(command).fails(1, &["error[syntax]", " src/a.txt:1:"]);
        assert_eq!([sandbox.text("out/a.txt"), sandbox.text("out/c.txt")], ["(a a)", "(c c)"]);
    }
    let sandbox = sandbox.file("src/a.txt", "!d");
    sandbox.run("build").succeeds();
    assert_eq!(sandbox.text("out/a.txt"), "(d d)");
}

#[test]
fn a_broken_module_or_project_file_removes_nothing() {
    let sandbox =
        built().file("Twice.mf", "extension").file("metafront.toml", target("src", "new"));
    _ = sandbox.run("build").fails(1, &["Twice.mf:1:"]);
    sh(&sandbox, "rm Twice.mf");
    _ = sandbox.run("build").fails(2, &["no module `Twice`", "metafront.toml:1:1"]);
    sh(&sandbox, "echo = >> metafront.toml");
    _ = sandbox.run("build").fails(1, &["metafront.toml:5:"]);
    assert_eq!(tree(&sandbox, "out"), OUTPUTS);
}

#[test]
fn every_build_shows_the_warnings_of_rules() {
    let rule = r#"Item[twice] --> ! <Word w> ==> warning w << "a word" >> << <w> >>"#;
    let sandbox = project().file("Twice.mf", format!("extension Twice for Words {{ {rule} }}"));
    for (command, status) in [("build", 0), ("build", 0), ("build --deny-warnings", 1)] {
        _ = sandbox.run(command).fails(status, &["warning[rule-warning]: a word", "src/a.txt:1:2"]);
    }
    assert_eq!(sandbox.text("out/a.txt"), "a");
}

#[test]
fn a_check_writes_nothing_and_names_what_is_out_of_date() {
    let sandbox = project();
    let check = |expected: &[&str]| {
        let before = (stamps(&sandbox, "."), tree(&sandbox, "."));
        let run = sandbox.run("build --check --message-format json");
        let places = run.fails((!expected.is_empty()).into(), &[]).places();
        assert_eq!(
            places,
            Vec::from_iter(expected.iter().map(|it| format!("{it}:1:1 out-of-date")))
        );
        assert_eq!((stamps(&sandbox, "."), tree(&sandbox, ".")), before);
        sandbox.run("build").succeeds();
    };
    check(&["out/a.txt", "out/deep/er/b.txt"]);
    check(&[]);
    for edit in ["echo z > src/a.txt", "echo y > out/a.txt", "rm out/a.txt", "rm src/a.txt"] {
        sh(&sandbox, edit);
        check(&["out/a.txt"]);
    }
}

#[test]
fn two_sources_with_one_output_are_an_error() {
    let settings = target("src", "out") + &target("more", "out/deep");
    let sandbox = built().file("metafront.toml", settings).file("more/er/b.txt", "x");
    let sandbox = sandbox.file("src/a.words", "y");
    let phrases = ["src/a.txt and src/a.words", "src/deep/er/b.words and more/er/b.txt"];
    _ = sandbox.run("build").fails(1, &phrases);
    assert_eq!(tree(&sandbox, "out"), OUTPUTS);
    sh(&sandbox, "rm src/a.txt src/deep/er/b.words; metafront build");
    assert_eq!([sandbox.text("out/a.txt"), sandbox.text("out/deep/er/b.txt")], ["y", "x"]);
}

#[test]
fn an_output_may_neither_overwrite_nor_feed_the_input() {
    for output in ["src", "src/out", "alias/out"] {
        let sandbox = project().file("metafront.toml", target("src", output)).link("alias", "src");
        let before = tree(&sandbox, "src");
        assert_ne!(sandbox.run("build").status, Some(0));
        assert_eq!(tree(&sandbox, "src"), before);
    }
    let sandbox = built().link("src/fed", "../out");
    _ = sandbox.run("build").fails(2, &["src/fed", "overlaps the output out"]);
    sh(&sandbox, "rm -r src/fed out/deep; ln -s ../src/deep out/deep");
    _ = sandbox.run("build").fails(2, &["out/deep/er/b.txt", "symbolic link"]);
    assert_eq!(sandbox.files("src"), ["a.txt", "deep/er/b.words"]);
}

#[test]
fn names_may_hold_anything_and_loops_end() {
    let mut sandbox = project().link("src/deep/loop", "..");
    let names = ["é 漢 %41.txt".as_bytes(), b"line\nend.txt", b"\xFF.txt"].map(OsStr::from_bytes);
    for name in names {
        sandbox = sandbox.file(PathBuf::from("src").join(name), "!x");
    }
    sandbox.run("build").succeeds();
    for name in names {
        assert_eq!(sandbox.bytes(PathBuf::from("out").join(name)), b"(x x)");
        fs::remove_file(sandbox.path("src").join(name)).unwrap();
    }
    unmark(&sandbox);
    sandbox.run("build").succeeds();
    assert_eq!(tree(&sandbox, "out"), OUTPUTS);
}
