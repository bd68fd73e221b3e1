//! Sets what a hover says as Markdown or as plain text. Users' text stays text in both.

use std::ops::Range;

/// The most characters of a line of code that are shown.
pub(super) const LONGEST_LINE: usize = 200;

pub(super) enum Block {
    /// Anyone's text, with code between backticks.
    Prose(String),
    Code {
        language: String,
        text: String,
    },
}

pub(super) fn plain(blocks: &[Block]) -> String {
    let text = |(Block::Prose(text) | Block::Code { text, .. }): &Block| text.clone();
    blocks.iter().map(text).collect::<Vec<_>>().join("\n\n")
}

pub(super) fn markdown(blocks: &[Block]) -> String {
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

/// A part of `text`, without the indentation that its lines share, and cut to `most_lines`.
pub(super) fn excerpt(text: &str, part: Range<usize>, most_lines: usize) -> String {
    let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shown = text[part.clone()].trim_start();
    let before = &text[..part.end - shown.len()];
    let first = indentation(&text[before.rfind(['\n', '\r']).map_or(0, |at| at + 1)..]);
    let lines = shown.trim_end().lines().flat_map(|line| line.split('\r'));
    let lines: Vec<_> = lines.take(most_lines + 1).collect();
    let later = lines.iter().skip(1).filter(|line| !line.trim().is_empty());
    let shared = later.map(|line| indentation(line)).fold(first, usize::min);
    let cut = |(index, line): (usize, &str)| {
        let line = line[indentation(line).min(shared)..].trim_end();
        match line.char_indices().nth(LONGEST_LINE) {
            _ if index == most_lines => "…".to_owned(),
            Some((end, _)) => format!("{}…", &line[..end]),
            None => line.to_owned(),
        }
    };
    lines.into_iter().enumerate().map(cut).collect::<Vec<_>>().join("\n")
}
