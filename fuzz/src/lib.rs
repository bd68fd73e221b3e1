//! What the fuzz targets share.

use std::io;

use metafront_languages::{Code, Diagnostic, Language, Limits, Source, TreeFormat, write_tree};
use metafront_specificity::Parser;

/// Limits so low that reaching one is quick.
pub fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.automaton_states = 5_000;
    // Enough to compile Java with an extension.
    limits.check_steps = 20_000_000;
    limits.check_bytes = 64 << 20;
    limits.output_bytes = 1 << 20;
    limits
}

/// Every place that a diagnostic names must be a piece of its source, and a limit names one.
pub fn check_places(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        assert!(diagnostic.code != Code::Limit || diagnostic.primary.is_some(), "{diagnostic:?}");
        let labels = diagnostic.primary.iter().chain(&diagnostic.secondary).map(|it| &it.location);
        let edits = diagnostic.fixes().flat_map(|fix| &fix.edits).map(|it| &it.location);
        for place in labels.chain(edits) {
            assert!(place.source.text().get(place.span.range()).is_some(), "{diagnostic:?}");
            assert!(place.position().line > 0);
        }
    }
}

/// Parses `text`, explains its errors, and builds, checks and prints its tree, repaired or not.
pub fn parse(language: &Language, parser: &mut Parser, text: &str) {
    let Some(start) = language.start() else { return };
    parser.next_terminals(text, start);
    let recovery = parser.recover(text, start);
    check_places(&language.explain_recovery(&Source::new("input", text), &recovery));
    assert!(recovery.skipped.iter().all(|part| text.get(part.clone()).is_some()));
    let Some(tree) = recovery.into_tree() else { return };
    let mut pending = vec![tree.root()];
    while let Some(node) = pending.pop() {
        assert!(text.get(node.span()).is_some(), "a node is no piece of the text");
        let mut next = node.tokens().start;
        for child in node.children() {
            assert!(next <= child.tokens().start, "children overlap");
            next = child.tokens().end;
            pending.push(child);
        }
        assert!(next <= node.tokens().end, "a child ends after its parent");
    }
    write_tree(&mut io::sink(), TreeFormat::Json, language.grammar(), text, tree.root()).unwrap();
}
