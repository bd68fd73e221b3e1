//! Turns the text of a project file into its targets, and finds every mistake in it at once.

use std::ops::Range;
use std::path::{Path, PathBuf};

use metafront_languages::{Code, Diagnostic, Location, Source, undefined};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Target;
use crate::{Encoding, Layout};

const PROJECT_KEYS: &[&str] = &["search", "target"];
const TARGET_KEYS: &[&str] =
    &["use", "input", "output", "encoding", "layout", "define", "tests", "template"];
/// What a target with a `template` does not have.
const EXPANSION_KEYS: [&str; 4] = ["use", "layout", "define", "tests"];
const LAYOUTS: [(&str, Layout); 2] = [("lines", Layout::Lines), ("pretty", Layout::Pretty)];

pub(super) type Value<'t> = Spanned<DeValue<'t>>;

/// The search folders, and the targets.
type Contents = (Vec<PathBuf>, Vec<PlacedTarget>);

/// A target, and where its folders are written.
pub(super) struct PlacedTarget {
    pub(super) target: Target,
    pub(super) input: Location,
    pub(super) output: Location,
}

/// Paths in `source` start at `root`.
pub(super) fn project(source: &Source, root: &Path) -> Result<Contents, Vec<Diagnostic>> {
    Reader::read(source, root, |reader, table| reader.project(table))
}

/// TOML has no CR line ends. Every offset stays as it was.
fn without_lone_carriage_returns(text: &str) -> String {
    let parts: Vec<String> = text.split("\r\n").map(|part| part.replace('\r', "\n")).collect();
    parts.join("\r\n")
}

/// Whenever a method gives `None`, it has recorded why.
pub(super) struct Reader<'r> {
    source: &'r Source,
    root: &'r Path,
    errors: Vec<Diagnostic>,
}

