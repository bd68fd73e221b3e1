//! `metafront init`: starts a project, and says what to type next.

use std::path::{Path, PathBuf};

use clap::Args;
use metafront_preprocessor::{Error, Project};

use crate::report::Reporter;

#[derive(Args)]
pub(crate) struct Init {
    /// The project's folder, which need not exist [default: the current folder]
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
}

pub(super) fn run(arguments: &Init, reporter: &mut Reporter) -> Result<(), Error> {
    let files = Project::init(arguments.folder.as_deref().unwrap_or(Path::new("")))?;
    let created = String::from_iter(files.iter().map(|it| format!("created {}\n", it.display())));
    let enter = |folder: &PathBuf| format!("  cd {}\n", shell_word(&folder.to_string_lossy()));
    let enter = arguments.folder.as_ref().map(enter).unwrap_or_default();
    let run = "metafront build && java generated/Main.java";
    reporter.print(&format!("{created}\nTo run it:\n{enter}  {run}\n"));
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
