//! Expands one file of 1,000 lines with all bundled extensions, beside `javac --version`.

use crate::goals::{Goals, show, show_time};
use crate::jdk;
use crate::measure::{in_turns, seconds};
use crate::scratch::Scratch;

const PASSES: usize = 11;
const LINES: usize = 1_000;
const EXAMPLE: &str = include_str!("../../examples/library/All/Main.xjava");

pub(crate) fn run(scratch: &Scratch, goals: &mut Goals) {
    let (imports, class) = EXAMPLE.split_at(EXAMPLE.find("public class").unwrap());
    let text = imports.to_owned() + &class.repeat(LINES.div_ceil(class.lines().count()));
    let file = scratch.write("Main.xjava", &text);
    let mut javac = || seconds(jdk::tool("javac").arg("--version"));
    let mut warm = || seconds(&mut scratch.expand(&file, 1));
    let mut cold = || seconds(scratch.cold(&mut scratch.expand(&file, 1)));
    let [javac, warm, cold] = in_turns(PASSES, [&mut javac, &mut warm, &mut cold]);

    show_time("javac --version", javac);
    show_time(&format!("expand {} lines, warm cache", text.lines().count()), warm);
    show_time("the same, empty cache", cold);
    show("speed of a cold start against javac", javac / cold, "times");
    goals.at_least("speed of a warm start against javac", javac / warm, 15.0);
}
