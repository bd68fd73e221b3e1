//! Writes a row of atoms as text, and chooses the white space between them.
//!
//! So that code keeps its line numbers, the writer walks the input beside the output. Before an
//! atom that stays in place it catches up: of the input that it passes, it drops the tokens and
//! keeps the comments and line breaks. Only attached [`comments`] go with their code.

mod comments;

use std::cell::OnceCell;
use std::iter::Peekable;
use std::ops::Range;
use std::vec;

use metafront_specificity::{ModeId, Tables};

use self::comments::Pending;
use super::flatten::{Atom, Content, Spacing};
use super::order::{self, Placed};
use crate::emit::input::Input;
use crate::emit::join::parting;
use crate::emit::lines;
use crate::expand::comments::Comments;
use crate::expand::source_map::{Provenance, Segment};
use crate::rules::pass::Layout;
use crate::rules::template::Space;

pub(super) struct Writer<'a> {
    input: Input<'a>,
    comments: &'a Comments<'a>,
    tables: &'a Tables,
    layout: Layout,
    line_break: &'a str,
    line_ends: OnceCell<Vec<usize>>,
    text: String,
    last_token: &'a str,
    /// The token of the input that follows the last one written, if that was copied in place.
    follows: Option<usize>,
    /// The first token of the input that the writer has not passed.
    next_token: usize,
    /// The first token whose trivia it has not passed.
    next_trivia: usize,
    /// Comments and line breaks that it has passed, and writes before the next token.
    passed: String,
    pending: Pending<'a>,
    /// How many line breaks the output has more than the input, up to here.
    surplus: isize,
    /// For each placed atom that is still to come, whether it stays in place.
    stays: vec::IntoIter<bool>,
    /// The first token of each of those that stay.
    places: Peekable<vec::IntoIter<usize>>,
    /// Where the text came from, if that was asked for.
    segments: Option<&'a mut Vec<Segment>>,
}

impl<'a> Writer<'a> {
    /// To keep lines, it needs all the atoms that will be `placed`.
    pub(super) fn new(
        input: Input<'a>,
        comments: &'a Comments<'a>,
        tables: &'a Tables,
        layout: Layout,
        placed: Vec<Placed>,
        capacity: usize,
        segments: Option<&'a mut Vec<Segment>>,
    ) -> Self {
        let stays = order::in_place(&placed);
        let staying = placed.into_iter().zip(&stays).filter(|(_, stays)| **stays);
        let places: Vec<_> = staying.map(|(atom, _)| atom.tokens().start).collect();
        Self {
            input,
            comments,
            tables,
            layout,
            line_break: lines::usual_break(input.text),
            line_ends: OnceCell::new(),
            text: String::with_capacity(capacity),
            last_token: "",
            follows: (layout == Layout::KeptLines).then_some(0),
            next_token: 0,
            next_trivia: 0,
            passed: String::new(),
            pending: Pending::default(),
            surplus: 0,
            stays: stays.into_iter(),
            places: places.into_iter().peekable(),
            segments,
        }
    }

    /// Sets the next atom, and tells where it stands. An anchor has no text to stand anywhere.
    pub(super) fn write(&mut self, atom: &Atom<'a>) -> Option<Range<usize>> {
        let Some(tokens) = order::tokens(atom).filter(|_| self.layout == Layout::KeptLines) else {
            return self.atom(atom, false);
        };
        let stays = self.stays.next() == Some(true);
        let place = match stays {
            true => self.places.next(),
            // Moved code still gets its own line if what stays next is on that line too.
            false => self.places.peek().copied().filter(|&it| self.share_line(it, tokens.start)),
        };
        // The trivia at the end may be a line comment that nothing closes.
        if let Some(place) = place.filter(|&place| place < self.input.token_count()) {
            self.catch_up(place);
            if let Content::Run(_) = atom.content {
                self.release_comment();
            }
        }
        self.atom(atom, stays)
    }

