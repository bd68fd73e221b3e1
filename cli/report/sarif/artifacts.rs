//! Names files in a SARIF log, where they are called artifacts. GitHub's code scanning wants their
//! paths from the root of the repository.

use std::collections::HashMap;
use std::env;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

use metafront_preprocessor::{Source, resolve};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

const ROOT_ID: &str = "%SRCROOT%";
/// What diagnostics call standard input.
const STDIN: &str = "<stdin>";

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The `artifactLocation` for each name of a source.
#[derive(Default)]
pub(super) struct Artifacts(HashMap<String, Option<Value>>);

impl Artifacts {
    /// `None` for a bundled module or a folder.
    pub(super) fn of(&mut self, source: &Source) -> Option<Value> {
        if source.is_bundled() {
            return None;
        }
        self.0.entry(source.name().to_owned()).or_insert_with(|| locate(source.name())).clone()
    }

    /// The run's `originalUriBaseIds`.
    pub(super) fn bases() -> Value {
        json!({ ROOT_ID: { "uri": folder_uri(&root()) } })
    }

    pub(super) fn working_directory() -> Value {
        json!({ "uri": folder_uri(&here()) })
    }
}

fn locate(name: &str) -> Option<Value> {
    if name == STDIN {
        return Some(json!({ "uri": escaped(name), "description": { "text": "standard input" } }));
    }
    let (root, written) = (root(), here().join(name));
    let real = resolve(&written);
    if real.is_dir() {
        return None;
    }
    // A link in the repository may lead out of it.
    let descends = |path: &&Path| path.components().all(|it| matches!(it, Component::Normal(_)));
    let mut inside = [&real, &written].into_iter().filter_map(|it| it.strip_prefix(&root).ok());
    Some(match inside.find(descends) {
        Some(path) => json!({ "uri": escaped(&slashed(path)), "uriBaseId": ROOT_ID }),
        None => json!({ "uri": file_uri(&real) }),
    })
}

fn here() -> PathBuf {
    resolve(&env::current_dir().unwrap_or_default())
}

/// The Git repository around the current folder, or else that folder.
fn root() -> PathBuf {
    let here = here();
    here.ancestors().find(|folder| folder.join(".git").exists()).unwrap_or(&here).to_owned()
}

fn folder_uri(folder: &Path) -> String {
    let uri = file_uri(folder);
    if uri.ends_with('/') { uri } else { uri + "/" }
}

fn file_uri(path: &Path) -> String {
    let path = slashed(path);
    let path = path.strip_prefix("//?/").unwrap_or(&path);
    match path.split_once(':').filter(|_| !path.starts_with('/')) {
        Some((drive, rest)) => format!("file:///{drive}:{}", escaped(rest)),
        None => format!("file://{}", escaped(path)),
    }
}

fn slashed(path: &Path) -> String {
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

fn escaped(path: &str) -> String {
    utf8_percent_encode(path, ESCAPED).to_string()
}
