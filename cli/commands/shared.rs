//! What several commands need in order to make sense of their arguments.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use metafront_preprocessor::{Error, Input, Layout, Options, Project};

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
