//! Parses a template against the target grammar, and keeps of its text what the printer needs.

use std::ops::Range;

use metafront_languages::{Code, Diagnostic, ModuleId, Read, Span};
use metafront_specificity::{
    self as engine, Gap, Grammar, Item, ModeId, Symbol, TerminalId, Type, budget,
};

use super::Context;
use super::sorts::nonterminal;
use super::template_comments::TemplateComments;
use crate::emit::gapped::{GappedText, Notation};
use crate::rules::pass::SlotId;
use crate::rules::template::{Body, Content, Joint, Phrase, Piece, Space, Template, Written};

/// What can fill a gap.
#[derive(Clone, Copy)]
pub(super) struct Filling {
    pub(super) slot: SlotId,
    pub(super) of_type: Type,
}

/// The smallest terminal in the target's productions that has every token of a source terminal.
pub(super) fn target_terminal(context: &Context, source: TerminalId) -> Option<TerminalId> {
    let (tokens, target) = (&context.source.grammar()[source].language, context.target.grammar());
    let holds = |inner: &engine::RegularLanguage, outer: TerminalId| {
        inner
            .difference(&target[outer].language, context.limits.engine())
            .is_ok_and(|it| it.is_empty())
    };
    budget::spend(2 * budget::LOOKUP * target.productions().count());
    let items = target.productions().flat_map(|production| &target[production].items);
    let mut used: Vec<TerminalId> = items
        .filter_map(|item| match *item {
            Item::Literal(terminal) => Some(terminal),
            Item::Child(child) if let Symbol::Terminal(terminal) = child.symbol() => Some(terminal),
            _ => None,
        })
        .collect();
    used.sort();
    used.dedup();
    let sample = tokens.shortest()?;
    let same = target.find_terminal(tokens);
    let larger = used
        .iter()
        .copied()
        .filter(|&it| target[it].language.contains(&sample) && holds(tokens, it));
    let smaller =
        |best: TerminalId, next| if holds(&target[best].language, next) { best } else { next };
    same.filter(|it| used.contains(it)).or_else(|| larger.reduce(smaller)).or(same)
}

/// The template that `span` of a module's text is, as a `goal`.
pub(super) fn parse(
    context: &Context,
    module: ModuleId,
    span: Span,
    gaps: &[(Span, Filling)],
    goal: Type,
) -> Read<Template> {
    parse_with_comments(context, module, span, gaps, &[], goal)
}

/// [`parse`], for a template with gaps for the `comments` in some slots.
pub(super) fn parse_with_comments(
    context: &Context,
    module: ModuleId,
    span: Span,
    gaps: &[(Span, Filling)],
    comments: &[(Span, SlotId)],
    goal: Type,
) -> Read<Template> {
    let (source, target) = (context.modules.graph.source(module), context.target);
    let slots = gaps.iter().map(|it| it.1.slot).chain(comments.iter().map(|it| it.1)).collect();
    let spans = comments.iter().map(|(gap, _)| gap.start - span.start..gap.end - span.start);
    let comments = TemplateComments::new(target, spans.zip(gaps.len()..).collect());
    let text = &*comments.blank_out(&source.text()[span.range()]);
    let typed: Vec<Gap> = (gaps.iter())
        .map(|(gap, filling)| Gap {
            span: gap.start - span.start..gap.end - span.start,
            stands_for: filling.of_type,
        })
        .collect();
    let mode = target.grammar()[nonterminal(goal).unwrap_or(context.target_start)].mode;
    let gapped = GappedText { module: source, span, text, gaps: &typed, notation: Notation::Names };
    let pieces = gapped.parse(target, goal, mode, context.limits)?;
    let indentation = Indentation::new(&source.text()[..span.start], text);
    let mut lowering =
        Lowering { grammar: target.grammar(), text, gaps: &typed, indentation, comments, end: 0 };
    let body = match (goal, &pieces[..]) {
        (Type::List(_), [engine::Piece::List { items, separator, .. }]) => {
            lowering.list(items, *separator, 0)
        }
        _ => Body { is_list: matches!(goal, Type::List(_)), pieces: lowering.pieces(&pieces, 0) },
    };
    if let Some(gap) = lowering.comments.stray() {
        let at = source.at(span.start + gap.start..span.start + gap.end);
        let message = "this gap for a comment stands before no code";
        let note =
            "put it right before the code that gets the comment, outside all tokens and comments";
        return Err(Diagnostic::new(Code::TemplateSyntax, message).at(at, "").note(note).into());
    }
    let types = gaps.iter().map(|&(gap, filling)| (gap, filling.of_type)).collect();
    let written = Written { span, text: text.to_owned(), gaps: types, goal, mode };
    Ok(Template { body, gaps: slots, written })
}

/// Walks the parser's pieces in the order of the text.
struct Lowering<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    gaps: &'a [Gap],
    indentation: Indentation,
    comments: TemplateComments<'a>,
    /// The end of the last token or gap.
    end: usize,
}

