//! Which handler answers which request, for each kind of document.

use gen_lsp_types::CodeActionRequest;

use super::dispatch::Routes;
use super::fixes;

pub(super) fn routes() -> Routes {
    Routes::default().linted::<CodeActionRequest>(fixes::code_actions)
}
