//! How time and memory grow with each tenfold step in the size of each shape, under a memory cap.

use std::cmp::min_by;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::goals::{Goals, show};
use crate::measure::{Run, megabytes};
use crate::plot::{self, Series};
use crate::scratch::Scratch;
use crate::shapes::{CONTEXT_MODULE, CONTEXT_SHAPES, EXTENDED_SHAPES, SHAPES, Shape, is_refused};
use crate::{IS_TRIAL, REPOSITORY};

const LEVELS: [usize; 3] = if IS_TRIAL { [2, 20, 200] } else { [2_000, 20_000, 200_000] };
const USES: [usize; 3] = if IS_TRIAL { [1, 10, 100] } else { [1_000, 10_000, 100_000] };
/// 2 GiB of address space, and an end to a run that is not linear.
const CAPS: &str = "ulimit -v 2097152 && ulimit -t 120";
/// A larger input fits the processor's caches less well. Quadratic time would make it 100.
const MOST_TIME_STEP: f64 = 15.0;
/// Buffers grow by doubling.
const MOST_MEMORY_STEP: f64 = 12.0;
const REPEATS: usize = if IS_TRIAL { 1 } else { 2 };
/// A run that takes so many seconds is repeated only if its shape seems to miss the goal.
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

    let measure = |(verb, command, shapes): (_, Command, Vec<Shape>)| {
        series(verb, &shapes, LEVELS, &file, &command, goals)
    };
    let plotted = groups.map(measure);
    if !IS_TRIAL {
        fs::write(Path::new(REPOSITORY).join("docs/internals/growth.svg"), plot::svg(&plotted))
            .unwrap();
    }
}

/// The same for rules that ask their context, search their children and lift code.
pub(crate) fn run_rules(scratch: &Scratch, goals: &mut Goals) {
    let (file, module) = (scratch.path("Shape.java"), scratch.write("Context.mf", CONTEXT_MODULE));
    let mut command = scratch.expand(&file, 1);
    command.arg("-t").arg(module);
    series("expand", CONTEXT_SHAPES, USES, &file, &command, goals);
}

fn series(
    verb: &'static str,
    shapes: &[Shape],
    levels: [usize; 3],
    file: &Path,
    command: &Command,
    goals: &mut Goals,
) -> Series {
    println!("{verb}: ms and MB at {levels:?} levels, each with its steepest step");
    let (mut lines, mut steepest) = (Vec::new(), [0.0_f64; 2]);
    for &shape @ (name, _) in shapes {
        match costs(shape, levels, file, command) {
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
    Series { name: verb, lines }
}

/// At each level the best of a few runs counts, since noise only ever adds.
fn costs(
    shape: Shape,
    levels: [usize; 3],
    file: &Path,
    command: &Command,
) -> Result<Vec<Cost>, String> {
    let run = |levels| cost(shape, levels, file, command);
    let mut best = levels.into_iter().map(run).collect::<Result<Vec<_>, _>>()?;
    for _ in 0..REPEATS {
        let is_steep = steepest_step(best.iter().map(|it| it.seconds)) > MOST_TIME_STEP;
        for (best, levels) in best.iter_mut().zip(levels) {
            if is_steep || best.seconds < LONG_RUN {
                *best = min_by(*best, run(levels)?, |a, b| a.seconds.total_cmp(&b.seconds));
            }
        }
    }
    Ok(best)
}

fn cost(
    (name, text): Shape,
    levels: usize,
    file: &Path,
    command: &Command,
) -> Result<Cost, String> {
    fs::write(file, text(levels)).unwrap();
    let Run { seconds, peak_megabytes, output, .. } = Run::after(CAPS, command);
    if output.status.code() != Some(i32::from(is_refused(name))) {
        let report = String::from_utf8_lossy(&output.stderr);
        return Err(format!("fails at {levels} levels: {}", report.lines().next().unwrap()));
    }
    Ok(Cost { input_megabytes: megabytes(file), seconds, peak_megabytes })
}

fn steepest_step(figures: impl Iterator<Item = f64> + Clone) -> f64 {
    figures.clone().zip(figures.skip(1)).map(|(less, more)| more / less).fold(0.0, f64::max)
}

/// Prints a shape's row, and returns its steepest steps in time and in memory.
fn judge(verb: &str, name: &str, costs: &[Cost], goals: &mut Goals) -> [f64; 2] {
    let times: Vec<f64> = costs.iter().map(|cost| cost.seconds * 1e3).collect();
    let peaks: Vec<f64> = costs.iter().map(|cost| cost.peak_megabytes).collect();
    print!("  {name:<32}");
    let columns = [("time", times, MOST_TIME_STEP), ("memory", peaks, MOST_MEMORY_STEP)];
    let steps = columns.map(|(what, figures, most)| {
        let step = steepest_step(figures.iter().copied());
        print!(" {figures:>6.0?} {step:>4.1}");
        if step > most {
            goals.miss(format!("{verb}, {name}: {what} grows {step:.1} times, not at most {most}"));
        }
        step
    });
    println!();
    steps
}
