//! A real client: headless Neovim, set up as the manual says, with the files in editors/neovim.

use std::env;
use std::path::Path;
use std::process::Command;

use crate::manual::Page;
use crate::support::{Run, Sandbox, repository};

/// Runs a function of editors/neovim/tests/scenarios.lua in `project`.
#[track_caller]
fn check(scenario: &str, project: &Sandbox) {
    let home = Sandbox::new()
        .link("metafront", &repository(""))
        .file(".config/nvim/init.lua", Page::read("docs/guide/editors.md").block("lua"));
    let ours = Path::new(env!("CARGO_BIN_EXE_metafront")).parent().unwrap().to_owned();
    let inherited = env::var_os("PATH").unwrap();
    let path = env::join_paths([ours].into_iter().chain(env::split_paths(&inherited))).unwrap();

    let mut neovim = Command::new("nvim");
    neovim.env_clear().env("PATH", path).env("HOME", home.path("")).env("SCENARIO", scenario);
    neovim.env("XDG_CONFIG_DIRS", home.path("none")).env("XDG_DATA_DIRS", home.path("none"));
    neovim.args([
        "--headless",
        "-n",
        "-c",
        "luafile ~/metafront/editors/neovim/tests/scenarios.lua",
    ]);
    neovim.args(["-c", "qall!"]).current_dir(project.path(""));
    let run = Run::from(neovim.output().expect("no Neovim: run `scripts/require nvim`"));
    let verdict = String::from_utf8_lossy(&run.stdout);
    assert!(run.status == Some(0) && verdict == "passed", "{verdict}\n{}", run.stderr);
}

#[test]
fn an_unsaved_mistake_shows_and_goes_when_mended() {
    check("diagnostics", &Sandbox::initialized());
}

#[test]
fn a_file_is_checked_under_the_name_that_it_is_saved_as() {
    check("renaming", &Sandbox::initialized());
}

#[test]
fn definitions_lead_to_the_extension_and_on_into_java() {
    check("definitions", &Sandbox::initialized());
}

#[test]
fn the_expansion_opens_beside_the_program_and_is_renewed() {
    check("expansion", &Sandbox::initialized());
}

#[test]
fn a_further_language_is_served_by_the_client_of_its_own_project() {
    let project = Sandbox::initialized()
        .file("sums/metafront.toml", "[[target]]\nuse = ['Two']\ninput = 'src'\noutput = 'out'")
        .file("sums/Sums.mf", "language Sums { files sum; Sum[one] --> 1 ; }")
        .file("sums/Two.mf", "extension Two for Sums { Sum[two] --> 2 ==> << 1 >> }")
        .file("sums/src/a.sum", "3");
    check("own_language", &project);
}

#[test]
fn both_file_types_have_colours_without_the_server() {
    check("colours", &Sandbox::initialized());
}

#[test]
fn a_missing_server_is_named() {
    check("missing_server", &Sandbox::initialized());
}

#[test]
fn the_tutorial_is_right_about_the_editor() {
    let page = Page::read("docs/guide/tutorial.md");
    let project = Sandbox::new()
        .file("src/Main.xjava", page.block("java"))
        .file("Repeat.mf", page.block("mf"))
        .file("metafront.toml", page.block("toml"));
    check("tutorial", &project);
}
