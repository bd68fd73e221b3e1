//! Answers `initialize`, and notes what the client says of itself.

use gen_lsp_types::{ClientCapabilities, InitializeResult, ServerInfo, Uri};
use lsp_server::ErrorCode;
use serde::Deserialize;
use serde_json::{Value, json};

use super::capabilities::capabilities;
use super::context::{Answer, error};
use super::document::file_path;
use super::editor::Editor;
use super::text::Unit;

pub(super) fn initialize(editor: &mut Editor, params: &Value) -> Answer<Value> {
    if !params.is_object() {
        return Err(error(ErrorCode::InvalidParams, "the params of `initialize` are an object"));
    }
    let offered = params.pointer("/capabilities/general/positionEncodings");
    if offered.and_then(Value::as_array).is_some_and(|it| it.contains(&json!("utf-8"))) {
        editor.unit = Unit::Utf8;
    }
    editor.capabilities = understood(params["capabilities"].clone());
    editor.highlights_names = params["initializationOptions"]["highlightNames"] != false;
    editor.is_helix = params["clientInfo"]["name"] == "helix";

    let folders = params["workspaceFolders"].as_array().into_iter().flatten();
    let uris = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
    editor.folders = uris.filter_map(|uri| file_path(&Uri::deserialize(uri).ok()?)).collect();
    if editor.folders.is_empty() {
        editor.folders.extend(params["rootPath"].as_str().map(Into::into));
    }

    let version = Some(env!("CARGO_PKG_VERSION").to_owned());
    let server_info = Some(ServerInfo { name: "metafront".to_owned(), version });
    Ok(json!(InitializeResult { capabilities: capabilities(editor.unit), server_info }))
}

/// A feature that a client describes wrongly costs only that feature.
fn understood(mut all: Value) -> ClientCapabilities {
    let is_sound = |part: Value| ClientCapabilities::deserialize(part).is_ok();
    if let Some(sections) = all.as_object_mut() {
        sections.retain(|section, features| {
            if let Some(features) = features.as_object_mut() {
                features.retain(|feature, value| is_sound(json!({ section: { feature: value } })));
            }
            is_sound(json!({ section: features }))
        });
    }
    ClientCapabilities::deserialize(all).unwrap_or_default()
}
