//! The life of a server, and messages that are none.

use serde_json::{Value, json};

use super::client::{Client, frame, places, range};
use super::{WORDS_PROJECT, project};
use crate::support::Sandbox;

const PARSE_ERROR: i32 = -32700;
const INVALID_REQUEST: i32 = -32600;
const METHOD_NOT_FOUND: i32 = -32601;
const INVALID_PARAMS: i32 = -32602;
const NOT_INITIALIZED: i32 = -32002;

#[track_caller]
fn refusal(client: &mut Client, method: &str, params: Value) -> Value {
    client.try_request(method, params).unwrap_err()["code"].take()
}

#[test]
fn requests_are_refused_before_initialize_and_after_shutdown() {
    let sandbox = project();
    let mut client = Client::spawn(&sandbox, sandbox.command("lsp"));
    client.open("src/early.txt", "(");
    assert_eq!(refusal(&mut client, "shutdown", Value::Null), NOT_INITIALIZED);
    assert_eq!(refusal(&mut client, "initialize", json!(7)), INVALID_PARAMS);
    client
        .initialize(json!({ "capabilities": { "workspace": [], "textDocument": { "hover": 1 } } }));
    assert_eq!(client.capabilities["positionEncoding"], "utf-16");
    assert_eq!(refusal(&mut client, "initialize", json!({})), INVALID_REQUEST);
    client.open("src/a.txt", "a");
    assert!(client.diagnostics("src/a.txt").is_empty());
    assert_eq!(client.published.len(), 1);

    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    assert_eq!(refusal(&mut client, "textDocument/codeAction", json!({})), INVALID_REQUEST);
    client.notify("exit", Value::Null);
    assert_eq!(client.status(), Some(0));
}

#[test]
fn the_status_says_whether_a_shutdown_came_first() {
    let sandbox = Sandbox::new();
    let mut client = Client::start(&sandbox);
    client.notify("exit", Value::Null);
    assert_eq!(client.status(), Some(1));

    let mut client = Client::start(&sandbox);
    client.write(b"Content-Length: 100\r\n\r\n{");
    client.hang_up();
    assert_eq!(client.status(), Some(1));

    let mut client = Client::start(&sandbox);
    client.ask("shutdown", Value::Null);
    client.hang_up();
    assert_eq!(client.status(), Some(0));
}

