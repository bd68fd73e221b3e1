//! Reads regular expressions, with one method for each level of precedence.

use regex_syntax::hir::{Class, HirKind};

use super::cursor::starts_name;
use super::{Cursor, Read};
use crate::source::Span;
use crate::syntax::Regex;

impl Cursor<'_> {
    /// Takes `{ R }`, or `{ }` for the empty text.
    pub(super) fn braced_regex(&mut self) -> Read<Regex> {
        self.expect("{")?;
        let regex = if self.at("}") { Regex::Text(String::new()) } else { self.union()? };
        self.expect("}")?;
        Ok(regex)
    }

    /// Goes on to the terminal that is defined at `name`. Gives the span of its expression, and
    /// whether that has a `|` outside all parentheses.
    pub(crate) fn regex_after(mut self, name: Span) -> Read<(Span, bool)> {
        self.offset = name.end;
        self.expect("=")?;
        self.expect("{")?;
        let start = self.token_start();
        self.intersection()?;
        let has_union = self.eat("|");
        if has_union {
            self.union()?;
        }
        Ok((self.span_from(start), has_union))
    }

    fn union(&mut self) -> Read<Regex> {
        Ok(joined(self.separated("|", Self::intersection)?, Regex::Union))
    }

    fn intersection(&mut self) -> Read<Regex> {
        Ok(joined(self.separated("&", Self::from_to)?, Regex::Intersection))
    }

    #[expect(clippy::wrong_self_convention, reason = "the paper's name for `R .. S`")]
    fn from_to(&mut self) -> Read<Regex> {
        let mut regex = self.sequence()?;
        while self.eat("..") {
            regex = Regex::FromTo(Box::new(regex), Box::new(self.sequence()?));
            self.check_nesting(regex.height())?;
        }
        Ok(regex)
    }

    fn sequence(&mut self) -> Read<Regex> {
        let mut parts = vec![self.complement()?];
        while !self.at_end_of_sequence() {
            match (parts.last_mut(), self.complement()?) {
                (Some(Regex::Text(text)), Regex::Text(more)) => text.push_str(&more),
                (_, part) => parts.push(part),
            }
        }
        Ok(joined(parts, Regex::Sequence))
    }

    fn at_end_of_sequence(&mut self) -> bool {
        self.at("..")
            || self.rest().is_empty()
            || self.rest().starts_with(['|', '&', ')', '}']) && !self.at("&&")
    }

    fn complement(&mut self) -> Read<Regex> {
        if self.eat("~") {
            return Ok(Regex::Complement(Box::new(self.nested(Self::complement)?)));
        }
        let mut regex = self.atom()?;
        while let Some((min, max)) = self.repetition()? {
            regex = Regex::Repeat { body: Box::new(regex), min, max };
            self.check_nesting(regex.height())?;
        }
        Ok(regex)
    }

    fn repetition(&mut self) -> Read<Option<(u32, Option<u32>)>> {
        for (operator, bounds) in [("*", (0, None)), ("+", (1, None)), ("?", (0, Some(1)))] {
            if self.eat(operator) {
                return Ok(Some(bounds));
            }
        }
        let start = self.offset();
        if self.at_empty_braces() || !self.eat("{") {
            return Ok(None);
        }
        let min = self.number()?;
        let max = if self.eat(",") { self.number()? } else { min };
        self.expect("}")?;
        if max < min {
            return Err(self.error(self.span_from(start), "the smaller count must come first"));
        }
        Ok(Some((min, Some(max))))
    }

    fn at_empty_braces(&self) -> bool {
        let mut ahead = self.clone();
        ahead.eat("{") && ahead.at("}")
    }

    fn atom(&mut self) -> Read<Regex> {
        if self.at_empty_braces() {
            return self.braced_regex();
        }
        if self.at_end_of_sequence()
            || self.rest().starts_with(['*', '+', '?', '{'])
            || self.at_unclosed_comment()
        {
            let error = self.expected("a regular expression");
            self.forgive(Box::new(error.note("to match an operator itself, put it in quotes")))?;
            return Ok(Regex::Text(String::new()));
        }
        if self.eat("(") {
            let regex = self.nested(Self::union)?;
            self.expect(")")?;
            Ok(regex)
        } else if self.at("\"") {
            self.quoted_text().map(Regex::Text)
        } else if self.at("[") {
            self.class()
        } else if self.at("\\p{") {
            Ok(Regex::Class { ranges: self.property()?, negated: false })
        } else if self.eat(".") {
            Ok(Regex::Class { ranges: Vec::new(), negated: true })
        } else if self.at("&&") {
            Ok(Regex::Text(self.take_while(|next| next == '&').to_owned()))
        } else if self.rest().strip_prefix('<').is_some_and(|rest| rest.starts_with(starts_name)) {
            self.advance(1);
            let name = self.qualified_name("a terminal's name")?;
            self.expect(">")?;
            Ok(Regex::Terminal(name))
        } else {
            Ok(Regex::Text(self.character()?.into_iter().collect()))
        }
    }

    fn class(&mut self) -> Read<Regex> {
        let opened = self.expect("[")?.start;
        let negated = self.eat_adjacent("^");
        let mut ranges = Vec::new();
        while !self.eat_adjacent("]") {
            if self.rest().starts_with("\\p{") {
                ranges.extend(self.property()?);
                continue;
            }
            let start = self.offset();
            let first = self.enclosed_character(opened, "class")?;
            let mut last = first;
            if !self.rest().starts_with("-]") && self.eat_adjacent("-") {
                if self.rest().starts_with("\\p{") {
                    return Err(self.error(self.span_from(start), "a property cannot end a range"));
                }
                last = self.enclosed_character(opened, "class")?;
            }
            if last < first {
                return Err(self.error(self.span_from(start), "this range runs backwards"));
            }
            ranges.push((first, last));
        }
        Ok(Regex::Class { ranges, negated })
    }

    /// Takes `\p{Name}`.
    fn property(&mut self) -> Read<Vec<(char, char)>> {
        let start = self.expect("\\p{")?.start;
        let name = self.take_while(|next| next.is_ascii_alphanumeric() || "_-= ".contains(next));
        if !self.eat_adjacent("}") {
            return Err(self.error(self.span_from(start), "expected a property's name and `}`"));
        }
        unicode_property(name).ok_or_else(|| {
            self.error(self.span_from(start), format!("`{name}` is no Unicode property"))
        })
    }
}

fn unicode_property(name: &str) -> Option<Vec<(char, char)>> {
    match regex_syntax::parse(&format!("\\p{{{name}}}")).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => {
            Some(class.iter().map(|range| (range.start(), range.end())).collect())
        }
        // A property of one character, such as `Zl`, comes back as that character.
        HirKind::Literal(bytes) => {
            Some(str::from_utf8(&bytes.0).ok()?.chars().map(|only| (only, only)).collect())
        }
        _ => None,
    }
}

fn joined(mut parts: Vec<Regex>, join: fn(Vec<Regex>) -> Regex) -> Regex {
    if parts.len() == 1 { parts.remove(0) } else { join(parts) }
}
