//! Shows how a name is declared.

use gen_lsp_types::{Hover, HoverParams};
use metafront_transformations::index::{Description, Index, Kind};

use super::context::Module;
use super::users;
use crate::lsp::protocol::Answer;
use crate::lsp::protocol::markup::{self, Block};

pub(crate) fn hover(module: &Module, params: HoverParams) -> Answer<Option<Hover>> {
    let text = &module.document.text;
    let offset = text.offset(params.text_document_position_params.position);
    let mut meanings = module.index().describe(&module.source, offset);
    let Some(name) = meanings.first().map(|it| it.span) else { return Ok(None) };
    if meanings.iter().any(|it| it.kind == Kind::Nonterminal) {
        let indexes = users::indexes(module);
        meanings.iter_mut().for_each(|meaning| add_labels(meaning, &indexes));
    }
    let blocks: Vec<_> = meanings.into_iter().flat_map(blocks).collect();
    Ok(Some(markup::hover(&blocks, text.range(name.range()), &module.editor.abilities)))
}

/// Adds the productions of extensions that the module does not import.
fn add_labels(meaning: &mut Description, indexes: &[Index]) {
    let declared = &meaning.location;
    let others = indexes.iter().flat_map(|it| it.describe(&declared.source, declared.span.start));
    for labels in others.flat_map(|it| it.labels) {
        if !meaning.labels.contains(&labels) {
            meaning.labels.push(labels);
        }
    }
}

fn blocks(
    Description { kind, module, declaration, comment, labels, .. }: Description,
) -> Vec<Block> {
    let mut blocks = vec![Block::Code { language: "metafront".to_owned(), text: declaration }];
    let noun = match kind {
        Kind::Terminal => Some("A terminal"),
        Kind::Nonterminal => Some("A nonterminal"),
        Kind::Production => Some("A production"),
        Kind::Transformer => Some("A transformer"),
        Kind::Template => Some("A template"),
        Kind::Parameter => Some("A parameter"),
        Kind::Result => Some("A result"),
        _ => None,
    };
    blocks.extend(noun.map(|noun| Block::Prose(format!("{noun} in `{module}`."))));
    blocks.extend(comment.into_iter().map(Block::Prose));
    blocks.extend(labels.iter().map(|(module, labels)| {
        Block::Prose(format!("Productions in `{module}`: `{}`", labels.join("`, `")))
    }));
    blocks
}
