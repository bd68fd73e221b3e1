//! Expands with all bundled extensions, beside a plain parse of the same sources. No rule fires in
//! `java.base`, so generated sources show the cost of rules that do.

use std::fs;
use std::path::Path;

use crate::goals::{Goals, show, show_time};
use crate::measure::{in_turns, seconds};
use crate::scratch::{Corpus, Scratch};
use crate::{IS_TRIAL, startup};

const PASSES: usize = 7;
/// Enough files that start-up is a small part of the time.
const COPIES: usize = if IS_TRIAL { 2 } else { 100 };

pub(crate) fn run(scratch: &Scratch, goals: &mut Goals) {
    where_no_rule_fires(scratch, goals);
    where_rules_fire(scratch, "usual", &startup::usual_source());
    where_rules_fire(scratch, "dense", &startup::dense_source());
}

fn where_no_rule_fires(scratch: &Scratch, goals: &mut Goals) {
    let corpus = scratch.corpus();
    let expand = |threads, output: &Path| {
        seconds(scratch.expand(&corpus.folder, threads).arg("-o").arg(output))
    };
    let (nowhere, written) = (scratch.path("nowhere"), scratch.path("written"));
    link_to_null_device(corpus, &nowhere);
    let mut parse = || seconds(&mut scratch.parse(&corpus.folder));
    let [parse, one, two] =
        in_turns(PASSES, [&mut parse, &mut || expand(1, &nowhere), &mut || expand(2, &nowhere)]);
    let writing = expand(1, &written);
    for file in &corpus.files {
        let output = written.join(file.strip_prefix(&corpus.folder).unwrap());
        assert!(fs::read(file).unwrap() == fs::read(output).unwrap(), "{file:?} was changed");
    }

    show_time("plain parse", parse);
    show_time("expand, one thread", one);
    show_time("expand, two threads", two);
    show_time("expand and write the files, one thread", writing);
    goals.at_most("time of expand against plain parse", one / parse, 1.5);
    goals.at_least("speed of two threads against one", one / two, 1.7);
}

fn where_rules_fire(scratch: &Scratch, name: &str, source: &str) {
    let folder = scratch.path(name);
    fs::create_dir(&folder).unwrap();
    let copy = |number| scratch.write(&format!("{name}/Copy{number}.java"), source);
    let files = Vec::from_iter((0..COPIES).map(copy));
    let corpus = Corpus { folder, files, megabytes: (COPIES * source.len()) as f64 / 1e6 };
    let sample = scratch.expand(&corpus.files[0], 1).output().unwrap();
    assert!(sample.status.success() && sample.stdout != source.as_bytes(), "no rule fired");

    let nowhere = scratch.path(&format!("{name}-nowhere"));
    link_to_null_device(&corpus, &nowhere);
    let mut parse = || seconds(&mut scratch.parse_extended(&corpus.folder));
    let mut expand = || seconds(scratch.expand(&corpus.folder, 1).arg("-o").arg(&nowhere));
    let [parse, expand] = in_turns(PASSES, [&mut parse, &mut expand]);

    println!("rules fire in {COPIES} {name} files, {:.1} MB", corpus.megabytes);
    show_time("plain parse", parse);
    show_time("expand, one thread", expand);
    show("speed of expand", corpus.megabytes / expand, "MB/s");
    show("time of expand against plain parse", expand / parse, "times");
}

/// Makes each output a link to `/dev/null`. The real command then does all but store the files.
fn link_to_null_device(corpus: &Corpus, outputs: &Path) {
    for file in &corpus.files {
        let link = outputs.join(file.strip_prefix(&corpus.folder).unwrap());
        fs::create_dir_all(link.parent().unwrap()).unwrap();
        #[cfg(unix)]
        std::os::unix::fs::symlink("/dev/null", link).unwrap();
    }
}
