//! Answers `initialize`, and notes what the client says of itself.

use gen_lsp_types::{InitializeResult, ServerInfo, Uri};
use lsp_server::ErrorCode;
use serde::Deserialize;
use serde_json::{Value, json};

use super::capabilities::capabilities;
use super::context::{Answer, error};
use super::protocol::abilities::Abilities;
use super::protocol::document::file_path;
use super::protocol::editor::Editor;
use super::protocol::process::Lifeline;

pub(super) fn initialize(
    editor: &mut Editor,
    lifeline: &Lifeline,
    params: &Value,
) -> Answer<Value> {
    if !params.is_object() {
        return Err(error(ErrorCode::InvalidParams, "the params of `initialize` are an object"));
    }
    editor.abilities = Abilities::announced(params);
    editor.highlights_names = params["initializationOptions"]["highlightNames"] != false;
    editor.rereads_files = params["clientInfo"]["name"] != "helix";
    if let Ok(process) = u32::deserialize(&params["processId"]) {
        lifeline.follow(process);
    }

    let folders = params["workspaceFolders"].as_array().into_iter().flatten();
    let uris = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
    editor.folders = uris.filter_map(|uri| file_path(&Uri::deserialize(uri).ok()?)).collect();
    if editor.folders.is_empty() {
        editor.folders.extend(params["rootPath"].as_str().map(Into::into));
    }

    let version = Some(env!("CARGO_PKG_VERSION").to_owned());
    let server_info = Some(ServerInfo { name: "metafront".to_owned(), version });
    Ok(json!(InitializeResult { capabilities: capabilities(&editor.abilities), server_info }))
}
