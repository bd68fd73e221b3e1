//! Gives one view of the two kinds of data: JSON, and the syntax tree of a program. A parsed JSON
//! value has no position, so that is searched for only when a message needs it.

use std::borrow::Cow;
use std::collections::HashMap;

use metafront_languages::{Code, Diagnostic, Language, Location, Read, Source};
use metafront_specificity::{Node, NodeKind};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::syntax::template_module::Shape;

#[derive(Clone, Copy)]
pub(super) enum Datum<'d> {
    Json(&'d Value),
    Node(Node<'d>),
}

#[derive(Clone, Copy)]
pub(super) struct Data<'d> {
    pub(super) source: &'d Source,
    pub(super) root: Datum<'d>,
    /// That of a program.
    pub(super) language: Option<&'d Language>,
}

pub(super) fn read_json(source: &Source) -> Read<Value> {
    serde_json::from_str(source.text()).map_err(|error| {
        let lines = source.text().split_inclusive('\n').take(error.line().saturating_sub(1));
        let at = source.text().floor_char_boundary(
            lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1),
        );
        let message = error.to_string();
        let message = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        Box::new(
            Diagnostic::new(Code::Syntax, format!("the data is no JSON: {message}"))
                .at(source.at(at..at), ""),
        )
    })
}

impl<'d> Datum<'d> {
    /// The number of its elements, if it is a list.
    pub(super) fn len(self) -> Option<usize> {
        match self {
            Self::Json(value) => value.as_array().map(Vec::len),
            Self::Node(node) => (node.kind() == NodeKind::List).then(|| node.children().len()),
        }
    }

    pub(super) fn element(self, index: usize) -> Option<Self> {
        match self {
            Self::Json(value) => value.get(index).map(Self::Json),
            Self::Node(node) => (index < self.len()?).then(|| Self::Node(node.child(index))),
        }
    }

    /// A field, or an element by its number.
    pub(super) fn part(self, step: &str) -> Option<Self> {
        match self {
            Self::Json(Value::Object(fields)) => fields.get(step).map(Self::Json),
            _ => self.element(step.parse().ok()?),
        }
    }

    pub(super) fn is_present(self) -> bool {
        match self {
            Self::Json(Value::Null | Value::Bool(false)) => false,
            Self::Json(Value::String(text)) => !text.is_empty(),
            _ => self.len() != Some(0),
        }
    }
}

impl<'d> Data<'d> {
    pub(super) fn text(self, datum: Datum<'d>) -> Option<Cow<'d, str>> {
        match datum {
            Datum::Json(Value::String(text)) => Some(text.into()),
            Datum::Json(value @ (Value::Number(_) | Value::Bool(_))) => {
                Some(value.to_string().into())
            }
            Datum::Node(node) if matches!(node.kind(), NodeKind::Token(_)) => {
                Some(self.language?.tables().unescape(&self.source.text()[node.span()]))
            }
            _ => None,
        }
    }

    /// The error that `datum` has this `fault`, at its place and with the template's.
    pub(super) fn blame(
        self,
        datum: Datum<'d>,
        fault: &str,
        template: Option<&Location>,
    ) -> Box<Diagnostic> {
        let (name, at) = self.place(datum);
        let error = Diagnostic::new(Code::BadData, format!("{name} {fault}")).at(at, "");
        Box::new(
            template
                .into_iter()
                .fold(error, |error, at| error.also(at.clone(), "in this template")),
        )
    }

    /// What to call `datum`, and where it is.
    pub(super) fn place(self, datum: Datum<'d>) -> (String, Location) {
        let (root, wanted) = match (self.root, datum) {
            (Datum::Json(root), Datum::Json(wanted)) => (root, wanted),
            (_, Datum::Node(node)) => return ("this".to_owned(), self.source.at(node.span())),
            (Datum::Node(_), Datum::Json(_)) => unreachable!("a tree holds no JSON"),
        };
        let (mut name, mut text) = ("data".to_owned(), self.source.text().trim());
        for step in steps_to(root, wanted).unwrap_or_default().into_iter().rev() {
            let inner = match step {
                Ok(field) => {
                    name += &format!(".{}", field.escape_debug());
                    serde_json::from_str::<HashMap<String, &RawValue>>(text)
                        .ok()
                        .and_then(|it| it.get(field).copied())
                }
                Err(index) => {
                    name += &format!("[{index}]");
                    serde_json::from_str::<Vec<&RawValue>>(text)
                        .ok()
                        .and_then(|it| it.get(index).copied())
                }
            };
            text = inner.map_or(text, RawValue::get);
        }
        let start = text.as_ptr() as usize - self.source.text().as_ptr() as usize;
        let length = if wanted.is_object() || wanted.is_array() { 1 } else { text.len() };
        (format!("`{name}`"), self.source.at(start..start + length))
    }

    /// Recurses only as deep as `shape` is.
    pub(super) fn conform(
        self,
        value: &'d Value,
        shape: &Shape,
        declared: Option<&Location>,
    ) -> Read<()> {
        let wanted = match (shape, value) {
            (Shape::Any, _)
            | (Shape::String, Value::String(_))
            | (Shape::Number, Value::Number(_))
            | (Shape::Boolean, Value::Bool(_)) => return Ok(()),
            (Shape::List(shape), Value::Array(elements)) => {
                return elements.iter().try_for_each(|it| self.conform(it, shape, declared));
            }
            (Shape::Object(fields), Value::Object(given)) => {
                return fields.iter().try_for_each(|field| match given.get(&field.name) {
                    None | Some(Value::Null) if field.is_optional => Ok(()),
                    None => Err(self.blame(
                        Datum::Json(value),
                        &format!("has no `{}`", field.name),
                        declared,
                    )),
                    Some(value) => self.conform(value, &field.shape, declared),
                });
            }
            (Shape::String, _) => "is no string",
            (Shape::Number, _) => "is no number",
            (Shape::Boolean, _) => "is no boolean",
            (Shape::List(_), _) => "is no list",
            (Shape::Object(_), _) => "is no object",
        };
        Err(self.blame(Datum::Json(value), wanted, declared))
    }
}

/// The fields and indexes that lead to `wanted`, the last first. serde_json bounds the depth.
fn steps_to<'v>(from: &'v Value, wanted: &Value) -> Option<Vec<Result<&'v str, usize>>> {
    if std::ptr::eq(from, wanted) {
        return Some(Vec::new());
    }
    let fields =
        from.as_object().into_iter().flatten().map(|(name, value)| (Ok(name.as_str()), value));
    let elements =
        from.as_array().into_iter().flatten().enumerate().map(|(index, value)| (Err(index), value));
    fields
        .chain(elements)
        .find_map(|(step, value)| Some([steps_to(value, wanted)?, vec![step]].concat()))
}
