//! `metafront lsp`, driven through its standard streams as an editor would.

mod abilities;
mod buffers;
mod client;
mod grammars;
#[cfg(unix)]
mod launch;
mod modules;
#[cfg(unix)]
mod neovim;
mod programs;
mod projects;
mod protocol;
mod settings;

use crate::support::Sandbox;

/// For a sandbox with the language `Words`.
const WORDS_PROJECT: &str = "[[target]]\nuse = [\"Twice\"]\ninput = \"src\"\noutput = \"out\"\n";

fn project() -> Sandbox {
    Sandbox::with_words().file("metafront.toml", WORDS_PROJECT)
}
