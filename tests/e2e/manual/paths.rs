//! The source paths that the architecture page names exist.
//!
//! A path is a piece of inline code that holds a `/` or ends in `.rs`. It starts at the root of the
//! repository, or at the folder that the heading above it names.

use std::fs;
use std::path::Path;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::support::repository;

/// The paths that `page` names, each with whether it exists.
fn paths(page: &str) -> Vec<(String, bool)> {
    let (mut paths, mut folder, mut is_heading) = (Vec::new(), String::new(), false);
    for event in Parser::new_ext(page, Options::ENABLE_TABLES) {
        match event {
            Event::Start(Tag::Heading { .. }) => (folder, is_heading) = (String::new(), true),
            Event::End(TagEnd::Heading(_)) => is_heading = false,
            Event::Code(path) if path.contains('/') || path.ends_with(".rs") => {
                let exists = |base| Path::new(&repository(base)).join(&*path).exists();
                paths.push((path.to_string(), exists("") || exists(&folder)));
                if is_heading {
                    folder = path.into_string();
                }
            }
            _ => {}
        }
    }
    paths
}

#[test]
fn every_path_on_the_architecture_page_exists() {
    let paths = paths(&fs::read_to_string(repository("docs/internals/architecture.md")).unwrap());
    let missing = Vec::from_iter(paths.iter().filter(|(_, exists)| !exists));
    assert!(!paths.is_empty() && missing.is_empty(), "{missing:#?}");
}

#[test]
fn a_missing_path_is_found() {
    let page = "# `cli/`\n`main.rs` `gone.rs` `docs/` `Name`\n# Other\n`main.rs`";
    let verdicts = Vec::from_iter(paths(page).into_iter().map(|(_, exists)| exists));
    assert_eq!(verdicts, [true, true, false, true, false]);
}
