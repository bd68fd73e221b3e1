//! The one atomic write. A draft is a hidden temporary file that is filled beside its final path,
//! and then renamed to it.
//!
//! A process that is killed cannot remove its drafts. So the name of a draft tells its owner, and
//! a later run in the same folder removes those whose owner is gone.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs::{self, DirEntry, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process;
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::Duration;

use tempfile::{Builder, NamedTempFile, TempPath};

use super::{attributes, folder_of};

/// A draft is named `.metafront-OWNER-RANDOM.tmp`.
const PREFIX: &str = ".metafront-";
const SUFFIX: &str = ".tmp";

/// No write takes this long, so an older draft is abandoned even if its owner cannot be asked.
const LONGEST_WRITE: Duration = Duration::from_secs(60 * 60);

/// A file that is not yet in its place. Dropping it removes it.
pub(crate) struct Draft(NamedTempFile);

impl Draft {
    /// An empty draft of `path`, which a [`Sweeper`] removes if this process leaves it behind.
    pub(super) fn beside(path: &Path) -> io::Result<Self> {
        Self::owned_by(&this_process(), path)
    }

    /// A draft of `path` that holds `bytes`, with the owner and mode of the file `like`.
    pub(crate) fn holding(path: &Path, bytes: &[u8], like: Option<&Metadata>) -> io::Result<Self> {
        Self::beside(path)?.fill(bytes, like)
    }

    /// A draft of `path` that holds `bytes`, and that only its owner can read. It first sweeps up
    /// what killed runs have left in that folder.
    pub(crate) fn private(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        Sweeper::default().sweep_beside(path);
        let prefix = format!("{PREFIX}{}-", this_process());
        let file = Builder::new().prefix(&prefix).suffix(SUFFIX).tempfile_in(folder_of(path))?;
        Self(file).fill(bytes, None)
    }

    /// A draft whose `owner` tidies up itself, with [`remove_drafts_of`].
    pub(crate) fn owned_by(owner: &str, path: &Path) -> io::Result<Self> {
        // Opened like any other file, it gets the permissions that the user's umask asks for.
        make(owner, path, |draft| File::options().append(true).create_new(true).open(draft))
            .map(Self)
    }

    /// A second name for the file at `path`, or a copy where the file system has no hard links.
    pub(super) fn backup_of(path: &Path) -> io::Result<TempPath> {
        if let Ok(link) = make(&this_process(), path, |link| fs::hard_link(path, link)) {
            return Ok(link.into_temp_path());
        }
        Ok(Self::holding(path, &fs::read(path)?, Some(&fs::metadata(path)?))?.close())
    }

