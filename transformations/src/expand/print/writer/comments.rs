//! Writes attached comments.
//!
//! A comment stays where it is if its bearer comes next when the writer passes it. Otherwise only
//! its line breaks stay, and its text is set anew before each bearer. There it may use the empty
//! lines nearby. If those are too few, it is put on one line, so that no code changes its line.

use std::borrow::Cow;

use metafront_specificity::ModeId;

use super::Writer;
use crate::emit::lines;
use crate::expand::comments::CommentId;
use crate::expand::print::bearers::Due;
use crate::expand::print::flatten::Spacing;
use crate::rules::pass::Layout;
use crate::rules::template::{Comment, Space};

/// A line break for a language with `escapes unicode`. It ends a line comment, and starts a line of
/// a block comment, but a compiler does not count it when it numbers lines.
const ESCAPED_BREAK: &str = "\\u000a";

/// What the writer knows of comments, between two tokens.
#[derive(Default)]
pub(super) struct Pending<'a> {
    /// Those that go before the next token, in order.
    due: Vec<Due<'a>>,
    /// How many of them stay where they are.
    kept: usize,
    /// The comment at which catching up has stopped, since its bearer may yet come.
    held: Option<CommentId>,
    /// The empty lines between two tokens of the input, as they were last counted.
    room: Option<([usize; 2], isize)>,
}

impl<'a> Writer<'a> {
    /// Has `comment` written before the next token.
    pub(in crate::expand::print) fn add_comment(&mut self, comment: Due<'a>) {
        match (self.pending.due.last(), comment) {
            (Some(&Due::Input(last)), Due::Input(new)) if last == new => {}
            _ => self.pending.due.push(comment),
        }
    }

