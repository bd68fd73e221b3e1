//! Finds a module by its name or its path, and reads it.
//!
//! The finder records every path that it tries, also those where it finds nothing, since a new file
//! there would shadow a module. Builds, the watcher and the language server learn from that record
//! when modules have to be loaded again.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{self, ErrorKind::NotADirectory};
use std::path::{Path, PathBuf, is_separator};
use std::rc::Rc;

use metafront_languages::{Code, Diagnostic, Limits, ModuleFinder, Source, nearest};
use metafront_transformations::{bundled, bundled_names};

use super::file_system::{MODULE_ENDING, is_module_file};
use super::fingerprint::{Digest, digest};
use crate::files::encoding::decode_module;
use crate::files::{is_broken_link, shortened};
use crate::{Error, Options};

/// A module as it was read.
pub(crate) struct ModuleFile {
    pub(crate) path: PathBuf,
    pub(crate) bytes: Vec<u8>,
    text_digest: Digest,
}

/// Loads the modules of one request, and remembers what it has read.
pub struct Finder<'o> {
    pub(super) options: &'o Options,
    pub(super) record: RefCell<Record>,
}

/// What a [`Finder`] has done so far.
#[derive(Default)]
pub(super) struct Record {
    /// The names of the sources that the user asked for, as against their imports.
    roots: BTreeSet<String>,
    /// The file of each source that was read, by its name, which cannot spell every path.
    files: BTreeMap<String, Rc<ModuleFile>>,
    /// Every path that was tried. One that holds a file has the digest of the text or the error
    /// that this first gave.
    pub(super) tried: BTreeMap<PathBuf, Option<Digest>>,
    pub(super) has_read_unsaved: bool,
}

impl<'o> Finder<'o> {
    /// Fails if a search folder is missing.
    pub fn new(options: &'o Options) -> Result<Self, Error> {
        for folder in &options.search {
            let checked = fs::metadata(folder).and_then(|found| {
                if found.is_dir() { Ok(()) } else { Err(io::Error::from(NotADirectory)) }
            });
            checked.map_err(|cause| {
                Error::cannot_read(shortened(folder), &cause)
                    .with_module_files(vec![folder.clone()])
            })?;
        }
        Ok(Self { options, record: RefCell::default() })
    }

    /// This finder, as the lower crates take it to follow imports.
    pub fn imports(&self) -> &dyn ModuleFinder {
        self
    }

    /// Every path that was read so far, or looked for in vain, sorted.
    pub(crate) fn tried(&self) -> Vec<PathBuf> {
        self.record.borrow().tried.keys().cloned().collect()
    }

    /// A digest of the modules that were read so far, and of the limits and the encoding.
    pub(crate) fn fingerprint(&self) -> Digest {
        let (record, encoding) = (self.record.borrow(), self.options.encoding);
        let texts = Vec::from_iter(record.files.iter().map(|(name, it)| (name, it.text_digest)));
        digest((&record.roots, texts, self.options.limits, encoding.map(|it| it.to_string())))
    }

    /// Where `source` was read from, unless it is bundled.
    pub(crate) fn file(&self, source: &Source) -> Option<Rc<ModuleFile>> {
        self.record.borrow().files.get(source.name()).filter(|_| !source.is_bundled()).cloned()
    }

    fn folder(&self, source: &Source) -> Option<PathBuf> {
        Some(self.file(source)?.path.parent()?.to_owned())
    }

    /// The modules that [`Self::search`] would find.
    fn listed(&self, beside: Option<PathBuf>) -> Vec<String> {
        let folders = beside.iter().chain(&self.options.search);
        let paths = folders.flat_map(|folder| self.options.files.modules_in(folder));
        paths.filter_map(|path| Some(path.file_stem()?.to_str()?.to_owned())).collect()
    }

    /// A module that the user asked for, by its path or its name.
    pub fn root(&self, module: &Path) -> Result<Source, Error> {
        let (name, folder) = (module.to_string_lossy(), &self.options.folder);
        let source = if is_module_file(module) || name.contains(is_separator) {
            self.read(&folder.join(module))?
        } else {
            let found = self.search(&name, Some(folder.clone()))?.or_else(|| bundled(&name));
            found.ok_or_else(|| self.no_such_module(&name))?
        };
        self.record.borrow_mut().roots.insert(source.name().to_owned());
        Ok(source)
    }

    fn no_such_module(&self, name: &str) -> Error {
        let folder = &self.options.folder;
        let places = if folder.as_os_str().is_empty() {
            "the current folder, in a `-I` folder".to_owned()
        } else {
            "the project's folder, in a search folder".to_owned()
        };
        let note = format!("`{name}.mf` is not in {places} or among the bundled modules");
        let error = Diagnostic::new(Code::UndefinedName, format!("there is no module `{name}`"));
        let listed = self.listed(Some(folder.clone()));
        let known = listed.iter().map(String::as_str).chain(bundled_names().map(|it| it as &str));
        let advice = nearest(name, known).map(|near| format!("did you mean `{near}`?"));
        Error::usage(advice.into_iter().fold(error.note(note), Diagnostic::note))
    }

    fn search(&self, name: &str, beside: Option<PathBuf>) -> Result<Option<Source>, Error> {
        let folders = beside.iter().chain(&self.options.search);
        let mut paths = folders.map(|folder| folder.join(format!("{name}.{MODULE_ENDING}")));
        let exists = |path: &PathBuf| {
            self.record.borrow_mut().tried.entry(path.clone()).or_default();
            // A module that is away must not give way to another of its name.
            self.options.files.is_file(path) || is_broken_link(path)
        };
        paths.find(exists).map(|path| self.read(&path)).transpose()
    }

    pub(super) fn read(&self, path: &Path) -> Result<Source, Error> {
        let is_file = self.options.files.is_file(path);
        let result = self.read_text(path);
        let found = result.as_ref().map(|(_, text_digest)| text_digest).map_err(Error::to_string);
        let mut record = self.record.borrow_mut();
        let first = record.tried.entry(path.to_owned()).or_default();
        *first = first.or(is_file.then(|| digest(found)));
        result.map(|(source, _)| source)
    }

    fn read_text(&self, path: &Path) -> Result<(Source, Digest), Error> {
        // A limit that was lowered is meant for the sources.
        let (options, mut limits) = (self.options, Limits::default());
        limits.input_bytes = limits.input_bytes.max(options.limits.input_bytes);
        let bytes = options.files.read(path, limits)?;
        let mut record = self.record.borrow_mut();
        record.has_read_unsaved |= options.files.is_unsaved(path);
        let decoded = decode_module(&bytes, options.encoding).map_err(|it| it.in_file(path))?;
        let source = Source::new(path.to_string_lossy(), decoded.text);
        let text_digest = digest(source.text());
        let file = ModuleFile { path: path.to_owned(), bytes, text_digest };
        record.files.insert(source.name().to_owned(), file.into());
        Ok((source, text_digest))
    }
}

impl ModuleFinder for Finder<'_> {
    fn find(
        &self,
        name: &str,
        named_by: Option<&Source>,
    ) -> Result<Option<Source>, Box<Diagnostic>> {
        let beside = named_by.and_then(|source| self.folder(source));
        self.search(name, beside).map_err(|error| Box::new(error.diagnostics()[0].clone()))
    }

    fn names(&self, named_by: Option<&Source>) -> Vec<String> {
        self.listed(named_by.and_then(|source| self.folder(source)))
    }
}
