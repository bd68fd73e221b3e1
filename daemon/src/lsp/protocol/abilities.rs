//! Records what the client has announced that it can do (its capabilities).
//!
//! Every optional part of the protocol that the server uses has a field here. What is missing from
//! the announcement, or has the wrong form, counts as not supported.

use serde_json::{Value, json};

use super::text::Unit;

#[derive(Default)]
pub(crate) struct Abilities {
    pub(crate) unit: Unit,
    pub(crate) workspace_folders: bool,
    pub(crate) show_document: bool,

    pub(crate) diagnostic_versions: bool,
    pub(crate) related_information: bool,

    pub(crate) action_literals: bool,
    pub(crate) preferred_actions: bool,
    pub(crate) apply_edit: bool,
    pub(crate) versioned_edits: bool,

    /// Whether it prefers that to plain text.
    pub(crate) markdown_hovers: bool,
    pub(crate) symbol_trees: bool,
    pub(crate) folds_only_lines: bool,
    pub(crate) most_folds: Option<usize>,

    /// `None` if it has not said which types of semantic tokens it knows.
    token_types: Option<Vec<Value>>,
    pub(crate) token_refresh: bool,
    /// Whether it wants names among the semantic tokens. Its own grammar may tell more about them.
    pub(crate) highlights_names: bool,
    /// Whether it shows the new text of an open file that has changed on disk. Helix does not.
    pub(crate) rereads_files: bool,
}

impl Abilities {
    /// Reads the params of `initialize`.
    pub(crate) fn announced(params: &Value) -> Self {
        let all = &params["capabilities"];
        let (workspace, document) = (&all["workspace"], &all["textDocument"]);
        let (diagnostics, actions) = (&document["publishDiagnostics"], &document["codeAction"]);
        let encodings = all["general"]["positionEncodings"].as_array();
        let has_utf8 = encodings.is_some_and(|it| it.contains(&json!("utf-8")));
        let folds = &document["foldingRange"];
        Self {
            unit: if has_utf8 { Unit::Utf8 } else { Unit::Utf16 },
            workspace_folders: workspace["workspaceFolders"] == true,
            // Helix can show a document but does not announce it, so its settings do.
            show_document: all["window"]["showDocument"]["support"] == true
                || params["initializationOptions"]["showDocument"] == true,
            diagnostic_versions: diagnostics["versionSupport"] == true,
            related_information: diagnostics["relatedInformation"] == true,
            action_literals: actions["codeActionLiteralSupport"].is_object(),
            preferred_actions: actions["isPreferredSupport"] == true,
            apply_edit: workspace["applyEdit"] == true,
            versioned_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            markdown_hovers: document["hover"]["contentFormat"][0] == "markdown",
            symbol_trees: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            folds_only_lines: folds["lineFoldingOnly"] == true,
            most_folds: folds["rangeLimit"].as_u64().and_then(|it| it.try_into().ok()),
            token_types: document["semanticTokens"]["tokenTypes"].as_array().cloned(),
            token_refresh: workspace["semanticTokens"]["refreshSupport"] == true,
            highlights_names: params["initializationOptions"]["highlightNames"] != false,
            rereads_files: params["clientInfo"]["name"] != "helix",
        }
    }

    /// A client that lists no types, and asks for tokens all the same, goes by the server's legend.
    pub(crate) fn knows_token_type(&self, name: &str) -> bool {
        self.token_types.as_ref().is_none_or(|types| types.iter().any(|it| it == name))
    }
}
