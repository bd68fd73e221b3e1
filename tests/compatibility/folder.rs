//! A scratch folder in which to run today's binary on the release's files.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// The text of each file, by its path from some folder.
pub(crate) type Files = BTreeMap<PathBuf, String>;

/// A path among the release's files.
pub(crate) fn release(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/compatibility/release").join(path)
}

pub(crate) fn files_below(folder: &Path) -> Files {
    let entries = walkdir::WalkDir::new(folder).into_iter().map(Result::unwrap);
    let files = entries.filter(|it| it.file_type().is_file()).map(walkdir::DirEntry::into_path);
    files
        .map(|it| (it.strip_prefix(folder).unwrap().into(), fs::read_to_string(it).unwrap()))
        .collect()
}

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn with(files: Files) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub(crate) fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: impl AsRef<Path>, text: &str) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// White space separates the arguments.
    pub(crate) fn try_run(&self, arguments: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_metafront"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env("METAFRONT_CACHE_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/cache"));
        command.output().unwrap()
    }

    /// Asserts success without a message, and returns standard output.
    #[track_caller]
    pub(crate) fn run(&self, arguments: &str) -> String {
        let Output { status, stdout, stderr } = self.try_run(arguments);
        let stderr = String::from_utf8_lossy(&stderr);
        assert!(status.success() && stderr.is_empty(), "`{arguments}`: {status}\n{stderr}");
        String::from_utf8(stdout).unwrap()
    }
}
