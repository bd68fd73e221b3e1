//! Parses `java.base` beside warm javac, tree-sitter and a bare lexer.
//!
//! We are timed as a whole process, with start-up and file reading; the rivals are timed in memory.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::goals::{Goals, show};
use crate::measure::{in_turns, seconds};
use crate::scratch::Scratch;
use crate::{REPOSITORY, jdk};

const WARM_UP_PASSES: usize = 5;
const PASSES: usize = 7;

pub(crate) fn run(scratch: &Scratch, goals: &mut Goals) {
    let corpus = scratch.corpus();
    // One pass takes it as long as all the passes of the others.
    let tree_sitter = Rival::in_rust("tree-sitter", &corpus.folder).seconds();
    let mut lexer = Rival::in_rust("lexer", &corpus.folder);
    let mut javac = Rival::warm_javac(&corpus.folder);
    let mut ours = || seconds(&mut scratch.parse(&corpus.folder));
    let [javac, lexer, ours] =
        in_turns(PASSES, [&mut || javac.seconds(), &mut || lexer.seconds(), &mut ours]);

    for (name, seconds) in [
        ("tree-sitter-java", tree_sitter),
        ("javac's parser, warm", javac),
        ("metafront, whole process", ours),
        ("a bare lexer", lexer),
    ] {
        show(name, seconds, &format!("s, {:.0} MB/s", corpus.megabytes / seconds));
    }
    show("speed against tree-sitter", tree_sitter / ours, "times");
    show("speed against the lexer", lexer / ours, "times");
    goals.at_least("speed against javac", javac / ours, 3.0);
}

/// A process that answers each line of input with the seconds of one pass over a folder.
struct Rival {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Rival {
    fn warm_javac(folder: &Path) -> Self {
        let mut java = jdk::tool("java");
        java.args(["-XX:+UseSerialGC", "@javac-exports", "WarmJavac.java"]).arg(folder);
        let mut javac = Self::start(&mut java);
        (0..WARM_UP_PASSES).for_each(|_| _ = javac.seconds());
        javac
    }

    fn in_rust(name: &str, folder: &Path) -> Self {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["run", "--quiet", "--release", "--locked", "--example", "parsers"]);
        cargo.args(["--manifest-path", "rivals/Cargo.toml", "--target-dir", "../target/rivals"]);
        Self::start(cargo.arg(name).arg(folder))
    }

    fn start(command: &mut Command) -> Self {
        command.current_dir(Path::new(REPOSITORY).join("benches"));
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let answers = BufReader::new(process.stdout.take().unwrap());
        Self { process, answers }
    }

    fn seconds(&mut self) -> f64 {
        writeln!(self.process.stdin.as_ref().unwrap()).unwrap();
        let mut answer = String::new();
        self.answers.read_line(&mut answer).unwrap();
        answer.trim().parse().expect("a rival failed")
    }
}

impl Drop for Rival {
    /// Waiting closes its input, which ends it.
    fn drop(&mut self) {
        _ = self.process.wait();
    }
}