    pub(super) fn finish(mut self, start_mode: ModeId) -> String {
        if self.layout == Layout::KeptLines {
            let end = self.input.token_count();
            self.catch_up(end);
            self.surplus = 0;
            let spacing = Spacing { mode: start_mode, space: Space::Before(end as u32), indent: 0 };
            self.join(spacing, "", Some(end));
        } else if !self.text.is_empty()
            && self.tables.omits(start_mode, self.line_break)
            && !self.tables.run_together(start_mode, self.last_token, self.line_break)
        {
            self.text.push_str(self.line_break);
        }
        self.text
    }

    fn atom(&mut self, atom: &Atom<'a>, stays: bool) -> Option<Range<usize>> {
        let start;
        match atom.content {
            Content::Anchor(_) => return None,
            Content::Text(text) => {
                start = self.join(atom.before, text.first_token(), None);
                self.add(text.all);
                if let Some(origin) = atom.origin {
                    self.record(start, Provenance::Rule(origin));
                }
                (self.last_token, self.follows) = (text.last_token(), None);
            }
            Content::Run(run) => {
                let tokens = run.tokens();
                let place = stays.then_some(tokens.start);
                start = self.join(atom.before, self.input.token(tokens.start), place);
                if stays {
                    self.copy_in_place(tokens.clone());
                } else if self.layout == Layout::KeptLines {
                    self.copy_on_one_line(tokens.clone(), atom.before);
                } else {
                    self.copy(self.input.span(tokens.clone()));
                }
                self.last_token = self.input.token(tokens.end - 1);
                self.follows = stays.then_some(tokens.end);
            }
        }
        Some(start..self.text.len())
    }

    /// Passes the input up to the start of a token.
    fn catch_up(&mut self, place: usize) {
        for token in self.next_token..=place {
            let trivia = if token >= self.next_trivia { self.hold_comment(token) } else { "" };
            if !lines::is_blank(trivia) {
                lines::append(&mut self.passed, trivia);
            }
            if token < place {
                self.release_comment();
                let dropped = self.input.token(token);
                lines::breaks(dropped).for_each(|it| lines::append(&mut self.passed, &dropped[it]));
            }
        }
        (self.next_token, self.next_trivia) = (place, place + 1);
    }

    /// Writes what stands between the last token and `token`, and returns where that will start.
    /// `place` is the token's index if it is copied in place.
    fn join(&mut self, spacing: Spacing, token: &str, place: Option<usize>) -> usize {
        let moved = self.moved_comments(spacing, place.is_some());
        let mut passed = std::mem::take(&mut self.passed);
        let is_unchanged = place == self.follows && self.surplus == 0 && moved.is_empty();
        if let Some(place) = place.filter(|_| is_unchanged) {
            let end = self.input.start(place);
            self.copy(end - self.input.trivia_before(place).len()..end);
        } else {
            let wanted = self.trivia(&passed, spacing) + &moved;
            let trivia = self.keep_apart(wanted, spacing.mode, token);
            self.text.push_str(&trivia);
        }
        passed.clear();
        self.passed = passed;
        self.text.len()
    }

