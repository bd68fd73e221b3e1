//! Keeps the cache's folder, with one file for each entry. When the folder grows too large, the
//! least recently used entries are dropped.

use std::cmp::Reverse;
use std::fs::{self, DirEntry, File};
use std::io::{self, Read};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use super::format;
use crate::files::write_private;
use crate::workspace::fingerprint::Digest;

/// Only files with this ending are ever removed, since the folder may hold others.
const ENDING: &str = ".metafront-cache";
const MAX_TOTAL_BYTES: u64 = 256 << 20;
const MAX_ENTRIES: usize = 512;

/// A use is noted at most this often, so that most hits write nothing.
const USE_INTERVAL: Duration = Duration::from_secs(60 * 60);

pub(super) struct Store {
    folder: PathBuf,
}

impl Store {
    pub(super) fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    fn path(&self, key: &Digest) -> PathBuf {
        self.folder.join(format!("{}{ENDING}", blake3::Hash::from_bytes(*key)))
    }

    pub(super) fn read(&self, key: &Digest) -> Option<Vec<u8>> {
        let path = self.path(key);
        // Opening a pipe would wait for ever.
        let metadata = fs::metadata(&path).ok().filter(|it| it.is_file())?;
        let len = usize::try_from(metadata.len()).ok().filter(|&len| len <= format::MAX_BYTES)?;
        let (mut file, mut bytes) = (File::open(path).ok()?, vec![0; len]);
        file.read_exact(&mut bytes).ok()?;
        if metadata.modified().is_ok_and(|it| it.elapsed().is_ok_and(|age| age > USE_INTERVAL)) {
            _ = file.set_modified(SystemTime::now());
        }
        Some(bytes)
    }

    /// Replaces whatever has the entry's name, without following a link.
    pub(super) fn write(&self, key: &Digest, bytes: &[u8]) -> io::Result<()> {
        if !may_write(bytes.len()) {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        // An entry holds the text of modules, which others may have no right to read.
        write_private(&self.path(key), bytes)?;
        self.trim(MAX_ENTRIES, MAX_TOTAL_BYTES)
    }

    fn trim(&self, max_entries: usize, max_bytes: u64) -> io::Result<()> {
        let describe = |file: DirEntry| {
            file.file_name().to_str()?.strip_suffix(ENDING)?;
            let metadata = file.metadata().ok()?;
            Some((Reverse(metadata.modified().ok()?), metadata.len(), file.path()))
        };
        let mut files: Vec<_> =
            fs::read_dir(&self.folder)?.flatten().filter_map(describe).collect();
        files.sort();
        let mut total = 0u64;
        for (index, (_, len, path)) in files.into_iter().enumerate() {
            total = total.saturating_add(len);
            if index >= max_entries || total > max_bytes {
                _ = fs::remove_file(path);
            }
        }
        Ok(())
    }
}

/// A write past `ulimit -f` would not fail, but end the process with a signal.
#[cfg(unix)]
fn may_write(len: usize) -> bool {
    use rustix::process::{Resource, getrlimit};
    getrlimit(Resource::Fsize).current.is_none_or(|limit| len as u64 <= limit)
}

#[cfg(not(unix))]
fn may_write(_: usize) -> bool {
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_recently_used_entries_go_and_other_files_stay() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::new(folder.path().to_owned());
        fs::write(folder.path().join("notes"), [0; 100]).unwrap();
        for age in 1..=4 {
            store.write(&[age; 32], &[0; 10]).unwrap();
            let file = File::options().write(true).open(store.path(&[age; 32])).unwrap();
            file.set_modified(SystemTime::now() - USE_INTERVAL * 2 * age.into()).unwrap();
        }
        let kept = || Vec::from_iter((1..=4).filter(|&age| store.path(&[age; 32]).exists()));
        store.read(&[4; 32]).unwrap();
        store.trim(3, 1000).unwrap();
        assert_eq!(kept(), [1, 2, 4]);
        store.trim(3, 25).unwrap();
        assert_eq!(kept(), [1, 4]);
        assert!(folder.path().join("notes").exists());
    }
}
