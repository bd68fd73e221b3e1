//! Source maps, which lead from a place in an output back to the source and to the rules that wrote
//! it.
//!
//! An ordinary expansion records nothing. A map is made by expanding once more, for the few files
//! that need one.

mod uses;

use std::ops::Range;

use metafront_languages::{Location, Span};

pub use self::uses::Use;
pub(crate) use self::uses::{Claim, claims};
use crate::emit::input::Input;
use crate::emit::marks::Mark;
use crate::expand::print::Marked;
use crate::expand::value::{self, Values};
use crate::rules::pass::Pass;

/// Where each part of an output came from. [`Pipeline::source_map`](crate::Pipeline::source_map)
/// makes one.
pub struct SourceMap<'p> {
    pub(crate) output: String,
    /// In the order in which they ran.
    pub(crate) steps: Vec<Step<'p>>,
}

/// What a place in an output stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The rest of the source's token, or else the first token of the construct that was rewritten.
    pub span: Span,
    /// The name and head of the rule whose own text it is. In a chain, those of the rules that wrote
    /// that rule's input follow. There is none for the user's text.
    pub rules: Vec<(String, Location)>,
}

/// One pass, or the pretty layout.
pub(crate) struct Step<'p> {
    pass: Option<&'p Pass>,
    /// Sorted by their place in the output.
    segments: Vec<Segment>,
    /// Those of the step's input.
    tokens: Vec<Range<usize>>,
    /// One for each token, if the step is a pass.
    claims: Vec<Claim>,
    /// The uses of rules that have filled a template.
    rewrites: Vec<value::Origin>,
    marks: Vec<Mark<value::Origin>>,
}

/// A part of a step's output.
pub(crate) struct Segment {
    pub(crate) output: Range<usize>,
    pub(crate) from: Provenance,
}

#[derive(Clone, Copy)]
pub(crate) enum Provenance {
    /// The input's bytes from this offset on.
    Copy(usize),
    Rule(value::Origin),
}

impl SourceMap<'_> {
    /// The text that it describes.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// The origin of the byte at `offset`. Space that the printer set counts as what follows it.
    pub fn origin(&self, offset: usize) -> Origin {
        let mut origin = Origin { span: (offset..offset).into(), rules: Vec::new() };
        self.steps.iter().rev().for_each(|step| step.undo(&mut origin));
        origin
    }
}

impl<'p> Step<'p> {
    pub(crate) fn new(
        pass: &'p Pass,
        input: Input,
        values: &Values,
        segments: Vec<Segment>,
        marks: &[Mark<Marked>],
    ) -> Self {
        let of_rule =
            |it: &Mark<Marked>| Some(Mark { span: it.span.clone(), piece: it.piece.origin()? });
        let rewrites = Vec::from_iter(values.origins());
        Self {
            pass: Some(pass),
            claims: claims(pass, input, &rewrites),
            rewrites,
            marks: marks.iter().filter_map(of_rule).collect(),
            ..Self::without_rules(input, segments)
        }
    }

    fn without_rules(input: Input, segments: Vec<Segment>) -> Self {
        let tokens = (0..input.token_count()).map(|token| input.tree.token_span(token)).collect();
        Self { pass: None, segments, tokens, claims: vec![], rewrites: vec![], marks: vec![] }
    }

    /// The step between two layouts of the same tokens.
    pub(crate) fn between_layouts(old: Input, new: Input) -> Self {
        let segment = |token| Segment {
            output: new.tree.token_span(token),
            from: Provenance::Copy(old.start(token)),
        };
        Self::without_rules(old, (0..new.token_count()).map(segment).collect())
    }

    /// Moves `origin` from this step's output to its input.
    fn undo(&self, origin: &mut Origin) {
        let offset = origin.span.start;
        let index = self.segments.partition_point(|segment| segment.output.end <= offset);
        let start = match self.segments.get(index).or(self.segments.last()) {
            None => 0,
            Some(Segment { output, from: Provenance::Copy(start) }) => {
                start + offset.clamp(output.start, output.end) - output.start
            }
            Some(Segment { from: Provenance::Rule(used), .. }) => {
                origin.rules.extend(self.pass.map(|pass| pass.describe(used.rule)));
                let end = self.tokens.last().map_or(0, |last| last.end);
                self.tokens.get(used.token as usize).map_or(end, |token| token.start)
            }
        };
        let token = self.tokens.get(self.tokens.partition_point(|token| token.end <= start));
        let end = token.filter(|token| token.start <= start).map_or(start, |token| token.end);
        origin.span = (start..end).into();
    }
}
