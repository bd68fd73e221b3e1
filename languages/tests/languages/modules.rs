//! Imports, scopes and the errors of a grammar.

use metafront_languages::syntax::LanguageModule;
use metafront_languages::{Code, Limits, Loader, Source, TreeFormat};

use crate::check::{check, check_errors, linked, printed, union};

const BASE: &str =
    "language Base { files b; S[s] --> s <P> ; private nonterminal P; P[p] --> p ; }";
const LEFT: &str = "language Left extends Base { S[x] --> l <Own> ; Own[l] --> 1 ; }";
const RIGHT: &str = "language Right extends Base { S[x] --> r <Own> ; Own[r] --> 2 ; }";

#[test]
fn unrelated_modules_keep_their_own_names_in_any_order() {
    for roots in [["Left", "Right"], ["Right", "Left"]] {
        let language = union(&[BASE, LEFT, RIGHT], &roots).unwrap();
        assert_eq!((language.name(), language.file_endings()), ("Left + Right", &["b".into()][..]));
        assert_eq!(printed(&language, TreeFormat::Term, "r 2"), "S.x(Own.r())");
        let error = printed(&language, TreeFormat::Term, "l 2");
        assert_eq!(error, "in:1:3: error[syntax]: expected `1`, found `2`");
    }
}

#[test]
fn a_private_name_is_free_for_other_modules() {
    let own = "language L extends Base { S[own] --> own <P> ; P[q] --> q ; }";
    check(&[BASE, own], &[("own q", "S.own(P.q())"), ("s p", "S.s(P.p())")]);
}

#[test]
fn a_start_that_overrides_another_wins() {
    let other = "language Other extends Base { start T; T[t] --> t ; }";
    check(&[BASE, LEFT, other, "language L extends Left, Other { }"], &[("t", "T.t()")]);
}

#[test]
fn errors_in_names_and_imports() {
    for (rest, place, error) in [
        (
            "Left, Right {\nS[y] --> y <Own> ; }",
            "2:13",
            "[duplicate-name]: `Own` has more than one meaning here",
        ),
        ("Base {\nS[y] --> y <P> ; }", "2:13", "[undefined-name]: `P` is private to `Base`"),
        ("Base {\nP[y] --> y ; }", "2:1", "[undefined-name]: `P` is private to `Base`"),
        ("Base {\nS[s] --> y ; }", "2:3", "[duplicate-name]: `S[s]` is defined twice"),
        ("Base {\nnonterminal S; }", "2:13", "[duplicate-name]: `S` is defined twice"),
        (
            "Base {\nterminal { A = { a } A = { b } } }",
            "2:22",
            "[duplicate-name]: `A` is defined twice",
        ),
        ("Base {\nterminal A = { <S> } }", "2:17", "[undefined-name]: there is no terminal `S`"),
        (
            "Base {\nterminal { A = { <B> } B = { <A> } } S[a] --> <A> ; }",
            "2:31",
            "[undefined-name]: terminal `A` is defined in terms of itself",
        ),
        ("\nNowhere { S[y] --> <Y> ; }", "2:1", "[undefined-name]: there is no module `Nowhere`"),
        ("\nLoop { }", "2:1", "[import-cycle]: `L` depends on itself: L → Loop → L"),
    ] {
        let module = format!("language L extends {rest}");
        let modules = [BASE, LEFT, RIGHT, "language Loop extends L { }", &module];
        check_errors(&modules, &[&format!("L.mf:{place}: error{error}")]);
    }
}

#[test]
fn errors_in_grammars() {
    for (body, place, error) in [
        (
            "terminal T = { a* }\nA[a] --> <T> ;",
            "2:10",
            "[empty-terminal]: terminal `T` matches the empty text",
        ),
        (
            "A[a] --> <B> a ; [b] --> b ;\nB[a] --> <A> c ;",
            "2:10",
            "[left-recursion]: `B` reaches itself without consuming: B → A → B",
        ),
        (
            "\nA[a] --> <B*> ; B[b] --> b ; [none] --> ;",
            "2:10",
            "[left-recursion]: an element of this list can be empty",
        ),
        (
            "A[a] --> a ; B[b] --> b ;\nA[more] --> <A> <B?> ;",
            "2:1",
            "[left-recursion]: `A[more]` can grow by nothing",
        ),
        ("\nA[a] --> ( <A> ) ;", "2:1", "[underivable]: `A` derives no text"),
        ("A[a] --> a ;\n[b] --> a ;", "2:1", "[specificity-clash]: `A[b]` is the same as `A[a]`"),
        (
            "terminal { X = { a|b } Y = { b|c } } A[x] --> <X> ;\n[y] --> <Y> ;",
            "2:9",
            "[terminal-overlap]: `<Y>` and `<X>` both match `b`",
        ),
        (
            "B[b] --> a b c ; C[c] --> a b d ; A[b] --> <?B:2?> <B> ;\n[c] --> <?C:2?> <C> ;",
            "2:9",
            "[attractor-overlap]: the attractors of `A[c]` and `A[b]` can tie",
        ),
    ] {
        check_errors(
            &[&format!("language L {{ {body} }}")],
            &[&format!("L.mf:{place}: error{error}")],
        );
    }
}

#[test]
fn one_run_gives_the_independent_errors_and_no_others() {
    // With `Small` spelt right, `Narrow` is more specific than `Wide`.
    let module = "language L { terminal Small = { a }
S[narrow] --> <Narrow> ; [wide] --> <Wide> ;
Narrow[a] --> <Smal> ; [b] --> b ; Wide[narrow] --> <Narrow> ! ; [c] --> c ;
T[one] --> <One> ; [two] --> <Two> ; One[a] --> <Smal> ; [b] --> b ; Two[b] --> b ; [c] --> c ;
Endless[again] --> x <Endless> ; }";
    check_errors(
        &[module],
        &[
            "L.mf:3:16: error[undefined-name]: there is no terminal or nonterminal `Smal`",
            "L.mf:4:50: error[undefined-name]: there is no terminal or nonterminal `Smal`",
            "L.mf:5:1: error[underivable]: `Endless` derives no text",
        ],
    );
    let fix = linked(&[module]).unwrap_err().remove(0).fix.unwrap();
    assert_eq!(fix.edits[0].replacement, "Small");
}

#[test]
fn an_automaton_that_explodes_meets_the_limit() {
    let errors = linked(&["language L { terminal T = { [ab]* a [ab]{40} } A[a] --> <T> ; }"]);
    let [error] = &errors.unwrap_err()[..] else { panic!("expected one error") };
    assert_eq!(error.code, Code::Limit);
    assert_eq!(error.notes, ["`--max-automaton-states` raises the limit"]);
}

#[test]
fn a_module_is_known_by_its_text_and_named_by_its_file() {
    let files = Vec::new();
    let mut loader = Loader::<LanguageModule>::new(&files, &[], Limits::default());
    let first = loader.load_source(Source::new("Base.mf", BASE)).unwrap();
    assert_eq!(loader.load_source(Source::new("a/../Base.mf", BASE)), Some(first));
    assert!(loader.load_source(Source::new("Other.mf", BASE)).is_some());
    assert_eq!(
        loader.finish().1[0].message,
        "`Other.mf` must hold a module called `Other`, not `Base`"
    );
}
