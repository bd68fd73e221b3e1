//! The `names` declaration, the warning `captures`, and its fix.

use std::slice::from_ref;

use metafront_languages::{Code, Diagnostic, Edited, Fix, Source};
use metafront_transformations::Loader;

use crate::support::Modules;

const ITEMS: &str = "<Expression e> , <Identifier n> , <Type t> <Block b>";

fn extension(body: &str) -> Source {
    Source::new("X.mf", format!("extension X for Java {{\n  {body}\n}}"))
}

/// An extension whose one rule has the [`ITEMS`].
fn rule(nonterminal: &str, outcome: &str) -> Source {
    extension(&format!("{nonterminal}[x] --> # {ITEMS} ==> {outcome}"))
}

#[track_caller]
fn captures(module: &Source) -> Vec<Diagnostic> {
    let mut found = Loader::new(&Vec::new()).lint(from_ref(module));
    found.retain(|it| ![Code::Unused, Code::MayRegroup, Code::Shadowed].contains(&it.code));
    assert!(found.iter().all(|it| it.code == Code::Captures), "{}: {}", module.text(), found[0]);
    found
}

/// The names that the warnings point at.
#[track_caller]
fn captured(module: &Source) -> String {
    let name = |it: Diagnostic| &module.text()[it.primary.unwrap().location.span.range()];
    Vec::from_iter(captures(module).into_iter().map(name)).join(" ")
}

fn fixed(module: &Source, fix: &Fix) -> Source {
    Edited::new(&Vec::new(), &fix.edits).apply(module)
}

#[test]
fn a_name_is_reported_where_the_users_code_is_in_its_scope() {
    let cases = [
        ("{ var tmp = 1; <b> }", "tmp"),
        ("{ var tmp = <e>; }", "tmp"),
        ("{ int one, two[]; <n> = 1; }", "one two"),
        ("{ int tmp = 1; int <n> = tmp; }", "tmp"),
        ("for (int i = 0; i < (<e>); i++) f();", "i"),
        ("for (var each : all) <b>", "each"),
        ("try (var in = open()) <b> catch (E failure) { f(<e>); }", "in failure"),
        ("f(one -> <e>, (two, three) -> <b>, (int four) -> <e>);", "one two three four"),
        ("if (f() instanceof String s) <b>", "s"),
        ("outer: while (true) <b>", "outer"),
        ("{ class Helper { } <t> <n>; }", "Helper"),
        ("f(new A() { void run() <b> int count; });", "run count"),
        ("f(new A() { <T> void <n>(int... all) <b> });", "T all"),
        ("{ record <n>(int part) { { f(<e>); } } }", "part"),
    ];
    for (template, names) in cases {
        let module = rule("Statement", &format!("<< {template} >>"));
        assert_eq!(captured(&module), names, "in {template}");
    }
}

#[test]
fn a_name_that_no_code_of_the_users_can_see_is_not_reported() {
    let templates = [
        "{ <b> f(<e>); int tmp = 1; }",
        "{ { int tmp = 1; } <b> }",
        "{ var tmp = f(); <t> copy = tmp.<n>; }",
        "f(one -> one, <e>);",
        "for (var each : <e>) f(each);",
        "try (var in = open()) { } finally <b>",
        "try <b> catch (E failure) { throw failure; }",
        "f((<e>) instanceof String s ? s : null, <e>);",
        "outer: while (<e>) { break outer; }",
        "new Object() { <T> T same(T value) { return value; } }.same(<e>);",
    ];
    let each = |(index, template)| {
        format!("Statement[x{index}] --> ^{index}^ {ITEMS} ==> << {template} >>\n")
    };
    assert_eq!(
        captured(&extension(&String::from_iter(templates.iter().enumerate().map(each)))),
        ""
    );
    let fresh =
        "fresh Identifier v, fresh Identifier w << { var <v> = <e>; f(a -> <v> + <w>); } >>";
    assert_eq!(captured(&rule("Statement", fresh)), "");
}

#[test]
fn a_declaration_that_is_left_among_the_users_code_is_reported() {
    assert_eq!(captured(&rule("BlockStatement", "<< f(<e>); int tmp = 1; >>")), "tmp");
    let members = "<< int count; void helper(int step) { count += step; } >>";
    assert_eq!(captured(&rule("Member", members)), "count helper");
    let setter = "<< void <n>(<t> value) { this.<n> = value; } >>";
    assert_eq!(captured(&rule("Member", setter)), "");
}

