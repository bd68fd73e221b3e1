//! Writes read-only files for bundled modules and for expansions. These texts have no file of their
//! own, and a file is the only thing that every editor can show.

use std::cell::OnceCell;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::path::{Path, PathBuf};
use std::{fs, io};

use metafront_languages::Source;
use metafront_preprocessor::{Options, resolve, write_private};
use metafront_transformations::bundled;
use tempfile::TempDir;

const BUNDLED: &str = "bundled";

pub(crate) struct Copies {
    /// In the cache: the real folder of all builds' bundled modules, and this build's name there.
    lasting: Option<(PathBuf, String)>,
    /// For the user's own texts, and for all if there is no cache. It ends with the server.
    passing: OnceCell<TempDir>,
}

impl Copies {
    pub(crate) fn new(options: &Options) -> Self {
        let lasting = options.cache.bundled_folder().map(|(all, build)| (resolve(&all), build));
        Self { lasting, passing: OnceCell::new() }
    }

    pub(crate) fn of_bundled(&self, module: &Source) -> io::Result<PathBuf> {
        let name = Path::new(module.name()).file_name().unwrap_or_default();
        let lasting = self.lasting.as_ref().map(|(all, build)| all.join(build).join(name));
        match lasting.map(|path| write(path, module.text())) {
            Some(Ok(path)) => Ok(path),
            _ => write(self.passing()?.join(BUNDLED).join(name), module.text()),
        }
    }

    /// A copy of `text`, in a folder that only `owner` uses.
    pub(crate) fn of_text(&self, owner: impl Hash, name: &str, text: &str) -> io::Result<PathBuf> {
        let folder = BuildHasherDefault::<DefaultHasher>::new().hash_one(owner);
        write(self.passing()?.join(format!("{folder:016x}")).join(name), text)
    }

    /// Whether `real` is a copy, perhaps one that another build made.
    pub(crate) fn holds(&self, real: &Path) -> bool {
        self.lasting.as_ref().is_some_and(|(all, _)| real.starts_with(all))
            || self.passing.get().is_some_and(|folder| real.starts_with(resolve(folder.path())))
    }

    /// The bundled module of which `real` is a copy.
    pub(crate) fn original(&self, real: &Path) -> Option<Source> {
        bundled(real.file_name()?.to_str()?.strip_suffix(".mf")?).filter(|_| self.holds(real))
    }

    fn passing(&self) -> io::Result<&Path> {
        if let Some(folder) = self.passing.get() {
            return Ok(folder.path());
        }
        let folder = tempfile::Builder::new().prefix("metafront-").tempdir()?;
        Ok(self.passing.get_or_init(|| folder).path())
    }
}

/// Leaves a file alone that is right already, and else replaces it whole.
fn write(path: PathBuf, text: &str) -> io::Result<PathBuf> {
    if path.is_file() && fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(path);
    }
    if cfg!(windows) {
        // A read-only file cannot be replaced there.
        _ = fs::remove_file(&path);
    }
    let file = write_private(&path, text.as_bytes())?;
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(true);
    file.set_permissions(permissions)?;
    Ok(path)
}
