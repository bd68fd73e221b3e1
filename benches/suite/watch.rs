//! Times the way from a save to its output in a small and a large project, beside javac compiling
//! that one file, and follows the watcher's memory over many edits.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use tempfile::TempDir;

use crate::goals::{Goals, show, show_time};
use crate::measure::{Running, median, seconds};
use crate::scratch::Scratch;
use crate::{IS_TRIAL, jdk};

const SMALL: usize = 100;
const LARGE: usize = if IS_TRIAL { 100 } else { 10_000 };
const FILES_IN_A_PACKAGE: usize = 50;
const PASSES: usize = if IS_TRIAL { 1 } else { 7 };
const SAVES_IN_A_PASS: usize = 30;
/// What two equal things may differ by.
const NOISE: f64 = 1.1;
const PROJECT: &str = "[[target]]\nuse = [\"ForEach\"]\ninput = \"src\"\noutput = \"out\"\n";

struct Project {
    folder: TempDir,
    files: usize,
    edits: usize,
}

impl Project {
    fn new(files: usize) -> Self {
        let project = Self { folder: tempfile::tempdir().unwrap(), files, edits: 0 };
        fs::write(project.folder.path().join("metafront.toml"), PROJECT).unwrap();
        for index in 0..files {
            let file = project.path("src", index, "xjava");
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, source(index, 0)).unwrap();
        }
        project
    }

    fn path(&self, folder: &str, index: usize, ending: &str) -> PathBuf {
        let package = index / FILES_IN_A_PACKAGE;
        self.folder.path().join(format!("{folder}/p{package}/C{index}.{ending}"))
    }

    fn metafront(&self, verb: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_metafront"));
        command.arg(verb).current_dir(&self.folder);
        command.env("METAFRONT_CACHE_DIR", self.folder.path().join("cache"));
        command
    }

    fn watch(&self) -> Running {
        let mut watcher = Running(self.metafront("watch").stderr(Stdio::piped()).spawn().unwrap());
        let mut lines = BufReader::new(watcher.0.stderr.take().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap().contains("watching")), "the watcher has ended");
        thread::spawn(|| lines.for_each(drop));
        watcher
    }

    /// Saves the next file, and returns the seconds until its output holds the edit.
    fn save(&mut self) -> f64 {
        self.edits += 1;
        let index = self.edits % self.files;
        let (text, mark) = (source(index, self.edits), format!("EDIT = {};", self.edits));
        let output = self.path("out", index, "java");
        let start = Instant::now();
        fs::write(self.path("src", index, "xjava"), text).unwrap();
        while !fs::read_to_string(&output).unwrap().contains(&mark) {
            assert!(start.elapsed() < Duration::from_secs(60), "an edit was lost");
            thread::sleep(Duration::from_micros(50));
        }
        start.elapsed().as_secs_f64()
    }
}

/// A class of 100 lines.
fn source(index: usize, edit: usize) -> String {
    let method = |number| {
        format!(
            "  int sum{number}(int[] xs) {{\n    int sum = 0;\n    foreach (int x in xs)\n      \
             sum += x;\n    return sum;\n  }}\n"
        )
    };
    let (package, methods) = (index / FILES_IN_A_PACKAGE, (0..16).map(method).collect::<String>());
    format!(
        "package p{package};\nclass C{index} {{\n  static final int EDIT = {edit};\n{methods}}}\n"
    )
}

pub(crate) fn run(_: &Scratch, goals: &mut Goals) {
    let (mut small, mut large) = (Project::new(SMALL), Project::new(LARGE));
    let watchers = [small.watch(), large.watch()];

    // All take turns, so that a noisy machine slows them alike.
    let mut times: [Vec<f64>; 4] = Default::default();
    for _ in 0..PASSES {
        for _ in 0..SAVES_IN_A_PASS {
            for (times, project) in times.iter_mut().zip([&mut small, &mut large]) {
                times.push(project.save());
                thread::sleep(Duration::from_millis(10));
            }
        }
        let (classes, last) = (large.folder.path().join("classes"), large.edits % LARGE);
        let output = large.path("out", last, "java");
        times[2].push(seconds(jdk::tool("javac").arg("-d").arg(classes).arg(output)));
        times[3].push(seconds(&mut large.metafront("build")));
    }
    let [in_small, in_large, javac, idle_build] = times.map(median);
    show_time("javac, one file", javac);
    show_time(&format!("save to output, {SMALL} files"), in_small);
    show_time(&format!("save to output, {LARGE} files"), in_large);
    show_time("build with nothing to do", idle_build);
    goals.at_most("save to output, against javac", in_large / javac, 0.1);
    goals.at_most("save to output, large project against small", in_large / in_small, NOISE);
    goals.at_most("build with nothing to do, against javac", idle_build / javac, 1.0);

    let [early, late] = [LARGE / 10, LARGE - LARGE / 10].map(|edits| {
        (0..edits).for_each(|_| _ = large.save());
        watchers[1].resident_megabytes()
    });
    show(&format!("the watcher after {} edits", LARGE / 10), early, "MB");
    show(&format!("the watcher after {LARGE} edits"), late, "MB");
    goals.at_most("the watcher's memory, late against early", late / early, NOISE);
}