#[test]
fn names_and_the_users_code_are_followed_through_steps_arguments_and_results() {
    let with_step = |step: &str, template: &str| {
        captured(&rule(
            "Statement",
            &format!("let BlockStatement s = << {step} >> << {template} >>"),
        ))
    };
    assert_eq!(with_step("int tmp = 1;", "{ <s> <b> }"), "tmp");
    assert_eq!(with_step("int tmp = 1;", "{ <b> <s> }"), "");
    assert_eq!(with_step("f(<e>);", "{ int tmp = 1; <s> }"), "tmp");
    assert_eq!(with_step("f(tmp);", "{ int tmp = 1; <s> }"), "");

    let with_call = |argument: &str, inner: &str, outer: &str| {
        captured(&extension(&format!(
            "Statement[x] --> # <Literal L> <Block b> ==> L.T(<< {argument} >>)=>s << {outer} >>
             transform T(Block given): Literal ==> BlockStatement; T[*] ==> << {inner} >>"
        )))
    };
    assert_eq!(with_call("<b>", "{ int tmp; <given> }", "{ <s> }"), "tmp");
    assert_eq!(with_call("{ }", "{ int tmp; <given> }", "{ <s> <b> }"), "");
    assert_eq!(with_call("{ }", "int tmp;", "{ <s> <b> }"), "tmp");
    assert_eq!(with_call("{ }", "int tmp;", "{ { <s> } <b> }"), "");
}

#[test]
fn a_lifted_local_is_reported_and_a_lifted_member_is_not() {
    let members = "lift ImportDeclaration << import a.List; >>,
                   lift Member << int count; class Helper { } void help(int x) { } >> << help(count); >>";
    assert_eq!(captured(&rule("Statement", members)), "");
    let parameter = "lift Member << void help(int x) <b> >> << help(1); >>";
    assert_eq!(captured(&rule("Statement", parameter)), "x");

    let local = "lift before BlockStatement << var tmp = f(); >>,
                 lift before BlockStatement << g(tmp); >> << h(tmp, <e>); >>";
    let module = rule("Statement", local);
    let [warning] = &captures(&module)[..] else { panic!() };
    let after = format!("fresh Identifier tmp, {}", local.replace("tmp", "<tmp>"));
    assert_eq!(
        fixed(&module, warning.fix.as_ref().unwrap()).text(),
        rule("Statement", &after).text()
    );
}

#[test]
fn both_branches_of_an_if_are_searched() {
    let branches =
        "if n == << a >> then << for (int i;;) <b> >> else << for (int j;;) f(j, <e>); >>";
    let module = rule("Statement", branches);
    assert_eq!(captured(&module), "i j");
    let cured = fixed(&module, captures(&module)[1].fix.as_ref().unwrap());
    assert_eq!(captured(&cured), "i");
}

#[test]
fn an_author_can_say_that_a_name_is_meant_to_be_seen() {
    let bodies = [
        "// allow(captures)\n Primary[x] --> # <Primary e>\n ==> << f(it -> <e>) >>",
        "Primary[x] --> # <Primary e> ==> << f(it -> <e>) >> // allow(captures)",
        "Primary[x] --> # <Primary e> ==> token Identifier it = << it >> << f(<it> -> <e>) >>",
        "Member << void main() <Block b> >> ==> << static void main() <b> >>",
    ];
    for body in bodies {
        assert_eq!(captured(&extension(body)), "", "in {body}");
    }
}

#[test]
fn the_fix_turns_the_declaration_and_its_uses_into_gaps() {
    let cases = [
        (
            r#"<< { f(tmp); var tmp = <e>; tmp.tmp(tmp, "tmp", tmp::tmp); tmp(); } >>"#,
            r#"fresh Identifier tmp << { f(tmp); var <tmp> = <e>; <tmp>.tmp(<tmp>, "tmp", <tmp>::tmp); tmp(); } >>"#,
        ),
        ("<< { var e = <e>; f(e); } >>", "fresh Identifier e_ << { var <e_> = <e>; f(<e_>); } >>"),
        (
            "<< { { int i; f(i); } for (int i = 0; ; i++) <b> } >>",
            "fresh Identifier i << { { int i; f(i); } for (int <i> = 0; ; <i>++) <b> } >>",
        ),
        (
            "let Statement s = << break out; >> << out: { <b> <s> } >>",
            "fresh Identifier out, let Statement s = << break <out>; >> << <out>: { <b> <s> } >>",
        ),
        (
            "<< { class T { T() { } } f(<e>, new A<T>()); } >>",
            "fresh Identifier T_ << { class <T_> { <T_>() { } } f(<e>, new A<<T_>>()); } >>",
        ),
    ];
    for (before, after) in cases {
        let module = rule("Statement", before);
        let [warning] = &captures(&module)[..] else { panic!("not one warning for {before}") };
        let cured = fixed(&module, warning.fix.as_ref().expect(before));
        assert_eq!(cured.text(), rule("Statement", after).text());
        assert!(warning.alternative.is_none() && captures(&cured).is_empty());
    }
}

