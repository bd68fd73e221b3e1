//! Buffers: their texts, positions, versions and URIs.

use serde_json::{Value, json};

use super::client::{Client, frame, places, range};
use super::{WORDS_PROJECT, project};
use crate::support::Sandbox;

fn offering(encoding: &str) -> Value {
    json!({ "general": { "positionEncodings": ["utf-32", encoding] } })
}

#[test]
fn a_buffer_is_opened_broken_mended_and_closed_after_emoji_and_crlf() {
    const NAME: &str = "src/A.xjava";
    let sandbox = Sandbox::new().file("metafront.toml", WORDS_PROJECT.replace("Twice", "ForEach"));
    let before = "  void f(int[] xs) { g(\"😀😀é\"); foreach (int x in xs) g(x";
    let text = format!("// 🎉\r\nclass A {{\r\n{before}); }}\r\n}}\r\n");
    for (encoding, column) in [("utf-16", before.encode_utf16().count()), ("utf-8", before.len())] {
        let mut client = Client::with(&sandbox, offering(encoding));
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        client.open(NAME, &text);
        assert!(client.diagnostics(NAME).is_empty());

        let [start, end] = [0, 1].map(|more| (2, column as u32 + more));
        client.edit(NAME, json!([{ "range": range(start, start), "text": "]" }]));
        let [error] = &client.diagnostics(NAME)[..] else { panic!() };
        assert_eq!(error["range"], range(start, end));
        assert_eq!((&error["code"], &error["severity"]), (&json!("syntax"), &json!(1)));

        client.edit(NAME, json!([{ "range": range(start, end), "text": "" }]));
        assert!(client.diagnostics(NAME).is_empty());
        client.change(NAME, "class");
        assert_eq!(client.diagnostics(NAME).len(), 1);
        client.close(NAME);
        assert!(client.diagnostics(NAME).is_empty());
        client.finish();
    }
    assert_eq!(sandbox.files("."), ["metafront.toml"]);
}

#[test]
fn line_ends_marks_and_wild_positions_are_counted_as_the_client_does() {
    let sandbox = project();
    let mut client = Client::start(&sandbox);
    for (text, at, expected) in [
        ("a\nb\r\nc\rd", (3, 1), "3:1 syntax"),
        ("\u{FEFF}a", (0, 2), "0:2 syntax"),
        ("a\r\nb", (0, 99), "0:1 syntax"),
        ("a\nb", (99, 0), "1:1 syntax"),
        ("a\nb", (u32::MAX, u32::MAX), "1:1 syntax"),
        ("𝒜𝒜", (0, 3), "0:2 syntax"),
    ] {
        client.open("src/a.txt", text);
        assert!(client.diagnostics("src/a.txt").is_empty(), "{text:?}");
        client.edit("src/a.txt", json!([{ "range": range(at, at), "text": ")" }]));
        assert_eq!(places(&client.diagnostics("src/a.txt")), [expected], "{text:?}");
    }
    client.finish();
}

