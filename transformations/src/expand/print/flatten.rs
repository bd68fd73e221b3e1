//! Flattens a graph of values into a row of atoms, and puts the separators into its lists. An atom
//! is a run of the user's tokens, or some text of a rule.
//!
//! The row is the largest form of an output, so it is handed on piece by piece and never stored.

use metafront_specificity::ModeId;

use crate::expand::comments::Remark;
use crate::expand::value::{GroupMember, Origin, Role, Run, Shape, Value, ValueId, Values};
use crate::rules::pass::Layout;
use crate::rules::template::Space;

/// One step along the row.
pub(super) enum Event<'a> {
    Atom(Atom<'a>),
    /// A [`Mark`](crate::emit::marks::Mark) starts at the next token.
    MarkStart(Marked),
    /// The innermost mark ends.
    MarkEnd,
    /// What follows has this to do with a comment.
    RemarkStart(Remark<'a>),
    /// The innermost remark ends.
    RemarkEnd,
}

/// The pieces of an expansion that have to read back as one node.
#[derive(Clone, Copy)]
pub(crate) enum Marked {
    /// The result of this use of a rule.
    Result(Origin),
    /// What fills a gap in the template of this use of a rule.
    Filling(Origin),
    /// The user's own code around or next to a result. It starts at this token of the input.
    Surroundings(u32),
}

impl Marked {
    pub(crate) fn origin(self) -> Option<Origin> {
        match self {
            Self::Result(origin) | Self::Filling(origin) => Some(origin),
            Self::Surroundings(_) => None,
        }
    }
}

/// What the writer sets in one go.
#[derive(Clone, Copy)]
pub(super) struct Atom<'a> {
    pub(super) content: Content<'a>,
    pub(super) before: Spacing,
    /// See [`GroupMember::yields`].
    pub(super) yields: bool,
    /// The innermost rule that holds it.
    pub(super) origin: Option<Origin>,
}

#[derive(Clone, Copy)]
pub(super) enum Content<'a> {
    Run(Run),
    Text(Text<'a>),
    /// No text: what follows replaces a construct that started at this token of the input.
    Anchor(u32),
}

/// Tokens that are not the user's.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub(super) all: &'a str,
    first_token_len: u32,
    last_token_len: u32,
}

impl<'a> Text<'a> {
    fn token(all: &'a str) -> Self {
        Self { all, first_token_len: all.len() as u32, last_token_len: all.len() as u32 }
    }

    pub(super) fn first_token(self) -> &'a str {
        &self.all[..self.first_token_len as usize]
    }

    pub(super) fn last_token(self) -> &'a str {
        &self.all[self.all.len() - self.last_token_len as usize..]
    }
}

/// A joint with nothing left to inherit.
#[derive(Clone, Copy)]
pub(super) struct Spacing {
    pub(super) mode: ModeId,
    pub(super) space: Space,
    /// It stops growing at its maximum, which keeps deep output linear in size.
    pub(super) indent: u8,
}

/// A value's place in the output.
#[derive(Clone, Copy)]
struct Context<'a> {
    /// What comes before its first token, which the outermost value that starts there decides.
    before: Spacing,
    /// The mode, space and indentation that its parts inherit.
    within: Spacing,
    separator: Option<&'a str>,
    /// What it is, if it has to read back as one node.
    marked: Option<Marked>,
    yielding: Yielding,
    /// The innermost rule that holds it.
    origin: Option<Origin>,
}

/// What gives up its line first, within a value. See [`GroupMember::yields`].
#[derive(Clone, Copy)]
enum Yielding {
    Nothing,
    /// The node of the next rule that is met.
    NextNode,
    /// This node, but not the user's code that its transformer was given as an argument.
    Node(Origin),
    /// All of it, since it was lifted here.
    Everything,
}

impl Yielding {
    fn covers(self, content: Content) -> bool {
        match (self, content) {
            (Self::Nothing, _) => false,
            (Self::Node(node), Content::Run(run)) => node.tokens().contains(&run.tokens().start),
            _ => true,
        }
    }
}

/// A group that is being laid out.
struct Open<'a> {
    parts: std::iter::Enumerate<std::slice::Iter<'a, GroupMember<'a>>>,
    shape: Shape<'a>,
    context: Context<'a>,
    is_marked: bool,
}

struct Row<'a, Sink> {
    values: &'a Values<'a>,
    layout: Layout,
    sink: Sink,
}

/// Gives the atoms and marks of `root` to `sink`, in order.
pub(super) fn flatten<'a>(
    values: &'a Values<'a>,
    root: ValueId,
    mode: ModeId,
    layout: Layout,
    sink: impl FnMut(Event<'a>),
) {
    let mut row = Row { values, layout, sink };
    let space = if layout == Layout::KeptLines { Space::Before(0) } else { Space::None };
    let before = Spacing { mode, space, indent: 0 };
    let within = Spacing { space: Space::Line, ..before };
    let yielding = Yielding::Nothing;
    let context = Context { before, within, separator: None, marked: None, yielding, origin: None };
    let mut stack = Vec::new();
    if values.size(root).bytes > 0 {
        stack.extend(row.enter(root, context));
    }
    while let Some(open) = stack.last_mut() {
        if let Some((index, part)) = open.parts.next() {
            let context = row.place(open, part, index == 0);
            stack.extend(row.enter(part.value, context));
        } else {
            row.end_mark(open.is_marked);
            if let Shape::Remarked(_) = open.shape {
                (row.sink)(Event::RemarkEnd);
            }
            stack.pop();
        }
    }
}

