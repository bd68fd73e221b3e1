//! How diagnostics look, to people and to programs.

use crate::support::{Run, Sandbox};

/// What a person sees of the error in `text`.
fn shown(text: &str) -> String {
    Sandbox::with_words().pipe(text, "parse -l Words -").fails(1, &["error[syntax]"]).stderr
}

#[test]
fn the_source_line_is_shown_whatever_ends_it() {
    for end in ["\n", "\r\n", "\r"] {
        let shown = shown(&format!("one{end}two{end}été 3 four{end}five"));
        assert!(shown.contains("<stdin>:3:5\n"), "{shown}");
        assert!(shown.contains("3 | été 3 four\n  |     ^"), "{shown}");
    }
}

#[test]
fn a_huge_line_is_cut_and_keeps_its_column() {
    let half = "é ".repeat(500_000);
    let shown = shown(&format!("{half}7 {half}"));
    assert!(shown.len() < 1000 && shown.contains("<stdin>:1:1000001\n"), "{shown:.2000}");
    let column =
        |mark| shown.lines().skip(2).find_map(|line| line.chars().position(|it| it == mark));
    assert_eq!(column('^'), Some(column('7').unwrap()), "{shown}");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let sandbox =
        Sandbox::with_words().file("in/\x1B[2J\u{9B}.txt", "\x1B[2J \u{9B}2J \x07 \u{202E}");
    for arguments in ["parse -l Words in", "parse -l Words \x1B[2J\u{9B}", "lint \x1B[2J\u{9B}"] {
        let run =
            Run::from(sandbox.command(arguments).env("CLICOLOR_FORCE", "1").output().unwrap());
        assert!(run.stderr.contains("␛[2J"), "{:?}", run.stderr);
        for harmful in ["\x1B[2J", "\u{9B}", "\x07", "\u{202E}"] {
            assert!(!run.stderr.contains(harmful), "{:?}", run.stderr);
        }
    }
}

#[test]
fn colour_follows_the_environment() {
    let sandbox = Sandbox::with_words().file("a.txt", "1");
    let is_coloured = |variables: &[&str]| {
        let mut command = sandbox.command("parse -l Words a.txt");
        command
            .envs(variables.iter().map(|name| (name, "1")))
            .output()
            .unwrap()
            .stderr
            .contains(&0x1B)
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn the_order_is_that_of_the_files_on_any_number_of_threads() {
    // The early files are the long ones, so they finish last.
    let text = |index: usize| format!("{}1", "a\n".repeat(50 * (200 - index)));
    let name = |index| format!("in/{index:03}.txt");
    let sandbox =
        (0..200).fold(Sandbox::with_words(), |it, index| it.file(name(index), text(index)));
    let place = |index| format!("{}:{}:1 syntax", name(index), 50 * (200 - index) + 1);
    for jobs in [1, 8] {
        let run = sandbox.run(&format!("parse -l Words -j {jobs} in --message-format json"));
        assert_eq!(run.fails(1, &[]).places(), Vec::from_iter((0..200).map(place)));
    }
}

#[test]
fn a_failure_of_the_tool_is_json_too() {
    let run =
        Sandbox::with_words().run("parse -l Words absent --message-format json").fails(2, &[]);
    assert_eq!(run.places(), ["absent:1:1 io"]);
    assert_eq!(run.messages()[0]["severity"], "error");
}

#[test]
fn a_missing_token_is_shown_after_the_one_before_it() {
    for (command, source, place) in [
        ("parse -l Java", "class A {\n  int x = 1\n\n\n  int y;\n}", ":2:12 syntax"),
        ("expand -t ForEach", "class A {\n  int x = 1\n\n\n  int y;\n}", ":2:12 syntax"),
        ("parse -l Java --start Block", "{ f()\n\n\n}", ":1:6 syntax"),
    ] {
        let sandbox = Sandbox::new().file("A.java", source);
        let run = sandbox.run(&format!("{command} A.java --message-format json")).fails(1, &[]);
        assert_eq!(run.places(), [format!("A.java{place}")]);
    }
}

#[test]
fn people_see_only_the_first_errors_of_each_file() {
    let module = |name| format!("language {name} {{ A[a] --> {} ; }}", "<Absent> ".repeat(25));
    let sandbox = Sandbox::new().file("A.mf", module("A")).file("B.mf", module("B"));
    let count = |arguments| sandbox.run(arguments).stderr.matches("undefined-name").count();
    assert_eq!(count("lint"), 40);
    assert_eq!(count("lint --max-errors 0"), 50);
    assert_eq!(count("lint --message-format json"), 50);
    _ = sandbox.run("lint --max-errors 3").fails(1, &["3 of the 25 errors in B.mf are shown"]);
}

/// A project whose one target uses `syntax/Used.mf`, which has this text.
fn project(used: &str) -> Sandbox {
    let settings = "search = ['syntax']\n[[target]]\nuse = ['Used']\ninput = 'src'\noutput = 'out'";
    let sandbox = Sandbox::new().file("metafront.toml", settings).file("syntax/Used.mf", used);
    sandbox.file("src/A.xjava", "class A { void f() { # } }")
}

#[test]
fn paths_in_a_project_start_at_the_current_folder() {
    let sandbox = project("extension Used for Java { Statement[a] --> <Absent a> ==> << ; >> }");
    for (folder, path) in [(".", "syntax/Used.mf"), ("src", "../syntax/Used.mf")] {
        for command in ["lint", "lint Used", "build"] {
            let run = |format| {
                let mut command = sandbox.command(&format!("{command} --message-format {format}"));
                Run::from(command.current_dir(sandbox.path(folder)).output().unwrap())
            };
            _ = run("human").fails(1, &[&format!("--> {path}:1:")]);
            assert_eq!(run("json").messages()[0]["file"], path);
        }
    }
}

#[test]
fn a_module_that_no_target_uses_gets_a_hint() {
    let sandbox = project("transformation Used: Imported ==> Java { }")
        .file("syntax/Imported.mf", "language Imported extends Java { }")
        .file("syntax/Idle.mf", "extension Idle for Java { Statement[a] --> # ==> << ; >> }");
    for (command, status) in [("lint --deny-warnings", 0), ("build", 1)] {
        let run = sandbox.run(command).fails(status, &["no target uses syntax/Idle.mf"]);
        assert_eq!(run.stderr.matches("no target uses").count(), 1, "{}", run.stderr);
    }
    sandbox.file("src/A.xjava", "class A { }").run("lint Used").succeeds();
}
