//! Finds the comments between the parts of a module, and gives each to the part that it describes.

use std::collections::BTreeMap;

use metafront_languages::Span;

/// Paragraphs, by the start of their part.
pub(crate) struct Comments {
    paragraphs: BTreeMap<usize, Vec<String>>,
    /// How many of a part's first paragraphs an empty line sets apart from it.
    headings: BTreeMap<usize, usize>,
    head: usize,
}

impl Comments {
    /// A comment belongs to the part that ends on its line, or else to the next, or else to `head`.
    pub(crate) fn new(text: &str, head: Span, mut parts: Vec<Span>) -> Self {
        parts.push(head);
        parts.sort();
        let mut lines = BTreeMap::<usize, Vec<&str>>::new();
        let (mut headings, mut previous, mut done) = (BTreeMap::new(), None, 0);
        for part in parts.into_iter().map(Some).chain([None]) {
            let gap = &text[done..part.map_or(text.len(), |it| it.start).max(done)];
            let mut end = 0;
            for comment in comments(gap) {
                let is_trailing = end == 0 && !gap[..comment.start].contains(['\n', '\r']);
                let owner = previous.filter(|_| is_trailing).or(part).unwrap_or(head);
                let lines = lines.entry(owner.start).or_default();
                if end == 0 || starts_with_empty_line(&gap[end..]) {
                    lines.push("");
                }
                lines.extend(content(&gap[comment.range()]));
                if !is_trailing && starts_with_empty_line(&gap[comment.end..]) {
                    headings.insert(owner.start, lines.len());
                }
                end = comment.end;
            }
            (previous, done) = (part, part.map_or(done, |it| it.end.max(done)));
        }
        for (start, count) in &mut headings {
            *count = paragraphs(&lines[start][..*count]).len();
        }
        let paragraphs = lines.into_iter().map(|(start, lines)| (start, paragraphs(&lines)));
        Self { paragraphs: paragraphs.collect(), headings, head: head.start }
    }

    pub(crate) fn introduction(&self) -> &[String] {
        self.at(self.head)
    }

    pub(crate) fn at(&self, start: usize) -> &[String] {
        self.paragraphs.get(&start).map_or(&[], Vec::as_slice)
    }

    /// Without those that head a whole section.
    pub(crate) fn own(&self, start: usize) -> &[String] {
        &self.at(start)[self.headings.get(&start).copied().unwrap_or(0)..]
    }
}

fn starts_with_empty_line(text: &str) -> bool {
    text.chars().take_while(|it| it.is_whitespace()).filter(|&it| it == '\n').count() > 1
}

fn paragraphs(lines: &[&str]) -> Vec<String> {
    let runs = lines.split(|line| line.is_empty()).filter(|run| !run.is_empty());
    runs.map(|run| run.join("\n")).collect()
}

fn comments(gap: &str) -> Vec<Span> {
    let (mut found, mut at, mut is_quoted) = (Vec::new(), 0, false);
    while let Some(next) = gap[at..].chars().next() {
        let rest = &gap[at..];
        let length = if is_quoted {
            None
        } else if rest.starts_with("//") {
            Some(rest.find(['\n', '\r']).unwrap_or(rest.len()))
        } else {
            rest.strip_prefix("/*").and_then(|body| Some(body.find("*/")? + "/**/".len()))
        };
        found.extend(length.map(|length| Span::from(at..at + length)));
        is_quoted = next != '\n' && is_quoted != (next == '"');
        at += length.unwrap_or(next.len_utf8());
    }
    found
}

/// The lines of a comment, without its markers.
fn content(comment: &str) -> Vec<&str> {
    match comment.strip_prefix("/*").and_then(|body| body.strip_suffix("*/")) {
        Some(body) => body.lines().map(|line| line.trim().trim_start_matches('*').trim()).collect(),
        None => vec![comment.trim_start_matches('/').trim()],
    }
}
