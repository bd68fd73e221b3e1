//! Keeps the client's diagnostics current: checks what has changed, and clears what is gone.

use std::collections::BTreeMap;

use gen_lsp_types::{Diagnostic, DiagnosticSeverity, Range, Uri};
use serde::Serialize;

use super::program;
use super::protocol::diagnostics::{of_module, of_panic};
use super::protocol::{Document, Editor};
use super::workspace::{DocumentKind, Workspace, guarded};

#[derive(Default)]
pub(super) struct Publisher {
    /// The documents that are owed diagnostics. The last is served first.
    due: Vec<Uri>,
    /// What modules and project files show now, by the spelling of their URIs.
    shown: BTreeMap<String, Vec<Diagnostic>>,
    /// Whether that may have changed.
    pub(super) is_outdated: bool,
}

impl Publisher {
    /// The user has typed in this document, so it goes first.
    pub(super) fn edited(&mut self, uri: &Uri) {
        self.due.retain(|other| other != uri);
        self.due.push(uri.clone());
    }

    pub(super) fn affected(&mut self, uri: Uri) {
        if !self.due.contains(&uri) {
            self.due.insert(0, uri);
        }
    }

    /// If the saved file has errors that stop an open program, they come back with the next refresh.
    pub(super) fn closed(&mut self, editor: &Editor, document: &Document) {
        self.due.retain(|other| *other != document.uri);
        self.shown.remove(&document.spelling);
        publish(editor, &document.spelling, None, &[]);
    }

    /// Does one step, so that the client is heard in between. Says whether there was one to do.
    pub(super) fn step(&mut self, editor: &Editor, workspace: &Workspace) -> bool {
        let program = |(index, uri)| match workspace.kind(uri)? {
            DocumentKind::Program(choice) => Some((index, editor.documents.get(uri)?, choice)),
            _ => None,
        };
        let Some((index, document, choice)) = self.due.iter().enumerate().rev().find_map(program)
        else {
            return self.is_outdated && self.publish_modules(editor, workspace);
        };
        self.due.remove(index);
        let found = guarded(|| program::check(editor, document, choice, workspace.options.limits));
        let found = found.unwrap_or_else(|message| vec![of_panic(&message, Range::default())]);
        publish(editor, &document.spelling, Some(document.version), &found);
        true
    }

    /// Waits for all checks, so that nothing stale or partial is ever added.
    fn publish_modules(&mut self, editor: &Editor, workspace: &Workspace) -> bool {
        let Some(problems) = workspace.problems() else {
            self.clear_cured(editor, workspace);
            return false;
        };
        self.is_outdated = false;
        let mut files = BTreeMap::<Uri, Vec<Diagnostic>>::new();
        let mut locator = editor.locator();
        for (uri, found) in problems.iter().filter_map(|(it, at)| of_module(&mut locator, it, at)) {
            files.entry(uri).or_default().push(found);
        }
        for (message, site) in workspace.panics() {
            let Some(place) = locator.locate(site) else { continue };
            let (found, report) =
                (files.entry(place.uri).or_default(), of_panic(message, place.range));
            // The load and the lint of a module may meet the same bug.
            found.extend(Some(report).filter(|it| !found.contains(it)));
        }
        for uri in &self.due {
            files.entry(uri.clone()).or_default();
        }

        let spell =
            |uri: &Uri| editor.documents.get(uri).map_or(uri.to_string(), |it| it.spelling.clone());
        let files =
            BTreeMap::from_iter(files.into_iter().map(|(uri, it)| (spell(&uri), (uri, it))));
        // Clearing comes first, since the client may take two spellings for one file.
        for (spelling, _) in self.shown.extract_if(.., |it, _| !files.contains_key(it)) {
            let open = editor.documents.values().find(|it| it.spelling == spelling);
            publish(editor, &spelling, open.map(|it| it.version), &[]);
        }
        for (spelling, (uri, found)) in files {
            if self.due.contains(&uri) || self.shown.get(&spelling) != Some(&found) {
                publish(editor, &spelling, editor.documents.get(&uri).map(|it| it.version), &found);
            }
            match found.is_empty() {
                true => self.shown.remove(&spelling),
                false => self.shown.insert(spelling, found),
            };
        }
        self.due.clear();
        true
    }

