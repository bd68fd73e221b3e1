//! After a syntax error the parser goes on, and one mistake gives one error.

use std::collections::BTreeMap;

use crate::damage::Damager;
use crate::jdk;
use crate::support::Sandbox;

/// Damages each file of these folders of the JDK once, and counts the errors of each.
fn check_damaged(parts: &[&str], at_least: usize) {
    let sandbox = Sandbox::new();
    if let Err(reason) = jdk::unpack_sources(parts, &sandbox.path("jdk")) {
        assert!(!parts.is_empty(), "{reason}");
        return eprintln!("skipped: {reason}");
    }
    let (mut damager, mut errors) = (Damager::new(1), BTreeMap::new());
    std::fs::create_dir(sandbox.path("in")).unwrap();
    for (index, file) in sandbox.files("jdk").iter().filter(|it| it.ends_with(".java")).enumerate()
    {
        if let Some(damaged) = damager.damage(&sandbox.text(&format!("jdk/{file}"))) {
            let name = format!("in/A{index}.java");
            std::fs::write(sandbox.path(&name), damaged).unwrap();
            errors.insert(name, 0);
        }
    }
    let run = sandbox.run("expand -t ForEach in -o out --message-format json").fails(1, &[]);
    for message in run.messages() {
        *errors.get_mut(message["file"].as_str().unwrap()).unwrap() += 1;
    }
    let with_one = errors.values().filter(|&&count| count == 1).count();
    println!("{with_one} of {} broken files give exactly one error", errors.len());
    assert!(errors.len() >= at_least && errors.values().all(|&count| count > 0));
    assert!(with_one * 10 >= errors.len() * 9, "only {with_one} of {}", errors.len());
    assert!(!sandbox.path("out").exists());
}

#[test]
fn one_wrong_token_in_the_jdks_core_gives_one_error() {
    check_damaged(&["java.base/java/lang", "java.base/java/util"], 400);
}

#[test]
#[ignore = "needs the JDK's sources, and unpacks 200 MB; CI runs it"]
fn one_wrong_token_in_the_whole_jdk_gives_one_error() {
    check_damaged(&[], 8_000);
}

/// The lines that end in ` // !`, which is not part of the text, are those that get an error.
#[track_caller]
fn check_lines(arguments: &str, text: &str) {
    let run = Sandbox::new()
        .pipe(text.replace(" // !", ""), &format!("{arguments} - --message-format json"));
    let messages = run.fails(1, &[]).messages();
    let lines: Vec<_> = messages.iter().map(|it| it["line"].as_u64().unwrap()).collect();
    let marked = (1..).zip(text.lines()).filter(|(_, line)| line.ends_with("// !"));
    assert_eq!(
        lines,
        marked.map(|(number, _)| number).collect::<Vec<_>>(),
        "{:#?}",
        messages.iter().map(|it| &it["message"]).collect::<Vec<_>>()
    );
}

#[test]
fn independent_errors_show_together() {
    let text = r#"import java.util.List // !
        class A {
            int a = ; // !
            int b = ; // !
            Map<String, List<Integer> counts = f(); // !
            void f(int x int y) { // !
                g(h(x // !
                foreach (int z in xs) { k(z) } // !
                String s = "never closed, so (this is no code; // !
                int y = 1, # = 1; // !
                list. // !
                return;
            }
            void g() { run(() -> { stop(; }); } // !
        }"#;
    check_lines("expand -t ForEach", text);
    check_lines("parse -l ForEach", text);
}

#[test]
fn errors_on_one_line_show_together() {
    for members in [
        "void f() { int x = ; } void g() { int y = ; }",
        "int a = 1 2; int b = 3 4;",
        "void f() { foo(; bar(; }",
    ] {
        let text = format!("class A {{ {members} }}");
        let run = Sandbox::new().pipe(text, "parse -l Java - --message-format json");
        assert_eq!(run.fails(1, &[]).messages().len(), 2, "{members}");
    }
}

#[test]
fn a_missing_brace_gives_one_error_and_hides_no_other() {
    let text = "class A {
        void f() { if (a) { b(); }
        public void g() { } // !
        void h() { if (a) b(); c(); } return; } // !
        int x = 1 +; // !
    }";
    check_lines("parse -l Java", text);
}

#[test]
fn what_follows_an_unclosed_comment_is_not_read_as_code() {
    check_lines("parse -l Java", "class A { /* it is // !\n int x; not ) so \n int y; at all }");
    check_lines("parse -l Java", "class A { String s = \"\"\" // !\n a; b ) c; \n int y; ( }");
}

#[test]
fn a_bad_escape_hides_no_other_error() {
    check_lines(
        "parse -l Java",
        "class A { String s = \"\\u12\"; // !\n int \\u = 1; // !\n int x = ; // !\n }",
    );
}

#[test]
fn a_text_in_another_language_gets_a_bounded_report() {
    let text = format!("class A {{ void f() {{\n{}}} }}", "a = b + c; ) ) d;\n".repeat(1000));
    let run = Sandbox::new().pipe(text, "parse -l Java - --message-format json");
    let messages = run.fails(1, &["the rest of the text was not checked"]).messages();
    assert_eq!(messages.len(), 100);
}
