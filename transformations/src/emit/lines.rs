//! Finds, adds and removes line breaks. As for a compiler, a line break is LF, CRLF or CR.

use std::ops::Range;

/// The line breaks of a text.
pub(crate) fn breaks(text: &str) -> impl Iterator<Item = Range<usize>> {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', bytes).filter_map(move |at| match bytes[at] {
        b'\r' if bytes.get(at + 1) == Some(&b'\n') => Some(at..at + 2),
        b'\n' if at > 0 && bytes[at - 1] == b'\r' => None,
        _ => Some(at..at + 1),
    })
}

/// The line break that a text uses first.
pub(crate) fn usual_break(text: &str) -> &str {
    breaks(text).next().map_or("\n", |span| &text[span])
}

/// Whether a text is only spaces and tabs.
pub(crate) fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' ' | b'\t'))
}

/// Appends trivia, and leaves no blanks at the end of a line. A CR and an LF stay two breaks.
pub(crate) fn append(text: &mut String, trivia: &str) {
    if trivia.starts_with(['\n', '\r', ' ', '\t']) && !text.is_empty() {
        text.truncate(text.trim_end_matches([' ', '\t']).len());
    }
    if text.ends_with('\r') && trivia.starts_with('\n') {
        text.push(' ');
    }
    text.push_str(trivia);
}

/// How many line breaks [`squeeze`] can take out of `trivia`.
pub(crate) fn squeezable(trivia: &str) -> isize {
    let mut from = 0;
    let ends_blank_line =
        |span: &Range<usize>| is_blank(&trivia[std::mem::replace(&mut from, span.end)..span.start]);
    breaks(trivia).filter(ends_blank_line).count() as isize
}

/// Trivia with up to `surplus` of its line breaks taken out, and counted off. Only a break that ends
/// a blank line goes, since any other may end a line comment.
pub(crate) fn squeeze(trivia: &str, surplus: &mut isize) -> String {
    let mut squeezed = String::new();
    let mut from = 0;
    for span in breaks(trivia) {
        if *surplus > 0 && is_blank(&trivia[from..span.start]) {
            *surplus -= 1;
        } else {
            append(&mut squeezed, &trivia[from..span.end]);
        }
        from = span.end;
    }
    squeezed.push_str(&trivia[from..]);
    if squeezed.is_empty() && !trivia.is_empty() {
        squeezed.push(' ');
    }
    squeezed
}
