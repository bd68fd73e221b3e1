//! The benchmarks. Each part prints ratios within one run, and the run fails if one misses its goal.
//!
//! Arguments name the parts to run. A debug build is a trial with small inputs, which judges nothing.

mod expand;
mod goals;
mod growth;
#[path = "../../tests/e2e/jdk.rs"]
mod jdk;
mod json;
#[path = "../../transformations/tests/it/large_modules.rs"]
mod large_modules;
mod lint;
mod lsp;
mod measure;
mod memory;
mod parse;
mod plot;
mod render;
mod scratch;
#[path = "../../tests/e2e/shapes.rs"]
mod shapes;
mod startup;
mod watch;

use std::process::ExitCode;
use std::time::Instant;

use goals::Goals;
use scratch::Scratch;

const IS_TRIAL: bool = cfg!(debug_assertions);
const REPOSITORY: &str = env!("CARGO_MANIFEST_DIR");

type Part = (&'static str, fn(&Scratch, &mut Goals));

const PARTS: [Part; 11] = [
    ("parse", parse::run),
    ("json", json::run),
    ("expand", expand::run),
    ("startup", startup::run),
    ("memory", memory::run),
    ("growth", growth::run),
    ("rules", growth::run_rules),
    ("lint", lint::run),
    ("render", render::run),
    ("watch", watch::run),
    ("lsp", lsp::run),
];

fn main() -> ExitCode {
    let chosen: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    let names = PARTS.map(|(name, _)| name);
    if let Some(unknown) = chosen.iter().find(|it| !names.contains(&it.as_str())) {
        eprintln!("no part is called `{unknown}`; the parts are {}", names.join(", "));
        return ExitCode::from(2);
    }

    let (scratch, mut goals) = (Scratch::new(), Goals::default());
    for (name, run) in PARTS {
        if chosen.is_empty() || chosen.iter().any(|it| it == name) {
            println!("# {name}");
            let start = Instant::now();
            run(&scratch, &mut goals);
            println!("({:.0} s)\n", start.elapsed().as_secs_f64());
        }
    }
    goals.missed().iter().for_each(|goal| eprintln!("missed: {goal}"));
    if goals.missed().is_empty() || IS_TRIAL { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
