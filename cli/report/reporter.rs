//! Writes to standard output and standard error, and keeps the exit status of the run.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::ControlFlow;

use clap::ValueEnum;
use metafront_preprocessor::{Code, Diagnostic, Error, ErrorKind, Severity};

use super::excerpt::harmless;
use super::{human, json, sarif, shown_path};

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum MessageFormat {
    /// With the source line
    Human,
    /// One object on each line
    Json,
    /// One SARIF 2.1.0 log for the run
    Sarif,
}

/// The exit status. A run ends with the highest that it met.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Fine = 0,
    BadInput = 1,
    Failure = 2,
    /// This and the next are javac's.
    CompilerLacksResources = 3,
    CompilerCrashed = 4,
}

impl Status {
    pub(crate) fn of(error: &Error) -> Self {
        if error.kind() == ErrorKind::Input { Self::BadInput } else { Self::Failure }
    }
}

pub(crate) struct Reporter {
    format: MessageFormat,
    pub(crate) status: Status,
    /// Whether a warning fails the run.
    pub(crate) denies_warnings: bool,
    /// How many errors people are shown for one file. 0 is all.
    max_errors: usize,
    /// By the name of the file.
    error_counts: BTreeMap<String, usize>,
    log: sarif::Log,
}

impl Reporter {
    pub(crate) fn new(format: MessageFormat, max_errors: usize) -> Self {
        Self {
            format,
            status: Status::Fine,
            denies_warnings: false,
            max_errors,
            error_counts: BTreeMap::new(),
            log: sarif::Log::default(),
        }
    }

    /// Writes what had to wait for the end of the run.
    pub(crate) fn finish(mut self) -> Status {
        self.end_build();
        if let MessageFormat::Sarif = self.format {
            write_error(&self.log.render(self.status < Status::Failure));
        }
        self.status
    }

    /// Says how many errors were left out, and starts to count them anew.
    pub(crate) fn end_build(&mut self) {
        let shown = self.max_errors;
        for (file, count) in std::mem::take(&mut self.error_counts) {
            if count > shown {
                let file = shown_path(&file);
                write_error(&human::note(&format!(
                    "{shown} of the {count} errors in {file} are shown; `--max-errors 0` shows all"
                )));
            }
        }
    }

    /// Whether diagnostics are written as they come.
    pub(crate) fn is_streaming(&self) -> bool {
        !matches!(self.format, MessageFormat::Sarif)
    }

    pub(crate) fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    /// Shows why the command could not do its work.
    pub(crate) fn fail(&mut self, diagnostic: &Diagnostic) {
        self.show(diagnostic);
        self.raise(Status::Failure);
    }

    /// Shows an error and counts it. Breaks only when nobody reads the output any more.
    pub(crate) fn error(&mut self, error: &Error) -> ControlFlow<()> {
        if error.kind() == ErrorKind::Io(io::ErrorKind::BrokenPipe) {
            return ControlFlow::Break(());
        }
        self.raise(Status::of(error));
        error.diagnostics().iter().for_each(|diagnostic| self.show(diagnostic));
        ControlFlow::Continue(())
    }

    pub(crate) fn show(&mut self, diagnostic: &Diagnostic) {
        if self.denies_warnings && diagnostic.severity == Severity::Warning {
            self.raise(Status::BadInput);
        }
        match self.format {
            MessageFormat::Human => {
                if self.count(diagnostic) <= self.max_errors {
                    write_error(&human::render(diagnostic));
                }
            }
            MessageFormat::Json => write_error(&json::render(diagnostic)),
            MessageFormat::Sarif => self.log.add(diagnostic),
        }
    }

    pub(crate) fn is_for_people(&self) -> bool {
        matches!(self.format, MessageFormat::Human)
    }

    /// Tells people what is going on. Programs get only diagnostics.
    pub(crate) fn note(&self, text: &str) {
        if self.is_for_people() {
            write_error(&human::note(text));
        }
    }

    /// Passes on a line of another tool. For programs, standard error holds only diagnostics.
    pub(crate) fn relay(&mut self, line: &str) {
        let line = format!("{line}\n");
        match self.format {
            MessageFormat::Human => write_error(&line),
            _ => _ = self.output(line.as_bytes()),
        }
    }

    /// Which error of its file this is, or 0 if it is always shown.
    fn count(&mut self, diagnostic: &Diagnostic) -> usize {
        let is_capped = self.max_errors > 0 && diagnostic.severity == Severity::Error;
        let Some(label) = diagnostic.primary.as_ref().filter(|_| is_capped) else { return 0 };
        let count = self.error_counts.entry(label.location.source.name().to_owned()).or_default();
        *count += 1;
        *count
    }

    /// Writes a text for people to standard output, without characters that a terminal would obey.
    pub(crate) fn print(&mut self, text: &str) {
        _ = self.output(harmless(text).as_bytes());
    }

    /// Writes to standard output. Breaks if that is no longer possible.
    pub(crate) fn output(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        let mut stdout = io::stdout().lock();
        let Err(cause) = stdout.write_all(bytes).and_then(|()| stdout.flush()) else {
            return ControlFlow::Continue(());
        };
        if cause.kind() != io::ErrorKind::BrokenPipe {
            self.fail(&Diagnostic::new(Code::Io, format!("cannot write standard output: {cause}")));
        }
        ControlFlow::Break(())
    }
}

/// The stream drops colours where they are not wanted. If it is closed, the work goes on and the
/// status tells.
fn write_error(text: &str) {
    _ = anstream::stderr().lock().write_all(text.as_bytes());
}
