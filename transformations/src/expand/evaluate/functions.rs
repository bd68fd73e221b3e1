//! Evaluates arithmetic and the functions of text, and makes tokens out of text.
//!
//! Text keeps the input's `\u` escapes if the target reads them too, so that a copy stays exact. A
//! function that looks at characters sees them with the escapes decoded, except in verbatim text.

use std::borrow::Cow;

use metafront_languages::Limit;

use super::checks::Fault;
use super::frames::FrameId;
use super::text::TextId;
use super::{Datum, Machine};
use crate::emit::allowance::OverLimit;
use crate::expand::value::{GroupMember, Role, Shape, Value, ValueId};
use crate::rules::pass::{Function, Lexical};
use crate::rules::template::{Joint, Space};

/// The memory for each character of a text that is spelt out: its bytes, and a copy without escapes.
const SPELLING_WEIGHT: usize = 8;

/// The memory for each byte of a token that a lexical transformer reads, one rule at a time.
const LEXICAL_WEIGHT: usize = 96;

impl<'a> Machine<'a> {
    pub(super) fn apply(
        &mut self,
        frame: FrameId,
        function: Function,
        arguments: &[Datum],
    ) -> Result<Datum, OverLimit> {
        if arguments.iter().any(|it| matches!(it, Datum::Failed)) {
            return Ok(Datum::Failed);
        }
        let mut numbers = arguments
            .iter()
            .filter_map(|it| if let Datum::Number(it) = it { Some(*it) } else { None });
        let mut fold = |operation: fn(i64, i64) -> Option<i64>| {
            let first = numbers.next().unwrap_or(0);
            numbers.try_fold(first, operation).map(Datum::Number).ok_or(Fault::Overflow)
        };
        let is_true = |it: &Datum| matches!(it, Datum::Boolean(true));
        let outcome = match function {
            Function::Sum => fold(i64::checked_add),
            Function::Difference => fold(i64::checked_sub),
            Function::Product => fold(i64::checked_mul),
            Function::Max => fold(|left, right| Some(left.max(right))),
            Function::Min => fold(|left, right| Some(left.min(right))),
            Function::Any => Ok(Datum::Boolean(arguments.iter().any(is_true))),
            Function::All => Ok(Datum::Boolean(arguments.iter().all(is_true))),
            Function::Not => Ok(Datum::Boolean(!is_true(&arguments[0]))),
            Function::Compare(comparison) => {
                Ok(Datum::Boolean(self.compare(arguments[0], comparison, arguments[1])?))
            }
            Function::IsEmpty => {
                let list = self.target(arguments[0]);
                Ok(Datum::Boolean(self.values.size(list).bytes == 0))
            }
            Function::Splice => Ok(self.splice(arguments)?),
            Function::Concatenation => {
                let parts = arguments.iter().map(|&it| self.text(it)).collect::<Result<_, _>>()?;
                Ok(Datum::Text(self.texts.join(parts)?))
            }
            Function::Length => self
                .length(arguments[0])?
                .try_into()
                .map(Datum::Number)
                .map_err(|_| Fault::Overflow),
            Function::Number => {
                let text = self.characters(arguments[0])?;
                text.parse().map(Datum::Number).map_err(|_| Fault::NoNumber(text))
            }
            Function::Text(function) => {
                let text = function.apply(&self.characters(arguments[0])?);
                Ok(Datum::Text(self.leaf(text.into())?))
            }
            Function::File => Ok(self.verbatim(self.file.file_name())),
            Function::Defined => {
                let name = self.characters(arguments[0])?;
                Ok(Datum::Boolean(self.file.settings.get(&name).is_some()))
            }
            Function::Setting => {
                let name = self.characters(arguments[0])?;
                self.setting(name)
            }
            Function::Lexical(lexical) => {
                let text = self.characters(arguments[0])?;
                match self.pass.source.grammar()[lexical.source].language.contains(&text) {
                    true => Ok(self.transform_token(lexical, &text, self.last_token(frame))?),
                    false => Err(Fault::NoSourceToken(text, lexical.source)),
                }
            }
            Function::Token(terminal) => {
                let (text, target) = (self.spell(arguments[0], |it| it.into())?, &self.pass.target);
                match target.grammar()[terminal].language.contains(&target.tables().unescape(&text))
                {
                    true => Ok(self.made_token(text, self.last_token(frame))),
                    false => Err(Fault::NoTargetToken(text, terminal)),
                }
            }
        };
        Ok(outcome.unwrap_or_else(|fault| {
            self.find(frame, self.frame(frame).node.tokens(), fault);
            Datum::Failed
        }))
    }

