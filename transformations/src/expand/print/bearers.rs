//! Decides which of the values that stand for a node get its attached comment.
//!
//! It watches the row of an output twice. The first time it finds the best [`Bearer`] of each
//! comment, the earliest among equals. The second time it gives the comment to each use of that one.
//! What lies inside a bearer is a part of it, and does not get the comment again.

use super::flatten::{Content, Event};
use crate::expand::comments::{Bearer, CommentId, Comments, Remark};
use crate::rules::template::{Comment, WrittenComment};

/// A comment that goes before the next token.
#[derive(Clone, Copy)]
pub(super) enum Due<'a> {
    Input(CommentId),
    Written(Comment<'a>),
}

pub(super) struct Bearers<'a> {
    comments: &'a Comments<'a>,
    /// For each comment.
    best: Vec<Option<Bearer>>,
    /// For each comment, how many of the open remarks stand for its owner.
    depths: Vec<u32>,
    /// For each open remark, the comment whose owner it stands for.
    open: Vec<Option<CommentId>>,
}

impl<'a> Bearers<'a> {
    pub(super) fn new(comments: &'a Comments<'a>) -> Self {
        let count = comments.count();
        Self { comments, best: vec![None; count], depths: vec![0; count], open: Vec::new() }
    }

    /// Takes an event of the first row.
    pub(super) fn survey(&mut self, event: &Event) {
        let rank = |bearer| match bearer {
            Bearer::Whole => 0,
            Bearer::Result(index, _) => 1 + index,
            Bearer::Start => u32::MAX,
        };
        if let Some((comment, bearer)) = self.bearer(event) {
            let best = &mut self.best[comment.index()];
            *best = best.filter(|&it| rank(it) <= rank(bearer)).or(Some(bearer));
        }
        if let Event::Atom(atom) = event
            && let Content::Run(run) = atom.content
        {
            for inner in self.comments.candidates(run.tokens().start + 1..run.tokens().end) {
                self.best[inner.index()] = Some(Bearer::Whole);
            }
        }
    }

    /// Takes an event of the second row, and tells which comment it brings.
    pub(super) fn comment(&mut self, event: &Event<'a>) -> Option<Due<'a>> {
        let bearer = self.bearer(event);
        match *event {
            Event::RemarkStart(Remark::Placed(comment)) => Some(Due::Input(comment)),
            Event::RemarkStart(Remark::Written(WrittenComment { trivia, parts })) => {
                Some(Due::Written(Comment { trivia, parts }))
            }
            Event::RemarkStart(Remark::Owner { is_placing: true, .. }) => None,
            _ => {
                let (comment, bearer) = bearer?;
                let best = &mut self.best[comment.index()];
                let is_best = *best == Some(bearer);
                // To repeat a few tokens of a node is not to repeat the node.
                best.take_if(|_| is_best && bearer == Bearer::Start);
                is_best.then_some(Due::Input(comment))
            }
        }
    }

    /// The bearer that starts with `event`, unless it lies inside another of the same comment.
    fn bearer(&mut self, event: &Event) -> Option<(CommentId, Bearer)> {
        match *event {
            Event::RemarkStart(Remark::Owner { comment, bearer, .. }) => {
                self.open.push(Some(comment));
                self.depths[comment.index()] += 1;
                return (self.depths[comment.index()] == 1).then_some((comment, bearer));
            }
            Event::RemarkStart(_) => self.open.push(None),
            Event::RemarkEnd => self.depths[self.open.pop()??.index()] -= 1,
            Event::Atom(atom) if let Content::Run(run) = atom.content => {
                let borne = self.comments.borne_by(run.tokens());
                return borne.filter(|(comment, _)| self.depths[comment.index()] == 0);
            }
            _ => {}
        }
        None
    }
}
