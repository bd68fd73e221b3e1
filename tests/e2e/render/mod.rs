//! The template modules in `examples`, judged by javac, a JVM and xmllint.

mod beans;
mod languages;

use crate::manual::check;
use crate::support::Sandbox;

/// The READMEs run the state machine, and compare the trees of a PICO program.
#[test]
fn the_readmes_are_right() {
    for example in ["beans", "machine", "pico"] {
        let folder = format!("examples/{example}");
        check(&format!("{folder}/README.md"), Sandbox::copy_of(&folder));
    }
}
