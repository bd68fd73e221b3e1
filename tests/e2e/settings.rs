//! Settings from `define` and `-D`, and what else of a build rules can read.

use std::fs;

use metafront_preprocessor::{Builder, Cache, Event, Options};

use crate::jdk;
use crate::support::{Run, Sandbox};

/// `$a` is the value of the setting `a`, and `?` is that of `MODE`.
const ASK: &str = "extension Ask for Words {
  Item[any] --> $ <Word w> ==> token Word v = setting(w) << <v> >>
}";
const MODE: &str = r#"extension Mode for Words {
  Item[mode] --> "?" ==> token Word v = setting(<< MODE >>) << <v> >>
}"#;

pub(crate) fn asking() -> Sandbox {
    Sandbox::with_words().file("Ask.mf", ASK).file("Mode.mf", MODE)
}

/// A target that expands `src`.
pub(crate) fn target(module: &str, output: &str, define: &str) -> String {
    format!(
        "[[target]]\nuse = ['{module}']\ninput = 'src'\noutput = '{output}'\ndefine = {{ {define} }}\n"
    )
}

#[test]
fn flags_give_settings_and_the_last_wins() {
    let expand = |flags: &str| asking().pipe("$a $bee", &format!("expand -t Ask - {flags}"));
    assert_eq!(expand("-D a -Dbee=x --define bee=é").succeeds(), "true é");
    _ = expand("-D a -D bees").fails(1, &["<stdin>:1:4", "there is no setting `bee`", "`bees`"]);
    _ = expand("-D a=x=y -D bee=").fails(1, &["makes `x=y` of this", "makes `` of this"]);
    _ = expand("-D =x").fails(2, &["a setting needs a name"]);
}

#[test]
fn every_value_of_define_is_a_text() {
    let module = "extension Tell for Words {
      Item[tell] --> $ <Word w> ==> text t = setting(w), warning << is \" \" <t> . >> << <w> >>
    }";
    let define = r"a = true, b = 0x1_F, c = -1.50, d = 'x y', e = +7";
    let sandbox = (Sandbox::with_words().file("Tell.mf", module))
        .file("metafront.toml", target("Tell", "out", define))
        .file("src/a.words", "$a $b $c $d $e");
    _ = sandbox.run("build").fails(0, &["is true.", "is 31.", "is -1.50.", "is x y.", "is 7."]);

    let wrong = target("Tell", "out", "a = [1], b.c = 1, d = 99999999999999999999")
        + "[[target]]\ntemplate = 'T'\ninput = 'data'\noutput = 'out'\ndefine = 'a'";
    _ = sandbox.file("metafront.toml", wrong).run("build").fails(
        1,
        &[
            "`a` has a list where it needs a string, a number or a boolean",
            "`b` has a table",
            "more than 64 bits",
            "a target with a `template` has no `define`",
            "`define` has a string where it needs a table",
        ],
    );
}

#[test]
fn a_changed_setting_rebuilds_what_it_affects() {
    let sandbox = asking().file("src/a.words", "?").file("src/b.words", "b");
    let project = target("Mode", "one", "MODE = 'x'")
        + &target("Twice", "two", "MODE = 'x'").replace("src", "other");
    let sandbox = sandbox.file("metafront.toml", &project).file("other/c.words", "!c");
    sandbox.run("build").succeeds();
    let modified = |name| fs::metadata(sandbox.path(name)).unwrap().modified().unwrap();
    let untouched = ["one/b.txt", "two/c.txt"].map(modified);
    _ = sandbox.run("build --check -D MODE=y").fails(1, &["out-of-date", "a.txt"]);
    for (flags, expected) in [("-D MODE=y", "y"), ("", "x"), ("-D OTHER", "x")] {
        sandbox.run(&format!("build {flags}")).succeeds();
        assert_eq!(sandbox.text("one/a.txt"), expected);
    }
    fs::write(sandbox.path("metafront.toml"), project.replace("'x'", "'z'")).unwrap();
    sandbox.run("build").succeeds();
    assert_eq!(sandbox.text("one/a.txt"), "z");
    assert_eq!(["one/b.txt", "two/c.txt"].map(modified), untouched);
}

#[test]
fn embedders_give_settings_in_the_options() {
    let sandbox = asking()
        .file("metafront.toml", target("Mode", "out", "MODE = 'x'"))
        .file("src/a.words", "?");
    let options = |name: &str, value: &str| {
        let mut options = Options::default();
        (options.folder, options.cache) = (sandbox.path(""), Cache::Off);
        options.settings.define(name, value);
        options
    };
    let load = |module, name, value| options(name, value).preprocessor(&[module]).unwrap();
    assert_eq!(load("Mode", "MODE", "y").expand_text("a", "?").unwrap().output, "y");
    for (module, name, matters) in
        [("Mode", "MODE", true), ("Mode", "b", false), ("Ask", "b", true)]
    {
        let [one, other] = ["x", "y"].map(|value| load(module, name, value).fingerprint());
        assert_eq!(one != other, matters, "{name} for {module}");
    }
    let mut builder = Builder::new(&sandbox.path("metafront.toml"), &options("MODE", "y"));
    assert_eq!(builder.build(&mut |_: Event| {}).written, 1);
    assert_eq!(sandbox.text("out/a.txt"), "y");
}

