//! What would explode meets a limit, under the default options and in little memory.

use crate::support::Sandbox;

const CHAIN: &str = "language Chain {
  terminal Word = { [a-z]+ }
  Item[word] --> <Word> ;
      [link] --> ! <Item> ;
      [pair] --> ( <Item> <Item> ) ;
}";

/// Rules for `Chain` that double something at each link.
const DOUBLINGS: [&str; 3] = [
    "Item[link](I) I()=>i ==> << (<i> <i>) >>",
    "transform Spell: Item ==> text;
     Spell[word](w) ==> << <w> >>
          [link](I) I.Spell()=>i ==> << <i><i> >>
          [pair](A, B) ==> << a >>
     Item[link](I) I.Spell()=>i, token Word w = << <i> >> ==> << <w> >>",
    "transform Wrap(Item inner): Item ==> Item;
     Wrap[word](w) ==> << <inner> >>
         [link](I) I.Wrap(<< a >>)=>l, I.Wrap(inner)=>r ==> << (<l> <r>) >>
         [pair](A, B) ==> << a >>
     Item[link](I) I.Wrap(<< b >>)=>i ==> << <i> >>",
];

#[test]
fn doubling_sixty_deep_meets_the_limit_on_growth() {
    for rules in DOUBLINGS {
        let module = format!("transformation Double: Chain ==> Chain {{ {rules} }}");
        let sandbox = Sandbox::new().file("Chain.mf", CHAIN).file("Double.mf", module);
        let run = |depth| sandbox.pipe("!".repeat(depth) + "a", "expand -t Double -");
        assert!(run(8).succeeds().len() >= 1 << 7);
        _ = run(60).fails(1, &["error[limit]", "--max-growth"]);
    }
}

#[test]
fn the_limit_on_growth_can_be_raised() {
    let module = format!("transformation Double: Chain ==> Chain {{ {} }}", DOUBLINGS[0]);
    let sandbox = Sandbox::new().file("Chain.mf", CHAIN).file("Double.mf", module);
    let source = format!("!!!{}", "a".repeat(10_000));
    let run = |growth| sandbox.pipe(&source, &format!("expand -t Double --max-growth {growth} -"));
    _ = run(1).fails(1, &["error[limit]", "--max-growth"]);
    assert!(run(2).succeeds().len() > 80_000);
}

#[test]
fn an_exploding_terminal_meets_the_limit_on_states() {
    let module = "language Far { terminal T = { (a|b)* a (a|b){40} } S[it] --> <T> ; }";
    let run = Sandbox::new().file("Far.mf", module).run("lint Far");
    _ = run.fails(1, &["error[limit]", "--max-automaton-states"]);
}

#[test]
fn the_budget_of_checks_can_be_set() {
    let module = "language Far { terminal T = { (a|b)* a (a|b){10} } S[it] --> <T> ; }";
    let sandbox = Sandbox::new().file("Far.mf", module);
    for flag in ["--max-check-steps", "--max-check-bytes"] {
        let run = sandbox.run(&format!("lint Far {flag} 50000"));
        _ = run.fails(1, &["error[limit]", "Far.mf:1:25", flag]);
    }
    sandbox.run("lint Far").succeeds();
}