    pub(crate) fn file(&self) -> &File {
        self.0.as_file()
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    /// Takes the owner, group and mode of the file that it will replace, as far as we are allowed
    /// to and the file system has them. Returns whether it got them all.
    pub(super) fn inherit(&self, old: &Metadata) -> bool {
        // In this order, since a change of owner clears the set-user-ID bit.
        attributes::set_owner(self.file(), old)
            & self.file().set_permissions(old.permissions()).is_ok()
    }

    /// Writes `bytes`. The mode of `like` comes first, so that nobody can read what it would hide.
    pub(crate) fn fill(self, bytes: &[u8], like: Option<&Metadata>) -> io::Result<Self> {
        like.inspect(|old| _ = self.inherit(old));
        self.file().write_all(bytes).map(|()| self)
    }

    /// Takes the place of whatever is at `path`, without following a link.
    pub(crate) fn replace(self, path: &Path) -> io::Result<File> {
        Ok(self.0.persist(path)?)
    }

    /// Becomes the file at `path`, unless there is one.
    pub(crate) fn create(self, path: &Path) -> io::Result<File> {
        match self.0.persist_noclobber(path) {
            // Not every file system can refuse to replace.
            Err(refusal) if refusal.error.kind() != ErrorKind::AlreadyExists => {
                Self(refusal.file).replace(path)
            }
            persisted => Ok(persisted?),
        }
    }

    /// Frees its descriptor, so that any number of drafts can wait for their rename.
    pub(crate) fn close(self) -> TempPath {
        self.0.into_temp_path()
    }
}

fn make<F>(
    owner: &str,
    path: &Path,
    create: impl FnMut(&Path) -> io::Result<F>,
) -> io::Result<NamedTempFile<F>> {
    let prefix = format!("{PREFIX}{owner}-");
    Builder::new().prefix(&prefix).suffix(SUFFIX).make_in(folder_of(path), create)
}

fn owner_of(name: &OsStr) -> Option<&str> {
    Some(name.to_str()?.strip_prefix(PREFIX)?.strip_suffix(SUFFIX)?.rsplit_once('-')?.0)
}

/// Whether `path` is the draft of a file that metafront is writing, or was.
pub fn is_draft(path: &Path) -> bool {
    path.file_name().and_then(owner_of).is_some()
}

pub(crate) fn is_draft_of(owner: &str, path: &Path) -> bool {
    path.file_name().and_then(owner_of) == Some(owner)
}

pub(crate) fn remove_drafts_of(owner: &str, folder: &Path) {
    remove_drafts(folder, |found, _| found == owner);
}

fn remove_drafts(folder: &Path, is_unwanted: impl Fn(&str, &DirEntry) -> bool) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if owner_of(&entry.file_name()).is_some_and(|owner| is_unwanted(owner, &entry)) {
            _ = fs::remove_file(entry.path());
        }
    }
}

/// Removes the drafts of processes that have ended, looking at each folder once.
#[derive(Default)]
pub(crate) struct Sweeper(Mutex<HashSet<PathBuf>>);

impl Sweeper {
    pub(crate) fn sweep_beside(&self, path: &Path) {
        let folder = folder_of(path);
        if self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(folder.to_owned()) {
            remove_drafts(folder, is_abandoned);
        }
    }
}

fn this_process() -> String {
    format!("{}@{}", process::id(), *MACHINE)
}

fn is_abandoned(owner: &str, draft: &DirEntry) -> bool {
    let Some((Ok(id), machine)) = owner.split_once('@').map(|(id, rest)| (id.parse(), rest)) else {
        return false;
    };
    let age = || attributes::last_change(&draft.metadata().ok()?)?.elapsed().ok();
    machine == *MACHINE && has_ended(id) || age().is_some_and(|age| age > LONGEST_WRITE)
}

/// Names the host or container in which our process id has its meaning.
static MACHINE: LazyLock<String> = LazyLock::new(|| {
    let mut hasher = blake3::Hasher::new();
    #[cfg(unix)]
    hasher.update(rustix::system::uname().nodename().to_bytes());
    let container = fs::read_link("/proc/self/ns/pid").unwrap_or_default();
    hasher.update(container.as_os_str().as_encoded_bytes()).finalize().to_hex()[..8].to_owned()
});

#[cfg(unix)]
fn has_ended(id: u32) -> bool {
    use rustix::process::{Pid, test_kill_process};
    let id = i32::try_from(id).ok().and_then(Pid::from_raw);
    id.is_some_and(|id| test_kill_process(id) == Err(rustix::io::Errno::SRCH))
}

#[cfg(not(unix))]
fn has_ended(_: u32) -> bool {
    false
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn only_the_drafts_of_a_process_that_has_ended_are_swept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(".metafront-backup");
        fs::write(&path, "the user's").unwrap();
        let mut child = process::Command::new("true").spawn().unwrap();
        child.wait().unwrap();
        let ended = child.id();
        let owners =
            [format!("{ended}@{}", *MACHINE), format!("{ended}@far"), this_process(), "b".into()];
        let drafts = owners.map(|owner| Draft::owned_by(&owner, &path).unwrap());
        Sweeper::default().sweep_beside(&path);
        assert_eq!(drafts.map(|draft| draft.path().exists()), [false, true, true, true]);
        assert!(path.exists());
    }
}
