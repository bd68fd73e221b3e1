//! The life of a server, and messages that are none.

use super::WORDS_PROJECT;
use super::client::Client;
use crate::support::Sandbox;

#[test]
fn a_program_is_checked_as_it_is_typed() {
    let sandbox = Sandbox::with_words().file("metafront.toml", WORDS_PROJECT);
    let mut client = Client::start(&sandbox);
    client.open("src/a.txt", "!a");
    assert!(client.diagnostics("src/a.txt").is_empty());
    client.change("src/a.txt", "!(");
    assert_eq!(client.diagnostics("src/a.txt")[0]["code"], "syntax");
    client.finish();
}
