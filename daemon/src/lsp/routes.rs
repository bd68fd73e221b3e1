//! Which handler answers which request, for each kind of document.

use gen_lsp_types::{
    CodeActionRequest, CompletionRequest, DefinitionRequest, ExecuteCommandRequest,
    FoldingRangeRequest, HoverRequest, SelectionRangeRequest, SemanticTokensRangeRequest,
    SemanticTokensRequest,
};

use super::dispatch::Routes;
use super::fixes;
use super::program::{self, View};

pub(super) fn routes() -> Routes {
    Routes::default()
        .program::<HoverRequest>(program::hover)
        .program::<DefinitionRequest>(program::definition)
        .program::<CompletionRequest>(program::completion)
        .program::<CodeActionRequest>(program::code_actions)
        .program::<ExecuteCommandRequest>(program::show_expansion)
        .program::<SemanticTokensRequest>(|it, _| Ok(View::of_program(it).tokens(None)))
        .module::<SemanticTokensRequest>(|it, _| Ok(View::of_module(it).tokens(None)))
        .program::<SemanticTokensRangeRequest>(|it, params| {
            Ok(View::of_program(it).tokens(Some(params.range)))
        })
        .module::<SemanticTokensRangeRequest>(|it, params| {
            Ok(View::of_module(it).tokens(Some(params.range)))
        })
        .program::<FoldingRangeRequest>(|it, _| Ok(View::of_program(it).folds()))
        .module::<FoldingRangeRequest>(|it, _| Ok(View::of_module(it).folds()))
        .program::<SelectionRangeRequest>(|it, params| {
            Ok(View::of_program(it).selections(&params.positions))
        })
        .module::<SelectionRangeRequest>(|it, params| {
            Ok(View::of_module(it).selections(&params.positions))
        })
        .linted::<CodeActionRequest>(fixes::code_actions)
}