#[test]
fn output_changes_only_with_the_fix() {
    let module = extension(
        r#"Statement[swap] --> #swap <Identifier a> <Identifier b> ";"
             ==> << { var tmp = <a>; <a> = <b>; <b> = tmp; } >>"#,
    );
    let cured = fixed(&module, captures(&module)[0].fix.as_ref().unwrap());
    for (module, own) in [(module, "tmp"), (cured, "tmp1")] {
        let output = format!("{{ var {own} = tmp; tmp = b; b = {own}; }}");
        Modules::new()
            .with(module.text())
            .using("X")
            .check_statements(&[("#swap tmp b;", &output)]);
    }
}

#[test]
fn the_author_chooses_for_a_name_that_no_template_uses() {
    let module = rule("Member", "<< public String toString() { return <e>; } >>");
    let [warning] = &captures(&module)[..] else { panic!() };
    let cures = Vec::from_iter(warning.fixes().map(|fix| fixed(&module, fix)));
    assert!(cures[0].text().contains("String <toString>()"));
    assert!(cures[1].text().contains("\n  // allow(captures)\n  Member[x]"));
    assert!(cures.iter().all(|it| captures(it).is_empty()));
}

#[test]
fn there_is_no_fix_that_could_miss_a_use() {
    let modules = [
        rule("Member", "<< int count; void <n>() { this.count = count + 1; } >>"),
        extension(
            "Statement[x] --> # <Block b> ==> << { var it = f(); g(it); <b> } >>
             Primary[it] --> ^ ==> << it >>",
        ),
        extension(
            "Statement[x] --> # <Literal L> <Block b> ==> L.T()=>s << { int tmp; <s> <b> } >>
             transform T: Literal ==> Statement; T[*] ==> << tmp++; >>",
        ),
    ];
    for module in modules {
        let [warning] = &captures(&module)[..] else { panic!("{}", module.text()) };
        assert!(warning.fix.is_none(), "{}", module.text());
    }
}

const LET: &str = r#"language Let {
  terminal Id = { [a-z]+ & ~"let" }
  Exp[name] --> <Id> ;  [let] --> let <Id> = <Exp> : <Exp> ;  [pair] --> ( <Exp> , <Exp> ) ;
  names value declared by Exp[let] used by Exp[name] within Exp[let](3);
}"#;

#[test]
fn any_grammar_can_mark_its_names_and_an_extension_can_add_to_them() {
    let with = |target: &str, template: &str| {
        let more = "language More extends Let { Exp[from] --> ! <Id> <Id> <Exp> ;
                      names value declared by Exp[from](2) within Exp[from]; }";
        (Modules::new().with(LET).with(more)).with(&format!(
            "extension X for {target} {{ Exp[x] --> # <Exp e> ==> << {template} >> }}"
        ))
    };
    with("Let", "let a = <e> : (a, a)").lint("X", &[]);
    with("Let", "let a = b : (a, <e>)").lint("X", &[("captures", "the value `a`")]);
    with("More", "! a b <e>").lint("X", &[("captures", "the value `b`")]);
}

#[test]
fn a_wrong_mark_is_an_error() {
    let marks = [
        ("declared by Exq", "undefined-name", "did you mean `Exp`?"),
        ("declared by Exp[lot]", "undefined-name", "did you mean `let`?"),
        ("declared by Exp[pair]", "undefined-name", "no child that is a token"),
        ("within Exp[let](4)", "undefined-name", "`Exp[let]` has no child 4"),
        ("within Exp[let](0)", "undefined-name", "`Exp[let]` has no child 0"),
        ("within Id", "undefined-name", "is a terminal"),
        ("declares Exp", "syntax", "expected `declared`"),
    ];
    for (clause, code, message) in marks {
        let module = format!("language More extends Let {{ names value {clause}; }}");
        Modules::new().with(LET).with(&module).lint("More", &[(code, message)]);
    }
}

#[test]
fn the_words_of_the_declaration_are_not_reserved() {
    let language = "language L { start names; names[declared] --> <within> ; within[used] --> a ;
                      names not declared by names(1) within within throughout names; }";
    let rules = "extension X for Java {
        transform names: Literal, Arguments ==> Literal;
        names Literal[null]() ==> << 0 >>
        names Literal << true >> ==> << 1 >>
        names[*] ==> << 2 >>
        Primary[x] --> # <Literal declared> ==> declared.names()=>within << <within> >> }";
    let modules = Modules::new().with(language).with(rules);
    modules.lint("L", &[]);
    modules.using("X").check_statements(&[("f(#null, #true, #7);", "f(0, 1, 2);")]);
}
