//! `lift` and `also`: code that rules add elsewhere.

use crate::support::{Loaded, Modules};

fn extension(body: &str) -> Modules {
    Modules::new().with(&format!("extension E for Java {{ {body} }}"))
}

/// `#up(name)` becomes `name`, and does the `steps`.
fn up(steps: &str) -> String {
    format!("Primary[up] --> #up ( <Identifier name> ) ==> {steps} << <name> >>\n")
}

fn lifting(steps: &str) -> Loaded {
    extension(&up(steps)).using("E")
}

#[test]
fn each_form_has_its_place() {
    let input = "class A { { a(); { b(); f(#up(x), #up(y)); c(); } d(); } }";
    for (form, expected) in [
        ("", "a(); { b(); f(x, y); c(); x(); y(); } d();"),
        ("first", "a(); { x(); y(); b(); f(x, y); c(); } d();"),
        ("before", "a(); { b(); x(); y(); f(x, y); c(); } d();"),
        ("outermost", "a(); { b(); f(x, y); c(); } d(); x(); y();"),
        ("first outermost", "x(); y(); a(); { b(); f(x, y); c(); } d();"),
        ("before outermost", "a(); x(); y(); { b(); f(x, y); c(); } d();"),
    ] {
        lifting(&format!("lift {form} BlockStatement << <name>(); >>"))
            .check(&[(input, &format!("class A {{ {{ {expected} }} }}"))]);
    }
}

#[test]
fn before_passes_a_list_that_does_not_hold_the_node() {
    lifting("lift before BlockStatement << <name>(); >>").check_statements(&[(
        "switch (a) { case #up(x): b(#up(y)); }",
        "x(); switch (a) { case x: y(); b(y); }",
    )]);
}

#[test]
fn imports_arrive_from_anywhere_and_once() {
    lifting("lift once ImportDeclaration << import java.util.<name>; >>").check(&[
        (
            "package p;\nclass A { int a = #up(B), b = #up(B); }",
            "package p;\nimport java.util.B; class A { int a = B, b = B; }",
        ),
        (
            "import c.D; // d\nclass A { int a = #up(B); }",
            "import c.D; // d\nimport java.util.B; class A { int a = B; }",
        ),
    ]);
}

#[test]
fn every_kind_of_class_body_is_a_host() {
    lifting("lift Member << int <name>; >>").check(&[
        ("enum A { B(#up(x)), C }", "enum A { B(x), C; int x; }"),
        ("enum A { B(#up(x)), }", "enum A { B(x),; int x; }"),
        ("enum A { B(#up(x)); }", "enum A { B(x); int x; }"),
        ("enum A { B { int b = #up(x); } }", "enum A { B { int b = x; int x; } }"),
        ("interface A { int a = #up(x); }", "interface A { int a = x; int x; }"),
        ("record A() { A { f(#up(x)); } }", "record A() { A { f(x); } int x; }"),
        ("@interface A { int a() default #up(x); }", "@interface A { int a() default x; int x; }"),
        (
            "class A { B b = new B() { int c = #up(x); }; }",
            "class A { B b = new B() { int c = x; int x; }; }",
        ),
        ("void main() { f(#up(x)); }", "void main() { f(x); } int x;"),
    ]);
}

#[test]
fn separators_are_adjusted() {
    let all =
        "lift first Expression << a >>, lift before Expression << b, c >>, lift Expression << d >>";
    lifting(all).check_statements(&[
        ("f(#up(x));", "f(a, b, c, x, d);"),
        ("f(1, #up(x), 2);", "f(a, 1, b, c, x, 2, d);"),
    ]);
}

#[test]
fn once_compares_tokens_and_shares_fresh_names() {
    let modules = extension(
        "Primary[a] --> #a ( <Expression e> ) ==> fresh Identifier one, lift once Member << int <one> = <e>; >> << <one> >>",
    )
    .with(
        "extension F for Java { Primary[b] --> #b ==> fresh Identifier two,
           lift once Member << int <two>=f( 1,
                                            -2 ) ; >> << <two> >> }",
    );
    modules.using("E F").check(&[(
        "class A { int x = #a(f(1, -2)) + #b + #a(f(1 - 2)); class B { int y = #a(f(1, -2)); } }",
        "class A { int x = one1 + one1 + one2; class B { int y = one3; int one3 = f(1, -2); } int one1 = f(1, -2); int one2 = f(1 - 2); }",
    )]);
}

