//! Remembers stray rules, whose transformer or label is misspelt. The production that such a rule
//! was meant for lacks a rule only because of that mistake, so it is not reported too.

use metafront_languages::nearest;
use metafront_specificity::{Grammar, ProductionId};

use crate::rules::pass::TransformerId;

#[derive(Default)]
pub(super) struct Strays<'m> {
    /// The transformer, if it is known or can be guessed, and the label as written.
    rules: Vec<(Option<TransformerId>, &'m str)>,
}

impl<'m> Strays<'m> {
    pub(super) fn add(&mut self, transformer: Option<TransformerId>, label: &'m str) {
        self.rules.push((transformer, label));
    }

    pub(super) fn may_cover(&self, source: &Grammar, key: (TransformerId, ProductionId)) -> bool {
        let meant = source[key.1].label.as_str();
        self.rules.iter().any(|&(transformer, label)| {
            transformer.is_none_or(|it| it == key.0)
                && (label == meant || nearest(label, [meant]).is_some())
        })
    }
}
