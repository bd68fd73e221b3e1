//! A `Builder` that stays alive, as the watcher's does.

use std::sync::atomic::Ordering;

use metafront_preprocessor::{Builder, Event, Options, Summary};

use super::*;

fn builder(sandbox: &Sandbox) -> Builder {
    let mut builder = Builder::new(&sandbox.path("metafront.toml"), &Options::default());
    assert_eq!(builder.build(&mut |_| {}).failed, 0);
    builder
}

fn update(builder: &mut Builder, sandbox: &Sandbox, hints: &[&str]) -> Summary {
    builder.update(&Vec::from_iter(hints.iter().map(|it| sandbox.path(it))), &mut |_| {})
}

#[test]
fn an_update_looks_only_at_its_hints_and_counts_what_is_still_broken() {
    let sandbox = project();
    let mut builder = builder(&sandbox);
    let sandbox = sandbox.file("src/a.txt", "(").file("src/deep/er/b.words", "z");
    assert_eq!(update(&mut builder, &sandbox, &["src/a.txt"]).failed, 1);
    assert_eq!(tree(&sandbox, "out"), OUTPUTS);
    let summary = update(&mut builder, &sandbox, &["src/deep"]);
    assert_eq!((summary.written, summary.failed), (1, 1));
    sh(&sandbox, "rm src/a.txt");
    let summary = update(&mut builder, &sandbox, &["src/a.txt"]);
    assert_eq!((summary.removed, summary.failed), (1, 0));
}

#[test]
fn a_source_that_is_gone_is_no_rival_even_without_a_hint() {
    let sandbox = project();
    let mut builder = builder(&sandbox);
    sh(&sandbox, "mv src/a.txt src/a.words");
    assert_eq!(update(&mut builder, &sandbox, &["src/a.words"]).failed, 0);
    assert_eq!(tree(&sandbox, "out"), OUTPUTS);
}

#[test]
fn a_build_reads_only_the_sources_that_changed() {
    let sandbox = built();
    sh(&sandbox, "sleep 0.1; metafront build; echo z > src/a.txt");
    let mut planned = None;
    let mut builder = Builder::new(&sandbox.path("metafront.toml"), &Options::default());
    let mut build = |builder: &mut Builder| {
        builder.build(&mut |event| {
            planned = if let Event::Planned(n) = event { Some(n) } else { planned }
        });
        planned
    };
    assert_eq!(build(&mut builder), Some(2), "this program is another version than the binary");
    sh(&sandbox, "sleep 0.1");
    build(&mut builder);
    sh(&sandbox, "echo y > src/a.txt");
    assert_eq!(build(&mut builder), Some(1));
}

#[test]
fn an_update_notices_other_builds() {
    let sandbox = project();
    let mut builder = builder(&sandbox);
    sh(&sandbox, "echo c > src/c.txt; metafront build; rm src/c.txt");
    assert_eq!(update(&mut builder, &sandbox, &["src/c.txt"]).removed, 1);
    sandbox.run("clean").succeeds();
    assert_eq!(update(&mut builder, &sandbox, &[]).written, 2);
    assert_eq!(tree(&sandbox, "out"), OUTPUTS);
}

#[test]
fn a_cancelled_build_is_finished_by_the_next_update() {
    let sandbox = project();
    let mut builder = Builder::new(&sandbox.path("metafront.toml"), &Options::default());
    let cancel = builder.cancel_flag();
    let stop = &mut |event| cancel.store(matches!(event, Event::Written(_)), Ordering::Relaxed);
    let summary = builder.build(stop);
    assert!(summary.cancelled && summary.written == 1);
    cancel.store(false, Ordering::Relaxed);
    assert_eq!(update(&mut builder, &sandbox, &[]).failed, 0);
    assert_eq!(tree(&sandbox, "out"), OUTPUTS);
}

#[test]
fn edits_within_one_tick_are_seen_and_the_journal_stays_short() {
    let sandbox = project();
    let mut builder = builder(&sandbox);
    for edit in 0..600 {
        let text = ["x", "y"][edit % 2];
        fs::write(sandbox.path("src/a.txt"), text).unwrap();
        assert_eq!(update(&mut builder, &sandbox, &["src/a.txt"]).written, 1);
        fs::write(sandbox.path("out/a.txt"), "z").unwrap();
        assert_eq!(update(&mut builder, &sandbox, &["out/a.txt"]).written, 1);
        assert!(sandbox.text(STATE).lines().count() < 220);
    }
}

#[test]
fn after_seeded_edits_updates_leave_nothing_for_a_build_to_do() {
    let mut random = fastrand::Rng::with_seed(3);
    let sandbox = project().file("linked/l.txt", "l").link("src/link", "../linked");
    let mut kept = builder(&sandbox);
    for step in 0..400 {
        let mut pick = || {
            let top = ["src", "src", "linked"][random.usize(..3)];
            let names = ["p", "q", "p.txt", "p.words", "q.txt"];
            (0..random.usize(1..4)).fold(top.to_owned(), |path, _| {
                format!("{path}/{}", names[random.usize(..names.len())])
            })
        };
        let (from, to) = (pick(), pick());
        let path = sandbox.path(&from);
        // A watcher reports the place itself, and not the link that leads to it.
        let real = |name: &str| {
            let path = sandbox.path(name);
            let folder = path.parent().unwrap().canonicalize();
            folder.map_or(path.clone(), |folder| folder.join(path.file_name().unwrap()))
        };
        let hints = [real(&from), real(&to)];
        match random.usize(..9) {
            0 | 1 => _ = fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path)),
            2 | 3 => _ = fs::rename(&path, sandbox.path(&to)),
            4 if !from.contains('.') => _ = std::os::unix::fs::symlink(sandbox.path("src"), &path),
            _ if path.ancestors().any(|it| it.is_symlink()) => {}
            kind => {
                _ = fs::create_dir_all(path.parent().unwrap());
                _ = fs::write(&path, if kind == 5 { "(".to_owned() } else { "w".repeat(step) });
            }
        }
        let summary = kept.update(&hints, &mut |_| {});
        let mut fresh = Builder::new(&sandbox.path("metafront.toml"), &Options::default());
        let check = fresh.check(&mut |_| {});
        assert_eq!(kept.outputs(), fresh.outputs(), "step {step}: {from}, {to}");
        assert!(check.stale == 0 || summary.failed > check.failed, "step {step}: {from}, {to}");
        assert!(summary.failed >= check.failed, "step {step}: {from}, {to}");
    }
}
