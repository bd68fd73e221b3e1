//! `metafront lsp`, driven through its standard streams as an editor would.

mod client;
mod modules;
#[cfg(unix)]
mod neovim;
mod programs;
mod protocol;

/// For a sandbox with the language `Words`.
const WORDS_PROJECT: &str = "[[target]]\nuse = [\"Twice\"]\ninput = \"src\"\noutput = \"out\"\n";
