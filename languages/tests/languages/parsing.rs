//! What linked languages read, how their trees print, and the behaviour that the paper describes.

use metafront_languages::TreeFormat;

use crate::check::{check, check_errors, linked, printed};

const LAMBDA: &str = r"language Lambda {
  terminal Variable = { [a-z]+ }
  Term[variable] --> <Variable> ;
      [function] --> \\ <Variable> . <Term> ;
      [call]     --> ( <Term> <Term> ) ;
}";

#[test]
fn an_extension_adds_numerals_to_the_lambda_calculus() {
    let numerals =
        "language Numerals extends Lambda { Term[zero] --> 0 ; [next] --> succ <Term> ; }";
    check(&[LAMBDA], &[("(succ x)", r#"Term.call(Term.variable("succ"), Term.variable("x"))"#)]);
    check(
        &[LAMBDA, numerals],
        &[
            (r"\succ. succ 0", r#"Term.function("succ", Term.next(Term.zero()))"#),
            ("successor", r#"Term.variable("successor")"#),
        ],
    );
}

#[test]
fn an_attractor_cures_the_clash_of_a_declaration_and_an_expression() {
    let module = |attractor: &str| {
        format!(
            "language L {{ terminal Id = {{ [a-z]+ }}
Statement[declare] --> {attractor} <Declaration> ;
[evaluate] --> <Expression> ! ;
Declaration[typed] --> <Id> <Id> ! ; Expression[name] --> <Id> ; }}"
        )
    };
    check_errors(
        &[&module("")],
        &["L.mf:3:16: error[specificity-clash]: \
           `Statement[evaluate]` clashes with `Statement[declare]` on `<Id>`"],
    );
    check(
        &[&module("<?Declaration:2?>")],
        &[
            ("int x!", r#"Statement.declare(Declaration.typed("int", "x"))"#),
            ("x!", r#"Statement.evaluate(Expression.name("x"))"#),
        ],
    );
}

#[test]
fn an_operator_does_not_steal_from_a_longer_one() {
    let module = |trap: &str| {
        format!(
            "language L {{ terminal Both = {{ && }}
            Logic[one] --> <Bits> ; [and] --> <Bits> && <Logic> ;
            Bits[all] --> x <Rest> ; Rest[none] --> ; [and] --> & <Bits> ; {trap} }}"
        )
    };
    let last = "Logic.one(Bits.all(Rest.none()))";
    check(&[&module("")], &[("x && x", &format!("Logic.and(Bits.all(Rest.none()), {last})"))]);
    check(
        &[&module("[trap] --> <?Both?> ;")],
        &[("x && x", &format!("Logic.and(Bits.all(Rest.trap()), {last})"))],
    );
}

#[test]
fn a_written_trap_ends_a_branch_at_a_keyword() {
    let open = "language Open { terminal Id = { [a-z]+ }
        Switch[all] --> <Case+> ; Case[case] --> case 1 : <Body> ;
        Body[none] --> ; [more] --> <Id> ! <Body> ; }";
    let trapped = "language Trapped extends Open { Body[trap] --> <? case ?> ; }";
    let input = "case 1: f! case 1:";
    check(&[open], &[(input, "in:1:17: error[syntax]: expected `!`, found `1`")]);
    let tree = r#"Switch.all([Case.case(Body.more("f", Body.trap())), Case.case(Body.none())])"#;
    check(&[open, trapped], &[(input, tree)]);
}

#[test]
fn omit_binds_to_the_nonterminals_after_it_and_is_inherited_from_the_start() {
    let base = r#"language Base {
        terminal { Gap = { ( [ \n] | "//" [^\n]* | "/*" .. "*/" )+ }  omit = { <Gap> } }
        S[all] --> <Tight*> ;
        terminal omit = { }
        Tight[pair] --> a b ; }"#;
    let extension = r#"language L extends Base {
        terminal omit = { <omit> | _ }
        Tight[loose] --> <Loose> ; Loose[pair] --> c d ; }"#;
    check(
        &[base, extension],
        &[
            ("// /*\nab /* */ ab", "S.all([Tight.pair(), Tight.pair()])"),
            ("c /* */ _ d", "S.all([Tight.loose(Loose.pair())])"),
            ("a b", "in:1:2: error[syntax]: expected `b`, found ` `"),
        ],
    );
}

#[test]
fn trees_print_in_three_formats() {
    let module = r#"language L { terminal T = { [a"] } S[s] --> <T+ ","> <S?> ! ; }"#;
    let language = linked(&[module]).unwrap();
    for (format, expected) in [
        (TreeFormat::Term, r#"S.s(["a", "\""], [])"#),
        (TreeFormat::Tree, "S[s]\n  list of 2\n    T \"a\"\n    T \"\\\"\"\n  list of 0"),
        (
            TreeFormat::Json,
            concat!(
                r#"{"nonterminal":"S","label":"s","span":[0,4],"children":[["#,
                r#"{"terminal":"T","text":"a","span":[0,1]},"#,
                r#"{"terminal":"T","text":"\"","span":[2,3]}],[]]}"#
            ),
        ),
    ] {
        assert_eq!(printed(&language, format, "a,\"!"), expected);
    }
}

#[test]
fn deep_trees_print_in_linear_space() {
    const DEPTH: usize = 100_000;
    let language = linked(&["language L { S[in] --> ( <S> ) ; [end] --> ; }"]).unwrap();
    let input = "(".repeat(DEPTH) + &")".repeat(DEPTH);
    for format in [TreeFormat::Term, TreeFormat::Tree, TreeFormat::Json] {
        assert!((5 * DEPTH..250 * DEPTH).contains(&printed(&language, format, &input).len()));
    }
}