impl Reader<'_> {
    /// Parses `source` as TOML, and has `contents` read its table.
    pub(super) fn read<T>(
        source: &Source,
        root: &Path,
        contents: impl FnOnce(&mut Reader, &DeTable) -> T,
    ) -> Result<T, Vec<Diagnostic>> {
        let text = without_lone_carriage_returns(source.text());
        let table = DeTable::parse(&text).map_err(|error| {
            let place = source.at(error.span().unwrap_or(0..0));
            vec![Diagnostic::new(Code::Syntax, error.message()).at(place, "")]
        })?;
        let mut reader = Reader { source, root, errors: Vec::new() };
        let contents = contents(&mut reader, table.get_ref());
        reader.errors.sort_by_key(|error| error.primary.as_ref().map(|label| label.location.span));
        if reader.errors.is_empty() { Ok(contents) } else { Err(reader.errors) }
    }

    fn project(&mut self, table: &DeTable) -> Contents {
        self.refuse_other_keys(table, PROJECT_KEYS);
        let search = table.get("search").and_then(|value| self.list(value, "search", Self::folder));
        let targets = table.get("target").and_then(|value| self.targets(value)).unwrap_or_default();
        if targets.is_empty() && self.errors.is_empty() {
            let error = self.error(0..0, "this project has no target");
            self.errors.push(error.note("add a `[[target]]` with `use`, `input` and `output`"));
        }
        (search.unwrap_or_default(), targets)
    }

    fn targets(&mut self, value: &Value) -> Option<Vec<PlacedTarget>> {
        let expected = "a list of tables, each headed `[[target]]`";
        let targets =
            value.get_ref().as_array().or_else(|| self.wrong_type(value, "target", expected))?;
        Some(targets.iter().filter_map(|target| self.target(target)).collect())
    }

    fn target(&mut self, value: &Value) -> Option<PlacedTarget> {
        let expected = "a table, headed `[[target]]`";
        let table =
            value.get_ref().as_table().or_else(|| self.wrong_type(value, "target", expected))?;
        // A key that is misspelt or misplaced is not also reported as missing.
        let keys_are_known = self.refuse_other_keys(table, TARGET_KEYS);
        let [modules, input, output] = ["use", "input", "output"].map(|key| {
            let is_needed = key != "use" || !table.contains_key("template");
            if keys_are_known && is_needed && !table.contains_key(key) {
                self.errors.push(self.error(value.span(), format!("this target has no `{key}`")));
            }
            table.get(key)
        });
        let template = table.get("template").and_then(|value| self.template(value, table));
        let modules = match template {
            Some(_) => Some(Vec::new()),
            None => modules.and_then(|value| self.modules(value)),
        };
        let input_folder = input.and_then(|value| self.folder(value, "input"));
        let output_folder = output.and_then(|value| self.folder(value, "output"));
        let encoding = table.get("encoding").and_then(|value| self.encoding(value));
        let layout = table.get("layout").and_then(|value| self.layout(value));
        let settings = table.get("define").and_then(|value| self.define(value));
        let tests = table.get("tests").and_then(|value| self.folder(value, "tests"));
        let target = Target {
            modules: modules?,
            template,
            input: input_folder?,
            output: output_folder?,
            encoding,
            layout: layout.unwrap_or_default(),
            settings: settings.unwrap_or_default(),
            tests,
            site: self.source.at(value.span()),
        };
        let [input, output] = [input?, output?].map(|value| self.source.at(value.span()));
        Some(PlacedTarget { target, input, output })
    }

    /// Whether there was none.
    fn refuse_other_keys(&mut self, table: &DeTable, known: &[&str]) -> bool {
        let count = self.errors.len();
        for key in table.keys().filter(|key| !known.contains(&key.get_ref().as_ref())) {
            let name: &str = key.get_ref();
            let note = if TARGET_KEYS.contains(&name) {
                format!("`{name}` belongs below a `[[target]]`")
            } else if PROJECT_KEYS.contains(&name) {
                format!("`{name}` belongs above the first `[[target]]`")
            } else {
                format!("the keys here are `{}`", known.join("`, `"))
            };
            let error = undefined("key", name, self.source.at(key.span()), known.iter().copied());
            self.errors.push(error.note(note));
        }
        self.errors.len() == count
    }

    fn modules(&mut self, value: &Value) -> Option<Vec<PathBuf>> {
        if value.get_ref().as_array().is_some_and(|modules| modules.is_empty()) {
            self.errors.push(self.error(value.span(), "`use` names no module"));
        }
        self.list(value, "use", |reader, value, key| reader.text(value, key).map(PathBuf::from))
    }

    fn template(&mut self, value: &Value, target: &DeTable) -> Option<PathBuf> {
        for key in target.keys().filter(|key| EXPANSION_KEYS.contains(&key.get_ref().as_ref())) {
            let message = format!("a target with a `template` has no `{}`", key.get_ref());
            self.errors.push(self.error(key.span(), message));
        }
        self.text(value, "template").map(PathBuf::from)
    }

    fn encoding(&mut self, value: &Value) -> Option<Encoding> {
        let name = self.text(value, "encoding")?;
        let refuse = |why| self.errors.push(self.error(value.span(), format!("`{name}` is {why}")));
        name.parse().map_err(refuse).ok()
    }

    fn layout(&mut self, value: &Value) -> Option<Layout> {
        let name = self.text(value, "layout")?;
        let layout = LAYOUTS.iter().find(|(known, _)| *known == name).map(|&(_, layout)| layout);
        if layout.is_none() {
            let error = self.error(value.span(), format!("there is no layout `{name}`"));
            let names = LAYOUTS.map(|(name, _)| name);
            self.errors.push(error.note(format!("the layouts are `{}`", names.join("` and `"))));
        }
        layout
    }

    fn list<T>(
        &mut self,
        value: &Value,
        key: &str,
        element: impl Fn(&mut Self, &Value, &str) -> Option<T>,
    ) -> Option<Vec<T>> {
        let values = value
            .get_ref()
            .as_array()
            .or_else(|| self.wrong_type(value, key, "a list of strings, in `[` and `]`"))?;
        Some(values.iter().filter_map(|value| element(self, value, key)).collect())
    }

    /// Without `.` parts and a final separator, so that equal paths are spelt alike.
    fn folder(&mut self, value: &Value, key: &str) -> Option<PathBuf> {
        self.text(value, key).map(|text| self.root.join(text).components().collect())
    }

    fn text<'v>(&mut self, value: &'v Value, key: &str) -> Option<&'v str> {
        let text = value.get_ref().as_str().or_else(|| self.wrong_type(value, key, "a string"))?;
        let error = if text.is_empty() {
            self.error(value.span(), format!("`{key}` has an empty string"))
        } else if text.contains(char::is_control) {
            // As in "src\test", which holds a tab.
            self.error(value.span(), format!("`{key}` holds a control character"))
                .note("between double quotes `\\` starts an escape; write `/` between folders")
        } else {
            return Some(text);
        };
        self.errors.push(error);
        None
    }

    /// Reports the error, and gives `None` in place of the value.
    pub(super) fn wrong_type<T>(&mut self, value: &Value, key: &str, expected: &str) -> Option<T> {
        let found = match value.get_ref() {
            DeValue::String(_) => "a string",
            DeValue::Integer(_) | DeValue::Float(_) => "a number",
            DeValue::Boolean(_) => "a boolean",
            DeValue::Datetime(_) => "a date",
            DeValue::Array(_) => "a list",
            DeValue::Table(_) => "a table",
        };
        let message = format!("`{key}` has {found} where it needs {expected}");
        self.refuse(value, message);
        None
    }

    pub(super) fn refuse(&mut self, value: &Value, message: impl Into<String>) {
        self.errors.push(self.error(value.span(), message));
    }

    fn error(&self, span: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::Syntax, message).at(self.source.at(span), "")
    }
}
