//! An example of each rule of parsing. The plain parser has to give the same answers.

use metafront_specificity::Parser;

use crate::plain::Plain;
use crate::{notation, tree};

const REFUSED: &str = "refused";

/// Each case is a text and its term.
#[track_caller]
fn check(source: &str, cases: &[(&str, &str)]) {
    let tables = notation::tables(notation::grammar(source));
    let plain = Plain::new(tables.grammar());
    let mut parser = Parser::new(&tables);
    for &(text, expected) in cases {
        let reading = tree::read(&mut parser, tables.grammar(), text);
        let term = reading.as_ref().map_or(REFUSED.to_owned(), |it| it.tree.term(text));
        assert_eq!(term, expected, "on {text:?}");
        assert_eq!(plain.read(text).unwrap(), reading, "the plain parser, on {text:?}");
    }
}

#[test]
fn the_longest_match_wins() {
    check(
        "S.one = & <Id>; S.two = && <Id>",
        &[("&a", "one(a)"), ("&&a", "two(a)"), ("& &a", REFUSED)],
    );
}

#[test]
fn of_equal_matches_the_smallest_language_wins() {
    check(
        "S.large = <Id>; S.keyword = ab; S.small = <Ab>",
        &[("ab", "keyword()"), ("ba", "small(ba)"), ("abc", "large(abc)"), ("é", "large(é)")],
    );
}

#[test]
fn a_round_scans_with_its_own_terminals() {
    check("S.let = ab <Id>", &[("ab ab", "let(ab)"), ("abc", "let(c)")]);
}

#[test]
fn the_most_specific_candidate_is_taken_for_good() {
    check(
        "S.general = <A>; S.special = a b; A.a = a; A.c = c",
        &[("a b", "special()"), ("c", "general(c())"), ("a", REFUSED)],
    );
}

#[test]
fn candidates_with_one_head_go_on_together() {
    check(
        "S.if = if <S>; S.else = if <S> else <S>; S.a = a",
        &[("if a", "if(a())"), ("if if a else a", "if(else(a() a()))"), ("if a else", REFUSED)],
    );
}

#[test]
fn a_round_without_a_match_goes_to_its_end() {
    check(
        "S.s = <A> <B>; A.none =; A.a = a; B.none =; B.b = b",
        &[
            ("", "s(none() none())"),
            (" b ", "s(none() b())"),
            ("ab", "s(a() b())"),
            ("ba", REFUSED),
        ],
    );
    check("S.short = a; S.long = a <b?>", &[("a", "short()"), ("a b", "long([b])")]);
}

#[test]
fn a_guarded_keyword_is_a_name_where_its_attractor_fails() {
    check(
        "S.s = <A> <Id?>; A.name = <Id>; A.declaration = <B>; B.record = <? ab <Id> ( ?> ab <Id> ( )",
        &[("ab c ( )", "s(declaration(record(c)) [])"), ("ab c", "s(name(ab) [c])")],
    );
}

#[test]
fn a_shorter_match_replaces_one_whose_guard_fails() {
    check(
        "S.guarded = <? && a ?> && a; S.plain = & & b",
        &[("&&a", "guarded()"), ("&&b", "plain()")],
    );
}

#[test]
fn a_succeeding_attractor_beats_a_more_specific_candidate() {
    check(
        "S.attracted = <?A:2?> <A>; S.specific = a <Id>; A.a = a b c; A.other = 0",
        &[("a b c", "attracted(a())"), ("a c", "specific(c)"), ("a b", REFUSED)],
    );
}

#[test]
fn a_bounded_attractor_is_content_with_a_shorter_whole() {
    check(
        "S.attracted = <?A:5?> <A> <Id>; S.other = a c; A.a = a b",
        &[("a b c", "attracted(a() c)"), ("a c", "other()")],
    );
}

#[test]
fn an_unbounded_attractor_reads_as_far_as_it_must() {
    check(
        "S.lambda = <? ( <Id*,> ) -> ?> ( <Id*,> ) -> <S>; S.tuple = ( <S*,> ); S.name = <Id>",
        &[("(a, b, c) -> a", "lambda([a b c] name(a))"), ("(a, b)", "tuple([name(a) name(b)])")],
    );
}

#[test]
fn the_attractor_that_read_furthest_wins() {
    check(
        "S.far = <? a b c ?> <Letter*>; S.near = <? a b ?> <Letter*>; S.nearest = <? a ?> <Letter*>",
        &[("abc", "far([a b c])"), ("abb", "near([a b b])"), ("acc", "nearest([a c c])")],
    );
}

