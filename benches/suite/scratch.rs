//! The folder in which all parts work, with its own cache and one copy of `java.base`.

use std::cell::OnceCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::measure::megabytes;
use crate::{IS_TRIAL, REPOSITORY, jdk};

pub(crate) struct Scratch {
    folder: TempDir,
    pub(crate) extensions: Vec<String>,
    corpus: OnceCell<Corpus>,
}

pub(crate) struct Corpus {
    pub(crate) folder: PathBuf,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) megabytes: f64,
}

impl Scratch {
    pub(crate) fn new() -> Self {
        // Each bundled extension has an example of its name.
        let examples = fs::read_dir(Path::new(REPOSITORY).join("examples/library")).unwrap();
        let folders = examples.map(Result::unwrap).filter(|entry| entry.path().is_dir());
        let names = folders.map(|entry| entry.file_name().into_string().unwrap());
        let extensions = names.filter(|name| name != "All").collect();
        let folder = tempfile::tempdir().unwrap();
        let scratch = Self { folder, extensions, corpus: OnceCell::new() };
        scratch.warm_up();
        scratch
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) -> PathBuf {
        fs::write(self.path(name), text).unwrap();
        self.path(name)
    }

    pub(crate) fn corpus(&self) -> &Corpus {
        self.corpus.get_or_init(|| {
            let part = if IS_TRIAL { "java.base/java/util/regex" } else { "java.base" };
            jdk::unpack_sources(&[part], self.folder.path()).unwrap();
            let folder = self.path("java.base");
            let mut files: Vec<_> =
                jdk::files_below(&folder).iter().map(|file| folder.join(file)).collect();
            files.retain(|file| file.extension().is_some_and(|ending| ending == "java"));
            let megabytes = files.iter().map(|file| megabytes(file)).sum();
            let version = jdk::tool("javac").arg("--version").output().unwrap().stdout;
            let version = String::from_utf8_lossy(&version);
            print!("java.base: {} files, {megabytes:.1} MB; {version}", files.len());
            Corpus { folder, files, megabytes }
        })
    }

    pub(crate) fn metafront(&self, verb: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_metafront"));
        command.arg(verb).current_dir(&self.folder).env("METAFRONT_CACHE_DIR", self.path("cache"));
        command
    }

    /// Parses plain Java on one thread.
    pub(crate) fn parse(&self, input: &Path) -> Command {
        let mut command = self.metafront("parse");
        command.args(["-q", "-j", "1", "-l", "Java"]).arg(input);
        command
    }

    /// Parses Java with the syntax of all bundled extensions, on one thread.
    pub(crate) fn parse_extended(&self, input: &Path) -> Command {
        let module = format!("language Extended extends {} {{ }}", self.extensions.join(", "));
        let mut command = self.metafront("parse");
        command.args(["-q", "-j", "1", "-l"]).arg(self.write("Extended.mf", &module)).arg(input);
        command
    }

    /// Expands with all bundled extensions.
    pub(crate) fn expand(&self, input: &Path, threads: usize) -> Command {
        let mut command = self.metafront("expand");
        command.args(self.extensions.iter().flat_map(|name| ["-t", name]));
        command.args(["-j", &threads.to_string()]).arg(input);
        command
    }

    /// Fills the cache for [`Self::parse`], [`Self::parse_extended`] and [`Self::expand`].
    fn warm_up(&self) {
        let empty = self.write("Empty.java", "");
        for mut command in [self.parse(&empty), self.parse_extended(&empty), self.expand(&empty, 1)]
        {
            assert!(command.status().unwrap().success());
        }
    }

    /// Gives `command` an empty cache.
    pub(crate) fn cold<'c>(&self, command: &'c mut Command) -> &'c mut Command {
        command.env("METAFRONT_CACHE_DIR", tempfile::tempdir_in(&self.folder).unwrap().keep())
    }
}
