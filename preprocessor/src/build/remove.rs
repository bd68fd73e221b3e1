//! Removes outputs that have no source any more, and the folders that were made for them.
//!
//! The state file can come from anywhere, so it is not believed on its own. A file goes only if it
//! holds what we wrote, is no input, and is in an output folder or is provably the file we made.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs;
use std::io::ErrorKind::{NotADirectory, NotFound};
use std::path::Path;

use metafront_languages::Severity;

use super::paths::{Key, is_direct};
use super::plan::Places;
use super::rebuild::Rebuild;
use super::stamp::Stamp;
use super::state::{Entry, Record};
use super::{Event, Mode, mark};
use crate::Error;
use crate::error::cannot;

enum Verdict {
    Remove,
    Gone,
    Leave(&'static str),
}

impl Rebuild<'_, '_> {
    /// Returns the folders that files were removed from, and those above them.
    pub(super) fn remove(&mut self, places: &Places, keys: &[&Key]) -> BTreeSet<Key> {
        let mut vacated = BTreeSet::new();
        for &key in keys {
            if self.log.is_cancelled() {
                break;
            }
            let path = self.root.path(key);
            let shown = self.root.shown(&path);
            let removed = self.judge(places, key).and_then(|verdict| {
                if matches!(verdict, Verdict::Remove) && self.mode != Mode::Check {
                    fs::remove_file(&path)?;
                }
                Ok(verdict)
            });
            match removed {
                Ok(Verdict::Remove) if self.mode == Mode::Check => {
                    self.log.tell(Event::Stale(path))
                }
                Ok(Verdict::Remove) => {
                    vacated.extend(folders_above(key));
                    self.log.tell(Event::Removed(path));
                }
                Ok(Verdict::Gone) => {}
                Ok(Verdict::Leave(reason)) => {
                    if self.mode != Mode::Check {
                        mark::clear(self.root, key);
                    }
                    let mut warning = cannot("remove", shown, reason);
                    warning.severity = Severity::Warning;
                    self.log.tell(Event::Warning(warning.note("from now on it is left alone")));
                }
                Err(cause) if matches!(cause.kind(), NotFound | NotADirectory) => {}
                Err(cause) => {
                    self.log.fail(key, Error::from(cannot("remove", shown, cause)));
                    continue;
                }
            }
            self.state.record(key, Record::NoOutput);
        }
        vacated
    }

    fn judge(&self, places: &Places, key: &OsStr) -> std::io::Result<Verdict> {
        let path = self.root.path(key);
        let Entry { output: written, is_adopted, .. } = self.state.ledger().outputs[key];
        let found = fs::symlink_metadata(&path)?;
        if !found.is_file() || !is_direct(&path) || places.is_input(&path) {
            return Ok(Verdict::Gone);
        }
        if is_adopted {
            return Ok(Verdict::Leave("no build wrote it, although it had an output's bytes"));
        }
        let is_ours = places.is_output(&path)
            || written.stamp == Stamp::of(&found)
            || mark::get(self.root, key) == Some(written.digest);
        Ok(if self.clock.look(&path, &found, Some(written))?.digest != written.digest {
            Verdict::Leave("it has been edited since it was generated")
        } else if is_ours {
            Verdict::Remove
        } else {
            Verdict::Leave("it is in no output folder, and may not be the file that was generated")
        })
    }

    /// Removes those of `folders` that we made and that are empty. A build keeps its output folders.
    pub(super) fn prune(
        &mut self,
        places: &Places,
        folders: &BTreeSet<Key>,
        vacated: &BTreeSet<Key>,
    ) {
        if self.mode == Mode::Check {
            return;
        }
        for key in folders.iter().rev() {
            let path = self.root.path(key);
            let holds_output = places.outputs.iter().any(|output| output.starts_with(&path));
            if !self.state.ledger().folders.contains(key)
                || holds_output && self.mode != Mode::Clean
            {
                continue;
            }
            let is_ours = holds_output
                || places.is_output(&path)
                || vacated.contains(key)
                || mark::get(self.root, key).is_some();
            let is_left = is_ours
                && !places.is_input(&path)
                && is_direct(&path)
                && fs::remove_dir(&path).is_err()
                && path.is_dir();
            if !is_left {
                self.state.record(key, Record::NoFolder);
            }
        }
    }
}

pub(super) fn folders_above(key: &OsStr) -> impl Iterator<Item = Key> {
    Path::new(key).ancestors().skip(1).map(Key::from)
}
