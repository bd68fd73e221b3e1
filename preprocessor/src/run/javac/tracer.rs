//! Turns javac's messages into diagnostics, and moves those about outputs to their sources.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use metafront_languages::{Diagnostic, Source};

use super::messages::{Message, Printed};
use super::outputs::Outputs;
use crate::files::{resolve, shortened};

/// The messages that name a file, by their index in `printed`. Without any, it reads nothing.
pub(super) fn diagnose(printed: &[Printed], outputs: &Outputs) -> HashMap<usize, Diagnostic> {
    let mut by_file = BTreeMap::<_, Vec<_>>::new();
    for (index, part) in printed.iter().enumerate() {
        if let Printed::Message(message @ Message { place: Some(place), .. }) = part {
            by_file.entry(without_dot(Path::new(&place.file))).or_default().push((index, message));
        }
    }
    let (mut by_real_path, mut preprocessors, mut all) = (None, HashMap::new(), HashMap::new());
    for (file, messages) in by_file {
        let file = ungarbled(file, outputs).unwrap_or(file);
        let index =
            || HashMap::<_, _>::from_iter(outputs.files.iter().map(|it| (resolve(&it.path), *it)));
        let output = by_real_path.get_or_insert_with(index).get(&resolve(file)).copied();
        let options = output.map_or_else(|| outputs.base.clone(), |it| outputs.options(it));
        let compiled = options.read_source(file).ok();
        let mut found =
            Vec::from_iter(messages.iter().map(|it| it.1.diagnostic(compiled.as_ref())));

        if let Some(output) = output {
            let target = &outputs.project.targets()[output.target];
            let name = shortened(&output.source).to_string_lossy();
            if let Some(template) = &target.template {
                let note = format!("this file is rendered from {name} by `{}`", template.display());
                found.iter_mut().for_each(|diagnostic| diagnostic.notes.push(note.clone()));
            } else if let Ok(source) = options.read_source(&output.source)
                && let Some(preprocessor) = (preprocessors.entry(output.target))
                    .or_insert_with(|| options.preprocessor(&target.modules).ok())
            {
                preprocessor.trace_back(&Source::new(name, source.text()), &mut found);
            }
        }
        all.extend(messages.iter().map(|(index, _)| *index).zip(found));
    }
    all
}

/// Up to JDK 17, javac prints in the default charset, which may not hold a file's name. This is
/// the one output whose name agrees with `file` in all that is ASCII.
fn ungarbled<'a>(file: &Path, outputs: &Outputs<'a>) -> Option<&'a Path> {
    if file.exists() {
        return None;
    }
    let outline = |path: &Path| {
        let path = without_dot(path).to_string_lossy();
        let mut outline =
            Vec::from_iter(path.chars().map(|it| if it.is_ascii() { it } else { '?' }));
        outline.dedup_by(|left, right| (*left, *right) == ('?', '?'));
        outline
    };
    let wanted = outline(file);
    let paths = outputs.files.iter().map(|output| output.path.as_path());
    let mut alike = paths.filter(|path| outline(&outputs.relative(path)) == wanted);
    alike.next().filter(|_| alike.next().is_none())
}

fn without_dot(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}
