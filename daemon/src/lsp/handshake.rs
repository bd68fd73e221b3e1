//! Answers `initialize`, in which client and server tell each other what they can do.

use gen_lsp_types::{
    CodeActionKind, CodeActionOptions, ExecuteCommandOptions, InitializeResult,
    PositionEncodingKind, ServerCapabilities, ServerInfo, TextDocumentSyncKind,
    TextDocumentSyncOptions, Uri, WorkspaceFoldersServerCapabilities, WorkspaceOptions,
};
use lsp_server::ErrorCode;
use serde::Deserialize;
use serde_json::{Value, json};

use super::module::completion_options;
use super::module::fixes::APPLY_FIX;
use super::program::{SHOW_EXPANSION, semantic_tokens_options};
use super::protocol::{Abilities, Answer, Editor, ProcessMonitor, Unit, error, file_path};

pub(super) fn initialize(
    editor: &mut Editor,
    monitor: &ProcessMonitor,
    params: &Value,
) -> Answer<Value> {
    if !params.is_object() {
        return Err(error(ErrorCode::InvalidParams, "the params of `initialize` are an object"));
    }
    editor.abilities = Abilities::announced(params);
    if let Ok(process) = u32::deserialize(&params["processId"]) {
        monitor.follow(process);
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

/// What the server tells the client that it can do.
fn capabilities(client: &Abilities) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::Incremental),
        save: Some(true.into()),
        ..Default::default()
    };
    let actions = CodeActionOptions {
        code_action_kinds: Some(vec![CodeActionKind::QuickFix, CodeActionKind::Source]),
        ..Default::default()
    };
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(true.into()),
    };
    ServerCapabilities {
        position_encoding: Some(match client.unit {
            Unit::Utf8 => PositionEncodingKind::UTF8,
            Unit::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        workspace: client
            .workspace_folders
            .then(|| WorkspaceOptions { workspace_folders: Some(folders), ..Default::default() }),
        code_action_provider: Some(if client.action_literals {
            actions.into()
        } else {
            true.into()
        }),
        hover_provider: Some(true.into()),
        definition_provider: Some(true.into()),
        references_provider: Some(true.into()),
        document_symbol_provider: Some(true.into()),
        completion_provider: Some(completion_options()),
        semantic_tokens_provider: Some(semantic_tokens_options(client).into()),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: [SHOW_EXPANSION, APPLY_FIX].map(str::to_owned).into(),
            ..Default::default()
        }),
        ..Default::default()
    }
}
