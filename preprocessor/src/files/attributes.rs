//! Reads and copies what a file has besides its content: owner, times and extended attributes.
//! This is where operating systems differ, so each function has a version for each.

#[cfg(not(unix))]
pub(super) use self::other::*;
#[cfg(unix)]
pub(super) use self::unix::*;

#[cfg(unix)]
mod unix {
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::unix::fs::{MetadataExt, fchown};
    use std::time::{Duration, SystemTime, UNIX_EPOCH};

    use rustix::fs::{Timespec, Timestamps, UTIME_NOW, futimens};

    /// Returns whether `file` now has both the owner and the group of `like`.
    pub(crate) fn set_owner(file: &File, like: &Metadata) -> bool {
        let (owner, group) = (like.uid(), like.gid());
        if file.metadata().is_ok_and(|it| (it.uid(), it.gid()) == (owner, group)) {
            return true;
        }
        // Anyone may choose among their own groups, but only the superuser gives a file away.
        fchown(file, None, Some(group)).is_ok() && fchown(file, Some(owner), None).is_ok()
    }

    pub(crate) fn has_other_names(file: &Metadata) -> bool {
        file.nlink() > 1
    }

    /// Unlike the time of the last write, this is renewed by a new hard link.
    pub(crate) fn last_change(file: &Metadata) -> Option<SystemTime> {
        Some(UNIX_EPOCH + Duration::from_secs(file.ctime().try_into().ok()?))
    }

    /// By the file system's clock, which is the one that dates the sources.
    pub(crate) fn set_time_to_now(file: &File) -> io::Result<()> {
        let now = Timespec { tv_sec: 0, tv_nsec: UTIME_NOW };
        Ok(futimens(file, &Timestamps { last_access: now, last_modification: now })?)
    }
}

#[cfg(not(unix))]
mod other {
    use std::fs::{File, Metadata};
    use std::io;
    use std::time::SystemTime;

    pub(crate) fn set_owner(_: &File, _: &Metadata) -> bool {
        true
    }

    /// There is no telling, so it may have.
    pub(crate) fn has_other_names(_: &Metadata) -> bool {
        true
    }

    pub(crate) fn last_change(file: &Metadata) -> Option<SystemTime> {
        file.modified().ok()
    }

    pub(crate) fn set_time_to_now(file: &File) -> io::Result<()> {
        file.set_modified(SystemTime::now())
    }
}

/// Copies the extended attributes, access control lists among them. Returns whether all arrived.
#[cfg(any(target_os = "linux", target_os = "macos"))]
pub(super) fn copy_extended(from: &std::fs::File, to: &std::fs::File) -> bool {
    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fsetxattr};

    /// Linux allows no longer list or value.
    const MAX_BYTES: usize = 1 << 16;
    let (mut names, mut value) = (vec![0_u8; MAX_BYTES], vec![0_u8; MAX_BYTES]);
    let listed = flistxattr(from, &mut names[..]).unwrap_or(0);
    names[..listed].split(|&byte| byte == 0).filter(|name| !name.is_empty()).all(|name| {
        fgetxattr(from, name, &mut value[..])
            .and_then(|len| fsetxattr(to, name, &value[..len], XattrFlags::empty()))
            .is_ok()
    })
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
pub(super) fn copy_extended(_: &std::fs::File, _: &std::fs::File) -> bool {
    true
}
