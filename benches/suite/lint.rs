//! Lints Java with one extension from a cold start, beside javac compiling a one-line class.

use crate::goals::{Goals, show_time};
use crate::jdk;
use crate::measure::{in_turns, seconds};
use crate::scratch::Scratch;

const PASSES: usize = 5;
/// It takes over programs, so four guards are tried before the one that cures it.
const UNLESS: &str = "extension Unless for Java {
  Statement[unless] --> unless ( <Expression c> ) <Block b> ==> << { if (!(<c>)) <b> } >>
}";

pub(crate) fn run(scratch: &Scratch, goals: &mut Goals) {
    let class = scratch.write("A.java", "class A {}\n");
    scratch.write("Unless.mf", UNLESS);
    let lint = |module| seconds(scratch.cold(scratch.metafront("lint").args(["Java", module])));
    let mut javac = || seconds(jdk::tool("javac").arg(&class));
    let [javac, clean, faulty] =
        in_turns(PASSES, [&mut javac, &mut || lint("ForEach"), &mut || lint("Unless.mf")]);
    show_time("javac A.java", javac);
    for (name, seconds) in [("lint, clean", clean), ("lint, with a take-over", faulty)] {
        show_time(name, seconds);
        goals.at_most(&format!("{name}, against javac"), seconds / javac, 1.0);
    }
}
