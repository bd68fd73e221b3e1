//! Looks up a diagnostic's code in the manual, for `metafront explain` and for the rules of a SARIF
//! log.

use metafront_preprocessor::Code;

const PAGE: &str = include_str!("../../docs/reference/diagnostics.md");

/// What the page says under the heading of `code`.
pub(crate) fn explanation(code: Code) -> &'static str {
    let mut sections = PAGE.split("\n## ").filter_map(|section| section.split_once('\n'));
    let section = sections.find(|(heading, _)| heading.trim() == code.as_str());
    section.map_or(code.cause(), |(_, text)| text.trim())
}
