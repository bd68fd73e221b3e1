//! Finds `.mf` files on disk and reads them.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs;
use std::io::{self, ErrorKind::NotADirectory};
use std::path::{Path, PathBuf, is_separator};
use std::rc::Rc;

use metafront_languages::{Code, Diagnostic, Limits, ModuleFinder, Source, nearest};
use metafront_transformations::{bundled, bundled_names};

use crate::files::encoding::decode_module;
use crate::files::walk::is_hidden;
use crate::files::{is_broken_link, resolve};
use crate::workspace::fingerprint::{Digest, digest};
use crate::{Error, Input, Options};

pub(crate) const ENDING: &str = "mf";

/// What to read in place of some files, by their resolved paths.
pub(crate) type Drafts = BTreeMap<PathBuf, Vec<u8>>;

/// A module as it was read.
pub(crate) struct ModuleFile {
    pub(crate) path: PathBuf,
    pub(crate) bytes: Vec<u8>,
}

/// The modules that one request can reach.
pub(crate) struct Modules<'o> {
    options: &'o Options,
    /// The file of each source that was read, by its name, which cannot spell every path.
    files: RefCell<HashMap<String, Rc<ModuleFile>>>,
    has_read_unsaved: Cell<bool>,
    /// Every path that was read, or looked for in vain.
    tried: RefCell<BTreeSet<PathBuf>>,
    /// The digest of each text that was read, by its name.
    texts: RefCell<BTreeMap<String, Digest>>,
    /// For [`Self::digest_at`].
    results: RefCell<BTreeMap<PathBuf, Digest>>,
}

impl<'o> Modules<'o> {
    pub(crate) fn new(options: &'o Options) -> Result<Self, Error> {
        for folder in &options.search {
            let checked = fs::metadata(folder).and_then(|found| {
                if found.is_dir() { Ok(()) } else { Err(io::Error::from(NotADirectory)) }
            });
            checked.map_err(|cause| {
                Error::cannot_read(folder, &cause).with_module_files(vec![folder.clone()])
            })?;
        }
        let (files, has_read_unsaved, tried, texts, results) = Default::default();
        Ok(Self { options, files, has_read_unsaved, tried, texts, results })
    }

    /// Every path that was read so far, or looked for in vain, sorted.
    pub(crate) fn tried(&self) -> Vec<PathBuf> {
        self.tried.borrow().iter().cloned().collect()
    }

    /// A digest of the name and text of every file that was read so far.
    pub(crate) fn digest(&self) -> Digest {
        digest(&*self.texts.borrow())
    }

    /// A digest of the text or the error that the file at `path` first gave.
    pub(crate) fn digest_at(&self, path: &Path) -> Option<Digest> {
        self.results.borrow().get(path).copied()
    }

    /// Whether it has read a draft that is not what its file holds.
    pub(crate) fn has_read_unsaved(&self) -> bool {
        self.has_read_unsaved.get()
    }

    /// Where `source` was read from, unless it is bundled.
    pub(crate) fn file(&self, source: &Source) -> Option<Rc<ModuleFile>> {
        self.files.borrow().get(source.name()).filter(|_| !source.is_bundled()).cloned()
    }

    fn folder(&self, source: &Source) -> Option<PathBuf> {
        Some(self.file(source)?.path.parent()?.to_owned())
    }

    /// The modules that [`Self::search`] would find.
    fn listed(&self, beside: Option<PathBuf>) -> Vec<String> {
        let folders = beside.iter().chain(&self.options.search);
        let paths = folders.flat_map(|folder| self.options.modules_in(folder));
        paths.filter_map(|path| Some(path.file_stem()?.to_str()?.to_owned())).collect()
    }

    /// A module that the user asked for, by its path or its name.
    pub(crate) fn root(&self, module: &Path) -> Result<Source, Error> {
        let name = module.to_string_lossy();
        if is_module_file(module) || name.contains(is_separator) {
            return self.read(&self.options.folder.join(module));
        }
        let folder = &self.options.folder;
        self.search(&name, Some(folder.clone()))?.or_else(|| bundled(&name)).ok_or_else(|| {
            let places = if folder.as_os_str().is_empty() {
                "the current folder, in a `-I` folder".to_owned()
            } else {
                format!("{}, in a search folder", folder.display())
            };
            let note = format!("`{name}.mf` is not in {places} or among the bundled modules");
            let error =
                Diagnostic::new(Code::UndefinedName, format!("there is no module `{name}`"));
            let listed = self.listed(Some(folder.clone()));
            let known =
                listed.iter().map(String::as_str).chain(bundled_names().map(|it| it as &str));
            let advice = nearest(&name, known).map(|near| format!("did you mean `{near}`?"));
            Error::usage(advice.into_iter().fold(error.note(note), Diagnostic::note))
        })
    }

