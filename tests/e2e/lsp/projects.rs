//! Which project and which language a file gets, and how the server follows changes to them.

use std::fs;

use serde_json::json;

use super::WORDS_PROJECT;
use super::client::{Client, places};
use crate::render_files::{cards, with_cards};
use crate::support::Sandbox;

const THRICE: &str =
    "extension Thrice for Words { Item[x] --> # <Word w> ==> << (<w> <w> <w>) >> }";

#[track_caller]
fn check(client: &mut Client, name: &str, text: &str, expected: &[&str]) {
    client.open(name, text);
    assert_eq!(places(&client.diagnostics(name)), expected, "{name}: {text}");
}

#[test]
fn each_file_gets_the_language_of_its_own_target() {
    let two = format!(
        "{WORDS_PROJECT}tests = 'cases'\n[[target]]\nuse = ['Thrice']\ninput = 'more'\noutput = 'out2'"
    );
    let sandbox = (Sandbox::with_words().file("Thrice.mf", THRICE).file("metafront.toml", two))
        .file(
            "inner/metafront.toml",
            format!("search = ['..']\n{}", WORDS_PROJECT.replace("Twice", "Thrice")),
        );
    let mut client = Client::start(&sandbox);
    for name in ["src/deep/a.txt", "src/a.words", "cases/a.txt"] {
        check(&mut client, name, "!a #b", &["0:3 syntax"]);
    }
    for name in ["more/a.txt", "inner/src/a.txt", "inner/tests/a.txt"] {
        check(&mut client, name, "#b !a", &["0:3 syntax"]);
    }
    check(&mut client, "scratch/a.txt", "!a", &[]);
    check(&mut client, "scratch/b.txt", "#b", &["0:0 hint"]);
    check(&mut client, "src/notes.md", "# Notes", &["0:0 hint"]);
    client.finish();
}

#[test]
fn an_input_outside_its_project_is_found_through_the_workspace() {
    let project = format!("search = ['../m']\n{}", WORDS_PROJECT.replace("\"src", "\"../src"));
    let words = Sandbox::with_words();
    let sandbox = (Sandbox::new().file("p/metafront.toml", project))
        .file("m/Words.mf", words.text("Words.mf"))
        .file("m/Twice.mf", words.text("Twice.mf"));
    let mut client = Client::start(&sandbox);
    check(&mut client, "src/a.txt", "!a )", &["0:0 hint"]);
    let folders = json!([{ "uri": client.uri("p"), "name": "p" }]);
    for (added, removed, expected) in
        [(&folders, &json!([]), "0:3 syntax"), (&json!([]), &folders, "0:0 hint")]
    {
        let event = json!({ "event": { "added": added, "removed": removed } });
        client.notify("workspace/didChangeWorkspaceFolders", event);
        client.shows("src/a.txt", &[expected]);
    }
    client.finish();
}

#[test]
fn a_project_file_is_followed_from_its_creation_to_its_removal() {
    let words = Sandbox::with_words();
    let sandbox = (Sandbox::new().file("m/Thrice.mf", THRICE))
        .file("m/Words.mf", words.text("Words.mf"))
        .file("m/Twice.mf", words.text("Twice.mf"));
    let save = |text: &str| fs::write(sandbox.path("metafront.toml"), text).unwrap();
    let project = format!("search = ['m']\n{WORDS_PROJECT}");
    let mut client = Client::start(&sandbox);
    check(&mut client, "src/a.txt", " !a #b", &["0:0 hint"]);
    save(&project);
    client.shows("src/a.txt", &["0:4 syntax"]);
    save(&project.replace("Twice", "Thrice"));
    client.shows("src/a.txt", &["0:1 syntax"]);

    for (broken, place) in [
        (project.replace("input =", "input"), "3:6 syntax"),
        (project.replace("Twice", "Nothing"), "1:0 undefined-name"),
        (project.replace("Twice", "Nothing.mf"), "1:0 io"),
    ] {
        save(&broken);
        client.shows("metafront.toml", &[place]);
        client.shows("src/a.txt", &["0:0 hint"]);
        let document = json!({ "textDocument": { "uri": client.uri("src/a.txt") } });
        assert!(client.request("textDocument/semanticTokens/full", document).is_object());
    }
    client.open("metafront.toml", &project);
    client.shows("metafront.toml", &[]);
    client.shows("src/a.txt", &["0:4 syntax"]);
    client.close("metafront.toml");
    client.shows("metafront.toml", &["1:0 io"]);

    fs::remove_file(sandbox.path("metafront.toml")).unwrap();
    client.shows("metafront.toml", &[]);
    client.diagnostics_when("src/a.txt", |it| json!(it).to_string().contains("no language"));
    client.finish();
}

