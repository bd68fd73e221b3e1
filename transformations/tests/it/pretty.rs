//! Layout by printing directives.

use metafront_languages::{Language, Source};
use metafront_transformations::{Loader, PrettyPrinter, bundled};

fn language(module: &Source) -> Language {
    Loader::new(&Vec::new()).language(module).unwrap()
}

/// Checks each output, and that printing it again changes nothing.
#[track_caller]
fn check(module: &Source, cases: &[(&str, &str)]) {
    let language = language(module);
    let mut printer = PrettyPrinter::new(&language);
    for (text, expected) in cases {
        assert_eq!(printer.print(text).as_deref(), Some(*expected), "for {text:?}");
        assert_eq!(printer.print(expected).as_deref(), Some(*expected), "again");
    }
}

fn java() -> Source {
    bundled("Java").unwrap()
}

#[test]
fn java_is_set_as_people_write_it() {
    let text = "import a . b;class A<T extends B&C>{@Override public<U>int f(L<L<T>>x,int...y){\
        for(;;){g(A::<T>h,A::h,- -1);}\n\n\n\nswitch(x){case 1:return 1;default:}}}";
    let expected = "\
import a.b;
class A<T extends B & C> {
    @Override
    public <U> int f(L<L<T>> x, int... y) {
        for (;;) {
            g(A::<T>h, A::h, - -1);
        }

        switch (x) {
            case 1:
                return 1;
            default:
        }
    }
}
";
    check(&java(), &[(text, expected), ("", "")]);
}

#[test]
fn comments_are_kept_and_swallow_nothing() {
    check(
        &java(),
        &[
            (
                "class A{int x;// x\nint y;}// end",
                "class A {\n    int x; // x\n    int y;\n} // end\n",
            ),
            (
                "class A{\n/**\n * x\n */\nint x;}",
                "class A {\n    /**\n     * x\n     */\n    int x;\n}\n",
            ),
            ("class A{\n // none\n}", "class A {\n    // none\n}\n"),
            ("int x=f(/*a*/1,// b\n  2);", "int x = f(/*a*/1, // b\n    2);\n"),
            ("int x=1/ /*a*/2;", "int x = 1 / /*a*/ 2;\n"),
            ("// a\r\nclass A{int x;}", "// a\r\nclass A {\r\n    int x;\r\n}\r\n"),
            ("int\u{1A} x\\u001a/*a*/=1;\u{1A}y", "int x /*a*/ = 1; \u{1A}y\n"),
            ("// alone", "// alone\n"),
        ],
    );
}

#[test]
fn the_valid_java_cases_lose_nothing_but_white_space() {
    let language = language(&java());
    let mut printer = PrettyPrinter::new(&language);
    let ink = |text: &str| text.replace(|it: char| it.is_ascii_whitespace() || it == '\u{1A}', "");
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/cases/java/valid");
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let text = std::fs::read_to_string(&path).unwrap();
        let text = text.trim_start_matches('\u{FEFF}');
        assert_eq!(printer.print(text).as_deref().map(ink), Some(ink(text)), "{path:?}");
    }
}

#[test]
fn only_what_the_mode_omits_is_written() {
    let module = r#"language L {
      terminal Word = { [a-z]+ }
      Text[all] --> <Path* ","> ;
      terminal omit = { }
      Path[path] --> / <Word> </> : <Word+ "|"> ;
    }"#;
    check(&Source::new("L.mf", module), &[(" /a:b|c ,/d:e", "/a:b|c, /d:e\n")]);
}

#[test]
fn a_layout_that_would_change_tokens_is_refused() {
    let module = r#"language L { T[dots] --> . <> . <> . ; [ellipsis] --> ... ; [two] --> a b ; [one] --> "a b" ; }"#;
    let language = language(&Source::new("L.mf", module));
    let mut printer = PrettyPrinter::new(&language);
    assert_eq!(printer.print("ab"), None);
    assert_eq!(printer.print(". . .").as_deref(), Some(". . .\n"));
}

#[test]
fn deep_nesting_takes_no_stack_and_linear_space() {
    let depth = 20_000;
    let text = format!("void f() {}{}", "{".repeat(depth), "}".repeat(depth));
    let printed = PrettyPrinter::new(&language(&java())).print(&text).unwrap();
    assert_eq!(printed.lines().count(), 2 * depth);
    assert_eq!(printed.lines().map(str::len).max(), Some(129));
}
