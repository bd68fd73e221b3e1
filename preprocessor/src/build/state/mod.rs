//! What builds remember: the [`ledger`] of their outputs, kept in step with a journal on the disk.
//!
//! Changes are appended to the journal, so a build costs what it changes. The journal is written
//! afresh once a third of it is out of date, which adds a constant to the cost of each change.

mod format;
mod ledger;
mod lock;

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use self::format::{Contents, END, Newer, VERSION};
pub(super) use self::ledger::{Entry, Ledger, Origin, Record};
pub(super) use self::lock::Lock;
use super::paths::Root;
use super::stamp::Stamp;
use crate::Error;
use crate::error::cannot;
use crate::files::{Draft, folder_of, remove_drafts_of};

const FILE: &str = "state";
/// The draft of the state, as version 0.1.0 named it.
const OLD_DRAFT: &str = "state.new";
/// How many lines a journal may have to spare, however small its project.
const SLACK: usize = 200;

#[derive(Default)]
pub(super) struct BuildState {
    ledger: Ledger,
    path: PathBuf,
    /// Held open, so that no other file can get its inode and pass for it.
    file: Option<File>,
    /// Of the file, as we left it.
    stamp: Option<Stamp>,
    lines: usize,
    /// Records that are not yet in the file.
    unsaved: String,
    /// The file was read whole, or has been written afresh since.
    is_whole: bool,
    /// The file lacks this build's `END`.
    is_open: bool,
    /// After a failed write, the file may end in half a line.
    failure: Option<ErrorKind>,
}

impl BuildState {
    /// Reads as much as can be read. The lock must be held, here and for every other call.
    pub(super) fn open(root: &Root, is_writer: bool) -> Result<Self, Error> {
        let path = root.state_folder().join(FILE);
        let mut bytes = Vec::new();
        let is_file = fs::symlink_metadata(&path).is_ok_and(|found| found.is_file());
        let opened = is_file.then(|| File::options().read(true).append(is_writer).open(&path));
        let file = opened
            .map(|file| file.and_then(|mut file| file.read_to_end(&mut bytes).map(|_| file)))
            .transpose()
            .map_err(|cause| Error::cannot_read(root.shown(&path), &cause))?;
        let Contents { ledger, lines, is_whole } =
            format::read(&bytes).map_err(|Newer(found)| {
                let reason =
                    format!("it has format {found}, and this metafront knows only {VERSION}");
                let remedy = "use the newer metafront that wrote it, or delete the file";
                Error::usage(cannot("read", root.shown(&path), reason).note(remedy))
            })?;
        Ok(Self { ledger, stamp: stamp_of(&path), path, file, lines, is_whole, ..Self::default() })
    }

    pub(super) fn ledger(&self) -> &Ledger {
        &self.ledger
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    /// If not, the disk may hold outputs and drafts that the ledger does not know.
    pub(super) fn is_whole(&self) -> bool {
        self.is_whole
    }

    pub(super) fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// Whether the file is as our last build left it, and that build recorded everything.
    pub(super) fn is_current(&self) -> bool {
        self.is_whole && !self.is_open && !self.has_failed() && stamp_of(&self.path) == self.stamp
    }

    pub(super) fn record(&mut self, key: &OsStr, record: Record) {
        format::write_record(key, record, &mut self.unsaved);
        self.lines += 1;
        self.ledger.apply(key.to_owned(), record);
    }

    /// Once this returns, the records so far outlive the process.
    pub(super) fn save(&mut self) -> io::Result<()> {
        if let Some(failure) = self.failure {
            return Err(failure.into());
        }
        self.is_open = true;
        let saved = match &mut self.file {
            Some(file) if self.is_whole => file.write_all(self.unsaved.as_bytes()),
            _ => self.rewrite(""),
        };
        self.unsaved = String::new();
        saved.inspect_err(|cause| self.failure = Some(cause.kind()))
    }

    /// Ends a build. One that changed nothing writes nothing.
    pub(super) fn close(&mut self) -> io::Result<()> {
        if self.is_whole && !self.is_open && self.unsaved.is_empty() {
            return Ok(());
        }
        let is_long = self.lines > self.ledger.len() * 3 / 2 + SLACK;
        let is_sound = self.is_whole && !self.has_failed();
        if is_long || !is_sound {
            self.rewrite(END)?;
        } else {
            self.unsaved.push_str(END);
            self.lines += 1;
            self.save()?;
        }
        (self.is_open, self.failure, self.stamp) = (false, None, stamp_of(&self.path));
        Ok(())
    }

    /// Ends a build of `clean`, which leaves no trace unless something could not be removed.
    pub(super) fn discard(mut self) -> io::Result<()> {
        if !self.ledger.outputs.is_empty() {
            return self.close();
        }
        self.remove_drafts();
        for name in [FILE, lock::IGNORE_FILE, lock::FILE] {
            remove_if_there(&self.path.with_file_name(name))?;
        }
        _ = self.path.parent().map(fs::remove_dir);
        Ok(())
    }

    fn remove_drafts(&self) {
        remove_drafts_of(FILE, folder_of(&self.path));
        _ = fs::remove_file(self.path.with_file_name(OLD_DRAFT));
    }

    fn rewrite(&mut self, end: &str) -> io::Result<()> {
        self.remove_drafts();
        let text = format::write(&self.ledger) + end;
        let file =
            Draft::owned_by(FILE, &self.path)?.fill(text.as_bytes(), None)?.replace(&self.path)?;
        (self.file, self.lines, self.is_whole) = (Some(file), self.ledger.len(), true);
        self.unsaved = String::new();
        Ok(())
    }
}

fn stamp_of(path: &Path) -> Option<Stamp> {
    fs::symlink_metadata(path).ok().as_ref().map(Stamp::of)
}

fn remove_if_there(path: &Path) -> io::Result<()> {
    match fs::remove_file(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(()),
        removed => removed,
    }
}
