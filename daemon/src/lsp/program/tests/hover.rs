use metafront_transformations::Pipeline;

use super::super::excerpt::excerpt;
use super::super::hover::{Rules, describe};
use super::{LIBRARY, pipeline};
use crate::lsp::protocol::markup::{Block, markdown, plain};

/// Each case expects the first block of the hover and its last.
#[track_caller]
fn check(pipeline: &Pipeline, cases: &[(&str, &str)]) {
    let mut expander = pipeline.expander();
    super::check(
        pipeline.source(),
        |syntax, _, cursor| {
            let rules = Rules {
                pipeline,
                expander: &mut expander,
                name: "",
                is_pretty: false,
                is_current: true,
            };
            describe(syntax, rules, cursor).map_or_else(String::new, |(_, blocks)| {
                format!("{}: {}", plain(&blocks[..1]), plain(&blocks[blocks.len() - 1..]))
            })
        },
        cases,
    );
}

#[test]
fn a_use_shows_its_own_output() {
    check(
        &LIBRARY,
        &[
            ("{ §unless (a) { b(); } }", "`Statement[unless]` in `Unless`: { if (!(a)) { b(); } }"),
            ("{ unless (§a) { b(); } }", ""),
            ("{ unless (a) §{ b(); } }", ""),
            (
                "class A {\n  void f() {\n    §defer {\n      b();\n    }\n  }\n}",
                "`BlockStatement[defer]` in `Defer`: try { } finally {\n  b();\n}",
            ),
            ("T a = b §|> c |> d;", "`Binary[pipe]` in `Pipe`: c(b)"),
            ("T a = b |> c §|> d;", "`Binary[pipe]` in `Pipe`: d(c(b))"),
            (
                "T a = $\"b§{c}\";",
                "`Hole[hole]` in `Interpolation`, expanded by the rule `Primary[interpolation]` \
                 of `Interpolation`: (\"\" + \"b\" + c)",
            ),
            (
                "{ a?.b()§; }",
                "`Statement[expression]` in `Java`, expanded by a rule of `NullSafe`: \
                 { var it1 = a; if (it1 != null) it1.b(); }",
            ),
            ("{ a?.b(); c()§; }", ""),
        ],
    );
}

#[test]
fn the_production_comes_with_its_comments() {
    let mut expander = LIBRARY.expander();
    super::check(
        LIBRARY.source(),
        |syntax, _, cursor| {
            let rules = Rules {
                pipeline: &LIBRARY,
                expander: &mut expander,
                name: "",
                is_pretty: false,
                is_current: true,
            };
            plain(&describe(syntax, rules, cursor).unwrap().1[1..4])
        },
        &[(
            "T a = b §?? c;",
            "Shift[orElse] --> <Shift a> ?? <Shift b>\n\n\
             `a?.b`, `a?.m(x)` and `a ?? b`, with the meaning of Kotlin's `?.` and `?:`.\n\n\
             Looser than a shift, tighter than a comparison. `true ? it : null` boxes a primitive.",
        )],
    );
}

#[test]
fn a_wide_expansion_is_laid_out() {
    check(
        &LIBRARY,
        &[(
            "class A { int f(int first, int second §= first + 1) { return first + second; } }",
            "`Default[value]` in `DefaultArguments`, expanded by the rule `Member[method]` of \
             `DefaultArguments`: \
             int f(int first) {\n    int value1 = first + 1;\n    return f(first, value1);\n}\n\
             int f(int first, int second) {\n    return first + second;\n}",
        )],
    );
}

#[test]
fn nothing_is_expanded_beside_an_error() {
    let why = "Not expanded, since the file has an error on line 2: expected `;`, found `}`";
    check(
        &LIBRARY,
        &[
            ("{ §unless (a) {}\n b() }", &format!("`Statement[unless]` in `Unless`: {why}")),
            ("{ unless (§a) {}\n b() }", ""),
            (
                "{ a?.b()§;\n b() }",
                &format!(
                    "`Statement[expression]` in `Java`, expanded by a rule of `NullSafe`: \
                     {why}"
                ),
            ),
        ],
    );
}

#[test]
fn chains_and_translations() {
    check(
        &pipeline("lambda", "Booleans2Numerals Numerals2Lambda"),
        &[
            (
                "(§true x)",
                "`Term[true]` in `Booleans`, expanded by a rule of `Booleans2Numerals`: \\yes.\\no.yes",
            ),
            ("(true §x)", ""),
            (
                "(true succ §0)",
                "`Term[zero]` in `Numerals`, expanded by a rule of `Numerals2Lambda`: \\z.z",
            ),
        ],
    );
    check(
        &pipeline("calculator", "Calculator2Lisp"),
        &[(
            "1 + 2 §* 3",
            "`Product[times]` in `Calculator`, expanded by the rule `Term[times]` of `Calculator2Lisp`: (* 2 3)",
        )],
    );
}

#[test]
fn text_cannot_break_out() {
    let code = Block::Code { language: "java".to_owned(), text: "a\n````\n# b".to_owned() };
    let prose = |text: &str| Block::Prose(text.to_owned());
    assert_eq!(
        markdown(&[prose("# `<a>` <b>\n[c](d)"), prose("1. ``` *e*"), code]),
        "\\# `<a>` \\<b\\> \\[c\\](d)\n\n1\\. \\`\\`\\` \\*e\\*\n\n`````java\na\n````\n# b\n`````"
    );
}

#[test]
fn an_excerpt_is_dedented_and_cut() {
    let text = format!("    a {{\r\n      {}\r\n    }}\r\n    c", "é".repeat(300));
    assert_eq!(excerpt(&text, 6..text.len(), 3), format!("{{\n  {}…\n}}\n…", "é".repeat(198)));
}