#[test]
fn a_fresh_name_that_has_arrived_or_was_read_stays_itself() {
    let two = "Primary[a] --> #a ( <Expression e> ) ==> fresh Identifier v, fresh Identifier get,
        lift once Member << int <v> = <e>; >>, lift once Member << int <get>() { return <v>; } >> << <get>() >>";
    extension(two).using("E").check(&[(
        "class A { int x = #a(1) + #a(2) + #a(1); }",
        "class A { int x = get1() + get2() + get1(); int v1 = 1; int get1() { return v1; } int v2 = 2; int get2() { return v2; } }",
    )]);
    let read = "Primary[a] --> #a ==> fresh Identifier v, token Identifier same = << <v> >>,
        lift once Member << int <v>; >> << <same> >>";
    extension(read)
        .using("E")
        .check(&[("class A { int x = #a + #a; }", "class A { int x = v1 + v2; int v1; int v2; }")]);
}

#[test]
fn two_names_of_one_use_stay_apart() {
    let two = "Primary[a] --> #a ==> fresh Identifier hits, fresh Identifier misses,
        lift once Member << int <hits>; >>, lift once Member << int <misses>; >> << f(<hits>, <misses>) >>";
    extension(two).using("E").check(&[(
        "class A { int x = #a + #a; }",
        "class A { int x = f(hits1, misses1) + f(hits1, misses1); int hits1; int misses1; }",
    )]);
}

#[test]
fn texts_that_differ_in_what_is_lifted_into_them_are_not_equal() {
    let once = "Primary[a] --> #a <Block b> ==> fresh Identifier f, lift once Member << void <f>() <b> >> << <f>() >>";
    let quiet = "Statement[b] --> #b <Identifier name> ==> lift first BlockStatement << <name>(); >> << ; >>";
    extension(&format!("{once} {quiet}")).using("E").check(&[(
        "class A { int x = #a { #b y } + #a { #b z }; }",
        "class A { int x = f1() + f2(); void f1() { y(); ; } void f2() { z(); ; } }",
    )]);
}

#[test]
fn elements_arrive_by_the_ends_of_their_nodes_then_by_module_then_by_step() {
    let adding = |module: &str| {
        let name = module.to_lowercase();
        format!(
            "extension {module} for Java {{ also Unary << -<Unary u> >> ==> lift before BlockStatement << {name}1(<u>); >>, lift before BlockStatement << {name}2(); >> }}"
        )
    };
    let modules = Modules::new().with(&adding("B")).with(&adding("A"));
    for order in ["A B", "B A"] {
        modules.using(order).check_statements(&[(
            "f(- -x);",
            "a1(x); a2(); b1(x); b2(); a1(-x); a2(); b1(-x); b2(); f(- -x);",
        )]);
    }
}

#[test]
fn no_code_of_the_users_changes_its_line() {
    let hoist = "Primary[h] --> #h ( <Expression e> ) ==> fresh Identifier t,
      lift before BlockStatement << var <t> =
                                      <e>; >>, lift first Member << int
                                      y; >> << <t> >>";
    extension(hoist).using("E").check(&[(
        "class A { // a\n  void f() {\n    g(); // b\n    h(1,\n      #h(k(2,\n        3, 4, 5)),\n      6);\n  }\n}\n",
        "class A { int y; // a\n  void f() {\n    g(); // b\n    var t1 = k(2, 3, 4, 5); h(1,\n      t1\n        ,\n      6);\n  }\n}\n",
    )]);
}

#[test]
fn doc_comments_stay_with_their_members() {
    let all = "lift first Member << int a; >>, lift before Member << /** New. */ int b; >>, lift ImportDeclaration << import c.D; >>";
    lifting(all).check(&[(
        "/** A. */ class A { /** F. */ int f = #up(x); }",
        "import c.D; /** A. */ class A { int a; /** New. */ int b; /** F. */ int f = x; }",
    )]);
    extension(
        "also Member[field](All, Field) ==> comment doc, lift Member << <doc> void get() { } >>",
    )
    .using("E")
    .check(&[(
        "class A { /** F. */ int f; }",
        "class A { /** F. */ int f; /** F. */ void get() { } }",
    )]);
}

#[test]
fn a_rule_whose_result_is_not_used_lifts_nothing() {
    let never = "Member[never] --> #never <Member m> ==> << >>
                 also Statement[throw](e) ==> error << thrown >>";
    extension(&format!("{}{never}", up("lift outermost Member << int <name>; >>")))
        .using("E")
        .check(&[("class A { #never int f() { throw #up(x); } }", "class A { }")]);
}

