//! What the server does for programs, in buffers that differ from their files and have emoji and
//! CRLF before each place.

use std::fs;

use serde_json::{Value, json};

use super::WORDS_PROJECT;
use super::client::Client;
use crate::support::{Sandbox, repository};

const PROGRAM: &str = "src/A.xjava";
const PROJECT: &str = "search = [\"syntax\"]\n[[target]]\nuse = [\"Unless\"]\n\
                       input = \"src\"\noutput = \"out\"\n";

/// `unless` is on line 2, after 9 UTF-16 units or 11 bytes.
const TEXT: &str = "/* 😀\r\n */ class A { void f() {\r\n/* 😀 */ unless (a) {\r\n  \
                    g(\"```\", 1);\r\n}\r\n} }\r\n";

fn project(settings: &str) -> Sandbox {
    let unless = fs::read(repository("examples/unless/Unless.mf")).unwrap();
    (Sandbox::new().file("metafront.toml", format!("{PROJECT}{settings}")))
        .file("syntax/Unless.mf", unless)
        .file(PROGRAM, "class Saved {}")
}

fn start(sandbox: &Sandbox, capabilities: Value) -> Client {
    let mut client = Client::with(sandbox, capabilities);
    client.open(PROGRAM, TEXT);
    client
}

fn about(client: &mut Client, method: &str, name: &str, mut params: Value) -> Value {
    params["textDocument"] = json!({ "uri": client.uri(name) });
    client.request(&format!("textDocument/{method}"), params)
}

fn range([line, character, end_line, end_character]: [u32; 4]) -> Value {
    let end = json!({ "line": end_line, "character": end_character });
    json!({ "start": { "line": line, "character": character }, "end": end })
}

/// `line:column+length type` for each, without operators.
fn tokens(client: &mut Client, name: &str, within: Option<[u32; 4]>) -> Vec<String> {
    let answer = match within {
        None => about(client, "semanticTokens/full", name, json!({})),
        Some(it) => about(client, "semanticTokens/range", name, json!({ "range": range(it) })),
    };
    let types = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let data: Vec<usize> = serde_json::from_value(answer["data"].clone()).unwrap();
    let (mut line, mut column) = (0, 0);
    let shown = data.chunks(5).map(|token| {
        (line, column) = (line + token[0], if token[0] == 0 { column } else { 0 } + token[1]);
        format!("{line}:{column}+{} {}", token[2], types[token[3]].as_str().unwrap())
    });
    shown.filter(|it| !it.ends_with("operator")).collect()
}

fn show_expansion(client: &mut Client, name: &str) -> Result<Value, Value> {
    let params = json!({ "command": "metafront.showExpansion", "arguments": [client.uri(name)] });
    client.try_request("workspace/executeCommand", params)
}

#[test]
fn tokens_are_cut_at_line_ends_and_counted_in_the_client_s_units() {
    let sandbox = project("");
    let mut client = start(&sandbox, json!({}));
    let all = tokens(&mut client, PROGRAM, None);
    assert_eq!(all[..3], ["0:0+5 comment", "1:0+3 comment", "1:4+5 keyword"]);
    assert_eq!(all[all.len() - 2..], ["3:4+5 string", "3:11+1 number"]);
    let line = ["2:0+8 comment", "2:9+6 keyword", "2:17+1 variable"];
    assert_eq!(tokens(&mut client, PROGRAM, Some([2, 0, 3, 0])), line);

    client.change(PROGRAM, &TEXT.replace("class A", "class ¤ A").replace("1);", "1)"));
    assert_eq!(tokens(&mut client, PROGRAM, Some([2, 0, 3, 0])), line);
    client.finish();

    let mut client = start(&sandbox, json!({ "general": { "positionEncodings": ["utf-8"] } }));
    let line = ["2:0+10 comment", "2:11+6 keyword", "2:19+1 variable"];
    assert_eq!(tokens(&mut client, PROGRAM, Some([2, 0, 3, 0])), line);
    client.finish();
}

#[test]
fn names_can_be_left_to_the_client_s_colours() {
    let sandbox = project("");
    let mut client = Client::spawn(&sandbox, sandbox.command("lsp"));
    client.initialize(json!({ "initializationOptions": { "highlightNames": false } }));
    client.open(PROGRAM, TEXT);
    let line = ["2:0+8 comment", "2:9+6 keyword"];
    assert_eq!(tokens(&mut client, PROGRAM, Some([2, 0, 3, 0])), line);
    client.finish();
}