    /// Those of `modules` that could be read, and the errors of the rest.
    pub(crate) fn roots(&self, modules: &[impl AsRef<Path>]) -> (Vec<Source>, Option<Error>) {
        let (mut sources, mut errors) = (Vec::new(), Vec::new());
        for module in modules {
            match self.root(module.as_ref()) {
                Ok(source) => sources.push(source),
                Err(error) => errors.push(error),
            }
        }
        (sources, errors.into_iter().reduce(Error::and))
    }

    fn search(&self, name: &str, beside: Option<PathBuf>) -> Result<Option<Source>, Error> {
        let folders = beside.iter().chain(&self.options.search);
        let mut paths = folders.map(|folder| folder.join(format!("{name}.{ENDING}")));
        let exists = |path: &PathBuf| {
            self.tried.borrow_mut().insert(path.clone());
            // A module that is away must not give way to another of its name.
            self.options.has_file(path) || is_broken_link(path)
        };
        paths.find(exists).map(|path| self.read(&path)).transpose()
    }

    pub(crate) fn read(&self, path: &Path) -> Result<Source, Error> {
        self.tried.borrow_mut().insert(path.to_owned());
        let is_file = self.options.has_file(path);
        let result = self.read_text(path);
        if is_file {
            let found = result.as_ref().map(|it| self.texts.borrow()[it.name()]);
            let found = digest(found.map_err(Error::to_string));
            self.results.borrow_mut().entry(path.to_owned()).or_insert(found);
        }
        result
    }

    fn read_text(&self, path: &Path) -> Result<Source, Error> {
        // A limit that was lowered is meant for the sources.
        let (mut bytes, mut limits) = (Vec::new(), Limits::default());
        limits.input_bytes = limits.input_bytes.max(self.options.limits.input_bytes);
        self.options.read_file(path, &mut bytes, limits)?;
        let is_saved = || path.is_file() && fs::read(path).is_ok_and(|saved| saved == bytes);
        if self.options.draft(path).is_some() && !is_saved() {
            self.has_read_unsaved.set(true);
        }
        let decoded =
            decode_module(&bytes, self.options.encoding).map_err(|it| it.in_file(path))?;
        let source = Source::new(path.to_string_lossy(), decoded.text);
        self.texts.borrow_mut().insert(source.name().to_owned(), digest(source.text()));
        let file = Rc::new(ModuleFile { path: path.to_owned(), bytes });
        self.files.borrow_mut().insert(source.name().to_owned(), file);
        Ok(source)
    }
}

impl ModuleFinder for Modules<'_> {
    fn find(
        &self,
        name: &str,
        named_by: Option<&Source>,
    ) -> Result<Option<Source>, Box<Diagnostic>> {
        let beside = named_by.and_then(|source| self.folder(source));
        self.search(name, beside).map_err(|error| Box::new(error.into_diagnostics().remove(0)))
    }

    fn names(&self, named_by: Option<&Source>) -> Vec<String> {
        self.listed(named_by.and_then(|source| self.folder(source)))
    }
}

impl Options {
    fn draft(&self, path: &Path) -> Option<&Vec<u8>> {
        if self.drafts.is_empty() { None } else { self.drafts.get(&resolve(path)) }
    }

    /// Whether there is a file at `path`, or a draft of one.
    pub(crate) fn has_file(&self, path: &Path) -> bool {
        path.is_file() || self.draft(path).is_some()
    }

    /// Reads the draft of a file, or else the file.
    pub(crate) fn read_file(
        &self,
        path: &Path,
        bytes: &mut Vec<u8>,
        limits: Limits,
    ) -> Result<(), Error> {
        let Some(draft) = self.draft(path) else { return Input::from(path).read(bytes, limits) };
        bytes.clone_from(draft);
        Ok(())
    }

    /// The module files and their drafts directly in `folder`, sorted.
    pub(crate) fn modules_in(&self, folder: &Path) -> Vec<PathBuf> {
        let real = resolve(folder);
        let drafts =
            self.drafts.keys().filter(|it| it.parent() == Some(&real) && is_module_file(it));
        let drafts = drafts.filter_map(|draft| Some(folder.join(draft.file_name()?)));
        let paths = BTreeSet::from_iter(drafts.chain(modules_in(folder).unwrap_or_default()));
        paths.into_iter().collect()
    }
}

/// The module files directly in `folder`, sorted, without hidden ones. The empty path is the
/// current folder.
pub fn modules_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let listed = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let paths: io::Result<Vec<PathBuf>> = fs::read_dir(listed)
        .and_then(|entries| entries.map(|entry| Ok(folder.join(entry?.file_name()))).collect());
    let mut paths = paths.map_err(|cause| Error::cannot_read(listed, &cause))?;
    paths.retain(|path| is_module_file(path) && !path.file_name().is_some_and(is_hidden));
    paths.retain(|path| path.is_file() || is_broken_link(path));
    paths.sort();
    Ok(paths)
}

/// Whether `path` has the ending of a module.
pub fn is_module_file(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == ENDING)
}
