//! `metafront lsp`: its arguments and its exit status.

use std::io;

use clap::Args;
use metafront_daemon::Ending;
use metafront_preprocessor::{Code, Diagnostic, Options};

use crate::reporter::{Reporter, Status};

#[derive(Args)]
pub(crate) struct Lsp {
    /// Changes nothing; some editors add it
    #[arg(long)]
    stdio: bool,
}

pub(crate) fn run(options: &Options, reporter: &mut Reporter) {
    match metafront_daemon::serve(io::stdin(), io::stdout(), options) {
        Ok(Ending::AfterShutdown) => {}
        // The protocol asks for status 1.
        Ok(_) => reporter.raise(Status::BadInput),
        Err(cause) => {
            reporter.show(&Diagnostic::new(Code::Io, format!("cannot start to serve: {cause}")));
            reporter.raise(Status::Failure);
        }
    }
}