    /// What `lexical` makes of a text that stands at the token `place`.
    pub(super) fn transform_token(
        &mut self,
        lexical: Lexical,
        text: &str,
        place: usize,
    ) -> Result<Datum, OverLimit> {
        self.afford(text.len(), LEXICAL_WEIGHT)?;
        let (most, limit) = match self.allowance.memory / SPELLING_WEIGHT {
            most if most < self.allowance.bytes => (most, Limit::RuleBytes),
            _ => (self.allowance.bytes, self.allowance.tightest),
        };
        let result = self.pass.lexicals.apply(lexical.index, text, most).ok_or(OverLimit(limit))?;
        self.spend(result.len())?;
        Ok(if lexical.gives_token {
            self.made_token(result, place)
        } else {
            Datum::Text(self.leaf(result.into())?)
        })
    }

    /// A token of the input, as text.
    pub(super) fn spelling(&mut self, token: usize) -> Result<TextId, OverLimit> {
        let written = self.input.token(token);
        self.leaf(match self.pass.target.grammar().reads_unicode_escapes() {
            true => written.into(),
            false => self.pass.source.tables().unescape(written),
        })
    }

    /// The characters of a text, a number or a token.
    pub(super) fn characters(&mut self, datum: Datum) -> Result<String, OverLimit> {
        let tables = self.pass.target.tables();
        self.spell(datum, |it| tables.unescape(it))
    }

    pub(super) fn length(&mut self, datum: Datum) -> Result<usize, OverLimit> {
        self.text(datum).map(|text| self.texts.length(text))
    }

    fn spell(
        &mut self,
        datum: Datum,
        decode: impl Fn(&str) -> Cow<str>,
    ) -> Result<String, OverLimit> {
        let text = self.text(datum)?;
        self.afford(self.texts.length_to_spell(text)?, SPELLING_WEIGHT)?;
        self.texts.spell(text, decode)
    }

    /// The text of a value that is no group.
    pub(super) fn leaf_text(&self, leaf: ValueId) -> &str {
        match &self.values[leaf] {
            Value::Copy(run) => &self.input.text[self.input.span(run.tokens())],
            Value::Phrase(phrase) => &phrase.text,
            Value::Token(text) => text,
            Value::Group(_) => "",
        }
    }

    fn text(&mut self, datum: Datum) -> Result<TextId, OverLimit> {
        let text = match datum {
            Datum::Text(text) => return Ok(text),
            Datum::Number(number) => number.to_string(),
            Datum::Boolean(truth) => truth.to_string(),
            Datum::Target(token) => {
                self.values.leaves(token).for_each(|it| _ = self.lifts.changeable.remove(&it));
                self.values.leaves(token).map(|it| self.leaf_text(it)).collect()
            }
            Datum::Visit { .. } | Datum::Pending | Datum::Failed => String::new(),
        };
        self.leaf(text.into())
    }

    fn leaf(&mut self, text: Cow<'a, str>) -> Result<TextId, OverLimit> {
        self.spend(text.len())?;
        let length = self.pass.target.tables().unescape(&text).chars().count();
        Ok(self.texts.leaf(text, length))
    }

    fn made_token(&mut self, text: String, place: usize) -> Datum {
        let token = self.values.token(text);
        self.findings.places.insert(token, place);
        Datum::Target(token)
    }

    fn last_token(&self, frame: FrameId) -> usize {
        self.frame(frame).node.tokens().end.saturating_sub(1)
    }

    fn splice(&mut self, lists: &[Datum]) -> Result<Datum, OverLimit> {
        let joint = Joint { mode: None, space: Space::Blank, indent: 0 };
        let part = |&list: &Datum| GroupMember::new(self.target(list), joint, Role::Filling);
        let parts: Vec<_> = lists.iter().map(part).collect();
        self.values.group(Shape::List { written: None }, None, parts).map(Datum::Target)
    }
}
