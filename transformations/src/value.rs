//! Output before it is printed: a DAG in which every value knows its size.
//!
//! A value that is used twice is shared, so building costs no more than the input is long, and an
//! output that is too large is refused before a byte of it is written.

use std::ops::{Index, Range};

use metafront_languages::{Limit, Limits};
use metafront_specificity::MAX_TEXT_LEN;
use rustc_hash::FxHashMap;

use crate::input::Input;
use crate::pass::RuleId;
use crate::template::{Body, Content, Joint, Phrase};

/// A piece of output takes about this much memory, so the limits on the output's size also bound the
/// number of its pieces.
const BYTES_PER_PART: usize = 128;

/// The pieces that any output may have beyond that, for each token of its input.
const PARTS_PER_TOKEN: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ValueId(u32);

pub(crate) enum Value<'p> {
    /// Tokens of the input, with all that lies between them.
    Copy(Run),
    Phrase(&'p Phrase),
    /// A token that was made up.
    Token(Box<str>),
    Group(Group<'p>),
}

/// Neighbouring tokens of the input.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    start: u32,
    end: u32,
    /// Whether these are elements of a list so far from any change that they need no second parse.
    pub(crate) remote: bool,
}

impl Run {
    pub(crate) fn new(tokens: Range<usize>) -> Self {
        Self { start: tokens.start as u32, end: tokens.end as u32, remote: false }
    }

    pub(crate) fn remote(tokens: Range<usize>) -> Self {
        Self { remote: true, ..Self::new(tokens) }
    }

    pub(crate) fn tokens(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Values in a row. None of them is empty.
pub(crate) struct Group<'p> {
    parts: Range<u32>,
    pub(crate) shape: Shape<'p>,
    pub(crate) origin: Option<Origin>,
}

#[derive(Clone, Copy)]
pub(crate) enum Shape<'p> {
    /// The parts make one node.
    Node,
    /// The parts are elements, or lists whose elements are spliced in. The place where the list
    /// lands decides the separator; if that is `written`, the input's own tokens are used.
    List { written: Option<&'p str> },
}

/// The use of a rule that made a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Origin {
    pub(crate) rule: RuleId,
    /// The first token of the node that the rule rewrote.
    pub(crate) token: u32,
    /// The token after that node's last.
    pub(crate) end: u32,
}

impl Origin {
    pub(crate) fn tokens(self) -> Range<usize> {
        self.token as usize..self.end as usize
    }
}

/// A value in its place in a group.
#[derive(Clone, Copy)]
pub(crate) struct Part<'p> {
    pub(crate) value: ValueId,
    pub(crate) joint: Joint,
    /// What stands between the elements, if the value is a list.
    pub(crate) separator: Option<&'p str>,
    /// Whether it has to read back as one node.
    pub(crate) whole: bool,
    /// Whether it gives up its line first, where a rule reorders code.
    pub(crate) yields: bool,
}

impl Part<'_> {
    pub(crate) fn new(value: ValueId, joint: Joint) -> Self {
        Self { value, joint, separator: None, whole: false, yields: false }
    }
}

/// What printing a value takes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Size {
    pub(crate) bytes: usize,
    pub(crate) parts: usize,
}

/// What making one output may take.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    pub(crate) bytes: usize,
    /// The pieces that are printed. What is shared counts each time.
    pub(crate) parts: usize,
    /// The values, and also the uses of rules, that are held in memory.
    pub(crate) stored: usize,
    /// The limit to blame.
    pub(crate) limit: Limit,
}

impl Budget {
    /// For a pass over so many tokens, in the expansion of a source of this size.
    pub(crate) fn new(limits: Limits, source_bytes: usize, tokens: usize) -> Self {
        let (bytes, limit) = limits.room(source_bytes);
        // Pieces cost memory, however short they are, and stored ones cost the most.
        let most = limits.output_bytes.min(MAX_TEXT_LEN) / BYTES_PER_PART;
        let count = |weight: usize| most.min(bytes / weight) + PARTS_PER_TOKEN * (tokens + 1);
        Self { bytes, parts: count(8), stored: count(BYTES_PER_PART), limit }
    }
}

/// A value would be larger than is allowed.
pub(crate) struct TooLarge;

/// The values of one output.
pub(crate) struct Values<'p> {
    values: Vec<(Value<'p>, Size)>,
    parts: Vec<Part<'p>>,
    /// The one value of each phrase that was used.
    phrases: FxHashMap<*const Phrase, ValueId>,
    limit: Budget,
}

