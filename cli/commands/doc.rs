//! `metafront doc`: writes a module's pages, and says where they start.

use std::path::PathBuf;

use clap::Args;
use metafront_preprocessor::{Error, Options};

use crate::report::Reporter;

#[derive(Args)]
pub(crate) struct Doc {
    /// The module to document, with all that it builds on
    module: PathBuf,

    /// The folder to write, which need not exist
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

pub(super) fn run(doc: &Doc, options: &Options, reporter: &mut Reporter) -> Result<(), Error> {
    let index = options.document(&doc.module, &doc.output)?;
    reporter.print(&format!("{}\n", index.display()));
    Ok(())
}