impl Lowering<'_> {
    /// `indent` is that of what holds the pieces.
    fn pieces(&mut self, parsed: &[engine::Piece], indent: usize) -> Vec<Piece> {
        let mut pieces: Vec<Piece> = Vec::new();
        for piece in parsed {
            let Some(start) = self.start(piece) else { continue };
            let trivia = &self.text[self.end..start];
            let prefaces = match piece {
                // The comment is that of its first element.
                engine::Piece::List { .. } if !pieces.is_empty() => Vec::new(),
                _ => self.comments.take(self.text, self.end..start, None),
            };
            let (joint, separator, content) = match piece {
                engine::Piece::Token { span, mode } => {
                    let token = &self.text[span.clone()];
                    let joint = self.joint(start, Some(*mode), indent);
                    self.end = span.end;
                    if let Some(Piece { content: Content::Phrase(phrase), .. }) = pieces.last_mut()
                        && prefaces.is_empty()
                        && trivia.bytes().all(|byte| byte == b' ')
                    {
                        phrase.text.extend([trivia, token]);
                        phrase.last_token_len = token.len();
                        phrase.tokens.push(phrase.text.len() - token.len()..phrase.text.len());
                        continue;
                    }
                    let (text, length) = (token.to_owned(), token.len());
                    let tokens = Vec::from([Range { start: 0, end: length }]);
                    let phrase =
                        Phrase { text, first_token_len: length, last_token_len: length, tokens };
                    (joint, None, Content::Phrase(phrase))
                }
                &engine::Piece::Gap { index, mode } => {
                    let joint = self.joint(start, Some(mode), indent);
                    self.end = self.gaps[index].span.end;
                    let separator = match self.gaps[index].stands_for {
                        Type::List(list) => list.separator,
                        Type::One(_) => None,
                    };
                    (joint, separator, Content::Gap(index))
                }
                engine::Piece::List { separator, mode, items } => {
                    let joint = self.joint(start, Some(*mode), indent);
                    let list = self.list(items, *separator, indent + usize::from(joint.indent));
                    (joint, *separator, Content::Nested(list))
                }
            };
            let separator = separator.and_then(|it| self.grammar[it].language.only_text());
            pieces.push(Piece { joint, separator, content, prefaces });
        }
        pieces
    }

    fn list(
        &mut self,
        items: &[Vec<engine::Piece>],
        separator: Option<TerminalId>,
        indent: usize,
    ) -> Body {
        let separator = separator.and_then(|it| self.grammar[it].language.only_text());
        let mut pieces = Vec::new();
        for item in items {
            let Some(start) = item.iter().find_map(|piece| self.start(piece)) else { continue };
            let joint = self.joint(start, None, indent);
            let prefaces = self.comments.take(self.text, self.end..start, separator.as_deref());
            let inner = self.pieces(item, indent + usize::from(joint.indent));
            let content = match inner[..] {
                [Piece { content: Content::Gap(index), .. }] => Content::Gap(index),
                _ => Content::Nested(Body { is_list: false, pieces: inner }),
            };
            pieces.push(Piece { joint, separator: None, content, prefaces });
        }
        Body { is_list: true, pieces }
    }

    fn start(&self, piece: &engine::Piece) -> Option<usize> {
        match piece {
            engine::Piece::Token { span, .. } => Some(span.start),
            engine::Piece::Gap { index, .. } => Some(self.gaps[*index].span.start),
            engine::Piece::List { items, .. } => {
                items.iter().flatten().find_map(|it| self.start(it))
            }
        }
    }

    fn joint(&self, start: usize, mode: Option<ModeId>, outer_indent: usize) -> Joint {
        let between = &self.text[self.end..start];
        let space = match &between[between.trim_end().len()..] {
            "" => Space::None,
            white if white.contains(['\n', '\r']) => Space::Line,
            _ => Space::Blank,
        };
        let indent = self.indentation.at(start).saturating_sub(outer_indent);
        Joint { mode, space, indent: indent.try_into().unwrap_or(u8::MAX) }
    }
}

/// How far each line of a template is indented, beyond the least indented.
struct Indentation {
    /// Each line's leading white space.
    lines: Vec<Range<usize>>,
    /// That of the first line, if it does not share a line with the opening brackets.
    first: Option<usize>,
    least: usize,
}

impl Indentation {
    fn new(before: &str, text: &str) -> Self {
        const BLANKS: [char; 2] = [' ', '\t'];
        const BREAKS: [char; 2] = ['\n', '\r'];
        let unindented = before.trim_end_matches(BLANKS);
        let first = unindented.ends_with(BREAKS).then(|| before.len() - unindented.len());
        let lines: Vec<_> = (text.match_indices(BREAKS))
            .map(|(at, _)| at + 1..text.len() - text[at + 1..].trim_start_matches(BLANKS).len())
            .filter(|white| !text[white.end..].starts_with(BREAKS))
            .collect();
        let least = lines.iter().map(Range::len).chain(first).min().unwrap_or(0);
        Self { lines, first, least }
    }

    fn at(&self, offset: usize) -> usize {
        let line = self.lines[..self.lines.partition_point(|white| white.start <= offset)].last();
        line.map(Range::len).or(self.first).map_or(0, |indent| indent - self.least)
    }
}
