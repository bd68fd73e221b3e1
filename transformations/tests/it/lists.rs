//! Mapping over lists, list gaps, and rules that yield any number of elements.

use crate::support::{Loaded, Modules};

fn lists() -> Loaded {
    Modules::new()
        .with(
            r#"extension Lists for Java {
              Primary
                [list] --> #[ <Expression* "," es> ] ==> << listOf(<es>) >>
                [framed] --> #( <Expression* ";" es> ) ==> << f(first, <es>, last) >>
              Statement[each] --> <? each ! ?> each ! <Expression+ "," Es> ";"
                ==> Es.Use()=>uses << { <uses> } >>
              transform Use: Expression ==> BlockStatement;
              Use[operand](C) C()=>c ==> << use(<c>); >>
                 [lambda](L) ==> << ; >>
                 [assignment](A, O, B) ==> << ; >>

              Member[nothing] --> # nothing ==> << >>
                    [constants] --> # <Names Ns> ";" ==> Ns.Constants(<< 0 >>)=>ms << <ms> >>
              Names[last] --> <Identifier> ;
                   [more] --> <Identifier> , <Names> ;
              transform Constants(Additive k): Names ==> <Member*>;
              Constants[last](name) ==> << int <name> = <k>; >>
                [more](name, Rest) Rest.Constants(<< <k> + 1 >>)=>rest ==> << int <name> = <k>; <rest> >>

              EnumConstant[none] --> # none ==> << >>
                          [both] --> # both ==> << LEFT, RIGHT >>
            }"#,
        )
        .using("Lists")
}

#[test]
fn separators_are_added_and_dropped() {
    lists().check_statements(&[
        ("x = #[];", "x = listOf();"),
        ("x = #[a /* b */ ,\n #[c]];", "x = listOf(a /* b */ ,\n listOf(c));"),
        ("x = #();", "x = f(first, last);"),
        ("x = #(a; b);", "x = f(first, a, b, last);"),
        ("each! a, b;", "{ use(a); use(b); }"),
    ]);
}

#[test]
fn a_rule_yields_any_number_of_elements() {
    lists().check(&[
        ("class A { #nothing }", "class A { }"),
        ("#nothing", ""),
        ("class A { # X, Y,\n Z; }", "class A { int X = 0; int Y = 0 + 1;\n int Z = 0 + 1 + 1; }"),
        ("enum E { #none, A, #none, #both, B }", "enum E { A, LEFT, RIGHT, B }"),
        ("enum E { A, B, C, D, #both, F, G, H }", "enum E { A, B, C, D, LEFT, RIGHT, F, G, H }"),
    ]);
}

#[test]
fn an_empty_list_never_lands_where_an_element_is_required() {
    Modules::new()
        .with(
            r#"extension Throwing for Java {
              Throws[any] --> # <Type* "," types> ==> << throws <types> >>
            }"#,
        )
        .lint("Throwing", &[("template-syntax", "")]);
}
