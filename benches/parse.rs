//! Parses `java.base` beside warm javac, and measures what peak memory depends on.
//!
//! The two parsers take turns, so that a noisy machine slows both alike. Ours is timed as a whole
//! process, with start-up and file reading; javac's is timed in memory, after it has warmed up.

#[path = "../tests/e2e/jdk.rs"]
mod jdk;

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, ExitCode, Stdio};
use std::time::Instant;

const METAFRONT: &str = env!("CARGO_BIN_EXE_metafront");
const PARSE: [&str; 6] = ["parse", "-q", "-j", "1", "-l", "Java"];
const WARM_UP_PASSES: usize = 5;
const TIMED_PASSES: usize = 7;

fn main() -> ExitCode {
    let scratch = tempfile::tempdir().unwrap();
    jdk::unpack_sources(&["java.base"], scratch.path()).unwrap();
    let corpus = scratch.path().join("java.base");
    let files: Vec<PathBuf> = jdk::files_below(&corpus).iter().map(|f| corpus.join(f)).collect();

    let version = jdk::tool("javac").arg("--version").output().unwrap().stdout;
    let megabytes = files.iter().map(|file| size_in_megabytes(file)).sum();
    print!("java.base: {} files, {megabytes:.1} MB; ", files.len());
    println!("{}", String::from_utf8_lossy(&version));

    let speed_ratio = compare_speed(&corpus, megabytes);
    let memory_ratio = compare_memory(scratch.path(), &corpus, &files);
    if speed_ratio >= 1.0 && memory_ratio <= 1.1 {
        return ExitCode::SUCCESS;
    }
    eprintln!("missed: at least javac's speed, in memory that the number of files does not raise");
    ExitCode::FAILURE
}

/// Returns our speed as a multiple of javac's.
fn compare_speed(corpus: &Path, megabytes: f64) -> f64 {
    let mut javac = WarmJavac::start(corpus);
    let (theirs, ours): (Vec<f64>, Vec<f64>) =
        (0..TIMED_PASSES).map(|_| (javac.seconds(), our_seconds(corpus))).unzip();
    javac.stop();

    let (theirs, ours) = (median(theirs), median(ours));
    for (name, seconds) in [("javac's parser, warm", theirs), ("metafront, whole process", ours)] {
        println!("{name:<34}{seconds:>7.3} s {:>5.0} MB/s", megabytes / seconds);
    }
    println!("speed: {:.2} times javac's\n", theirs / ours);
    theirs / ours
}

/// Returns the peak memory for four times the files, as a multiple of that for the files once.
fn compare_memory(scratch: &Path, corpus: &Path, files: &[PathBuf]) -> f64 {
    let empty = scratch.join("Empty.java");
    fs::write(&empty, "").unwrap();
    let by_size =
        |a: &&PathBuf, b: &&PathBuf| size_in_megabytes(a).total_cmp(&size_in_megabytes(b));
    let largest = files.iter().max_by(by_size).unwrap();
    let huge = scratch.join("Huge.java");
    let class = "class A { int f(int x) { return x > 0 ? f(x - 1) * x : 1; } } // factorial\n";
    fs::write(&huge, class.repeat(20_000_000 / class.len())).unwrap();

    let measure = |name: String, paths: &[&Path]| {
        let peak = peak_megabytes(paths);
        println!("{name:<34}{peak:>7.1} MB at the peak");
        peak
    };
    measure("an empty file".into(), &[&empty]);
    measure(format!("the largest file ({:.1} MB)", size_in_megabytes(largest)), &[largest]);
    let all = measure(format!("all {} files", files.len()), &[corpus]);
    let fourfold = measure("all files, four times".into(), &[corpus; 4]);
    measure(format!("one dense file of {:.0} MB", size_in_megabytes(&huge)), &[&huge]);
    println!("memory: four times the files take {:.2} times as much", fourfold / all);
    fourfold / all
}

fn our_seconds(corpus: &Path) -> f64 {
    let start = Instant::now();
    assert!(Command::new(METAFRONT).args(PARSE).arg(corpus).status().unwrap().success());
    start.elapsed().as_secs_f64()
}

/// The peak resident set of one run, as GNU time reports it.
fn peak_megabytes(paths: &[&Path]) -> f64 {
    let mut time = Command::new("time");
    let run = time.args(["-f", "%M", METAFRONT]).args(PARSE).args(paths).output();
    let run = run.expect("GNU time is missing: run `scripts/require time`");
    let report = String::from_utf8_lossy(&run.stderr);
    assert!(run.status.success(), "{report}");
    report.trim().parse::<f64>().unwrap() * 1024.0 / 1e6
}

fn size_in_megabytes(file: &Path) -> f64 {
    file.metadata().unwrap().len() as f64 / 1e6
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// A JVM that runs `WarmJavac.java`.
struct WarmJavac {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl WarmJavac {
    fn start(corpus: &Path) -> Self {
        let mut process = jdk::tool("java")
            .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/benches"))
            .args(["-XX:+UseSerialGC", "@javac-exports", "WarmJavac.java"])
            .arg(corpus)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let answers = BufReader::new(process.stdout.take().unwrap());
        let mut javac = Self { process, answers };
        for _ in 0..WARM_UP_PASSES {
            javac.seconds();
        }
        javac
    }

    fn seconds(&mut self) -> f64 {
        writeln!(self.process.stdin.as_ref().unwrap()).unwrap();
        let mut answer = String::new();
        self.answers.read_line(&mut answer).unwrap();
        answer.trim().parse().expect("javac's parser failed")
    }

    /// Waiting closes its input, which ends it.
    fn stop(mut self) {
        assert!(self.process.wait().unwrap().success());
    }
}
