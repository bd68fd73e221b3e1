//! Templates: texts with gaps, each of which stands for any text of its type.

use std::ops::Range;

use fastrand::Rng;
use metafront_specificity::{Gap, Grammar, Node, NodeKind, Parser, Piece, Symbol, Tables, Type};

use crate::{notation, random_grammar, random_input, seeds, syntax_errors};

/// Each case is a template, whose gaps are written like children, and its pieces or its marked
/// error. A list with a list gap in it shows as `[item|item]`.
#[track_caller]
fn check(source: &str, goal: &str, cases: &[(&str, &str)]) {
    for &(text, expected) in cases {
        let mut grammar = notation::grammar(source);
        let goal = notation::child(&mut grammar, goal);
        let gap = |(start, _)| {
            let end = start + text[start..].find('>').expect("a gap is closed");
            let stands_for = notation::child(&mut grammar, &text[start + 1..end]);
            Gap { span: start..end + 1, stands_for }
        };
        let gaps: Vec<_> = text.match_indices('<').map(gap).collect();
        let mode = grammar[notation::start(&grammar)].mode;
        let outcome = match notation::tables(grammar).parse_template(text, &gaps, goal, mode) {
            Ok(pieces) => show(&pieces, text, &gaps),
            Err(error) => syntax_errors::mark(text, &error),
        };
        assert_eq!(outcome, expected, "on {text:?}");
    }
}

fn show(pieces: &[Piece], text: &str, gaps: &[Gap]) -> String {
    let piece = |piece: &Piece| match piece {
        Piece::Token { span, .. } => text[span.clone()].to_owned(),
        Piece::Gap { index, .. } => text[gaps[*index].span.clone()].to_owned(),
        Piece::List { items, .. } => {
            let items: Vec<_> = items.iter().map(|item| show(item, text, gaps)).collect();
            format!("[{}]", items.join("|"))
        }
    };
    pieces.iter().map(piece).collect::<Vec<_>>().join(" ")
}

const SUMS: &str = "S.one = <Atom>; S.plus = <S> + <Atom>
    Atom.name = <Id>; Atom.call = <Id> ( <S*,> ); Atom.group = ( <S> ); Atom.set = { <S+,> }";

#[test]
fn a_template_without_gaps_is_its_tokens() {
    check(SUMS, "S", &[(" ab(c,a)+b ", "ab ( c , a ) + b"), ("a + +", "a +^ «+»")]);
    check(SUMS, "Id", &[(" abc ", "abc"), ("a b", "a^ «b»")]);
}

#[test]
fn a_gap_fits_where_its_type_may_stand() {
    check(
        SUMS,
        "S",
        &[
            ("<S>", "<S>"),
            ("<Id>", "<Id>"),
            ("<Id>(<S>,<Atom>)+<Atom>", "<Id> ( <S> , <Atom> ) + <Atom>"),
            ("a + <S>", "a +^ «<S>»"),
            ("<Atom>(a)", "<Atom>^«(»a)"),
            ("<Atom> <Atom>", "<Atom>^ «<Atom>»"),
        ],
    );
    check(SUMS, "Atom", &[("<S>", "^«<S>»"), ("(<S>)", "( <S> )")]);
}

#[test]
fn a_gap_can_be_a_left_operand() {
    check(SUMS, "S", &[("<S> + a + <Id>", "<S> + a + <Id>"), ("a(<S> + b)", "a ( <S> + b )")]);
}

#[test]
fn no_token_reaches_into_a_gap() {
    check("S.s = <Quoted>; S.t = | <Id> |", "S", &[("|<Id>|", "| <Id> |")]);
    check("S in worded; S.s = ab <Id> c", "S", &[("ab<Id>c", "ab <Id> c")]);
}

#[test]
fn a_list_gap_can_be_the_whole_list() {
    check(SUMS, "S", &[("a(<S*,>)", "a ( <S*,> )"), ("{<S+,>}", "{ <S+,> }")]);
}

#[test]
fn a_list_gap_can_stand_among_elements() {
    check(
        SUMS,
        "S",
        &[
            ("a(b + c, <S*,>, <S>)", "a ( [b + c|<S*,>|<S>] )"),
            ("a(<S*,>, <S+,>)", "a ( [<S*,>|<S+,>] )"),
            ("a(<S?>, b(<S*>, c))", "a ( [<S?>|b ( [<S*>|c] )] )"),
        ],
    );
    check(SUMS, "S*", &[("", ""), ("a <S*> (b)", "[a|<S*>|( b )]")]);
}

#[test]
fn a_list_gap_is_no_element() {
    check(SUMS, "S", &[("(<S*,>)", "(^«<S*,>»)"), ("a(<S*,> + b)", "a(<S*,>^ «+» b)")]);
}

#[test]
fn a_list_that_may_be_empty_never_lands_where_an_element_is_required() {
    let tables = notation::tables(notation::grammar(SUMS));
    let mut grammar = tables.grammar().clone();
    let [goal, stands_for] = ["S", "S*,"].map(|word| notation::child(&mut grammar, word));
    let mode = grammar[notation::start(&grammar)].mode;
    let gaps = [Gap { span: 1..2, stands_for }];
    assert!(tables.parse_template("{?}", &gaps, goal, mode).is_err());
    check(SUMS, "S", &[("{<S*,>, a}", "{ [<S*,>|a] }")]);
}

