//! Reads a module that may be half typed, and keeps as much of it as makes sense.

use metafront_languages::syntax::{Declaration, LanguageModule, Name};
use metafront_languages::{Cursor, Limits, Source, Span};
use rustc_hash::FxHashSet;

use crate::syntax::Module;

/// A text that does not start like a module is a language with no name.
pub(super) fn read(source: &Source, limits: Limits) -> Module {
    let Ok(mut module) = crate::syntax::read::module(Cursor::mending(source, limits)) else {
        let name = Name { text: String::new(), span: Span::default() };
        let language = LanguageModule::new(name, Vec::new());
        return Module::Language(language);
    };
    // A broken statement is read twice, and may have declared something each time.
    let (declarations, mut seen) = (&mut module.grammar_mut().declarations, FxHashSet::default());
    declarations.reverse();
    declarations.retain(|declaration| place(declaration).is_none_or(|place| seen.insert(place)));
    declarations.reverse();
    module
}

fn place(declaration: &Declaration) -> Option<Span> {
    match declaration {
        Declaration::Start(name)
        | Declaration::Terminal { name, .. }
        | Declaration::Nonterminal { name, .. }
        | Declaration::Precedence { name, .. } => Some(name.span),
        Declaration::Level { level, .. } => Some(level.name.span),
        Declaration::Production(production) => Some(production.label.span),
        _ => None,
    }
}
