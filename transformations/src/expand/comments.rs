//! Finds the attached comments of an input, such as Java's doc comments, and the node that owns each.
//!
//! The owner is the outermost node that starts at the next token, unless that is a mere *container*:
//! a list, or the whole input. A comment before a literal at which no node starts is the literal's.
//! All attached comments between two tokens count as one, so none is left behind for another node.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use metafront_languages::Language;
use metafront_specificity::{Node, NodeKind, Symbol, Type};

use crate::emit::allowance::footprint;
use crate::emit::input::Input;
use crate::rules::pass::TransformerId;
use crate::rules::template::{Comment, WrittenComment};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct CommentId(u32);

impl CommentId {
    /// It is less than [`Comments::count`].
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a value has to do with a comment.
#[derive(Clone, Copy)]
pub(crate) enum Remark<'p> {
    /// The value stands for the comment's owner. It gets the comment if no better `bearer` is in
    /// the output, unless its rule `is_placing` the comment itself.
    Owner { comment: CommentId, bearer: Bearer, is_placing: bool },
    /// A rule puts a comment of the input before the value.
    Placed(CommentId),
    /// A template has this comment before the value.
    Written(&'p WrittenComment),
}

/// The ways in which an output can stand for a node of the input, the best first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bearer {
    /// A copy of the node, or the result of its default transformer.
    Whole,
    /// The result with this index of a named transformer.
    Result(u32, TransformerId),
    /// A copy of the first tokens of a node that the pattern for a larger one has taken apart.
    Start,
}

/// A place between two tokens that has more than white space.
struct Place {
    /// The token after it.
    token: u32,
    /// The token after the owner's last.
    end: u32,
    /// Whether a transformer has given a result for the owner.
    is_transformed: bool,
    /// Where its attached comments lie. Most places are copied unseen, so this is found on demand.
    parts: OnceCell<Box<[Range<usize>]>>,
}

pub(crate) struct Comments<'a> {
    language: &'a Language,
    input: Input<'a>,
    /// In the order of the text.
    places: Vec<Place>,
}

impl<'a> Comments<'a> {
    pub(crate) fn new(language: &'a Language, input: Input<'a>) -> Self {
        let searched = if language.attaches_comments() { input.token_count() as u32 } else { 0 };
        let places = (0..searched)
            .filter(|&token| has_text(input.trivia_before(token as usize)))
            .map(|token| Place {
                token,
                end: token + 1,
                is_transformed: false,
                parts: OnceCell::new(),
            })
            .collect();
        let mut comments = Self { language, input, places };
        comments.find_owners();
        comments
    }

    /// Nodes are met in the order of their starts, the outer first, so one walk finds all owners.
    fn find_owners(&mut self) {
        let (mut stack, mut next) = (vec![self.input.tree.root()], 0);
        while let Some(node) = stack.pop() {
            let tokens = node.tokens();
            let is_before = |place: &Place, token| (place.token as usize) < token;
            while self.places.get(next).is_some_and(|it| is_before(it, tokens.start)) {
                next += 1;
            }
            if !self.places.get(next).is_some_and(|it| is_before(it, tokens.end)) {
                continue;
            }
            if self.places[next].token as usize == tokens.start && !self.is_container(node) {
                self.places[next].end = tokens.end as u32;
                next += 1;
            }
            stack.extend(node.children().rev());
        }
    }

    /// Whether a comment before `node` speaks of its first part, and not of all of it.
    fn is_container(&self, mut node: Node) -> bool {
        if node.id() == self.input.tree.root().id() {
            let first = node.children().find(|child| !child.tokens().is_empty());
            let is_token = |child: Node| matches!(child.kind(), NodeKind::Token(_));
            return first.is_some_and(|it| it.tokens().start == 0 && !is_token(it));
        }
        loop {
            let production = match node.kind() {
                NodeKind::Production(id) => &self.language.grammar()[id],
                kind => return kind == NodeKind::List,
            };
            let own = Type::One(Symbol::Nonterminal(production.nonterminal));
            let mut items = production.consumed();
            match (items.next(), items.next(), items.next()) {
                // Where no rule can look, the tree has left the children out.
                (Some(Type::One(Symbol::Nonterminal(_))), None, _) if node.children().len() > 0 => {
                    node = node.child(0)
                }
                // A list that is written as a recursion, as in `Members --> <Member> <Members>`.
                (Some(left), Some(right), None) if left == own || right == own => {
                    return [left, right]
                        .iter()
                        .all(|it| matches!(it.symbol(), Symbol::Nonterminal(_)));
                }
                _ => return production.consumed().all(|it| matches!(it, Type::List(_))),
            }
        }
    }

    /// The memory that they hold.
    pub(crate) fn bytes(&self) -> usize {
        footprint(&self.places)
    }

    pub(crate) fn count(&self) -> usize {
        self.places.len()
    }

    /// The attached comment right before `token`.
    pub(crate) fn before(&self, token: usize) -> Option<CommentId> {
        let index = self.places.binary_search_by_key(&token, |it| it.token as usize).ok()?;
        Some(CommentId(index as u32)).filter(|&id| !self.text(id).parts.is_empty())
    }

    /// The places before any of `tokens` that may have an attached comment.
    pub(crate) fn candidates(
        &self,
        tokens: Range<usize>,
    ) -> impl Iterator<Item = CommentId> + use<> {
        let first_at = |token| self.places.partition_point(|it| (it.token as usize) < token) as u32;
        (first_at(tokens.start)..first_at(tokens.end)).map(CommentId)
    }

    /// The comment that `node` owns. Nodes with the very same tokens share it.
    pub(crate) fn of(&self, node: Node) -> Option<CommentId> {
        let tokens = node.tokens();
        self.before(tokens.start).filter(|&id| self.owner(id) == tokens && !self.is_container(node))
    }

    /// The tokens of a comment's owner.
    pub(crate) fn owner(&self, id: CommentId) -> Range<usize> {
        let place = &self.places[id.index()];
        place.token as usize..place.end as usize
    }

    pub(crate) fn text(&self, id: CommentId) -> Comment<'_> {
        let place = &self.places[id.index()];
        let trivia = self.input.trivia_before(place.token as usize);
        let parts = place.parts.get_or_init(|| self.language.attached_comments(trivia).into());
        Comment { trivia, parts }
    }

    /// `text` with the input's `\u` escapes decoded.
    pub(crate) fn unescape<'t>(&self, text: &'t str) -> Cow<'t, str> {
        self.language.tables().unescape(text)
    }

    /// Notes that rules, and not a pattern further out, decide what becomes of a comment's owner.
    pub(crate) fn note_transformed(&mut self, id: CommentId) {
        self.places[id.index()].is_transformed = true;
    }

    /// How a copy of `tokens` stands for the owner of the comment before them, if it does.
    pub(crate) fn borne_by(&self, tokens: Range<usize>) -> Option<(CommentId, Bearer)> {
        let id = self.before(tokens.start)?;
        match &self.places[id.index()] {
            place if place.end as usize <= tokens.end => Some((id, Bearer::Whole)),
            place => (!place.is_transformed).then_some((id, Bearer::Start)),
        }
    }
}

fn has_text(trivia: &str) -> bool {
    !trivia.bytes().all(|byte| byte.is_ascii_whitespace())
}
