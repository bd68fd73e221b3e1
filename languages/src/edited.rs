//! Shows modules as they would be after some edits, without changing a file, so that a fix can be
//! tried before it is suggested.

use crate::diagnostic::Edit;
use crate::load::ModuleFinder;
use crate::read::Read;
use crate::source::Source;

/// Finds what another finder does, with edits made. No file changes.
pub struct Edited<'e> {
    finder: &'e dyn ModuleFinder,
    edits: &'e [Edit],
}

impl<'e> Edited<'e> {
    /// The `edits` must not overlap.
    pub fn new(finder: &'e dyn ModuleFinder, edits: &'e [Edit]) -> Self {
        Self { finder, edits }
    }

    /// `source` with those edits that lie in its text, however its path was spelt.
    pub fn apply(&self, source: &Source) -> Source {
        let is_here = |edit: &&Edit| edit.location.source.text() == source.text();
        let mut edits: Vec<_> = self.edits.iter().filter(is_here).collect();
        if edits.is_empty() {
            return source.clone();
        }
        edits.sort_by_key(|edit| edit.location.span);
        let mut text = source.text().to_owned();
        for edit in edits.into_iter().rev() {
            text.replace_range(edit.location.span.range(), &edit.replacement);
        }
        Source::new(source.name(), text)
    }
}

impl ModuleFinder for Edited<'_> {
    fn find(&self, name: &str, named_by: Option<&Source>) -> Read<Option<Source>> {
        Ok(self.finder.find(name, named_by)?.map(|source| self.apply(&source)))
    }

    fn names(&self, named_by: Option<&Source>) -> Vec<String> {
        self.finder.names(named_by)
    }
}
