//! Leads from a name to its declaration, and to its other uses.

use std::collections::BTreeMap;

use gen_lsp_types::{Definition, DefinitionParams, DefinitionResponse, Location, ReferenceParams};

use super::context::Module;
use super::users;
use crate::lsp::protocol::Answer;

pub(crate) fn definition(
    module: &Module,
    params: DefinitionParams,
) -> Answer<Option<DefinitionResponse>> {
    let offset = module.document.text.offset(params.text_document_position_params.position);
    let places = module.editor.locations(&module.index().definitions(&module.source, offset));
    Ok((!places.is_empty()).then(|| Definition::LocationList(places).into()))
}

pub(crate) fn references(
    module: &Module,
    params: ReferenceParams,
) -> Answer<Option<Vec<Location>>> {
    let offset = module.document.text.offset(params.text_document_position_params.position);
    let (indexes, with_declaration) = (users::indexes(module), params.context.include_declaration);
    let mut found = indexes[0].references(&module.source, offset, with_declaration);
    for declared in indexes[0].definitions(&module.source, offset) {
        for index in &indexes[1..] {
            found.extend(index.references(&declared.source, declared.span.start, with_declaration));
        }
    }
    let keyed =
        |it: Location| ((it.uri.clone(), it.range.start.line, it.range.start.character), it);
    let places: BTreeMap<_, _> = module.editor.locations(&found).into_iter().map(keyed).collect();
    Ok(Some(places.into_values().collect()))
}
