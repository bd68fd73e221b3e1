//! Shortens code and the names of modules to what fits in a hover or a list.

use std::ops::Range;
use std::path::Path;

use metafront_languages::Source;

/// The most characters of a line of code that are shown.
pub(super) const LONGEST_LINE: usize = 200;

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

/// A module has the name of its file.
pub(super) fn module_name(source: &Source) -> &str {
    Path::new(source.name()).file_stem().and_then(|it| it.to_str()).unwrap_or_default()
}
