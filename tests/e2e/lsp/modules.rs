//! Definition, references, hover, outline and completion in `.mf` files.

use std::fs;

use serde_json::{Value, json};

use super::client::Client;
use crate::support::Sandbox;

const CALC: &str = "language Calc {
  files calc;
  terminal Number = { [0-9]+ }
  // A *value*, or <b>two</b>.
  Exp[number] --> <Number> ;
     [quoted] --> ``` <Number> ;
}
";
const TWICE: &str = "extension Twice for Calc {\r
  /* 😀 */ Exp[twice] --> twice <Exp e> ==> << <e> >>\r
}\r
";
const PROJECT: &str = r#"search = ["syntax"]
[[target]]
use = ["Twice"]
input = "src"
output = "out"
[[target]]
use = ["far/Half.mf"]
input = "more"
output = "out2"
"#;

fn project() -> Sandbox {
    Sandbox::new()
        .file("metafront.toml", PROJECT)
        .file("syntax/Calc.mf", CALC)
        .file("syntax/Twice.mf", TWICE)
        .file("syntax/Unused.mf", "language Unused extends Calc { Exp[zero] --> zero ; }")
        .file("far/Half.mf", "extension Half for Calc { Exp[half] --> half ==> << 0 >> }")
}

/// `Calc.mf:4:2-5` for each location.
fn places(locations: &Value) -> Vec<String> {
    let place = |it: &Value| {
        let (path, range) = (Client::path(&it["uri"]), &it["range"]);
        let (name, start) = (path.file_name().unwrap().display(), &range["start"]);
        format!("{name}:{}:{}-{}", start["line"], start["character"], range["end"]["character"])
    };
    locations.as_array().unwrap().iter().map(place).collect()
}

fn references(client: &mut Client, name: &str, at: &Value, with_declaration: bool) -> Vec<String> {
    let context = json!({ "includeDeclaration": with_declaration });
    let document = json!({ "uri": client.uri(name) });
    let params = json!({ "textDocument": document, "position": at, "context": context });
    places(&client.request("textDocument/references", params))
}

fn labels(items: &Value) -> Vec<&str> {
    items.as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap()).collect()
}

#[test]
fn definitions_follow_unsaved_and_broken_buffers() {
    let sandbox = project();
    let mut client = Client::start(&sandbox);
    client.open("syntax/Twice.mf", TWICE);
    let mut definition =
        |line, character| client.at("textDocument/definition", "syntax/Twice.mf", line, character);
    assert_eq!(places(&definition(0, 21)), ["Calc.mf:0:9-13"]);
    assert_eq!(places(&definition(1, 34)), ["Calc.mf:4:2-5"]);
    assert_eq!(places(&definition(1, 48)), ["Twice.mf:1:37-38"]);
    assert_eq!(definition(1, 27), Value::Null);

    client.open("syntax/Calc.mf", &CALC.replace("files calc;", "files\n  Half[\n"));
    client.change("syntax/Twice.mf", "extension Twice for Calc {\n  Exp[twice] --> <Exp");
    assert_eq!(
        places(&client.at("textDocument/definition", "syntax/Twice.mf", 1, 21)),
        ["Calc.mf:6:2-5"]
    );
    client.finish();
}

#[test]
fn references_reach_modules_that_are_closed_unused_or_of_another_target() {
    let sandbox = project();
    let mut client = Client::start(&sandbox);
    client.open("syntax/Twice.mf", TWICE);
    let at = json!({ "line": 1, "character": 12 });
    let mut all = vec![
        "Half.mf:0:26-29",
        "Calc.mf:4:2-5",
        "Twice.mf:1:11-14",
        "Twice.mf:1:33-36",
        "Unused.mf:0:31-34",
    ];
    assert_eq!(references(&mut client, "syntax/Twice.mf", &at, true), all);
    all.remove(1);
    assert_eq!(references(&mut client, "syntax/Twice.mf", &at, false), all);

    client.open("far/Half.mf", "extension Half for Calc {\nExp[");
    all[0] = "Half.mf:1:0-3";
    assert_eq!(references(&mut client, "syntax/Twice.mf", &at, false), all);
    client.finish();
}

#[test]
fn names_lead_into_bundled_java_and_on_from_there() {
    let sandbox = Sandbox::new();
    let mut client = Client::start(&sandbox);
    client
        .open("Forever.mf", "extension Forever for Java {\nStatement[forever] --> forever <Block");
    let found = client.at("textDocument/definition", "Forever.mf", 1, 34)[0].take();
    let (java, block) = (found["uri"].as_str().unwrap(), &found["range"]["start"]);
    let text = fs::read_to_string(Client::path(&found["uri"])).unwrap();
    let line = |at: &Value| text.lines().nth(at["line"].as_u64().unwrap() as usize).unwrap();
    assert!(line(block).trim_start().starts_with("Block["), "{}", line(block));

    client.open(java, &text);
    let used = line(block).find("<BlockStatement").unwrap() as u32 + 1;
    let next =
        client.at("textDocument/definition", java, block["line"].as_u64().unwrap() as u32, used);
    assert_eq!(next[0]["uri"], java);
    assert!(line(&next[0]["range"]["start"]).trim_start().starts_with("BlockStatement"));

    let uses = references(&mut client, java, block, false);
    assert!(uses.contains(&"Forever.mf:1:32-37".to_owned()), "{uses:?}");
    let in_java = text.matches("<Block>").count() + text.matches("within Block,").count();
    assert_eq!(uses.len(), in_java + 1, "{uses:?}");
    client.finish();
}

#[test]
fn hover_keeps_the_text_of_a_module_text() {
    let sandbox = project();
    let hover = |capabilities: Value, character| {
        let mut client =
            Client::with(&sandbox, json!({ "textDocument": { "hover": capabilities } }));
        client.open("syntax/Calc.mf", &CALC.replace("// A", "// A heading\n\n// A"));
        client.open("syntax/Twice.mf", TWICE);
        let hover = client.at("textDocument/hover", "syntax/Twice.mf", 1, character);
        client.finish();
        hover
    };
    let markdown = hover(json!({ "contentFormat": ["markdown"] }), 12);
    let expected = "````metafront
Exp[number] --> <Number> ;
   [quoted] --> ``` <Number> ;
