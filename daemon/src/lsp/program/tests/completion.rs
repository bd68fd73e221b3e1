use metafront_languages::Language;
use metafront_specificity::Parser;

use super::super::completion::{Keyword, keywords};
use super::{LIBRARY, Syntax, check, language};

/// Each keyword, after what it replaces and before its modules.
fn offers(target: Option<&Language>) -> impl Fn(&Syntax, &mut Parser, usize) -> String {
    move |syntax, parser, cursor| {
        let show = |Keyword { text, replaces, modules }| {
            let modules: String = modules.iter().map(|it| format!("/{it}")).collect();
            format!("{}→{text}{modules}", &syntax.text[replaces])
        };
        keywords(syntax, parser, target, cursor).into_iter().map(show).collect::<Vec<_>>().join(" ")
    }
}

#[test]
fn keywords_come_where_they_may_stand() {
    check(
        LIBRARY.source(),
        offers(Some(LIBRARY.target())),
        &[
            ("{ un§ }", "un→unless/Unless"),
            ("{ de§", "de→default de→defer/Defer"),
            ("{ int a = un§ }", ""),
            ("class A § {}", "→extends →implements →permits"),
            ("class A ex§tends B {}", "extends→extends"),
            ("class A ex§tra {}", "ex→extends"),
            ("class A e§xtends_ {}", "e→extends"),
            ("public non§", "non→non-sealed"),
            ("public non-§ class A {}", "non-→non-sealed"),
            ("public non-se§ class A {}", "non-se→non-sealed"),
            ("T a = b-ne§", "ne→new"),
            ("T a = $ne§", ""),
            ("int a b; { if (a) {} el§ }", "el→else"),
            ("T a = sql (c) { sel§ };", "sel→select/Sql"),
            ("T a = sql (c) { select 1 FR§ };", "FR→FROM/Sql"),
            ("T a = $\"{ne§}\";", "ne→new"),
        ],
    );
}

#[test]
fn nothing_comes_in_comments_and_strings() {
    check(
        LIBRARY.source(),
        offers(None),
        &[
            ("{ /* un§ */ }", ""),
            ("{ // un§\n }", ""),
            ("{ // a §\n }", ""),
            ("{ /* un§", ""),
            ("{ /* a */un§ }", "un→unless/Unless"),
            ("{ // a\nun§ }", "un→unless/Unless"),
            ("T a = \"ne§\";", ""),
            ("T a = \"§\";", ""),
            ("T a = \"b\" inst§;", "inst→instanceof"),
            ("T a = \"ne§\n;", ""),
            ("T a = \"b + ne§\n;", ""),
            ("T a = \"\"\"\n b; in§", ""),
            ("T a = $\"ne§\";", ""),
            ("T a = sql (c) { select 1 -- fr§\n };", ""),
        ],
    );
}

#[test]
fn other_languages() {
    check(
        &language("", "Json"),
        offers(None),
        &[("[§]", "→false →null →true"), ("[t§]", "t→true")],
    );
    check(
        &language("", "Xhtml"),
        offers(None),
        &[("<html><he§", "<he→<head"), ("<html><head><title>a</§", "</→</title>")],
    );
    check(&language("pico", "Pico"), offers(None), &[("begin declare a: §", "→natural →string")]);
}
