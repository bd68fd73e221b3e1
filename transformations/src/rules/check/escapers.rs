//! Makes lexical transformers of the escapers in the template modules that a stage's
//! transformations and extensions extend.

use metafront_languages::syntax::Name;
use metafront_languages::{Code, ModuleId, Site};
use metafront_specificity::Symbol;

use super::Context;
use super::signatures::{ResultSignature, Signature, Signatures};
use super::sorts::Sort;
use crate::resolve::ModuleSet;
use crate::rules::pass::{Function, Gathering, Lexical};
use crate::syntax::Transformer;

/// The template modules that the stage extends.
pub(super) fn modules(context: &Context) -> ModuleSet {
    context.members.keys().flat_map(|&it| context.modules.escaper_modules(it)).collect()
}

/// `index` lexical transformers were declared before it.
pub(super) fn signature(
    context: &Context,
    module: ModuleId,
    written: &Transformer,
    index: usize,
) -> Option<Signature> {
    let site = Site { module, span: written.name.span };
    let source = match written.escaped() {
        Some(source) => Some(context.source_symbol(module, source)?),
        None => None,
    };
    let Some(Symbol::Terminal(source)) = source else {
        return context.fail(context.error(Code::BadRule, Transformer::NO_ESCAPER, site));
    };
    let gathering = Gathering::Combined(Function::Concatenation);
    Some(Signature {
        name: written.name.text.clone(),
        parameters: Vec::new(),
        sources: Vec::new(),
        lexical: Some(Lexical { index, source, gives_token: false }),
        results: vec![ResultSignature {
            name: String::new(),
            site: None,
            sort: Sort::Text,
            gathering,
        }],
        shared: None,
        is_enclosing: false,
        site: Some(site),
    })
}

/// Reports a function's `name` that means the escapers of two template modules.
pub(super) fn refuse_namesakes(
    context: &Context,
    signatures: &Signatures,
    module: ModuleId,
    name: &Name,
) -> Option<()> {
    let meanings = context.names.meanings(Site { module, span: name.span });
    let is_escaper = |it: &&Site| context.modules.graph[it.module].templates().is_some();
    if meanings.iter().filter(is_escaper).count() > 1 {
        signatures.find(context, module, name)?;
    }
    Some(())
}
