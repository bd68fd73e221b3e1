//! Renders the diagnostics of a run as one SARIF 2.1.0 log, in the subset that GitHub's code
//! scanning accepts. It rejects a whole log for one result that has no place in a file, so such a
//! diagnostic becomes a notification of the run.

mod artifacts;
mod fingerprints;

use metafront_preprocessor::{Code, Diagnostic, Fix, Label, Location, Position, Severity};
use serde_json::{Value, json};

use self::artifacts::Artifacts;
use self::fingerprints::Fingerprints;
use super::explain::explanation;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// GitHub rejects a log with more results, or with more places in one.
const MAX_RESULTS: usize = 25_000;
const MAX_PLACES: usize = 1_000;

/// Holds each entry as text. Diagnostics would keep every faulty source in memory, and trees of
/// JSON are ten times as large.
#[derive(Default)]
pub(crate) struct Log {
    errors: Vec<String>,
    warnings: Vec<String>,
    notifications: Vec<String>,
    artifacts: Artifacts,
    fingerprints: Fingerprints,
}

impl Log {
    pub(crate) fn add(&mut self, diagnostic: &Diagnostic) {
        let (mut places, mut remarks) = (Vec::new(), Vec::new());
        for label in diagnostic.primary.iter().chain(&diagnostic.secondary) {
            match self.artifacts.of(&label.location.source) {
                Some(artifact) if places.len() < MAX_PLACES => places.push((label, artifact)),
                _ => remarks.push(in_words(label)),
            }
        }
        let home = places.first().map(|&(label, _)| label);
        let text = text(diagnostic, home, remarks);
        let mut locations = places.into_iter().enumerate().map(location);
        let rule_index = Code::ALL.iter().position(|&code| code == diagnostic.code);
        let mut entry = json!({ "level": diagnostic.severity.as_str(), "message": message(&text) });
        entry["ruleId"] = diagnostic.code.as_str().into();
        entry["ruleIndex"] = rule_index.into();
        let Some(home) = home else { return self.notifications.push(notification(entry)) };

        entry["locations"] = locations.next().into_iter().collect();
        entry["relatedLocations"] = locations.collect();
        entry["fixes"] = diagnostic.fixes().filter_map(|fix| self.fix(fix)).collect();
        entry["partialFingerprints"] =
            json!({ "primaryLocationLineHash": self.fingerprints.of_line(&home.location) });
        match diagnostic.severity {
            Severity::Error => self.errors.push(entry.to_string()),
            _ => self.warnings.push(entry.to_string()),
        }
    }

    /// A run is successful if the tool did its work, whatever it found. Each entry has a line.
    pub(crate) fn render(self, is_successful: bool) -> String {
        let (mut results, mut notifications) = (self.errors, self.notifications);
        results.extend(self.warnings);
        let surplus = results.split_off(results.len().min(MAX_RESULTS));
        let reread = |entry: String| serde_json::from_str(&entry).expect("it was written as JSON");
        notifications.extend(surplus.into_iter().map(reread).map(notification));

        let tool = json!({ "driver": {
            "name": "metafront",
            "version": env!("CARGO_PKG_VERSION"),
            "semanticVersion": env!("CARGO_PKG_VERSION"),
            "rules": Value::from_iter(Code::ALL.iter().copied().map(rule)),
        }});
        let (bases, folder) = (Artifacts::bases(), Artifacts::working_directory());
        let (results, notifications) = (results.join(",\n"), notifications.join(",\n"));
        format!(
            r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{
"tool":{tool},
"originalUriBaseIds":{bases},
"columnKind":"unicodeCodePoints","newlineSequences":["\r\n","\n","\r"],
"invocations":[{{"executionSuccessful":{is_successful},"workingDirectory":{folder},"toolExecutionNotifications":[
{notifications}]}}],
"results":[
{results}]}}]}}
"#
        )
    }

    /// `None` if it changes nothing, or a text that has no file.
    fn fix(&mut self, fix: &Fix) -> Option<Value> {
        let mut edits = Vec::from_iter(&fix.edits);
        edits.sort_by_key(|edit| (edit.location.source.name(), edit.location.span));
        let files = edits.chunk_by(|one, other| one.location.source == other.location.source);
        let changes = files.map(|edits| {
            let replacements = edits.iter().map(|edit| {
                json!({
                    "deletedRegion": region(&edit.location),
                    "insertedContent": { "text": edit.replacement },
                })
            });
            Some(json!({
                "artifactLocation": self.artifacts.of(&edits[0].location.source)?,
                "replacements": Value::from_iter(replacements),
            }))
        });
        let changes = changes.collect::<Option<Vec<_>>>().filter(|it| !it.is_empty())?;
        Some(json!({ "description": message(&fix.message), "artifactChanges": changes }))
    }
}

fn rule(code: Code) -> Value {
    json!({
        "id": code.as_str(),
        "shortDescription": message(code.cause()),
        "fullDescription": message(code.cause()),
        "help": message(explanation(code)),
        "defaultConfiguration": { "level": code.severity().as_str() },
    })
}

/// What a result says, in the form of a notification.
fn notification(mut result: Value) -> String {
    let mut entry = json!({
        "level": result["level"].take(),
        "message": result["message"].take(),
        "associatedRule": { "id": result["ruleId"].take(), "index": result["ruleIndex"].take() },
    });
    if let Some(locations) = result.get_mut("locations") {
        entry["locations"] = locations.take();
    }
    entry.to_string()
}

/// All that a diagnostic says, with the label at its `home` and the `remarks` on other places.
fn text(diagnostic: &Diagnostic, home: Option<&Label>, remarks: Vec<String>) -> String {
    let mut lines = vec![diagnostic.message.clone()];
    lines.extend(home.map(|label| label.message.clone()));
    lines.extend(remarks);
    lines.extend(diagnostic.example.iter().map(|text| format!("example: {text}")));
    lines.extend(diagnostic.notes.iter().cloned());
    lines.retain(|line| !line.is_empty());
    // A rule may raise an empty message, and a result must have one.
    if lines.is_empty() { diagnostic.code.cause().to_owned() } else { lines.join("\n") }
}

/// A place that cannot be a location.
fn in_words(Label { location, message, .. }: &Label) -> String {
    let (name, Position { line, column }) = (location.source.name(), location.position());
    let separator = if message.is_empty() { "" } else { ": " };
    format!("at {name}:{line}:{column}{separator}{message}")
}

fn location((id, (label, artifact)): (usize, (&Label, Value))) -> Value {
    let physical = json!({ "artifactLocation": artifact, "region": region(&label.location) });
    let mut location = json!({ "id": id, "physicalLocation": physical });
    if !label.message.is_empty() {
        location["message"] = message(&label.message);
    }
    location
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
