//! Targets with a template, whose sources have any number of outputs.

use metafront_preprocessor::{Builder, Event, Options};

use super::*;
use crate::render_files::{cards, with_cards, written};

fn cards_from(input: &str, output: &str) -> String {
    format!("[[target]]\ntemplate = 'Cards'\ninput = '{input}'\noutput = '{output}'\n")
}

const ALL: &str = "a=a c=c deep/b=b";

fn rendered() -> Sandbox {
    let sandbox = with_cards().file("metafront.toml", cards_from("data", "out"));
    let sandbox = sandbox.file("data/1.json", cards("a=a deep/b=b")).file("data/README.md", "#");
    let sandbox = sandbox.file("data/more/2.json", cards("c=c"));
    sandbox.run("build").succeeds();
    assert_eq!(written(&sandbox), ALL);
    sandbox
}

#[test]
fn outputs_follow_the_data() {
    let sandbox = rendered().file("out/mine", "m").file("data/1.json", cards("a=a d=d"));
    let before = stamps(&sandbox, "out");
    _ = sandbox.run("build --check").fails(1, &["out/deep/b", "out/d "]);
    assert_eq!(stamps(&sandbox, "out"), before);
    sandbox.run("build").succeeds();
    assert_eq!(written(&sandbox), "a=a c=c d=d mine=m");
    assert!(!sandbox.path("out/deep").exists());
    assert_eq!(stamps(&sandbox, "out")[&PathBuf::from("a")], before[&PathBuf::from("a")]);
    sandbox.run("build --check").succeeds();

    sh(&sandbox, "sleep 0.1; metafront build; rm out/a data/more/2.json; metafront build");
    assert_eq!(written(&sandbox), "a=a d=d mine=m");
    sh(&sandbox, "sed -i 's/<%Word: card.word%>/x/' Cards.mf; metafront build");
    assert_eq!(written(&sandbox), "a=x d=x mine=m");
    sandbox.run("clean").succeeds();
    assert_eq!(written(&sandbox), "mine=m");
}

#[test]
fn broken_data_keeps_its_own_outputs_and_no_others() {
    let sandbox = rendered().file("data/1.json", cards("a=new e=1"));
    let sandbox = sandbox.file("data/more/2.json", cards("d=d"));
    for script in ["true", "true", "rm -r .metafront"] {
        sh(&sandbox, script);
        _ = sandbox.run("build").fails(1, &["bad-data", "1.json"]);
        assert_eq!(written(&sandbox), "a=a d=d deep/b=b");
    }
    if has_marks(&sandbox) {
        sh(&sandbox, "rm data/1.json; metafront build");
        assert_eq!(written(&sandbox), "d=d");
    }
}

#[test]
fn a_broken_template_or_a_lost_input_removes_nothing() {
    let sandbox = rendered();
    sh(&sandbox, "mv data away");
    _ = sandbox.run("build").fails(2, &["data"]);
    sh(&sandbox, "mv away data; echo '}' >> Cards.mf");
    _ = sandbox.run("build").fails(1, &["Cards.mf"]);
    assert_eq!(written(&sandbox), ALL);
}

#[test]
fn collisions_and_foreign_files_are_errors_every_time() {
    let sandbox = rendered().file("data/3.json", cards("a=rival f=f")).file("out/f", "mine");
    for _ in 0..2 {
        _ = sandbox.run("build").fails(2, &["would both be written to out/a", "no build of this"]);
        assert_eq!(written(&sandbox), format!("{ALL} f=mine"));
        sh(&sandbox, "sleep 0.1");
    }
    sh(&sandbox, "rm data/1.json out/f; metafront build");
    assert_eq!(written(&sandbox), "a=rival c=c f=f");
}

