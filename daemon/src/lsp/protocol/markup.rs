//! Formats the text of a hover as Markdown or as plain text. Words from a user's module are
//! escaped, so that they never act as markup.

use gen_lsp_types::{Hover, MarkupContent, MarkupKind, Range};

use super::abilities::Abilities;

pub(crate) enum Block {
    /// Anyone's text, with code between backticks.
    Prose(String),
    Code {
        language: String,
        text: String,
    },
}

/// In the format that the client prefers.
pub(crate) fn hover(blocks: &[Block], range: Range, client: &Abilities) -> Hover {
    let (kind, value) = match client.markdown_hovers {
        true => (MarkupKind::Markdown, markdown(blocks)),
        false => (MarkupKind::PlainText, plain(blocks)),
    };
    Hover { contents: MarkupContent { kind, value }.into(), range: Some(range) }
}

pub(crate) fn plain(blocks: &[Block]) -> String {
    let text = |(Block::Prose(text) | Block::Code { text, .. }): &Block| text.clone();
    blocks.iter().map(text).collect::<Vec<_>>().join("\n\n")
}

pub(crate) fn markdown(blocks: &[Block]) -> String {
    let set = |block: &Block| match block {
        Block::Prose(text) => prose(text),
        Block::Code { language, text } => {
            let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest.max(2) + 1);
            format!("{fence}{language}\n{text}\n{fence}")
        }
    };
    blocks.iter().map(set).collect::<Vec<_>>().join("\n\n")
}

/// One paragraph, in which only pairs of single backticks mean anything.
fn prose(text: &str) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let has_spans = line.matches('`').count().is_multiple_of(2) && !line.contains("``");
    let (mut set, mut is_code) = (String::new(), false);
    for character in line.chars() {
        let starts_block = "#+-.)".contains(character) && set.chars().all(|it| it.is_ascii_digit());
        if character == '`' && has_spans {
            is_code = !is_code;
        } else if !is_code && ("\\`*_[]<>&~|".contains(character) || starts_block) {
            set.push('\\');
        }
        set.push(character);
    }
    set
}
