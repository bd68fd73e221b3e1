//! Finds what can be folded, from the shape of productions and from where lines break.

use std::cmp::Reverse;
use std::ops::Range;

use metafront_specificity::{Node, NodeKind, Repetition, Type};

use super::highlight::trimmed;
use super::lexicon::{Sort, is_blank};
use super::syntax::Syntax;
use crate::lsp::protocol::Text;

const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

/// Lines that can be hidden behind the line of `start`.
pub(super) struct Fold {
    /// The first byte that is hidden.
    pub(super) start: usize,
    pub(super) first_line: usize,
    pub(super) last_line: usize,
    pub(super) shape: Shape,
}

/// Of the folds that start on one line, the earliest shape is kept.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    Brackets,
    /// What stands between two other tokens of a production: `do … od`, `> … </`.
    Enclosed,
    /// The list that ends a production, or a run of lines that are each an element.
    List,
    Token,
    Comment,
}

struct Folds<'a> {
    syntax: &'a Syntax<'a>,
    text: &'a Text,
    found: Vec<Fold>,
}

/// At most `limit` folds, in order, of which no two start on one line. Inner ones are left out first.
pub(super) fn folds(syntax: &Syntax, text: &Text, limit: usize) -> Vec<Fold> {
    let mut folds = Folds { syntax, text, found: Vec::new() };
    let mut waiting = vec![syntax.tree.root()];
    while let Some(node) = waiting.pop() {
        if folds.is_on_several_lines(&node.span()) {
            folds.node(node);
            waiting.extend(node.children());
        }
    }
    folds.comments();
    let mut found = folds.found;
    found.sort_by_key(|fold| (fold.first_line, fold.shape, Reverse(fold.last_line)));
    found.dedup_by_key(|fold| fold.first_line);
    outermost(found, limit)
}

fn outermost(folds: Vec<Fold>, limit: usize) -> Vec<Fold> {
    let (mut open, mut ranked) = (Vec::new(), Vec::new());
    for mut fold in folds {
        while open.pop_if(|last_line| *last_line < fold.first_line).is_some() {}
        // Folds must nest, which lines that they share can spoil.
        fold.last_line = fold.last_line.min(open.last().copied().unwrap_or(usize::MAX));
        if fold.first_line < fold.last_line {
            open.push(fold.last_line);
            ranked.push((open.len(), fold));
        }
    }
    ranked.sort_by_key(|(depth, _)| *depth);
    ranked.truncate(limit);
    ranked.sort_by_key(|(_, fold)| fold.first_line);
    ranked.into_iter().map(|(_, fold)| fold).collect()
}

