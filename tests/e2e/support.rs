//! A scratch folder in which to run `metafront` and `javac`, and assertions on what they did.

use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

use crate::jdk;

/// A language that compiles in no time, for tests that are not about Java.
const WORDS: &str = r#"language Words {
  files txt, words;
  terminal Word = { \p{L}+ }
  Text[text] --> <Item*> ;
  Item[word]  --> <Word> ;
      [group] --> ( <Item*> ) ;
}"#;

const TWICE: &str = "extension Twice for Words {
  Item[twice] --> ! <Word w> ==> << (<w> <w>) >>
}";

/// A path in the repository.
pub(crate) fn repository(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

pub(crate) struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With the language `Words`, and its extension `Twice`, which turns `!a` into `(a a)`.
    pub(crate) fn with_words() -> Self {
        Self::new().file("Words.mf", WORDS).file("Twice.mf", TWICE)
    }

    /// With the project that `metafront init` makes.
    pub(crate) fn initialized() -> Self {
        let sandbox = Self::new();
        sandbox.run("init").succeeds();
        sandbox
    }

    /// With a copy of a folder of the repository.
    pub(crate) fn copy_of(folder: &str) -> Self {
        let folder = PathBuf::from(repository(folder));
        jdk::files_below(&folder).iter().fold(Self::new(), |sandbox, file| {
            sandbox.file(file, fs::read(folder.join(file)).unwrap())
        })
    }

    pub(crate) fn file(self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    #[cfg(unix)]
    pub(crate) fn link(self, name: &str, target: &str) -> Self {
        std::os::unix::fs::symlink(target, self.path(name)).unwrap();
        self
    }

    pub(crate) fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    #[track_caller]
    pub(crate) fn bytes(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    #[track_caller]
    pub(crate) fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// Every file below `folder`, hidden ones too.
    pub(crate) fn files(&self, folder: &str) -> Vec<String> {
        jdk::files_below(&self.path(folder)).iter().map(|it| it.display().to_string()).collect()
    }

    /// `metafront` with these arguments, which white space separates.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_metafront"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env("METAFRONT_CACHE_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/cache"));
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Run {
        self.pipe("", arguments)
    }

    /// Runs with `input` on standard input.
    pub(crate) fn pipe(&self, input: impl AsRef<[u8]>, arguments: &str) -> Run {
        let mut stdin = tempfile::tempfile().unwrap();
        stdin.write_all(input.as_ref()).unwrap();
        stdin.rewind().unwrap();
        Run::from(self.command(arguments).stdin(stdin).output().unwrap())
    }

    /// Compiles `Main.java` with warnings denied, runs it, and returns what it printed.
    #[track_caller]
    pub(crate) fn run_java(&self) -> String {
        let run = |tool, arguments: &[&str]| {
            let output = jdk::tool(tool).args(arguments).current_dir(self.0.path()).output();
            Run::from(output.unwrap()).succeeds()
        };
        run("javac", &["-Xlint:all", "-Werror", "-d", "classes", "Main.java"]);
        run("java", &["-cp", "classes", "Main"])
    }
}

#[must_use]
pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: Vec<u8>,
    pub(crate) stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let stderr = String::from_utf8(output.stderr).unwrap();
        Self { status: output.status.code(), stdout: output.stdout, stderr }
    }
}

impl Run {
    /// Asserts a clean end with nothing on standard error, and returns standard output.
    #[track_caller]
    pub(crate) fn succeeds(self) -> String {
        assert!(
            self.status == Some(0) && self.stderr.is_empty(),
            "{:?}: {}",
            self.status,
            self.stderr
        );
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    /// Asserts the exit status, and that standard error holds each of `phrases`.
    #[track_caller]
    pub(crate) fn fails(self, status: i32, phrases: &[&str]) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        for phrase in phrases {
            assert!(self.stderr.contains(phrase), "no {phrase:?} in:\n{}", self.stderr);
        }
        self
    }

    /// What `--message-format json` printed.
    pub(crate) fn messages(&self) -> Vec<Value> {
        self.stderr.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }

    /// Each JSON message as `file:line:column code`.
    pub(crate) fn places(&self) -> Vec<String> {
        let place =
            |it: &Value| format!("{}:{}:{} {}", it["file"], it["line"], it["column"], it["code"]);
        self.messages().iter().map(|message| place(message).replace('"', "")).collect()
    }
}
