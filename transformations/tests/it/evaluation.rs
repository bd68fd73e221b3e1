//! Laziness, sharing, limits and depth.

use crate::support::{Loaded, Modules};

fn successor(rule: &str) -> Loaded {
    Modules::lambda()
        .with(&format!(
            r"transformation Test: Numerals ==> Lambda {{
              transform Wrap(Term inner): Term ==> Term;
              Wrap[variable](x) ==> << <inner> >>
                  [abstraction](x, B) ==> << <inner> >>
                  [application](F, A) ==> << <inner> >>
                  [zero]() ==> << z >>
                  [predecessor](N) N.Wrap(<< (p <inner>) >>)=>n ==> << <n> >>
                  [successor](N) N.Wrap(<< l >>)=>l, N.Wrap(inner)=>r ==> << (<l> <r>) >>
              Term[zero]() ==> << z >>
                  [predecessor](N) N.Wrap(<< q >>)=>n ==> << <n> >>
                  [successor](N) {rule}
            }}"
        ))
        .using("Test")
}

fn number(n: usize) -> String {
    "succ ".repeat(n) + "0"
}

#[test]
fn arguments_are_passed_down() {
    successor("==> << s >>").check(&[("pred pred pred x", "(p (p q))"), ("pred succ x", "(l q)")]);
}

#[test]
fn an_unused_result_is_not_computed() {
    successor("N.Wrap(<< a >>)=>huge ==> << s >>").check(&[(&number(60), "s")]);
    successor("N.Wrap(<< a >>)=>huge, N.Wrap(huge)=>n ==> << <n> >>").check(&[(&number(1), "z")]);
}

#[test]
fn left_recursive_and_unit_productions_have_rules_too() {
    Modules::new()
        .with(
            "extension Get for Java {
              Postfix[get] --> <Postfix x> # <Identifier name> ==> << <x>.get().<name> >>
              Expression[operand](C) C()=>c ==> << (<c>) >>
            }",
        )
        .using("Get")
        .check(&[(
            "class A { int x = a#b#c.d(e); }",
            "class A { int x = (a.get().b.get().c.d((e))); }",
        )]);
}

#[test]
fn doubling_meets_the_limit() {
    let shared = successor("N()=>n ==> << (<n> <n>) >>");
    shared.check(&[(&number(2), "((z z) (z z))")]);
    shared.refuses(&number(60), "limit", "Term[successor]");
    successor("N()=>a, N()=>b ==> << (<a> <b>) >>").refuses(&number(60), "limit", "");
    successor("N.Wrap(<< a >>)=>n ==> << <n> >>").refuses(&number(60), "limit", "");
}

#[test]
fn depth_costs_no_call_stack() {
    let depth = 50_000;
    successor(r"N()=>n ==> << \s.<n> >>").check(&[
        (&number(depth), &(r"\s.".repeat(depth) + "z")),
        (&("pred ".repeat(depth + 1) + "x"), &("(p ".repeat(depth) + "q" + &")".repeat(depth))),
        (&(r"\x.".repeat(depth) + "0"), &(r"\x.".repeat(depth) + "z")),
    ]);
    let (nested, expanded) = ("foreach (T x in y) ".repeat(depth), "for (T x : y) ".repeat(depth));
    Modules::new().using("ForEach").check_statements(&[(&(nested + ";"), &(expanded + ";"))]);
}
