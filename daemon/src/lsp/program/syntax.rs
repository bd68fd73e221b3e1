//! Parses a text with error recovery, and lists its tokens and comments beside its tree.

use std::ops::Range;

use metafront_languages::Language;
use metafront_specificity::{
    Grammar, Item, MAX_TEXT_LEN, ModeId, Node, NodeKind, NonterminalId, Parser, ProductionId,
    RegularLanguage, SyntaxError, TerminalId, Tree, Type,
};

use super::lexicon::{Lexicon, is_blank};

pub(super) struct Syntax<'a> {
    pub(super) text: &'a str,
    pub(super) language: &'a Language,
    pub(super) start: NonterminalId,
    pub(super) lexicon: Lexicon<'a>,
    pub(super) tree: Tree,
    /// Those of the tree, under the same indexes. One that the parser made up has no text.
    pub(super) tokens: Vec<Token>,
    /// What is omitted, and is not white space.
    pub(super) comments: Vec<Range<usize>>,
    pub(super) errors: Vec<SyntaxError>,
    pub(super) skipped: Vec<Range<usize>>,
}

pub(super) struct Token {
    pub(super) span: Range<usize>,
    pub(super) terminal: TerminalId,
    /// The production that read it, as a literal, a child or a separator.
    pub(super) reader: ProductionId,
    /// Whether it is a piece of a string that has a grammar, and is not in code within that.
    pub(super) is_quoted: bool,
    /// How the text before it was skipped.
    mode: ModeId,
}

impl<'a> Syntax<'a> {
    pub(super) fn read(
        parser: &mut Parser,
        language: &'a Language,
        start: NonterminalId,
        text: &'a str,
    ) -> Option<Self> {
        let mut recovery = (text.len() <= MAX_TEXT_LEN).then(|| parser.recover(text, start))?;
        let errors = std::mem::take(&mut recovery.errors);
        let skipped = std::mem::take(&mut recovery.skipped);
        let (tree, lexicon) = (recovery.into_tree()?, Lexicon::new(language.grammar()));
        let mode = language.grammar()[start].mode;
        let tokens = tokens(&tree, language.grammar(), &lexicon, mode);
        let comments = comments(text, language.grammar(), &tokens, &skipped, mode);
        Some(Self { text, language, start, lexicon, tree, tokens, comments, errors, skipped })
    }

    pub(super) fn grammar(&self) -> &'a Grammar {
        self.language.grammar()
    }

    /// The token that holds the character at `offset`.
    pub(super) fn token_under(&self, offset: usize) -> Option<usize> {
        let index = self.tokens.partition_point(|token| token.span.end <= offset);
        self.tokens.get(index)?.span.contains(&offset).then_some(index)
    }

    /// The token that a cursor at `offset` means: the one after it, or else the one before.
    pub(super) fn token_near(&self, offset: usize) -> Option<usize> {
        self.token_under(offset).or_else(|| self.token_under(offset.checked_sub(1)?))
    }

    pub(super) fn comment_under(&self, offset: usize) -> Option<Range<usize>> {
        let index = self.comments.partition_point(|comment| comment.end <= offset);
        self.comments.get(index).filter(|comment| comment.contains(&offset)).cloned()
    }
}

/// What has yet to be passed on the way through a tree.
enum Unvisited<'t> {
    Node(Node<'t>, Type),
    Token(TerminalId),
}

/// What a part knows of the production that holds it.
#[derive(Clone, Copy)]
struct Holder {
    production: ProductionId,
    mode: ModeId,
    is_quoted: bool,
    first_token: usize,
}

