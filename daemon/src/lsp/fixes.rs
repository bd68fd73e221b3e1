//! Offers the fixes of `lint` as code actions.

use std::collections::BTreeMap;

use gen_lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, DocumentChange,
    OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextDocumentIdentifier, TextEdit,
    Uri, WorkspaceEdit,
};
use metafront_languages::{Diagnostic, Fix, Location};
use metafront_preprocessor::editing::replacement;

use super::context::Answer;
use super::diagnostics::{home, of_module};
use super::dispatch::Linted;
use super::editor::{Editor, Locator};

pub(super) fn code_actions(
    Linted { editor, document, problems }: &Linted,
    CodeActionParams { range, context, .. }: CodeActionParams,
) -> Answer<Option<Vec<CodeActionResponse>>> {
    let takes_fixes = |kind| matches!(kind, CodeActionKind::QuickFix | CodeActionKind::Empty);
    if context.only.is_some_and(|kinds| !kinds.into_iter().any(takes_fixes)) {
        return Ok(Some(Vec::new()));
    }
    let mut locator = editor.locator();
    let action = |problem: &&Diagnostic| {
        let fix = problem.fix.as_ref()?;
        let (uri, shown) = of_module(&mut locator, problem, &home(problem)?.location)?;
        // The cursor is often beside a short range, so its line will do.
        let is_near =
            shown.range.start.line <= range.end.line && range.start.line <= shown.range.end.line;
        if uri != document.uri || !is_near {
            return None;
        }
        Some(CodeActionResponse::CodeAction(CodeAction {
            title: capitalized(&fix.message),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![shown]),
            is_preferred: Some(true),
            edit: Some(workspace_edit(editor, &mut locator, fix)?),
            ..Default::default()
        }))
    };
    Ok(Some(problems.iter().filter_map(action).collect()))
}

/// With the versions of the buffers where the client can, so that it refuses an edit that is late.
fn workspace_edit(editor: &Editor, locator: &mut Locator, fix: &Fix) -> Option<WorkspaceEdit> {
    let mut files = BTreeMap::<Uri, Vec<TextEdit>>::new();
    for edit in &fix.edits {
        let is_editable = |it: &&Location| !it.source.is_bundled();
        let place = locator.locate(Some(&edit.location).filter(is_editable)?)?;
        files.entry(place.uri).or_default().push(TextEdit::new(place.range, replacement(edit)));
    }
    let edits = editor.capabilities.workspace.as_ref().and_then(|it| it.workspace_edit.as_ref());
    if edits.and_then(|it| it.document_changes) != Some(true) {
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
