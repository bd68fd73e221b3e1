//! Java programs with one token too few or too many. The benchmarks share this.

use std::ops::Range;

use fastrand::Rng;
use metafront_languages::{Language, Source};
use metafront_specificity::Parser;
use metafront_transformations::{Loader, bundled};

pub(crate) struct Damager {
    java: Language,
    parser: Parser,
    rng: Rng,
}

impl Damager {
    pub(crate) fn new(seed: u64) -> Self {
        let no_files = Vec::<Source>::new();
        let java = Loader::new(&no_files).language(&bundled("Java").unwrap()).unwrap();
        Self { parser: Parser::new(java.tables()), java, rng: Rng::with_seed(seed) }
    }

    /// `text` with one of its tokens deleted, or a copy of one inserted before another. Each token is
    /// as likely as any other. There is none if the result is still grammatical.
    pub(crate) fn damage(&mut self, text: &str) -> Option<String> {
        let tokens = self.tokens(text).filter(|tokens| !tokens.is_empty())?;
        let [place, copied] = [(); 2].map(|()| tokens[self.rng.usize(..tokens.len())].clone());
        let (inserted, rest) =
            if self.rng.bool() { ("", place.end) } else { (&text[copied], place.start) };
        let damaged = format!("{} {inserted} {}", &text[..place.start], &text[rest..]);
        self.tokens(&damaged).is_none().then_some(damaged)
    }

    fn tokens(&mut self, text: &str) -> Option<Vec<Range<usize>>> {
        let tree = self.parser.parse(text, self.java.start().unwrap()).ok()?.into_tree();
        Some((0..tree.token_count()).map(|token| tree.token_span(token)).collect())
    }
}