    /// The search for warnings can take seconds, and a cured error must not wait for it.
    fn clear_cured(&mut self, editor: &Editor, workspace: &Workspace) {
        let is_error = |it: &Diagnostic| it.severity == Some(DiagnosticSeverity::Error);
        for Document { uri, spelling, version, .. } in editor.documents.values() {
            let shows_error = self.shown.get(spelling).is_some_and(|it| it.iter().any(is_error));
            if shows_error && workspace.is_sound(uri) {
                self.shown.remove(spelling);
                publish(editor, spelling, Some(*version), &[]);
            }
        }
    }
}

fn publish(editor: &Editor, uri: &str, version: Option<i32>, diagnostics: &[Diagnostic]) {
    /// The protocol's own type would not keep the client's spelling of the URI.
    #[derive(Serialize)]
    struct Params<'a> {
        uri: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        version: Option<i32>,
        diagnostics: &'a [Diagnostic],
    }
    let version = version.filter(|_| editor.abilities.diagnostic_versions);
    editor.output.notify("textDocument/publishDiagnostics", Params { uri, version, diagnostics });
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::{self, Receiver};
    use std::{fs, io};

    use metafront_preprocessor::{Cache, Options};
    use tempfile::TempDir;

    use super::super::protocol::{Output, Text, Unit};
    use super::super::workspace::WorkspaceEvent;
    use super::*;

    /// A project that uses the module `Two`.
    fn project() -> (TempDir, Editor, Workspace, Receiver<WorkspaceEvent>) {
        let folder = tempfile::tempdir().unwrap();
        let project = "[[target]]\nuse = ['Two']\ninput = 'src'\noutput = 'out'";
        fs::write(folder.path().join("metafront.toml"), project).unwrap();
        let mut options = Options::default();
        options.cache = Cache::Off;
        let (sender, events) = mpsc::channel();
        let workspace = Workspace::new(&options, move |it| _ = sender.send(it)).unwrap();
        (folder, Editor::new(Output::new(io::sink()), &options), workspace, events)
    }

    fn open(editor: &mut Editor, folder: &TempDir, name: &str, text: &str) -> Uri {
        let uri = Uri::from_file_path(folder.path().join(name)).unwrap();
        let text = Text::new(text.to_owned(), Unit::Utf16);
        editor.documents.insert(uri.clone(), Document::new(uri.clone(), name.into(), 0, text));
        uri
    }

    #[test]
    fn a_cured_error_goes_while_lint_is_still_at_work() {
        let (folder, mut editor, mut workspace, events) = project();
        let mut publisher = Publisher::default();
        for (result, is_broken) in [("]", true), ("2", false)] {
            let text =
                format!("extension Two for Json {{ Value[two] --> two ==> << {result} >> }}");
            let uri = open(&mut editor, &folder, "Two.mf", &text);
            loop {
                workspace.refresh(&editor);
                publisher.is_outdated = true;
                publisher.step(&editor, &workspace);
                if workspace.problems().is_some() || workspace.is_sound(&uri) {
                    break;
                }
                // The second lint is never heard of.
                if let WorkspaceEvent::TaskEnded(outcome) = events.recv().unwrap()
                    && (is_broken || outcome.task != outcome.task.lint())
                {
                    workspace.finish(*outcome);
                }
            }
            assert_eq!(publisher.shown.contains_key("Two.mf"), is_broken);
        }
    }

    #[test]
    fn a_panic_in_a_load_is_reported_as_a_bug_and_has_no_code() {
        let (folder, mut editor, mut workspace, events) = project();
        let uri = open(&mut editor, &folder, "src/a.json", "1");
        workspace.refresh(&editor);
        while workspace.problems().is_none() {
            if let WorkspaceEvent::TaskEnded(ended) = events.recv().unwrap() {
                let options = ended.task.options(&workspace.options);
                workspace.finish(ended.task.run_as(&options, |_, _| panic!("on purpose")));
            }
            workspace.refresh(&editor);
        }
        let mut publisher = Publisher::default();
        publisher.publish_modules(&editor, &workspace);
        let Some(DocumentKind::Program(choice)) = workspace.kind(&uri) else {
            panic!("it is no program")
        };
        let limits = workspace.options.limits;
        let of_program = program::check(&editor, &editor.documents[&uri], choice, limits);
        let found = publisher.shown.into_values().flatten().chain(of_program);
        let expected = (None, "this is a bug in metafront: on purpose".to_owned().into());
        assert_eq!(
            Vec::from_iter(found.map(|it| (it.code, it.message))),
            [expected.clone(), expected]
        );
    }
}
