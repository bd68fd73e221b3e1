//! Peak memory on `java.base` beside javac's, and for one huge file beside its size.

use std::process::Command;

use crate::goals::{Goals, show};
use crate::measure::{megabytes, peak_megabytes};
use crate::scratch::Scratch;
use crate::{IS_TRIAL, jdk};

const HUGE_BYTES: usize = if IS_TRIAL { 200_000 } else { 20_000_000 };
const DENSE: &str = "class A { int f(int x) { return x > 0 ? f(x - 1) * x : 1; } } // factorial\n";
const USE: &str = "class B { void f(int[] xs) { foreach (int x in xs) g(x); } }\n";
const USES: usize = 5;

pub(crate) fn run(scratch: &Scratch, goals: &mut Goals) {
    many_files(scratch, goals);
    one_huge_file(scratch, goals);
}

fn many_files(scratch: &Scratch, goals: &mut Goals) {
    let folder = &scratch.corpus().folder;
    let javac = peak("java.base, javac until it has parsed", &javac_until_parsed(scratch));
    let parse = peak("java.base, parse", &scratch.parse(folder));
    let fourfold = peak("java.base four times, parse", scratch.parse(folder).args([folder; 3]));
    let expand = peak("java.base, expand", scratch.expand(folder, 1).args(["-o", "expanded"]));
    goals.at_most("memory of parse against javac", parse / javac, 0.25);
    goals.at_most("memory of expand against javac", expand / javac, 0.25);
    goals.at_most("memory for four times the files", fourfold / parse, 1.1);
}

fn one_huge_file(scratch: &Scratch, goals: &mut Goals) {
    let stretch = DENSE.repeat(HUGE_BYTES / USES / DENSE.len());
    let plain = scratch.write("Huge.java", &stretch.repeat(USES));
    let extended = scratch.write("Huge.xjava", &(stretch + USE).repeat(USES));
    for (verb, command, file) in [
        ("parse", scratch.parse(&plain), &plain),
        ("expand", scratch.expand(&extended, 1), &extended),
    ] {
        let size = megabytes(file);
        let peak = peak(&format!("one file of {size:.0} MB, {verb}"), &command);
        goals.at_most(&format!("memory of {verb} against the file's size"), peak / size, 10.0);
    }
}

fn javac_until_parsed(scratch: &Scratch) -> Command {
    let files = scratch.corpus().files.iter().map(|file| format!("\"{}\"\n", file.display()));
    scratch.write("sources", &files.collect::<String>());
    let mut javac = jdk::tool("javac");
    javac.current_dir(scratch.path("")).args(["-proc:none", "-d", "classes"]);
    javac.args(["-XDshould-stop.ifError=PARSE", "-XDshould-stop.ifNoError=PARSE"]);
    javac.args(["--patch-module", "java.base=java.base", "@sources"]);
    javac
}

fn peak(name: &str, command: &Command) -> f64 {
    let peak = peak_megabytes(command);
    show(name, peak, "MB");
    peak
}
