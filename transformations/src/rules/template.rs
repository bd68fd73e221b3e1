//! Defines a rule's template in the form that the printer uses. It was parsed once, during the check,
//! and is now a sequence of phrases of target text, gaps and lists, with the space between them.

use std::ops::Range;

use metafront_languages::Span;
use metafront_specificity::{ModeId, Type};
use serde::{Deserialize, Serialize};

use crate::rules::pass::SlotId;

/// Target text with gaps. It is known to be grammatical, whatever fills them.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Template {
    pub(crate) body: Body,
    /// The slots that fill its gaps, in the order of the text.
    pub(crate) gaps: Vec<SlotId>,
    pub(crate) written: Written,
}

/// What it takes to parse a template again, for `lint`. The spans are those of its rule's module.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Written {
    pub(crate) span: Span,
    /// What the parser read there, which has spaces in place of the gaps for comments.
    pub(crate) text: String,
    pub(crate) gaps: Vec<(Span, Type)>,
    pub(crate) goal: Type,
    pub(crate) mode: ModeId,
}

/// Pieces in a row.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Body {
    /// Whether they are the elements of a list. If not, they make one node together.
    pub(crate) is_list: bool,
    pub(crate) pieces: Vec<Piece>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Piece {
    pub(crate) joint: Joint,
    /// What stands between the elements, if the piece is a list.
    pub(crate) separator: Option<String>,
    pub(crate) content: Content,
    pub(crate) prefaces: Vec<Preface>,
}

/// A comment that a template puts before a piece.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Preface {
    /// That of the rule's node, by an index into [`Template::gaps`].
    Gap(usize),
    Written(WrittenComment),
}

/// A [`Comment`] that owns its text.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct WrittenComment {
    pub(crate) trivia: String,
    pub(crate) parts: Vec<Range<usize>>,
}

/// The attached comments between two tokens, which count as one.
#[derive(Clone, Copy)]
pub(crate) struct Comment<'a> {
    /// All the text between the tokens.
    pub(crate) trivia: &'a str,
    /// Where the comments lie in that.
    pub(crate) parts: &'a [Range<usize>],
}

impl Comment<'_> {
    pub(crate) fn start(self) -> usize {
        self.parts.first().map_or(self.trivia.len(), |it| it.start)
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Content {
    Phrase(Phrase),
    /// An index into [`Template::gaps`].
    Gap(usize),
    /// A list, or one element of a list.
    Nested(Body),
}

/// Tokens that stand on one line of a template, with no gap among them.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Phrase {
    pub(crate) text: String,
    pub(crate) first_token_len: usize,
    pub(crate) last_token_len: usize,
    /// Where its tokens lie in `text`.
    pub(crate) tokens: Vec<Range<usize>>,
}

/// How a piece is joined to the text before it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Joint {
    /// Whose `omit` is skipped here. None stands for the mode of what holds the piece.
    pub(crate) mode: Option<ModeId>,
    pub(crate) space: Space,
    /// The indentation of the piece's line, beyond that of what holds the piece.
    pub(crate) indent: u8,
}

/// The space that an author put before a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Space {
    None,
    Blank,
    Line,
    /// Whatever the input has before this token.
    Before(u32),
}

impl Body {
    pub(crate) fn add_phrases_to(&self, phrases: &mut Vec<String>) {
        for piece in &self.pieces {
            phrases.extend(piece.prefaces.iter().filter_map(|preface| match preface {
                Preface::Written(comment) => Some(comment.trivia.clone()),
                Preface::Gap(_) => None,
            }));
            match &piece.content {
                Content::Phrase(phrase) => phrases.push(phrase.text.clone()),
                Content::Gap(_) => {}
                Content::Nested(body) => body.add_phrases_to(phrases),
            }
        }
    }
}

impl Joint {
    /// Joins as the input does before `token`.
    pub(crate) fn before(token: usize, mode: Option<ModeId>) -> Self {
        Self { mode, space: Space::Before(token as u32), indent: 0 }
    }
}