#[test]
fn tokens_of_an_inner_attractor_do_not_count() {
    check(
        "S.inner = <? a <? b c c ?> ?> <Letter*>; S.outer = <? a b c ?> <Letter*>",
        &[("abcc", "outer([a b c c])")],
    );
}

#[test]
fn a_written_trap_ends_a_list() {
    check(
        "S.s = <A> ab <Id>; A.none =; A.more = <Id> <A>; A.trap = <? ab ?>",
        &[("c c ab c", "s(more(c more(c trap())) c)"), ("abc ab c", "s(more(abc trap()) c)")],
    );
}

#[test]
fn a_longer_literal_that_can_follow_is_a_trap() {
    check(
        "S.one = <A>; S.and = <S> && <A>; A.one = <B>; A.bit = <A> & <B>; B.name = <Id>; B.at = & <Id>",
        &[
            ("a && b", "and(one(one(name(a))) one(name(b)))"),
            ("a & &b", "one(bit(one(name(a)) at(b)))"),
        ],
    );
}

#[test]
fn a_literal_that_is_no_longer_than_the_winner_is_no_trap() {
    check("S.s = <Id*> ab", &[("c ab", REFUSED)]);
}

#[test]
fn a_terminal_of_many_texts_is_no_trap() {
    check("S.s = <A> <Ampersands?>; A.none =; A.one = &", &[("&&", "s(one() [&])")]);
}

#[test]
fn a_guarded_literal_traps_only_where_its_attractor_succeeds() {
    check(
        "S.trapped = <A> <? && a ?> && a; S.free = <A> <Id>; A.none =; A.more = & <A>",
        &[("&&a", "trapped(none())"), ("&&b", "free(more(more(none())) b)")],
    );
}

#[test]
fn a_literal_that_follows_in_an_attractor_is_a_trap() {
    check(
        "S.yes = <? <A> && ?> <Id> &&; S.no = <A>; A.one = <Id>; A.bit = <A> & <Id>",
        &[("a &&", "yes(a)"), ("a & b", "no(bit(one(a) b))")],
    );
}

#[test]
fn left_recursion_nests_to_the_left() {
    check(
        "S.name = <Id>; S.minus = <S> - <Id>; S.call = </> <S> ( <S?> )",
        &[
            ("a - b - c", "minus(minus(name(a) b) c)"),
            ("a(b)-c", "minus(call(name(a) [name(b)]) c)"),
        ],
    );
    check("S.none =; S.more = <S> <Letter>", &[("", "none()"), ("ab", "more(more(none() a) b)")]);
}

#[test]
fn a_tail_once_taken_must_be_finished() {
    check("S.s = <A> - 0; A.name = <Id>; A.minus = <A> - <Id>", &[("a - 0", REFUSED)]);
    check(
        "S.s = <A> - 0; A.name = <Id>; A.minus = <A> <? - <Id> ?> - <Id>",
        &[("a - b - 0", "s(minus(name(a) b))")],
    );
}

#[test]
fn lists_hold_as_many_as_they_may() {
    check("S.s = <Letter?>", &[("", "s([])"), ("a", "s([a])"), ("a b", REFUSED)]);
    check("S.s = <Letter*>", &[("", "s([])"), ("a bc", "s([a b c])")]);
    check("S.s = <Letter+,>", &[("", REFUSED), ("a,b", "s([a b])"), ("a b", REFUSED)]);
}

#[test]
fn a_separator_that_no_element_follows_is_left_unread() {
    check(
        "S.closed = ( <Id*,> ); S.open = ( <Id*,> , 0 )",
        &[("(a, b, 0)", "open([a b])"), ("(, 0)", "open([])"), ("(a, b,)", REFUSED)],
    );
}

#[test]
fn a_nonterminal_skips_its_omit_before_each_token_but_its_first() {
    check(
        "S.s = ( <A> ); A in tight; A.a = a <Letter*>",
        &[(" (  abc  ) ", "s(a([b c]))"), ("(a b)", REFUSED), ("(ab c)", REFUSED)],
    );
    check("S in tight; S.s = ( <A> ); A.a = a b", &[("(a b)", "s(a())"), ("( a b)", REFUSED)]);
}

#[test]
fn omit_takes_one_longest_match_after_another() {
    check("S in commented; S.s = <Id*>", &[("#a# b #c##é#\n a ##", "s([b a])"), ("a #b", REFUSED)]);
}

#[test]
fn a_token_never_ends_between_word_characters() {
    check(
        "S in worded; S.let = ab <Name>; S.call = ab ( )",
        &[("ab c0", "let(c0)"), ("ab()", "call()"), ("abc", REFUSED), ("abé", REFUSED)],
    );
}
