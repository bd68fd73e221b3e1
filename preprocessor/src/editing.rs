//! What the language server needs of this library. None of it is a stable interface.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use metafront_languages::{Diagnostic, Language, ModuleFinder, Source};
use metafront_transformations::{Pipeline, Renderer};

pub use crate::files::resolve;
pub use crate::files::walk::has_ending;
pub use crate::run::fix::replacement;
use crate::workspace::finder::Modules;
pub use crate::workspace::finder::is_module_file;
use crate::workspace::fingerprint::{Digest, digest};
use crate::{Error, Options, Project, Target};

/// Has `text` read in place of the module or project file at `path`, which need not exist.
pub fn set_unsaved(options: &mut Options, path: &Path, text: &str) {
    options.drafts.insert(resolve(path), text.into());
}

/// Whether both read the same text in place of the same files.
pub fn have_same_unsaved(one: &Options, other: &Options) -> bool {
    one.drafts == other.drafts
}

/// The modules directly in `folder`, saved or not.
pub fn modules_in(options: &Options, folder: &Path) -> Vec<PathBuf> {
    options.modules_in(folder)
}

/// Where all builds keep their copies of the bundled modules, and this build's folder in there.
pub fn bundled_folder(options: &Options) -> Option<(PathBuf, String)> {
    let build = blake3::Hash::from_bytes(digest(())).to_hex()[..16].to_owned();
    Some((std::path::absolute(options.cache.folder()?.join("bundled")).ok()?, build))
}

/// Whether a walk of the input or the cases of `target` can come to `path`.
pub fn holds(project: &Project, target: &Target, path: &Path) -> bool {
    let folders = [Some(target.input.clone()), project.cases_of(target)];
    let folders = Vec::from_iter(folders.iter().flatten().map(|folder| resolve(folder)));
    // A link on the way may lead out of the folder.
    path.ancestors().map(resolve).any(|real| folders.iter().any(|it| real.starts_with(it)))
}

/// Loads modules as [`Options`] does, and remembers what it has read.
pub struct Finder<'o> {
    options: &'o Options,
    modules: Modules<'o>,
}

impl<'o> Finder<'o> {
    /// Fails if a search folder is missing.
    pub fn new(options: &'o Options) -> Result<Self, Error> {
        Ok(Self { options, modules: Modules::new(options)? })
    }

    /// What finds imports.
    pub fn imports(&self) -> &dyn ModuleFinder {
        &self.modules
    }

    /// A module, by its path or its name.
    pub fn root(&self, module: &Path) -> Result<Source, Error> {
        self.modules.root(module)
    }

    /// As [`Options::lint`].
    pub fn lint(&self, modules: &[PathBuf]) -> Result<Vec<Diagnostic>, Error> {
        self.options.lint_with(&self.modules, modules)
    }

    /// As [`Options::reader`].
    pub fn language(&self, module: &Path) -> Result<Language, Error> {
        self.options.language_with(&self.modules, module)
    }

    /// As [`Options::preprocessor`].
    pub fn pipeline(&self, modules: &[PathBuf]) -> Result<Pipeline, Error> {
        Ok(self.options.preprocessor_with(&self.modules, modules)?.pipeline)
    }

    /// As [`Options::renderer`].
    pub fn renderer(&self, module: &Path) -> Result<Renderer, Error> {
        Ok(self.options.renderer_with(&self.modules, module)?.templates)
    }

    /// All that it has depended on so far.
    pub fn reads(&self) -> Reads {
        let seen = |path: PathBuf| {
            let found = self.modules.digest_at(&path).map_or(Found::Nothing, Found::File);
            (path, found)
        };
        let folders = self.options.search.iter().map(|folder| (folder.clone(), Found::Folder));
        Reads(self.modules.tried().into_iter().map(seen).chain(folders).collect())
    }
}

/// What was found at each path that a result depends on.
#[derive(Debug, Default)]
pub struct Reads(BTreeMap<PathBuf, Found>);

#[derive(Debug, PartialEq)]
enum Found {
    File(Digest),
    Folder,
    Nothing,
}

impl Reads {
    /// Those of a [`Finder`] that could not be made.
    pub fn of_failure(error: &Error) -> Self {
        Self(error.module_files().iter().map(|path| (path.clone(), Found::Nothing)).collect())
    }

    /// The paths, which need not exist.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.0.keys()
    }

    /// Whether the same would be found now.
    pub fn still_hold(&self, options: &Options) -> bool {
        let Ok(modules) = Modules::new(options) else {
            return self.0.iter().all(|(path, was)| *was == Found::Nothing && !path.is_dir());
        };
        self.0.iter().all(|(path, was)| {
            // Opening a pipe would wait for ever.
            if options.has_file(path) {
                _ = modules.read(path);
            }
            let now = match modules.digest_at(path) {
                Some(digest) => Found::File(digest),
                None if options.search.contains(path) => Found::Folder,
                None => Found::Nothing,
            };
            now == *was
        })
    }
}