#[test]
fn a_search_folder_and_its_modules_may_come_later() {
    let words = Sandbox::with_words();
    let sandbox = Sandbox::new().file("metafront.toml", format!("search = ['m']\n{WORDS_PROJECT}"));
    let mut client = Client::start(&sandbox);
    check(&mut client, "src/a.txt", "!a )", &["0:0 hint"]);
    let sandbox = sandbox.file("m/Twice.mf", words.text("Twice.mf"));
    client.shows("m/Twice.mf", &["0:20 undefined-name"]);
    let sandbox = sandbox.file("m/Words.mf", b"\xff");
    client.shows("m/Words.mf", &["0:0 encoding"]);
    let _sandbox = sandbox.file("m/Words.mf", words.text("Words.mf"));
    client.shows("src/a.txt", &["0:3 syntax"]);
    for name in ["metafront.toml", "m/Twice.mf", "m/Words.mf"] {
        let latest = client.published.contains_key(&client.uri(name));
        assert!(!latest || client.shows(name, &[]).is_empty());
    }
    client.finish();
}

#[cfg(unix)]
#[test]
fn links_are_followed_and_files_are_named_through_them() {
    let words = Sandbox::with_words();
    let sandbox = (Sandbox::new().file("real/metafront.toml", WORDS_PROJECT))
        .file("real/Words.mf", words.text("Words.mf"))
        .file("real/Twice.mf", words.text("Twice.mf"))
        .file("real/src/a.txt", "")
        .file("elsewhere/b.txt", "")
        .link("real/src/linked", "../../elsewhere")
        .link("view", "real");
    let mut client = Client::start(&sandbox);
    check(&mut client, "view/src/a.txt", "!a )", &["0:3 syntax"]);
    check(&mut client, "view/src/linked/b.txt", "!a )", &["0:3 syntax"]);
    fs::write(sandbox.path("real/Twice.mf"), "broken").unwrap();
    client.shows("view/Twice.mf", &["0:0 syntax"]);
    client.open("view/Twice.mf", &words.text("Twice.mf"));
    client.shows("view/Twice.mf", &[]);
    client.shows("view/src/a.txt", &["0:3 syntax"]);
    assert!(client.published.keys().all(|uri| !uri.contains("/real/")));
    client.finish();
}

#[test]
fn the_data_of_a_template_is_checked_against_it() {
    let project = "[[target]]\ntemplate = 'Cards'\ninput = 'data'\noutput = 'out'";
    let sandbox = with_cards().file("metafront.toml", project);
    let mut client = Client::start(&sandbox);
    check(&mut client, "data/x.json", &cards("a=a"), &[]);
    client.change("data/x.json", &cards("a=1"));
    assert_eq!(client.diagnostics("data/x.json")[0]["code"], "bad-data");
    client.finish();
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_file_outside_any_project_gets_at_most_one_hint() {
    let sandbox = Sandbox::new();
    let mut client = Client::start(&sandbox);
    check(&mut client, "Plain.xjava", "class A { int x = 1; }", &[]);
    let extended = "class A {\n  int x = a ?? b;\n  int y = a ?? b;\n}";
    check(&mut client, "A.xjava", extended, &["1:13 hint"]);
    assert!(client.diagnostics("A.xjava")[0]["message"].to_string().contains("read as `Java`"));
    check(&mut client, "a.json", "[1, 2]", &[]);
    check(&mut client, "a.unknown", "((", &["0:0 hint"]);
    check(&mut client, "no-ending", "", &["0:0 hint"]);
    client.finish();
}

#[test]
fn a_file_outside_any_project_is_read_with_the_modules_beside_it() {
    let sandbox = Sandbox::with_words().file("Thrice.mf", THRICE).file("Other.mf", "broken");
    let mut client = Client::start(&sandbox);
    check(&mut client, "a.txt", "!a #b", &[]);
    check(&mut client, "b.txt", "!a #b )", &["0:6 syntax"]);
    fs::write(sandbox.path("Thrice.mf"), "broken").unwrap();
    client.shows("Thrice.mf", &["0:0 syntax"]);
    client.shows("a.txt", &["0:0 hint"]);
    fs::remove_file(sandbox.path("Thrice.mf")).unwrap();
    fs::remove_file(sandbox.path("Twice.mf")).unwrap();
    client.change("a.txt", "a !a");
    client.shows("a.txt", &["0:2 syntax"]);
    client.shows("Thrice.mf", &[]);
    assert!(!client.published.contains_key(&client.uri("Other.mf")));
    client.finish();
}
