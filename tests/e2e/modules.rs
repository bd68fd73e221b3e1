//! Where modules are looked for, and what `lint` says of them.

use crate::support::Sandbox;

/// A language `Base` whose only program is `word`.
fn base(word: &str) -> String {
    format!("language Base {{ S[it] --> {word} ; }}")
}

#[test]
fn a_module_is_found_beside_its_user_then_in_each_search_folder() {
    let sandbox = Sandbox::new()
        .file("own/Top.mf", "language Top extends Base { }")
        .file("Base.mf", base("current"))
        .file("one/Base.mf", base("one"))
        .file("two/Base.mf", base("two"));
    sandbox.pipe("two", "parse -q -I two -I one -l own/Top.mf -").succeeds();
    sandbox.pipe("one", "parse -q -I own -I one -I two -l Top -").succeeds();
    sandbox.pipe("current", "parse -q -I one -l Base -").succeeds();
    let sandbox = sandbox.file("own/Base.mf", base("own"));
    sandbox.pipe("own", "parse -q -I one -l own/Top.mf -").succeeds();
}

#[test]
fn a_file_hides_a_bundled_module() {
    let sandbox = Sandbox::new().file("lib/Java.mf", "language Java { S[it] --> coffee ; }");
    sandbox.pipe("coffee", "parse -q -I lib -l Java -").succeeds();
}

#[test]
fn a_module_reached_by_two_paths_counts_once() {
    let sandbox = Sandbox::with_words();
    let output = sandbox.pipe("!a", "expand -I . -t ./Twice.mf -t Twice -").succeeds();
    assert_eq!(output, "(a a)");
    sandbox.run("lint ./Words.mf Twice").succeeds();
}

#[test]
fn lint_alone_checks_the_current_folder() {
    let sandbox = Sandbox::with_words().file("below/Ignored.mf", "nonsense");
    sandbox.run("lint").succeeds();
    let sandbox = sandbox.file("Broken.mf", "language Broken {\n  S[it] --> <Nothing> ;\n}");
    _ = sandbox.run("lint").fails(1, &["error[undefined-name]", "Broken.mf:2:", "<Nothing>"]);
    _ = Sandbox::new().run("lint").fails(2, &["no `.mf` file"]);
}

#[test]
fn bundled_modules_are_clean() {
    Sandbox::new().run("lint Java ForEach").succeeds();
}

#[test]
fn lint_cases_get_the_error_that_they_expect() {
    let sandbox = Sandbox::copy_of("tests/cases/lint");
    let mut wrong = Vec::new();
    for file in sandbox.files(".") {
        let text = sandbox.text(&file);
        let expected = text.lines().next().unwrap().strip_prefix("// expect: error ");
        let run = sandbox.run(&format!("lint --message-format json {file}"));
        let mut errors = run.messages();
        errors.retain(|message| message["severity"] == "error");
        if run.status != Some(expected.is_some().into())
            || errors.iter().any(|error| error["code"].as_str() != expected)
        {
            wrong.push(format!("{file}: {}", run.stderr));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
