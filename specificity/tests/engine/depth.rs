//! Nesting costs heap, not call stack, and nothing is parsed again at each level: at this depth a
//! quadratic parser would not finish.

use metafront_specificity::{Gap, NodeKind, Parser, ProductionSet, Symbol, Type};

use crate::notation;

const DEPTH: usize = 100_000;

fn nested(open: &str, core: &str, close: &str) -> String {
    open.repeat(DEPTH) + core + &close.repeat(DEPTH)
}

fn on_a_small_stack(work: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, work).unwrap();
    });
}

/// The text has a node labelled `label` at each level, and is an error with one more character.
fn check(source: &str, text: &str, label: &str) {
    let tables = notation::tables(notation::grammar(source));
    let grammar = tables.grammar();
    let labelled = grammar.productions().find(|&id| grammar[id].label == label).unwrap();
    on_a_small_stack(|| {
        let mut parser = Parser::new(&tables);
        let derivation = parser.parse(text, notation::start(grammar)).unwrap();
        let set = ProductionSet::new(&tables, [labelled]);
        assert!(derivation.uses_any(&set));
        let tree = derivation.into_tree();
        assert_eq!(tree.root().span(), 0..text.len());
        assert!(tree.subtrees_using(&set).contains(tree.root()));
        let (mut pending, mut count) = (vec![tree.root()], 0);
        while let Some(node) = pending.pop() {
            count += usize::from(node.kind() == NodeKind::Production(labelled));
            pending.extend(node.children());
        }
        assert_eq!(count, DEPTH);

        let middle = text.len() / 2;
        let damaged = format!("{}?{}", &text[..middle], &text[middle..]);
        let error = parser.parse(&damaged, notation::start(grammar)).unwrap_err();
        assert_eq!(error.found, middle..middle + 1);
    });
}

#[test]
fn brackets() {
    check("S.group = ( <S> ); S.a = a", &nested("(", "a", ")"), "group");
}

#[test]
fn recursion_to_either_side() {
    check("S.right = - <S>; S.a = a", &nested("-", "a", ""), "right");
    check("S.left = <S> !; S.a = a", &nested("", "a", "!"), "left");
}

#[test]
fn lists_in_lists() {
    check("S.tuple = ( <S*,> ); S.a = a", &nested("(a,", "a", ")"), "tuple");
}

#[test]
fn attractors_that_succeed_at_every_level() {
    let source = "S.lambda = <? ( <S> ) ! ?> ( <S> ) !; S.group = ( <S> ); S.a = a";
    check(source, &nested("(", "a", ")!"), "lambda");
}

#[test]
fn attractors_that_fail_at_every_level() {
    let source = "S.lambda = <? ( <S> ) ! ?> ( <S> ) !; S.group = ( <S> ); S.a = a";
    check(source, &nested("(", "a", ")"), "group");
}

#[test]
fn attractors_that_read_what_the_parser_never_does() {
    let source = "S.cast = <? ( <T> ) ! ?> ( <T> ) !; S.group = ( <S> ); S.a = a
        T.group = ( <T> ); T.a = a";
    check(source, &nested("(", "a", ")"), "group");
}

#[test]
fn attractors_that_read_the_rest_of_a_list() {
    let source = "S.s = <A*>; A.last = <? a <a*> ! ?> a <a*> !; A.one = a";
    check(source, &nested("a", "", ""), "one");
    let source = "S.s = <A*>; A.last = <? <B> ! ?> <B> !; A.one = a; B.one = a; B.more = <B> a";
    check(source, &nested("a", "", ""), "one");
}

#[test]
fn templates() {
    let tables = notation::tables(notation::grammar("S.group = ( <S> ); S.a = a"));
    let start = notation::start(tables.grammar());
    let (goal, mode) = (Type::One(Symbol::Nonterminal(start)), tables.grammar()[start].mode);
    let gaps = [Gap { span: DEPTH..DEPTH + 1, stands_for: goal }];
    on_a_small_stack(|| {
        let pieces = tables.parse_template(&nested("(", "?", ")"), &gaps, goal, mode).unwrap();
        assert_eq!(pieces.len(), 2 * DEPTH + 1);
    });
}
