//! Tells whether a file has changed. Its content decides, and its stamp (its metadata, such as size
//! and times) is a shortcut that spares reading it.
//!
//! A file can be edited twice within one tick of its file system's clock, and keep all of its
//! metadata. So a stamp vouches for a content only if its tick was over when the content was read.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

const SECOND: i128 = 1_000_000_000;
/// Above the ticks of kernels, and of file systems that keep fractions of a second.
const FINE_TICK: i128 = SECOND / 50;
/// FAT's.
const COARSE_TICK: i128 = 2 * SECOND;

/// The first 128 bits of a BLAKE3 hash.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Digest(pub(super) u128);

impl Digest {
    /// Of the parts, one after another.
    pub(super) fn of(parts: &[&[u8]]) -> Self {
        let mut hasher = blake3::Hasher::new();
        parts.iter().for_each(|part| _ = hasher.update(part));
        Self::finish(&hasher)
    }

    pub(super) fn of_source(path: &Path, content: &[u8]) -> Self {
        Self::of(&[path.file_name().unwrap_or_default().as_encoded_bytes(), b"\0", content])
    }

    /// This recipe, for the source at `path`. Rules can read a source's name, and one with another
    /// ending can have the same output and even the same metadata.
    pub(super) fn for_source(self, path: &Path) -> Self {
        Self::of(&[&self.0.to_be_bytes(), path.extension().unwrap_or_default().as_encoded_bytes()])
    }

    pub(super) fn of_file(path: &Path) -> io::Result<Self> {
        Ok(Self::finish(blake3::Hasher::new().update_reader(File::open(path)?)?))
    }

    fn finish(hasher: &blake3::Hasher) -> Self {
        let hash = hasher.finalize();
        Self(u128::from_be_bytes(std::array::from_fn(|index| hash.as_bytes()[index])))
    }
}

/// A file's metadata. Times are in nanoseconds since 1970.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Stamp {
    pub(super) size: u64,
    pub(super) inode: u64,
    pub(super) modified: i128,
    /// Unlike `modified`, no program can set this back.
    pub(super) changed: i128,
}

impl Stamp {
    #[cfg(unix)]
    pub(super) fn of(metadata: &Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        let time = |seconds, nanos| i128::from(seconds) * SECOND + i128::from(nanos);
        Self {
            size: metadata.len(),
            inode: metadata.ino(),
            modified: time(metadata.mtime(), metadata.mtime_nsec()),
            changed: time(metadata.ctime(), metadata.ctime_nsec()),
        }
    }

    #[cfg(not(unix))]
    pub(super) fn of(metadata: &Metadata) -> Self {
        let modified = metadata.modified().map_or(i128::MAX, nanoseconds);
        Self { size: metadata.len(), inode: 0, modified, changed: modified }
    }
}

/// A file as it was once seen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Seen {
    pub(super) digest: Digest,
    pub(super) stamp: Stamp,
    /// Whether every later edit changes the stamp.
    pub(super) is_settled: bool,
}

impl Seen {
    /// Whether the file has certainly kept its content.
    pub(super) fn vouches_for(&self, metadata: &Metadata) -> bool {
        self.is_settled && self.stamp == Stamp::of(metadata)
    }
}

/// A moment before anything that a build reads.
#[derive(Clone, Copy)]
pub(super) struct Clock(i128);

impl Clock {
    /// `touched` was just written. A file server's clock may be behind ours.
    pub(super) fn start(touched: Option<&Metadata>) -> Self {
        let now = nanoseconds(SystemTime::now());
        Self(touched.map_or(now, |touched| now.min(Stamp::of(touched).changed)))
    }

    /// `stamp` must have been taken before the content was read.
    pub(super) fn seen(self, stamp: Stamp, digest: Digest) -> Seen {
        let tick = if stamp.changed % SECOND == 0 { COARSE_TICK } else { FINE_TICK };
        Seen { digest, stamp, is_settled: stamp.changed < self.0 - tick }
    }

    /// The file at `path` as it is now. It is read unless `earlier` vouches for it.
    pub(super) fn look(
        self,
        path: &Path,
        metadata: &Metadata,
        earlier: Option<Seen>,
    ) -> io::Result<Seen> {
        match earlier.filter(|earlier| earlier.vouches_for(metadata)) {
            Some(earlier) => Ok(earlier),
            None => Ok(self.seen(Stamp::of(metadata), Digest::of_file(path)?)),
        }
    }
}

fn nanoseconds(time: SystemTime) -> i128 {
    time.duration_since(UNIX_EPOCH).map_or(0, |since| since.as_nanos() as i128)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stamp_is_settled_only_once_its_tick_is_over() {
        let is_settled = |changed, now| {
            Clock(now).seen(Stamp { changed, ..Stamp::default() }, Digest(0)).is_settled
        };
        assert!(!is_settled(SECOND + 1, SECOND + 1));
        assert!(!is_settled(SECOND + 1, SECOND + SECOND / 100));
        assert!(is_settled(SECOND + 1, SECOND + SECOND / 10));
        assert!(!is_settled(SECOND, 3 * SECOND - 1), "whole seconds tell of a coarse clock");
        assert!(is_settled(SECOND, 4 * SECOND));
        assert!(!is_settled(9 * SECOND + 1, SECOND), "a time in the future");
    }
}
