//! `metafront render`: writes the files that a template module makes of some data.

use std::path::PathBuf;

use clap::Args;
use metafront_preprocessor::{Error, Options};

use super::shared::input;

#[derive(Args)]
pub(crate) struct Render {
    /// The template module, by its name or its path
    template: PathBuf,

    /// A file of JSON or of the language that the template names, or `-` for standard input
    data: PathBuf,

    /// The folder to write, which need not exist
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

pub(super) fn run(render: &Render, options: &Options) -> Result<(), Error> {
    options.renderer(&render.template)?.render_to(&input(&render.data), &render.output)?;
    Ok(())
}
