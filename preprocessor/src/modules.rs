//! Finds `.mf` files on disk and reads them.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fs;
use std::io::{self, ErrorKind::NotADirectory};
use std::path::{Path, PathBuf, is_separator};

use metafront_languages::{Code, Diagnostic, Limits, ModuleFinder, Source};
use metafront_transformations::bundled;

use crate::encoding::decode_module;
use crate::{Error, Input, Options};

const ENDING: &str = "mf";

/// The modules that one request can reach.
pub(crate) struct Modules<'o> {
    options: &'o Options,
    /// The folder of each source that was read, by its name, which cannot spell every path.
    folders: RefCell<HashMap<String, PathBuf>>,
}

impl<'o> Modules<'o> {
    pub(crate) fn new(options: &'o Options) -> Result<Self, Error> {
        for folder in &options.search {
            let checked = fs::metadata(folder).and_then(|found| {
                if found.is_dir() { Ok(()) } else { Err(io::Error::from(NotADirectory)) }
            });
            checked.map_err(|cause| Error::cannot_read(folder, &cause))?;
        }
        Ok(Self { options, folders: RefCell::default() })
    }

    /// A module that the user asked for, by its path or its name.
    pub(crate) fn root(&self, module: &Path) -> Result<Source, Error> {
        let name = module.to_string_lossy();
        if is_module_file(module) || name.contains(is_separator) {
            return self.read(module);
        }
        self.search(&name, Some(PathBuf::new()))?.or_else(|| bundled(&name)).ok_or_else(|| {
            let note = format!(
                "`{name}.mf` is not in the current folder, in a `-I` folder or among the bundled modules"
            );
            let error = Diagnostic::new(Code::UndefinedName, format!("there is no module `{name}`"));
            Error::usage(error.note(note))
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
        paths.find(|path| path.is_file()).map(|path| self.read(&path)).transpose()
    }

    fn read(&self, path: &Path) -> Result<Source, Error> {
        // A limit that was lowered is meant for the sources.
        let (mut bytes, mut limits) = (Vec::new(), Limits::default());
        limits.input_bytes = limits.input_bytes.max(self.options.limits.input_bytes);
        Input::from(path).read(&mut bytes, limits)?;
        let decoded =
            decode_module(&bytes, self.options.encoding).map_err(|it| it.in_file(path))?;
        let source = Source::new(path.to_string_lossy(), decoded.text);
        let folder = path.parent().unwrap_or(path).to_owned();
        self.folders.borrow_mut().insert(source.name().to_owned(), folder);
        Ok(source)
    }
}

impl ModuleFinder for Modules<'_> {
    fn find(
        &self,
        name: &str,
        named_by: Option<&Source>,
    ) -> Result<Option<Source>, Box<Diagnostic>> {
        let beside = named_by.and_then(|source| self.folders.borrow().get(source.name()).cloned());
        self.search(name, beside).map_err(|error| Box::new(error.into_diagnostics().remove(0)))
    }
}

/// The module files directly in `folder`, sorted. The empty path is the current folder.
pub fn modules_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let listed = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let paths: io::Result<Vec<PathBuf>> = fs::read_dir(listed)
        .and_then(|entries| entries.map(|entry| Ok(folder.join(entry?.file_name()))).collect());
    let mut paths = paths.map_err(|cause| Error::cannot_read(listed, &cause))?;
    paths.retain(|path| is_module_file(path) && path.is_file());
    paths.sort();
    Ok(paths)
}

fn is_module_file(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == ENDING)
}
