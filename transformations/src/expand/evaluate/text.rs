//! Stores the `text` values of rules as ropes (trees of strings), so that joining costs the same
//! however long the parts are.

use std::borrow::Cow;

use metafront_languages::Limit;

use crate::emit::allowance::{Allowance, OverLimit, footprint, heap_block};

#[derive(Clone, Copy)]
pub(super) struct TextId(u32);

enum Rope<'a> {
    Leaf(Cow<'a, str>),
    /// Text whose backslashes start no escapes: a file's name, a setting, or code as it was written.
    Verbatim(&'a str),
    /// At least two, and none is empty.
    Joined(Box<[TextId]>),
}

pub(super) struct Texts<'a> {
    /// Each with the number of its characters.
    ropes: Vec<(Rope<'a>, usize)>,
    /// The memory of their own texts and lists of parts.
    heap_bytes: usize,
    /// The bytes that may still be spelt out, by all uses together.
    room: usize,
    /// The limit that says so.
    limit: Limit,
}

impl<'a> Texts<'a> {
    pub(super) fn new(allowance: Allowance) -> Self {
        Self { ropes: Vec::new(), heap_bytes: 0, room: allowance.bytes, limit: allowance.tightest }
    }

    /// The memory that they hold.
    pub(super) fn bytes(&self) -> usize {
        footprint(&self.ropes) + self.heap_bytes
    }

    pub(super) fn leaf(&mut self, text: Cow<'a, str>, length: usize) -> TextId {
        self.push(Rope::Leaf(text), length)
    }

    pub(super) fn verbatim(&mut self, text: &'a str, length: usize) -> TextId {
        self.push(Rope::Verbatim(text), length)
    }

    pub(super) fn join(&mut self, mut parts: Vec<TextId>) -> Result<TextId, OverLimit> {
        parts.retain(|&part| self.length(part) > 0);
        let length =
            parts.iter().try_fold(0_usize, |sum, &part| sum.checked_add(self.length(part)));
        Ok(match parts[..] {
            [] => self.leaf("".into(), 0),
            [only] => only,
            _ => self.push(Rope::Joined(parts.into()), length.ok_or(OverLimit(self.limit))?),
        })
    }

    pub(super) fn length(&self, text: TextId) -> usize {
        self.ropes[text.0 as usize].1
    }

    /// The length of `text`, if there is room to spell it out.
    pub(super) fn length_to_spell(&self, text: TextId) -> Result<usize, OverLimit> {
        Some(self.length(text)).filter(|&length| length <= self.room).ok_or(OverLimit(self.limit))
    }

    /// Spells out `text`. What is not verbatim goes through `decode`.
    pub(super) fn spell(
        &mut self,
        text: TextId,
        decode: impl Fn(&str) -> Cow<str>,
    ) -> Result<String, OverLimit> {
        let (mut spelt, mut undecoded, mut waiting) = (String::new(), String::new(), vec![text]);
        while let Some(text) = waiting.pop() {
            match &self.ropes[text.0 as usize].0 {
                Rope::Leaf(leaf) => {
                    self.room = self.room.checked_sub(leaf.len()).ok_or(OverLimit(self.limit))?;
                    undecoded.push_str(leaf);
                }
                Rope::Verbatim(leaf) => {
                    self.room = self.room.checked_sub(leaf.len()).ok_or(OverLimit(self.limit))?;
                    spelt.push_str(&decode(&undecoded));
                    spelt.push_str(leaf);
                    undecoded.clear();
                }
                Rope::Joined(parts) => waiting.extend(parts.iter().rev()),
            }
        }
        Ok(spelt + &decode(&undecoded))
    }

    fn push(&mut self, rope: Rope<'a>, length: usize) -> TextId {
        self.heap_bytes += match &rope {
            Rope::Leaf(Cow::Borrowed(_)) | Rope::Verbatim(_) => 0,
            Rope::Leaf(Cow::Owned(text)) => heap_block(text.len()),
            Rope::Joined(parts) => heap_block(size_of_val(&**parts)),
        };
        self.ropes.push((rope, length));
        TextId(self.ropes.len() as u32 - 1)
    }
}
