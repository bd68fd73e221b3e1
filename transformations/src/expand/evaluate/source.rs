//! Evaluates the functions that read the user's file and the settings of the build.

use std::ops::Range;

use metafront_languages::nearest;

use super::checks::Fault;
use super::frames::{FrameId, elements};
use super::{Datum, Machine};
use crate::emit::allowance::OverLimit;
use crate::expand::user_file::hull;
use crate::rules::pass::Aspect;
use crate::rules::pattern::{Found, Path};

impl<'a> Machine<'a> {
    /// `source`, `line` or `column`, of the part of a frame's node that `path` leads to.
    pub(super) fn written(
        &mut self,
        frame: FrameId,
        aspect: Aspect,
        path: &Path,
    ) -> Result<Datum, OverLimit> {
        let (file, span) = (self.file, self.written_span(path.follow(self.frame(frame).node))?);
        Ok(match aspect {
            Aspect::Source => {
                Datum::Text(self.texts.verbatim(&file.text[span.clone()], file.length(span)))
            }
            Aspect::Line => Datum::Number(file.position(span.start).line as i64),
            Aspect::Column => Datum::Number(file.position(span.start).column as i64),
        })
    }

    /// Where a part of the input stands in the user's file.
    fn written_span(&mut self, part: Found) -> Result<Range<usize>, OverLimit> {
        let (file, input) = (self.file, self.input);
        let whole = || file.written(input.span(tokens_of(part.clone())));
        if file.trails.is_empty() {
            return Ok(whole());
        }
        // An earlier pass may have lifted elements to the ends of a list, so every one counts.
        let spans = elements(part.clone()).map(|it| file.written(input.span(it.tokens())));
        self.spend(spans.len())?;
        Ok(spans.reduce(hull).unwrap_or_else(whole))
    }

    pub(super) fn setting(&mut self, name: String) -> Result<Datum, Fault> {
        let settings = self.file.settings;
        let Some(value) = settings.get(&name) else {
            let known = || settings.iter().map(|(name, _)| name);
            // A build has few settings, so even one that is not very near is worth naming.
            let shares = |it: &&str| name.chars().filter(|&own| it.contains(own)).count();
            let nearest =
                nearest(&name, known()).or_else(|| known().max_by_key(shares)).map(str::to_owned);
            return Err(Fault::NoSetting { name, nearest });
        };
        Ok(self.verbatim(value))
    }

    pub(super) fn verbatim(&mut self, text: &'a str) -> Datum {
        Datum::Text(self.texts.verbatim(text, text.chars().count()))
    }
}

/// A run of a list's elements that is empty stands where its first element would.
fn tokens_of(Found { node, elements }: Found) -> Range<usize> {
    let Some(elements) = elements else { return node.tokens() };
    let start = match elements.start < node.children().len() {
        true => node.child(elements.start).tokens().start,
        false => node.tokens().end,
    };
    start..elements.last().map_or(start, |last| node.child(last).tokens().end)
}
