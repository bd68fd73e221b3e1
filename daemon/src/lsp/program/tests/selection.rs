use metafront_specificity::Parser;

use super::super::highlight::highlights;
use super::super::selection::enclosing;
use super::{LIBRARY, Syntax, check, language};

fn show(syntax: &Syntax, _: &mut Parser, cursor: usize) -> String {
    let texts = enclosing(syntax, cursor).into_iter().map(|span| &syntax.text[span]);
    texts.collect::<Vec<_>>().join(" ⊂ ")
}

#[test]
fn nodes_and_lists_grow_to_the_whole_text() {
    check(
        &language("", "Json"),
        show,
        &[
            ("[1§2, 3] ", "12 ⊂ 12, 3 ⊂ [12, 3] ⊂ [12, 3] "),
            ("[12§, 3]", "12 ⊂ 12, 3 ⊂ [12, 3]"),
            ("[1, §  3]", "1,   3 ⊂ [1,   3]"),
            ("[1]§", "] ⊂ [1]"),
            ("[§1, 2", "1 ⊂ 1, 2 ⊂ [1, 2"),
            ("§", ""),
        ],
    );
    check(
        LIBRARY.source(),
        show,
        &[
            ("T a = §b?.c;", "b ⊂ b?.c ⊂ a = b?.c ⊂ T a = b?.c;"),
            ("{ /* §a */ } ", "/* a */ ⊂ { /* a */ } ⊂ { /* a */ } "),
            ("// §a\n;", "// a ⊂ // a\n;"),
        ],
    );
}

#[test]
fn depth_costs_no_stack() {
    let text = format!("{}§1{}", "[\n".repeat(50_000), "\n]".repeat(50_000));
    let count = |syntax: &Syntax, _: &mut Parser, cursor| {
        let text = crate::lsp::protocol::Text::new(syntax.text.to_owned(), Default::default());
        let folds = super::super::folding::folds(syntax, &text, usize::MAX).len();
        let tokens = highlights(syntax, 0..syntax.text.len()).len();
        format!("{} {tokens} {folds}", enclosing(syntax, cursor).len())
    };
    check(&language("", "Json"), count, &[(&text, "100 100001 50000")]);
}
