//! Paths that release 0.1.0 had for its language server. Each has a proper home now.

use std::path::{Path, PathBuf};

pub use crate::{Finder, Reads, has_ending, is_module_file, replacement, resolve};
use crate::{Options, Project, Target};

pub fn set_unsaved(options: &mut Options, path: &Path, text: &str) {
    options.files.open(path, text);
}

pub fn modules_in(options: &Options, folder: &Path) -> Vec<PathBuf> {
    options.files.modules_in(folder)
}

pub fn bundled_folder(options: &Options) -> Option<(PathBuf, String)> {
    options.cache.bundled_folder()
}

pub fn holds(project: &Project, target: &Target, path: &Path) -> bool {
    project.holds(target, path)
}
