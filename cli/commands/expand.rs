//! `metafront expand`: rewrites a file, a folder or standard input, without a project.

use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;
use metafront_preprocessor::{Error, Options};

use super::define::Define;
use super::shared::{LayoutName, STANDARD_STREAM, in_project, input};
use crate::report::Reporter;

#[derive(Args)]
pub(crate) struct Expand {
    /// A transformation or an extension to apply; may be repeated
    #[arg(short = 't', long = "transformation", value_name = "MODULE", required = true)]
    modules: Vec<PathBuf>,

    /// A file, a folder, or `-` for standard input
    path: PathBuf,

    /// The file or folder to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Where the output's lines break
    #[arg(long, default_value = "lines")]
    layout: LayoutName,

    /// Exit with status 1 if a rule raises a warning
    #[arg(long)]
    deny_warnings: bool,

    #[command(flatten)]
    pub(super) define: Define,
}

pub(super) fn run(
    arguments: &Expand,
    options: &Options,
    reporter: &mut Reporter,
) -> Result<(), Error> {
    let mut options = in_project(options);
    options.layout = arguments.layout.into();
    reporter.denies_warnings = arguments.deny_warnings;
    // The process is about to end, and freeing the tables piece by piece would only delay that.
    let preprocessor = std::mem::ManuallyDrop::new(options.preprocessor(&arguments.modules)?);
    let input = input(&arguments.path);
    match arguments.output.as_ref().filter(|path| path.as_os_str() != STANDARD_STREAM) {
        None => {
            let expanded = preprocessor.expand(&input)?;
            expanded.warnings.iter().for_each(|warning| reporter.show(warning));
            _ = reporter.output(&expanded.output);
        }
        Some(output) => preprocessor.expand_to(&input, output, |result| match result {
            Ok(expanded) => {
                expanded.warnings.iter().for_each(|warning| reporter.show(warning));
                ControlFlow::Continue(())
            }
            Err(error) => reporter.error(&error),
        }),
    }
    Ok(())
}
