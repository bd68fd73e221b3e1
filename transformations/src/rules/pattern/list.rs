//! Defines what a pattern asks of a list: how it starts, how it ends and how long it is.

use metafront_specificity::Repetition;
use serde::{Deserialize, Serialize};

use super::shape::{Shape, all_within, intersect_all};

/// In a short list `first` and `last` may speak of the same elements. Nobody can write that, but it
/// is what `a, …` and `…, b` have in common.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct ListShape {
    pub(super) first: Vec<Shape>,
    pub(super) last: Vec<Shape>,
    /// No less than the length of `first`, nor than that of `last`.
    least: usize,
    most: Option<usize>,
}

impl ListShape {
    pub(super) fn all(repetition: Repetition) -> Self {
        Self::around(Vec::new(), repetition, Vec::new())
    }

    pub(super) fn exactly(elements: Vec<Shape>) -> Self {
        let length = elements.len();
        Self { first: elements, last: Vec::new(), least: length, most: Some(length) }
    }

    /// Any elements may stand between `first` and `last`, as many as `gap` allows.
    pub(super) fn around(first: Vec<Shape>, gap: Repetition, last: Vec<Shape>) -> Self {
        let written = first.len() + last.len();
        let least = written + usize::from(gap == Repetition::Plus);
        Self { first, last, least, most: (gap == Repetition::Optional).then_some(written + 1) }
    }

    pub(super) fn allows(&self, length: usize) -> bool {
        self.least <= length && self.most.is_none_or(|most| length <= most)
    }

    /// The lengths that it allows, up to one from which on all longer lists are alike to it and to
    /// `others`.
    pub(super) fn lengths<'a>(
        &'a self,
        others: impl IntoIterator<Item = &'a Self>,
    ) -> impl Iterator<Item = usize> {
        let (mut first, mut last, mut bound) = (0, 0, 0);
        for list in others.into_iter().chain([self]) {
            (first, last) = (first.max(list.first.len()), last.max(list.last.len()));
            bound = bound.max(list.most.map_or(list.least, |most| most + 1));
        }
        self.least..=self.most.unwrap_or(bound.max(first + last))
    }

    /// The elements of its lists of this length, if it has any.
    pub(super) fn elements(&self, length: usize) -> Option<Vec<Shape>> {
        let unasked = self.allows(length).then(|| length - self.last.len())?;
        let ending = std::iter::repeat_n(&Shape::Any, unasked).chain(&self.last);
        intersect_all(self.first.iter(), ending)
    }

    pub(super) fn is_within(&self, other: &Self) -> bool {
        self.lengths([other]).all(|length| {
            self.elements(length).is_none_or(|inner| {
                other.elements(length).is_some_and(|outer| all_within(&inner, &outer))
            })
        })
    }

    pub(super) fn intersection(&self, other: &Self) -> Option<Self> {
        let mut last = intersect_all(self.last.iter().rev(), other.last.iter().rev())?;
        last.reverse();
        let both = Self {
            first: intersect_all(self.first.iter(), other.first.iter())?,
            last,
            least: self.least.max(other.least),
            most: self.most.into_iter().chain(other.most).min(),
        };
        let has_lists = both.lengths([]).any(|length| both.elements(length).is_some());
        has_lists.then_some(both)
    }
}
