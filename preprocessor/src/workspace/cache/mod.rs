//! Keeps compiled modules from one run to the next. Whatever goes wrong here is a miss.
//!
//! An entry's key covers the request and the modules that it names. What those import is known only
//! after reading them, so the entry lists each import that was looked up, and what was found. A hit
//! looks them all up again.

mod format;
mod store;

use std::cell::RefCell;
use std::env;
use std::path::PathBuf;

use metafront_languages::{Diagnostic, Language, ModuleFinder, Read, Source};
use metafront_transformations::{Pipeline, Renderer};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use self::store::Store;
use crate::Finder;
use crate::workspace::fingerprint::{Digest, digest};

/// Where compiled modules are kept.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cache {
    /// In `METAFRONT_CACHE_DIR`, or else in the user's cache folder.
    #[default]
    User,
    /// In this folder, which is made if need be.
    Folder(PathBuf),
    /// Nowhere.
    Off,
}

impl Cache {
    /// Where all builds of this program keep their copies of the bundled modules, and the name of
    /// this build's folder in there.
    #[doc(hidden)]
    pub fn bundled_folder(&self) -> Option<(PathBuf, String)> {
        let build = blake3::Hash::from_bytes(digest(())).to_hex()[..16].to_owned();
        Some((std::path::absolute(self.folder()?.join("bundled")).ok()?, build))
    }

    fn folder(&self) -> Option<PathBuf> {
        match self {
            Self::User => (env::var_os("METAFRONT_CACHE_DIR").filter(|it| !it.is_empty()))
                .map(PathBuf::from)
                .or_else(|| Some(user_cache_folder()?.join("metafront"))),
            Self::Folder(folder) => Some(folder.clone()),
            Self::Off => None,
        }
    }
}

fn user_cache_folder() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
    if cfg!(windows) {
        return variable("LOCALAPPDATA");
    }
    let below_home = if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" };
    variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(below_home)))
}

#[derive(Serialize, Deserialize)]
struct Entry<T> {
    /// In the order in which they were made.
    lookups: Vec<Lookup>,
    compiled: T,
}

/// A question to a [`ModuleFinder`], and its answer.
#[derive(Serialize, Deserialize)]
struct Lookup {
    name: String,
    /// The name of a file's source. A bundled module has no folder to look in.
    named_by: Option<String>,
    found: Option<Digest>,
}

impl Lookup {
    fn still_holds(&self, finder: &dyn ModuleFinder) -> bool {
        let named_by = self.named_by.as_ref().map(|name| Source::new(name, ""));
        let found = finder.find(&self.name, named_by.as_ref());
        found.is_ok_and(|found| found.as_ref().map(identity) == self.found)
    }
}

/// Compiled modules hold their names, for messages, so a module by another path is another module.
fn identity(source: &Source) -> Digest {
    digest((source.name(), source.is_bundled(), source.text()))
}

/// Notes what a finder is asked.
struct Recorder<'f> {
    finder: &'f dyn ModuleFinder,
    lookups: RefCell<Vec<Lookup>>,
}

impl ModuleFinder for Recorder<'_> {
    fn find(&self, name: &str, named_by: Option<&Source>) -> Read<Option<Source>> {
        let found = self.finder.find(name, named_by)?;
        self.lookups.borrow_mut().push(Lookup {
            name: name.to_owned(),
            named_by: named_by.filter(|it| !it.is_bundled()).map(|it| it.name().to_owned()),
            found: found.as_ref().map(identity),
        });
        Ok(found)
    }

    fn names(&self, named_by: Option<&Source>) -> Vec<String> {
        self.finder.names(named_by)
    }
}

/// What `compile` makes of `roots`, which `finder` has read.
pub(crate) fn get_or_compile<T: Serialize + DeserializeOwned>(
    finder: &Finder,
    roots: &[Source],
    compile: impl FnOnce(&dyn ModuleFinder) -> Result<T, Vec<Diagnostic>>,
) -> Result<T, Vec<Diagnostic>> {
    let options = finder.options;
    let Some(store) = options.cache.folder().map(Store::new) else { return compile(finder) };
    let mut roots: Vec<_> = roots.iter().map(identity).collect();
    roots.sort_unstable();
    let key = digest((std::any::type_name::<T>(), roots, options.limits, &options.search));

    let stored = store.read(&key).and_then(|bytes| format::decode::<Entry<T>>(&key, &bytes));
    if let Some(entry) = stored.filter(|it| it.lookups.iter().all(|it| it.still_holds(finder))) {
        return Ok(entry.compiled);
    }
    let recorder = Recorder { finder, lookups: RefCell::default() };
    let compiled = compile(&recorder)?;
    let entry = Entry { lookups: recorder.lookups.into_inner(), compiled };
    // Each keystroke in an editor would leave an entry that nobody asks for again.
    if !finder.record.borrow().has_read_unsaved
        && let Some(bytes) = format::encode(&key, &entry)
    {
        _ = store.write(&key, &bytes);
    }
    Ok(entry.compiled)
}

/// For fuzzing: whether `bytes` decode as an entry under `key`, checks included.
#[doc(hidden)]
pub fn is_cache_entry(key: &[u8; 32], bytes: &[u8]) -> bool {
    format::decode::<Entry<Pipeline>>(key, bytes).is_some()
        || format::decode::<Entry<Language>>(key, bytes).is_some()
        || format::decode::<Entry<Renderer>>(key, bytes).is_some()
}

/// For fuzzing: `payload` behind a header that passes the checks under `key`.
#[doc(hidden)]
pub fn seal_cache_entry(key: &[u8; 32], payload: &[u8]) -> Vec<u8> {
    format::seal(key, payload)
}
