//! Lints Java with one extension from a cold start, beside javac compiling a one-line class.

#[path = "../tests/e2e/jdk.rs"]
#[expect(dead_code, reason = "the JDK's sources are not needed here")]
mod jdk;

use std::fs;
use std::process::{Command, ExitCode};
use std::time::Instant;

const PASSES: usize = 9;
/// It takes over programs, so four guards are tried before the one that cures it.
const UNLESS: &str = "extension Unless for Java {
  Statement[unless] --> unless ( <Expression c> ) <Block b> ==> << { if (!(<c>)) <b> } >>
}";

fn main() -> ExitCode {
    let scratch = tempfile::tempdir().unwrap();
    fs::write(scratch.path().join("A.java"), "class A {}\n").unwrap();
    fs::write(scratch.path().join("Unless.mf"), UNLESS).unwrap();
    let seconds = |command: &mut Command| {
        let start = Instant::now();
        let output = command.current_dir(scratch.path()).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        start.elapsed().as_secs_f64()
    };
    let lint = |module: &str| {
        let empty_cache = tempfile::tempdir().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_metafront"));
        seconds(
            command.env("METAFRONT_CACHE_DIR", empty_cache.path()).args(["lint", "Java", module]),
        )
    };

    // They take turns, so that a noisy machine slows all alike.
    let pass = |_| [seconds(jdk::tool("javac").arg("A.java")), lint("ForEach"), lint("Unless.mf")];
    let mut passes: Vec<_> = (0..PASSES).map(pass).collect();
    let [javac, clean, faulty] = [0, 1, 2].map(|index| {
        passes.sort_by(|one, other| one[index].total_cmp(&other[index]));
        passes[PASSES / 2][index]
    });
    for (name, seconds) in
        [("javac A.java", javac), ("lint, clean", clean), ("lint, with a take-over", faulty)]
    {
        println!("{name:<34}{seconds:>7.3} s {:>5.2} of javac's time", seconds / javac);
    }
    if clean.max(faulty) <= javac {
        return ExitCode::SUCCESS;
    }
    eprintln!("missed: a cold lint in no more time than javac needs for one line");
    ExitCode::FAILURE
}
