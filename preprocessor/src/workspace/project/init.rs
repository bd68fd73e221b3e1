//! Starts a project from the files in `starter/`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::Project;
use crate::Error;
use crate::error::cannot;
use crate::files::{Draft, Sweeper, folder_of, make_folders};

/// The project file comes last, so that a folder is no project until it is a whole one.
const STARTER: [(&str, &str); 5] = [
    ("syntax/Unless.mf", include_str!("../../../starter/Unless.mf")),
    ("src/main/xjava/Main.xjava", include_str!("../../../starter/Main.xjava")),
    ("tests/Simple.xjava", include_str!("../../../starter/Simple.xjava")),
    ("tests/Simple.xjava.expected", include_str!("../../../starter/Simple.xjava.expected")),
    (Project::FILE_NAME, include_str!("../../../starter/metafront.toml")),
];

impl Project {
    /// Makes a project with an extension, a program and a case in `folder`, which need not exist,
    /// and returns its files. It writes all of them or none, and never replaces a file.
    pub fn init(folder: &Path) -> Result<Vec<PathBuf>, Error> {
        let files = STARTER.map(|(name, _)| folder.join(name));
        let taken = files.iter().filter(|file| file.symlink_metadata().is_ok());
        let refusals = taken.map(|file| Error::usage(cannot("create", file, "it already exists")));
        if let Some(error) = refusals.reduce(Error::and) {
            return Err(error);
        }

        let mut made = Vec::new();
        for (file, (_, text)) in files.iter().zip(STARTER) {
            if let Err(cause) = create(file, text, &mut made) {
                for path in made.iter().rev() {
                    _ = fs::remove_file(path).or_else(|_| fs::remove_dir(path));
                }
                return Err(Error::cannot_write(file, &cause));
            }
        }
        Ok(files.into())
    }
}

/// Adds each folder and file that it makes to `made`.
fn create(file: &Path, text: &str, made: &mut Vec<PathBuf>) -> io::Result<()> {
    make_folders(folder_of(file), made)?;
    Sweeper::default().sweep_beside(file);
    Draft::holding(file, text.as_bytes(), None)?.create(file)?;
    made.push(file.to_owned());
    Ok(())
}
