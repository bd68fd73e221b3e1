//! The text of `metafront explain`, which is the manual's page on diagnostics.

use metafront_preprocessor::Code;

const PAGE: &str = include_str!("../../docs/reference/diagnostics.md");

/// What the page says under the heading of `code`.
pub(crate) fn section(code: Code) -> Option<&'static str> {
    let mut sections = PAGE.split("\n## ").filter_map(|section| section.split_once('\n'));
    sections.find(|(heading, _)| heading.trim() == code.as_str()).map(|(_, text)| text.trim())
}

/// The section for a terminal: code is indented, not fenced.
pub(crate) fn render(code: Code) -> String {
    let mut text = format!("{}[{}]\n\n", code.severity().as_str(), code.as_str());
    let mut is_code = false;
    for line in section(code).unwrap_or(code.cause()).lines() {
        if line.starts_with("```") {
            is_code = !is_code;
        } else {
            text.extend([if is_code && !line.is_empty() { "    " } else { "" }, line, "\n"]);
        }
    }
    text
}

/// Every code with its cause.
pub(crate) fn index() -> String {
    let line = |code: &Code| {
        format!("{:7}  {:17}  {}\n", code.severity().as_str(), code.as_str(), code.cause())
    };
    Code::ALL.iter().map(line).collect()
}
