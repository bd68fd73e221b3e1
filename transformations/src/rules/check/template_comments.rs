//! Finds the comments that a template gives to its pieces: those written in it that the target
//! attaches, and the gaps that stand for the comment of the rule's node.

use std::borrow::Cow;
use std::ops::Range;

use metafront_languages::Language;

use crate::rules::template::{Preface, WrittenComment};

/// The comments of one template, which are taken in the order of its text.
pub(super) struct TemplateComments<'a> {
    target: &'a Language,
    /// The gaps for the node's comment that no piece has taken, each with its index among all gaps.
    gaps: Vec<(Range<usize>, usize)>,
    /// The start of the last piece that took comments.
    last: Option<usize>,
}

impl<'a> TemplateComments<'a> {
    pub(super) fn new(target: &'a Language, gaps: Vec<(Range<usize>, usize)>) -> Self {
        Self { target, gaps, last: None }
    }

    /// The template's text with spaces for those gaps, since a parser skips comments.
    pub(super) fn blank_out<'t>(&self, text: &'t str) -> Cow<'t, str> {
        let mut text = Cow::Borrowed(text);
        for (span, _) in &self.gaps {
            text.to_mut().replace_range(span.clone(), &" ".repeat(span.len()));
        }
        text
    }

    /// The comments in the span `between` two pieces, which may hold a list's `separator`. Of several
    /// pieces with one start, the first to ask gets them.
    pub(super) fn take(
        &mut self,
        text: &str,
        mut between: Range<usize>,
        separator: Option<&str>,
    ) -> Vec<Preface> {
        if self.last.replace(between.end) == Some(between.end) {
            return Vec::new();
        }
        if let Some(separator) = separator {
            let all = &text[between.clone()];
            let is_skipped = |trivia| self.all_comments(trivia).is_some();
            let found = all.match_indices(separator).map(|(at, _)| (at, at + separator.len()));
            let mut found =
                found.filter(|&(at, end)| is_skipped(&all[end..]) && is_skipped(&all[..at]));
            between.start += found.next().map_or(0, |(_, end)| end);
        }
        let trivia = &text[between.clone()];
        let comments = self.all_comments(trivia).unwrap_or_default();
        let is_here = |(gap, _): &mut (Range<usize>, usize)| {
            between.contains(&gap.start)
                && !comments.iter().any(|it| it.contains(&(gap.start - between.start)))
        };
        let mut found: Vec<_> = (self.gaps.extract_if(.., is_here))
            .map(|(gap, index)| (gap.start - between.start, Preface::Gap(index)))
            .collect();
        let parts = self.target.attached_comments(trivia);
        if let Some(first) = parts.first() {
            found.push((
                first.start,
                Preface::Written(WrittenComment { trivia: trivia.into(), parts }),
            ));
        }
        found.sort_by_key(|&(start, _)| start);
        found.into_iter().map(|(_, preface)| preface).collect()
    }

    /// A gap that stands before no piece.
    pub(super) fn stray(&self) -> Option<Range<usize>> {
        self.gaps.first().map(|(span, _)| span.clone())
    }

    /// Where `trivia` has comments of any kind, if the target can skip it.
    fn all_comments(&self, trivia: &str) -> Option<Vec<Range<usize>>> {
        if trivia.trim().is_empty() {
            return Some(Vec::new());
        }
        let is_comment = |piece: &str| !piece.trim().is_empty();
        let mut modes = self.target.grammar().modes();
        modes.find_map(|mode| self.target.tables().find_omitted(mode, trivia, is_comment))
    }
}