impl<'p> Values<'p> {
    pub(crate) fn new(limit: Budget) -> Self {
        Self { values: Vec::new(), parts: Vec::new(), phrases: FxHashMap::default(), limit }
    }

    pub(crate) fn copy(&mut self, run: Run, input: Input) -> ValueId {
        let bytes = input.span(run.tokens()).len();
        self.push(Value::Copy(run), Size { bytes, parts: 1 })
    }

    pub(crate) fn token(&mut self, text: String) -> ValueId {
        let size = Size { bytes: text.len(), parts: 1 };
        self.push(Value::Token(text.into()), size)
    }

    fn phrase(&mut self, phrase: &'p Phrase) -> ValueId {
        if let Some(&known) = self.phrases.get(&std::ptr::from_ref(phrase)) {
            return known;
        }
        let value = self.push(Value::Phrase(phrase), Size { bytes: phrase.text.len(), parts: 1 });
        self.phrases.insert(phrase, value);
        value
    }

    pub(crate) fn group(
        &mut self,
        shape: Shape<'p>,
        origin: Option<Origin>,
        parts: impl IntoIterator<Item = Part<'p>>,
    ) -> Result<ValueId, TooLarge> {
        let start = self.parts.len() as u32;
        let mut size = Size { bytes: 0, parts: 1 };
        for part in parts {
            let Size { bytes, parts } = self.size(part.value);
            if bytes > 0 {
                size.bytes = size.bytes.saturating_add(bytes);
                size.parts = size.parts.saturating_add(parts);
                self.parts.push(part);
            }
        }
        // Results that cannot be shared, since their arguments differ, add up as values.
        if size.bytes > self.limit.bytes
            || size.parts > self.limit.parts
            || self.values.len() > self.limit.stored
        {
            return Err(TooLarge);
        }
        let parts = start..self.parts.len() as u32;
        Ok(self.push(Value::Group(Group { parts, shape, origin }), size))
    }

    /// A template's body with `gaps` filled in. It recurses only as deep as the template nests.
    pub(crate) fn fill(
        &mut self,
        body: &'p Body,
        gaps: &[ValueId],
        gap_yields: &impl Fn(usize) -> bool,
        origin: Option<Origin>,
    ) -> Result<ValueId, TooLarge> {
        let mut parts = Vec::with_capacity(body.pieces.len());
        for piece in &body.pieces {
            let (value, whole) = match &piece.content {
                Content::Phrase(phrase) => (self.phrase(phrase), false),
                Content::Gap(index) => (gaps[*index], true),
                Content::Nested(nested) => (self.fill(nested, gaps, gap_yields, None)?, true),
            };
            let separator = piece.separator.as_deref();
            let yields = matches!(piece.content, Content::Gap(index) if gap_yields(index));
            parts.push(Part { value, joint: piece.joint, separator, whole, yields });
        }
        let shape = if body.is_list { Shape::List { written: None } } else { Shape::Node };
        self.group(shape, origin, parts)
    }

    pub(crate) fn size(&self, value: ValueId) -> Size {
        self.values[value.0 as usize].1
    }

    pub(crate) fn parts(&self, group: &Group) -> &[Part<'p>] {
        &self.parts[group.parts.start as usize..group.parts.end as usize]
    }

    /// The use of a rule behind each template that was filled, whether or not it is in the output.
    pub(crate) fn origins(&self) -> impl Iterator<Item = Origin> {
        self.values.iter().filter_map(|(value, _)| match value {
            Value::Group(group) => group.origin,
            _ => None,
        })
    }

    /// The copies, phrases and tokens of `root`, in order.
    pub(crate) fn leaves(&self, root: ValueId) -> impl Iterator<Item = ValueId> {
        let mut waiting = vec![root];
        std::iter::from_fn(move || {
            loop {
                let value = waiting.pop()?;
                let Value::Group(group) = &self[value] else { return Some(value) };
                waiting.extend(self.parts(group).iter().rev().map(|part| part.value));
            }
        })
    }

    fn push(&mut self, value: Value<'p>, size: Size) -> ValueId {
        self.values.push((value, size));
        ValueId(self.values.len() as u32 - 1)
    }
}

impl<'p> Index<ValueId> for Values<'p> {
    type Output = Value<'p>;

    fn index(&self, id: ValueId) -> &Value<'p> {
        &self.values[id.0 as usize].0
    }
}