#[test]
fn a_malformed_message_gets_one_error_and_the_server_goes_on() {
    let body = r#"{"jsonrpc":"2.0","id":"x","method":"shutdown"}"#;
    let headed = |header: &str| format!("{header}{body}").into_bytes();
    let (null, id) = (Value::Null, json!("x"));
    let cases = [
        (frame("{ not json"), &null, PARSE_ERROR),
        (frame(""), &null, PARSE_ERROR),
        (frame(b"\xff\xfe"), &null, PARSE_ERROR),
        (frame("[".repeat(100_000)), &null, PARSE_ERROR),
        (frame(b"{\"id\":\"x\",\"method\":\"\xff\"}"), &id, PARSE_ERROR),
        (frame(r#"{"id":"x","method":"\ud83d"}"#), &id, PARSE_ERROR),
        (headed(""), &null, PARSE_ERROR),
        (headed("no header\r\n\r\n"), &null, PARSE_ERROR),
        (headed("Content-Type: text/plain\r\n\r\n"), &null, PARSE_ERROR),
        (headed("Content-Length: many\r\n\r\n"), &null, PARSE_ERROR),
        (headed("Content-Length: -1\r\n\r\n"), &null, PARSE_ERROR),
        (headed("Content-Length: 999999999999\r\n\r\n"), &null, PARSE_ERROR),
        (vec![0xFF; 4096 * 5 - 7], &null, PARSE_ERROR),
        (frame("[1, 2]"), &null, INVALID_REQUEST),
        (frame("null"), &null, INVALID_REQUEST),
        (frame(r#"{"id":"x"}"#), &id, INVALID_REQUEST),
        (frame(r#"{"id":"x","method":7}"#), &id, INVALID_REQUEST),
        (frame(r#"{"id":{},"method":"shutdown"}"#), &null, INVALID_REQUEST),
        (frame(r#"{"id":"x","method":"no/such"}"#), &id, METHOD_NOT_FOUND),
        (
            frame(r#"{"id":"x","method":"textDocument/codeAction","params":[]}"#),
            &id,
            INVALID_PARAMS,
        ),
    ];
    let sandbox = project();
    let mut client = Client::start(&sandbox);
    client.open("src/a.txt", "a");
    for (index, (bytes, id, code)) in cases.iter().enumerate() {
        client.write(bytes);
        client.change("src/a.txt", &format!("{})", " ".repeat(index)));
        assert_eq!(places(&client.diagnostics("src/a.txt")), [format!("0:{index} syntax")]);
        assert_eq!(client.response(id).unwrap_err()["code"], *code, "case {index}");
        assert!(client.unread.iter().all(|it| it.get("error").is_none()), "case {index}");
    }
    client.finish();
}

#[test]
fn harmless_oddities_are_taken_without_a_word() {
    let sandbox = project();
    let mut client = Client::start(&sandbox);
    client.write(&frame(r#"{"jsonrpc":"2.0","id":1,"result":null}"#));
    client.notify("$/unknown", json!({}));
    client.notify("$/cancelRequest", json!({ "id": 999 }));
    let body = r#"{"id":"x","method":"shutdown"}"#;
    client.write(
        format!("\r\nContent-Type: a\r\ncontent-length:{}\n\n{body}", body.len()).as_bytes(),
    );
    assert_eq!(client.response(&json!("x")), Ok(Value::Null));
    assert!(client.unread.is_empty(), "{:?}", client.unread);
}

#[test]
fn a_bad_notification_is_logged_and_changes_no_text() {
    let sandbox = project();
    let mut client = Client::start(&sandbox);
    client.open("src/a.txt", "a )");
    let change = |uri: String, change| json!({ "textDocument": { "uri": uri, "version": 1 }, "contentChanges": [change] });
    for params in [
        json!(null),
        change(client.uri("src/closed.txt"), json!({ "text": "" })),
        change(client.uri("src/a.txt"), json!({ "text": "", "range": { "start": -1 } })),
    ] {
        client.notify("textDocument/didChange", params);
        assert!(client.wait_for("window/logMessage")["message"].to_string().contains("ignored"));
    }
    client.edit("src/a.txt", json!([{ "range": range((0, 0), (0, 0)), "text": "b" }]));
    assert_eq!(places(&client.diagnostics("src/a.txt")), ["0:3 syntax"]);
    client.finish();
}

#[test]
fn an_edit_that_is_not_unicode_keeps_its_length() {
    let sandbox = project();
    let mut client = Client::start(&sandbox);
    for (name, odd) in [("src/a.txt", &b"\\ud83d"[..]), ("src/b.txt", b"\xff")] {
        client.open(name, "");
        let params = json!({
            "textDocument": { "uri": client.uri(name), "version": 1 },
            "contentChanges": [{ "text": "a ODD b )" }],
        });
        let message = json!({ "method": "textDocument/didChange", "params": params }).to_string();
        let (before, after) = message.split_once("ODD").unwrap();
        client.write(&frame([before.as_bytes(), odd, after.as_bytes()].concat()));
        client.edit(name, json!([{ "range": range((0, 2), (0, 3)), "text": "" }]));
        assert_eq!(places(&client.diagnostics(name)), ["0:5 syntax"]);
    }
    client.finish();
}

/// A module that is a pipe is loaded for as long as nobody writes to it.
#[cfg(unix)]
#[test]
fn a_request_that_waits_can_be_cancelled_and_holds_up_no_other() {
    let slow = WORDS_PROJECT.replace("Twice", "Slow.mf");
    let sandbox = project().file("slow/metafront.toml", slow);
    let pipe = sandbox.path("slow/Slow.mf");
    assert!(std::process::Command::new("mkfifo").arg(pipe).status().unwrap().success());
    let mut client = Client::start(&sandbox);
    client.open("src/a.txt", "a");
    client.diagnostics("src/a.txt");

    client.open("slow/src/b.txt", "b");
    let params = client.actions_in("slow/src/b.txt", range((0, 0), (0, 0)));
    let [first, second] = [(); 2].map(|()| client.ask("textDocument/codeAction", params.clone()));
    client.change("src/a.txt", ")");
    assert_eq!(places(&client.diagnostics("src/a.txt")), ["0:0 syntax"]);
    client.notify("$/cancelRequest", json!({ "id": first }));
    assert_eq!(client.response(&first).unwrap_err()["code"], -32800);
    client.change("slow/src/b.txt", "c");
    assert_eq!(client.response(&second).unwrap_err()["code"], -32801);
    client.finish();
}
