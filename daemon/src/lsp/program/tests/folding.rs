use metafront_specificity::Parser;

use super::super::folding::folds;
use super::{LIBRARY, Syntax, check, language};
use crate::lsp::protocol::{Text, Unit};

/// The first and the last line of each fold, from 0.
fn at_most(limit: usize) -> impl Fn(&Syntax, &mut Parser, usize) -> String {
    move |syntax, _, _| {
        let folds = folds(syntax, &Text::new(syntax.text.to_owned(), Unit::Utf8), limit);
        let folds = folds.iter().map(|fold| format!("{}-{}", fold.first_line, fold.last_line));
        folds.collect::<Vec<_>>().join(" ")
    }
}

#[test]
fn java_and_its_extensions() {
    check(
        LIBRARY.source(),
        at_most(usize::MAX),
        &[
            ("class A {\n@B\nvoid f() {\ng();\n}\n}", "0-4 2-3"),
            ("class A {\n}", ""),
            ("{\nif (a) {\nb();\n}\nelse {\nc();\n} }", "0-5 1-2 4-5"),
            ("T a = f(1,\n2,\n3);", "0-1"),
            ("{ return a\n+ b\n+ c;\n}", "0-2"),
            ("import a;\nimport b;\nimport c;\n\nclass A {}", "0-2"),
            ("{\nswitch (a) {\ncase 1:\nb();\nc();\ncase 2: d();\n}\n}", "0-6 1-5 2-4"),
            ("/* a\n\n*/\n/** b\n*/\n// c\n// d\n\n// e\n;", "0-2 3-4 5-6"),
            ("/* a\nb\n*/ int c; // d\n// e\n", "0-1"),
            ("T a = \"\"\"\nb\nc\n\"\"\";", "0-2"),
            ("T a = sql (c) {\r\nselect\r\n-- d\r\n-- e\r\n1};", "0-3 2-3"),
            ("class A {\nvoid f() {\ng(;\n}\nint b;\n}", "0-4 1-2"),
            ("class A {\nint a;\nint b;\n\n", "0-2"),
        ],
    );
}

#[test]
fn inner_folds_are_left_out_first() {
    let text = "class A {\n{\n{\n;\n}\n}\n}\nclass B {\n;\n}";
    check(LIBRARY.source(), at_most(3), &[(text, "0-5 1-4 7-8")]);
    check(LIBRARY.source(), at_most(2), &[(text, "0-5 7-8")]);
}

#[test]
fn other_languages() {
    let check = |folder, name, cases| check(&language(folder, name), at_most(usize::MAX), cases);
    check("", "Json", &[("{\n\"a\": [\n1\n]\n}", "0-3 1-2")]);
    check("", "Xml", &[("<a>\n <b>c\n d\n e</b>\n <!--\n f\n -->\n <g/>\n</a>\n", "0-7 1-2 4-5")]);
    check(
        "",
        "Xhtml",
        &[(
            "<html>\n<head><title></title></head>\n<body>\n<p>\na\n</p>\n</body>\n</html>",
            "0-6 2-5 3-4",
        )],
    );
    check(
        "",
        "Metafront",
        &[(
            "extension E for L {\nterminal {\nT = { a }\n}\nA[b] --> c ==> <<\nd\n>>\n}",
            "0-6 1-2 4-6",
        )],
    );
    check("pico", "Pico", &[("begin declare;\nwhile a do\nb := 1\nod\nend", "0-3 1-2")]);
    check(
        "questionnaire",
        "Questionnaire",
        &[(
            "questionnaire: A\nquestion b: B\nanswer: C\nquestion d: D\nanswer: E\n",
            "0-4 1-2 3-4",
        )],
    );
}
