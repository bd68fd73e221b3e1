//! Owns standard output, standard error and the exit status.

use std::io::{self, Write};
use std::ops::ControlFlow;

use metafront_preprocessor::{Code, Diagnostic, Error, ErrorKind};

use crate::arguments::MessageFormat;
use crate::{human, json};

/// The exit status. A run ends with the highest that it met.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Fine = 0,
    BadInput = 1,
    Failure = 2,
}

impl Status {
    pub(crate) fn of(error: &Error) -> Self {
        if error.kind() == ErrorKind::Input { Self::BadInput } else { Self::Failure }
    }
}

pub(crate) struct Reporter {
    format: MessageFormat,
    status: Status,
}

impl Reporter {
    pub(crate) fn new(format: MessageFormat) -> Self {
        Self { format, status: Status::Fine }
    }

    pub(crate) fn status(&self) -> Status {
        self.status
    }

    pub(crate) fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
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

    pub(crate) fn show(&self, diagnostic: &Diagnostic) {
        let text = match self.format {
            MessageFormat::Human => human::render(diagnostic),
            MessageFormat::Json => json::render(diagnostic),
        };
        // The stream drops colours where they are not wanted. If it is closed, the work goes on
        // and the status tells.
        let mut stderr = anstream::stderr().lock();
        _ = stderr.write_all(text.as_bytes());
    }

    /// Writes to standard output. Breaks if that is no longer possible.
    pub(crate) fn output(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        let mut stdout = io::stdout().lock();
        let Err(cause) = stdout.write_all(bytes).and_then(|()| stdout.flush()) else {
            return ControlFlow::Continue(());
        };
        if cause.kind() != io::ErrorKind::BrokenPipe {
            self.show(&Diagnostic::new(Code::Io, format!("cannot write standard output: {cause}")));
            self.raise(Status::Failure);
        }
        ControlFlow::Break(())
    }
}
