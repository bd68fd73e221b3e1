//! Doc comments that are dropped and moved, as javac reads them.

use crate::jdk;
use crate::support::{Run, Sandbox};

const MOVES: &str = "extension Moves for Java {
  Member[never] --> #never <Member M> ==> << >>
        [swap] --> #swap <Member a> <Member b> ==> << <b> <a> >>
}";

const PROGRAM: &str = r#"public class Main {
    #never /** @deprecated */ static void dropped() { }
    #swap static int first() { return new Throwable().getStackTrace()[0].getLineNumber(); }
    /// A line comment,
    /// which must not swallow its method.
    static void second() { }
    #swap static int third() { return new Throwable().getStackTrace()[0].getLineNumber(); }
    /**
     * A tag counts only at the start of a line.
     * @deprecated
     */
    static void fourth() { }
    public static void main(String[] args) { second(); System.out.println(first() + " " + third()); }
}
"#;

#[test]
fn a_moved_comment_keeps_its_meaning_and_every_line() {
    let sandbox = Sandbox::new().file("Moves.mf", MOVES).file("Main.xjava", PROGRAM);
    sandbox.run("expand -t Moves Main.xjava -o Main.java").succeeds();
    let run = |tool, arguments: &[&str]| {
        let mut command = jdk::tool(tool);
        let output = command.args(arguments).current_dir(sandbox.path(".")).output().unwrap();
        Run::from(output).succeeds()
    };
    run("javac", &["-Xlint:-dep-ann", "Main.java"]);
    assert_eq!(run("java", &["Main"]).trim_end(), "3 7");
    let class = run("javap", &["-v", "Main.class"]);
    let is_deprecated = |method: &&str| method.contains("Deprecated: true");
    let deprecated = Vec::from_iter(class.split("  static ").filter(is_deprecated));
    assert!(matches!(deprecated[..], [only] if only.starts_with("void fourth()")), "{class}");
}
