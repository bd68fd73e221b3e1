//! A parser learns its steps in a table of bounded size, and goes on without it once that is full.

use fastrand::Rng;
use metafront_specificity::Parser;

use crate::{notation, tree};

/// The attractor looks at so many tokens that nearly every place needs a step of its own.
#[test]
fn a_text_of_endless_variety_is_read_like_any_other() {
    let many = "<B> ".repeat(22);
    let tables = notation::tables(notation::grammar(&format!(
        "S.s = ( <A*> ); A.long = <? {many} ! ?> {many} !; A.one = <B>; B.a = a; B.b = b; B.c = c"
    )));
    let (mut rng, mut parser) = (Rng::with_seed(0), Parser::new(&tables));
    let mut read = |text: &str| tree::read(&mut parser, tables.grammar(), text);
    let letters: String = (0..20_000).map(|_| rng.choice(['a', 'b', 'c']).unwrap()).collect();

    let text = format!("({letters}!)");
    let (single, last) = letters.split_at(letters.len() - 22);
    let ones: String = single.chars().map(|it| format!("one({it}()) ")).collect();
    let long: Vec<_> = last.chars().map(|it| format!("{it}()")).collect();
    assert_eq!(
        read(&text).unwrap().tree.term(&text),
        format!("s([{ones}long({})])", long.join(" "))
    );
    assert_eq!(read(&format!("({letters}")), None);
    assert_eq!(read("(a)").unwrap().tree.term("(a)"), "s([one(a())])");
}
