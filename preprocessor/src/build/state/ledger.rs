//! The ledger is the list, in memory, of the files and folders that builds have made, and of what
//! each was made from. A record is one change to that list.

use std::collections::{BTreeMap, BTreeSet};

use crate::build::paths::Key;
use crate::build::stamp::{Digest, Seen};

/// An output of ours, and what it was made from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::build) struct Entry {
    pub(in crate::build) output: Seen,
    pub(in crate::build) source: Seen,
    /// Of the modules, the settings and our own version. Without it, the source is expanded again.
    pub(in crate::build) recipe: Option<Digest>,
    /// Only a rendered output has one.
    pub(in crate::build) origin: Option<Origin>,
    /// No build wrote this file: it was there already, with the right bytes. It may be written by
    /// hand, so it is never removed, and an edit to it is never undone.
    pub(in crate::build) is_adopted: bool,
}

impl Entry {
    /// Whether it was found on the disk, so that its source is unknown.
    pub(in crate::build) fn is_recovered(&self) -> bool {
        self.source == Seen::default()
    }
}

/// The data file that an output was rendered from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::build) struct Origin {
    /// Of its key.
    pub(in crate::build) source: Digest,
    /// How many outputs it gave.
    pub(in crate::build) outputs: usize,
}

/// What happens to one path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(clippy::large_enum_variant, reason = "records are passed on, and never stored")]
pub(in crate::build) enum Record {
    /// This content is about to be written.
    Intent(Digest),
    Output(Entry),
    NoOutput,
    /// This folder is about to be made.
    Folder,
    NoFolder,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(in crate::build) struct Ledger {
    pub(in crate::build) outputs: BTreeMap<Key, Entry>,
    pub(in crate::build) folders: BTreeSet<Key>,
    /// Writes whose end is not recorded.
    pub(in crate::build) intents: BTreeMap<Key, Digest>,
}

impl Ledger {
    pub(super) fn apply(&mut self, key: Key, record: Record) {
        match record {
            Record::Intent(digest) => _ = self.intents.insert(key, digest),
            Record::Output(entry) => {
                self.intents.remove(&key);
                self.outputs.insert(key, entry);
            }
            Record::NoOutput => {
                self.intents.remove(&key);
                self.outputs.remove(&key);
            }
            Record::Folder => _ = self.folders.insert(key),
            Record::NoFolder => _ = self.folders.remove(&key),
        }
    }

    /// The fewest records that give this ledger.
    pub(super) fn records(&self) -> impl Iterator<Item = (&Key, Record)> {
        let folders = self.folders.iter().map(|key| (key, Record::Folder));
        let outputs = self.outputs.iter().map(|(key, &entry)| (key, Record::Output(entry)));
        let intents = self.intents.iter().map(|(key, &digest)| (key, Record::Intent(digest)));
        folders.chain(outputs).chain(intents)
    }

    pub(super) fn len(&self) -> usize {
        self.folders.len() + self.outputs.len() + self.intents.len()
    }
}
