//! The one error type of this crate. It holds diagnostics, and says whether their cause lies in the
//! input, in the request or in the file system, which decides the command's exit status.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use metafront_languages::{Code, Diagnostic, Location, Source};

/// Why a module could not be loaded, or a file not be processed.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    diagnostics: Vec<Diagnostic>,
    module_files: Vec<PathBuf>,
}

/// Where the cause of an [`Error`] lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// In a source or a module.
    Input,
    /// In the request: it names a module that does not exist, or an output that would harm the input.
    Usage,
    /// In reading or writing a file.
    Io(io::ErrorKind),
}

impl Error {
    /// Where the cause lies.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// At least one error, and any warnings that were found with it.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// If modules could not be loaded, the paths at which a change might cure that.
    pub fn module_files(&self) -> &[PathBuf] {
        &self.module_files
    }

    fn new(kind: ErrorKind, diagnostics: Vec<Diagnostic>) -> Self {
        Self { kind, diagnostics, module_files: Vec::new() }
    }

    pub(crate) fn with_module_files(self, module_files: Vec<PathBuf>) -> Self {
        Self { module_files, ..self }
    }

    pub(crate) fn usage(diagnostic: Diagnostic) -> Self {
        Self::new(ErrorKind::Usage, vec![diagnostic])
    }

    /// Gives `site` to the diagnostics that have no place.
    pub(crate) fn or_at(mut self, site: &Location) -> Self {
        for diagnostic in self.diagnostics.iter_mut().filter(|it| it.primary.is_none()) {
            *diagnostic = diagnostic.clone().at(site.clone(), "");
        }
        self
    }

    pub(crate) fn into_usage(self) -> Self {
        Self { kind: ErrorKind::Usage, ..self }
    }

    pub(crate) fn cannot_read(path: &Path, cause: &io::Error) -> Self {
        Self::new(ErrorKind::Io(cause.kind()), vec![cannot("read", path, cause)])
    }

    pub(crate) fn cannot_write(path: &Path, cause: &io::Error) -> Self {
        Self::new(ErrorKind::Io(cause.kind()), vec![cannot("write", path, cause)])
    }

    /// Both errors' diagnostics. A cause outside the input outweighs one inside it.
    pub(crate) fn and(mut self, other: Self) -> Self {
        if self.kind == ErrorKind::Input {
            self.kind = other.kind;
        }
        self.diagnostics.extend(other.diagnostics);
        self.module_files.extend(other.module_files);
        self
    }
}

/// `cannot read a.txt: …`
pub(crate) fn cannot(verb: &str, path: &Path, reason: impl fmt::Display) -> Diagnostic {
    Diagnostic::new(Code::Io, format!("cannot {verb} {}: {reason}", path.display()))
        .at(whole_file(path), "")
}

/// A place that stands for a file and shows none of its text.
pub fn whole_file(path: &Path) -> Location {
    Source::new(path.to_string_lossy(), "").at(0..0)
}

impl From<Vec<Diagnostic>> for Error {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        // A module that another one names may have been unreadable.
        let is_io = diagnostics.iter().any(|diagnostic| diagnostic.code == Code::Io);
        let kind = if is_io { ErrorKind::Io(io::ErrorKind::Other) } else { ErrorKind::Input };
        Self::new(kind, diagnostics)
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        vec![diagnostic].into()
    }
}

/// One line for each diagnostic.
impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let lines: Vec<String> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        formatter.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}