impl<'a, Sink: FnMut(Event<'a>)> Row<'a, Sink> {
    /// Adds a leaf, or opens a group.
    fn enter(&mut self, value: ValueId, mut context: Context<'a>) -> Option<Open<'a>> {
        let content = match &self.values[value] {
            Value::Copy(run) => Content::Run(*run),
            Value::Token(text) => Content::Text(Text::token(text)),
            Value::Phrase(phrase) => Content::Text(Text {
                all: &phrase.text,
                first_token_len: phrase.first_token_len as u32,
                last_token_len: phrase.last_token_len as u32,
            }),
            Value::Group(group) => {
                let is_marked = match group.shape {
                    Shape::Node => self.mark(context, group.origin),
                    Shape::List { .. } => false,
                    Shape::Remarked(remark) => {
                        (self.sink)(Event::RemarkStart(remark));
                        false
                    }
                };
                if let Some(origin) = group.origin {
                    if let Yielding::NextNode = context.yielding {
                        context.yielding = Yielding::Node(origin);
                    }
                    self.push(Content::Anchor(origin.token), context);
                    context.origin = Some(origin);
                }
                let parts = self.values.parts(group).iter().enumerate();
                return Some(Open { parts, shape: group.shape, context, is_marked });
            }
        };
        let is_marked = self.mark(context, None);
        self.push(content, context);
        self.end_mark(is_marked);
        None
    }

    /// The context of the next part of a group. In a list, this adds the separator before it.
    fn place(&mut self, open: &Open<'a>, part: &GroupMember<'a>, is_first: bool) -> Context<'a> {
        let outer = open.context;
        if let Shape::Remarked(_) = open.shape {
            return outer;
        }
        let yielding = match (part.role, outer.yielding) {
            (Role::Lifted, _) | (_, Yielding::Everything) => Yielding::Everything,
            _ if part.yields => Yielding::NextNode,
            _ => outer.yielding,
        };
        let mut within = Spacing {
            mode: part.joint.mode.unwrap_or(outer.within.mode),
            space: part.joint.space,
            indent: outer.within.indent.saturating_add(part.joint.indent),
        };
        let mut separator = part.separator;
        if let Shape::List { written } = open.shape {
            separator = outer.separator;
            if !is_first && let Some(separator) = separator {
                self.separate(separator, written, within, yielding, outer.origin);
            }
            if self.layout == Layout::AsTemplates && matches!(within.space, Space::Before(_)) {
                // A list that starts a line has a line for each element.
                let starts_line = outer.within.space == Space::Line;
                within.space = if starts_line { Space::Line } else { Space::Blank };
            }
        }
        if is_first && part.joint.space != Space::Line {
            within.space = outer.within.space;
        }
        let before = if is_first { outer.before } else { within };
        let marked = match (part.role, part.joint.space) {
            (Role::Filling, _) => outer.origin.map(Marked::Filling),
            (Role::Surroundings, Space::Before(token)) => Some(Marked::Surroundings(token)),
            _ => None,
        };
        Context { before, within, separator, marked, yielding, origin: outer.origin }
    }

    fn separate(
        &mut self,
        separator: &'a str,
        written: Option<&str>,
        element: Spacing,
        yielding: Yielding,
        origin: Option<Origin>,
    ) {
        let (content, space) = match element.space {
            Space::Before(token)
                if written == Some(separator) && self.layout == Layout::KeptLines =>
            {
                (
                    Content::Run(Run::new(token as usize - 1..token as usize)),
                    Space::Before(token - 1),
                )
            }
            _ => (Content::Text(Text::token(separator)), Space::None),
        };
        let (before, yields) = (Spacing { space, ..element }, yielding.covers(content));
        (self.sink)(Event::Atom(Atom { content, before, yields, origin }));
    }

    /// Marks what starts here, if it is a rule's result or has to stay whole.
    fn mark(&mut self, context: Context, result_of: Option<Origin>) -> bool {
        let marked = result_of.map(Marked::Result).or(context.marked);
        marked.map(|it| (self.sink)(Event::MarkStart(it))).is_some()
    }

    fn end_mark(&mut self, is_marked: bool) {
        if is_marked {
            (self.sink)(Event::MarkEnd);
        }
    }

    fn push(&mut self, content: Content<'a>, Context { before, yielding, origin, .. }: Context) {
        let yields = yielding.covers(content);
        (self.sink)(Event::Atom(Atom { content, before, yields, origin }));
    }
}