````

A nonterminal in `Calc`.

A \\*value\\*, or \\<b\\>two\\</b\\>.

Productions in `Calc`: `number`, `quoted`

Productions in `Twice`: `twice`

Productions in `Unused`: `zero`

Productions in `Half`: `half`";
    assert_eq!(markdown["contents"], json!({ "kind": "markdown", "value": expected }));
    assert_eq!(markdown["range"]["start"], json!({ "line": 1, "character": 11 }));
    assert_eq!(hover(json!({}), 48)["contents"], json!({ "kind": "plaintext", "value": "Exp e" }));
}

#[test]
fn the_outline_is_a_tree_only_for_clients_that_take_one() {
    let sandbox = project();
    let outline = |is_tree: bool| {
        let symbols = json!({ "hierarchicalDocumentSymbolSupport": is_tree });
        let mut client =
            Client::with(&sandbox, json!({ "textDocument": { "documentSymbol": symbols } }));
        client.open("syntax/Calc.mf", CALC);
        let params = json!({ "textDocument": { "uri": client.uri("syntax/Calc.mf") } });
        let outline = client.request("textDocument/documentSymbol", params);
        client.finish();
        outline
    };
    let exp = &outline(true)[0]["children"][1];
    assert_eq!([&exp["name"], &exp["children"][1]["name"]], ["Exp", "quoted"]);
    assert_eq!([&exp["range"]["start"]["line"], &exp["range"]["end"]["line"]], [4, 5]);
    assert_eq!(exp["selectionRange"]["end"], json!({ "line": 4, "character": 5 }));

    let flat = outline(false);
    let path = |it: &Value| {
        format!("{}/{}", it["containerName"].as_str().unwrap_or(""), it["name"].as_str().unwrap())
    };
    let paths: Vec<_> = flat.as_array().unwrap().iter().map(path).collect();
    assert_eq!(paths, ["/Calc", "Calc/Number", "Calc/Exp", "Exp/number", "Exp/quoted"]);
}

#[test]
fn completion_works_while_a_new_module_is_typed() {
    let sandbox = project();
    let mut client = Client::start(&sandbox);
    client.open("syntax/New.mf", "");
    let mut typed = |text: &str| {
        client.change("syntax/New.mf", text);
        let (line, last) = text.split('\n').enumerate().last().unwrap();
        client.at(
            "textDocument/completion",
            "syntax/New.mf",
            line as u32,
            last.encode_utf16().count() as u32,
        )
    };
    let modules = typed("extension New for ");
    assert!(labels(&modules).starts_with(&["Calc", "Twice", "Unused"]), "{modules}");
    assert!(labels(&modules).contains(&"Java"));
    assert_eq!(labels(&typed("extension New for Twice {\n  Exp[")), ["number", "quoted", "twice"]);
    assert_eq!(typed("extension New for Twice {\n  // <"), json!([]));

    let symbols = typed("extension New for Calc {\n  Exp[smile] --> 😀 <Nu");
    assert_eq!(labels(&symbols), ["Number", "Exp"]);
    let range =
        json!({ "start": { "line": 1, "character": 21 }, "end": { "line": 1, "character": 23 } });
    assert_eq!(symbols[0]["textEdit"], json!({ "range": range, "newText": "Number" }));
    client.finish();
}

#[test]
fn a_bracket_opens_a_list_only_in_a_module() {
    let sandbox = project();
    let mut client = Client::start(&sandbox);
    assert_eq!(client.capabilities["completionProvider"]["triggerCharacters"][0], "<");
    let mut after_bracket = |name: &str, text: &str| {
        client.open(name, text);
        let params = json!({
            "textDocument": { "uri": client.uri(name) },
            "position": { "line": 0, "character": text.len() },
            "context": { "triggerKind": 2, "triggerCharacter": "<" },
        });
        client.request("textDocument/completion", params)
    };
    assert_eq!(labels(&after_bracket("syntax/New.mf", "language New { A[a] --> <")), ["A"]);
    assert_eq!(after_bracket("src/a.calc", "twice <"), Value::Null);
    client.finish();
}

#[test]
fn a_check_whose_buffer_has_changed_is_cancelled() {
    // Without a limit on its steps, the search for a tie between these would take years.
    let endless = "extension G for Java {
      Statement[a] --> <?A:60?> <A> ==> << ; >>
               [b] --> <? foo <Expression> @@ ?> foo <Expression> @@ ==> << ; >>
      A[a] --> foo <Expression> ## ;
    }";
    let sandbox = Sandbox::new();
    let unlimited = format!("lsp --max-check-steps {0} --max-check-bytes {0}", usize::MAX);
    let mut client = Client::spawn(&sandbox, sandbox.command(&unlimited));
    client.initialize(json!({ "capabilities": {} }));
    client.open("G.mf", endless);
    // The lint has been started by the time that this is answered.
    client.at("textDocument/hover", "G.mf", 0, 11);
    client.change("G.mf", "language G { S[a] --> <Missing> ; }");
    let shown = client.diagnostics_when("G.mf", |shown| !shown.is_empty());
    assert_eq!(shown[0]["code"], "undefined-name");
    client.finish();
}
