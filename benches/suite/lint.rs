//! Lints from a cold start: Java's extensions beside javac compiling a one-line class, and modules
//! of two sizes beside each other.

use std::process::Output;
use std::time::Instant;

use crate::goals::{Goals, show_time};
use crate::large_modules::{LARGE_MODULES, each};
use crate::measure::{in_turns, seconds};
use crate::scratch::Scratch;
use crate::{IS_TRIAL, jdk};

const SIZES: [usize; 2] = if IS_TRIAL { [2, 20] } else { [200, 2000] };
const FIXES: [usize; 2] = if IS_TRIAL { [1, 2] } else { [10, 100] };
/// For ten times the size. Quadratic time would make it 100.
const MOST_GROWTH: f64 = 20.0;
const GROWTH_PASSES: usize = 3;
const PASSES: usize = 5;
/// It takes over programs, so four guards are tried before the one that cures it.
const UNLESS: &str = "extension Unless for Java {
  Statement[unless] --> unless ( <Expression c> ) <Block b> ==> << { if (!(<c>)) <b> } >>
}";

pub(crate) fn run(scratch: &Scratch, goals: &mut Goals) {
    against_javac(scratch, goals);
    for (name, text) in LARGE_MODULES {
        growth(scratch, goals, name, SIZES, text, &[]);
    }
    growth(scratch, goals, "fixes", FIXES, unguarded_statements, &["--fix"]);
}

fn against_javac(scratch: &Scratch, goals: &mut Goals) {
    let class = scratch.write("A.java", "class A {}\n");
    scratch.write("Unless.mf", UNLESS);
    let lint = |module| seconds(scratch.cold(scratch.metafront("lint").args(["Java", module])));
    let mut javac = || seconds(jdk::tool("javac").arg(&class));
    let mut all =
        || seconds(scratch.cold(scratch.metafront("lint").arg("Java").args(&scratch.extensions)));
    let [javac, clean, faulty, all] = in_turns(
        PASSES,
        [&mut javac, &mut || lint("ForEach"), &mut || lint("Unless.mf"), &mut all],
    );
    show_time("javac A.java", javac);
    for (name, seconds) in
        [("lint, clean", clean), ("lint, with a take-over", faulty), ("lint, all extensions", all)]
    {
        show_time(name, seconds);
        goals.at_most(&format!("{name}, against javac"), seconds / javac, 1.0);
    }
}

/// Each takes over the calls of a method, until a fix guards it.
fn unguarded_statements(count: usize) -> String {
    let statement = |it| {
        format!(
            "Statement[k{it}] --> k{it} ( <Expression c> ) <Block b> ==> << {{ if (<c>) <b> }} >>"
        )
    };
    format!("extension Large for Java {{\n{}}}", each(count, statement))
}

/// Times `lint` on a module of both sizes. It must end with nothing to report, least of all a limit.
fn growth(
    scratch: &Scratch,
    goals: &mut Goals,
    name: &str,
    sizes: [usize; 2],
    text: fn(usize) -> String,
    flags: &[&str],
) {
    let complaint = std::cell::OnceCell::new();
    let time = |size| {
        let mut command = scratch.metafront("lint");
        scratch.cold(command.args(flags).arg(scratch.write("Large.mf", &text(size))));
        let start = Instant::now();
        let Output { status, stdout, stderr } = command.output().unwrap();
        let seconds = start.elapsed().as_secs_f64();
        let report = String::from_utf8([stdout, stderr].concat()).unwrap();
        let found = report.lines().find(|it| it.starts_with("warning") || it.starts_with("error"));
        if found.is_some() || !status.success() {
            complaint
                .get_or_init(|| format!("lint, {size} {name}: {}", found.unwrap_or("it fails")));
        }
        seconds
    };
    let [small, large] = in_turns(GROWTH_PASSES, [&mut || time(sizes[0]), &mut || time(sizes[1])]);
    show_time(&format!("lint, {} {name}", sizes[1]), large);
    match complaint.into_inner() {
        Some(complaint) => goals.miss(complaint),
        None => goals.at_most(
            &format!("lint, {} {name}, against {}", sizes[1], sizes[0]),
            large / small,
            MOST_GROWTH,
        ),
    }
}