#[test]
fn one_file_feeds_several_targets_and_the_depfile() {
    let targets = cards_from("model", "out") + &cards_from("model", "also");
    let sandbox = with_cards().file("metafront.toml", &targets).file("model", cards("a=a"));
    sh(&sandbox, "sleep 0.1; metafront build");
    let sandbox = sandbox.file("metafront.toml", targets.replace("also", "moved"));
    sandbox.run("build").succeeds();
    assert_eq!([sandbox.files("out"), sandbox.files("moved")], [["a"], ["a"]]);
    assert!(!sandbox.path("also").exists());

    let sandbox = sandbox.file("model", cards(""));
    sandbox.run("build --depfile deps").succeeds();
    assert_eq!(written(&sandbox), "");
    assert!(["\nmodel:", "\nCards.mf:"].iter().all(|it| sandbox.text("deps").contains(it)));
}

#[test]
fn a_folder_of_programs_is_found_by_their_endings() {
    let template = r#"template Cards { data Words; file "a": Words << seen >> }"#;
    let sandbox = rendered().file("Cards.mf", template).file("data/x.words", "x");
    sandbox.run("build").succeeds();
    assert_eq!(written(&sandbox), "a=seen");
}

#[test]
fn updates_render_only_what_they_must() {
    let sandbox = rendered();
    sh(&sandbox, "sleep 0.1");
    let new_builder = || Builder::new(&sandbox.path("metafront.toml"), &Options::default());
    new_builder().build(&mut |_| {});
    sh(&sandbox, "sleep 0.1");
    new_builder().build(&mut |_| {});
    let mut builder = new_builder();
    builder.build(&mut |event| assert!(matches!(event, Event::Planned(0)), "{event:?}"));

    let mut update = |name: &str, content: Option<&str>| {
        let path = sandbox.path(name);
        content.map_or_else(|| fs::remove_file(&path), |it| fs::write(&path, cards(it))).unwrap();
        let summary = builder.update(&[path], &mut |_| {});
        (summary.written, summary.removed, summary.failed)
    };
    assert_eq!(update("out/a", None), (1, 0, 0));
    assert_eq!(update("data/3.json", Some("c=rival")), (0, 0, 1));
    assert_eq!(update("data/more/2.json", Some("d=d")), (2, 0, 0));
    assert_eq!(update("data/1.json", Some("a=1")), (0, 0, 1));
    assert_eq!(update("data/more/2.json", None), (0, 1, 1));
    assert_eq!(update("data/1.json", None), (0, 2, 0));
    assert_eq!(written(&sandbox), "c=rival");
}

#[test]
fn a_template_target_has_no_cases_and_no_keys_of_expansion() {
    let sandbox = rendered().file("tests/a.words", "!a");
    _ = sandbox.run("test").fails(2, &["no target has `use`"]);
    let sandbox = sandbox.file("metafront.toml", cards_from("data", "out") + &target("src", "o"));
    assert!(sandbox.run("test --bless").succeeds().contains("1 blessed"));
    _ = sandbox.run("test --random 20").fails(0, &[]);
    let sandbox = sandbox.file("metafront.toml", cards_from("data", "out") + "use = ['Twice']");
    _ = sandbox.run("build").fails(1, &["a target with a `template` has no `use`", "toml:5:1"]);
}

#[test]
fn javac_compiles_all_that_a_data_file_gives() {
    let template = r#"template Cards {
      for card in data.cards {
        file card.file ".java": Java <<
          class <%Identifier: card.file%> { <%Identifier: card.word%> field; }
        >>
      }
    }"#;
    let sandbox = Sandbox::new().file("Cards.mf", template).file("model", cards("A=String B=A"));
    let sandbox = sandbox.file("metafront.toml", cards_from("model", "out"));
    sandbox.run("javac -- -d classes model").succeeds();
    assert_eq!(sandbox.files("classes"), ["A.class", "B.class"]);
    let sandbox = sandbox.file("model", cards("A=Missing"));
    _ = sandbox.run("javac -- -d classes").fails(1, &["A.java", "rendered from model by `Cards`"]);
}
