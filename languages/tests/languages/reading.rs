//! The syntax of `.mf` files.

use metafront_languages::{Code, Cursor, Limits, Position, Scope, Source};
use metafront_specificity::Symbol;

use crate::check::{check, check_errors, linked};

#[test]
fn regular_expressions_match_what_the_manual_says() {
    let cases: &[(&str, &[&str], &[&str])] = &[
        ("a b | c", &["ab", "c"], &["a b", "ac"]),
        ("a+ & ~( aa ) | b", &["a", "aaa", "b"], &["aa", ""]),
        ("~a* b", &["cb"], &["aab", "b"]),
        (r#""/*" .. "*/""#, &["/**/", "/* \n */"], &["/*/", "/* */ */"]),
        ("a{2} b{1,2} c?", &["aab", "aabbc"], &["ab", "aabbb"]),
        ("ab*", &["a", "abb"], &["abab"]),
        ("[-a-c] [x-] [^ ]", &["--x", "bx\n"], &["dxx", "ax "]),
        (r"\p{Lu} [\p{Nd}_] \p{Zl}?", &["É٣", "A_\u{2028}"], &["a1"]),
        (".", &["\n", "😀"], &["", "ab"]),
        ("", &[""], &["a"]),
        ("a ( b | { } )", &["a", "ab"], &["b"]),
        ("&& | a&&&", &["&&", "a&&&"], &["&"]),
        (r#"\n \u{1F600} \| "\"\t" \q"#, &["\n😀|\"\tq"], &[]),
        ("<= | > /* comment */ | [/*] | \"//\"", &["<=", ">", "*", "//"], &[]),
        ("<Later>+", &["zz"], &["a"]),
    ];
    for (regex, matching, others) in cases {
        let module = format!("language L {{ terminal {{ T = {{ {regex} }} Later = {{ z }} }} }}");
        let language = linked(&[&module]).unwrap();
        let Some(Symbol::Terminal(id)) = language.find_symbol(Scope::Whole, "T") else { panic!() };
        for text in matching.iter().chain(*others) {
            let matches = language.grammar()[id].language.contains(text);
            assert_eq!(matches, matching.contains(text), "{regex} on {text:?}");
        }
    }
}

#[test]
fn literals_comments_marks_and_line_ends() {
    check(
        &["\u{FEFF}language L {\r\n // c\r start[1] --> a//b /* c */ \\\\ \";\"<+/><>\"==>\"; }"],
        &[("a//b \\ ; ==>", "start.1()")],
    );
}

#[test]
fn a_mistake_is_shown_where_it_is() {
    for (body, place, message) in [
        ("A[a] --> a\n[b] --> b ;", "2:11", "expected `;` at the end of this production"),
        ("A[a] --> a\nB\n[b] --> b ;", "2:11", "expected `;` at the end of this production"),
        ("A[a] --> a", "2:11", "expected `;` at the end of this production"),
        ("A --> a ;", "2:3", "expected `[` and a label, found `-->`"),
        ("[a] --> a ;", "2:1", "expected a name before the first label, found `[`"),
        ("A[a] --> a <= b ;", "2:12", "expected a name or a directive after `<`"),
        ("A[a] --> \"a ;", "2:10", "this quote is not closed on its line"),
        ("A[a] --> <? a ;", "2:15", "expected `?>`, found `;`"),
        ("A[a] --> a ?> ;", "2:12", "`?>` closes no attractor"),
        ("A[a] --> <?A:0?> ;", "2:14", "a bound is at least 1"),
        ("A[a] --> <A x> ;", "2:13", "expected `>`, found `x`"),
        ("A[a] --> a ==> b ;", "2:12", "expected `;`, found `==>`"),
        ("A[a] --> a /* b ;", "2:12", "this comment is never closed"),
        ("start A\nA[a] --> a ;", "2:8", "expected `;`, found `A`"),
        ("terminal T = { [z-a] }", "2:17", "this range runs backwards"),
        ("terminal T = { + }", "2:16", "expected a regular expression, found `+`"),
        ("terminal T = { a{2,1} }", "2:17", "the smaller count must come first"),
        ("terminal T = { \\p{Nope} }", "2:16", "`Nope` is no Unicode property"),
        ("} x", "2:3", "expected the end of the file, found `x`"),
    ] {
        let expected = format!("L.mf:{place}: error[syntax]: {message}");
        check_errors(&[&format!("language L {{\n{body}\n}}")], &[&expected]);
    }
}

#[test]
fn deep_modules_meet_a_limit_and_not_the_end_of_the_stack() {
    let regex = |piece: &str| format!("terminal T = {{ a {} }}", piece.repeat(100_000));
    let attractors = format!("A[a] --> {}", "<? ".repeat(100_000));
    let mut limits = Limits::default();
    limits.nesting = usize::MAX;
    for body in [regex("("), regex("~"), regex("*"), regex(".. a"), attractors] {
        let source = Source::new("L.mf", format!("language L {{ {body} }}"));
        assert_eq!(Cursor::new(&source, limits).language().unwrap_err()[0].code, Code::Limit);
    }
}

#[test]
fn every_truncation_of_a_module_is_a_syntax_error() {
    let module = r#"language É extends A, B { files a.b, c; escapes unicode; /* é */
        terminal { T = { ~[^é-ü\p{L}] .. "\u{E9}"{1,2} & <U> | \é && } } private nonterminal N;
        N[é] --> é\é <?N:2?> <? <?T?> <N* "é"> ?> <+/> ; }"#;
    let read = |text| Cursor::new(&Source::new("É.mf", text), Limits::default()).language();
    assert_eq!(read(module).unwrap().declarations.len(), 5);
    for (end, _) in module.char_indices() {
        let [error] = read(&module[..end]).unwrap_err().try_into().unwrap();
        assert_eq!(error.code, Code::Syntax);
        assert!(module[..end].get(error.primary.unwrap().location.span.range()).is_some());
    }
}

#[test]
fn positions_count_characters_and_every_kind_of_line_end() {
    let source = Source::new("in", "\u{FEFF}éa\nb\r\nc\rd");
    for (letter, line, column) in [('a', 1, 2), ('b', 2, 1), ('c', 3, 1), ('d', 4, 1)] {
        assert_eq!(source.position(source.text().find(letter).unwrap()), Position { line, column });
    }
}
