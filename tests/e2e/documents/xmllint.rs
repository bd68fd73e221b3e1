//! libxml2's verdicts.

use std::collections::BTreeMap;
use std::process::{Command, Output};

use super::Batch;
use crate::support::{Run, Sandbox};

fn run(sandbox: &Sandbox, arguments: impl IntoIterator<Item = String>) -> Output {
    let mut xmllint = Command::new("xmllint");
    xmllint.args(["--nonet", "--nocatalogs"]).args(arguments).current_dir(sandbox.path("."));
    xmllint.output().expect("no xmllint: run `scripts/require xmllint`")
}

/// The value of an XPath expression in a file, which must be well-formed.
#[track_caller]
pub(super) fn query(sandbox: &Sandbox, file: &str, path: &str) -> String {
    let value = Run::from(run(sandbox, ["--xpath", path, file].map(String::from))).succeeds();
    value.strip_suffix('\n').unwrap_or(&value).to_owned()
}

/// The errors of well-formedness in each document that has any. Namespaces are no part of XML 1.0.
pub(super) fn errors(batch: &Batch) -> BTreeMap<usize, Vec<String>> {
    let files = (0..batch.texts.len()).map(|index| format!("in/{index}.{}", batch.ending));
    let output = run(&batch.sandbox, ["--noout".to_owned()].into_iter().chain(files));
    let mut errors = BTreeMap::<_, Vec<_>>::new();
    for line in String::from_utf8_lossy(&output.stderr).lines() {
        if let Some((place, message)) = line.split_once(": parser error : ")
            && let Some((index, _)) = place.strip_prefix("in/").and_then(|it| it.split_once('.'))
        {
            errors.entry(index.parse().unwrap()).or_default().push(message.to_owned());
        }
    }
    assert!(output.status.success() || !errors.is_empty(), "{output:?}");
    errors
}
