//! The settings of a run, and loading modules under them.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::thread;

use metafront_languages::{
    Code, Cursor, Diagnostic, Language, Limits, ModuleFinder, Severity, Source,
};
use metafront_transformations::Loader;

use crate::workspace::cache::{Cache, get_or_compile};
use crate::workspace::finder::{Drafts, Modules};
use crate::workspace::fingerprint::digest;
use crate::{Encoding, Error, Preprocessor, Reader, Renderer};

/// Where modules are, how sources are read, and how outputs are set.
///
/// A module is given as the path of a `.mf` file, or as a name. A name is looked for in
/// [`folder`](Self::folder), then in [`search`](Self::search), then among the bundled modules.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Where the names and relative paths of modules start from. Empty is the current folder.
    pub folder: PathBuf,
    /// More folders in which to look for modules, in order.
    pub search: Vec<PathBuf>,
    /// The encoding of sources that have no byte-order mark. `None` is UTF-8.
    pub encoding: Option<Encoding>,
    /// How many files are worked on at once. `None` is one for each core.
    pub threads: Option<NonZeroUsize>,
    /// How much a module or a source may ask for.
    pub limits: Limits,
    /// How outputs are laid out.
    pub layout: Layout,
    /// Where compiled modules are kept.
    pub cache: Cache,
    pub(crate) drafts: Drafts,
}

/// Where the lines of an output break.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Where the source's do, if its language extends the target. Otherwise, where the templates' do.
    #[default]
    Lines,
    /// Where the target's printing directives ask for it, also in a source in which no rule fires.
    Pretty,
}

impl Options {
    /// Checks modules together, and returns their warnings if they have no error.
    pub fn lint(&self, modules: &[impl AsRef<Path>]) -> Result<Vec<Diagnostic>, Error> {
        self.lint_with(&Modules::new(self)?, modules)
    }

    pub(crate) fn lint_with(
        &self,
        finder: &Modules,
        modules: &[impl AsRef<Path>],
    ) -> Result<Vec<Diagnostic>, Error> {
        let (roots, unread) = finder.roots(modules);
        let found = if roots.is_empty() { Vec::new() } else { self.loader(finder).lint(&roots) };
        match unread {
            Some(error) => Err(error.and(found.into())),
            None if found.iter().any(|it| it.severity == Severity::Error) => Err(found.into()),
            None => Ok(found),
        }
    }

    /// Loads a language or an extension, to parse with.
    pub fn reader(&self, module: impl AsRef<Path>) -> Result<Reader, Error> {
        Ok(Reader::new(self.language_with(&Modules::new(self)?, module.as_ref())?, self))
    }

    pub(crate) fn language_with(&self, finder: &Modules, module: &Path) -> Result<Language, Error> {
        let roots = [finder.root(module)?];
        get_or_compile(self, finder, &roots, |it| self.loader(it).language(&roots[0]))
            .map_err(|found| self.blame(found, &roots, &["transformation", "template"]))
    }

    /// Loads transformations and extensions, in any order, to expand with.
    pub fn preprocessor(&self, modules: &[impl AsRef<Path>]) -> Result<Preprocessor, Error> {
        self.preprocessor_with(&Modules::new(self)?, modules)
    }

    pub(crate) fn preprocessor_with(
        &self,
        finder: &Modules,
        modules: &[impl AsRef<Path>],
    ) -> Result<Preprocessor, Error> {
        let (roots, unread) = finder.roots(modules);
        let pipeline = match unread {
            Some(error) => Err(error),
            None => get_or_compile(self, finder, &roots, |it| self.loader(it).pipeline(&roots))
                .map_err(|found| self.blame(found, &roots, &["language", "template"])),
        };
        let pipeline = pipeline.map_err(|error| error.with_module_files(finder.tried()))?;
        let names: BTreeSet<_> = roots.iter().map(Source::name).collect();
        let encoding = self.encoding.map(|it| it.to_string());
        let fingerprint = digest((names, finder.digest(), self.limits, self.layout, encoding));
        Ok(Preprocessor::new(pipeline, self, fingerprint, finder.tried()))
    }

    /// Loads a template module, to render with.
    pub fn renderer(&self, module: impl AsRef<Path>) -> Result<Renderer, Error> {
        self.renderer_with(&Modules::new(self)?, module.as_ref())
    }

    pub(crate) fn renderer_with(&self, finder: &Modules, module: &Path) -> Result<Renderer, Error> {
        let templates = finder.root(module).and_then(|root| {
            let roots = [root];
            let loaded =
                get_or_compile(self, finder, &roots, |it| self.loader(it).renderer(&roots[0]));
            let wrong_kinds = ["language", "extension", "transformation"];
            loaded.map_err(|found| self.blame(found, &roots, &wrong_kinds))
        });
        let templates = templates.map_err(|error| error.with_module_files(finder.tried()))?;
        let encoding = self.encoding.map(|it| it.to_string());
        let fingerprint = digest((module, finder.digest(), self.limits, encoding));
        Ok(Renderer { templates, options: self.clone(), fingerprint, module_files: finder.tried() })
    }

    /// Asking for a module of the wrong kind is a mistake in the request, not in the module.
    fn blame(&self, found: Vec<Diagnostic>, roots: &[Source], wrong_kinds: &[&str]) -> Error {
        let is_a = |root, kind| Cursor::new(root, self.limits).at_keyword(kind);
        let misused = roots.iter().any(|root| wrong_kinds.iter().any(|kind| is_a(root, kind)));
        let readable = found.iter().all(|diagnostic| diagnostic.code != Code::Syntax);
        if misused && readable { Error::from(found).into_usage() } else { found.into() }
    }

    fn loader<'f>(&self, finder: &'f dyn ModuleFinder) -> Loader<'f> {
        Loader::new(finder).with_limits(self.limits)
    }

    pub(crate) fn thread_count(&self) -> NonZeroUsize {
        self.threads.or_else(|| thread::available_parallelism().ok()).unwrap_or(NonZeroUsize::MIN)
    }
}
