//! Answers the requests about one place in a program.

use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse, Definition,
    DefinitionParams, DefinitionResponse, Hover, HoverParams, TextEdit,
};
use metafront_transformations::Pipeline;

use super::appearance::View;
use super::completion::{Keyword, keywords};
use super::hover::{Rules, describe};
use crate::lsp::protocol::{Answer, markup};
use crate::lsp::workspace::Program;

pub(crate) fn hover(program: &mut Program, params: HoverParams) -> Answer<Option<Hover>> {
    let (text, syntax) = (&program.document.text, View::of_program(program).syntax);
    let (Some(syntax), Some(pipeline), Some(expander)) =
        (syntax, program.pipeline, program.expander.as_deref_mut())
    else {
        return Ok(None);
    };
    let Program { is_pretty, is_current, .. } = *program;
    let rules = Rules { pipeline, expander, name: program.document.name(), is_pretty, is_current };
    let offset = text.offset(params.text_document_position_params.position);
    let client = &program.editor.abilities;
    let said = describe(&syntax, rules, offset);
    Ok(said.map(|(span, blocks)| markup::hover(&blocks, text.range(span), client)))
}

/// The label of the production that read the token.
pub(crate) fn definition(
    program: &mut Program,
    params: DefinitionParams,
) -> Answer<Option<DefinitionResponse>> {
    let offset = program.document.text.offset(params.text_document_position_params.position);
    let place = View::of_program(program).syntax.and_then(|syntax| {
        let reader = syntax.tokens[syntax.token_near(offset)?].reader;
        let label = syntax.language.location(syntax.language.label_site(reader));
        program.editor.locator().locate(&label)
    });
    Ok(place.map(|place| Definition::Location(place).into()))
}

pub(crate) fn completion(
    program: &mut Program,
    params: CompletionParams,
) -> Answer<Option<CompletionResponse>> {
    let text = &program.document.text;
    let cursor = text.offset(params.text_document_position_params.position);
    let item = |Keyword { text: keyword, replaces, modules }| CompletionItem {
        kind: Some(CompletionItemKind::Keyword),
        detail: (!modules.is_empty()).then(|| modules.join(", ")),
        text_edit: Some(TextEdit::new(text.range(replaces), keyword.clone()).into()),
        label: keyword,
        ..Default::default()
    };
    Ok(View::of_program(program).syntax.map(|syntax| {
        let target = program.pipeline.map(Pipeline::target);
        let keywords = keywords(&syntax, program.parser, target, cursor);
        CompletionResponse::CompletionItemList(keywords.into_iter().map(item).collect())
    }))
}
