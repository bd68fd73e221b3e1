//! Checks and compiles the modules that a [`Finder`] finds, through the cache.

use std::path::{Path, PathBuf};

use metafront_languages::{Code, Diagnostic, Language, ModuleFinder, Severity, Source};
use metafront_transformations::{Loader, ModuleKind, Pipeline, Renderer};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::cache::get_or_compile;
use crate::{Error, Finder, Options};

impl Options {
    /// Checks modules together, and returns their warnings if they have no error.
    pub fn lint(&self, modules: &[impl AsRef<Path>]) -> Result<Vec<Diagnostic>, Error> {
        Finder::new(self)?.lint(&owned(modules))
    }
}

impl Finder<'_> {
    /// Checks modules together, and returns their warnings if they have no error.
    pub fn lint(&self, modules: &[PathBuf]) -> Result<Vec<Diagnostic>, Error> {
        let (roots, unread) = self.roots(modules);
        let loader = self.loader(self).with_threads(self.options.thread_count());
        let found = if roots.is_empty() { Vec::new() } else { loader.lint(&roots) };
        match unread {
            Some(error) => Err(error.and(found.into())),
            None if found.iter().any(|it| it.severity == Severity::Error) => Err(found.into()),
            None => Ok(found),
        }
    }

    /// Loads a language or an extension, to parse with.
    pub fn language(&self, module: &Path) -> Result<Language, Error> {
        self.load(&[module], ModuleKind::Language, |loader, roots| loader.language(&roots[0]))
    }

    /// Loads transformations and extensions, in any order, to expand with.
    pub fn pipeline(&self, modules: &[PathBuf]) -> Result<Pipeline, Error> {
        self.load(modules, ModuleKind::Transformation, |loader, roots| loader.pipeline(roots))
    }

    /// Loads a template module, to render with.
    pub fn renderer(&self, module: &Path) -> Result<Renderer, Error> {
        self.load(&[module], ModuleKind::Template, |loader, roots| loader.renderer(&roots[0]))
    }

    pub(crate) fn loader<'f>(&self, imports: &'f dyn ModuleFinder) -> Loader<'f> {
        Loader::new(imports).with_limits(self.options.limits)
    }

    fn load<T: Serialize + DeserializeOwned>(
        &self,
        modules: &[impl AsRef<Path>],
        wanted: ModuleKind,
        compile: impl FnOnce(Loader, &[Source]) -> Result<T, Vec<Diagnostic>>,
    ) -> Result<T, Error> {
        let loaded = match self.roots(modules) {
            (_, Some(unread)) => Err(unread),
            (roots, None) => get_or_compile(self, &roots, |it| compile(self.loader(it), &roots))
                .map_err(|found| blame(found, &roots, wanted)),
        };
        loaded.map_err(|error| error.with_module_files(self.tried()))
    }

    /// Those of `modules` that could be read, and the errors of the rest.
    fn roots(&self, modules: &[impl AsRef<Path>]) -> (Vec<Source>, Option<Error>) {
        let mut errors = Vec::new();
        let read = modules.iter().map(|it| self.root(it.as_ref()).map_err(|it| errors.push(it)));
        (read.flatten().collect(), errors.into_iter().reduce(Error::and))
    }
}

/// Asking for a module of the wrong kind is a mistake in the request, not in the module.
fn blame(found: Vec<Diagnostic>, roots: &[Source], wanted: ModuleKind) -> Error {
    let misused = roots.iter().filter_map(ModuleKind::of).any(|kind| !kind.serves_as(wanted));
    let readable = found.iter().all(|diagnostic| diagnostic.code != Code::Syntax);
    if misused && readable { Error::from(found).into_usage() } else { found.into() }
}

pub(crate) fn owned(modules: &[impl AsRef<Path>]) -> Vec<PathBuf> {
    modules.iter().map(|module| module.as_ref().to_owned()).collect()
}