#[test]
fn an_attractor_that_reaches_a_gap_is_tried_both_ways() {
    check(
        "S.method = <? <Id> <Parameters> { ?> <Id> <Parameters> <Block>; S.use = <Use> !
         Use.name = <Id>; Use.call = <Id> <Parameters>; Parameters.p = ( <Id*> ); Block.b = { }",
        "S",
        &[
            ("<Id> <Parameters> <Block>", "<Id> <Parameters> <Block>"),
            ("a <Parameters> !", "a <Parameters> !"),
            ("<Use> !", "<Use> !"),
        ],
    );
    check(
        "S.lambda = <? <Id> : ?> <Lambda>; S.name = <Id>; S.call = <Id> ( <S> ); Lambda.l = <Id> : <S>",
        "S",
        &[("a(<Lambda>)", "a ( <Lambda> )"), ("a(<Id>)", "a ( <Id> )")],
    );
}

#[test]
fn an_attractor_that_is_decided_before_a_gap_holds() {
    check(
        "S.s = <? a b ?> a b <Number>; S.t = a <Id> <Id>",
        "S",
        &[("a b <Id>", "a b^ «<Id>»"), ("a c <Id>", "a c <Id>")],
    );
}

#[test]
fn a_piece_has_the_mode_that_skips_before_it() {
    let tables = notation::tables(notation::grammar("S.s = ( <A> ); A in tight; A.a = a <Id>"));
    let mut grammar = tables.grammar().clone();
    let [goal, stands_for] = ["S", "Id"].map(|word| notation::child(&mut grammar, word));
    let spaced = grammar[notation::start(&grammar)].mode;
    let gaps = [Gap { span: 3..4, stands_for }];
    let pieces = tables.parse_template("( a? )", &gaps, goal, spaced).unwrap();
    let skips = pieces.iter().map(|piece| {
        let (Piece::Token { mode, .. } | Piece::Gap { mode, .. } | Piece::List { mode, .. }) =
            piece;
        tables.omits(*mode, " ")
    });
    assert_eq!(skips.collect::<Vec<_>>(), [true, true, false, true]);
}

#[test]
fn subtrees_of_a_text_can_be_gaps() {
    let mut gap_count = 0;
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let Some((source, tables)) = random_grammar::repair(&random_grammar::draft(rng)) else {
            continue;
        };
        let grammar = tables.grammar();
        let start = notation::start(grammar);
        let goal = Type::One(Symbol::Nonterminal(start));
        let mut parser = Parser::new(&tables);
        for text in random_input::texts(rng, grammar, 20) {
            let Ok(derivation) = parser.parse(&text, start) else { continue };
            let tree = derivation.into_tree();
            let mut gaps = Vec::new();
            cut_gaps(rng, grammar, tree.root(), goal, &mut gaps);
            gaps.retain(|gap| !splits_token(&tables, &text, gap.span.start));
            let case = format!("seed {seed}, {text:?} with {gaps:?}:\n{source}");
            let outcome = tables.parse_template(&text, &gaps, goal, grammar[start].mode);
            let pieces = outcome.unwrap_or_else(|error| panic!("{error:?}, {case}"));
            assert!(gaps_in(&pieces).into_iter().eq(0..gaps.len()), "{pieces:?}, {case}");
            if gaps.is_empty() {
                let tokens = (0..tree.token_count()).map(|index| Some(tree.token_span(index)));
                assert!(pieces.iter().map(token_span).eq(tokens), "{pieces:?}, {case}");
            }
            gap_count += gaps.len() as u64;
        }
    }
    assert!(gap_count > seeds(300).end * 2, "only {gap_count} gaps were cut");
}

fn cut_gaps(rng: &mut Rng, grammar: &Grammar, node: Node<'_>, of: Type, gaps: &mut Vec<Gap>) {
    if !node.span().is_empty() && rng.u32(..5) == 0 {
        return gaps.push(Gap { span: node.span(), stands_for: of });
    }
    let types: Vec<_> = match (node.kind(), of) {
        (NodeKind::Production(id), _) => grammar[id].children().collect(),
        (_, Type::List(list)) => vec![Type::One(list.element); node.children().len()],
        _ => Vec::new(),
    };
    node.children().zip(types).for_each(|(child, of)| cut_gaps(rng, grammar, child, of, gaps));
}

/// Whether a word, or a token that some attractor may read, goes on across `at`. A gap there would
/// end it, so the template would rightly be read otherwise than the text.
fn splits_token(tables: &Tables, text: &str, at: usize) -> bool {
    let (grammar, (before, after)) = (tables.grammar(), text.split_at(at));
    grammar.nonterminals().any(|nonterminal| {
        let goes_on = |left| tables.run_together(grammar[nonterminal].mode, left, after);
        before.char_indices().any(|(start, _)| goes_on(&before[start..]))
    })
}

fn gaps_in(pieces: &[Piece]) -> Vec<usize> {
    let gaps = |piece: &Piece| match piece {
        Piece::Token { .. } => Vec::new(),
        Piece::Gap { index, .. } => vec![*index],
        Piece::List { items, .. } => items.iter().flat_map(|item| gaps_in(item)).collect(),
    };
    pieces.iter().flat_map(gaps).collect()
}

fn token_span(piece: &Piece) -> Option<Range<usize>> {
    if let Piece::Token { span, .. } = piece { Some(span.clone()) } else { None }
}
