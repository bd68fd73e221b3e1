//! Checks an open program, or tells the user why it is not checked.

use std::collections::HashSet;
use std::path::Path;

use gen_lsp_types::{self as lsp, DiagnosticSeverity};
use metafront_languages::{Diagnostic, Label, Limits, Location};

use crate::lsp::protocol::diagnostics::{convert, hint, home, labels, of_panic, with_related};
use crate::lsp::protocol::{Document, Editor, Locator, PerSource};
use crate::lsp::workspace::{Blocker, LanguageChoice, Trust};

/// All that there is to say of a program.
pub(crate) fn check(
    editor: &Editor,
    document: &Document,
    choice: &LanguageChoice,
    limits: Limits,
) -> Vec<lsp::Diagnostic> {
    let mut locator = editor.locator();
    let engine = match (&choice.trust, &choice.engine) {
        (Trust::Ignored, _) => return Vec::new(),
        (Trust::Suspended(Blocker::Error(fault)), _) => {
            return vec![suspension(&mut locator, fault)];
        }
        (Trust::Suspended(Blocker::Panic(message)), _) => {
            return vec![of_panic(message, lsp::Range::default())];
        }
        (_, None) => {
            let message = "this file is not checked: no language declares its ending\n\
                           note: put it in the input of a target in metafront.toml, or beside \
                           a module whose `files` has the ending";
            return vec![hint(message.to_owned())];
        }
        (_, Some(engine)) => engine,
    };
    let mut found = engine.check(document, &choice.settings, limits);
    for settings in &choice.variants {
        let likeness =
            |it: &Diagnostic| (it.message.clone(), it.primary.as_ref().map(|it| it.location.span));
        let known: HashSet<_> = found.iter().map(likeness).collect();
        let all = engine.check(document, settings, limits);
        found.extend(all.into_iter().filter(|it| !known.contains(&likeness(it))));
    }
    let is_fallback = choice.trust == Trust::Fallback;
    if is_fallback {
        let note = format!(
            "this file is in no target of a metafront.toml, so it is read as `{}`, and may be \
             right with other extensions",
            engine.language().name()
        );
        found = Vec::from_iter(found.into_iter().next().map(|first| first.note(note)));
    }
    let mut later_texts = PerSource::default();
    let convert = |mut diagnostic: Diagnostic| {
        leave_later_texts(&mut diagnostic, document, &mut later_texts);
        let home = labels(&diagnostic).find(|it| it.location.source.name() == document.name());
        let range = home.map(|it| document.text.range(it.location.span.range()));
        let mut converted = convert(&mut locator, &diagnostic, home, range.unwrap_or_default());
        if is_fallback {
            converted.severity = Some(DiagnosticSeverity::Information);
        }
        converted
    };
    found.into_iter().map(convert).collect()
}

/// In a chain of transformations, the later texts have the document's name, but no editor has them.
/// So their places are dropped, and the line at fault is quoted.
fn leave_later_texts(
    diagnostic: &mut Diagnostic,
    document: &Document,
    known: &mut PerSource<bool>,
) {
    let mut is_later = |Label { location: Location { source, .. }, .. }: &Label| {
        *known.get(source, || {
            source.name() == document.name() && source.text() != document.text.as_str()
        })
    };
    diagnostic.secondary.retain(|label| !is_later(label));
    if let Some(Label { location, .. }) = diagnostic.primary.take_if(|label| is_later(label)) {
        let text = &location.source.text()[location.span.start..];
        let line = String::from_iter(text.chars().take_while(|it| !"\r\n".contains(*it)).take(80));
        diagnostic.notes.extend((!line.is_empty()).then(|| format!("it is at `{line}`")));
    }
}

fn suspension(locator: &mut Locator, fault: &Diagnostic) -> lsp::Diagnostic {
    let place = home(fault).map(|it| &it.location);
    let file = place.and_then(|it| Path::new(it.source.name()).file_name());
    let message = match file {
        Some(file) => format!("this file is not checked while {} has errors", file.display()),
        None => {
            format!("this file is not checked while its modules do not load: {}", fault.message)
        }
    };
    with_related(locator, message, place.map(|it| (it, fault.message.as_str())))
}
