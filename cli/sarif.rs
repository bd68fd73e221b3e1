//! Renders the diagnostics of a run as one SARIF 2.1.0 log, for code-scanning services.

use std::path::{MAIN_SEPARATOR, Path};

use metafront_preprocessor::{Code, Diagnostic, Fix, Label, Location, Source};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::explain;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// Holds results, not diagnostics, which would keep every faulty source in memory.
#[derive(Default)]
pub(crate) struct Log(Vec<Value>);

impl Log {
    pub(crate) fn add(&mut self, diagnostic: &Diagnostic) {
        let label = diagnostic.primary.iter().map(|label| label.message.clone());
        let example = diagnostic.example.iter().map(|text| format!("example: {text}"));
        let remarks = label.chain(example).chain(diagnostic.notes.iter().cloned());
        let text = (remarks.filter(|remark| !remark.is_empty()))
            .fold(diagnostic.message.clone(), |text, remark| text + "\n" + &remark);
        self.0.push(json!({
            "ruleId": diagnostic.code.as_str(),
            "ruleIndex": Code::ALL.iter().position(|&code| code == diagnostic.code),
            "level": diagnostic.severity.as_str(),
            "message": message(&text),
            "locations": Value::from_iter(diagnostic.primary.iter().zip(0..).map(location)),
            "relatedLocations": Value::from_iter(diagnostic.secondary.iter().zip(1..).map(location)),
            "fixes": Value::from_iter(diagnostic.fix.iter().filter(|it| !it.edits.is_empty()).map(fix)),
        }));
    }

    /// A run is successful if the tool did its work, whatever it found.
    pub(crate) fn render(self, is_successful: bool) -> String {
        let log = json!({
            "$schema": SCHEMA,
            "version": "2.1.0",
            "runs": [{
                "tool": { "driver": {
                    "name": "metafront",
                    "version": env!("CARGO_PKG_VERSION"),
                    "rules": Value::from_iter(Code::ALL.iter().copied().map(rule)),
                }},
                "invocations": [{ "executionSuccessful": is_successful }],
                "columnKind": "unicodeCodePoints",
                "newlineSequences": ["\r\n", "\n", "\r"],
                "results": self.0,
            }],
        });
        format!("{log:#}\n")
    }
}

fn rule(code: Code) -> Value {
    json!({
        "id": code.as_str(),
        "shortDescription": message(code.cause()),
        "help": message(explain::section(code).unwrap_or(code.cause())),
        "defaultConfiguration": { "level": code.severity().as_str() },
    })
}

fn location((label, id): (&Label, usize)) -> Value {
    let place = &label.location;
    let mut physical = json!({ "artifactLocation": { "uri": uri(&place.source) } });
    if !place.source.text().is_empty() {
        physical["region"] = region(place);
    }
    let mut location = json!({ "id": id, "physicalLocation": physical });
    if !label.message.is_empty() {
        location["message"] = message(&label.message);
    }
    location
}

fn fix(fix: &Fix) -> Value {
    let mut edits = Vec::from_iter(&fix.edits);
    edits.sort_by_key(|edit| (edit.location.source.name(), edit.location.span));
    let changes = edits.chunk_by(|one, other| one.location.source == other.location.source);
    let changes = changes.map(|edits| {
        let replacements = edits.iter().map(|edit| {
            json!({
                "deletedRegion": region(&edit.location),
                "insertedContent": { "text": edit.replacement },
            })
        });
        json!({
            "artifactLocation": { "uri": uri(&edits[0].location.source) },
            "replacements": Value::from_iter(replacements),
        })
    });
    json!({ "description": message(&fix.message), "artifactChanges": Value::from_iter(changes) })
}

fn region(location: &Location) -> Value {
    let (start, end) = (location.position(), location.source.position(location.span.end));
    json!({
        "startLine": start.line,
        "startColumn": start.column,
        "endLine": end.line,
        "endColumn": end.column,
    })
}

/// A single brace would start a placeholder (SARIF 3.11.5).
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}") })
}

fn uri(source: &Source) -> String {
    let name = source.name().replace(MAIN_SEPARATOR, "/");
    let escaped = |path| utf8_percent_encode(path, ESCAPED).to_string();
    if source.is_bundled() {
        format!("metafront:/bundled/{}", escaped(name.rsplit('/').next().unwrap_or(&name)))
    } else if !Path::new(source.name()).is_absolute() {
        escaped(&name)
    } else if let Some((drive, path)) = name.split_once(':').filter(|_| !name.starts_with('/')) {
        format!("file:///{drive}:{}", escaped(path))
    } else {
        format!("file://{}", escaped(&name))
    }
}
