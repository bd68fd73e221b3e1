//! The server uses only those parts of the protocol that its client has announced.

use serde_json::{Value, json};

use super::client::{Client, range};
use super::project;
use crate::support::Sandbox;

const MISSPELT: &str = "language W { terminal { Ab = { x } } S[a] --> <Abb> ; }";

fn start(sandbox: &Sandbox, capabilities: Value) -> Client {
    let mut client = Client::spawn(sandbox, sandbox.command("lsp"));
    let name = json!({ "name": "helix" });
    client.initialize_with_only(json!({ "clientInfo": name, "capabilities": capabilities }));
    client
}

fn fixes(client: &mut Client) -> Value {
    client.open("W.mf", MISSPELT);
    let params = client.actions_in("W.mf", range((0, 0), (0, 0)));
    client.request("textDocument/codeAction", params)
}

#[test]
fn a_client_that_announces_nothing_gets_only_the_base_protocol() {
    let sandbox = project();
    let mut client = start(&sandbox, json!({}));
    assert_eq!(client.capabilities["codeActionProvider"], true);
    assert_eq!(client.capabilities.get("workspace"), None);

    client.open("More.mf", "language More extends Json { Value[nil] --> null ; }");
    let published = client.wait_for("textDocument/publishDiagnostics");
    let clash = &published["diagnostics"][0];
    assert_eq!((published.get("version"), clash.get("relatedInformation")), (None, None));
    assert!(clash["message"].as_str().unwrap().contains("\n<bundled>/Json.mf:"), "{clash}");
    assert_eq!(fixes(&mut client), json!([]));

    client.open("src/a.txt", "!a");
    let params = client.actions_in("src/a.txt", range((0, 0), (0, 0)));
    let command = client.request("textDocument/codeAction", params)[0].take();
    client.request("workspace/executeCommand", command);
    client.wait_for("window/showMessage");
    let is_request = |it: &Value| it.get("id").is_some();
    assert!(!client.unread.iter().any(is_request), "{:?}", client.unread);
    client.finish();
}

#[test]
fn without_action_literals_a_fix_is_a_command_that_applies_it_while_it_is_current() {
    let sandbox = Sandbox::new();
    let mut client = start(&sandbox, json!({ "workspace": { "applyEdit": true } }));
    let command = fixes(&mut client)[0].take();
    let commands = client.capabilities["executeCommandProvider"]["commands"].as_array().unwrap();
    assert!(commands.contains(&command["command"]), "{command}");

    client.request("workspace/executeCommand", command.clone());
    let edit = json!({ "range": range((0, 47), (0, 50)), "newText": "Ab" });
    let changes = json!({ "changes": { client.uri("W.mf"): [edit] } });
    assert_eq!(client.wait_for("workspace/applyEdit")["edit"], changes);

    client.change("W.mf", &format!(" {MISSPELT}"));
    let error = client.try_request("workspace/executeCommand", command).unwrap_err();
    assert_eq!(error["message"], "the text has changed since this fix was offered");
    client.finish();
}

#[test]
fn a_fix_is_preferred_only_where_the_client_knows_that() {
    let sandbox = Sandbox::new();
    for knows in [false, true] {
        let kinds = json!({ "codeActionKind": { "valueSet": ["quickfix"] } });
        let actions = json!({ "codeActionLiteralSupport": kinds, "isPreferredSupport": knows });
        let mut client = start(&sandbox, json!({ "textDocument": { "codeAction": actions } }));
        let fix = fixes(&mut client)[0].take();
        assert_eq!(
            (fix["kind"].as_str(), fix.get("isPreferred").is_some()),
            (Some("quickfix"), knows)
        );
        client.finish();
    }
}

#[test]
fn semantic_tokens_have_only_the_types_that_the_client_knows() {
    let sandbox = Sandbox::new();
    let tokens = json!({ "semanticTokens": { "tokenTypes": ["number", "class"] } });
    let mut client = start(&sandbox, json!({ "textDocument": tokens }));
    let legend = &client.capabilities["semanticTokensProvider"]["legend"];
    assert_eq!(legend["tokenTypes"], json!(["number"]));
    client.open("a.json", r#"["a", 12, true, 3]"#);
    let params = json!({ "textDocument": { "uri": client.uri("a.json") } });
    let tokens = client.request("textDocument/semanticTokens/full", params);
    assert_eq!(tokens["data"], json!([0, 6, 2, 0, 0, 0, 10, 1, 0, 0]));
    client.finish();
}
