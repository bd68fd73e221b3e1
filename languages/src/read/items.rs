//! Reads the items of a right-hand side: literals, children, attractors and printing directives.

use metafront_specificity::{Directive, Repetition};

use super::cursor::{continues_name, starts_name};
use super::{Cursor, Read};
use crate::diagnostic::Edit;
use crate::syntax::{Child, Item, ItemKind, Name};

/// Whether a right-hand side may name its children, as in `<Expression c>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Children {
    /// It may not.
    Unnamed,
    /// It may, outside attractors.
    Named,
}

/// What ends a run of items, and so must be quoted to be a literal.
const TERMINATORS: [&str; 3] = [";", "==>", "?>"];

impl Cursor<'_> {
    /// Takes the items of a right-hand side, and stops before its `;` or `==>`.
    pub fn right_hand_side(&mut self, children: Children) -> Read<Vec<Item>> {
        let arrow_end = self.span_from(0).end;
        let mut items = Vec::new();
        if self.is_mending {
            return self.items(children);
        }
        // After a missing `;`, an error belongs to a later production.
        if let Err(error) = self.add_items(children, &mut items)
            && (self.rest().is_empty() || self.length_without_semicolon(&items).is_none())
        {
            return Err(error);
        }
        if self.at("?>") && self.length_without_semicolon(&items).is_none() {
            let error = self.error(self.offset()..self.offset() + 2, "`?>` closes no attractor");
            return Err(Box::new(error.note("as a literal it must be quoted")));
        }
        let Some(length) = self.length_without_semicolon(&items) else { return Ok(items) };
        let end = items[..length].last().map_or(arrow_end, |last| last.span.end);
        let error = self.error(end..end, "expected `;` at the end of this production");
        // In an extension, it may be the rule that is missing.
        if children == Children::Named {
            return Err(Box::new(error.note("or go on with its rule: `==> << … >>`")));
        }
        let edit = Edit { location: self.source().at(end..end), replacement: " ;".to_owned() };
        Err(Box::new(error.fix("end it with `;`", vec![edit])))
    }

    /// Takes one item.
    pub fn item(&mut self, children: Children) -> Read<Item> {
        let start = self.token_start();
        let kind = if self.at_terminator() || self.at_unclosed_comment() {
            return Err(self.expected("a literal or `<`"));
        } else if self.at("\"") {
            ItemKind::Literal(self.quoted_text()?)
        } else if self.eat("<?") {
            self.attractor(start)?
        } else if self.eat("<") {
            self.bracketed(start, children)?
        } else {
            ItemKind::Literal(self.bare_literal()?)
        };
        Ok(Item { kind, span: self.span_from(start) })
    }

    fn items(&mut self, children: Children) -> Read<Vec<Item>> {
        let mut items = Vec::new();
        self.add_items(children, &mut items).map(|()| items)
    }

    fn add_items(&mut self, children: Children, items: &mut Vec<Item>) -> Read<()> {
        self.skip_trivia();
        while !self.at_terminator() {
            match self.item(children) {
                Ok(item) => items.push(item),
                Err(error) => self.forgive(error)?,
            }
            self.skip_trivia();
        }
        Ok(())
    }

    fn at_terminator(&self) -> bool {
        self.rest().is_empty() || TERMINATORS.iter().any(|end| self.rest().starts_with(end))
    }

    /// Almost anything is a literal, so a production that lacks its `;` reads on into the next
    /// `[label] -->`, or through the module's `}`. This counts the items that were meant.
    fn length_without_semicolon(&self, items: &[Item]) -> Option<usize> {
        let written = |index: usize| &self.source().text()[items[index].span.range()];
        let is_word = |text: &str| text.chars().all(continues_name);
        let is_name = |text: &str| match text.split_once('.') {
            Some((module, plain)) => {
                [module, plain].iter().all(|it| it.starts_with(starts_name) && is_word(it))
            }
            None => is_word(text),
        };
        let is_head = |text: &str| {
            let parts = text.strip_suffix(']').and_then(|head| head.split_once('['));
            parts.is_some_and(|(name, label)| is_name(name) && is_word(label) && !label.is_empty())
        };
        let line = |index: usize| self.source().position(items[index].span.start).line;
        let head =
            (1..items.len()).find(|&at| written(at).starts_with("-->") && is_head(written(at - 1)));
        if let Some(head) = head.map(|arrow| arrow - 1) {
            let after_name = head > 1
                && written(head).starts_with('[')
                && is_name(written(head - 1))
                && line(head - 2) < line(head - 1);
            return Some(head - usize::from(after_name));
        }
        let closed = !items.is_empty() && written(items.len() - 1) == "}";
        self.rest().is_empty().then(|| items.len() - usize::from(closed))
    }

    fn bare_literal(&mut self) -> Read<String> {
        let ends_run = |next: char| next.is_whitespace() || next == '<' || next == '"';
        let mut text = String::new();
        while !self.at_terminator() && !self.rest().starts_with(ends_run) {
            text.extend(self.character()?);
        }
        Ok(text)
    }

    /// What follows `<?`.
    fn attractor(&mut self, start: usize) -> Read<ItemKind> {
        if self.rest().starts_with(char::is_whitespace) {
            let items = self.nested(|cursor| cursor.items(Children::Unnamed))?;
            if !self.eat("?>") {
                let opened = self.source().at(start..start + 2);
                self.forgive(Box::new(
                    self.expected("`?>`").also(opened, "to close this attractor"),
                ))?;
            }
            if items.iter().all(|item| matches!(item.kind, ItemKind::Directives(_))) {
                return Err(self.error(self.span_from(start), "this attractor looks for nothing"));
            }
            return Ok(ItemKind::Attractor(items));
        }
        self.symbol_attractor().map_err(|error| {
            Box::new(
                error.note("an attractor is `<?X?>`, `<?N:k?>` or, with spaces, `<? a <B> ?>`"),
            )
        })
    }

    fn symbol_attractor(&mut self) -> Read<ItemKind> {
        let symbol = self.qualified_name("a name or white space")?;
        let kind = if self.eat(":") {
            let start = self.token_start();
            match self.number()? {
                0 => return Err(self.error(self.span_from(start), "a bound is at least 1")),
                bound => ItemKind::Bounded(symbol, bound),
            }
        } else {
            let span = symbol.span;
            let child = Child { symbol, repetition: None, separator: None, binder: None };
            ItemKind::Attractor(vec![Item { kind: ItemKind::Child(child), span }])
        };
        self.expect("?>")?;
        Ok(kind)
    }

    /// What follows `<`.
    fn bracketed(&mut self, start: usize, children: Children) -> Read<ItemKind> {
        let mut ahead = self.clone();
        let signs = ahead.take_while(|next| "+-/".contains(next));
        if ahead.eat_adjacent(">") {
            *self = ahead;
            return Ok(ItemKind::Directives(directives(signs)));
        }
        if !self.at_name() {
            let mut error =
                *self.error(start..start + 1, "expected a name or a directive after `<`");
            if children == Children::Named && self.at("<") {
                error = error.note("a template comes after `==>`, which this production lacks");
            }
            return Err(Box::new(error.note("a literal that holds `<` must be quoted")));
        }
        let is_spaced = self.offset() > start + 1;
        let symbol = self.take_qualified_word();
        let repetitions =
            [("?", Repetition::Optional), ("*", Repetition::Star), ("+", Repetition::Plus)];
        let repetition = repetitions.into_iter().find(|(sign, _)| self.eat(sign)).map(|it| it.1);
        let repeats = matches!(repetition, Some(Repetition::Star | Repetition::Plus));
        let separator = if repeats && self.at("\"") { Some(self.quoted_text()?) } else { None };
        let binder = self.binder(children)?;
        self.expect(">").map_err(|error| match is_spaced {
            true => Box::new(
                error.also(self.source().at(start..start + 1), "as a literal, this must be quoted"),
            ),
            false => error,
        })?;
        Ok(ItemKind::Child(Child { symbol, repetition, separator, binder }))
    }

    fn binder(&mut self, children: Children) -> Read<Option<Name>> {
        if !self.at_name() {
            return Ok(None);
        }
        if children == Children::Unnamed {
            let note = "a child has a name only in an extension, and never inside an attractor";
            return self.forgive(Box::new(self.expected("`>`").note(note))).map(|()| None);
        }
        Ok(Some(self.take_word()))
    }
}

fn directives(signs: &str) -> Vec<Directive> {
    let directive = |sign| match sign {
        '+' => Directive::Indent,
        '-' => Directive::Dedent,
        _ => Directive::NewLine,
    };
    if signs.is_empty() { vec![Directive::NoSpace] } else { signs.chars().map(directive).collect() }
}
