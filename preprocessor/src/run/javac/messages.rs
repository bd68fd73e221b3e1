//! Reads what javac prints. A message is a head, the line it is about, a caret, and indented details:
//!
//! ```text
//! A.java:3: error: cannot find symbol
//!     f(x);
//!       ^
//!   symbol: variable x
//! ```

use metafront_languages::{Code, Diagnostic, Severity, Source};

/// In each language that javac speaks.
const PREFIXES: &[(&str, Severity)] = &[
    ("error:", Severity::Error),
    ("Fehler:", Severity::Error),
    ("エラー:", Severity::Error),
    ("错误:", Severity::Error),
    ("warning:", Severity::Warning),
    ("Warnung:", Severity::Warning),
    ("警告:", Severity::Warning),
];

#[derive(Debug, PartialEq)]
pub(super) enum Printed {
    Message(Message),
    /// A line such as `1 error`.
    Other(String),
}

#[derive(Debug, PartialEq)]
pub(super) struct Message {
    severity: Severity,
    pub(super) place: Option<FilePosition>,
    summary: String,
    details: Vec<String>,
}

#[derive(Debug, PartialEq)]
pub(super) struct FilePosition {
    pub(super) file: String,
    line: usize,
    /// How many UTF-16 units come before it in its line. A tab is one.
    units: usize,
}

pub(super) fn read(text: &str) -> Vec<Printed> {
    let lines: Vec<_> = text.lines().collect();
    let (mut rest, mut printed) = (&lines[..], Vec::new());
    while let [line, after @ ..] = rest {
        rest = after;
        let Some(mut message) = Message::from_head(line) else {
            printed.push(Printed::Other((*line).to_owned()));
            continue;
        };
        if let (Some(place), [quoted, caret, after @ ..]) = (&mut message.place, rest)
            && caret.trim_start_matches([' ', '\t']) == "^"
        {
            // We read a file without its byte-order mark, which javac counts.
            let mark = usize::from(place.line == 1 && quoted.starts_with('\u{FEFF}'));
            (place.units, rest) = ((caret.len() - 1).saturating_sub(mark), after);
        }
        let details;
        (details, rest) = rest.split_at(rest.iter().take_while(|it| it.starts_with(' ')).count());
        let unindent = |line: &&str| line.strip_prefix("  ").unwrap_or(line).to_owned();
        message.details = details.iter().map(unindent).collect();
        printed.push(Printed::Message(message));
    }
    printed
}

impl Message {
    fn from_head(head: &str) -> Option<Self> {
        let new = |place, text: &str| {
            let (prefix, severity) = *PREFIXES.iter().find(|it| text.starts_with(it.0))?;
            let summary = text[prefix.len()..].trim().to_owned();
            Some(Self { severity, place, summary, details: Vec::new() })
        };
        // A path may hold colons too.
        let placed = |(colon, _)| {
            let (file, line) = head[..colon].rsplit_once(':')?;
            let place = FilePosition { file: file.to_owned(), line: line.parse().ok()?, units: 0 };
            new(Some(place), &head[colon + 2..])
        };
        new(None, head).or_else(|| head.match_indices(": ").find_map(placed))
    }

    /// `file` is the one that it names, if that could be read.
    pub(super) fn diagnostic(&self, file: Option<&Source>) -> Diagnostic {
        let mut diagnostic = Diagnostic::new(Code::Compiler, &self.summary);
        diagnostic.severity = self.severity;
        diagnostic.notes.extend((!self.details.is_empty()).then(|| self.details.join("\n")));
        if self.summary.contains(r"'\ufeff'") {
            diagnostic = diagnostic.note("this is a byte-order mark; save the file without one");
        }
        match (&self.place, file) {
            (None, _) => diagnostic,
            (Some(place), None) => diagnostic.note(format!("at {}:{}", place.file, place.line)),
            (Some(place), Some(file)) => {
                let offset = place.offset_in(file.text());
                diagnostic.at(file.at(offset..offset), "")
            }
        }
    }
}

impl FilePosition {
    fn offset_in(&self, text: &str) -> usize {
        let breaks = text.match_indices(['\n', '\r']).map(|(at, _)| at);
        let starts = breaks.filter(|&at| !text[at..].starts_with("\r\n")).map(|at| at + 1);
        let start = [0].into_iter().chain(starts).nth(self.line.saturating_sub(1));
        let (start, mut units) = (start.unwrap_or(text.len()), 0);
        let is_reached = |character: char| {
            units += character.len_utf16();
            units > self.units || matches!(character, '\n' | '\r')
        };
        text[start..].find(is_reached).map_or(text.len(), |len| start + len)
    }
}