impl Folds<'_> {
    fn node(&mut self, node: Node) {
        let NodeKind::Production(production) = node.kind() else { return };
        let (mut own, mut lists, mut next) = (Vec::new(), Vec::new(), node.tokens().start);
        for (child, of_type) in node.children().zip(self.syntax.grammar()[production].children()) {
            let tokens = child.tokens();
            own.extend(next..tokens.start);
            next = tokens.end;
            match of_type {
                Type::List(list) if list.repetition != Repetition::Optional => lists.push(child),
                _ if is_token(child) => {
                    self.token(tokens.start, node);
                    own.push(tokens.start);
                }
                _ => {}
            }
        }
        own.extend(next..node.tokens().end);
        self.brackets(&own);
        for pair in own.windows(2) {
            let is_list = lists.iter().any(|list| list.tokens() == (pair[0] + 1..pair[1]));
            if pair[0] + 1 < pair[1] && (is_list || self.starts_line(self.span(pair[1]).start)) {
                self.between(pair[0], pair[1], Shape::Enclosed);
            }
        }
        if let [first, _, .., last] = own[..]
            && node.tokens() == (first..last + 1)
            && self.starts_line(self.span(last).start)
        {
            self.between(first, last, Shape::List);
        }
        lists.into_iter().for_each(|list| self.list(list, node, &own));
    }

    fn brackets(&mut self, own: &[usize]) {
        let mut open = Vec::new();
        for &index in own {
            let terminal = &self.syntax.grammar()[self.syntax.tokens[index].terminal];
            let Some(text) = terminal.language.only_text() else { continue };
            if let Some((opener, _)) = open.pop_if(|(_, closer)| text.starts_with(*closer)) {
                self.between(opener, index, Shape::Brackets);
            }
            let pair = BRACKETS.iter().find(|pair| text.ends_with(pair.0));
            open.extend(pair.map(|pair| (index, pair.1)));
        }
    }

    fn list(&mut self, list: Node, owner: Node, own: &[usize]) {
        let tokens = list.tokens();
        let header = own.iter().rfind(|&&token| token < tokens.start);
        let has_own_line = |element: Node| {
            self.starts_line(element.span().start) && !self.is_on_several_lines(&element.span())
        };
        match header {
            _ if tokens.is_empty() => {}
            Some(&header) if header + 1 == tokens.start && tokens.end == owner.tokens().end => {
                self.add(self.span(header).end..self.end_of(tokens), Shape::List);
            }
            None if tokens != owner.tokens() && list.children().all(has_own_line) => {
                self.add(list.child(0).span().end..self.end_of(tokens), Shape::List);
            }
            _ => {}
        }
    }

    /// Running text folds only with what opens it.
    fn token(&mut self, index: usize, owner: Node) {
        let token = &self.syntax.tokens[index];
        let is_prose = *self.syntax.lexicon.sort(token.terminal) == Sort::Prose;
        if !self.span(index).is_empty() && (!is_prose || owner.tokens().start < index) {
            let line = self.text.line(self.text.line_of(token.span.start));
            self.add(line.end..token.span.end, Shape::Token);
        }
    }

    /// Comments of one line each, on neighbouring lines, fold together.
    fn comments(&mut self) {
        let is_line =
            |it: &Range<usize>| self.starts_line(it.start) && !self.is_on_several_lines(it);
        let runs = self.syntax.comments.chunk_by(|one, next| {
            self.text.line_of(one.end) + 1 == self.text.line_of(next.start)
                && self.syntax.text[one.end..next.start].chars().all(is_blank)
                && is_line(one)
                && is_line(next)
        });
        for run in runs.collect::<Vec<_>>() {
            let line = self.text.line(self.text.line_of(run[0].start));
            self.add(line.end..run[run.len() - 1].end, Shape::Comment);
        }
    }

    /// The line of the closing token stays visible. One that the parser made up has no line.
    fn between(&mut self, opener: usize, closer: usize, shape: Shape) {
        let start = self.span(opener).end;
        match self.span(closer) {
            closing if closing.is_empty() => self.add(start..self.end_of(opener..closer), shape),
            closing => self.add(start..closing.start, shape),
        }
    }

    /// The last line of `hidden` stays visible if a token follows on it.
    fn add(&mut self, hidden: Range<usize>, shape: Shape) {
        let (first_line, line) = (self.text.line_of(hidden.start), self.text.line_of(hidden.end));
        if first_line >= line {
            return;
        }
        let (tokens, line_end) = (&self.syntax.tokens, self.text.line(line).end);
        let later = tokens.partition_point(|token| token.span.end <= hidden.end)..tokens.len();
        let on_line = later.take_while(|&index| tokens[index].span.start < line_end);
        let is_followed =
            on_line.map(|index| self.span(index)).any(|it| !it.is_empty() && it.start < line_end);
        let last_line = line - usize::from(is_followed);
        if first_line < last_line {
            self.found.push(Fold { start: hidden.start, first_line, last_line, shape });
        }
    }

    fn span(&self, token: usize) -> Range<usize> {
        trimmed(self.syntax, &self.syntax.tokens[token])
    }

    /// The end of the last of `tokens` that shows.
    fn end_of(&self, tokens: Range<usize>) -> usize {
        tokens.map(|token| self.span(token)).rfind(|it| !it.is_empty()).map_or(0, |it| it.end)
    }

    fn starts_line(&self, offset: usize) -> bool {
        let line = self.text.line(self.text.line_of(offset));
        self.syntax.text[line.start..offset].chars().rev().all(is_blank)
    }

    fn is_on_several_lines(&self, span: &Range<usize>) -> bool {
        self.text.line_of(span.start) < self.text.line_of(span.end)
    }
}

/// Whether it is a token, or an option that holds one.
fn is_token(node: Node) -> bool {
    let inner = if node.kind() == NodeKind::List { node.children().next() } else { Some(node) };
    inner.is_some_and(|it| matches!(it.kind(), NodeKind::Token(_)))
}
