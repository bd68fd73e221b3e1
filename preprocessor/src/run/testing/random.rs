//! Tests a transformation on random programs of its source language, and shrinks the first that
//! fails to a small example.

use metafront_languages::{Code, Diagnostic, RandomPrograms, Severity};
use metafront_transformations::{Expander, Expansion};

use crate::{Error, Preprocessor};

/// How many smaller programs are tried.
const ATTEMPTS: usize = 50_000;
/// The same, where each failure takes as long as a limit allows.
const COSTLY_ATTEMPTS: usize = 500;

/// What became of random programs, none of which failed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RandomRun {
    /// A rule changed so many.
    pub rewritten: usize,
    /// No rule applied to so many.
    pub unchanged: usize,
    /// A rule refused so many with an error of its own.
    pub refused: usize,
}

impl Preprocessor {
    /// Expands `count` programs from the source language's grammar, the same for the same `seed`.
    /// The first that fails is cut down, and given as the example of a `test-failed` error.
    pub fn test_random(&self, count: usize, seed: u64) -> Result<RandomRun, Error> {
        let language = self.pipeline.source();
        let start = language.start_symbol(None).map_err(|error| *error)?;
        let mut programs = RandomPrograms::new(language, start, seed);
        let (mut expander, mut run) = (self.expander(&self.options.settings), RandomRun::default());
        for number in 1..=count {
            let Some(program) = programs.next() else {
                let name = language.name();
                let message = format!("cannot generate program {number} of {name} for seed {seed}");
                let note = "the texts that were derived from its grammar do not parse";
                return Err(Diagnostic::new(Code::TestFailed, message).note(note).into());
            };
            match attempt(&mut expander, &program) {
                Ok(Some(Expansion::Changed(_))) => run.rewritten += 1,
                Ok(Some(Expansion::Unchanged)) => run.unchanged += 1,
                Ok(None) => run.refused += 1,
                Err(fault) => {
                    let (program, fault) = shrink(&mut expander, &program, *fault);
                    let message = format!("random program {number} of seed {seed} does not expand");
                    let failure = Diagnostic::new(Code::TestFailed, message).example(program);
                    return Err(vec![failure, fault].into());
                }
            }
        }
        Ok(run)
    }
}

/// `None` if a rule refuses the program, or asks for a setting that there is not.
fn attempt(expander: &mut Expander, program: &str) -> Result<Option<Expansion>, Box<Diagnostic>> {
    let is_fault = |it: &Diagnostic| {
        it.severity == Severity::Error && !matches!(it.code, Code::RuleError | Code::UndefinedName)
    };
    match expander.expand("<random>", program) {
        Ok(expansion) => Ok(Some(expansion)),
        Err(found) => found.into_iter().find(is_fault).map_or(Ok(None), |it| Err(Box::new(it))),
    }
}

/// Drops runs of words, longest first, as long as the same kind of fault remains.
fn shrink(expander: &mut Expander, program: &str, mut fault: Diagnostic) -> (String, Diagnostic) {
    let mut words = Vec::from_iter(program.split_inclusive(char::is_whitespace));
    let mut attempts = match fault.code {
        // Nearly every cut would give this fault, for a reason of its own.
        Code::Syntax => 0,
        Code::Limit => COSTLY_ATTEMPTS,
        _ => ATTEMPTS,
    };
    loop {
        let before = words.len();
        for length in (1..before).rev() {
            let mut at = 0;
            while at + length <= words.len() && attempts > 0 {
                let smaller = [&words[..at], &words[at + length..]].concat();
                match attempt(expander, &smaller.concat()) {
                    Err(other) if other.code == fault.code => (words, fault) = (smaller, *other),
                    // It got no further than the parser, which is cheap.
                    Err(other) if other.code == Code::Syntax && fault.code == Code::Limit => {
                        at += 1;
                        continue;
                    }
                    _ => at += 1,
                }
                attempts -= 1;
            }
        }
        if words.len() == before {
            return (words.concat(), fault);
        }
    }
}
