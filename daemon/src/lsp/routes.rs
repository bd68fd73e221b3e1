//! Lists which handler answers which request, for each kind of document.

use gen_lsp_types::{
    CodeActionRequest, CompletionRequest, DefinitionRequest, DocumentSymbolRequest,
    ExecuteCommandRequest, FoldingRangeRequest, HoverRequest, ReferencesRequest,
    SelectionRangeRequest, SemanticTokensRangeRequest, SemanticTokensRequest,
};

use super::dispatch::Routes;
use super::module::{self, fixes};
use super::program;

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
        .both::<SemanticTokensRequest>(|view, _| view.tokens(None))
        .both::<SemanticTokensRangeRequest>(|view, params| view.tokens(Some(params.range)))
        .both::<FoldingRangeRequest>(|view, _| view.folds())
        .both::<SelectionRangeRequest>(|view, params| view.selections(&params.positions))
        .module::<HoverRequest>(module::hover)
        .module::<DefinitionRequest>(module::definition)
        .module::<ReferencesRequest>(module::references)
        .module::<DocumentSymbolRequest>(module::outline)
        .module::<CompletionRequest>(module::completion)
        .linted::<CodeActionRequest>(fixes::code_actions)
        .linted::<ExecuteCommandRequest>(fixes::apply)
}
