//! The release's commands, flags and diagnostic codes.

use std::collections::BTreeSet;

use crate::folder::{Files, Folder};

/// Arguments are read in order, so `--help` is reached only if those before it are understood.
#[test]
fn every_flag_is_taken_with_its_values() {
    let folder = Folder::with(Files::new());
    let uses = include_str!("release/flags.txt").lines();
    let mut commands = BTreeSet::new();
    for (command, flags) in uses.map(|line| line.split_once(' ').unwrap()) {
        commands.insert(command);
        folder.run(&format!("{command} {flags} --help"));
    }
    for command in commands {
        let refused = folder.try_run(&format!("{command} --no-such-flag --help"));
        assert_eq!(refused.status.code(), Some(2), "`{command}` takes any flag");
    }
    assert!(folder.run("--version").starts_with("metafront "));
}

#[test]
fn every_code_keeps_its_name_and_severity() {
    let folder = Folder::with(Files::new());
    for line in include_str!("release/codes.txt").lines() {
        let (severity, code) = line.split_once(' ').unwrap();
        let text = folder.run(&format!("explain {code}"));
        assert_eq!(text.lines().next().unwrap(), format!("{severity}[{code}]"));
    }
}
