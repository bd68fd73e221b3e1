//! Modules in the editor: their diagnostics and fixes, and what editing them does to programs.

use std::fs;

use serde_json::{Value, json};

use super::client::{Client, places, range};
use super::{WORDS_PROJECT, project};
use crate::support::Sandbox;

/// Makes edits that lie on single lines of a text with CRLF.
fn edited(text: &str, edits: &Value) -> String {
    let mut lines = Vec::from_iter(text.split("\r\n").map(|it| Vec::from_iter(it.encode_utf16())));
    for edit in edits.as_array().unwrap().iter().rev() {
        let number = |end: &str, field: &str| edit["range"][end][field].as_u64().unwrap() as usize;
        let columns = number("start", "character")..number("end", "character");
        lines[number("start", "line")]
            .splice(columns, edit["newText"].as_str().unwrap().encode_utf16());
    }
    Vec::from_iter(lines.iter().map(|line| String::from_utf16(line).unwrap())).join("\r\n")
}

#[test]
fn an_unsaved_grammar_checks_the_programs_again_and_leaves_no_trace() {
    let sandbox = project();
    let mut command = sandbox.command("lsp");
    command.env("METAFRONT_CACHE_DIR", sandbox.path("cache"));
    let mut client = Client::spawn(&sandbox, command);
    let refreshes = json!({ "workspace": { "semanticTokens": { "refreshSupport": true } } });
    client.initialize(json!({ "capabilities": refreshes }));
    client.open("src/a.txt", "#a");
    assert_eq!(places(&client.diagnostics("src/a.txt")), ["0:0 syntax"]);
    let files = sandbox.files(".");

    client.open("Twice.mf", &sandbox.text("Twice.mf").replace('!', "#"));
    client.shows("src/a.txt", &[]);
    client.wait_for("workspace/semanticTokens/refresh");
    // A module that has never been saved.
    client.change("Twice.mf", &sandbox.text("Twice.mf").replace("for Words", "for More"));
    assert_eq!(places(&client.diagnostics("Twice.mf")), ["0:20 undefined-name"]);
    client.open("More.mf", "language More extends Words { Item[tag] --> # <Word> ; }");
    client.shows("Twice.mf", &[]);
    client.shows("src/a.txt", &[]);

    client.close("Twice.mf");
    client.shows("src/a.txt", &["0:0 syntax"]);
    client.finish();
    assert_eq!(sandbox.files("."), files);
}

#[test]
fn the_warnings_of_a_module_follow_once_its_error_is_cured() {
    let sandbox = Sandbox::initialized();
    let (name, guard) = ("syntax/Unless.mf", "<? unless ( <Expression> ) { ?>");
    let unguarded = sandbox.text(name).replace(guard, "");
    let mut client = Client::start(&sandbox);
    client.open(name, &unguarded.replace("<Block", "<Blok"));
    assert_eq!(client.diagnostics(name)[0]["code"], "undefined-name");
    client.change(name, &unguarded);
    // The error may be cleared first, with no warning yet.
    let warnings = client.diagnostics_when(name, |found| !found.is_empty());
    assert!(warnings.iter().all(|it| it["severity"] == 2), "{warnings:?}");
    client.finish();
}

#[test]
fn a_broken_module_shows_its_errors_and_suspends_its_programs() {
    let sandbox = project();
    let words = sandbox.text("Words.mf");
    let mut client = Client::start(&sandbox);
    client.open("src/a.txt", "(\n!a\n)");
    assert!(client.diagnostics("src/a.txt").is_empty());
    let document = json!({ "textDocument": { "uri": client.uri("src/a.txt") } });
    let tokens = client.request("textDocument/semanticTokens/full", document.clone());

    fs::write(sandbox.path("Words.mf"), words.replace("<Word> ;", "<Wrod> ;")).unwrap();
    let errors = client.shows("Words.mf", &["4:19 undefined-name"]);
    let hint = client.shows("src/a.txt", &["0:0 hint"]).remove(0);
    assert_eq!(hint["message"], "this file is not checked while Words.mf has errors");
    let cause = json!({ "uri": client.uri("Words.mf"), "range": errors[0]["range"] });
    assert_eq!(hint["relatedInformation"][0]["location"], cause);
    assert!(tokens["data"].as_array().is_some_and(|it| !it.is_empty()));
    assert_eq!(client.request("textDocument/semanticTokens/full", document), tokens);
    client.change("src/a.txt", "a )");
    assert_eq!(client.diagnostics("src/a.txt"), [hint]);

    fs::write(sandbox.path("Words.mf"), &words).unwrap();
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    client.shows("Words.mf", &[]);
    client.shows("src/a.txt", &["0:2 syntax"]);

    fs::write(sandbox.path("Words.mf"), "broken").unwrap();
    client.shows("Words.mf", &["0:0 syntax"]);
    client.close("src/a.txt");
    client.shows("Words.mf", &[]);
    client.finish();
}

