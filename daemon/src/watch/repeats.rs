//! Holds back a message that the build before gave too, about the very same text.
//!
//! While a module is broken, each build finds it so. Saying that each time would answer every swap
//! file of an editor, and never end if our own log lay in an input folder.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem;

use metafront_preprocessor::Diagnostic;

#[derive(Default)]
pub(super) struct Repeats {
    earlier: HashSet<u64>,
    current: HashSet<u64>,
}

impl Repeats {
    pub(super) fn is_new(&mut self, diagnostics: &[Diagnostic]) -> bool {
        let mut hasher = DefaultHasher::new();
        for diagnostic in diagnostics {
            let text = diagnostic.primary.as_ref().map(|label| label.location.source.text());
            (diagnostic.to_string(), text).hash(&mut hasher);
        }
        let digest = hasher.finish();
        self.current.insert(digest) && !self.earlier.contains(&digest)
    }

    pub(super) fn end_build(&mut self) {
        self.earlier = mem::take(&mut self.current);
    }
}
