//! Holds the file that the user wrote, which `source`, `line`, `column` and `file` ask about.
//!
//! A later pass of a chain reads the output of an earlier one. So each earlier pass leaves a
//! [`Trail`], which leads a span of its output back to a span of its input. Every question costs
//! logarithmic time, however long the span or its line is.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::ops::Range;

use metafront_languages::{Position, Source, Tally};

use crate::emit::input::Input;
use crate::emit::marks::Mark;
use crate::expand::print::Marked;
use crate::expand::settings::Settings;
use crate::expand::source_map::{Provenance, Segment};

/// The user's text before any pass, and the settings that it is expanded with.
pub(crate) struct UserFile<'a> {
    pub(crate) name: &'a str,
    pub(crate) text: &'a str,
    pub(crate) settings: &'a Settings,
    /// Those of the passes that have changed the text, as far as a later pass asks for a place.
    pub(crate) trails: Vec<Trail>,
    /// The text with its index of lines, made on first use.
    indexed: OnceCell<Source>,
    characters: Tally,
}

impl<'a> UserFile<'a> {
    pub(crate) fn new(name: &'a str, text: &'a str, settings: &'a Settings) -> Self {
        let (indexed, characters) = Default::default();
        Self { name, text, settings, trails: Vec::new(), indexed, characters }
    }

    /// Its name without the folders.
    pub(crate) fn file_name(&self) -> &'a str {
        self.name.rsplit(std::path::is_separator).next().unwrap_or_default()
    }

    /// What the user wrote for a span of the present pass's input.
    pub(crate) fn written(&self, span: Range<usize>) -> Range<usize> {
        self.trails.iter().rfold(span, |span, trail| trail.follow(span))
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        self.indexed.get_or_init(|| Source::new(self.name, self.text)).position(offset)
    }

    /// How many characters a span has.
    pub(crate) fn length(&self, span: Range<usize>) -> usize {
        // In UTF-8, the bytes that continue a character start with the bits 10.
        self.characters.count(self.text, span, |byte| usize::from(byte >> 6 != 0b10))
    }
}

/// A stretch of a pass's output, and the stretch of its input that it stands for.
#[derive(Clone)]
struct Piece {
    output: Range<usize>,
    input: Range<usize>,
    /// If not, a rule wrote it, and each part of it stands for the whole construct.
    is_copy: bool,
}

/// Where the output of one pass came from.
pub(crate) struct Trail {
    /// Copies and the text of templates, in the order of the output.
    segments: Vec<Piece>,
    /// Only the text of templates.
    own_text: Vec<Piece>,
    /// The results of rules, sorted by start and by end. The outer comes before the inner.
    results_by_start: Vec<Piece>,
    results_by_end: Vec<Piece>,
}

impl Trail {
    pub(crate) fn new(input: Input, segments: &[Segment], marks: &[Mark<Marked>]) -> Self {
        let piece = |output: &Range<usize>, from| {
            let (input, is_copy) = match from {
                Provenance::Copy(start) => (start..start + output.len(), true),
                Provenance::Rule(origin) => (input.span(origin.tokens()), false),
            };
            Piece { output: output.clone(), input, is_copy }
        };
        let segments = segments.iter().filter(|it| !it.output.is_empty());
        let segments = Vec::from_iter(segments.map(|it| piece(&it.output, it.from)));
        let own_text = segments.iter().filter(|it| !it.is_copy).cloned().collect();
        let results_by_start = Vec::from_iter(marks.iter().filter_map(|mark| match mark.piece {
            Marked::Result(origin) => Some(piece(&mark.span, Provenance::Rule(origin))),
            _ => None,
        }));
        let mut results_by_end = results_by_start.clone();
        results_by_end.sort_by_key(|it| it.output.end);
        Self { segments, own_text, results_by_start, results_by_end }
    }

    /// The input that a node of the output stands for. Its first and last pieces tell that.
    fn follow(&self, span: Range<usize>) -> Range<usize> {
        let Some(first) = self.first_piece(&span) else { return 0..0 };
        let start = first.input_of(&span);
        let last = match self.last_piece(&span) {
            _ if span.is_empty() => return start.start..start.start,
            Some(last) if first.output.end < span.end => last,
            _ => return start,
        };
        let end = last.input_of(&span);
        if start.end <= end.start {
            return start.start..end.end;
        }
        // A rule has wrapped or reordered the pieces, so the node stands for that rule's construct.
        let next = self.own_text.partition_point(|it| it.output.start < first.output.end);
        let between = self.own_text.get(next).filter(|it| it.output.end <= last.output.start);
        let between = between.filter(|_| first.is_copy && last.is_copy).map(|it| it.input.clone());
        between.into_iter().fold(hull(start, end), hull)
    }

    /// The largest result that `span` starts with, or else the segment that it starts in.
    fn first_piece(&self, span: &Range<usize>) -> Option<&Piece> {
        let key = |it: &Range<usize>| (it.start, Reverse(it.end));
        let result = self.results_by_start.partition_point(|it| key(&it.output) < key(span));
        let segment = self.segments.partition_point(|it| it.output.end <= span.start);
        let result = self.results_by_start.get(result).filter(|it| it.output.start == span.start);
        result.or(self.segments.get(segment)).or(self.segments.last())
    }

    /// The largest result that `span` ends with, or else the segment that it ends in.
    fn last_piece(&self, span: &Range<usize>) -> Option<&Piece> {
        let key = |it: &Range<usize>| (it.end, it.start);
        let result = self.results_by_end.partition_point(|it| key(&it.output) < key(span));
        let segments = self.segments.partition_point(|it| it.output.start < span.end);
        let result = self.results_by_end.get(result).filter(|it| it.output.end == span.end);
        result.or(self.segments[..segments].last())
    }
}

impl Piece {
    /// The input for as much of it as lies within `span` of the output.
    fn input_of(&self, span: &Range<usize>) -> Range<usize> {
        let Self { output, input, is_copy } = self;
        let moved = |at: usize| input.start + at.clamp(output.start, output.end) - output.start;
        if *is_copy { moved(span.start)..moved(span.end) } else { input.clone() }
    }
}

/// The smallest span that holds both.
pub(crate) fn hull(one: Range<usize>, other: Range<usize>) -> Range<usize> {
    one.start.min(other.start)..one.end.max(other.end)
}
