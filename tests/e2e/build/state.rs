//! The state file: old, newer, lost, corrupt and untrue.

use super::*;
use crate::support::repository;

#[test]
fn the_sample_of_version_1_tells_which_files_are_ours() {
    let sample = fs::read(repository("preprocessor/src/build/state/version-1.sample")).unwrap();
    let sandbox =
        project().file(STATE, sample).file("out/a.txt", "old").file("out/é 100%.txt", "b");
    sandbox.run("build").succeeds();
    assert_eq!(tree(&sandbox, "out"), OUTPUTS);
}

#[test]
fn a_newer_format_is_refused_and_kept() {
    let newer = "metafront-state 2\nunknown\n";
    let sandbox = built().file(STATE, newer).file("src/a.txt", "new");
    for command in ["build", "build --check", "clean"] {
        _ = sandbox
            .run(command)
            .fails(2, &[".metafront/state: it has format 2", "newer metafront"]);
    }
    assert_eq!(sandbox.text(STATE), newer);
    assert_eq!(tree(&sandbox, "out"), OUTPUTS);
}

#[test]
fn without_state_or_marks_outputs_are_known_by_their_bytes() {
    let sandbox = built();
    unmark(&sandbox);
    sh(&sandbox, "rm -r .metafront; metafront build --check; metafront build");
    // Once a build has written it, a file is that build's to remove.
    sh(&sandbox, "printf z > src/a.txt; metafront build; rm src/a.txt; metafront build");
    assert_eq!(tree(&sandbox, "out"), OUTPUTS[1..]);
}

#[test]
fn after_corrupt_state_and_cache_the_next_build_is_right() {
    let mut random = fastrand::Rng::with_seed(5);
    for round in 0..16 {
        let sandbox = project().file("out/theirs.txt", "theirs");
        let build = "METAFRONT_CACHE_DIR=\"$PWD/cache\" metafront build";
        sh(&sandbox, build);
        let cached = sandbox.files("cache").into_iter().map(|name| format!("cache/{name}"));
        for file in cached.chain([STATE.to_owned()]) {
            let mut bytes = sandbox.bytes(&file);
            let place = random.usize(..bytes.len().max(1));
            match round % 4 {
                0 => bytes.truncate(place),
                1 => random.fill(&mut bytes),
                2 => bytes.iter_mut().skip(place).take(40).for_each(|byte| *byte = 0),
                _ => bytes.clear(),
            }
            fs::write(sandbox.path(file), bytes).unwrap();
        }
        if !has_marks(&sandbox) {
            sh(&sandbox, build);
        }
        // A user's copy of an output has its mark too.
        sh(&sandbox, "cp -a out/a.txt out/kept.txt; printf z > src/a.txt; rm src/deep/er/b.words");
        sh(&sandbox, build);
        let files = tree(&sandbox, "out").into_iter().filter(|it| !it.ends_with('/'));
        assert_eq!(Vec::from_iter(files), ["a.txt=z", "kept.txt=(a a)", "theirs.txt=theirs"]);
        assert!(!has_marks(&sandbox) || !sandbox.path("out/deep").exists());
    }
}

/// A line of the state file.
fn record(body: &str) -> String {
    format!("{body} {}\n", &blake3::hash(body.as_bytes()).to_hex()[..8])
}

#[test]
fn a_write_that_was_only_announced_is_ours_if_its_bytes_are_there() {
    let intent = |key| record(&format!("intent {key} {}", &blake3::hash(b"ours").to_hex()[..32]));
    let sandbox = built().file("out/x.txt", "ours").file("out/y.txt", "theirs");
    let state = sandbox.text(STATE) + &intent("out/x.txt") + &intent("out/y.txt");
    let sandbox = sandbox.file(STATE, state);
    sandbox.run("build").succeeds();
    assert_eq!(sandbox.files("out"), ["a.txt", "deep/er/b.txt", "y.txt"]);
}

#[test]
fn no_path_in_the_state_leads_outside_the_outputs() {
    for command in ["build", "clean"] {
        let sandbox = built().file("theirs", "!a").file("docs/x", "!a").link("out/link", "../docs");
        sh(&sandbox, "mkdir empty; echo > out/listed; cp theirs out/listed");
        let digest = &blake3::hash(b"!a").to_hex()[..32];
        let absolute = sandbox.path("theirs").display().to_string();
        let keys = ["theirs", "src/a.txt", "out/../docs/x", "out/link/x", &absolute, "out/listed"];
        let outputs = keys.map(|key| format!("output {key} {digest},2,0,0,0,0 0,0,0,0,0,0 -"));
        let others = [format!("intent docs/x {digest}"), "folder empty".to_owned()];
        let added = String::from_iter(outputs.iter().chain(&others).map(|it| record(it)));
        let state = sandbox.text(STATE) + &added + "end\n";
        let sandbox = sandbox.file(STATE, state);
        _ = sandbox.run(command).fails(0, &["theirs: it is in no output folder"]);
        for path in ["theirs", "src/a.txt", "docs/x", "empty"] {
            assert!(sandbox.path(path).exists(), "{command} removed {path}");
        }
        assert!(!sandbox.path("out/listed").exists(), "the records were not read");
    }
}
