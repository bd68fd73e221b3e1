//! What several commands need in order to make sense of their arguments.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use metafront_preprocessor::{Error, Input, Layout, Options, Project};

use crate::report::{Reporter, shown_path};

/// As a path, this is standard input or output.
pub(super) const STANDARD_STREAM: &str = "-";

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum LayoutName {
    /// As in the source; between unrelated languages, as in the templates
    Lines,
    /// As the printing directives of the target language ask
    Pretty,
}

impl From<LayoutName> for Layout {
    fn from(name: LayoutName) -> Self {
        match name {
            LayoutName::Lines => Self::Lines,
            LayoutName::Pretty => Self::Pretty,
        }
    }
}

pub(super) fn input(path: &Path) -> Input {
    if path.as_os_str() == STANDARD_STREAM { Input::Stdin } else { path.into() }
}

/// The file of the project around the current folder.
pub(super) fn project_file() -> Result<PathBuf, Error> {
    Project::find(Path::new("."))
}

/// `options`, with the folders of the project here, if there is one, searched last.
pub(super) fn in_project(options: &Options) -> Options {
    let project = project_file().and_then(|file| Project::load(&file, options));
    let mut options = options.clone();
    let folders = project.iter().flat_map(|project| project.search());
    options.search.extend(folders.filter(|folder| folder.is_dir()).cloned());
    options
}

/// Tells people of each module of the project here that no target uses.
pub(super) fn note_idle_modules(options: &Options, reporter: &Reporter) {
    let Ok(project) = project_file().and_then(|file| Project::load(&file, options)) else { return };
    for module in project.idle_modules(options) {
        reporter.note(&format!(
            "no target uses {}; to apply it, name it in a target of {}",
            shown_path(&module.to_string_lossy()),
            Project::FILE_NAME
        ));
    }
}
