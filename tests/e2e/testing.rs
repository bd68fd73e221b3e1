//! `metafront test`.

use crate::support::{Sandbox, repository};

const PICKY: &str = r#"extension Picky for Words {
  Item[no]    --> "?" ==> error << "no questions" >>
  Item[twice] --> ! <Word w> ==> << (<w> <w>) >>
}"#;

fn words() -> Sandbox {
    Sandbox::with_words().file("Picky.mf", PICKY)
}

#[test]
fn the_library_gives_what_its_cases_expect() {
    let sandbox = Sandbox::copy_of("tests/library");
    for name in metafront_transformations::bundled_extensions() {
        let page = repository(&format!("docs/reference/library/{name}.md"));
        assert!(std::path::Path::new(&page).exists(), "{name}");
        let run = sandbox.run(&format!("test -t {name} {name}"));
        let cases = sandbox.files(name).iter().filter(|file| file.ends_with(".xjava")).count();
        let summary = format!("{cases} passed, 0 failed\n");
        assert_eq!(String::from_utf8_lossy(&run.stdout), summary, "{name}");
        run.succeeds();
        assert!(sandbox.files(name).iter().any(|file| file.ends_with(".diagnostics")));
    }
}

#[test]
fn a_new_project_passes() {
    let sandbox = Sandbox::new();
    sandbox.run("init").succeeds();
    assert_eq!(sandbox.run("test").succeeds(), "1 passed, 0 failed\n");
    assert!(sandbox.run("test --random 20 --seed 7").succeeds().starts_with("seed 7: "));
}

#[test]
fn missing_changed_and_stale_expectations_fail_until_blessed() {
    let sandbox = words()
        .file("tests/new.words", "!a\n")
        .file("tests/changed.words", "!b\n")
        .file("tests/changed.words.expected", "(b)\n")
        .file("tests/refused.words", "a\n ?")
        .file("tests/refused.words.expected", "")
        .file("tests/gone.words.diagnostics", "old\n");
    let before = sandbox.files("tests");
    let faults = [
        "new.words.expected is missing",
        "changed.words.expected differs",
        "refused.words.expected is stale",
        "gone.words.diagnostics is stale",
    ];
    let shown = String::from_utf8(sandbox.run("test -t Picky").fails(1, &faults).stdout).unwrap();
    assert!(shown.contains("-(b)\n+(b b)\n") && shown.ends_with("0 passed, 4 failed\n"), "{shown}");
    assert_eq!(sandbox.files("tests"), before);

    sandbox.run("test -t Picky --bless").succeeds();
    assert_eq!(sandbox.text("tests/new.words.expected"), "(a a)\n");
    let refusal = sandbox.text("tests/refused.words.diagnostics");
    assert_eq!(refusal, "2:2: error[rule-error]: no questions\n");
    assert_eq!(sandbox.run("test -t Picky").succeeds(), "3 passed, 0 failed\n");
}

#[test]
fn line_ends_and_marks_do_not_matter() {
    for (input, kept) in [("\r\n", "\n"), ("\n", "\r\n"), ("\r", "\r\n")] {
        let sandbox = words()
            .file("tests/a.words", format!("!é{input}b{input}"))
            .file("tests/a.words.expected", format!("\u{FEFF}(é é){kept}b{kept}"));
        assert_eq!(sandbox.run("test -t Twice").succeeds(), "1 passed, 0 failed\n");
    }
}

#[test]
fn nothing_to_run_is_no_pass() {
    let sandbox = words().file("empty/notes.md", "").file("other/notes.expected", "mine");
    _ = sandbox.run("test").fails(2, &["metafront.toml"]);
    _ = sandbox.run("test -t Twice").fails(2, &["cannot read tests"]);
    _ = sandbox.run("test -t Twice empty --bless").fails(2, &["there is no case in empty"]);
    _ = sandbox.run("test -t Twice typo.words").fails(2, &["cannot read typo.words"]);
    _ = sandbox.run("test -t Twice other --bless").fails(2, &["cannot read other/notes"]);
    assert_eq!(sandbox.text("other/notes.expected"), "mine");
}

#[test]
fn each_target_runs_its_own_cases() {
    let target = |name: &str| {
        format!(
            "[[target]]\nuse = ['{name}']\ninput = 'in'\noutput = 'out{name}'\ntests = '{name}'\n"
        )
    };
    let sandbox = words()
        .file("metafront.toml", target("Twice") + &target("Picky"))
        .file("Twice/a.words", "?")
        .file("Picky/a.words", "?");
    sandbox.run("test --bless").succeeds();
    assert!(sandbox.text("Twice/a.words.diagnostics").contains("[syntax]"));
    assert!(sandbox.text("Picky/a.words.diagnostics").contains("[rule-error]"));
    assert_eq!(sandbox.run("test .").succeeds(), "2 passed, 0 failed\n");
    assert_eq!(sandbox.run("test Picky/a.words").succeeds(), "1 passed, 0 failed\n");
    _ = sandbox.run("test Words.mf").fails(2, &["no target's `tests`"]);
}

#[test]
fn random_programs_may_be_refused_but_must_not_fail() {
    let sandbox = words();
    let run = |seed| sandbox.run(&format!("test -t Picky --random 200 --seed {seed}")).succeeds();
    assert_eq!(run(3), run(3));
    assert!(!run(3).contains(" 0 re"), "{}", run(3));

    // The template's `maybe` takes a `w` that follows it.
    let base = "language Base { Text[all] --> <Item*> ;
        Item[word] --> w ; [bang] --> ! ; [maybe] --> maybe <Rest> ; Rest[no] --> ; [yes] --> w w ; }";
    let leaky = "extension Leaky for Base { Item[leak] --> leak ==> << maybe >> }";
    let sandbox = sandbox.file("Base.mf", base).file("Leaky.mf", leaky);
    let run = sandbox.run("test -t Leaky --random 500 --seed 5 --message-format json");
    let messages = run.fails(1, &["of seed 5", "regrouped-output"]).messages();
    let program = messages[0]["example"].as_str().unwrap();
    assert!(program.split_whitespace().count() <= 3, "{program}");
    _ = sandbox.pipe(program, "expand -t Leaky -").fails(1, &["regrouped-output"]);
}
