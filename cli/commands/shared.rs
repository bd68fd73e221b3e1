//! Where a command looks for the modules that its arguments name.

use std::path::Path;

use metafront_preprocessor::{Options, Project};

/// `options`, with the folders of the project here, if there is one, searched last.
pub(crate) fn in_project(options: &Options) -> Options {
    let project = Project::find(Path::new(".")).and_then(|file| Project::load(&file, options));
    let mut options = options.clone();
    let folders = project.iter().flat_map(|project| project.search());
    options.search.extend(folders.filter(|folder| folder.is_dir()).cloned());
    options
}
