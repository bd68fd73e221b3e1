//! The release's example modules give what they gave.
//!
//! Each folder has a file `commands`, with one on each line, and in `out` what those wrote.

use std::fs;

use crate::folder::{Folder, files_below, release};

#[test]
fn every_example_gives_the_same_outputs_and_trees() {
    for example in fs::read_dir(release("examples")).unwrap().map(|it| it.unwrap().path()) {
        let mut inputs = files_below(&example);
        inputs.retain(|path, _| !path.starts_with("out"));
        let folder = Folder::with(inputs);
        for line in fs::read_to_string(example.join("commands")).unwrap().lines() {
            match line.split_once(" > ") {
                Some((arguments, file)) => folder.write(file, &folder.run(arguments)),
                None => _ = folder.run(line),
            }
        }
        let (expected, found) =
            (files_below(&example.join("out")), files_below(&folder.path("out")));
        assert_eq!(Vec::from_iter(found.keys()), Vec::from_iter(expected.keys()));
        for (path, text) in expected {
            assert_eq!(found[&path], text, "{}", example.join("out").join(&path).display());
        }
    }
}
