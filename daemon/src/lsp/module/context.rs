//! Gathers what a handler needs to know of an open module: its source, and how to find its imports.

use std::path::Path;

use metafront_languages::{Limits, ModuleFinder, Source};
use metafront_preprocessor::Finder;
use metafront_transformations::Loader;
use metafront_transformations::index::Index;
use serde_json::Value;

use crate::lsp::protocol::{Answer, Document, Editor, failed};
use crate::lsp::workspace::{Task, Workspace};

/// An open `.mf` file.
pub(crate) struct Module<'a> {
    pub(crate) editor: &'a Editor,
    pub(crate) document: &'a Document,
    /// The buffer, as the finder names it.
    pub(super) source: Source,
    /// What is checked together. `source` is one of these, or is imported by one.
    pub(super) roots: Vec<Source>,
    /// Sees unsaved buffers.
    pub(super) finder: &'a dyn ModuleFinder,
    pub(super) limits: Limits,
}

impl<'a> Module<'a> {
    /// A read-only copy of the bundled module `original`. One that another build has made may differ.
    pub(crate) fn of_copy(
        editor: &'a Editor,
        document: &'a Document,
        original: &Source,
        limits: Limits,
    ) -> Self {
        static NO_FILES: Vec<Source> = Vec::new();
        let is_same = original.text() == document.text.as_str();
        let source = if is_same { original.clone() } else { buffer(document) };
        Self { editor, document, roots: vec![source.clone()], source, finder: &NO_FILES, limits }
    }

    pub(super) fn loader(&self) -> Loader<'a> {
        Loader::new(self.finder).with_limits(self.limits)
    }

    /// The names of this module and of its imports.
    pub(super) fn index(&self) -> Index {
        self.loader().index(std::slice::from_ref(&self.source))
    }
}

/// Runs `handler` on a module of the user's, which the tasks of `lints` know by `path`.
pub(crate) fn with_module(
    editor: &Editor,
    workspace: &Workspace,
    document: &Document,
    lints: &[Task],
    path: &Path,
    handler: impl FnOnce(&Module) -> Answer<Value>,
) -> Answer<Value> {
    let mut options = lints[0].options(&workspace.options);
    options.search.retain(|folder| folder.is_dir());
    let finder = Finder::new(&options).map_err(|error| failed(error.to_string()))?;
    let mut roots = Vec::new();
    for root in lints.iter().flat_map(|it| &it.modules).filter_map(|it| finder.root(it).ok()) {
        if !roots.contains(&root) {
            roots.push(root);
        }
    }
    // Of two buffers for one file, the finder sees only one.
    let source = finder.root(path).ok().filter(|it| it.text() == document.text.as_str());
    let source = source.unwrap_or_else(|| {
        roots = vec![buffer(document)];
        roots[0].clone()
    });
    let (finder, limits) = (finder.imports(), options.limits);
    handler(&Module { editor, document, source, roots, finder, limits })
}

fn buffer(document: &Document) -> Source {
    Source::new(document.name(), document.text.as_str())
}
