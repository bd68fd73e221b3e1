//! The bundled `ForEach`, judged by what its output does on a JVM.

use crate::support::Sandbox;

/// Expands, compiles and runs `body` as a `main` method, and compares what it `say`s.
fn check(body: &str, expected: &str) {
    let source = format!(
        "import java.util.*; public class Main {{ \
         static void say(Object it) {{ System.out.print(it + \" \"); }} \
         static int line() {{ return new Throwable().getStackTrace()[1].getLineNumber(); }} \
         public static void main(String[] arguments) {{ {body} }} }}"
    );
    let sandbox = Sandbox::new().file("Main.xjava", source);
    sandbox.run("expand -t ForEach Main.xjava -o Main.java").succeeds();
    assert_eq!(sandbox.run_java().trim_end(), expected, "{}", sandbox.text("Main.java"));
}

#[test]
fn walks_arrays_iterables_and_maps() {
    check(
        r#"foreach (int x in new int[] {1, 2}) say(x);
        foreach (String s in List.of("a", "b")) { say(s); }
        foreach (var row in new int[][] {{3}, {4}}) say(row[0]);
        foreach (String s in arguments) say("never");
        Map<String, List<Integer>> map = new TreeMap<>(Map.of("k", List.of(5), "l", List.of()));
        foreach (String k, List<Integer> v in map) say(k + v);
        Map<? extends Integer, ? extends Number> wild = Map.of(6, 7.5);
        foreach (int k, Number v in arguments.length == 0 ? wild : null) say(k + v.doubleValue());"#,
        "1 2 a b 3 4 k[5] l[] 13.5",
    );
}

#[test]
fn nests_and_obeys_break_and_continue() {
    check(
        r#"var map = new TreeMap<>(Map.of(1, "a", 2, "b", 3, "c", 4, "d"));
        foreach (int k, String v in map) { if (k == 1) continue; if (k == 3) break; say(v); }
        outer: foreach (int k, String v in map)
            foreach (int l, String w in map)
                foreach (int x in List.of(0, 1)) {
                    if (k == 3) break outer;
                    if (l == 2) continue outer;
                    if (x == 1) break;
                    say(v + w);
                }
        if (map.isEmpty()) foreach (int k, String v in map) say(v); else say("else");"#,
        "b aa ba else",
    );
}

#[test]
fn evaluates_its_collection_once() {
    check(
        r#"var maps = new ArrayDeque<>(List.of(new TreeMap<>(Map.of(1, 2, 3, 4))));
        foreach (int k, int v in maps.pop()) { Runnable captures = () -> say(k * v); captures.run(); }"#,
        "2 12",
    );
}

#[test]
fn reserves_and_captures_no_name() {
    check(
        r#"class Local { int foreach(int in) { return in + 1; } void test() { foreach(0); } }
        int foreach = 1, entry = 2, entry1 = 3;
        foreach++;
        int[] in = { new Local().foreach(foreach) };
        foreach (int x in in) say(x);
        foreach (int k, int v in Map.of(entry, entry1)) say(k + v + entry + entry1);"#,
        "3 10",
    );
}

#[test]
fn keeps_line_numbers() {
    check(
        "say(line());
        foreach (int k, // a comment
                 int v in
                 Map.of(0, line())) {
            say(v);

            say(line());
        }
        say(line());",
        "1 4 7 9",
    );
}
