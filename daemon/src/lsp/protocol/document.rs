//! Holds one buffer that the client has open, and works out which path it stands for.

use std::path::{Component, Path, PathBuf};

use gen_lsp_types::{TextDocumentContentChangeEvent as Change, Uri};
use metafront_preprocessor::resolve;
use percent_encoding::percent_decode_str;

use super::text::{Text, Unit};

/// A folder that does not exist, for what is in none.
pub(crate) const NOWHERE: &str = "/<nowhere>";

pub(crate) struct Document {
    pub(crate) uri: Uri,
    /// The URI as the client wrote it. Some clients compare URIs as strings.
    pub(crate) spelling: String,
    pub(crate) origin: Origin,
    /// For a buffer that has no file, a path that ends as its URI does.
    pub(crate) path: PathBuf,
    /// `path`, free of links.
    pub(crate) real: PathBuf,
    pub(crate) version: i32,
    pub(crate) text: Text,
    name: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// It stands for the file at its path, which need not exist yet.
    File,
    /// It is new, and has no folder yet.
    Untitled,
    /// It is something else, such as an old revision of a file.
    Foreign,
}

impl Document {
    pub(crate) fn new(uri: Uri, spelling: String, version: i32, text: Text) -> Self {
        let written = percent_decode_str(uri.path()).decode_utf8_lossy();
        let written = Path::new(&*written);
        let names = written.components().filter(|it| matches!(it, Component::Normal(_)));
        let nowhere = || Path::new(NOWHERE).join(uri.scheme()).join(PathBuf::from_iter(names));
        let (origin, path) = match (uri.scheme(), file_path(&uri)) {
            (_, Some(path)) => (Origin::File, path),
            ("untitled", _) if written.is_absolute() => (Origin::File, written.to_owned()),
            ("untitled", _) => (Origin::Untitled, nowhere()),
            _ => (Origin::Foreign, nowhere()),
        };
        let (real, name) = (resolve(&path), path.to_string_lossy().into_owned());
        Self { uri, spelling, origin, path, real, version, text, name }
    }

    /// What diagnostics call it.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn apply(&mut self, change: Change, unit: Unit) {
        match change {
            Change::TextDocumentContentChangePartial(it) => self.text.replace(it.range, &it.text),
            Change::TextDocumentContentChangeWholeDocument(it) => {
                self.text = Text::new(it.text, unit);
            }
        }
    }
}

/// The path of a `file:` URI.
pub(crate) fn file_path(uri: &Uri) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}
