//! Seeded storms of edits. After each, the outputs come to equal those of a clean build.
//!
//! `METAFRONT_STORMS` sets the number of seeds.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::thread::sleep;
use std::time::Duration;

use fastrand::Rng;
use walkdir::WalkDir;

use super::{MODES, PROJECT, Watcher, project, tree, twice};
use crate::support::Sandbox;

const GUSTS: usize = 3;
const EDITS_IN_A_GUST: usize = 120;
const INPUTS: [&str; 2] = ["src", "more/src"];
const OUTPUTS: [&str; 2] = ["out", "gen/out"];

struct Storm<'w> {
    watcher: &'w Watcher,
    rng: Rng,
}

impl Storm<'_> {
    fn word(&mut self, length: usize) -> String {
        (0..length).map(|_| self.rng.char('a'..='d')).collect()
    }

    /// The files or the folders of both inputs.
    fn entries(&self, are_folders: bool) -> Vec<PathBuf> {
        let walk = |input| WalkDir::new(self.watcher.sandbox.path(input)).sort_by_file_name();
        let entries = INPUTS.into_iter().flat_map(walk).flatten();
        let wanted = entries.filter(|entry| entry.file_type().is_dir() == are_folders);
        wanted.map(|entry| entry.into_path()).collect()
    }

    fn pick(&mut self, is_folder: bool) -> PathBuf {
        let entries = self.entries(is_folder);
        let fallback = if is_folder { "src" } else { "src/a.words" };
        self.rng.choice(entries).unwrap_or_else(|| self.watcher.sandbox.path(fallback))
    }

    /// Names are few, so that they meet.
    fn new_file(&mut self) -> PathBuf {
        self.pick(true).join(self.word(1) + ".words")
    }

    fn settings(&mut self) -> String {
        let target = |input: &str, output: &str| {
            PROJECT.replace("\"src", &format!("\"{input}")).replace("\"out", &format!("\"{output}"))
        };
        let (input, output) = (self.rng.usize(..2), self.rng.usize(..2));
        let first = target(INPUTS[input], OUTPUTS[output]);
        if self.rng.bool() {
            first
        } else {
            first + &target(INPUTS[1 - input], OUTPUTS[1 - output])
        }
    }

    /// An edit that the file system refuses, such as moving a folder into itself, is no edit.
    fn edit(&mut self) -> std::io::Result<()> {
        let path = |name: &str| self.watcher.sandbox.path(name);
        let text = format!("!{} {}", self.word(4), self.word(4));
        match self.rng.u32(..100) {
            0..15 => fs::write(self.pick(false), text),
            15..30 => fs::write(self.new_file(), text),
            30..40 => {
                let file = self.pick(false);
                fs::write(file.with_extension("tmp"), text)?;
                fs::rename(file.with_extension("tmp"), file)
            }
            40..48 => fs::rename(self.pick(false), self.new_file()),
            48..54 => fs::remove_file(self.pick(false)),
            54..68 => {
                let top = self.pick(true);
                let folder = (0..self.rng.usize(1..5)).fold(top, |it, _| it.join(self.word(1)));
                fs::create_dir_all(&folder)?;
                fs::write(folder.join("a.words"), text)
            }
            68..76 => fs::rename(self.pick(true), self.pick(true).join(self.word(1))),
            76..78 => fs::remove_dir_all(self.pick(true)),
            78..81 => fs::write(self.pick(false), "( broken"),
            81..83 => symlink(path("shared"), self.new_file()),
            83..85 => fs::write(path("shared"), text),
            85..87 => fs::create_dir_all(path(INPUTS[self.rng.usize(..2)])),
            87..90 => fs::write(path("Twice.mf"), twice(&format!("(<w> {})", self.word(3)))),
            90..91 => fs::write(path("Twice.mf"), "extension"),
            91..94 => fs::write(path("metafront.toml"), self.settings()),
            94..95 => fs::write(path("metafront.toml"), "[[target"),
            _ => {
                sleep(Duration::from_millis(self.rng.u64(..20)));
                Ok(())
            }
        }
    }

    /// Mends what is broken, and touches nothing else: that could hide a change that was missed.
    fn mend(&mut self) {
        let watcher = self.watcher;
        for file in self.entries(false) {
            if fs::read(&file).is_ok_and(|text| text == b"( broken") {
                fs::write(file, "mended").unwrap();
            }
        }
        for input in INPUTS.iter().filter(|input| !watcher.sandbox.path(input).exists()) {
            watcher.write(&format!("{input}/a.words"), "!a");
        }
        if watcher.text("Twice.mf") == "extension" {
            watcher.write("Twice.mf", &twice("(<w>)"));
        }
        if watcher.text("metafront.toml") == "[[target" {
            watcher.write("metafront.toml", &self.settings());
        }
    }

    /// Builds a copy of the project that has neither outputs nor state.
    fn clean_build(&self) -> Sandbox {
        let copy = Sandbox::new();
        let destination = copy.path("").display().to_string();
        self.watcher.shell(&format!("cp -RL src more *.mf metafront.toml '{destination}'"));
        let built = copy.command("build").env("METAFRONT_CACHE_DIR", copy.path("cache")).output();
        let built = built.unwrap();
        assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
        copy
    }
}

fn weather(mode: &str, default_seeds: u64) {
    let seeds = std::env::var("METAFRONT_STORMS").map_or(default_seeds, |it| it.parse().unwrap());
    let mut compared = 0;
    for seed in 0..seeds {
        println!("seed {seed}");
        let sandbox = project().file("more/src/b.words", "!b").file("shared", "!s");
        let watcher = Watcher::start(sandbox, mode);
        let mut storm = Storm { watcher: &watcher, rng: Rng::with_seed(seed) };
        for _ in 0..GUSTS {
            (0..EDITS_IN_A_GUST).for_each(|_| _ = storm.edit());
            storm.mend();
            let clean = storm.clean_build();
            for output in OUTPUTS {
                let expected = tree(&clean.path(output));
                watcher.settles(output, &expected);
                compared += expected.len();
            }
        }
    }
    assert!(compared >= 5 * GUSTS * seeds as usize, "only {compared} outputs were compared");
}

#[test]
fn with_events() {
    weather(MODES[0], 5);
}

#[test]
fn with_polling() {
    weather(MODES[1], 2);
}
