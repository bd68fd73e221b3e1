//! Holds an output before it is printed, as a directed acyclic graph (DAG) of values that know
//! their sizes.
//!
//! A value that is used twice is shared, so building takes time linear in the input, and an output
//! that is too large is refused before a byte of it is written.

mod ports;

use std::ops::{Index, Range};

use rustc_hash::FxHashMap;

pub(crate) use self::ports::{Address, Port, Unsettled};
use crate::emit::allowance::{Allowance, OverLimit, footprint, footprint_of, heap_block};
use crate::emit::input::Input;
use crate::expand::comments::{CommentId, Comments, Remark};
use crate::rules::pass::RuleId;
use crate::rules::template::{Body, Content, Joint, Phrase, Preface, Space};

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
}

impl Run {
    pub(crate) fn new(tokens: Range<usize>) -> Self {
        Self { start: tokens.start as u32, end: tokens.end as u32 }
    }

    pub(crate) fn tokens(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Values in a row. None of them is empty, once its [`ports`] are settled.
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
    /// The one part stands in the group's place, and may get a comment.
    Remarked(Remark<'p>),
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
pub(crate) struct GroupMember<'p> {
    pub(crate) value: ValueId,
    pub(crate) joint: Joint,
    /// What stands between the elements, if the value is a list.
    pub(crate) separator: Option<&'p str>,
    pub(crate) role: Role,
    /// Whether it gives up its line first, where a rule reorders code.
    pub(crate) yields: bool,
}

/// Whether a part has to read back as one node, and why.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    /// It is no node, only some tokens.
    Tokens,
    /// It fills a gap of a template, or is an element of a list that a rule made.
    Filling,
    /// It is a node of the input that holds a rule's result or stands next to one.
    Surroundings,
    /// It is elements that were lifted here.
    Lifted,
}

impl GroupMember<'_> {
    pub(crate) fn new(value: ValueId, joint: Joint, role: Role) -> Self {
        Self { value, joint, separator: None, role, yields: false }
    }

    /// Elements of a list that were not written where they stand.
    pub(crate) fn on_own_line(value: ValueId) -> Self {
        Self::new(value, Joint { mode: None, space: Space::Line, indent: 0 }, Role::Filling)
    }
}

/// What printing a value takes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Size {
    pub(crate) bytes: usize,
    pub(crate) parts: usize,
    /// Whether it may still grow.
    pub(crate) has_ports: bool,
}

impl Size {
    const OF_GROUP: Self = Self::of_leaf(0);

    const fn of_leaf(bytes: usize) -> Self {
        Self { bytes, parts: 1, has_ports: false }
    }

    /// Adds that of a part of the group, and says whether the group needs that part.
    fn include(&mut self, part: Self) -> bool {
        let is_needed = part.bytes > 0 || part.has_ports;
        if is_needed {
            self.bytes = self.bytes.saturating_add(part.bytes);
            self.parts = self.parts.saturating_add(part.parts);
            self.has_ports |= part.has_ports;
        }
        is_needed
    }
}

/// The values of one output.
pub(crate) struct Values<'p> {
    values: Vec<(Value<'p>, Size)>,
    parts: Vec<GroupMember<'p>>,
    /// The one value of each phrase that was used.
    phrases: FxHashMap<*const Phrase, ValueId>,
    ports: FxHashMap<ValueId, Port>,
    /// The groups that are written only if this list in them gets an element.
    optional: FxHashMap<ValueId, ValueId>,
    /// Those of all made tokens.
    token_bytes: usize,
    allowance: Allowance,
    /// Those of the input.
    pub(crate) comments: Comments<'p>,
}

impl<'p> Values<'p> {
    pub(crate) fn new(allowance: Allowance, comments: Comments<'p>) -> Self {
        Self {
            values: Vec::new(),
            parts: Vec::new(),
            phrases: FxHashMap::default(),
            ports: FxHashMap::default(),
            optional: FxHashMap::default(),
            token_bytes: 0,
            allowance,
            comments,
        }
    }

    /// The memory that they hold.
    pub(crate) fn bytes(&self) -> usize {
        footprint(&self.values)
            + footprint(&self.parts)
            + footprint_of::<(ValueId, Port)>(self.ports.len())
            + self.token_bytes
            + self.comments.bytes()
    }

    pub(crate) fn copy(&mut self, run: Run, input: Input) -> ValueId {
        let comment = run.tokens().next().and_then(|first| self.comments.before(first));
        let comment = comment.map_or(0, |it| self.comments.text(it).trivia.len());
        let bytes = input.span(run.tokens()).len() + comment;
        self.push(Value::Copy(run), Size::of_leaf(bytes))
    }

    pub(crate) fn token(&mut self, text: String) -> ValueId {
        let size = Size::of_leaf(text.len());
        self.token_bytes += heap_block(text.len());
        self.push(Value::Token(text.into()), size)
    }

