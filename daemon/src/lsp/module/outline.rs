//! Lists the parts of a module, as a tree or flat.

use gen_lsp_types::{
    BaseSymbolInformation, DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location,
    SymbolInformation, SymbolKind,
};
use metafront_transformations::index::{Heading, Kind};

use super::context::Module;
use crate::lsp::protocol::{Answer, Document};

pub(crate) fn outline(
    module: &Module,
    _: DocumentSymbolParams,
) -> Answer<Option<DocumentSymbolResponse>> {
    let (whole, document) = (module.index().outline(&module.source), module.document);
    Ok(Some(if module.editor.abilities.symbol_trees {
        Vec::from_iter(whole.iter().map(|it| tree(document, it))).into()
    } else {
        Vec::from_iter(whole.iter().flat_map(|it| flat(document, it, None))).into()
    }))
}

#[expect(deprecated, reason = "the field `deprecated` has to be given")]
fn tree(document: &Document, heading: &Heading) -> DocumentSymbol {
    DocumentSymbol {
        name: heading.name.clone(),
        detail: None,
        kind: symbol_kind(heading.kind),
        tags: None,
        deprecated: None,
        range: document.text.range(heading.span.range()),
        selection_range: document.text.range(heading.name_span.range()),
        children: Some(heading.children.iter().map(|it| tree(document, it)).collect()),
    }
}

#[expect(deprecated, reason = "the field `deprecated` has to be given")]
fn flat(
    document: &Document,
    heading: &Heading,
    parent: Option<&Heading>,
) -> Vec<SymbolInformation> {
    let own = SymbolInformation {
        deprecated: None,
        location: Location::new(document.uri.clone(), document.text.range(heading.span.range())),
        base_symbol_information: BaseSymbolInformation {
            name: heading.name.clone(),
            kind: symbol_kind(heading.kind),
            tags: None,
            container_name: parent.map(|it| it.name.clone()),
        },
    };
    let inner = heading.children.iter().flat_map(|it| flat(document, it, Some(heading)));
    [own].into_iter().chain(inner).collect()
}

/// Only kinds that every client has.
fn symbol_kind(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Module => SymbolKind::Module,
        Kind::Terminal => SymbolKind::Constant,
        Kind::Nonterminal => SymbolKind::Class,
        Kind::Production => SymbolKind::Constructor,
        Kind::Rule => SymbolKind::Method,
        Kind::File => SymbolKind::File,
        _ => SymbolKind::Function,
    }
}
