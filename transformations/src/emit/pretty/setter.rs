//! Writes the tokens of a text one by one, with the white space that was asked for and the comments
//! that were there.
//!
//! A comment is whatever is not white space between two tokens. The line breaks in and after it stay
//! as they are, so a line comment still ends where it did.

use metafront_specificity::{Directive, ModeId, Tables};
use rustc_hash::FxHashMap;

use crate::emit::input::Input;
use crate::emit::lines;

const INDENT: &str = "    ";
/// Deeper levels are not indented further, or the output would be quadratic.
const DEEPEST_LEVEL: usize = 32;
const BLANKS: [char; 2] = [' ', '\t'];
const WHITE_SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

/// What is asked for between two tokens. Of two wishes, the greater wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Wish {
    Space,
    NoSpace,
    NewLine,
}

pub(super) struct Setter<'a> {
    input: Input<'a>,
    tables: &'a Tables,
    line_break: &'a str,
    omits_space: FxHashMap<ModeId, bool>,
    text: String,
    next_token: usize,
    /// The mode that skips what stands before the next token.
    mode: ModeId,
    wish: Wish,
    level: usize,
    /// The deepest level since the last token.
    inner_level: usize,
    /// How far the input indents the last token that was asked to start a line, and did so there.
    old_margin: usize,
}

impl<'a> Setter<'a> {
    pub(super) fn new(input: Input<'a>, tables: &'a Tables, mode: ModeId) -> Self {
        Self {
            input,
            tables,
            line_break: lines::usual_break(input.text),
            omits_space: FxHashMap::default(),
            text: String::with_capacity(input.text.len()),
            next_token: 0,
            mode,
            wish: Wish::NewLine,
            level: 0,
            inner_level: 0,
            old_margin: 0,
        }
    }

    pub(super) fn next_token(&self) -> usize {
        self.next_token
    }

    pub(super) fn scan_in(&mut self, mode: ModeId) {
        self.mode = mode;
    }

    pub(super) fn obey(&mut self, directive: Directive) {
        match directive {
            Directive::Indent => self.level += 1,
            Directive::Dedent => self.level = self.level.saturating_sub(1),
            Directive::NewLine => self.wish = Wish::NewLine,
            Directive::NoSpace => self.wish = self.wish.max(Wish::NoSpace),
            _ => {}
        }
        self.inner_level = self.inner_level.max(self.level);
    }

    pub(super) fn set_token(&mut self) {
        let token = self.input.token(self.next_token);
        self.set_trivia(token);
        self.text.push_str(token);
        self.next_token += 1;
        (self.wish, self.inner_level) = (Wish::Space, self.level);
    }

    /// No directive can stand beside a list's separator, so punctuation is set as in print.
    pub(super) fn set_separator(&mut self) {
        let separator = self.input.token(self.next_token);
        if matches!(separator, "," | ";" | ".") {
            self.obey(Directive::NoSpace);
        }
        self.set_token();
        if separator == "." {
            self.obey(Directive::NoSpace);
        }
    }

    pub(super) fn finish(mut self, start_mode: ModeId) -> String {
        (self.mode, self.wish, self.level, self.inner_level) = (start_mode, Wish::NewLine, 0, 0);
        self.set_trivia("");
        self.text
    }

    /// Writes what stands before `token`, which is empty at the end of the text.
    fn set_trivia(&mut self, token: &str) {
        let old = self.input.trivia_before(self.next_token);
        let start = self.text.len();
        if !old.trim_start_matches(WHITE_SPACE).is_empty() {
            self.set_comments(old, token);
            if !self.keep_if_omitted(start) {
                self.text.push_str(old);
            }
        } else if self.next_token > 0 {
            self.set_white_space(old, token);
        }
        if self.wish == Wish::NewLine {
            self.old_margin = margin(old).unwrap_or(self.old_margin);
        }
    }

