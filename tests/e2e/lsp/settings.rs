//! Programs are checked and expanded with the settings that a build has.

use std::fs;

use serde_json::json;

use super::client::Client;
use crate::settings::{asking, target};
use crate::support::Sandbox;

#[test]
fn a_program_is_checked_in_every_variant_and_follows_its_settings() {
    let project = |first, second| target("Ask", "one", first) + &target("Ask", "two", second);
    let sandbox = asking().file("metafront.toml", project("a = 'x', b = 'x'", "a = 'y'"));
    let mut client = Client::spawn(&sandbox, sandbox.command("lsp -D c=flag"));
    client.initialize(json!({ "rootUri": client.uri(""), "capabilities": {} }));
    client.open("src/a.words", "$a $b $c $d");
    client.shows("src/a.words", &["0:9 undefined-name", "0:3 undefined-name"]);

    let sound = "a = 'new', b = 'x', d = 'x'";
    fs::write(sandbox.path("metafront.toml"), project(sound, sound)).unwrap();
    client.shows("src/a.words", &[]);
    let command =
        json!({ "command": "metafront.showExpansion", "arguments": [client.uri("src/a.words")] });
    assert_eq!(client.request("workspace/executeCommand", command)["text"], "new x flag x");
    client.finish();
}

#[test]
fn a_case_follows_its_own_settings() {
    let sandbox = asking()
        .file("metafront.toml", target("Ask", "out", ""))
        .file("tests/a.words.define", "a = 'x'");
    let mut client = Client::start(&sandbox);
    client.open("tests/a.words", "$a $b");
    client.shows("tests/a.words", &["0:3 undefined-name"]);
    fs::write(sandbox.path("tests/a.words.define"), "b = 'x'").unwrap();
    client.shows("tests/a.words", &["0:0 undefined-name"]);
    client.finish();
}

#[test]
fn a_hover_knows_the_name_of_the_file() {
    let module = r#"extension Name for Words {
      Item[name] --> "?" ==> token Word w = upper(file()) << <w> >>
    }"#;
    let language = Sandbox::with_words().text("Words.mf").replace(r"\p{L}+", r"[a-zA-Z.]+");
    let sandbox = (Sandbox::new().file("Words.mf", language).file("Name.mf", module))
        .file("metafront.toml", target("Name", "out", ""));
    let mut client = Client::start(&sandbox);
    client.open("src/a.words", "?");
    let hover = client.at("textDocument/hover", "src/a.words", 0, 0).to_string();
    assert!(hover.contains("A.WORDS"), "{hover}");
    client.finish();
}
