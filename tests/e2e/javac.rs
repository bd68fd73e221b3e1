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
