//! Which handler answers which request, for each kind of document.

use gen_lsp_types::{
    CodeActionRequest, CompletionRequest, DefinitionRequest, DocumentSymbolRequest,
    ExecuteCommandRequest, FoldingRangeRequest, HoverRequest, ReferencesRequest,
    SelectionRangeRequest, SemanticTokensRangeRequest, SemanticTokensRequest,
};

use super::dispatch::Routes;
use super::module::{self, fixes};
use super::program::{self, View};

pub(super) fn routes() -> Routes {
    Routes::default()
        .program::<HoverRequest>(program::hover)
        .program::<DefinitionRequest>(program::definition)
        // The characters that open a list are those of modules.
        .program::<CompletionRequest>(|it, params| {
            match params.context.as_ref().and_then(|it| it.trigger_character.as_ref()) {
                Some(_) => Ok(None),
                None => program::completion(it, params),
            }
        })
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
        .module::<HoverRequest>(module::hover)
        .module::<DefinitionRequest>(module::definition)
        .module::<ReferencesRequest>(module::references)
        .module::<DocumentSymbolRequest>(module::outline)
        .module::<CompletionRequest>(module::completion)
        .linted::<CodeActionRequest>(fixes::code_actions)
        .linted::<ExecuteCommandRequest>(fixes::apply)
}