#[test]
fn folds_are_as_the_client_can_take_them() {
    let sandbox = project("");
    let mut client = start(&sandbox, json!({}));
    let folds = about(&mut client, "foldingRange", PROGRAM, json!({}));
    let body = json!({ "startLine": 2, "startCharacter": 21, "endLine": 3, "endCharacter": 14 });
    assert_eq!((folds.as_array().unwrap().len(), &folds[1]), (2, &body));
    client.finish();

    let limited = json!({ "foldingRange": { "lineFoldingOnly": true, "rangeLimit": 1 } });
    let mut client = start(&sandbox, json!({ "textDocument": limited }));
    let folds = about(&mut client, "foldingRange", PROGRAM, json!({}));
    assert_eq!(folds, json!([{ "startLine": 1, "endLine": 4 }]));
    client.finish();
}

#[test]
fn a_selection_grows_from_its_token() {
    let sandbox = project("");
    let mut client = start(&sandbox, json!({}));
    let positions = json!([{ "line": 2, "character": 17 }, { "line": 3, "character": 5 }]);
    let found = about(&mut client, "selectionRange", PROGRAM, json!({ "positions": positions }));
    assert_eq!(found[0]["range"], range([2, 17, 2, 18]));
    assert_eq!(found[0]["parent"]["range"], range([2, 9, 4, 1]));
    assert_eq!(found[1]["parent"]["range"], range([3, 4, 3, 12]));
    client.finish();
}

#[test]
fn a_module_is_coloured_folded_and_selected_too() {
    let (sandbox, name) = (project(""), "syntax/L.mf");
    let mut client = Client::start(&sandbox);
    client.open(name, "// 😀\r\nlanguage L {\r\n  A[b] --> \"😀\" c\r\n}");
    let all = tokens(&mut client, name, None);
    assert_eq!(all[..2], ["0:0+5 comment", "1:0+8 keyword"]);
    assert_eq!(all[5..7], ["2:11+4 string", "2:16+1 string"]);
    assert_eq!(about(&mut client, "foldingRange", name, json!({}))[0]["startLine"], 1);
    let positions = json!({ "positions": [{ "line": 2, "character": 4 }] });
    let found = about(&mut client, "selectionRange", name, positions);
    assert_eq!(found[0]["parent"]["range"], range([2, 2, 2, 6]));
    client.finish();
}

#[test]
fn a_user_s_language_is_served_whatever_its_line_ends() {
    let sandbox = Sandbox::with_words().file("metafront.toml", WORDS_PROJECT);
    let mut client = Client::start(&sandbox);
    for text in ["a\n!b", "a\r!b", "\u{FEFF}a\r\n!b\r\n"] {
        client.open("src/a.txt", text);
        assert_eq!(tokens(&mut client, "src/a.txt", None)[1], "1:1+1 variable");
        let hover = client.at("textDocument/hover", "src/a.txt", 1, 0)["contents"]["value"].take();
        assert!(hover.as_str().unwrap().ends_with("Expands to:\n\n(b b)"), "{hover}");
        client.close("src/a.txt");
    }
    client.finish();
}

#[test]
fn a_keyword_is_completed_with_its_module() {
    let sandbox = project("");
    let mut client = start(&sandbox, json!({}));
    client.change(PROGRAM, &TEXT.replace("unless (a)", "unl"));
    let edit = json!({ "range": range([2, 9, 2, 12]), "newText": "unless" });
    let item = json!({ "label": "unless", "kind": 14, "detail": "Unless", "textEdit": edit });
    assert_eq!(client.at("textDocument/completion", PROGRAM, 2, 12), json!([item]));
    assert_eq!(client.at("textDocument/completion", PROGRAM, 2, 6), json!([]));
    client.finish();
}

#[test]
fn a_hover_shows_what_the_use_expands_to() {
    let sandbox = project("");
    let markdown = json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } });
    let mut client = start(&sandbox, markdown);
    let hover = client.at("textDocument/hover", PROGRAM, 2, 9);
    assert_eq!(hover["range"], range([2, 9, 2, 15]));
    assert_eq!(
        hover["contents"]["value"],
        "`Statement[unless]` in `Unless`\n\n```metafront\n\
         Statement[unless] --> <? unless ( <Expression> ) { ?> unless ( <Expression c> ) <Block b>\n\
         ```\n\n`unless (condition) { … }` runs the block if the condition is false.\n\n\
         Expands to:\n\n````java\n{ if (!(a)) {\n  g(\"```\", 1);\n} }\n````"
    );
    assert_eq!(client.at("textDocument/hover", PROGRAM, 3, 2), Value::Null);
    client.finish();

    let mut client = start(&sandbox, json!({}));
    client.change(PROGRAM, &TEXT.replace("1);", "1)"));
    let contents = client.at("textDocument/hover", PROGRAM, 2, 9)["contents"].take();
    let text = contents["value"].as_str().unwrap();
    assert_eq!(contents["kind"], "plaintext");
    assert!(
        text.contains("since the file has an error on line 4") && !text.contains("```"),
        "{text}"
    );
    client.finish();
}

