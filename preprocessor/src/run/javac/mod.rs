//! Runs javac on the outputs of a project, and moves its messages to the user's own sources.
//!
//! [`invocation`] makes up the command line and runs it. [`messages`] reads what javac prints, and
//! [`tracer`] follows each message from the output that it names back to the source.
//! [`variants`] keeps apart the targets that expand one input with different settings.

mod arguments;
mod charset;
mod invocation;
mod locale;
mod messages;
mod outputs;
mod tracer;
mod variants;

use std::ffi::OsString;
use std::process::ExitStatus;

use metafront_languages::Diagnostic;

use self::messages::Printed;
use self::outputs::Outputs;
use crate::{Error, Options, Output, Project};

/// What came of [`Project::javac`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compilation {
    /// How javac ended.
    pub status: ExitStatus,
    /// What it wrote to standard error, in order.
    pub messages: Vec<CompilerMessage>,
}

/// One thing that javac said.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum CompilerMessage {
    /// An error or a warning. One about an expanded file has its place in the source.
    Diagnostic(Box<Diagnostic>),
    /// Any other line, such as `1 error`.
    Line(String),
}

impl Project {
    /// Runs javac with `arguments` on the Java files among `outputs`: on those that the arguments
    /// name, or else on all. javac shares this process's standard input and output.
    ///
    /// Where targets expand one input with different settings, javac runs once for each variant,
    /// unless `outputs` are those of one [`Self::variant`].
    ///
    /// Take `outputs` from [`Builder::outputs`](crate::Builder::outputs) after a build of this
    /// project in which nothing failed, since a broken source keeps its last good output.
    pub fn javac(
        &self,
        options: &Options,
        outputs: &[Output],
        arguments: &[OsString],
    ) -> Result<Compilation, Error> {
        let mut whole = Compilation { status: ExitStatus::default(), messages: Vec::new() };
        for variant in invocation::variants(arguments, &Outputs::new(self, options, outputs)?)? {
            whole.add(Compilation::run(arguments, &variant)?);
        }
        Ok(whole)
    }
}

impl Compilation {
    /// Adds the run of another variant. What an earlier one has said is not repeated.
    fn add(&mut self, Self { status, mut messages }: Self) {
        let is_said = |new: &Diagnostic| {
            let is_same = |old: &CompilerMessage| matches!(old, CompilerMessage::Diagnostic(old) if **old == *new);
            self.messages.iter().any(is_same)
        };
        messages.retain(|it| !matches!(it, CompilerMessage::Diagnostic(new) if is_said(new)));
        self.messages.append(&mut messages);
        self.status = if self.status.success() { status } else { self.status };
    }

    fn run(arguments: &[OsString], outputs: &Outputs) -> Result<Self, Error> {
        let finished = invocation::run(arguments, outputs)?;
        let printed = messages::read(&String::from_utf8_lossy(&finished.stderr));
        let mut traced = tracer::diagnose(&printed, outputs);
        let messages = printed.into_iter().enumerate().map(|(index, printed)| match printed {
            Printed::Other(line) => CompilerMessage::Line(line),
            Printed::Message(message) => CompilerMessage::Diagnostic(
                traced.remove(&index).unwrap_or_else(|| message.diagnostic(None)).into(),
            ),
        });
        Ok(Self { status: finished.status, messages: messages.collect() })
    }
}
