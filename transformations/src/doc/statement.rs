//! One production or rule, with what its author has said about it.

use metafront_languages::syntax::Declaration;
use metafront_languages::{Limits, Location, Module as _, Span};

use super::comments::Comments;
use super::subject::terminals;
use crate::syntax::Module;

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
        let (source, limits) = (&place.source, Limits::default());
        let module = Module::read(source, limits).ok()?;
        let declarations = &module.language.declarations;
        let productions = declarations.iter().filter_map(|declaration| match declaration {
            Declaration::Production(production) => Some(production.span),
            _ => None,
        });
        let rules = module.transformation.iter().flat_map(|it| it.statements.iter().copied());
        let mut parts: Vec<_> = productions.chain(rules).collect();
        let holding = parts.iter().filter(|it| it.range().contains(&place.span.start));
        let span = *holding.max_by_key(|it| it.range().len())?;
        parts.extend(terminals(declarations, source, limits).into_iter().map(|it| it.1));
        let comments = Comments::new(source.text(), module.language.name.span, parts);
        let (comment, introduction) = (comments.at(span.start), comments.introduction());
        Some(Self { span, comment: comment.to_vec(), introduction: introduction.to_vec() })
    }
}
