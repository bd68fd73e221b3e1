//! Values of the sort `text`, as ropes: joining costs the same however long the parts are.

use std::borrow::Cow;

use crate::value::TooLarge;

#[derive(Clone, Copy)]
pub(super) struct TextId(u32);

enum Rope<'a> {
    Leaf(Cow<'a, str>),
    /// At least two, and none is empty.
    Joined(Box<[TextId]>),
}

pub(super) struct Texts<'a> {
    /// Each with the number of its characters.
    ropes: Vec<(Rope<'a>, usize)>,
    /// The bytes that may still be spelt out, by all uses together.
    budget: usize,
}

impl<'a> Texts<'a> {
    pub(super) fn new(budget: usize) -> Self {
        Self { ropes: Vec::new(), budget }
    }

    pub(super) fn leaf(&mut self, text: Cow<'a, str>, length: usize) -> TextId {
        self.push(Rope::Leaf(text), length)
    }

    pub(super) fn join(&mut self, mut parts: Vec<TextId>) -> Result<TextId, TooLarge> {
        parts.retain(|&part| self.length(part) > 0);
        let length =
            parts.iter().try_fold(0_usize, |sum, &part| sum.checked_add(self.length(part)));
        Ok(match parts[..] {
            [] => self.leaf("".into(), 0),
            [only] => only,
            _ => self.push(Rope::Joined(parts.into()), length.ok_or(TooLarge)?),
        })
    }

    pub(super) fn length(&self, text: TextId) -> usize {
        self.ropes[text.0 as usize].1
    }

    pub(super) fn spell(&mut self, text: TextId) -> Result<String, TooLarge> {
        self.budget.checked_sub(self.length(text)).ok_or(TooLarge)?;
        let (mut spelt, mut waiting) = (String::new(), vec![text]);
        while let Some(text) = waiting.pop() {
            match &self.ropes[text.0 as usize].0 {
                Rope::Leaf(leaf) => {
                    self.budget = self.budget.checked_sub(leaf.len()).ok_or(TooLarge)?;
                    spelt.push_str(leaf);
                }
                Rope::Joined(parts) => waiting.extend(parts.iter().rev()),
            }
        }
        Ok(spelt)
    }

    fn push(&mut self, rope: Rope<'a>, length: usize) -> TextId {
        self.ropes.push((rope, length));
        TextId(self.ropes.len() as u32 - 1)
    }
}