#[test]
fn a_definition_is_the_production_that_read_the_token() {
    let sandbox = project("");
    let mut client = start(&sandbox, json!({}));
    let own = client.at("textDocument/definition", PROGRAM, 2, 9);
    assert_eq!(Client::path(&own["uri"]), sandbox.path("syntax/Unless.mf"));
    assert_eq!(own["range"], range([2, 12, 2, 18]));

    let bundled = client.at("textDocument/definition", PROGRAM, 1, 4);
    let java = fs::read_to_string(Client::path(&bundled["uri"])).unwrap();
    let line = java.lines().nth(bundled["range"]["end"]["line"].as_u64().unwrap() as usize);
    assert!(line.unwrap().contains("--> class <Identifier>"), "{bundled}");
    assert_eq!(client.at("textDocument/definition", PROGRAM, 2, 3), Value::Null);
    client.finish();
}

#[test]
fn the_whole_expansion_is_that_of_the_buffer() {
    for settings in ["", "layout = \"pretty\"\n"] {
        let sandbox = project(settings);
        let kinds = json!({ "codeActionKind": { "valueSet": ["source"] } });
        let actions = json!({ "codeAction": { "codeActionLiteralSupport": kinds } });
        let window = json!({ "showDocument": { "support": true } });
        let mut client = start(&sandbox, json!({ "textDocument": actions, "window": window }));
        let context = json!({ "diagnostics": [], "only": ["source"] });
        let params = json!({ "range": range([0; 4]), "context": context });
        let action = about(&mut client, "codeAction", PROGRAM, params)[0].take();
        assert_eq!(action["kind"], "source");

        let shown = client.request("workspace/executeCommand", action["command"].clone());
        assert_eq!(client.wait_for("window/showDocument")["uri"], shown["uri"]);
        let copy = Client::path(&shown["uri"]);
        assert!(copy.ends_with("A.java"));
        assert_eq!(shown["text"], fs::read_to_string(copy).unwrap());
        client.finish();

        let sandbox = sandbox.file(PROGRAM, TEXT);
        sandbox.run("build").succeeds();
        assert_eq!(shown["text"], sandbox.text("out/A.java"));
    }
}

#[test]
fn a_client_that_cannot_show_the_expansion_learns_where_it_is() {
    let sandbox = project("");
    let mut client = start(&sandbox, json!({}));
    let uri = show_expansion(&mut client, PROGRAM).unwrap()["uri"].take();
    let expected = format!("the expansion of `A.xjava` is in {}", uri.as_str().unwrap());
    assert_eq!(client.wait_for("window/showMessage")["message"], expected);
    client.finish();
}

#[test]
fn helix_is_shown_each_new_expansion_at_a_new_path() {
    let sandbox = project("");
    let mut client = Client::spawn(&sandbox, sandbox.command("lsp"));
    let settings = fs::read_to_string(repository("editors/helix/languages.toml")).unwrap();
    let settings: Value = toml::from_str(&settings).unwrap();
    let options = &settings["language-server"]["metafront"]["config"];
    client
        .initialize(json!({ "clientInfo": { "name": "helix" }, "initializationOptions": options }));
    client.open(PROGRAM, TEXT);
    let [first, second] = ["1);", "2);"].map(|end| {
        client.change(PROGRAM, &TEXT.replace("1);", end));
        show_expansion(&mut client, PROGRAM).unwrap();
        Client::path(&client.wait_for("window/showDocument")["uri"])
    });
    assert!(first != second && fs::read_to_string(second).unwrap().contains("2);"));
    client.finish();
}

#[test]
fn an_expansion_that_cannot_be_shown_says_why() {
    let sandbox = project("");
    let mut client = start(&sandbox, json!({}));
    client.change(PROGRAM, &TEXT.replace("1);", "1)"));
    client.open("loose.json", "[]");
    for (name, why) in [(PROGRAM, "has an error on line 4"), ("loose.json", "no target")] {
        let error = show_expansion(&mut client, name).unwrap_err();
        assert!(error["message"].as_str().unwrap().contains(why), "{error}");
    }

    client.change(PROGRAM, TEXT);
    client.open("syntax/Unless.mf", "extension Unless for Java { A");
    client.diagnostics_when("syntax/Unless.mf", |found| !found.is_empty());
    let error = show_expansion(&mut client, PROGRAM).unwrap_err();
    assert_eq!(error["message"], "cannot expand `A.xjava`, since one of its modules has errors");
    client.finish();
}
