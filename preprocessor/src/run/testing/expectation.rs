//! Reads, compares and rewrites expectations: the snapshot files beside a case, which hold the
//! output and the diagnostics that it should give.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use metafront_languages::{Code, Diagnostic, Position};
use similar::TextDiff;

use crate::Error;
use crate::error::whole_file;
use crate::files::encoding::decode;
use crate::files::{Sweeper, edit_file};

/// What is added to the name of a case: for its output, and for its errors and warnings.
pub(super) const ENDINGS: [&str; 2] = ["expected", "diagnostics"];

/// After this, a diff is still right but may be longer than it has to be.
const DIFF_PATIENCE: Duration = Duration::from_secs(1);

/// An expectation that does not hold.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mismatch {
    /// Which file, and what is wrong with it.
    pub diagnostic: Diagnostic,
    /// A unified diff from what the file holds to what it would have to.
    pub diff: String,
}

/// One file beside a case. `None` stands for its absence.
pub(super) struct Expectation {
    pub(super) path: PathBuf,
    kept: Option<String>,
    actual: Option<String>,
}

impl Expectation {
    pub(super) fn read(case: &Path, ending: &str, actual: Option<String>) -> Result<Self, Error> {
        let path = case.with_added_extension(ending);
        let kept = match fs::read(&path) {
            Ok(bytes) => {
                let decoded = decode(&bytes, None).map_err(|fault| fault.in_file(&path))?;
                Some(with_line_feeds(&decoded.text))
            }
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
            Err(cause) => return Err(Error::cannot_read(&path, &cause)),
        };
        // A kept file loses a leading U+FEFF as its byte-order mark.
        let actual = actual.map(|text| with_line_feeds(text.trim_start_matches('\u{FEFF}')));
        Ok(Self { path, kept, actual })
    }

    pub(super) fn holds(&self) -> bool {
        self.kept == self.actual
    }

    pub(super) fn bless(&self, sweeper: &Sweeper) -> Result<(), Error> {
        let done = match &self.actual {
            Some(text) => edit_file(&self.path, text.as_bytes(), sweeper),
            None => fs::remove_file(&self.path),
        };
        done.map_err(|cause| Error::cannot_write(&self.path, &cause))
    }

    pub(super) fn mismatch(&self) -> Mismatch {
        let name = self.path.to_string_lossy();
        let (fault, cure) = match (&self.kept, &self.actual) {
            (None, _) => ("is missing", "writes"),
            (_, None) => ("is stale: no case gives it", "removes"),
            _ => ("differs from what its case gives", "updates"),
        };
        let diagnostic = Diagnostic::new(Code::TestFailed, format!("{name} {fault}"))
            .at(whole_file(&self.path), "")
            .note(format!("if that is intended, `--bless` {cure} it"));
        let [kept, actual] = [&self.kept, &self.actual].map(|it| it.as_deref().unwrap_or(""));
        let lines = TextDiff::configure().timeout(DIFF_PATIENCE).diff_lines(kept, actual);
        Mismatch { diagnostic, diff: lines.unified_diff().header(&name, "actual").to_string() }
    }
}

/// A line for each diagnostic, with no path in it. Only a place in `case` itself is given, so that
/// moving a rule within its module changes no expectation.
pub(super) fn describe(diagnostics: &[Diagnostic], case: &str) -> Option<String> {
    let line = |Diagnostic { severity, code, message, primary, .. }: &Diagnostic| {
        let own = primary.as_ref().filter(|label| label.location.source.name() == case);
        let place = own.map_or_else(String::new, |label| {
            let Position { line, column } = label.location.position();
            format!("{line}:{column}: ")
        });
        format!("{place}{}[{}]: {message}\n", severity.as_str(), code.as_str())
    };
    (!diagnostics.is_empty()).then(|| diagnostics.iter().map(line).collect())
}

pub(super) fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
