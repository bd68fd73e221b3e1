//! Each kind of problem, beside the nearest grammar that is free of it.

use metafront_specificity::{Grammar, Limits, Place, Problem, Tables, TerminalId};

use crate::notation;

/// The problems of a grammar, in words that hold no id. A place is written `label:item`.
pub(crate) fn of(source: &str) -> Vec<String> {
    let grammar = notation::grammar(source);
    let problems = Tables::compile(grammar.clone(), Limits::default()).err().unwrap_or_default();
    sorted(problems.iter().map(|problem| describe(&grammar, problem)))
}

fn describe(grammar: &Grammar, problem: &Problem) -> String {
    let at = |places: &[Place]| {
        let name = |place: &Place| format!("{}:{}", grammar[place.production].label, place.item);
        sorted(places.iter().map(name)).join(" ")
    };
    let name = |id: &TerminalId| notation::terminal_name(grammar, *id);
    match problem {
        Problem::EmptyTerminal { place, terminal } => {
            format!("empty terminal {}, {}", at(&[*place]), name(terminal))
        }
        Problem::LeftRecursion { cycle } => format!("left recursion {}", at(cycle)),
        Problem::EmptyElement { place } => format!("empty element {}", at(&[*place])),
        Problem::EmptyTail { production } => format!("empty tail {}", grammar[*production].label),
        Problem::Underivable { nonterminal } => {
            format!("underivable {}", grammar[*nonterminal].name)
        }
        Problem::SameProductions { productions } => {
            format!("same {}", sorted(productions.map(|id| grammar[id].label.clone())).join(" "))
        }
        Problem::Clash { places, terminal } => {
            format!("clash {}, {}", at(places), terminal.as_ref().map_or("the end".into(), name))
        }
        Problem::TerminalOverlap { places, terminals, text } => {
            assert!(terminals.iter().all(|&id| grammar[id].language.contains(text)), "{problem:?}");
            let terminals = sorted(terminals.iter().map(name)).join(" ");
            format!("terminal overlap {}, {terminals} on {text}", at(places))
        }
        Problem::AttractorOverlap { places, tokens } => {
            let tokens: Vec<_> = tokens.iter().map(name).collect();
            format!("attractor overlap {}, {}", at(places), tokens.join(" "))
        }
        _ => panic!("a small grammar has the problem {problem:?}"),
    }
}

fn sorted(words: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut words: Vec<_> = words.into_iter().collect();
    words.sort();
    words
}

#[track_caller]
fn check(source: &str, expected: &[&str]) {
    assert_eq!(of(source), expected);
}

#[test]
fn a_terminal_must_match_something_and_not_the_empty_text() {
    check("S.s = a <Blank>", &["empty terminal s:1, Blank"]);
    check("S.s = a; S.t = b <Nothing*>", &["empty terminal t:1, Nothing"]);
    check("S.s = <a+Blank>", &["empty terminal s:0, Blank"]);
    check("S.s = a <? b <Blank> ?>", &["empty terminal s:1, Blank"]);
}

#[test]
fn only_direct_left_recursion_is_allowed() {
    check("S.s = <S> a; S.b = b", &[]);
    check("S.s = </> <S> a; S.b = b", &[]);
    check("S.s = <A> a; S.b = b; A.a = <S> c", &["left recursion a:0 s:0"]);
    check("S.s = <c?> <S> a; S.b = b", &["left recursion s:1"]);
    check("S.s = <S+> a; S.b = b", &["left recursion s:0"]);
}

#[test]
fn attractors_count_in_left_recursion() {
    check("S.s = <?S:2?> a; S.b = b", &["left recursion s:0"]);
    check("S.s = <? <S> c ?> a; S.b = b", &["left recursion s:0"]);
    check("S.s = <? a ?> <S>; S.b = b", &["left recursion s:1"]);
    check("S.s = <? a <S> ?> a <S>; S.b = b", &[]);
}

#[test]
fn an_element_must_consume() {
    check("S.s = a <A*>; A.none =; A.b = b", &["empty element s:1"]);
    check("S.s = a <A+>; A.trap = <? b ?>", &["empty element s:1"]);
}

#[test]
fn a_tail_must_consume() {
    check("S.s = <S>; S.a = a", &["empty tail s"]);
    check("S.s = <S> <b*>; S.a = a", &["empty tail s"]);
    check("S.s = <S> <? b ?>; S.a = a", &["empty tail s"]);
}

#[test]
fn a_nonterminal_must_derive_a_text_even_if_nothing_reaches_it() {
    check("S.s = a; A.a = ( <A> )", &["underivable A"]);
    check("S.s = a; A in tight", &["underivable A"]);
    check("S.s = ( <S+> )", &["underivable S"]);
    check("S.s = ( <S*> )", &[]);
}

#[test]
fn two_productions_must_differ_in_more_than_printing() {
    check("S.s = a b; S.t = a </> b", &["same s t"]);
    check("S.s = a b; S.t = a <b>", &["same s t"]);
    check("S.s =; S.t =", &["same s t"]);
    check("S.a = a; S.s = <S> b; S.t = <S> b", &["same s t"]);
}

