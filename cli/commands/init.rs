//! `metafront init`: starts a project, and says what to type next.

use std::path::{Path, PathBuf};

use clap::Args;
use metafront_preprocessor::{Error, Project};

use crate::report::excerpt::harmless;
use crate::report::reporter::Reporter;

const RUN: &str = "metafront build && java generated/Main.java";

#[derive(Args)]
pub(crate) struct Init {
    /// The project's folder, which need not exist [default: the current folder]
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
}

pub(crate) fn run(arguments: &Init, reporter: &mut Reporter) -> Result<(), Error> {
    let files = Project::init(arguments.folder.as_deref().unwrap_or(Path::new("")))?;
    let mut text = String::new();
    for file in files {
        text += &format!("created {}\n", harmless(&file.to_string_lossy()));
    }
    text += "\nTo run it:\n";
    if let Some(folder) = &arguments.folder {
        text += &format!("  cd {}\n", harmless(&shell_word(&folder.to_string_lossy())));
    }
    text += &format!("  {RUN}\n");
    _ = reporter.output(text.as_bytes());
    Ok(())
}

/// `path` as a POSIX shell has to be given it.
fn shell_word(path: &str) -> String {
    let start = if path.starts_with('-') { "./" } else { "" };
    if path.chars().all(|it| it.is_alphanumeric() || "/._-".contains(it)) {
        format!("{start}{path}")
    } else {
        format!("'{start}{}'", path.replace('\'', r"'\''"))
    }
}
