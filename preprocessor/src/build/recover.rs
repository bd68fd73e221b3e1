//! Brings the ledger back in line with the disk, after a killed build or the loss of its state.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs;
use std::path::Path;

use walkdir::WalkDir;

use super::paths::is_direct;
use super::plan::Places;
use super::rebuild::Rebuild;
use super::stamp::{Digest, Seen};
use super::state::{Entry, Record};
use super::{Mode, mark};
use crate::files::{folder_of, is_draft, is_draft_of};

impl Rebuild<'_, '_> {
    pub(super) fn recover(&mut self, places: &Places) {
        self.settle_intents();
        if !self.state.is_whole() {
            places.outputs.iter().for_each(|output| self.adopt_marked(output));
        }
    }

    /// A write took place if its content is there.
    fn settle_intents(&mut self) {
        let mut folders = BTreeSet::new();
        for (key, intended) in self.state.ledger().intents.clone() {
            let path = self.root.path(&key);
            let entry = holds(&path, intended).then(|| recovered(intended));
            let entry = entry.or_else(|| self.state.ledger().outputs.get(&key).copied());
            self.state.record(&key, entry.map_or(Record::NoOutput, Record::Output));
            folders.insert(folder_of(&path).to_owned());
        }
        for found in folders.iter().flat_map(fs::read_dir).flatten().flatten() {
            self.remove_draft(&self.root.key(&found.path()), &found.path());
        }
    }

    fn adopt_marked(&mut self, output: &Path) {
        for found in WalkDir::new(output).into_iter().flatten() {
            let key = self.root.key(found.path());
            if self.remove_draft(&key, found.path()) {
                continue;
            }
            let Some(written) = mark::get(self.root, &key) else { continue };
            let known = self.state.ledger().outputs.get(&key).map(|entry| entry.output.digest);
            if found.file_type().is_dir() {
                self.state.record(&key, Record::Folder);
            } else if known != Some(written) {
                self.state.record(&key, Record::Output(recovered(written)));
            }
        }
    }

    /// Returns whether `path` is a draft of ours.
    fn remove_draft(&self, key: &OsStr, path: &Path) -> bool {
        let is_draft = is_draft(path) && is_draft_of(&mark::draft_owner(self.root, key), path);
        if is_draft && self.mode != Mode::Check && is_direct(path) {
            _ = fs::remove_file(path);
        }
        is_draft
    }
}

fn holds(path: &Path, content: Digest) -> bool {
    fs::symlink_metadata(path).is_ok_and(|found| found.is_file())
        && Digest::of_file(path).is_ok_and(|found| found == content)
}

/// It gets no stamp, which would count as proof that we made the file.
fn recovered(digest: Digest) -> Entry {
    Entry { output: Seen { digest, ..Seen::default() }, ..Entry::default() }
}
