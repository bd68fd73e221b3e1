//! Offers the fixes of `lint` as code actions, or as commands to a client that has only those.

use std::collections::BTreeMap;

use gen_lsp_types::{
    ApplyWorkspaceEditParams, ApplyWorkspaceEditRequest, CodeAction, CodeActionKind,
    CodeActionParams, CodeActionResponse, Command, DocumentChange, ExecuteCommandParams,
    OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextDocumentIdentifier, TextEdit,
    Uri, WorkspaceEdit,
};
use lsp_server::ErrorCode;
use metafront_languages::{Diagnostic, Fix, Location};
use metafront_preprocessor::replacement;
use serde_json::{Value, json};

use crate::lsp::protocol::diagnostics::{home, of_module};
use crate::lsp::protocol::{Answer, Document, Editor, Locator, error, failed};

/// Its arguments are the URI of a module and the edit of a fix.
pub(crate) const APPLY_FIX: &str = "metafront.applyFix";

/// An open module, once all that is open has been checked as it is now.
pub(crate) struct Linted<'a> {
    pub(crate) editor: &'a Editor,
    pub(crate) document: &'a Document,
    /// Those of all modules.
    pub(crate) problems: Vec<&'a Diagnostic>,
}

pub(crate) fn code_actions(
    Linted { editor, document, problems }: &Linted,
    CodeActionParams { range, context, .. }: CodeActionParams,
) -> Answer<Option<Vec<CodeActionResponse>>> {
    let client = &editor.abilities;
    let takes_fixes = |kind| matches!(kind, CodeActionKind::QuickFix | CodeActionKind::Empty);
    let is_wanted = context.only.is_none_or(|kinds| kinds.into_iter().any(takes_fixes));
    if !is_wanted || !(client.action_literals || client.apply_edit) {
        return Ok(Some(Vec::new()));
    }
    let mut locator = editor.locator();
    let action = |(problem, fix): (&Diagnostic, &Fix)| {
        let (uri, shown) = of_module(&mut locator, problem, &home(problem)?.location)?;
        // The cursor is often beside a short range, so its line will do.
        let is_near =
            shown.range.start.line <= range.end.line && range.start.line <= shown.range.end.line;
        if uri != document.uri || !is_near {
            return None;
        }
        let (title, edit) = (capitalized(&fix.message), workspace_edit(editor, &mut locator, fix)?);
        Some(match client.action_literals {
            true => CodeActionResponse::CodeAction(CodeAction {
                title,
                kind: Some(CodeActionKind::QuickFix),
                diagnostics: Some(vec![shown]),
                is_preferred: client.preferred_actions.then_some(problem.alternative.is_none()),
                edit: Some(edit),
                ..Default::default()
            }),
            false => CodeActionResponse::Command(Command {
                title,
                tooltip: None,
                command: APPLY_FIX.to_owned(),
                arguments: Some(vec![json!(uri), json!(edit)]),
            }),
        })
    };
    let fixes = problems.iter().flat_map(|&problem| problem.fixes().map(move |fix| (problem, fix)));
    Ok(Some(fixes.filter_map(action).collect()))
}

/// Has the client make an edit, if that is still a fix for the texts as they are now.
pub(crate) fn apply(
    Linted { editor, document, problems }: &Linted,
    ExecuteCommandParams { command, arguments, .. }: ExecuteCommandParams,
) -> Answer<Option<Value>> {
    if command != APPLY_FIX {
        return Err(failed(format!("{} is no open program in a known language", document.uri)));
    }
    let Some([_, offered]) = arguments.as_deref() else {
        return Err(error(ErrorCode::InvalidParams, "the arguments are a URI and an edit"));
    };
    if !editor.abilities.apply_edit {
        return Err(failed("the client has not announced `workspace.applyEdit`"));
    }
    let mut locator = editor.locator();
    let current = problems.iter().flat_map(|problem| problem.fixes()).find_map(|fix| {
        let edit = workspace_edit(editor, &mut locator, fix).filter(|it| json!(it) == *offered)?;
        Some(ApplyWorkspaceEditParams {
            label: Some(capitalized(&fix.message)),
            edit,
            metadata: None,
        })
    });
    let params =
        current.ok_or_else(|| failed("the text has changed since this fix was offered"))?;
    editor.output.request::<ApplyWorkspaceEditRequest>(params);
    Ok(None)
}

/// With the versions of the buffers where the client can, so that it refuses an edit that is late.
fn workspace_edit(editor: &Editor, locator: &mut Locator, fix: &Fix) -> Option<WorkspaceEdit> {
    let mut files = BTreeMap::<Uri, Vec<TextEdit>>::new();
    for edit in &fix.edits {
        let is_editable = |it: &&Location| !it.source.is_bundled();
        let place = locator.locate(Some(&edit.location).filter(is_editable)?)?;
        files.entry(place.uri).or_default().push(TextEdit::new(place.range, replacement(edit)));
    }
    if !editor.abilities.versioned_edits {
        let changes = Some(files.into_iter().collect());
        return Some(WorkspaceEdit { changes, ..Default::default() });
    }
    let change = |(uri, edits): (Uri, Vec<TextEdit>)| {
        DocumentChange::TextDocumentEdit(TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier {
                version: editor.documents.get(&uri).map(|it| it.version),
                text_document_identifier: TextDocumentIdentifier { uri },
            },
            edits: edits.into_iter().map(Into::into).collect(),
        })
    };
    let document_changes = Some(files.into_iter().map(change).collect());
    Some(WorkspaceEdit { document_changes, ..Default::default() })
}

fn capitalized(message: &str) -> String {
    let mut characters = message.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
