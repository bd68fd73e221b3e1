//! Expands `java.base` with all bundled extensions, beside a plain parse, on one thread and on two.

use std::fs;
use std::path::Path;

use crate::goals::{Goals, show_time};
use crate::measure::{in_turns, seconds};
use crate::scratch::{Corpus, Scratch};

const PASSES: usize = 7;

pub(crate) fn run(scratch: &Scratch, goals: &mut Goals) {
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

/// Makes each output a link to `/dev/null`. The real command then does all but store the files.
fn link_to_null_device(corpus: &Corpus, outputs: &Path) {
    for file in &corpus.files {
        let link = outputs.join(file.strip_prefix(&corpus.folder).unwrap());
        fs::create_dir_all(link.parent().unwrap()).unwrap();
        #[cfg(unix)]
        std::os::unix::fs::symlink("/dev/null", link).unwrap();
    }
}