#[test]
fn head_sets_that_meet_must_nest_strictly() {
    let kinds = "Declaration.d = <Id> <Id>; Expression.e = <Id>";
    check(&format!("S.s = ( <Declaration>; S.t = ( <Expression>; {kinds}"), &["clash s:1 t:1, Id"]);
    check(&format!("S.s = <?Declaration:2?> <Declaration>; S.t = <Expression>; {kinds}"), &[]);
    check(&format!("S.s = <Id> !; S.t = <Expression>; {kinds}"), &[]);
    check(
        &format!("S.a = a; S.s = <S> <Declaration>; S.t = <S> <Expression>; {kinds}"),
        &["clash s:1 t:1, Id"],
    );
}

#[test]
fn two_candidates_that_may_end_clash() {
    check("S.s = <a*>; S.t = <b*>", &["clash s:0 t:0, the end"]);
    check("S.s = <a*>; S.t =", &[]);
}

#[test]
fn a_list_is_the_same_nonterminal_wherever_it_is_written() {
    check("S.s = <a+> b; S.t = <a+> c", &[]);
    check("S.s = <a+> b; S.t = <a*> c", &[]);
    check("S.s = <a+> b; S.t = <a+,> c", &["clash s:0 t:0, a"]);
}

#[test]
fn terminals_of_one_round_must_nest_or_stay_apart() {
    check("S.s = <Ab>; S.t = <Bc>", &["terminal overlap s:0 t:0, Ab Bc on b"]);
    check("S.s = <Ab?> <Bc>", &["terminal overlap s:0 s:1, Ab Bc on b"]);
    check("S.s = <Ab> <Bc>", &[]);
    check("S.s = <Ab>; S.t = <Id>; S.u = <Number>", &[]);
}

#[test]
fn bounded_attractors_overlap_on_a_sequence_of_tokens() {
    let kinds = "A.a = a b c; B.b = a b 0";
    let both = |a, b| format!("S.s = <?A:{a}?> <A>; S.t = <?B:{b}?> <B>; {kinds}");
    check(&both(2, 2), &["attractor overlap s:0 t:0, a b"]);
    check(&both(3, 3), &[]);
    check(&both(2, 3), &[]);
    check(
        &format!("S.s = <?A:2?> <A>; S.t = <? a <b+> ?> <B>; {kinds}"),
        &["attractor overlap s:0 t:0, a b"],
    );
}

#[test]
fn unbounded_attractors_overlap_when_they_can_read_the_same_tokens() {
    let both = |a, b| format!("S.s = <? ( <A> {a} ?> ( <A>; S.t = <? ( <b*> {b} ?> (; A.a = <a*>");
    assert!(
        matches!(&of(&both(")", ")"))[..], [only] if only.starts_with("attractor overlap s:0 t:0"))
    );
    check(&both(")", "!"), &[]);
    check("S.s = <? ( <a*> ) ?> ( a; S.t = <? ( <a*> ) ?> ( b", &[]);
    check("S.s = <? ( <a*> ) ?> (; S.t = <? [ <a*> ) ?> [", &[]);
}

#[test]
fn unbounded_attractors_that_end_alike_may_differ_before() {
    let ties = |one: &str, other: &str| {
        let rules = "N.n = <Id>; E.n = <N>; E.in = ( <E> ); E.more = <E> 0 <N>; F.f = ( <F?> )";
        let found = of(&format!("S.s = <? {one} ?> <E>; S.t = <? {other} ?> <E> 0; {rules}"));
        assert!(found.iter().all(|it| it.starts_with("attractor overlap")), "{found:?}");
        !found.is_empty()
    };
    assert!(!ties("<Id> !", "<Id> 0 <Id> !"));
    assert!(!ties("<N> !", "<Id> 0 <N> !"));
    assert!(!ties("<Id+> !", "<Id> [ <Id*> !"));
    assert!(!ties("( <E> ) ! 0", "<E> [ 0"));
    // The common start is read alike, though the two derive a common text.
    assert!(!ties("<E> !", "<E> 0 <N> !"));
    assert!(!ties("<F> ) !", "<F> !"));

    assert!(ties("<Id> !", "<N> !"));
    assert!(ties("( a ) !", "( <Id> ) !"));
    assert!(ties("<E> !", "<N> 0 <N> !"));
    assert!(ties("<E> !", "( ( ( <N> ) 0 <N> ) ) !"));
    assert!(ties("<N> <a?>", "<N> <b?>"));
}

#[test]
fn automata_past_the_limit_are_a_problem() {
    let mut limits = Limits::default();
    limits.automaton_states = 8;
    let problems = Tables::compile(notation::grammar("S.s = abcdef; S.t = uvwxyz"), limits).err();
    assert!(matches!(problems.as_deref(), Some([Problem::TooLarge(error)]) if error.limit == 8));
}
