//! Lets one build at a time work on a project. The system frees the lock of a killed process.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::thread;
use std::time::Duration;

use crate::build::stamp::{Clock, Stamp};

pub(super) const FILE: &str = "lock";
pub(super) const IGNORE_FILE: &str = ".gitignore";
/// A blocking wait could not be cancelled.
const PAUSE: Duration = Duration::from_millis(10);

pub(in crate::build) struct Lock {
    _file: Option<File>,
    pub(in crate::build) clock: Clock,
}

impl Lock {
    /// Waits for the lock in `folder`, unless `wait` breaks. A reader shares it and makes no file.
    pub(in crate::build) fn take(
        folder: &Path,
        is_writer: bool,
        mut wait: impl FnMut() -> ControlFlow<()>,
    ) -> io::Result<Option<Self>> {
        let path = folder.join(FILE);
        loop {
            let opened = if is_writer { create(folder) } else { File::open(&path) };
            let mut file = match opened {
                Ok(file) => file,
                Err(_) if !is_writer => {
                    return Ok(Some(Self { _file: None, clock: Clock::start(None) }));
                }
                // `clean` has just taken the folder away.
                Err(cause) if cause.kind() == ErrorKind::NotFound && is_removed(folder) => continue,
                Err(cause) => return Err(cause),
            };
            match if is_writer { file.try_lock() } else { file.try_lock_shared() } {
                Err(TryLockError::WouldBlock) if wait().is_break() => return Ok(None),
                Err(TryLockError::WouldBlock) => thread::sleep(PAUSE),
                Err(TryLockError::Error(cause)) if !lacks_locks(&cause) => {
                    return Err(cause);
                }
                _ if is_at(&file, &path)? => {
                    // Writing a byte reads the file system's clock.
                    let is_touched = is_writer && file.write_all(b"\n").is_ok();
                    let clock = Clock::start(file.metadata().ok().filter(|_| is_touched).as_ref());
                    return Ok(Some(Self { _file: Some(file), clock }));
                }
                _ => {}
            }
        }
    }
}

/// Some file systems have no locks, such as NFS without its lock service. Builds go on without.
fn lacks_locks(cause: &io::Error) -> bool {
    #[cfg(unix)]
    {
        use rustix::io::Errno;
        let refusals = [Errno::NOLCK, Errno::NOTSUP, Errno::OPNOTSUPP, Errno::INVAL];
        if Errno::from_io_error(cause).is_some_and(|code| refusals.contains(&code)) {
            return true;
        }
    }
    cause.kind() == ErrorKind::Unsupported
}

fn create(folder: &Path) -> io::Result<File> {
    match fs::create_dir(folder) {
        Ok(()) => _ = fs::write(folder.join(IGNORE_FILE), "*\n"),
        Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {}
        Err(cause) => return Err(cause),
    }
    let path = folder.join(FILE);
    if path.is_symlink() {
        fs::remove_file(&path)?;
    }
    File::options().write(true).create(true).truncate(false).open(path)
}

fn is_removed(folder: &Path) -> bool {
    !folder.is_symlink() && folder.parent().is_some_and(Path::is_dir)
}

/// A lock on a file that has since been removed keeps nobody out.
fn is_at(file: &File, path: &Path) -> io::Result<bool> {
    let inode = Stamp::of(&file.metadata()?).inode;
    Ok(fs::metadata(path).is_ok_and(|found| Stamp::of(&found).inode == inode))
}
