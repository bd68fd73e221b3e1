//! Finds the production or rule at a place in a module, with its comments, for an editor to show.

use metafront_languages::{Limits, Location, Span, Survey};

use super::comments::Comments;
use crate::syntax::read;

/// A production or a rule, as its module has it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statement {
    /// All of it. A production that carries its rule includes that.
    pub span: Span,
    /// The paragraphs of its comments.
    pub comment: Vec<String>,
    /// The paragraphs of the comments on its module.
    pub introduction: Vec<String>,
}

impl Statement {
    /// The one that holds `place`.
    pub fn at(place: &Location) -> Option<Self> {
        let (source, mut module) = (&place.source, None);
        let Survey { statements, .. } = Survey::of(source, Limits::default(), None, |cursor| {
            module = read::module(cursor).ok()
        });
        let span = *statements.iter().find(|it| it.range().contains(&place.span.start))?;
        let comments = Comments::new(source.text(), module?.grammar().name.span, statements);
        let (comment, introduction) = (comments.own(span.start), comments.introduction());
        Some(Self { span, comment: comment.to_vec(), introduction: introduction.to_vec() })
    }
}