#[test]
fn the_modules_of_a_target_are_checked_together_and_others_alone() {
    let rival =
        |name| format!("extension {name} for Words {{ Item[x] --> ! <Word w> ==> << <w> >> }}");
    let both = WORDS_PROJECT.replace("\"Twice\"", "'Twice', 'Once'");
    let sandbox = project().file("Once.mf", rival("Once")).file("metafront.toml", both);
    let mut client = Client::start(&sandbox);
    client.open("Alone.mf", &rival("Alone"));
    assert!(client.diagnostics("Alone.mf").is_empty());

    let expected = sandbox.run("lint --message-format json Twice Once").messages().remove(0);
    let file = expected["file"].as_str().unwrap();
    let other = if file == "Once.mf" { "Twice.mf" } else { "Once.mf" };
    client.open(other, &sandbox.text(other));
    let [found] = &client.diagnostics(file)[..] else { panic!() };
    assert_eq!(found["code"], expected["code"]);
    assert_eq!(found["relatedInformation"][0]["location"]["uri"], client.uri(other));
    client.close(other);
    client.shows(file, &[]);

    client.change("Alone.mf", "language Alone {\n terminal Spare = { \"x\" }\n A[a] --> a ; }");
    let warnings = client.diagnostics("Alone.mf");
    assert_eq!(places(&warnings), ["1:10 unused"]);
    assert_eq!(warnings[0]["severity"], 2);
    client.finish();
}

#[test]
fn a_fix_is_a_code_action_for_the_text_as_it_is_now() {
    let clash = "\u{FEFF}language Code {\r\n terminal Id = { [a-z]+ }\r\n\
        /* 😀 */ Statement[declaration] --> <Declaration> ; [call] --> <Call> ;\r\n\
        Declaration[plain] --> <Id> <Id> \";\" ;\r\n Call[plain] --> <Id> ( ) \";\" ;\r\n}";
    for (takes_versions, text) in [(true, clash), (false, &clash.replace("<Call>", "<Cal> !"))] {
        let sandbox = Sandbox::new().file("Code.mf", text);
        let edits = json!({ "workspaceEdit": { "documentChanges": takes_versions } });
        let kinds = json!({ "codeActionKind": { "valueSet": ["quickfix"] } });
        let actions = json!({ "codeAction": { "codeActionLiteralSupport": kinds } });
        let mut client =
            Client::with(&sandbox, json!({ "workspace": edits, "textDocument": actions }));
        client.open("Code.mf", &format!("\r\n\r\n{}", &text[3..]));
        client.diagnostics("Code.mf");
        client.change("Code.mf", text);
        let mut params = client.actions_in("Code.mf", range((2, 0), (2, 0)));
        let action = client.request("textDocument/codeAction", params.clone())[0].take();
        assert_eq!(action["kind"], "quickfix");
        assert_eq!(action["diagnostics"], json!(client.diagnostics("Code.mf")));
        params["context"]["only"] = json!(["source"]);
        assert_eq!(client.request("textDocument/codeAction", params), json!([]));
        let elsewhere = client.actions_in("Code.mf", range((0, 0), (1, 0)));
        assert_eq!(client.request("textDocument/codeAction", elsewhere), json!([]));

        if takes_versions {
            let change = &action["edit"]["documentChanges"][0];
            assert_eq!(
                change["textDocument"],
                json!({ "uri": client.uri("Code.mf"), "version": 2 })
            );
            let linted = sandbox.run("lint --message-format json Code").messages().remove(0);
            let example = format!("example: {}", linted["example"].as_str().unwrap());
            assert!(action["diagnostics"][0]["message"].as_str().unwrap().contains(&example));
            _ = sandbox.run("lint --fix Code").fails(0, &["1 fix"]);
            assert_eq!(edited(text, &change["edits"]), sandbox.text("Code.mf"));
        } else {
            let edits = &action["edit"]["changes"][client.uri("Code.mf")];
            assert_eq!(edited(text, edits), text.replace("<Cal>", "<Call>"));
        }
        client.finish();
    }
}

#[test]
fn a_bundled_module_is_a_read_only_file_that_is_understood_when_opened() {
    let sandbox = Sandbox::new().file("not a folder", "");
    for (cache, lasts) in [("cache", true), ("not a folder", false)] {
        let mut command = sandbox.command("lsp");
        command.env("METAFRONT_CACHE_DIR", sandbox.path(cache));
        let mut client = Client::spawn(&sandbox, command);
        client.initialize(json!({}));
        client.open("More.mf", "language More extends Json { Value[nil] --> null ; }");
        let [clash] = &client.diagnostics("More.mf")[..] else { panic!() };
        let uri = &clash["relatedInformation"][0]["location"]["uri"];
        let copy = Client::path(uri);
        assert_eq!(copy.starts_with(sandbox.path("cache").canonicalize().unwrap()), lasts);
        assert!(copy.metadata().unwrap().permissions().readonly());
        let text = fs::read_to_string(&copy).unwrap();
        assert_eq!(text, include_str!("../../../languages/bundled/Json.mf"));

        client.open(uri.as_str().unwrap(), &text);
        assert!(client.diagnostics(uri.as_str().unwrap()).is_empty());
        assert_eq!(client.diagnostics("More.mf"), std::slice::from_ref(clash));
        client.finish();
        assert_eq!(copy.exists(), lasts);
    }
}
