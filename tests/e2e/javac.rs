//! `metafront javac` shows what the real javac says at the user's own places.

use crate::jdk;
use crate::support::{Run, Sandbox};

fn project(settings: &str) -> Sandbox {
    let target = "[[target]]\ninput = 'src'\noutput = 'out put'\n";
    Sandbox::new().file("metafront.toml", [target, settings].concat())
}

fn javac(sandbox: &Sandbox, arguments: &str) -> Run {
    let mut command = sandbox.command(&format!("javac {arguments}"));
    jdk::silence(command.env("JAVA_HOME", jdk::tools().parent().unwrap()));
    command.output().unwrap().into()
}

const WRONG: &str = "class A {\r\n\tvoid f(int[] xs) {\r\n\
    \t\t/* é漢😀 */ foreach (int x in xs) { String s = x; }\r\
    \t\tforeach (int k, int v in xs) { }\n\t}\n}";

#[test]
fn errors_are_at_the_users_line_and_column_in_either_layout_and_any_locale() {
    for (layout, language) in [("lines", "ja"), ("pretty", "en")] {
        let sandbox = project(&format!("use = ['ForEach']\nlayout = '{layout}'"))
            .file("src/A.xjava", WRONG)
            .file("src/B.java", "class B {\n\n int i = true; }");
        let run =
            javac(&sandbox, &format!("--message-format json -- -J-Duser.language={language}"));
        let run = run.fails(1, &["Statement[foreachEntry]"]);
        let mut places = run.places();
        places.sort();
        let expected = ["A.xjava:3:48", "A.xjava:4:3", "B.java:3:10"];
        assert_eq!(places, expected.map(|place| format!("src/{place} compiler")));
    }
}

#[test]
fn a_chain_is_followed_back_through_each_pass() {
    let upper = "extension Each for ForEach {
      Statement[each] --> <? each <Identifier> { ?> each <Identifier xs> <Block b>
        ==> << foreach (int k, int v in <xs>) <b> >> }";
    let source = "class A { void f(int[] xs) {\n  each xs { g(); } } }";
    let sandbox = project("use = ['Each', 'ForEach']").file("Each.mf", upper);
    let run = javac(&sandbox.file("src/A.xjava", source), "--message-format json");
    let run = run.fails(1, &["Statement[foreachEntry]", "Statement[each]"]);
    assert_eq!(run.places()[0], "src/A.xjava:2:3 compiler");
}

#[test]
fn named_sources_are_compiled_with_what_they_need_and_warnings_do_not_fail() {
    let sandbox = project("use = ['ForEach']\nencoding = 'windows-1252'")
        .file("src/A.xjava", b"class A { B b; /* \xE9 */ java.util.List raw; }")
        .file("src/B.xjava", "class B { }")
        .file("src/C.xjava", "class C { int i = true; }");
    let run = javac(&sandbox, "-- -Xlint:rawtypes -d classes src/A.xjava");
    _ = run.fails(0, &["warning[compiler]", "src/A.xjava:1:33", "/* é */", "1 warning"]);
    assert_eq!(sandbox.files("classes"), ["A.class", "B.class"]);
}

#[test]
fn failures_before_compiling_are_told_apart() {
    let sandbox = project("use = ['ForEach']").file("src/A.xjava", "class A { }");
    _ = javac(&sandbox, "-- --no-such-flag").fails(2, &["--no-such-flag"]);
    let run = sandbox.command("javac").env("JAVA_HOME", "nowhere").output().unwrap();
    _ = Run::from(run).fails(2, &["cannot run nowhere", "JAVA_HOME"]);
    let sandbox = sandbox.file("src/A.xjava", "class A {");
    _ = javac(&sandbox, "-- -d classes").fails(1, &["error[syntax]"]);
    assert!(!sandbox.path("classes").exists());
}

/// A program that prints the numbers of the characters in a literal with these bytes.
fn printing(literal: &[u8]) -> Vec<u8> {
    let start = b"class A { public static void main(String[] a) { System.out.print(\"";
    [start, literal, b"\".chars().boxed().toList()); } }"].concat()
}

fn printed(sandbox: &Sandbox) -> String {
    let run = jdk::tool("java").arg("-cp").arg(sandbox.path("classes")).arg("A").output();
    Run::from(run.unwrap()).succeeds()
}

#[test]
fn constants_are_those_of_the_declared_charset() {
    let marked = String::from_utf8(printing("é".as_bytes())).unwrap();
    let marked = format!("\u{FEFF}{marked}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (name, source, expected) in [
        ("ISO8859_1", printing(b"\x80\x81"), "[128, 129]"),
        ("Shift_JIS", printing(b"\x81\x60"), "[12316]"),
        ("macintosh", printing(b"\x8E"), "[233]"),
        ("UTF-8", marked, "[233]"),
    ] {
        let sandbox = project(&format!("use = ['ForEach']\nencoding = '{name}'"));
        let sandbox = sandbox.file("src/A.xjava", source);
        javac(&sandbox, "-- -d classes").succeeds();
        assert_eq!(printed(&sandbox), expected, "{name}");
    }
}

