//! Reads the text of a `.mf` file into a [`Module`], by recursive descent.
//!
//! The first word decides which reader takes the file. Grammars are read by the `languages` crate,
//! whose `Cursor` all readers share. With a mending cursor, the same readers skip what is broken
//! and give as much of the tree as there is, which is what the editor needs.

#[cfg(test)]
mod agreement;
mod brackets;
mod common;
mod expressions;
mod lexical;
mod patterns;
mod rules;
mod steps;
mod template_module;
pub(crate) mod text_template;
mod transformation;

use metafront_languages::syntax::{LanguageModule, Name};
use metafront_languages::{Cursor, Diagnostic, Limits, Source, Survey};

use crate::syntax::{Module, ModuleKind};

impl metafront_languages::Module for Module {
    fn read(source: &Source, limits: Limits) -> Result<Self, Vec<Diagnostic>> {
        module(Cursor::new(source, limits))
    }

    fn name(&self) -> &Name {
        &self.grammar().name
    }

    fn imports(&self) -> Vec<&Name> {
        let bases = &self.grammar().extends;
        let others = self.languages().into_iter().filter(|it| !bases.contains(it));
        bases.iter().chain(others).collect()
    }

    fn language(&self) -> Option<&LanguageModule> {
        Some(self.grammar())
    }
}

impl ModuleKind {
    /// The kind of the module in `source`, whatever errors follow its first word.
    ///
    /// ```
    /// use metafront_languages::Source;
    /// use metafront_transformations::ModuleKind;
    ///
    /// let kind = |text: &str| ModuleKind::of(&Source::new("Page.mf", text));
    /// assert_eq!(kind("/* no language */ template Page { oops"), Some(ModuleKind::Template));
    /// assert_eq!(kind("templates"), None);
    /// ```
    pub fn of(source: &Source) -> Option<Self> {
        Self::at(&mut Cursor::new(source, Limits::default()))
    }

    fn at(cursor: &mut Cursor) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| cursor.at_keyword(kind.keyword()))
    }
}

/// Reads `source` again, for what the tree does not keep: the span of each statement, and the
/// keywords that may stand at the `watched` offset.
pub(crate) fn survey(source: &Source, limits: Limits, watched: Option<usize>) -> Survey {
    Survey::of(source, limits, watched, |cursor| _ = module(cursor))
}

/// Takes a whole file.
pub(crate) fn module(mut cursor: Cursor) -> Result<Module, Vec<Diagnostic>> {
    let Some(kind) = ModuleKind::at(&mut cursor) else {
        let error = cursor.expected("`language`, `transformation`, `extension` or `template`");
        return Err(vec![*cursor.or_misspelt(error, &ModuleKind::ALL.map(ModuleKind::keyword))]);
    };
    if kind == ModuleKind::Language {
        return cursor.language().map(Module::Language);
    }
    cursor.advance(kind.keyword().len());
    match kind {
        ModuleKind::Template => template_module::module(&mut cursor).map_err(|error| vec![*error]),
        _ => transformation::module(cursor, kind == ModuleKind::Extension),
    }
}
