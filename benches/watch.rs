//! Times the way from a save to its output in a small and a large project, beside javac compiling
//! that one file, and follows the watcher's memory over many edits.
//!
//! `METAFRONT_BENCH_FILES` sets the size of the large project and the number of edits.

#[path = "../tests/e2e/jdk.rs"]
#[expect(dead_code, reason = "the JDK's sources are not needed here")]
mod jdk;

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, ExitCode, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use tempfile::TempDir;

const SMALL: usize = 100;
const LARGE: usize = 10_000;
const FILES_IN_A_PACKAGE: usize = 50;
const PASSES: usize = 7;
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

    fn watch(&self) -> Watcher {
        let mut watcher = Watcher(self.metafront("watch").stderr(Stdio::piped()).spawn().unwrap());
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

struct Watcher(Child);

impl Watcher {
    fn resident_megabytes(&self) -> f64 {
        let linux = fs::read_to_string(format!("/proc/{}/status", self.0.id())).ok();
        let kilobytes = linux.and_then(|it| Some(it.split_once("VmRSS:")?.1.to_owned()));
        let kilobytes = kilobytes.unwrap_or_else(|| {
            let ps =
                Command::new("ps").args(["-o", "rss=", "-p", &self.0.id().to_string()]).output();
            String::from_utf8(ps.unwrap().stdout).unwrap()
        });
        kilobytes.split_whitespace().next().unwrap().parse::<f64>().unwrap() / 1024.0
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

fn seconds(command: &mut Command) -> f64 {
    let start = Instant::now();
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    start.elapsed().as_secs_f64()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn main() -> ExitCode {
    let files = env::var("METAFRONT_BENCH_FILES").map_or(LARGE, |files| files.parse().unwrap());
    let (mut small, mut large) = (Project::new(SMALL), Project::new(files));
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
        let (classes, last) = (large.folder.path().join("classes"), large.edits % files);
        let output = large.path("out", last, "java");
        times[2].push(seconds(jdk::tool("javac").arg("-d").arg(classes).arg(output)));
        times[3].push(seconds(&mut large.metafront("build")));
    }
    let [in_small, in_large, javac, idle_build] = times.map(median);
    for (name, seconds) in [
        ("javac, one file".to_owned(), javac),
        (format!("save to output, {SMALL} files"), in_small),
        (format!("save to output, {files} files"), in_large),
        (format!("build with nothing to do, {files} files"), idle_build),
    ] {
        println!("{name:<40}{:>8.1} ms {:>6.3} of javac's time", seconds * 1e3, seconds / javac);
    }

    let mut memory = Vec::new();
    for _ in 0..10 {
        (0..files.div_ceil(10)).for_each(|_| _ = large.save());
        memory.push(watchers[1].resident_megabytes());
    }
    println!("MB after each tenth of {files} edits: {memory:.1?}");

    let goals = [
        (in_large <= javac / 10.0, "a save reaches its output in a tenth of javac's time"),
        (in_large <= in_small * NOISE, "it takes no longer in a large project"),
        (idle_build < javac, "a build with nothing to do is faster than javac on one file"),
        (memory[9] <= memory[0] * NOISE, "the watcher's memory is flat"),
    ];
    let missed = goals.iter().filter(|(is_met, _)| !is_met);
    let missed = missed.inspect(|(_, goal)| eprintln!("missed: {goal}")).count();
    if missed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
