//! What the bundled `ForEach` writes. The end-to-end tests run it.

use crate::support::Modules;

#[test]
fn loops_become_java_loops() {
    Modules::new().using("ForEach").check_statements(&[
        ("foreach (int x in xs) f(x);", "for (int x : xs) f(x);"),
        ("foreach (final List<int[]> in in in) { }", "for (final List<int[]> in : in) { }"),
        ("if (a) foreach (var x in xs) f(); else g();", "if (a) for (var x : xs) f(); else g();"),
        (
            "l: foreach (final K k, @A V v[] in a ? b : c) continue l;",
            "l: for (var entry1 : (a ? b : c).entrySet()) { final K k = entry1.getKey(); \
             @A V v[] = entry1.getValue(); continue l; }",
        ),
        (
            "foreach (T x in f(() -> { foreach (U y in ys) ; })) foreach (V z in x) ;",
            "for (T x : f(() -> { for (U y : ys) ; })) for (V z : x) ;",
        ),
    ]);
}

#[test]
fn the_map_keeps_its_line_however_long_the_variables_are() {
    Modules::new().using("ForEach").check_statements(&[(
        "foreach (\nList<K> k,\nList<V> v\nin m)\nf();",
        "for (var entry1 : (\n\n\nm).entrySet()) { List<K> k = entry1.getKey(); \
         List<V> v = entry1.getValue();\nf(); }",
    )]);
}

#[test]
fn java_keeps_its_names() {
    let statements = [
        "foreach(x);",
        "foreach(in);",
        "foreach(a < b, c > d, e);",
        "foreach(a < b, c > in);",
        "foreach foreach = in.foreach(in);",
        "foreach: in++;",
    ];
    Modules::new().using("ForEach").check_statements(&statements.map(|it| (it, it)));
}

#[test]
fn the_entry_has_a_name_of_its_own() {
    Modules::new().using("ForEach").check_statements(&[(
        "foreach (K k, V v in entry1) f(\\u0065ntry\\uu0032, ent\u{200B}ry3); // entry4\n",
        "for (var entry5 : (entry1).entrySet()) { K k = entry5.getKey(); V v = entry5.getValue(); \
         f(\\u0065ntry\\uu0032, ent\u{200B}ry3); } // entry4\n",
    )]);
}
