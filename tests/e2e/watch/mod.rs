//! `metafront watch`. Tests wait for conditions, and none depends on how long anything takes.

mod changes;
mod command;
mod process;
mod settings;
mod storm;
mod templates;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::thread::sleep;
use std::time::{Duration, Instant};

use walkdir::WalkDir;

use crate::support::Sandbox;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const PROJECT: &str = "[[target]]\nuse = [\"Twice\"]\ninput = \"src\"\noutput = \"out\"\n";
const MODES: [&str; 2] = ["watch", "watch --poll 10"];

/// A project in which `src/a.words`, which is `!a`, becomes `out/a.txt`, which is `(a a)`.
fn project() -> Sandbox {
    Sandbox::with_words().file("metafront.toml", PROJECT).file("src/a.words", "!a")
}

/// The extension `Twice`, with another template.
fn twice(template: &str) -> String {
    format!("extension Twice for Words {{ Item[twice] --> ! <Word w> ==> << {template} >> }}")
}

fn becomes_true(mut condition: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while !condition() {
        if start.elapsed() > PATIENCE {
            return false;
        }
        sleep(Duration::from_millis(3));
    }
    true
}

/// Each file below a folder that may be changing, with its text.
fn tree(folder: &Path) -> BTreeMap<String, String> {
    let files = WalkDir::new(folder).into_iter().flatten().filter_map(|entry| {
        let name = entry.path().strip_prefix(folder).unwrap().display().to_string();
        Some((name, fs::read_to_string(entry.path()).ok()?))
    });
    files.collect()
}

/// A running watcher, and the user who edits its project.
struct Watcher {
    child: Child,
    sandbox: Sandbox,
    /// How much of the log has been matched.
    heard: usize,
}

impl Watcher {
    /// Returns once the first round has ended.
    #[track_caller]
    fn start(sandbox: Sandbox, arguments: &str) -> Self {
        Self::spawn(sandbox.command(arguments), sandbox).ready()
    }

    fn spawn(mut command: Command, sandbox: Sandbox) -> Self {
        let log = File::create(sandbox.path("log")).unwrap();
        command.current_dir(sandbox.path("")).env("METAFRONT_CACHE_DIR", sandbox.path("cache"));
        Self { child: command.stderr(log).spawn().unwrap(), sandbox, heard: 0 }
    }

    #[track_caller]
    fn ready(self) -> Self {
        self.until("it watches", || self.log().contains("watching for changes"));
        self
    }

    fn log(&self) -> String {
        self.text("log")
    }

    /// Empty if there is no such file.
    fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.sandbox.path(name)).unwrap_or_default()).into()
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.sandbox.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    #[track_caller]
    fn shell(&self, script: &str) {
        let mut shell = Command::new("sh");
        let run = shell.args(["-ec", script]).current_dir(self.sandbox.path("")).output().unwrap();
        assert!(run.status.success(), "{script}: {}", String::from_utf8_lossy(&run.stderr));
    }

    fn signal(&self, name: &str) {
        self.shell(&format!("kill -s {name} {}", self.child.id()));
    }

    #[track_caller]
    fn until(&self, what: &str, condition: impl FnMut() -> bool) {
        assert!(becomes_true(condition), "waited in vain until {what}:\n{}", self.log());
    }

    /// Waits until `out` holds these files and no others.
    #[track_caller]
    fn outputs(&self, expected: &[(&str, &str)]) {
        let expected = expected.iter().map(|&(name, text)| (name.into(), text.into())).collect();
        self.settles("out", &expected);
    }

    #[track_caller]
    fn settles(&self, folder: &str, expected: &BTreeMap<String, String>) {
        let found = || tree(&self.sandbox.path(folder));
        if !becomes_true(|| found() == *expected) {
            panic!("found {:#?}\nexpected {expected:#?}\n{}", found(), self.log());
        }
    }

    /// Waits for `phrase`, after the one that was last waited for.
    #[track_caller]
    fn says(&mut self, phrase: &str) {
        let find = || self.log()[self.heard..].find(phrase);
        self.until(&format!("it says {phrase:?}"), || find().is_some());
        self.heard += find().unwrap() + phrase.len();
    }

    #[track_caller]
    fn end(&mut self) -> ExitStatus {
        let has_ended = becomes_true(|| self.child.try_wait().unwrap().is_some());
        assert!(has_ended, "it goes on:\n{}", self.log());
        self.child.wait().unwrap()
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
