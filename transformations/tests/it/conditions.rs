//! `boolean`, conditions, `if … then … else …`, and guards.

use crate::support::{Loaded, Modules};

fn extension(body: &str) -> Modules {
    Modules::new().with(&format!("extension E for Java {{ {body} }}"))
}

/// `#ask(…)` becomes the value of `condition`, which can use the children named here.
fn asking(condition: &str) -> Loaded {
    extension(&format!(
        r#"Primary[ask] --> #ask ( <Modifier* all> <Identifier name> <Expression* "," rest> : <Expression e> )
             ==> boolean answer = {condition} if answer then << true >> else << false >>"#
    ))
    .using("E")
}

#[track_caller]
fn check(condition: &str, cases: &[(&str, bool)]) {
    let loaded = asking(condition);
    for (question, answer) in cases {
        loaded.check_statements(&[(&format!("x = #ask({question});"), &format!("x = {answer};"))]);
    }
}

#[test]
fn logic_binds_as_usual() {
    for (condition, answer) in [
        ("true or true and false", true),
        ("(true or true) and false", false),
        ("not false and false", false),
        ("not (false and false)", true),
        ("not(true) or not not true", true),
        ("not 1 + 1 == 2", false),
        ("if 1 > 2 then true else 2 * 3 >= 6", true),
        ("(1 < 2) == true and (1 != 1) != true", true),
    ] {
        check(condition, &[("a : 0", answer)]);
    }
}

#[test]
fn texts_compare_by_their_characters_and_numbers_by_value() {
    check("name == << ab >>", &[("ab : 0", true), (r"a\u0062 : 0", true), ("ac : 0", false)]);
    check("name < << b >>", &[("az : 0", true), ("b : 0", false), ("B : 0", true)]);
    check("length(name) <= 2", &[("ab : 0", true), ("abc : 0", false)]);
    check("<< 10 >> < << 9 >> and 10 > 9", &[("a : 0", true)]);
}

#[test]
fn patterns_test_children() {
    check("e is << <Additive> + 1 >>", &[("a : x + 1", true), ("a : (x + 1)", false)]);
    check("name is << ab >>", &[("ab : 0", true), ("abc : 0", false)]);
    check("all is << static <Modifier*> >>", &[("static final a : 0", true), ("a : 0", false)]);
    check("all has << @Shared >>", &[("final @Shared a : 0", true), ("@Other a : 0", false)]);
    check(
        "rest has << f(<Expression* \",\">) >>",
        &[("a 1, f() : 0", true), ("a g(f()) : 0", false)],
    );
    check("empty(rest)", &[("a : 0", true), ("a 1 : 0", false)]);
    check(
        "e is << new List<String>() >>",
        &[("a : new List<String>()", true), ("a : new List<T>()", false)],
    );
}

#[test]
fn contains_looks_at_the_child_and_at_any_depth() {
    let cases = [("a : f()", true), ("a : () -> { if (b) g(f()); }", true), ("a : f(1)", false)];
    check("e contains Postfix << f() >>", &cases);
    check("rest contains Identifier << x >>", &[("a 1, y.x : 0", true), ("a y : x", false)]);
    check("e contains Lambda << <Lambda> >>", &[("a : f(x -> x)", true), ("a : f(x)", false)]);
}

#[test]
fn nested_searches_agree_with_each_other() {
    let modules = extension(
        "Primary[any] --> #any ( <Expression e> )
           ==> if e contains Identifier << x >> then << yes(<e>) >> else << no(<e>) >>",
    );
    modules.using("E").check_statements(&[(
        "#any(f(#any(a), #any(b + #any(x)), #any(c)));",
        "yes(f(no(a), yes(b + yes(x)), no(c)));",
    )]);
}

#[test]
fn only_what_is_needed_is_computed() {
    check("true or number(name) > 0", &[("a : 0", true)]);
    check("false and number(name) > 0", &[("a : 0", false)]);
    check("if true then true else number(name) > 0", &[("a : 0", true)]);
    let failing = asking("false or number(name) > 0");
    failing.refuses("class A { int x = #ask(a : 0); }", "lexical-mismatch", "not a number");
}

#[test]
fn booleans_are_combined_by_any_or_by_all() {
    let modules = extension(
        r#"transform Kind(boolean strict): Modifier ==> (boolean some, boolean every by all);
           Kind[static]() ==> (some = true, every = true)
           Kind[final]()  ==> if strict then (every = false) else (every = true, some = true)
           transform IsPublic: Modifier ==> boolean;
           IsPublic[public]() ==> true
           IsPublic[*] ==> false
           Primary[ask] --> #ask ( <Modifier* all> ) ==> all.Kind(strict = open)=>k, all.IsPublic()=>open,
             token Identifier t = << "_" <k.some> "_" <k.every> >> << <t> >>"#,
    );
    modules.using("E").check_statements(&[
        ("x = #ask();", "x = _false_true;"),
        ("x = #ask(static final);", "x = _true_true;"),
        ("x = #ask(public final);", "x = _false_false;"),
    ]);
}

#[test]
fn errors_and_warnings_take_any_condition() {
    let loaded = extension(
        "Primary[ask] --> #ask ( <Expression e> ) ==> error e << no >> unless (e is << 1 >>) or e is << 2 >>,
           warning << hm >> if e is << 1 >> then << one >> else << two >>",
    )
    .using("E");
    loaded.check_statements(&[("x = #ask(1) + #ask(2);", "x = one + two;")]);
    let found = loaded.expand("class A { int x = #ask(3); }").unwrap_err();
    assert_eq!(Vec::from_iter(found.iter().map(|it| it.message.as_str())), ["hm", "no"]);
}

