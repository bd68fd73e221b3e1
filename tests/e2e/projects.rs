//! `metafront.toml`, `init`, and what is installed beside the binary.

use crate::manual::shell;
use crate::support::Sandbox;

const TARGET: &str = "[[target]]\nuse = ['Twice']\ninput = 'in'\noutput = 'out'\n";

fn project(settings: &str) -> Sandbox {
    Sandbox::with_words().file("in/a.txt", "!a").file("metafront.toml", settings)
}

#[test]
fn a_mistake_has_its_place_whatever_the_line_ends() {
    let with = |line: &str| format!("{TARGET}{line}\n");
    let cases = [
        (with("layuot = 'pretty'"), "5:1 undefined-name", "write `layout`"),
        (with("search = []"), "5:1 undefined-name", "above the first `[[target]]`"),
        (with("layout = 'wide'"), "5:10 syntax", "`lines` and `pretty`"),
        (with("layout = 1"), "5:10 syntax", "a number where it needs a string"),
        (with("encoding = 'morse'"), "5:12 syntax", "not a supported encoding"),
        (with("input = 'again'"), "5:1 syntax", "duplicate key"),
        (with("[[target]]\nuse = ['Twice']\ninput = 'b'"), "5:1 syntax", "has no `output`"),
        (TARGET.replace("output", "ouput"), "4:1 undefined-name", "write `output`"),
        (TARGET.replace("target", "targets"), "1:3 undefined-name", "write `target`"),
        (TARGET.replace("[[target]]", "[target]"), "1:1 syntax", "headed `[[target]]`"),
        (TARGET.replace("['Twice']", "'Twice'"), "2:7 syntax", "a list of strings"),
        (TARGET.replace("['Twice']", "[]"), "2:7 syntax", "names no module"),
        (TARGET.replace("'in'", "''"), "3:9 syntax", "empty string"),
        (TARGET.replace("'in'", r#""in\test""#), "3:9 syntax", "control character"),
        (format!("search = [true]\n{TARGET}"), "1:11 syntax", "a boolean"),
        (String::new(), "1:1 syntax", "has no target"),
    ];
    for (settings, place, phrase) in cases {
        for line_end in ["\n", "\r\n", "\r"] {
            let sandbox = project(&settings.replace('\n', line_end));
            let places = sandbox.run("build --message-format json").fails(1, &[phrase]).places();
            let expected = format!("metafront.toml:{place}");
            assert!(matches!(&places[..], [it] if it.ends_with(&expected)), "{place}: {places:?}");
            assert!(!sandbox.path("out").exists());
        }
    }
}

#[cfg(unix)]
#[test]
fn no_output_overlaps_any_input() {
    for (output, phrase) in [
        ("other", "is also an input"),
        ("./in/", "is also an input"),
        ("absent/../in/deep", "is inside an input"),
        ("link/deep", "is inside an input"),
        ("dangling", "is inside an input"),
        (".", "holds an input"),
    ] {
        let second = format!("[[target]]\nuse = ['Twice']\ninput = 'other'\noutput = '{output}'");
        let sandbox = project(&format!("{TARGET}{second}")).file("other/b.txt", "b");
        let sandbox = sandbox.link("link", "in").link("dangling", "in/new");
        _ = sandbox.run("build").fails(2, &[phrase, "metafront.toml:8:10"]);
        assert_eq!(sandbox.files("in"), ["a.txt"]);
    }
}

#[test]
fn paths_and_names_start_at_the_project_not_at_the_current_folder() {
    let sandbox = project(TARGET).file("in/Twice.mf", "not a module");
    let output = sandbox.command("build").current_dir(sandbox.path("in")).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    assert_eq!(sandbox.text("out/a.txt"), "(a a)");
}

#[test]
fn each_target_has_its_own_encoding() {
    let second =
        "[[target]]\nuse = ['./Twice.mf']\ninput = 'jp'\noutput = 'out'\nencoding = 'Shift_JIS'";
    let sandbox = project(&format!("{TARGET}{second}"))
        .file("in/a.txt", b"!\xE9")
        .file("jp/b.txt", b"!\x83\x5C");
    _ = sandbox.run("build").fails(1, &["a.txt:1:2", "--encoding"]);
    _ = sandbox.run("build --encoding windows-1252").fails(0, &[]);
    assert_eq!(sandbox.bytes("out/a.txt"), b"(\xE9 \xE9)");
    assert_eq!(sandbox.bytes("out/b.txt"), b"(\x83\x5C \x83\x5C)");
}

#[test]
fn the_commands_that_init_prints_run_a_program() {
    let sandbox = Sandbox::new();
    let printed = shell(&sandbox, r#"metafront init "it's new/deep""#);
    let commands = printed.split_once("To run it:\n").unwrap().1;
    assert!(shell(&sandbox, commands).ends_with("Hello, world\n"));
}

#[test]
fn init_writes_everything_or_nothing() {
    for taken in ["metafront.toml", "syntax/Unless.mf", "src/main/xjava/Main.xjava", "src/main"] {
        let sandbox = Sandbox::new().file(taken, "mine");
        _ = sandbox.run("init").fails(2, &[taken]);
        assert_eq!(sandbox.files("."), [taken]);
        assert_eq!(sandbox.text(taken), "mine");
    }
}

#[test]
fn completions_and_man_pages_know_the_commands() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(sandbox.run(&format!("completions {shell}")).succeeds().contains("deny-warnings"));
    }
    assert!(sandbox.run("man").succeeds().contains(r"metafront\-expand(1)"));
    sandbox.run("man -o man/man1").succeeds();
    assert!(sandbox.text("man/man1/metafront-expand.1").contains(r"\-\-layout"));
    _ = sandbox.run("man -o man/man1/metafront.1").fails(2, &["cannot write"]);
}

#[test]
fn commands_that_name_modules_find_the_modules_of_the_project() {
    let faulty = "extension Faulty for Json { Value[x] --> x <Missing> ==> << 1 >> }";
    let settings = format!("search = ['syntax']\n{}", TARGET.replace("Twice", "Faulty"));
    let sandbox = Sandbox::new().file("syntax/Faulty.mf", faulty).file("metafront.toml", settings);
    for command in [
        "lint",
        "lint Faulty",
        "doc Faulty -o site",
        "parse -l Faulty .",
        "expand -t Faulty -",
        "test -t Faulty .",
    ] {
        _ = sandbox.run(command).fails(1, &["Missing"]);
    }
}
