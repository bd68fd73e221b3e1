//! The lambda calculus of the paper's sections 3 and 4.1.

use crate::support::Modules;

#[test]
fn a_named_transformer_spells_out_every_production() {
    Modules::lambda()
        .with(
            r"transformation Explicit: Numerals ==> Lambda {
              transform Down: Term ==> Term;
              Down[variable](x) ==> << <x> >>
                  [abstraction](x, B) B.Down()=>b ==> << \ <x> . <b> >>
                  [application](F, A) F.Down()=>f, A.Down()=>a ==> << ( <f> <a> ) >>
                  [zero]() ==> << \z.z >>
                  [successor](N) N.Down()=>n ==> << \n.<n> >>
                  [predecessor](N) N.Down()=>n ==> << ( <n> \z.z ) >>
            }",
        )
        .using("Explicit")
        .check(&[
            ("x", "x"),
            (r"\f.(f succ 0)", r"\ f . ( f \n.\z.z )"),
            ("pred succ 0\n", "( \\n.\\z.z \\z.z )\n"),
        ]);
}

#[test]
fn default_transformers_do_the_rest() {
    Modules::lambda().using("Numerals2Lambda").check(&[
        (r"\f .  (f x)", r"\f .  (f x)"),
        (r"\f .  (f 0)", r"\f .  (f \z.z)"),
        ("pred succ succ 0", r"(\unuseda.\unusedb.\z.z \z.z)"),
        ("succ (unuseda unusedbx)", r"\unusedc.(unuseda unusedbx)"),
    ]);
}

#[test]
fn booleans_go_down_one_level() {
    let cases = [("(if true succ 0 false)", r"((\yes.\no.yes succ 0) \yes.\no.no)")];
    Modules::lambda().using("Booleans2Numerals").check(&cases);
}

#[test]
fn transformations_chain_in_either_order() {
    for order in ["Booleans2Numerals Numerals2Lambda", "Numerals2Lambda Booleans2Numerals"] {
        Modules::lambda().using(order).check(&[
            ("(if true succ 0 0)", r"((\yes.\no.yes \unuseda.\z.z) \z.z)"),
            ("true", r"\yes.\no.yes"),
            ("0", r"\z.z"),
            ("x", "x"),
        ]);
    }
}