const SHARED: &str = "Member << <Modifier* all> <Type type> <Identifier name>; >>
  when all has << @Shared >> and not all has << static >> ==> << static <all> <type> <name>; >>";

#[test]
fn a_rule_whose_guard_fails_does_not_match() {
    extension(SHARED).using("E").check(&[
        ("class A { @Shared int a; int b; }", "class A { static @Shared int a; int b; }"),
        ("class A { @Shared static int a; }", "class A { @Shared static int a; }"),
    ]);
}

#[test]
fn a_guard_makes_a_rule_more_specific_but_a_narrower_pattern_wins() {
    let rules = [
        "Postfix << f(<Expression a>) >> ==> << plain >>",
        "Postfix << f(<Expression a>) >> when a contains Identifier << x >> ==> << guarded >>",
        "Postfix << f(x) >> ==> << narrow >>",
        "Postfix << f(-<Unary a>) >> when a is << x >> ==> << negative >>",
    ];
    for start in 0..rules.len() {
        let rotated = [&rules[start..], &rules[..start]].concat().join("\n");
        extension(&rotated).using("E").check_statements(&[(
            "g(f(1), f(x + 1), f(x), f(-x), f(-(x)), f(-1));",
            "g(plain, guarded, narrow, negative, guarded, plain);",
        )]);
    }
}

#[test]
fn two_rules_that_hold_are_an_error_at_the_node() {
    let loaded = extension(
        "Postfix << f(<Expression a>, <Expression b>) >> when a is << 0 >> ==> << left >>
         Postfix << f(<Expression a>, <Expression b>) >> when b is << 0 >> ==> << right >>
         Postfix << g(0, <Expression b>) >> ==> << unguarded >>
         Postfix << g(<Expression a>, 0) >> when true ==> << guarded >>",
    )
    .using("E");
    loaded.check_statements(&[(
        "h(f(0, 1), f(1, 0), f(1, 1), g(0, 1));",
        "h(left, right, f(1, 1), unguarded);",
    )]);
    for tie in ["f(0, 0)", "g(0, 0)"] {
        let errors = loaded.expand(&format!("class A {{ int x = {tie}; }}")).unwrap_err();
        assert!(errors[0].message.contains("neither is more specific"), "{errors:?}");
        assert_eq!(errors[0].primary.as_ref().unwrap().location.span.start, 18);
        assert_eq!(errors[0].secondary.len(), 2);
    }
}

#[test]
fn a_guard_can_use_arguments_and_comes_before_the_copy_rules() {
    let modules = extension(
        r#"transform Count(number next): Modifier ==> (number next);
           Count[*] when next < 2 ==> (next = next + 1)
           Primary[count] --> #count ( <Modifier* all> ) ==> all.Count(0)=>n, token IntegerLiteral t = n << <t> >>"#,
    );
    modules
        .using("E")
        .check_statements(&[("x = #count(final) + #count(final final final);", "x = 1 + 2;")]);
}

#[test]
fn a_guarded_rule_covers_nothing() {
    extension("Primary[a] --> #a ==> when true << 1 >>")
        .lint("E", &[("missing-rule", "`when` covers nothing")]);
}

#[test]
fn mistakes_are_found_before_there_is_input() {
    for (step, code, part) in [
        ("let Primary p = if true then << 1 >> else << 1 + >>", "template-syntax", "Primary"),
        ("boolean p = name", "bad-rule", "but the value is `boolean`"),
        ("boolean p = name > 2", "bad-rule", "compares `text` with `number`"),
        ("boolean p = true < false", "bad-rule", "has no order"),
        ("boolean p = e == name", "bad-rule", "only texts, tokens"),
        ("boolean p = e has << 1 >>", "bad-rule", "`has` takes a list"),
        ("boolean p = empty(name)", "bad-rule", "`empty` takes a list"),
        ("boolean p = e is << <name> >>", "bad-rule", "cannot hold the value `name`"),
        ("boolean p = p is << 1 >>", "bad-rule", "`p` is no child"),
        ("boolean p = e contains Lamda << x >>", "undefined-name", "Lamda"),
        ("boolean p = not p", "bad-rule", "needs itself"),
        ("boolean p = defined(DEBUG)", "undefined-name", "write `<< DEBUG >>`"),
        ("lift first once Member << >>", "syntax", "in this order"),
        ("text p = if name << 1 >>", "syntax", "expected `then`"),
    ] {
        extension(&format!(
            "Primary[a] --> #a <Identifier name> ( <Expression e> ) ==> {step} << 1 >>"
        ))
        .lint("E", &[(code, part)]);
    }
}

#[test]
fn a_modules_own_names_win_over_the_new_words() {
    let words = Modules::new()
        .with("language Words { terminal boolean = { [a-z]+ } All[all] --> <Item*> ; Item[word] --> <boolean> ; }")
        .with(
            "extension Own for Words {
               transform not: boolean ==> boolean;
               not --> <boolean w> ==> << no <w> >>
               transform empty: boolean ==> text;
               empty --> <boolean w> ==> << >>
               transform also(boolean true): Item ==> boolean;
               also Item[word](if) ==> token boolean false = if << <false> >>
               also Item[*] ==> (true)
               transform is: Item ==> <Item*>;
               is << <boolean not> >> ==> token boolean then = not (then)
               is[*] ==> << >>
               Item[a] --> # <Item enclosing> <Item when> <Item lift> <boolean true> <boolean* not> ;
               Item[a](enclosing, when, lift, true, not)
                 enclosing.also(true)=>and, when ()=>or, lift.is()=>has, true.not()=>else,
                 token boolean contains = empty(true), warning << a >> if true in not
                 ==> << <and> <or> <has> <else> <not> >>
             }",
        );
    words.using("Own").check(&[("# a b c d e", "a b c nod e")]);
}
