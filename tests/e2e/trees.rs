//! What `parse` prints.

use std::io::Read;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::Sandbox;

fn check(text: &str, options: &str, expected: &str) {
    let printed = Sandbox::with_words().pipe(text, &format!("parse -l Words {options} -"));
    assert_eq!(printed.succeeds(), expected);
}

#[test]
fn a_term_is_one_line() {
    let term = "Text.text([Item.word(\"é\"), Item.group([])])\n";
    check("é\n()", "--format term", term);
    check("", "--format term", "Text.text([])\n");
    check("a", "--format term --start Item", "Item.word(\"a\")\n");
    check("a", "--format term -q", "");
}

#[test]
fn an_outline_is_the_default() {
    let outline = "\
Text[text]
  list of 2
    Item[word]
      Word \"a\"
    Item[group]
      list of 0
";
    check("a ()", "", outline);
}

#[test]
fn a_deep_outline_takes_linear_space() {
    let text = format!("{}{}", "(".repeat(5000), ")".repeat(5000));
    let outline = Sandbox::with_words().pipe(text, "parse -l Words -").succeeds();
    assert_eq!(outline.lines().last().unwrap(), format!("{:200}(10001) list of 0", ""));
}

#[test]
fn outlines_of_several_files_are_headed_by_their_names() {
    let sandbox = Sandbox::with_words().file("in/a.txt", "").file("in/b.txt", "");
    let expected =
        "==> in/a.txt <==\nText[text]\n  list of 0\n==> in/b.txt <==\nText[text]\n  list of 0\n";
    assert_eq!(sandbox.run("parse -l Words in").succeeds(), expected);
}

#[test]
fn json_has_names_and_spans() {
    let printed = Sandbox::with_words().pipe(" é", "parse -l Words --format json -").succeeds();
    let token = json!({"terminal": "Word", "span": [1, 3], "text": "é"});
    let item = json!({"nonterminal": "Item", "label": "word", "span": [1, 3], "children": [token]});
    let text =
        json!({"nonterminal": "Text", "label": "text", "span": [1, 3], "children": [[item]]});
    assert_eq!(serde_json::from_str::<Value>(&printed).unwrap(), text);
}

#[test]
fn a_token_is_a_json_string() {
    let language = "language Any { terminal T = { .+ } S[it] --> <T> ; }";
    let run =
        Sandbox::new().file("Any.mf", language).pipe("\"\\\n\x1B", "parse -l Any --format term -");
    assert_eq!(run.succeeds(), "S.it(\"\\\"\\\\\\n\\u001b\")\n");
}

#[test]
fn an_extension_is_a_language_too() {
    let run = Sandbox::with_words().pipe("!a", "parse -l Twice --format term -");
    assert_eq!(run.succeeds(), "Text.text([Item.twice(\"a\")])\n");
}

const CALLS: &str = "language Calls {
  terminal Id = { [a-z]+ }
  E[call] --> <? <Id> ( ?> <Id> ( ) ;
   [name] --> <Id> ;
}";

#[test]
fn a_trace_shows_each_round_up_to_a_syntax_error() {
    let sandbox = Sandbox::new().file("Calls.mf", CALLS);
    let run = sandbox.pipe("f\n (x", "parse -l Calls.mf --trace -");
    let trace = String::from_utf8(run.stdout).unwrap();
    assert!(trace.starts_with("| 1:1 `f` read, sees <Id>\n|   * attractor --> • <Id> \"(\"\n"));
    let won = "1:1 `f` attracted, sees <Id>
  * E[call] --> • <? <Id> \"(\" ?> <Id> \"(\" \")\"
    E[name] --> • <Id>\n";
    assert!(trace.contains(won), "{trace}");
    assert!(trace.contains("\n2:3 `x` fail, sees \")\"\n"), "{trace}");
    assert!(run.stderr.contains("expected `)`, found `x`"));
    assert_eq!(run.status, Some(1));
}

#[test]
fn a_trace_ends_quietly_when_nobody_reads_it() {
    let sandbox = Sandbox::new().file("A.java", "class A { int x = 1; }".repeat(10_000));
    let mut command = sandbox.command("parse -l Java --trace A.java");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}
