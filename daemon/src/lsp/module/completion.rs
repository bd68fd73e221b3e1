//! Offers the names and keywords that fit at the cursor.

use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionOptions, CompletionParams, CompletionResponse,
    TextEdit,
};
use metafront_transformations::index::{Completion, Kind};

use super::context::Module;
use crate::lsp::protocol::Answer;

pub(crate) fn completion_options() -> CompletionOptions {
    let before_names = ["<", "[", ".", "%"].map(str::to_owned);
    CompletionOptions { trigger_characters: Some(before_names.into()), ..Default::default() }
}

pub(crate) fn completion(
    module: &Module,
    params: CompletionParams,
) -> Answer<Option<CompletionResponse>> {
    let text = &module.document.text;
    let offset = text.offset(params.text_document_position_params.position);
    let item = |Completion { name, kind, detail, typed, .. }| CompletionItem {
        kind: Some(item_kind(kind)),
        detail,
        text_edit: Some(TextEdit::new(text.range(typed.range()), name.clone()).into()),
        label: name,
        ..Default::default()
    };
    let items = module.loader().completions(&module.source, offset).into_iter().map(item);
    Ok(Some(CompletionResponse::CompletionItemList(items.collect())))
}

/// Only kinds that every client has.
fn item_kind(kind: Kind) -> CompletionItemKind {
    match kind {
        Kind::Module => CompletionItemKind::Module,
        Kind::Terminal => CompletionItemKind::Value,
        Kind::Nonterminal => CompletionItemKind::Class,
        Kind::Production => CompletionItemKind::Constructor,
        Kind::Transformer | Kind::Template | Kind::Function => CompletionItemKind::Function,
        Kind::Result => CompletionItemKind::Field,
        Kind::Keyword => CompletionItemKind::Keyword,
        _ => CompletionItemKind::Variable,
    }
}