#[test]
fn random_edits_leave_the_server_with_the_clients_text() {
    const PIECES: [&str; 7] = ["a", "é", "中", "𝒜", " ", "\n", "\r"];
    let (sandbox, mut random) = (project(), fastrand::Rng::with_seed(4));
    for encoding in ["utf-16", "utf-8"] {
        let mut client = Client::with(&sandbox, offering(encoding));
        let position = |before: &str| {
            let lines = before.replace("\r\n", "\n").replace('\r', "\n");
            let last = lines.rsplit('\n').next().unwrap();
            let column = if encoding == "utf-8" { last.len() } else { last.encode_utf16().count() };
            (lines.matches('\n').count() as u32, column as u32)
        };
        let mut text = String::new();
        client.open("src/a.txt", &text);
        for _ in 0..40 {
            let changes = Vec::from_iter((0..10).map(|_| {
                let settle = |at| {
                    let at = text.floor_char_boundary(at);
                    at - usize::from(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
                };
                let start = settle(random.usize(..=text.len()));
                let end = settle(start + random.usize(..6));
                let new =
                    String::from_iter((0..random.usize(..4)).map(|_| PIECES[random.usize(..7)]));
                let range = range(position(&text[..start]), position(&text[..end]));
                text.replace_range(start..end, &new);
                json!({ "range": range, "text": new })
            }));
            client.edit("src/a.txt", changes.into());
            let arguments = [client.uri("src/a.txt")];
            let command = json!({ "command": "metafront.showExpansion", "arguments": arguments });
            assert_eq!(client.request("workspace/executeCommand", command)["text"], text);
        }
        client.finish();
    }
}

#[test]
fn changes_that_queue_up_are_checked_together() {
    const CHANGES: usize = 200;
    let sandbox = project();
    let mut client = Client::start(&sandbox);
    client.open("src/a.txt", &"!a ".repeat(20_000));
    client.diagnostics("src/a.txt");
    let change = |version| {
        let params = json!({
            "textDocument": { "uri": client.uri("src/a.txt"), "version": version },
            "contentChanges": [{ "range": range((0, 0), (0, 0)), "text": " " }],
        });
        frame(json!({ "method": "textDocument/didChange", "params": params }).to_string())
    };
    client.write(&Vec::from_iter((10..10 + CHANGES).flat_map(change)));
    let at = (0, CHANGES as u32);
    client.edit("src/a.txt", json!([{ "range": range(at, at), "text": ")" }]));
    assert_eq!(places(&client.diagnostics("src/a.txt")), [format!("0:{CHANGES} syntax")]);
    assert!(client.unread.len() < CHANGES / 2, "{} checks", client.unread.len());
    client.finish();
}

#[test]
fn diagnostics_come_under_the_uri_as_the_client_wrote_it() {
    let sandbox = project();
    let mut client = Client::start(&sandbox);
    let folder = client.uri("src");
    for name in ["a%20b%2520%23.txt", "%c3%a9%F0%9F%98%80.txt", "é 😀.txt", "%61.txt", "x/../b.txt"]
    {
        let uri = format!("{folder}/{name}");
        client.open(&uri, ")");
        assert_eq!(places(&client.diagnostics(&uri)), ["0:0 syntax"], "{uri}");
    }
    client.finish();
}

#[test]
fn a_buffer_without_a_file_goes_by_its_name() {
    let sandbox = project();
    let mut client = Client::start(&sandbox);
    let to_be_saved = client.uri("src/new.txt").replace("file://", "untitled:");
    let old_revision = client.uri("Twice.mf").replace("file://", "git:");
    for (uri, text, expected) in [
        ("untitled:Untitled-1", "anything (", &["0:0 hint"][..]),
        ("untitled:a.txt", "!a", &[]),
        ("untitled:A.mf", "language A { B[b] --> <C> ; }", &["0:23 undefined-name"]),
        (&old_revision, "broken", &[]),
        (&to_be_saved, "!a )", &["0:3 syntax"]),
    ] {
        client.open(uri, text);
        assert_eq!(places(&client.diagnostics(uri)), expected, "{uri}");
    }
    client.finish();
}

#[test]
fn what_rules_say_comes_with_its_notes_and_other_places() {
    let module = r#"extension Unless for Java {
  Statement[unless] --> <? unless ( <Expression> ) { ?> unless ( <Expression c> ) <Block b>
      ==> << if (!(<c>)) <b> >>
    [todo] --> # <Block b> ==> warning << "this is unfinished" >> << <b> >>
    [never] --> ## <Block b> ==> error << "this is forbidden" >> << <b> >>
}"#;
    let project = WORDS_PROJECT.replace("Twice", "Unless");
    let sandbox = Sandbox::new().file("Unless.mf", module).file("metafront.toml", project);
    let mut client = Client::start(&sandbox);
    for (statement, severity) in [("# {}", 2), ("## {}", 1), ("if (a) unless (b) {} else h();", 1)]
    {
        let text = format!("void f() {{\n  {statement}\n}}");
        client.open("src/A.xjava", &text);
        let [found] = &client.diagnostics("src/A.xjava")[..] else { panic!("{statement}") };
        let expanded = sandbox.pipe(&text, "expand -t Unless --message-format json -").messages();
        let (expected, message) = (&expanded[0], found["message"].as_str().unwrap());
        let column = expected["column"].as_u64().unwrap() - 1;
        let place = format!("1:{column} {}", expected["code"].as_str().unwrap());
        assert_eq!(places(std::slice::from_ref(found)), [place]);
        assert_eq!(found["severity"], severity);
        for part in expected["notes"].as_array().unwrap().iter().chain([&expected["message"]]) {
            assert!(message.contains(part.as_str().unwrap()), "{message}");
        }
        let related = found["relatedInformation"].as_array().map_or(0, Vec::len);
        assert_eq!(related + 1, expected["labels"].as_array().unwrap().len());
    }
    client.finish();
}

#[test]
fn an_error_later_in_a_chain_quotes_the_text_that_no_editor_has() {
    let first = "extension Bang for Twice { Item[bang] --> ? <Word w> ==> << (! <w>) >> }";
    let second = r#"extension Twice for Words {
      Item[twice] --> ! <Word w> ==> error << "not twice" >> << <w> >>
    }"#;
    let both = WORDS_PROJECT.replace("\"Twice\"", "'Twice', 'Bang'");
    let sandbox = project().file("Bang.mf", first).file("Twice.mf", second);
    let sandbox = sandbox.file("metafront.toml", both);
    let mut client = Client::start(&sandbox);
    client.open("src/a.txt", "a b ?c");
    let found = client.diagnostics("src/a.txt");
    assert_eq!(places(&found), ["0:0 rule-error"], "{found:?}");
    assert!(found[0]["message"].as_str().unwrap().contains("it is at `! c)`"), "{found:?}");
    client.finish();
}