    /// The trivia that the layout asks for, as far as the target allows it here.
    fn trivia(&mut self, passed: &str, spacing: Spacing) -> String {
        let Spacing { mode, space, indent } = spacing;
        let allows = |trivia: &str| {
            trivia.is_empty() || self.tables.omits(mode, &self.tables.unescape(trivia))
        };
        if self.layout == Layout::KeptLines && (!passed.is_empty() || self.surplus < 0) {
            let mut surplus = self.surplus;
            let mut trivia = self.line_break.repeat(surplus.min(0).unsigned_abs());
            surplus = surplus.max(0);
            lines::append(&mut trivia, &lines::squeeze(passed, &mut surplus));
            let breaks = lines::breaks(&trivia).count();
            if !allows(&trivia) {
                trivia = self.line_break.repeat(breaks);
            }
            if !trivia.is_empty() && allows(&trivia) {
                self.surplus = surplus;
                return trivia;
            }
            self.surplus = surplus - breaks as isize;
        }
        let wanted = match (space, self.layout) {
            (Space::None, _) => return String::new(),
            (Space::Line, Layout::AsTemplates) => {
                format!("{}{}", self.line_break, " ".repeat(indent.into()))
            }
            (Space::Before(token), layout) => match self.input.trivia_before(token as usize) {
                "" if token == 0 && !self.text.is_empty() => " ".to_owned(),
                trivia if lines::is_blank(trivia) => trivia.to_owned(),
                _ if layout == Layout::AsTemplates && token < self.input.token_count() as u32 => {
                    self.unattached_trivia(token as usize)
                }
                _ if self.text.is_empty() && self.comments.before(0).is_some() => String::new(),
                _ => " ".to_owned(),
            },
            (Space::Blank | Space::Line, _) => " ".to_owned(),
        };
        match allows(&wanted) {
            true => wanted,
            false if allows(" ") => " ".to_owned(),
            false => String::new(),
        }
    }

    /// Adds a space where the last token would otherwise run into the trivia or the next token.
    fn keep_apart(&mut self, trivia: String, mode: ModeId, token: &str) -> String {
        let Some(space) = parting(self.tables, mode, self.last_token, &trivia, token) else {
            return trivia;
        };
        self.surplus += lines::breaks(&space).count() as isize;
        space.into_owned() + &trivia
    }

    /// Copies tokens with all between them, less the line breaks that the output is ahead by.
    fn copy_in_place(&mut self, tokens: Range<usize>) {
        let mut first = tokens.start;
        while self.surplus > 0 && first + 1 < tokens.end {
            self.copy(self.input.span(first..first + 1));
            first += 1;
            self.text.push_str(&lines::squeeze(self.input.trivia_before(first), &mut self.surplus));
        }
        self.copy(self.input.span(first..tokens.end));
        (self.next_token, self.next_trivia) = (tokens.end, tokens.end);
    }

    /// Copies tokens with their attached comments. Other comments and line breaks stay at their place.
    fn copy_on_one_line(&mut self, tokens: Range<usize>, spacing: Spacing) {
        self.add_token(tokens.start);
        for token in tokens.skip(1) {
            let trivia = self.input.trivia_before(token);
            let is_kept = lines::is_blank(trivia) || !self.tables.omits(spacing.mode, " ");
            self.add(if is_kept { trivia } else { " " });
            if !is_kept {
                self.copy_comment(token, spacing);
            }
            self.add_token(token);
        }
    }

    fn copy(&mut self, span: Range<usize>) {
        let start = self.text.len();
        self.text.push_str(&self.input.text[span.clone()]);
        self.record(start, Provenance::Copy(span.start));
    }

    /// Copies a token away from its place.
    fn add_token(&mut self, token: usize) {
        let start = self.text.len();
        self.add(self.input.token(token));
        self.record(start, Provenance::Copy(self.input.start(token)));
    }

    /// Notes where the text since `start` came from.
    fn record(&mut self, start: usize, from: Provenance) {
        if let Some(segments) = &mut self.segments {
            segments.push(Segment { output: start..self.text.len(), from });
        }
    }

    /// Writes text that the input does not have at this place.
    fn add(&mut self, text: &str) {
        self.surplus += lines::breaks(text).count() as isize;
        self.text.push_str(text);
    }

    fn share_line(&self, one: usize, other: usize) -> bool {
        let find_ends = || lines::breaks(self.input.text).map(|span| span.end).collect();
        let ends = self.line_ends.get_or_init(find_ends);
        let line = |token| ends.partition_point(|&end| end <= self.input.start(token));
        line(one) == line(other)
    }
}
