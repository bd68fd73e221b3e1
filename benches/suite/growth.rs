//! How time and memory grow with each tenfold step in the size of each shape, under a memory cap.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::goals::{Goals, show};
use crate::measure::{Run, megabytes};
use crate::plot::{self, Series};
use crate::scratch::Scratch;
use crate::shapes::{EXTENDED_SHAPES, SHAPES, Shape, is_refused};
use crate::{IS_TRIAL, REPOSITORY};

const LEVELS: [usize; 3] = if IS_TRIAL { [2, 20, 200] } else { [2_000, 20_000, 200_000] };
/// 2 GiB of address space, and an end to a run that is not linear.
const CAPS: &str = "ulimit -v 2097152 && ulimit -t 30";
/// A larger input fits the processor's caches less well. Quadratic time would make it 100.
const MOST_TIME_STEP: f64 = 15.0;
/// Buffers grow by doubling.
const MOST_MEMORY_STEP: f64 = 12.0;
const PASSES: usize = if IS_TRIAL { 1 } else { 3 };
/// Noise matters little to a run that takes so many seconds, so it is not repeated.
const LONG_RUN: f64 = 0.5;

#[derive(Clone, Copy)]
struct Cost {
    input_megabytes: f64,
    seconds: f64,
    peak_megabytes: f64,
}

pub(crate) fn run(scratch: &Scratch, goals: &mut Goals) {
    let file = scratch.path("Shape.java");
    let mut pretty = scratch.expand(&file, 1);
    pretty.args(["--layout", "pretty"]);
    let loops = EXTENDED_SHAPES.iter().filter(|(name, _)| name.starts_with("foreach"));
    let groups = [
        ("parse", scratch.parse(&file), SHAPES.to_vec()),
        ("expand", scratch.expand(&file, 1), EXTENDED_SHAPES.to_vec()),
        ("expand --layout pretty", pretty, loops.copied().collect()),
    ];

    let mut plotted = Vec::new();
    for (verb, command, shapes) in groups {
        println!("{verb}: ms and MB at {LEVELS:?} levels, each with its steepest step");
        let (mut lines, mut steepest) = (Vec::new(), [0.0_f64; 2]);
        for shape @ (name, _) in shapes {
            let costs = LEVELS.iter().map(|&levels| cost(shape, levels, &file, &command));
            match costs.collect::<Result<Vec<_>, _>>() {
                Ok(costs) => {
                    let steps = judge(verb, name, &costs, goals);
                    steepest = [0, 1].map(|index| steepest[index].max(steps[index]));
                    lines.push(costs.iter().map(|it| (it.input_megabytes, it.seconds)).collect());
                }
                Err(failure) => goals.miss(format!("{verb}, {name}: {failure}")),
            }
        }
        show("the steepest step in time", steepest[0], "times");
        show("the steepest step in memory", steepest[1], "times");
        plotted.push(Series { name: verb, lines });
    }
    if !IS_TRIAL {
        fs::write(Path::new(REPOSITORY).join("docs/growth.svg"), plot::svg(&plotted)).unwrap();
    }
}

/// The best of a few runs counts, since noise only ever adds.
fn cost(
    (name, text): Shape,
    levels: usize,
    file: &Path,
    command: &Command,
) -> Result<Cost, String> {
    fs::write(file, text(levels)).unwrap();
    let expected_status = i32::from(is_refused(name));
    let mut runs: Vec<Run> = Vec::new();
    while runs.len() < PASSES && runs.last().is_none_or(|run| run.seconds < LONG_RUN) {
        let run = Run::after(CAPS, command);
        if run.output.status.code() != Some(expected_status) {
            let report = String::from_utf8_lossy(&run.output.stderr);
            return Err(format!("fails at {levels} levels: {}", report.lines().next().unwrap()));
        }
        runs.push(run);
    }
    let Run { seconds, peak_megabytes, .. } =
        runs.into_iter().min_by(|one, other| one.seconds.total_cmp(&other.seconds)).unwrap();
    Ok(Cost { input_megabytes: megabytes(file), seconds, peak_megabytes })
}

/// Prints a shape's row, and returns its steepest steps in time and in memory.
fn judge(verb: &str, name: &str, costs: &[Cost], goals: &mut Goals) -> [f64; 2] {
    let times: Vec<f64> = costs.iter().map(|cost| cost.seconds * 1e3).collect();
    let peaks: Vec<f64> = costs.iter().map(|cost| cost.peak_megabytes).collect();
    print!("  {name:<32}");
    let columns = [("time", times, MOST_TIME_STEP), ("memory", peaks, MOST_MEMORY_STEP)];
    let steps = columns.map(|(what, figures, most)| {
        let step = figures.windows(2).map(|pair| pair[1] / pair[0]).fold(0.0, f64::max);
        print!(" {figures:>6.0?} {step:>4.1}");
        if step > most {
            goals.miss(format!("{verb}, {name}: {what} grows {step:.1} times, not at most {most}"));
        }
        step
    });
    println!();
    steps
}
