//! The bundled document languages, held against independent parsers.
//!
//! `METAFRONT_DOCUMENTS` sets how many documents of each kind are tried, and `--nocapture` shows the counts.

mod json;
mod questionnaire;
mod xhtml;
mod xml;
mod xmllint;

use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs};

use fastrand::Rng;

use crate::support::Sandbox;

fn count() -> usize {
    env::var("METAFRONT_DOCUMENTS").map_or(300, |count| count.parse().unwrap())
}

/// Documents in the folder `in`, each named by its index.
struct Batch {
    sandbox: Sandbox,
    texts: Vec<String>,
    ending: &'static str,
}

impl Batch {
    fn new(texts: Vec<String>, ending: &'static str) -> Self {
        let save =
            |sandbox: Sandbox, (index, text)| sandbox.file(format!("in/{index}.{ending}"), text);
        Self { sandbox: texts.iter().enumerate().fold(Sandbox::new(), save), texts, ending }
    }

    /// The indices of the documents that `language` refuses.
    fn refused_by(&self, language: &str) -> BTreeSet<usize> {
        let run = self.sandbox.run(&format!("parse -q --message-format json -l {language} in"));
        assert!(matches!(run.status, Some(0 | 1)), "{}", run.stderr);
        let index = |message: &serde_json::Value| {
            let file = Path::new(message["file"].as_str().unwrap());
            file.file_stem().unwrap().to_str().unwrap().parse().unwrap()
        };
        run.messages().iter().map(index).collect()
    }
}

fn pick(random: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}

/// Up to `most` pieces.
fn several(random: &mut Rng, most: usize, piece: impl Fn(&mut Rng) -> String) -> Vec<String> {
    (0..random.usize(..=most)).map(|_| piece(random)).collect()
}

/// Deletes a few characters, inserts one of `pieces`, or both.
fn mutate(random: &mut Rng, text: &str, pieces: &[&'static str]) -> String {
    let mut characters = Vec::from_iter(text.chars());
    let start = random.usize(..=characters.len());
    let end = characters.len().min(start + random.usize(..3));
    let piece = if start == end || random.bool() { pick(random, pieces) } else { "" };
    characters.splice(start..end, piece.chars());
    String::from_iter(characters)
}

/// The UTF-8 files with these endings that Debian's packages installed, evenly thinned out.
fn packaged(endings: &[&str]) -> Vec<String> {
    let has_ending = |path: &Path, endings: &[&str]| {
        path.extension().is_some_and(|ending| endings.iter().any(|it| ending == *it))
    };
    let lists = fs::read_dir("/var/lib/dpkg/info").into_iter().flatten();
    let lists = lists.map(|entry| entry.unwrap().path()).filter(|it| has_ending(it, &["list"]));
    let listed = String::from_iter(lists.filter_map(|list| fs::read_to_string(list).ok()));
    let paths = BTreeSet::from_iter(listed.lines().filter(|it| has_ending(Path::new(it), endings)));
    let step = paths.len().div_ceil(count()).max(1);
    paths.iter().step_by(step).filter_map(|path| fs::read_to_string(path).ok()).collect()
}

#[test]
fn the_languages_lint_clean() {
    for language in ["Json", "Xml", "Xhtml"] {
        Sandbox::new().run(&format!("lint {language}")).succeeds();
    }
}
