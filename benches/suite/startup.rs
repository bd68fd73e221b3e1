//! Expands one file of 1,000 lines with all bundled extensions, beside `javac --version`.

use crate::goals::{Goals, show, show_time};
use crate::jdk;
use crate::measure::{in_turns, seconds};
use crate::scratch::Scratch;

const PASSES: usize = 11;
const LINES: usize = 1_000;
const EVERYTHING: &str = include_str!("../../examples/library/All/Main.xjava");
const PLAIN_METHOD: &str = "
    /** Joins the names that are longer than {@code least}. */
    static String join(List<String> names, Map<String, Integer> counts, int least) {
        StringBuilder joined = new StringBuilder();
        for (int index = 0; index < names.size(); index++) {
            if (names.get(index).length() > least) joined.append(names.get(index)).append(\", \");
            counts.merge(names.get(index), 1, (old, one) -> old + one);
        }
        return joined.isEmpty() ? \"nobody\" : joined.toString();
    }
";
const EXTENDED_METHOD: &str = "
    property int total = 0;

    String describe(Map<String, Person> people, String none = \"nobody\") {
        defer { total++; }
        foreach (String name, Person person in people) {
            $\"{name}: {person?.title() ?? none}\" |> log.info;
        }
        return #[none, \"done\"].toString();
    }
";

pub(crate) fn run(scratch: &Scratch, goals: &mut Goals) {
    let usual = scratch.write("Usual.xjava", &usual_source());
    let dense = scratch.write("Dense.xjava", &dense_source());
    let mut javac = || seconds(jdk::tool("javac").arg("--version"));
    let mut warm = || seconds(&mut scratch.expand(&usual, 1));
    let mut cold = || seconds(scratch.cold(&mut scratch.expand(&usual, 1)));
    let mut dense = || seconds(&mut scratch.expand(&dense, 1));
    let [javac, warm, cold, dense] =
        in_turns(PASSES, [&mut javac, &mut warm, &mut cold, &mut dense]);

    show_time("javac --version", javac);
    show_time("expand 1,000 lines, warm cache", warm);
    show_time("the same, empty cache", cold);
    show_time("extensions on nearly every line, warm", dense);
    show("speed of a cold start against javac", javac / cold, "times");
    show("speed of the dense file against javac", javac / dense, "times");
    goals.at_least("speed of a warm start against javac", javac / warm, 15.0);
}

/// A source in which one method in ten uses extensions.
pub(crate) fn usual_source() -> String {
    format!("class Usual {{{}}}\n", fill(&(PLAIN_METHOD.repeat(9) + EXTENDED_METHOD)))
}

/// A source with several extensions on most lines.
pub(crate) fn dense_source() -> String {
    let (imports, class) = EVERYTHING.split_at(EVERYTHING.find("public class").unwrap());
    imports.to_owned() + &fill(class)
}

fn fill(part: &str) -> String {
    part.repeat(LINES.div_ceil(part.lines().count()))
}