#[test]
fn files_that_javac_would_misread_are_named() {
    let other = "[[target]]\ninput = 'old'\noutput = 'gen'\nuse = ['ForEach']\nencoding = 'latin1'";
    let sandbox = project(&format!("use = ['ForEach']\n{other}"))
        .file("src/B.xjava", "class B { }")
        .file("old/A.xjava", printing(b"\xE9"));
    javac(&sandbox, "-- -d classes").succeeds();
    assert_eq!(printed(&sandbox), "[233]");
    let sandbox = sandbox.file("src/B.xjava", "class B { char c = 'é'; }");
    _ = javac(&sandbox, "").fails(1, &["B.java is in UTF-8", "A.java is in ISO-8859-1"]);
    let sandbox = sandbox.file("src/B.xjava", "\u{FEFF}class B { }");
    _ = javac(&sandbox, "").fails(1, &["byte-order mark", "src/B.xjava:1:1"]);
}

#[test]
fn a_named_file_in_utf_8_is_not_read_in_the_projects_legacy_charset() {
    let sandbox = project("use = ['ForEach']\nencoding = 'latin1'")
        .file("src/B.xjava", "class B { }")
        .file("A.java", printing("é".as_bytes()));
    _ = javac(&sandbox, "-- A.java").fails(1, &["A.java in the project's ISO-8859-1"]);
    javac(&sandbox, "-- -d classes -encoding UTF-8 A.java").succeeds();
    assert_eq!(printed(&sandbox), "[233]");
}

#[test]
fn sources_on_the_class_path_are_found_however_it_is_given() {
    let sandbox = project("use = ['ForEach']")
        .file("src/A.xjava", "class A { B b; L l; }")
        .file("src/B.xjava", "class B { }")
        .file("src/C.xjava", "class C { int i = true; }")
        .file("my lib/L.java", "class L { }")
        .file("options", "# -sourcepath none\n--class-path='my lib'\n\"src/\\\n  A.xjava\"");
    for (folder, arguments, variable, value) in [
        ("listed", "@options", "CLASSPATH", "none"),
        ("inherited", "src/A.xjava", "CLASSPATH", "my lib"),
        ("preset", "src/A.xjava", "JDK_JAVAC_OPTIONS", "-cp 'my lib'"),
    ] {
        let mut command = sandbox.command(&format!("javac -- -d {folder} {arguments}"));
        _ = Run::from(command.env(variable, value).output().unwrap()).fails(0, &[]);
        assert_eq!(sandbox.files(folder), ["A.class", "B.class", "L.class"]);
    }
}

#[test]
fn paths_beyond_ascii_work_in_any_locale_and_default_charset() {
    let sandbox = Sandbox::new()
        .file("pé/metafront.toml", "[[target]]\ninput = 'src'\noutput = '漢'\nuse = ['ForEach']")
        .file("pé/src/É.xjava", "class É { int i = true; }");
    for locale in ["C", "C.UTF-8", "en_XX.UTF-8"] {
        let mut command = sandbox.command("javac -- -J-Dfile.encoding=windows-1252");
        let run = command.current_dir(sandbox.path("pé")).env("LC_ALL", locale).output();
        _ = Run::from(run.unwrap()).fails(1, &["incompatible types", "src/É.xjava:1:19"]);
    }
}

#[cfg(unix)]
#[test]
fn the_argument_file_of_an_interrupted_run_is_swept_up_by_the_next() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::PermissionsExt;

    // This javac ends metafront as Ctrl-C would, with no chance to tidy up.
    let sandbox = project("use = ['ForEach']")
        .file("src/A.xjava", "class A { }")
        .file("jdk/bin/javac", "#!/bin/sh\nkill -KILL $PPID")
        .file("tmp/other", "");
    fs::set_permissions(sandbox.path("jdk/bin/javac"), Permissions::from_mode(0o755)).unwrap();
    let run = |jdk: &std::path::Path| {
        let mut command = sandbox.command("javac");
        command.env("JAVA_HOME", jdk).env("TMPDIR", sandbox.path("tmp")).output().unwrap().status
    };

    assert_eq!(run(&sandbox.path("jdk")).code(), None);
    let left = Vec::from_iter(sandbox.files("tmp").into_iter().filter(|name| name != "other"));
    let [left] = &left[..] else { panic!("expected one argument file, found {left:?}") };
    assert_eq!(sandbox.path("tmp").join(left).metadata().unwrap().permissions().mode() & 0o77, 0);

    assert!(run(jdk::tools().parent().unwrap()).success());
    assert_eq!(sandbox.files("tmp"), ["other"]);
}