    fn set_white_space(&mut self, old: &str, token: &str) {
        let start = self.text.len();
        if self.wish == Wish::NewLine {
            for level in [self.level, 0] {
                self.break_line(if token.is_empty() { "" } else { old }, self.line_break);
                self.indent(level);
                if self.keep_if_omitted(start) {
                    return;
                }
            }
        }
        if token.is_empty() {
            return;
        }
        // Tokens that touch in the input may go on touching, like the brackets of `A<B<C>>`.
        let previous = self.input.token(self.next_token - 1);
        let (tables, mode) = (self.tables, self.mode);
        let must_part = || !old.is_empty() && tables.run_together(mode, previous, token);
        if *self.omits_space.entry(mode).or_insert_with(|| tables.omits(mode, " ")) {
            if self.wish != Wish::NoSpace || must_part() {
                self.text.push(' ');
            }
        } else if must_part() {
            self.text.push_str(old);
        }
    }

    fn set_comments(&mut self, old: &str, token: &str) {
        let (before, rest) = old.split_at(old.len() - old.trim_start_matches(WHITE_SPACE).len());
        let (comments, after) = rest.split_at(rest.trim_end_matches(WHITE_SPACE).len());
        let is_first = self.next_token == 0;
        // The first line that a comment starts; the others keep their distance from it.
        let comment_margin =
            margin(before).or(is_first.then_some(before.len())).or_else(|| first_margin(comments));
        let token_margin = margin(after);
        let is_continued = self.wish != Wish::NewLine && token_margin > Some(self.old_margin);
        let level = self.level + usize::from(is_continued);
        // A comment that is indented beyond the next token ends the body that this token closes.
        let comment_level =
            if comment_margin > token_margin { level.max(self.inner_level) } else { level };

        if !is_first && margin(before).is_some() {
            self.break_line(before, self.line_break);
            self.indent(comment_level);
        } else if !is_first && (self.wish != Wish::NoSpace || !before.is_empty()) {
            self.text.push(' ');
        }
        self.set_lines(comments, comment_margin.unwrap_or(0), comment_level);

        let is_on_new_line = comment_margin.is_some() && !token.is_empty();
        if token_margin.is_some() || (self.wish == Wish::NewLine && !is_on_new_line) {
            let line_break = lines::breaks(after).next().map_or(self.line_break, |it| &after[it]);
            self.break_line(if token.is_empty() { "" } else { after }, line_break);
            self.indent(level);
        } else if self.wish != Wish::NoSpace || !after.is_empty() {
            self.text.push(' ');
        }
    }

    /// Copies `comments`, with the lines after the first moved from `old_margin` to `level`.
    fn set_lines(&mut self, comments: &str, old_margin: usize, level: usize) {
        let mut from = 0;
        for line_break in lines::breaks(comments) {
            self.text.push_str(&comments[from..line_break.end]);
            let line = &comments[line_break.end..];
            let content = line.trim_start_matches(BLANKS);
            let blanks = line.len() - content.len();
            if content.starts_with(WHITE_SPACE) {
                from = line_break.end + blanks;
            } else {
                self.indent(level);
                from = line_break.end + blanks.min(old_margin);
            }
        }
        self.text.push_str(&comments[from..]);
    }

    /// Ends the line, and leaves one empty line if `old` has any.
    fn break_line(&mut self, old: &str, line_break: &str) {
        for _ in 0..lines::breaks(old).take(2).count().max(1) {
            self.text.push_str(line_break);
        }
    }

    fn indent(&mut self, level: usize) {
        self.text.extend(std::iter::repeat_n(INDENT, level.min(DEEPEST_LEVEL)));
    }

    /// Takes back the text from `start` on, unless the mode skips it.
    fn keep_if_omitted(&mut self, start: usize) -> bool {
        let is_omitted = self.tables.omits(self.mode, &self.text[start..]);
        if !is_omitted {
            self.text.truncate(start);
        }
        is_omitted
    }
}

/// The length of the last line of `trivia`, if it has a line break.
fn margin(trivia: &str) -> Option<usize> {
    Some(trivia.len() - trivia.rfind(['\n', '\r'])? - 1)
}

/// The indentation of the first line of `comments` that follows a break and is not empty.
fn first_margin(comments: &str) -> Option<usize> {
    let later = &comments[comments.find(['\n', '\r'])?..];
    margin(&later[..later.len() - later.trim_start_matches(WHITE_SPACE).len()])
}
