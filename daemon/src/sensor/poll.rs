//! Learns of changes by looking at every file, again and again.
//!
//! notify's poller either trusts the time of the last write, which a move keeps and a network
//! drive rounds, or reads every file each time. This one reads only files that are still young.

use std::collections::HashMap;
use std::fs::{self, Metadata, Permissions};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use walkdir::WalkDir;

use super::interest::Interest;

/// Two writes that are this close can have the same time. FAT has the coarsest clock.
const CLOCK_TICK: Duration = Duration::from_secs(2);

pub(super) struct Poll {
    pub(super) interval: Duration,
    seen: HashMap<PathBuf, Sighting>,
}

#[derive(Default)]
struct Sighting {
    stamp: Stamp,
    /// Of the content, while the stamp cannot be trusted.
    digest: Option<u64>,
}

#[derive(Default, PartialEq)]
struct Stamp {
    length: u64,
    permissions: Option<Permissions>,
    modified: Option<SystemTime>,
    /// The inode, and when it last changed, which no program can set back.
    #[cfg(unix)]
    inode: (u64, i64, i64),
}

impl Stamp {
    /// That of a folder has no times, since its files speak for themselves.
    fn of(metadata: &Metadata) -> Self {
        #[cfg(unix)]
        use std::os::unix::fs::MetadataExt;

        let permissions = Some(metadata.permissions());
        if metadata.is_dir() {
            return Self { permissions, ..Self::default() };
        }
        Self {
            length: metadata.len(),
            permissions,
            modified: metadata.modified().ok(),
            #[cfg(unix)]
            inode: (metadata.ino(), metadata.ctime(), metadata.ctime_nsec()),
        }
    }
}

impl Poll {
    pub(super) fn new(interval: Duration) -> Self {
        Self { interval, seen: HashMap::new() }
    }

    /// Has the next look report `path`, even if it is missing as it was at the last.
    pub(super) fn expect(&mut self, path: PathBuf) {
        self.seen.insert(path, Sighting::default());
    }

    /// What has appeared, changed or gone since the last look.
    pub(super) fn look(&mut self, interest: &Interest) -> Vec<PathBuf> {
        let mut before = std::mem::take(&mut self.seen);
        let mut changed = Vec::new();
        for path in paths(interest) {
            let Ok(metadata) = path.metadata().or_else(|_| path.symlink_metadata()) else {
                continue;
            };
            if self.seen.contains_key(&path) {
                continue;
            }
            let (old, stamp) = (before.remove(&path), Stamp::of(&metadata));
            let old_digest = old.as_ref().and_then(|old| old.digest);
            let is_young = stamp.modified.is_some_and(|time| {
                time.elapsed().unwrap_or_else(|ahead| ahead.duration()) <= CLOCK_TICK
            });
            let is_read = metadata.is_file() && (is_young || old_digest.is_some());
            let digest = is_read.then(|| digest(&path));
            if old.is_none_or(|old| old.stamp != stamp)
                || old_digest.is_some() && old_digest != digest
            {
                changed.push(path.clone());
            }
            self.seen.insert(path, Sighting { stamp, digest: digest.filter(|_| is_young) });
        }
        changed.extend(before.into_keys());
        changed
    }
}

fn paths(interest: &Interest) -> impl Iterator<Item = PathBuf> {
    let below = interest.folders.iter().flat_map(|folder| {
        let entries =
            WalkDir::new(folder).follow_links(!interest.outputs.contains(folder)).into_iter();
        let wanted = entries.filter_entry(|entry| {
            interest.is_in_folder(entry.path()) && !interest.ignored.contains(entry.path())
        });
        // A broken link is an entry too.
        wanted.filter_map(|entry| match entry {
            Ok(entry) => Some(entry.into_path()),
            Err(error) => error
                .io_error()
                .and(error.path())
                .filter(|it| interest.is_in_folder(it))
                .map(Path::to_owned),
        })
    });
    interest.files.iter().cloned().chain(below)
}

fn digest(file: &Path) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(fs::read(file).unwrap_or_default())
}
