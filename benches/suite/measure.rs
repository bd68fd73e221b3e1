//! The time and the memory of whole processes.

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};
use std::time::Instant;

use crate::IS_TRIAL;

/// The median of each measurement. They take turns, so that a noisy machine slows all alike.
pub(crate) fn in_turns<const N: usize>(
    passes: usize,
    mut measurements: [&mut dyn FnMut() -> f64; N],
) -> [f64; N] {
    let mut samples = [const { Vec::new() }; N];
    for _ in 0..if IS_TRIAL { 1 } else { passes } {
        for (samples, measure) in samples.iter_mut().zip(&mut measurements) {
            samples.push(measure());
        }
    }
    samples.map(median)
}

pub(crate) fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// Times a command that must succeed.
pub(crate) fn seconds(command: &mut Command) -> f64 {
    let start = Instant::now();
    let output = command.stdout(Stdio::null()).output().unwrap();
    let seconds = start.elapsed().as_secs_f64();
    assert_success(&output);
    seconds
}

/// The peak resident set of a command that must succeed.
pub(crate) fn peak_megabytes(command: &Command) -> f64 {
    let run = Run::after("true", command);
    assert_success(&run.output);
    run.peak_megabytes
}

pub(crate) fn megabytes(file: &Path) -> f64 {
    file.metadata().unwrap().len() as f64 / 1e6
}

/// A command that ran under GNU time.
pub(crate) struct Run {
    pub(crate) output: Output,
    pub(crate) seconds: f64,
    pub(crate) peak_megabytes: f64,
}

impl Run {
    /// Runs `command` after a line of shell, which may set limits.
    pub(crate) fn after(setup: &str, command: &Command) -> Self {
        let mut time = Command::new("time");
        time.args(["-f", "\n%M", "sh", "-c", &format!("{setup} && exec \"$0\" \"$@\"")]);
        time.arg(command.get_program()).args(command.get_args()).stdout(Stdio::null());
        time.current_dir(command.get_current_dir().unwrap_or(Path::new(".")));
        for (variable, value) in command.get_envs() {
            match value {
                Some(value) => time.env(variable, value),
                None => time.env_remove(variable),
            };
        }
        let start = Instant::now();
        let output = time.output().expect("GNU time is missing: run `scripts/require time`");
        let seconds = start.elapsed().as_secs_f64();
        let report = String::from_utf8_lossy(&output.stderr);
        let kibibytes: f64 = report.lines().last().unwrap().parse().unwrap();
        Self { output, seconds, peak_megabytes: kibibytes * 1024.0 / 1e6 }
    }
}

/// A process that stays until this is dropped.
pub(crate) struct Running(pub(crate) Child);

impl Running {
    pub(crate) fn resident_megabytes(&self) -> f64 {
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

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

fn assert_success(output: &Output) {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
