//! `metafront build` and `metafront clean`.
#![cfg(target_os = "linux")]

mod faults;
mod incremental;
mod ownership;
mod state;
mod templates;
mod tools;
mod updates;
mod user_files;

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;

use walkdir::WalkDir;

use crate::manual::shell;
use crate::support::Sandbox;

const STATE: &str = ".metafront/state";

fn target(input: &str, output: &str) -> String {
    format!("[[target]]\nuse = ['Twice']\ninput = '{input}'\noutput = '{output}'\n")
}

/// Expands `src` to `out` with `Twice`.
fn project() -> Sandbox {
    let sandbox = Sandbox::with_words().file("metafront.toml", target("src", "out"));
    sandbox.file("src/a.txt", "!a").file("src/deep/er/b.words", "!b")
}

fn built() -> Sandbox {
    let sandbox = project();
    sandbox.run("build").succeeds();
    sandbox
}

/// Runs a script that must succeed without a word.
#[track_caller]
fn sh(sandbox: &Sandbox, script: &str) {
    assert_eq!(shell(sandbox, &format!("set -e; {script}; echo done")), "done\n");
}

/// Everything below `folder`: a file as `name=content`, a folder as `name/`.
fn tree(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let folder = sandbox.path(folder);
    let describe = |entry: walkdir::DirEntry| {
        let name = entry.path().strip_prefix(&folder).unwrap().display();
        match entry.file_type().is_dir() {
            true => format!("{name}/"),
            false => format!("{name}={}", fs::read_to_string(entry.path()).unwrap()),
        }
    };
    let entries = WalkDir::new(&folder).min_depth(1).sort_by_file_name().into_iter();
    entries.map(Result::unwrap).map(describe).collect()
}

const OUTPUTS: [&str; 4] = ["a.txt=(a a)", "deep/", "deep/er/", "deep/er/b.txt=(b b)"];

/// The inode and the times of each file below `folder`.
fn stamps(sandbox: &Sandbox, folder: &str) -> BTreeMap<PathBuf, (u64, [i64; 4])> {
    let stamp = |name: String| {
        let it = fs::metadata(sandbox.path(folder).join(&name)).unwrap();
        (name.into(), (it.ino(), [it.mtime(), it.mtime_nsec(), it.ctime(), it.ctime_nsec()]))
    };
    sandbox.files(folder).into_iter().map(stamp).collect()
}

/// Puts a copy without extended attributes in the place of `out`.
fn unmark(sandbox: &Sandbox) {
    sh(sandbox, "cp -R out copy; rm -r out; mv copy out");
}

/// Whether the file system of the sandbox has extended attributes.
fn has_marks(sandbox: &Sandbox) -> bool {
    let flags = rustix::fs::XattrFlags::empty();
    rustix::fs::setxattr(sandbox.path("metafront.toml"), "user.test", b"", flags).is_ok()
}
