//! Deep patterns and catch-all rules.

use crate::support::{Loaded, Modules};

fn with_rules(rules: &[&str]) -> Modules {
    Modules::new().with(&format!("extension Rules for Java {{\n{}\n}}", rules.join("\n")))
}

fn rules(rules: &[&str]) -> Loaded {
    with_rules(rules).using("Rules")
}

const ANY_CALL: &str = r#"Primary << f(<Expression* "," all>) >> ==> << any(<all>) >>"#;
const ZERO_FIRST: &str = "Primary << f(0, <Expression b>) >> ==> << left(<b>) >>";
const ZERO_LAST: &str = "Primary << f(<Expression a>, 0) >> ==> << right(<a>) >>";
const ZEROS: &str = "Primary << f(0, 0) >> ==> << both() >>";

const NOT: &str = r#"Primary[not] --> #not ( <Expression e> ) ==> e.Negate()=>n << (<n>) >>
  transform Negate: Expression ==> Expression;
  Negate << ! <Unary operand> >> ==> << <operand> >>
  Negate << <Equality a> == <Relational b> >> ==> << <a> != <b> >>
  Negate << <Binary a> ? <Expression b> : <Conditional c> >> b.Negate()=>n
    ==> << <a> ? <n> : !(<c>) >>
  Negate << <Expression e> >> ==> << !(<e>) >>"#;

#[test]
fn the_most_specific_rule_wins_in_any_order() {
    let mut all = [ANY_CALL, ZERO_FIRST, ZERO_LAST, ZEROS];
    for turn in 0..4 {
        rules(&all).check_statements(&[(
            "f(0, 0); f(0, 1); f(1, 0); f(1, 1); f(); g(0, 0);",
            "both(); left(1); right(1); any(1, 1); any(); g(0, 0);",
        )]);
        if turn % 2 == 0 { all.reverse() } else { all.rotate_left(1) }
    }
}

#[test]
fn an_overlap_needs_a_rule_of_its_own() {
    with_rules(&[ZERO_FIRST, ZERO_LAST]).lint("Rules", &[("duplicate-name", "")]);
    with_rules(&[ANY_CALL, ZERO_FIRST, ZERO_LAST]).lint("Rules", &[("duplicate-name", "")]);
    with_rules(&[ZERO_FIRST, ZERO_LAST, ZEROS]).lint("Rules", &[]);
}

#[test]
fn several_rules_may_share_an_overlap() {
    let starts = r#"Primary << f(0, <Expression* "," rest>) >> ==> << starts(<rest>) >>"#;
    let ends = r#"Primary << f(<Expression* "," rest>, 0) >> ==> << ends(<rest>) >>"#;
    let both = r#"Primary << f(0, <Expression* "," rest>, 0) >> ==> << both(<rest>) >>"#;
    with_rules(&[starts, ends, both]).lint("Rules", &[("duplicate-name", "")]);
    rules(&[starts, ends, both, "Primary << f(0) >> ==> << only() >>"]).check_statements(&[(
        "f(0); f(0, 0); f(0, 1); f(1, 0);",
        "only(); both(); starts(1); ends(1);",
    )]);
}

#[test]
fn a_pattern_that_spells_out_a_production_ties_with_its_rule() {
    let plain = "Statement[throw](e) ==> << ; >>";
    let spelled = "Statement << throw <Expression e>; >> ==> << ; >>";
    with_rules(&[plain, spelled]).lint("Rules", &[("duplicate-name", "")]);
    rules(&[plain, "Statement << throw null; >> ==> << { } >>"])
        .check_statements(&[("throw a; throw null;", "; { }")]);
}

#[test]
fn rules_apply_inside_what_a_pattern_binds_and_inside_what_none_matches() {
    rules(&[ZERO_FIRST]).check_statements(&[
        ("f(0, f(0, a));", "left(left(a));"),
        ("f(1, f(0, a));", "f(1, left(a));"),
        (r"\u0066(0, a);", "left(a);"),
    ]);
}

#[test]
fn a_list_gap_takes_what_the_elements_around_it_leave() {
    rules(&[
        r#"Primary << f(<Expression a>, <Expression* "," m>, <Expression z>) >> ==> << g(<z>, <m>, <a>) >>"#,
        r#"Primary << some(<Expression+ "," all>) >> ==> << g(<all>) >>"#,
        "Block << { first(); <BlockStatement* rest> } >> ==> << { <rest> last(); } >>",
    ])
    .check_statements(&[
        ("f(1); f(1, 2); f(1, 2, 3, 4);", "f(1); g(2, 1); g(4, 2, 3, 1);"),
        ("f(1, some(2), 3);", "g(3, g(2), 1);"),
        ("some(); some(1, 2);", "some(); g(1, 2);"),
        ("first();", "last();"),
        ("first(); a(); b();", "a(); b(); last();"),
        ("a(); first();", "a(); first();"),
    ]);
}

#[test]
fn a_transformer_maps_over_a_part_of_a_list() {
    rules(&[
        NOT,
        r#"Primary << none(<Expression a>, <Expression* "," rest>) >> rest.Negate()=>ns
             ==> << all(<a>, <ns>) >>"#,
    ])
    .check_statements(&[("none(a); none(a, !b, c);", "all(a); all(a, b, !(c));")]);
}

