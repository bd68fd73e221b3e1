//! Finds notation that was written out of habit, and is legal here with another meaning: the
//! operators of EBNF, which are literals in a production, and escapes such as `\d`, which are letters.
//!
//! Quotes say that a literal is meant, so nothing in them is suspicious.

use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::limits::Limits;
use crate::read::Cursor;
use crate::source::{Source, Span};
use crate::syntax::{Declaration, Item, ItemKind, LanguageModule, Name};

const SIGNS: [char; 3] = ['?', '*', '+'];
const CLOSERS: [char; 3] = [')', ']', '}'];

/// A `suspicious` for each such place in `module`, whose text is `source`.
pub fn suspicious_notation(
    module: &LanguageModule,
    source: &Source,
    limits: Limits,
) -> Vec<Diagnostic> {
    let mut search = Search { source, warnings: Vec::new() };
    for declaration in &module.declarations {
        match declaration {
            Declaration::Terminal { name, .. } => search.regex(name, limits),
            Declaration::Production(it) => search.items(&it.items, &it.nonterminal),
            _ => {}
        }
    }
    search.warnings
}

struct Search<'s> {
    source: &'s Source,
    warnings: Vec<Diagnostic>,
}

impl<'s> Search<'s> {
    fn written(&self, span: Span) -> &'s str {
        &self.source.text()[span.range()]
    }

    /// The text of a literal that has no quotes.
    fn bare(&self, item: &Item) -> Option<&'s str> {
        let written = self.written(item.span);
        (matches!(item.kind, ItemKind::Literal(_)) && !written.starts_with('"')).then_some(written)
    }

    /// Searches a right-hand side of `owner`, or an attractor in it.
    fn items(&mut self, items: &[Item], owner: &Name) {
        for (index, item) in items.iter().enumerate() {
            if let ItemKind::Attractor(inner) = &item.kind {
                self.items(inner, owner);
            }
            let Some(written) = self.bare(item) else { continue };
            let before = items[..index].last().filter(|it| it.span.end == item.span.start);
            let after = items.get(index + 1).filter(|it| it.span.start == item.span.end);
            let found = (before.and_then(|before| self.repeated_item(before, item, after)))
                .or_else(|| self.repeated_group(item.span, written))
                .or_else(|| self.class_in_literal(item.span, written));
            self.warnings.extend(found);
        }
        self.warnings.extend(self.alternatives(items, owner));
    }

    fn literal(&self, span: Span, meant: &str, cure: String) -> Diagnostic {
        let written = self.written(span);
        Diagnostic::new(Code::Suspicious, format!("`{written}` is a literal, not {meant}"))
            .at(self.source.at(span), "")
            .note(cure)
            .note(format!("if the literal is meant, put it in quotes: `\"{written}\"`"))
    }

    /// `<X>*` or `"a"?`, where `sign` touches the item `before` it, and perhaps one `after` it.
    fn repeated_item(
        &self,
        before: &Item,
        sign: &Item,
        after: Option<&Item>,
    ) -> Option<Diagnostic> {
        let written = self.written(sign.span);
        let rest = written.strip_prefix(SIGNS)?;
        // `<A>+<B>` is an operator that was written tightly.
        if !rest.starts_with(CLOSERS) && (!rest.is_empty() || after.is_some()) {
            return None;
        }
        let operator = &written[..1];
        let cure = match &before.kind {
            ItemKind::Child(child) if child.repetition.is_none() => {
                let binder = child.binder.iter().map(|it| format!(" {}", it.text));
                let (symbol, binder) = (&child.symbol.text, String::from_iter(binder));
                format!("the sign goes inside the brackets: `<{symbol}{operator}{binder}>`")
            }
            ItemKind::Literal(_) => own_nonterminal(operator),
            _ => return None,
        };
        Some(self.literal(sign.span, "a repetition", cure))
    }

    /// `)*` or `]?`, also at the end of a longer literal, and the `,?` of an optional separator.
    fn repeated_group(&self, span: Span, written: &str) -> Option<Diagnostic> {
        let repeats = |&(at, _): &(usize, &str)| {
            let (before, after) = (&written[..at], &written[at + 1..]);
            let closes = before.strip_suffix(CLOSERS).is_some_and(|it| !it.ends_with('\\'));
            (closes || [",", "\\;"].contains(&before))
                && (after.is_empty() || after.starts_with(CLOSERS))
        };
        let (_, operator) = written.match_indices(SIGNS).find(repeats)?;
        Some(self.literal(span, "a repetition", own_nonterminal(operator)))
    }

    /// `\d+` in a production. An escape that starts a word, such as `\section`, is no class.
    fn class_in_literal(&self, span: Span, written: &str) -> Option<Diagnostic> {
        let mut characters = written.chars();
        while characters.any(|it| it == '\\') {
            if let Some(class) = characters.next().and_then(Class::of)
                && !characters.as_str().starts_with(char::is_alphabetic)
            {
                let cure = format!(
                    "only a terminal has classes: declare `terminal T = {{ {} }}`, and write `<T>`",
                    class.spelling()
                );
                return Some(self.literal(span, "a class of characters", cure));
            }
        }
        None
    }

    /// The first `|` of `items`, unless the bars make more sense as tokens than as alternatives.
    fn alternatives(&self, items: &[Item], owner: &Name) -> Option<Diagnostic> {
        let is_bar = |item: &Item| self.bare(item) == Some("|");
        let bar = items.iter().position(is_bar)?;
        let is_consumed =
            |item: &&Item| matches!(item.kind, ItemKind::Literal(_) | ItemKind::Child(_));
        let choices: Vec<Vec<&str>> = (items.split(is_bar))
            .map(|choice| choice.iter().filter(is_consumed).map(|it| self.symbol(it)).collect())
            .collect();
        // Nobody means a choice that is empty, is `owner` itself, or is the same as the next.
        let is_operator = choices.iter().any(|it| it.is_empty() || it[..] == [&*owner.text])
            || choices.windows(2).any(|pair| pair[0] == pair[1]);
        // As in `[ <Expression> | <Generators> ]`.
        let opened = choices[0].iter().rfind(|it| ["(", "[", "{", "]", "}"].contains(it));
        let is_comprehension = matches!(opened, Some(&"[" | &"{"))
            && choices.len() == 2
            && items[..bar].last().is_some_and(|it| matches!(it.kind, ItemKind::Child(_)));
        let cure = format!(
            "each alternative is a production with a label: `{}[one] --> … ; [other] --> … ;`",
            owner.text
        );
        (!is_operator && !is_comprehension).then(|| self.literal(items[bar].span, "a choice", cure))
    }

    /// The name of a single child, or else the item as it is written.
    fn symbol(&self, item: &Item) -> &'s str {
        match &item.kind {
            ItemKind::Child(child) if child.repetition.is_none() => self.written(child.symbol.span),
            _ => self.written(item.span),
        }
    }

    /// Searches the regular expression of the terminal that is defined at `name`.
    fn regex(&mut self, name: &Name, limits: Limits) {
        let mut cursor = Cursor::new(self.source, limits);
        let Ok((span, _)) = cursor.clone().regex_after(name.span) else { return };
        cursor.advance(span.start - cursor.offset());
        let mut is_in_class = false;
        while cursor.offset() < span.end {
            let (start, mut ahead) = (cursor.offset(), cursor.rest().chars());
            match ahead.next() {
                Some('"') if !is_in_class => _ = cursor.quoted_text(),
                Some('\\') => {
                    let escaped = ahead.next();
                    cursor.advance(1 + escaped.map_or(0, char::len_utf8));
                    let (class, span) = (escaped.and_then(Class::of), cursor.span_from(start));
                    self.warnings.extend(class.map(|it| self.escape(span, it, is_in_class)));
                }
                Some(next) => {
                    is_in_class = next == '[' || is_in_class && next != ']';
                    cursor.advance(next.len_utf8());
                }
                None => break,
            }
            if !is_in_class {
                cursor.skip_trivia();
            }
        }
    }

    fn escape(&self, span: Span, class: Class, is_in_class: bool) -> Diagnostic {
        let (written, location) = (self.written(span), self.source.at(span));
        let message =
            format!("`{written}` is the letter `{}`, not a class of characters", &written[1..]);
        let warning = Diagnostic::new(Code::Suspicious, message).at(location.clone(), "");
        if is_in_class && class.is_negated {
            let spelling = class.spelling();
            return warning.note(format!("write `{spelling}` beside this class, joined by `|`"));
        }
        let replacement = if is_in_class { class.members.to_owned() } else { class.spelling() };
        let cure = format!("write `{replacement}`");
        // Beside a `-`, the letter ends a range, which the members would tear apart.
        let (before, after) = self.source.text().split_at(span.start);
        let after = &after[written.len()..];
        let in_range = before.ends_with('-') || after.starts_with('-') && !after.starts_with("-]");
        let warning = warning.note(format!("those characters are spelt `{replacement}` here"));
        match is_in_class && in_range {
            true => warning,
            false => warning.fix(cure, vec![Edit { location, replacement }]),
        }
    }
}

fn own_nonterminal(operator: &str) -> String {
    format!("give that part a nonterminal, `Part[part] --> … ;`, and write `<Part{operator}>`")
}

/// What an escape stands for in other notations of regular expressions.
#[derive(Clone, Copy)]
struct Class {
    members: &'static str,
    is_negated: bool,
}

impl Class {
    fn of(letter: char) -> Option<Self> {
        let members = match letter.to_ascii_lowercase() {
            'd' => "0-9",
            's' => r" \t\n\r\f",
            'w' => "a-zA-Z0-9_",
            _ => return None,
        };
        Some(Self { members, is_negated: letter.is_ascii_uppercase() })
    }

    fn spelling(self) -> String {
        format!("[{}{}]", if self.is_negated { "^" } else { "" }, self.members)
    }
}