fn tokens(tree: &Tree, grammar: &Grammar, lexicon: &Lexicon, start_mode: ModeId) -> Vec<Token> {
    let mut tokens = Vec::with_capacity(tree.token_count());
    let mut waiting = Vec::new();
    open(tree.root(), None, grammar, lexicon, &mut waiting);
    let mut mode = start_mode;
    while let Some((part, holder)) = waiting.pop() {
        // What stands before a node's first token is skipped by a node further out.
        if holder.first_token < tokens.len() {
            mode = holder.mode;
        }
        let terminal = match part {
            Unvisited::Token(terminal) => terminal,
            Unvisited::Node(node, of_type) => match (node.kind(), of_type) {
                (NodeKind::Token(terminal), _) => terminal,
                (NodeKind::List, Type::List(list)) => {
                    for (index, element) in node.children().enumerate().rev() {
                        waiting.push((Unvisited::Node(element, Type::One(list.element)), holder));
                        let separator = list.separator.filter(|_| index > 0);
                        waiting.extend(separator.map(|it| (Unvisited::Token(it), holder)));
                    }
                    continue;
                }
                _ => {
                    open(node, Some(holder), grammar, lexicon, &mut waiting);
                    continue;
                }
            },
        };
        let Holder { production: reader, is_quoted, .. } = holder;
        let span = tree.token_span(tokens.len());
        tokens.push(Token { span, terminal, reader, is_quoted, mode });
    }
    tokens
}

/// Has the parts of a production's node wait, the first on top.
fn open<'t>(
    node: Node<'t>,
    outer: Option<Holder>,
    grammar: &Grammar,
    lexicon: &Lexicon,
    waiting: &mut Vec<(Unvisited<'t>, Holder)>,
) {
    let NodeKind::Production(production) = node.kind() else { return };
    let mode = grammar[grammar[production].nonterminal].mode;
    let is_quoted =
        lexicon.is_string(production) || outer.is_some_and(|it| it.is_quoted && it.mode == mode);
    let holder = Holder { production, mode, is_quoted, first_token: node.tokens().start };
    let mut children = node.children();
    let parts = grammar[production].items.iter().rev().filter_map(|item| match *item {
        Item::Literal(terminal) => Some(Unvisited::Token(terminal)),
        Item::Child(of_type) => Some(Unvisited::Node(children.next_back()?, of_type)),
        _ => None,
    });
    waiting.extend(parts.map(|part| (part, holder)));
}

fn comments(
    text: &str,
    grammar: &Grammar,
    tokens: &[Token],
    skipped: &[Range<usize>],
    start_mode: ModeId,
) -> Vec<Range<usize>> {
    let (mut comments, mut done) = (Vec::new(), 0);
    let mut skipped = skipped.iter().peekable();
    let written = tokens.iter().filter(|token| !token.span.is_empty());
    let end = (text.len()..text.len(), start_mode);
    for (token, mode) in written.map(|token| (token.span.clone(), token.mode)).chain([end]) {
        let before = std::iter::from_fn(|| skipped.next_if(|it| it.start < token.start).cloned());
        for next in before.chain([token.clone()]) {
            split(text, done..next.start.max(done), &grammar[mode].omit, &mut comments);
            done = done.max(next.end);
        }
    }
    comments
}

/// Adds the comments in an omitted stretch of `text`, one for each longest match.
fn split(text: &str, gap: Range<usize>, omit: &RegularLanguage, comments: &mut Vec<Range<usize>>) {
    // Matches that look far ahead and fall back would take quadratic time, so they run out of steps.
    let mut steps = 0..4 * gap.len();
    let mut rest = &text[gap.clone()];
    while !rest.trim_start_matches(is_blank).is_empty() {
        let (mut state, mut length) = (omit.start(), None);
        for ((at, character), _) in rest.char_indices().zip(&mut steps) {
            state = state.and_then(|state| omit.step(state, character));
            let Some(state) = state else { break };
            if omit.accepts_in(state) {
                length = Some(at + character.len_utf8());
            }
        }
        let (matched, after) = rest.split_at(length.unwrap_or(rest.len()));
        let comment = matched.trim_start_matches(is_blank);
        let start = gap.end - after.len() - comment.len();
        if !comment.is_empty() {
            comments.push(start..start + comment.trim_end_matches(is_blank).len());
        }
        rest = after.trim_start_matches(is_blank);
    }
}