#[test]
fn two_targets_make_two_variants_of_one_input() {
    let both = |second| target("Mode", "one", "MODE = 'x'") + &target("Mode", second, "MODE = 'y'");
    let sandbox = asking().file("metafront.toml", both("two")).file("src/a.words", "?");
    sandbox.run("build").succeeds();
    assert_eq!([sandbox.text("one/a.txt"), sandbox.text("two/a.txt")], ["x", "y"]);
    sandbox.run("build --check").succeeds();
    _ = sandbox
        .file("metafront.toml", both("one"))
        .run("build")
        .fails(1, &["two targets would both write"]);
}

/// A link keeps the metadata of its file under any name.
#[cfg(unix)]
#[test]
fn a_renamed_source_is_expanded_again() {
    let module = r#"extension Name for Words {
      Item[name] --> "?" ==> token Word w = Letters(file()) << <w> >>
      terminal { Any = { .* } Char = { . } }
      transform Letters: Any ==> text;
      Letters --> "." <Letters L> ==> << <L> >>
              --> <Char C> <Letters L> ==> << <C> <L> >>
              --> ==> << >>
    }"#;
    let sandbox = (Sandbox::with_words().file("Name.mf", module).file("real", "?"))
        .file("metafront.toml", target("Name", "out", ""))
        .file("src/b.words", "b")
        .link("src/a.words", "../real");
    // Metadata vouches only for a file that is older than a tick of the clock.
    for _ in 0..2 {
        std::thread::sleep(std::time::Duration::from_millis(50));
        sandbox.run("build").succeeds();
    }
    assert_eq!(sandbox.text("out/a.txt"), "awords");
    fs::rename(sandbox.path("src/a.words"), sandbox.path("src/a.txt")).unwrap();
    sandbox.run("build").succeeds();
    assert_eq!(sandbox.text("out/a.txt"), "atxt");
}

#[test]
fn a_case_has_settings_of_its_own() {
    let sandbox = (asking()
        .file("metafront.toml", target("Ask", "out", "a = 'x', b = 'x', c = 'x'")))
    .file("tests/own.words", "$a $b $c")
    .file("tests/own.words.define", "c = 'z'")
    .file("tests/plain.words", "$a $b $c");
    sandbox.run("test --bless -D b=y -D c=y").succeeds();
    assert_eq!(sandbox.text("tests/own.words.expected"), "x y z");
    assert_eq!(sandbox.text("tests/plain.words.expected"), "x y y");
    assert_eq!(
        sandbox.run("test -D b=y tests/own.words.define").succeeds(),
        "1 passed, 0 failed\n"
    );
    let sandbox = sandbox.file("tests/own.words.define", "\nc = [1]");
    _ = sandbox.run("test --bless").fails(1, &["own.words.define:2:5"]);
    assert_eq!(sandbox.text("tests/own.words.expected"), "x y z");
    assert!(sandbox.run("test --random 20 -t Mode -D MODE").succeeds().contains(" 0 refused"));
}

#[test]
fn javac_keeps_the_variants_apart() {
    let module = "extension Level for Java {
      Primary[level] --> #level ==> token Identifier v = setting(<< LEVEL >>) << <v> >>
    }";
    let project =
        target("Level", "debug", "LEVEL = 'high'") + &target("Level", "release", "LEVEL = 'low'");
    let sandbox = (Sandbox::new().file("Level.mf", module).file("metafront.toml", project))
        .file(
            "src/Main.xjava",
            "class Main { public static void main(String[] a) { System.out.print(B.f()); } }",
        )
        .file(
            "src/B.xjava",
            "class B { static int high = 9, low = 1;\n static int f() { return #level; } }",
        );
    let javac = |arguments: &str| {
        let mut command = sandbox.command(&format!("javac {arguments}"));
        jdk::silence(command.env("JAVA_HOME", jdk::tools().parent().unwrap()));
        Run::from(command.output().unwrap())
    };
    let prints = |classes: &str| {
        let mut java = jdk::tool("java");
        Run::from(
            java.args(["-cp", classes, "Main"]).current_dir(sandbox.path("")).output().unwrap(),
        )
        .succeeds()
    };
    javac("").succeeds();
    assert_eq!([prints("debug"), prints("release")], ["9", "1"]);
    _ = javac("-- -d all").fails(2, &["would overwrite", "--variant", "debug, release"]);
    _ = javac("-- debug/Main.java release/B.java").fails(2, &["different variants"]);
    _ = javac("--variant src").fails(2, &["the output folder of no target"]);
    javac("--variant release -- -d one src/Main.xjava").succeeds();
    javac("-- -d two release/Main.java").succeeds();
    assert_eq!([prints("one"), prints("two")], ["1", "1"]);

    let run = javac("-D LEVEL=none --message-format json").fails(1, &["Primary[level]"]);
    assert_eq!(run.places(), ["src/B.xjava:2:26 compiler"]);
}