#[test]
fn elements_arrive_wherever_a_rule_puts_the_list() {
    let steps = up(
        "lift first BlockStatement << first(); >>, lift before BlockStatement << before(); >>, lift BlockStatement << last(); >>",
    );
    let all = "first(); a(); before(); f(x); last();";
    for (rule, expected) in [
        ("Block << { <BlockStatement* all> } >> ==> << { do { <all> } while (b); } >>", format!("do {{ {all} }} while (b);")),
        ("Block << { <BlockStatement* all> } >> ==> << { { <all> } { <all> } } >>", format!("{{ {all} }} {{ {all} }}")),
        ("Block << { <BlockStatement a> <BlockStatement* rest> } >> ==> << { <a> b(); <rest> } >>", "first(); a(); b(); before(); f(x); last();".into()),
        ("Block << { <BlockStatement a> <BlockStatement b> } >> ==> << { <a> <b> } >>", all.into()),
        ("Block << { a(); <BlockStatement* rest> } >> ==> << { <rest> } >>", "first(); before(); f(x); last();".into()),
        (
            "Block[block](All) All.Copy()=>copy ==> << { <copy> } >>
             transform Copy: BlockStatement ==> BlockStatement; Copy << <BlockStatement s> >> ==> << { <s> } >>",
            "first(); { a(); } before(); { f(x); } last();".into(),
        ),
        (
            "Block[block](All) All.Note()=>notes, All()=>all ==> << { <notes> <all> } >>
             transform Note: BlockStatement ==> BlockStatement; Note[*] ==> << n(); >>",
            format!("n(); n(); {all}"),
        ),
    ] {
        extension(&format!("{steps}{rule}")).using("E").check_statements(&[("a(); f(#up(x));", &expected)]);
    }
}

#[test]
fn nothing_lifted_is_lost_in_silence() {
    let drops =
        "Statement[only] --> #only <Expression e> { <BlockStatement* all> } ==> << f(<e>); >>";
    let loaded =
        extension(&format!("{}{drops}", up("lift BlockStatement << <name>(); >>"))).using("E");
    loaded.refuses("class A { { #only #up(x) { } } }", "rule-error", "that is not in the output");
    loaded.refuses("class A { int a = #up(x); }", "rule-error", "there is none around this");
    extension(&up("lift Block << { } >>"))
        .lint("E", &[("bad-rule", "no production has a child `<Block*>`")]);
    extension(&up("lift Member << f(); >>")).lint("E", &[("template-syntax", "")]);
}

#[test]
fn a_list_cannot_be_lifted_into_itself() {
    let rules =
        "transform All: Block ==> <BlockStatement*>; All[block](All) All()=>all ==> << <all> >>";
    extension(&format!("{}{rules}", up("enclosing.All()=>all, lift BlockStatement << <all> >>")))
        .using("E")
        .refuses("class A { { f(#up(x)); } }", "rule-error", "holds the list that it goes to");
}

#[test]
fn also_runs_beside_the_rule_that_rewrites_the_node() {
    let adding = |name: &str| {
        format!(
            "extension {name} for Java {{
               also ClassBody[body](Members) when not empty(Members) ==> lift Member << int {name}; >>
               also EnumBody[constants](Constants, Comma) ==> lift first Member << int {name}; >> }}"
        )
    };
    let modules = extension("Member << class <Identifier name> { <Member* all> } >> ==> << final class <name> { <all> } >>")
        .with(&adding("F"))
        .with(&adding("G"));
    modules.using("G E F").check(&[
        (
            "class A { int a; class B { } }",
            "final class A { int a; final class B { } int F; int G; }",
        ),
        ("interface A { enum B {} }", "interface A { enum B {; int F; int G;} int F; int G; }"),
    ]);
}

#[test]
fn also_does_not_run_on_a_node_that_its_rule_drops() {
    extension(
        "Member << @Gone <Type t> <Identifier name>; >> ==> << >>
         also Member[field](All, Field) ==> lift ImportDeclaration << import a.B; >>",
    )
    .using("E")
    .check(&[
        ("class A { @Gone int a; }", "class A { }"),
        ("class A { int a; }", "import a.B; class A { int a; }"),
    ]);
}

#[test]
fn also_can_copy_the_list_that_it_adds_to() {
    extension(
        "also Block[block](All) All()=>all ==> lift BlockStatement << if (again) { <all> } >>",
    )
    .using("E")
    .check_statements(&[("a();", "a(); if (again) { a(); }")]);
}

#[test]
fn also_can_refuse_plain_code() {
    let loaded = extension(
        "also Postfix << System.exit(<Expression e>) >> ==> error << no >> unless e is << 0 >>",
    )
    .using("E Defer");
    loaded.check_statements(&[("System.exit(0);", "System.exit(0);")]);
    loaded.refuses("class A { { defer { System.exit(1); } } }", "rule-error", "no");
    extension("also Block[block](All) ==> << { } >>").lint("E", &[("bad-rule", "has no result")]);
}