#[test]
fn the_catch_all_takes_what_no_other_rule_does() {
    rules(&[NOT]).check_statements(&[
        ("x = #not(!a);", "x = (a);"),
        ("x = #not(a == b);", "x = (a != b);"),
        ("x = #not(a == b || c);", "x = (!(a == b || c));"),
        ("x = #not(a ? !b : c);", "x = (a ? b : !(c));"),
        ("x = #not(#not(a));", "x = (!((!(a))));"),
    ]);
}

#[test]
fn the_catch_all_takes_the_productions_of_other_modules() {
    let modules = with_rules(&[NOT])
        .with("extension Yes for Java { Expression[yes] --> #yes ==> << true >> }");
    for order in ["Rules Yes", "Yes Rules"] {
        modules.using(order).check_statements(&[("x = #not(#yes);", "x = (!(true));")]);
    }
}

#[test]
fn the_catch_all_cannot_call_on_its_own_node() {
    let declared = "transform Again: Expression ==> Expression;";
    with_rules(&[declared, "Again << <Expression e> >> e.Again()=>x ==> << <x> >>"])
        .lint("Rules", &[("not-inductive", "")]);
    with_rules(&["Expression << <Expression e> >> ==> << (<e>) >>"])
        .lint("Rules", &[("bad-rule", "")]);
}

#[test]
fn patterns_cover_a_production_together() {
    let count = r#"Primary[count] --> #count <Arguments a> ==> a.Count()=>n << <n> >>
      transform Count: Arguments ==> Primary;
      Count << () >> ==> << none >>
      Count << (<Expression a>) >> ==> << one >>"#;
    with_rules(&[count]).lint("Rules", &[("missing-rule", "")]);
    for rest in [
        r#"Count << (<Expression a>, <Expression+ "," more>) >> ==> << many >>"#,
        "Count[*] ==> << many >>",
    ] {
        rules(&[count, rest])
            .check_statements(&[("g(#count(), #count(a), #count(a, b));", "g(none, one, many);")]);
    }
}

#[test]
fn patterns_of_several_modules_compete() {
    let module = |name, rule| format!("extension {name} for Java {{ {rule} }}");
    let modules = [("Any", ANY_CALL), ("First", ZERO_FIRST), ("Last", ZERO_LAST), ("Zeros", ZEROS)]
        .into_iter()
        .fold(Modules::new(), |modules, (name, rule)| modules.with(&module(name, rule)))
        .with("extension Nil for Java { Primary[nil] --> #nil ==> << 0 >> }");
    for order in ["Any First Nil", "Nil First Any"] {
        modules
            .using(order)
            .check_statements(&[("f(0, #nil); f(#nil, 1);", "left(0); any(0, 1);")]);
    }
    modules.lint("First Last", &[("duplicate-name", "")]);
    modules.using("First Zeros Last").check_statements(&[("f(0, 0);", "both();")]);
}

#[test]
fn a_pattern_keeps_its_meaning_among_other_modules() {
    with_rules(&["Primary << old(<Expression e>) >> ==> << fresh(<e>) >>"])
        .with("extension Old for Java { Primary[old] --> <? old ! ?> old ! ==> << 0 >> }")
        .using("Rules Old")
        .check_statements(&[("old(old!);", "fresh(0);")]);
}

#[test]
fn a_file_that_no_pattern_matches_stays_as_it_is() {
    let near = "class A {\r\n  int a = f( 1 , /* no */ 2 ) ;\t// f(0, 0)\r\n}";
    rules(&[ZERO_FIRST, ZERO_LAST, ZEROS]).check(&[(near, near)]);
}

#[test]
fn lines_and_comments_are_kept() {
    let input = "class A { int a = f(0, // why\n  b\n  + c);\n int d; }";
    let output = rules(&[ZERO_FIRST]).expand(input).unwrap();
    let lines: Vec<_> = output.lines().map(str::trim).collect();
    assert_eq!(lines, ["class A { int a = left( // why", "b", "+ c);", "int d; }"]);
}

#[test]
fn a_wrong_pattern_is_explained() {
    for (rule, code, part) in [
        ("Primary << f(<Expression a> >> ==> << 0 >>", "template-syntax", "this pattern has to be"),
        ("Primary << f(<Expresion a>) >> ==> << 0 >>", "undefined-name", "Expression"),
        ("Primary << f(<Expression a>, <Expression a>) >> ==> << 0 >>", "duplicate-name", "`a`"),
        (
            r#"Primary << f(<Expression* "," a>, <Expression* "," b>) >> ==> << 0 >>"#,
            "bad-rule",
            "second list gap",
        ),
    ] {
        with_rules(&[rule]).lint("Rules", &[(code, part)]);
    }
}

#[test]
fn matches_nest_deeply() {
    let nested = |call: &str| format!("{}a{};", call.repeat(20_000), ")".repeat(20_000));
    rules(&[ZERO_FIRST]).check_statements(&[(&nested("f(0, "), &nested("left("))]);
}

#[test]
fn a_pattern_nests_as_deeply_as_the_limit_allows() {
    let nested = |depth| format!("{}0{}", "(".repeat(depth), ")".repeat(depth));
    let rule = |depth| format!("Primary << {} >> ==> << 1 >>", nested(depth));
    rules(&[&rule(12)]).check_statements(&[(&format!("x = {};", nested(13)), "x = (1);")]);
    with_rules(&[&rule(100)]).lint("Rules", &[("limit", "nests")]);
}