    /// The trivia before `token`, up to its attached comment. That is held until it is released.
    pub(super) fn hold_comment(&mut self, token: usize) -> &'a str {
        self.pending.held = self.comments.before(token);
        let trivia = self.input.trivia_before(token);
        self.pending.held.map_or(trivia, |it| &trivia[..self.comments.text(it).start()])
    }

    /// Passes the comment that is held, and the trivia after it.
    pub(super) fn release_comment(&mut self) {
        let Some(held) = self.pending.held.take() else { return };
        let comment = self.comments.text(held);
        if self.is_next(held) {
            self.pending.kept += 1;
            lines::append(&mut self.passed, &comment.trivia[comment.start()..]);
        } else {
            self.follows = None;
            append_remains(&mut self.passed, comment);
        }
    }

    fn is_next(&self, comment: CommentId) -> bool {
        matches!(self.pending.due.get(self.pending.kept), Some(&Due::Input(it)) if it == comment)
    }

    /// The trivia before `token`, without its attached comment.
    pub(super) fn unattached_trivia(&self, token: usize) -> String {
        let Some(comment) = self.comments.before(token).map(|it| self.comments.text(it)) else {
            return self.input.trivia_before(token).to_owned();
        };
        let mut trivia = comment.trivia[..comment.start()].to_owned();
        append_remains(&mut trivia, comment);
        trivia
    }

    /// The comments that have to be set anew before the next token. That token `stays` in place, or
    /// else may start on any line up to the next that does.
    pub(super) fn moved_comments(&mut self, spacing: Spacing, stays: bool) -> String {
        // What a rule puts before the owner goes before its comment too.
        if let Some(held) = self.pending.held
            && (self.is_next(held) || self.places.peek() != Some(&self.comments.owner(held).start))
        {
            self.release_comment();
        }
        let kept = std::mem::take(&mut self.pending.kept);
        let due = std::mem::take(&mut self.pending.due);
        let room = if due.len() > kept { self.room(stays) } else { 0 };
        let set = |&due: &Due<'a>| match due {
            Due::Input(id) => self.set_comment(self.comments.text(id), spacing, room),
            Due::Written(comment) => self.set_comment(comment, spacing, room),
        };
        due[kept..].iter().map(set).collect()
    }

    /// Writes the attached comment before `token`, which lies inside some code that is moved.
    pub(super) fn copy_comment(&mut self, token: usize, spacing: Spacing) {
        if let Some(id) = self.comments.before(token) {
            let room = self.room(false);
            let text = self.set_comment(self.comments.text(id), spacing, room);
            self.text.push_str(&text);
        }
    }

    /// How many line breaks can be left out before the next token that stays in place.
    fn room(&mut self, stays: bool) -> isize {
        if stays || !self.passed.is_empty() {
            return lines::squeezable(&self.passed);
        }
        let Some(&place) = self.places.peek() else { return isize::MAX };
        let stretch = [self.next_trivia, place];
        let known = self.pending.room.filter(|it| it.0 == stretch).map(|it| it.1);
        let room = known.unwrap_or_else(|| {
            let trivia = (self.next_trivia..=place).map(|token| self.input.trivia_before(token));
            lines::squeezable(&String::from_iter(trivia))
        });
        self.pending.room = Some((stretch, room));
        room
    }

    /// The text of a comment, with what parts it from the next token. It has no more line breaks
    /// than there is `room` for, if the target allows that. It is empty if the target cannot skip it.
    fn set_comment(&mut self, comment: Comment, spacing: Spacing, room: isize) -> String {
        let has_escapes = self.tables.grammar().reads_unicode_escapes();
        let mut text = self.with_lines(comment, spacing);
        if lines::breaks(&text).count() as isize > room.saturating_sub(self.surplus).max(0) {
            text = match has_escapes {
                true => escape_breaks(&text),
                false => self.folded(comment, spacing.mode),
            };
        }
        if !self.tables.omits(spacing.mode, &self.tables.unescape(&text)) {
            return String::new();
        }
        self.surplus += lines::breaks(&text).count() as isize;
        text
    }

    fn with_lines(&self, comment: Comment, Spacing { mode, space, indent }: Spacing) -> String {
        let is_as_templates = self.layout == Layout::AsTemplates;
        let starts_line = is_as_templates && (space == Space::Line || self.text.is_empty());
        let margin = match is_as_templates {
            true => Cow::Owned(" ".repeat(indent.into())),
            false => comment.trivia[comment.trivia.trim_end_matches([' ', '\t']).len()..].into(),
        };
        let mut text = String::new();
        for (index, part) in comment.parts.iter().enumerate() {
            let piece = self.for_target(&comment.trivia[part.clone()]);
            text.push_str(&piece);
            let between =
                comment.parts.get(index + 1).map(|it| &comment.trivia[part.end..it.start]);
            match between {
                Some(white) if white.trim().is_empty() => text.push_str(white),
                Some(_) if self.is_open(&piece, mode) => text.push_str(self.line_break),
                None if starts_line || self.is_open(&piece, mode) => {
                    text.extend([self.line_break, &margin])
                }
                _ => text.push(' '),
            }
        }
        text
    }

    /// With spaces for its line breaks, except where that would make it swallow what follows.
    fn folded(&self, comment: Comment, mode: ModeId) -> String {
        let mut text = String::new();
        for part in comment.parts {
            let piece = self.for_target(&comment.trivia[part.clone()]);
            let words = piece.split(['\n', '\r']).map(str::trim).filter(|it| !it.is_empty());
            let line = Vec::from_iter(words).join(" ");
            if self.tables.omits(mode, &line) && !self.is_open(&line, mode) {
                text.extend([&line, " "]);
            } else {
                text.extend([
                    &*piece,
                    if self.is_open(&piece, mode) { self.line_break } else { " " },
                ]);
            }
        }
        text
    }

    /// Whether a comment would go on after a space, as a line comment does.
    fn is_open(&self, comment: &str, mode: ModeId) -> bool {
        self.tables.run_together(mode, &self.tables.unescape(comment), " ")
    }

    /// A comment keeps its `\u` escapes only if the target reads those.
    fn for_target<'t>(&self, comment: &'t str) -> Cow<'t, str> {
        match self.tables.grammar().reads_unicode_escapes() {
            true => comment.into(),
            false => self.comments.unescape(comment),
        }
    }
}

/// Appends what is left from the start of `comment` to the next token, when the comment is taken out.
fn append_remains(text: &mut String, Comment { trivia, parts }: Comment) {
    let ends = parts.iter().skip(1).map(|next| next.start).chain([trivia.len()]);
    for (part, end) in parts.iter().zip(ends) {
        let (piece, after) = (&trivia[part.clone()], &trivia[part.end..end]);
        lines::breaks(piece).for_each(|it| lines::append(text, &piece[it]));
        if !lines::is_blank(after) {
            lines::append(text, after);
        }
    }
}

fn escape_breaks(text: &str) -> String {
    let (mut escaped, mut from) = (String::new(), 0);
    for span in lines::breaks(text) {
        let line = &text[from..span.start];
        // Right after a backslash, an escape is none.
        escaped.extend([line, if line.ends_with('\\') { " " } else { "" }, ESCAPED_BREAK]);
        from = span.end;
    }
    let rest = &text[from..];
    escaped + if lines::is_blank(rest) { " " } else { rest }
}
