//! A beginner's mistakes: the message names the cure, and the cure works.

use crate::support::Modules;

fn extension(body: &str) -> Modules {
    Modules::new().with(&format!("extension E for Java {{\n  {body}\n}}"))
}

#[test]
fn a_semicolon_before_a_carried_rule_is_quoted_or_removed() {
    let log = |end| extension(&format!("Statement[log] --> # <Expression e> {end} << f(<e>); >>"));
    for end in ["; ==>", ";==>", "\";\" ; // why\n ==>"] {
        log(end).lint("E", &[("syntax", "this `;` ends the production before its `==>`")]);
    }
    log("\";\" ==>").using("E").check_statements(&[("# 1;", "f(1);")]);
    log("==>").using("E").check_statements(&[("# 1", "f(1);")]);
}

#[test]
fn a_carried_rule_that_is_written_wrongly_is_told_how() {
    for (body, code, message) in [
        ("Statement[x] --> # <Block b> ==> << <b> >>;", "syntax", "a rule ends without `;`"),
        ("Statement[x] --> # <Block b> => << <b> >>", "syntax", "a template comes after `==>`"),
        ("Statement[x] --> # <Block b>", "syntax", "or go on with its rule"),
        ("Statment[x] --> # <Block b> ==> << <b> >>", "undefined-name", "no nonterminal"),
    ] {
        extension(body).lint("E", &[(code, message)]);
    }
}

#[test]
fn parentheses_are_proposed_for_a_gap_that_then_fits() {
    let until = |condition| {
        let production = "Statement[until] --> # ( <Expression c> ) <Block b>";
        extension(&format!("{production} ==> << while ({condition}) <b> >>"))
    };
    until("!<c>").lint("E", &[("template-syntax", "in parentheses it fits: `(<c>)`")]);
    until("!(<c>)").using("E").check_statements(&[("# (a || b) {}", "while (!(a || b)) {}")]);
    let errors = until("!<b>").using("E").expand("").unwrap_err();
    assert!(!errors[0].notes.iter().any(|note| note.contains("parentheses")), "{errors:?}");
}

#[test]
fn a_token_that_the_target_lacks_is_made_into_another() {
    extension(r##"terminal Tag = { "#" [a-z]+ } Primary[tag] --> <Tag t> ==> << tag(<t>) >>"##)
        .lint("E", &[("template-syntax", "add a step `token Terminal t")]);
    extension("Primary[tag] --> # <Identifier t> ==> << tag(<t>) >>")
        .using("E")
        .check_statements(&[("f(#a);", "f(tag(a));")]);
}

#[test]
fn parentheses_are_proposed_before_an_operator_too() {
    let product = |text| {
        extension(&format!(
            "Statement[x] --> # <Expression a> : <Expression b> ! ==> << f({text}); >>"
        ))
    };
    product("<a> * <b>").lint("E", &[("template-syntax", "in parentheses it fits: `(<a>)`")]);
    product("(<a>) * <b>").lint("E", &[("template-syntax", "in parentheses it fits: `(<b>)`")]);
    product("(<a>) * (<b>)").lint("E", &[]);
}

#[test]
fn parentheses_that_make_another_construct_are_not_proposed() {
    let declare = |nonterminal| {
        let items = "# <Identifier n> := <Expression e> \\;";
        extension(&format!("{nonterminal}[w] --> {items} ==> << var <n> = <e>; >>"))
    };
    let errors = declare("Statement").using("E").expand("").unwrap_err();
    let notes = errors[0].notes.join("\n");
    assert!(!notes.contains("parentheses"), "{notes}");
    assert!(notes.contains("use `<BlockStatement>` in place of `<Statement>`"), "{notes}");
    declare("BlockStatement").using("E").check_statements(&[("# a := 1;", "var a = 1;")]);
}

#[test]
fn a_gap_that_needs_a_name_is_told_so() {
    for (child, gap, cure) in [
        ("<Expression>", "<Expression>", "as in `<Expression x>`, and write `<x>`"),
        ("<Expression e>", "<Expression>", "a child's name, not its type: `<e>`"),
        ("<Expression e>", "<e()>", "compute `e()` in a step that names it"),
    ] {
        extension(&format!("Statement[x] --> # {child} ! ==> << f({gap}); >>"))
            .lint("E", &[("template-syntax", cure)]);
    }
}

#[test]
fn an_unknown_function_lists_those_that_there_are() {
    let call =
        |step| extension(&format!("Statement[x] --> # <Identifier n> ==> {step} << <u>++; >>"));
    call("token Identifier u = shout(n)").lint("E", &[("undefined-name", "`upper`, `lower`")]);
    call("n.upper()=>u").lint("E", &[("undefined-name", "`token Terminal t = upper(…)`")]);
}

#[test]
fn two_rules_for_one_production_say_the_cure() {
    let rule = "Statement[assert](C) ==> << ; >>";
    let module = |head, rules| format!("transformation {head} {{ {rules} }}");
    (Modules::new().with(&module("A: Java ==> Java", rule.repeat(2))))
        .lint("A", &[("duplicate-name", "remove one, or give it a pattern")]);
    let beside = |head| {
        Modules::new()
            .with(&module("A: Java ==> Java", rule.into()))
            .with(&module(head, rule.into()))
    };
    beside("B: Java ==> Java")
        .lint("A B", &[("duplicate-name", "let one module extend the other")]);
    beside("B: Java ==> Java extends A").lint("A B", &[]);
}

#[test]
fn an_ambiguous_name_says_the_cure() {
    (Modules::new().with("language A { N[a] --> a ; }").with("language B { N[b] --> b ; }"))
        .with("language C extends A, B { S[s] --> <N> ; }")
        .lint("C", &[("duplicate-name", "say which: `A.N` or `B.N`")]);
}
