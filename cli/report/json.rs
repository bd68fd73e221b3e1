//! Renders a diagnostic for programs: one object on one line.

use std::borrow::Cow;

use metafront_preprocessor::{Diagnostic, Edit, Label, Position};
use serde::Serialize;

use super::shown_path;

#[derive(Serialize)]
struct Message<'d> {
    severity: &'static str,
    code: &'static str,
    message: &'d str,
    file: Option<Cow<'d, str>>,
    line: Option<usize>,
    column: Option<usize>,
    labels: Vec<JsonLabel<'d>>,
    notes: &'d [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    example: Option<&'d str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fix: Option<Fix<'d>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    alternative: Option<Fix<'d>>,
}

#[derive(Serialize)]
struct Fix<'d> {
    message: &'d str,
    edits: Vec<Replacement<'d>>,
}

impl<'d> From<&'d metafront_preprocessor::Fix> for Fix<'d> {
    fn from(fix: &'d metafront_preprocessor::Fix) -> Self {
        Self { message: &fix.message, edits: fix.edits.iter().map(Replacement::from).collect() }
    }
}

#[derive(Serialize)]
struct Replacement<'d> {
    file: Cow<'d, str>,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    replacement: &'d str,
}

impl<'d> From<&'d Edit> for Replacement<'d> {
    fn from(Edit { location, replacement }: &'d Edit) -> Self {
        let Position { line, column } = location.position();
        let Position { line: end_line, column: end_column } =
            location.source.position(location.span.end);
        Self {
            file: shown_path(location.source.name()),
            line,
            column,
            end_line,
            end_column,
            replacement,
        }
    }
}

#[derive(Serialize)]
struct JsonLabel<'d> {
    file: Cow<'d, str>,
    line: usize,
    column: usize,
    message: &'d str,
}

impl<'d> From<&'d Label> for JsonLabel<'d> {
    fn from(Label { location, message, .. }: &'d Label) -> Self {
        let Position { line, column } = location.position();
        Self { file: shown_path(location.source.name()), line, column, message }
    }
}

pub(crate) fn render(diagnostic: &Diagnostic) -> String {
    let primary = diagnostic.primary.as_ref().map(JsonLabel::from);
    let message = Message {
        severity: diagnostic.severity.as_str(),
        code: diagnostic.code.as_str(),
        message: &diagnostic.message,
        file: primary.as_ref().map(|place| place.file.clone()),
        line: primary.as_ref().map(|place| place.line),
        column: primary.as_ref().map(|place| place.column),
        labels: diagnostic.primary.iter().chain(&diagnostic.secondary).map(Into::into).collect(),
        notes: &diagnostic.notes,
        example: diagnostic.example.as_deref(),
        fix: diagnostic.fix.as_ref().map(Fix::from),
        alternative: diagnostic.alternative.as_ref().map(Fix::from),
    };
    serde_json::to_string(&message).expect("strings and numbers always serialize") + "\n"
}