    /// Gives a made token the text of another. All that holds it changes with it.
    pub(crate) fn respell(&mut self, token: ValueId, model: ValueId) {
        if let Value::Token(text) = &self[model] {
            self.values[token.0 as usize].0 = Value::Token(text.clone());
        }
    }

    fn phrase(&mut self, phrase: &'p Phrase) -> ValueId {
        if let Some(&known) = self.phrases.get(&std::ptr::from_ref(phrase)) {
            return known;
        }
        let value = self.push(Value::Phrase(phrase), Size::of_leaf(phrase.text.len()));
        self.phrases.insert(phrase, value);
        value
    }

    pub(crate) fn group(
        &mut self,
        shape: Shape<'p>,
        origin: Option<Origin>,
        parts: impl IntoIterator<Item = GroupMember<'p>>,
    ) -> Result<ValueId, OverLimit> {
        let start = self.parts.len() as u32;
        let mut size = Size::OF_GROUP;
        for part in parts {
            if size.include(self.size(part.value)) {
                self.parts.push(part);
            }
        }
        let parts = start..self.parts.len() as u32;
        Ok(self.push(Value::Group(Group { parts, shape, origin }), self.allowed(size)?))
    }

    fn allowed(&self, size: Size) -> Result<Size, OverLimit> {
        // Results that cannot be shared, since their arguments differ, add up as values.
        if size.bytes > self.allowance.bytes
            || size.parts > self.allowance.parts
            || self.values.len() > self.allowance.stored
        {
            return Err(OverLimit(self.allowance.tightest));
        }
        Ok(size)
    }

    /// `value` with a remark, unless it is empty.
    pub(crate) fn remark(
        &mut self,
        remark: Remark<'p>,
        value: ValueId,
    ) -> Result<ValueId, OverLimit> {
        if self.size(value).bytes == 0 {
            return Ok(value);
        }
        let joint = Joint { mode: None, space: Space::None, indent: 0 };
        let part = GroupMember::new(value, joint, Role::Tokens);
        let group = self.group(Shape::Remarked(remark), None, [part])?;
        self.values[group.0 as usize].1.bytes += match remark {
            Remark::Owner { comment, .. } | Remark::Placed(comment) => {
                self.comments.text(comment).trivia.len()
            }
            Remark::Written(comment) => comment.trivia.len(),
        };
        Ok(group)
    }

    /// What fills a template's gap for a comment: a remark that is about no value yet.
    pub(crate) fn comment(&mut self, comment: Option<CommentId>) -> ValueId {
        let shape = comment.map_or(Shape::Node, |it| Shape::Remarked(Remark::Placed(it)));
        self.push(Value::Group(Group { parts: 0..0, shape, origin: None }), Size::default())
    }

    fn preface(&self, preface: &'p Preface, gaps: &[ValueId]) -> Option<Remark<'p>> {
        match preface {
            Preface::Written(comment) => Some(Remark::Written(comment)),
            Preface::Gap(index) => match self[gaps[*index]] {
                Value::Group(Group { shape: Shape::Remarked(remark), .. }) => Some(remark),
                _ => None,
            },
        }
    }

    /// A template's body with `gaps` filled in. It recurses only as deep as the template nests.
    pub(crate) fn fill(
        &mut self,
        body: &'p Body,
        gaps: &[ValueId],
        gap_yields: &impl Fn(usize) -> bool,
        origin: Option<Origin>,
    ) -> Result<ValueId, OverLimit> {
        let mut parts = Vec::with_capacity(body.pieces.len());
        let mut remarks = Vec::new();
        for piece in &body.pieces {
            let (mut value, role) = match &piece.content {
                Content::Phrase(phrase) => (self.phrase(phrase), Role::Tokens),
                Content::Gap(index) => (gaps[*index], Role::Filling),
                Content::Nested(nested) => {
                    (self.fill(nested, gaps, gap_yields, None)?, Role::Filling)
                }
            };
            remarks.extend(piece.prefaces.iter().filter_map(|it| self.preface(it, gaps)));
            // A comment goes with an element that is missing, but waits for the rest of a node.
            if body.is_list || self.size(value).bytes > 0 {
                while let Some(remark) = remarks.pop() {
                    value = self.remark(remark, value)?;
                }
            }
            let separator = piece.separator.as_deref();
            let yields = matches!(piece.content, Content::Gap(index) if gap_yields(index));
            parts.push(GroupMember { value, joint: piece.joint, separator, role, yields });
        }
        let shape = if body.is_list { Shape::List { written: None } } else { Shape::Node };
        self.group(shape, origin, parts)
    }

    pub(crate) fn size(&self, value: ValueId) -> Size {
        self.values[value.0 as usize].1
    }

    pub(crate) fn parts(&self, group: &Group) -> &[GroupMember<'p>] {
        &self.parts[group.parts.start as usize..group.parts.end as usize]
    }

    /// A value that is no group has none.
    pub(crate) fn parts_of(&self, value: ValueId) -> &[GroupMember<'p>] {
        if let Value::Group(group) = &self[value] { self.parts(group) } else { &[] }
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
