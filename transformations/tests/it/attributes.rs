//! Named results, visits, copy rules, and the errors that rules raise.

use crate::support::{Loaded, Modules};

const TREES: &str = "language Trees {
  terminal Word = { [a-z]+ }
  Forest[all] --> <Tree*> ;
  Tree[leaf] --> <Word> ;
      [node] --> ( <Tree*> ) ;
      [pair] --> [ <Tree> <Tree> ] ;
}";

const WORDS: &str = "language Words {
  terminal Item = { [a-z0-9]+ }
  Line[items] --> <Item*> ;
}";

impl Loaded {
    /// As [`Self::check`], whatever the white space between the words of the output.
    #[track_caller]
    fn gives(&self, cases: &[(&str, &str)]) {
        for (input, expected) in cases {
            let output = self.expand(input).unwrap();
            assert_eq!(Vec::from_iter(output.split_whitespace()).join(" "), *expected);
        }
    }
}

/// A transformation whose first rule has these steps on the trees `Ts`, and this template.
fn trees(main: &str, rest: &str) -> Loaded {
    let module = format!(
        "transformation T: Trees ==> Words {{
           transform Main: Forest ==> Line;
           Main[all](Ts) {main}
           {rest}
         }}"
    );
    Modules::new().with(TREES).with(WORDS).with(&module).using("T")
}

fn numbering() -> Loaded {
    trees(
        "Ts.Count(next = 0)=>all ==> << <all.items> >>",
        "transform Count(number next): Tree ==> (number next, <Item*> items);
         Count[leaf](w) token Item item = << <w> <next> >> ==> (next = next + 1, items = << <item> >>)",
    )
}

fn measuring() -> Loaded {
    trees(
        "Ts.Size(depth = 0)=>s, token Item t = << <s.letters> x <s.deepest> x <s.spelling> >>
           ==> << <t> >>",
        "transform Size(number depth): Tree ==> (number letters, number deepest by max, text spelling);
         Size[leaf](w) ==> (letters = length(w), deepest = depth, spelling = << <w> >>)
             [node](Ts) Ts.Size(depth = depth + 1)=>inner ==> ()",
    )
}

#[test]
fn a_thread_runs_through_children_and_lists() {
    numbering().gives(&[("a (b [c d] ()) e", "a0 b1 c2 d3 e4"), ("", "")]);
}

#[test]
fn results_are_collected_and_parameters_copied_down() {
    measuring().gives(&[("ab ([c (de)]) f", "6x2xabcdef")]);
}

#[test]
fn a_visit_takes_what_it_gave() {
    trees(
        "Ts.Pad(width = all.widest)=>all ==> << <all.items> >>",
        "transform Pad(number width): Tree ==> (number widest by max, <Item*> items);
         Pad[leaf](w) number lack = width - length(w), token Item item = << <w> <lack> >>
           ==> (widest = length(w), items = << <item> >>)",
    )
    .gives(&[("a (three [to four])", "a4 three0 to3 four1")]);
}

#[test]
fn a_thread_can_be_led_from_right_to_left() {
    trees(
        "Ts.Count(next = 0)=>all ==> << <all.items> >>",
        "transform Count(number next): Tree ==> (number next, <Item*> items);
         Count[leaf](w) token Item item = << <w> <next> >> ==> (next = next + 1, items = << <item> >>)
              [pair](L, R) L.Count(next = r.next)=>l, R.Count(next = next)=>r ==> (next = l.next)",
    )
    .gives(&[("[a [b c]] d", "a2 b1 c0 d3")]);
}

#[test]
fn a_cycle_through_a_child_is_refused() {
    let errors = trees(
        "Ts.Pad(width = all.widest)=>all, token Item t = << <all.widest> >> ==> << <t> >>",
        "transform Pad(number width): Tree ==> (number widest by max);
         Pad[leaf](w) ==> (widest = width + length(w))",
    );
    errors.refuses("a", "bad-rule", "widest");
}

#[test]
fn a_cycle_of_steps_is_refused() {
    trees("number a = b + 1, number b = a, token Item t = << <a> >> ==> << <t> >>", "")
        .refuses("a", "bad-rule", "itself");
}

#[test]
fn a_result_that_no_copy_rule_gives_needs_a_rule() {
    trees(
        "Ts.First()=>f ==> << <f.item> >>",
        "transform First: Tree ==> (Item item, number count);
         First[leaf](w) token Item t = << <w> >> ==> (item = t, count = 1)
              [node](Ts) ==> (item = << node >>)",
    )
    .refuses("a", "missing-rule", "pair");
}

fn checking(check: &str) -> Loaded {
    trees(
        "Ts.Names(all = found.names)=>found ==> << <found.items> >>",
        &format!(
            "transform Names(<Item*> all): Tree ==> (<Item*> names, <Item*> items);
             Names[leaf](w) token Item name = << <w> >> ==> (names = << <name> >>, items = << <name> >>)
             {check}"
        ),
    )
}

#[test]
fn a_rule_can_refuse_its_node() {
    let loaded = checking(r#"[pair](L, R) ==> error R << "no pairs" >>"#);
    loaded.gives(&[("a (b)", "a b")]);
    loaded.refuses("a\n[b c]", "rule-error", "input:2:4: error[rule-error]: no pairs");
}

const LABELS: &str = r#"language Labels {
  terminal Item = { [a-z0-9]+ }
  Program[all] --> <Step*> ;
  Step[label] --> : <Item> ;
      [jump]  --> ^ <Item> ;
}"#;

fn jumps(severity: &str) -> Loaded {
    let module = format!(
        r#"transformation T: Labels ==> Words {{
             transform Main: Program ==> Line;
             transform Jumps(<Item*> all): Step ==> (<Item*> labels, <Item*> items);
             Main[all](Ss) Ss.Jumps(all = found.labels)=>found ==> << <found.items> >>
             Jumps[label](name) {severity} name << "twice: " <name> >> if name repeats in all
                    ==> (labels = << <name> >>)
                  [jump](name) {severity} name << "no label " <name> >> unless name in all
                    ==> (items = << <name> >>)
           }}"#
    );
    Modules::new().with(LABELS).with(WORDS).with(&module).using("T")
}

#[test]
fn conditions_look_a_token_up() {
    let loaded = jumps("error");
    loaded.gives(&[("^b :a :b ^a", "b a")]);
    loaded.refuses(":a ^b", "rule-error", "input:1:5: error[rule-error]: no label b");
    loaded.refuses(":a ^a :a", "rule-error", "input:1:8: error[rule-error]: twice: a");
    assert_eq!(loaded.expand("^a ^b").unwrap_err().len(), 2);
}

#[test]
fn a_warning_leaves_the_output() {
    jumps("warning").gives(&[(":a :a ^b", "b")]);
}

const MANY: usize = 100_000;

#[test]
fn depth_costs_no_stack() {
    let deep = format!("{}a{}", "(".repeat(MANY), ")".repeat(MANY));
    measuring().gives(&[(&deep, "1x100000xa")]);
    let comb = format!("{}a{}", "[a ".repeat(MANY), "]".repeat(MANY));
    assert!(numbering().expand(&comb).unwrap().trim_end().ends_with("a100000"));
}

#[test]
fn long_lists_are_threaded_and_searched() {
    assert!(numbering().expand(&"a ".repeat(MANY)).unwrap().trim_end().ends_with("a99999"));
    let program: String = (0..MANY).map(|it| format!("^{it} :{it} ")).collect();
    assert_eq!(jumps("error").expand(&program).unwrap().split_whitespace().count(), MANY);
}
