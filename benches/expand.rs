//! Expands 1,000 to 100,000 uses of an extension, in a row and nested, and compares the time per use.

use std::process::ExitCode;
use std::time::Instant;

use metafront_preprocessor::{Layout, Options};

const PASSES: usize = 5;
const USES: [usize; 3] = [1_000, 10_000, 100_000];
/// Caches account for this much. Quadratic time would make it 100.
const MOST_GROWTH: f64 = 3.0;
const LOOP: &str = "foreach (String k, Integer v in map) {\n  g(k, v);\n";

fn in_a_row(uses: usize) -> String {
    format!("class A {{ void f() {{\n{}}} }}\n", format!("{LOOP}}}\n").repeat(uses))
}

fn nested(uses: usize) -> String {
    format!("class A {{ void f() {{\n{}{}}} }}\n", LOOP.repeat(uses), "}\n".repeat(uses))
}

fn main() -> ExitCode {
    let mut is_linear = true;
    println!("{:<18}{USES:>9?} uses", "µs for each of");
    for layout in [Layout::Lines, Layout::Pretty] {
        let mut options = Options::default();
        options.layout = layout;
        let preprocessor = options.preprocessor(&["ForEach"]).unwrap();
        for (shape, texts) in [("in a row", USES.map(in_a_row)), ("nested", USES.map(nested))] {
            // The sizes take turns, and the best time counts, since noise only ever adds.
            let mut best = [f64::INFINITY; USES.len()];
            for index in (0..PASSES).flat_map(|_| 0..USES.len()) {
                let start = Instant::now();
                let java = preprocessor.expand_text("A.xjava", &texts[index]).unwrap().output;
                let each = start.elapsed().as_secs_f64() * 1e6 / USES[index] as f64;
                assert_eq!(java.matches(".entrySet()").count(), USES[index]);
                best[index] = best[index].min(each);
            }
            let growth = best[USES.len() - 1] / best[0];
            println!("{:<18}{best:>9.1?} {growth:.2} times", format!("{layout:?}, {shape}"));
            is_linear &= growth <= MOST_GROWTH;
        }
    }
    if is_linear {
        return ExitCode::SUCCESS;
    }
    eprintln!("missed: a use takes at most {MOST_GROWTH} times as long in the largest file");
    ExitCode::FAILURE
}
