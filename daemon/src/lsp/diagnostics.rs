//! Turns our diagnostics into the protocol's.

use std::path::Path;

use gen_lsp_types::{self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, Range, Uri};
use metafront_languages::{Diagnostic, Label, Limits, Location, Severity, Source};

use super::document::Document;
use super::editor::{Editor, Locator};
use super::roles::{Reading, Trust};

const SOURCE: &str = "metafront";

/// All that there is to say of a program.
pub(super) fn of_program(
    editor: &Editor,
    document: &Document,
    reading: &Reading,
    limits: Limits,
) -> Vec<lsp::Diagnostic> {
    let mut locator = editor.locator();
    let engine = match (&reading.trust, &reading.engine) {
        (Trust::Ignored, _) => return Vec::new(),
        (Trust::Suspended(fault), _) => return vec![suspension(&mut locator, fault)],
        (_, None) => {
            let message = "this file is not checked: no language declares its ending\n\
                           note: put it in the input of a target in metafront.toml, or beside \
                           a module whose `files` has the ending";
            return vec![hint(message.to_owned())];
        }
        (_, Some(engine)) => engine,
    };
    let mut found = engine.check(document, limits);
    if reading.trust == Trust::Guessed {
        found.truncate(1);
    }
    let mut known: Option<Source> = None;
    let convert = |diagnostic: &Diagnostic| {
        // Of a chain's later texts, only the name is the document's.
        let is_here = |label: &&Label| {
            let source = &label.location.source;
            let is_here = known.as_ref() == Some(source)
                || source.name() == document.name() && source.text() == document.text.as_str();
            is_here && known.insert(source.clone()) == source
        };
        let home = labels(diagnostic).find(is_here);
        let range = home.map(|it| document.text.range(it.location.span.range()));
        let mut converted = convert(&mut locator, diagnostic, home, range.unwrap_or_default());
        if let (Trust::Guessed, lsp::Message::String(message)) =
            (&reading.trust, &mut converted.message)
        {
            converted.severity = Some(DiagnosticSeverity::Information);
            *message += &format!(
                "\nnote: this file is in no target of a metafront.toml, so it is read as `{}`, \
                 and may be right with other extensions",
                engine.language().name()
            );
        }
        converted
    };
    found.iter().map(convert).collect()
}

/// A diagnostic of a module or a project file, and the file to show it in. That is the first of its
/// places that the user can edit, or else `site`.
pub(super) fn of_module(
    locator: &mut Locator,
    diagnostic: &Diagnostic,
    site: &Location,
) -> Option<(Uri, lsp::Diagnostic)> {
    let home = home(diagnostic);
    let lsp::Location { uri, range } = locator.locate(home.map_or(site, |it| &it.location))?;
    Some((uri, convert(locator, diagnostic, home, range)))
}

pub(super) fn home(diagnostic: &Diagnostic) -> Option<&Label> {
    labels(diagnostic).find(|label| {
        let source = &label.location.source;
        let is_missing = || source.text().is_empty() && !Path::new(source.name()).exists();
        !source.is_bundled() && !is_missing()
    })
}

/// Information about a whole file.
pub(super) fn hint(message: String) -> lsp::Diagnostic {
    lsp::Diagnostic {
        range: Range::default(),
        severity: Some(DiagnosticSeverity::Information),
        code: None,
        code_description: None,
        source: Some(SOURCE.to_owned()),
        message: message.into(),
        tags: None,
        related_information: None,
        data: None,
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
    let related = place.and_then(|it| locator.locate(it));
    let related = related.map(|it| DiagnosticRelatedInformation::new(it, fault.message.clone()));
    lsp::Diagnostic { related_information: related.map(|it| vec![it]), ..hint(message) }
}

fn labels(diagnostic: &Diagnostic) -> impl Iterator<Item = &Label> {
    diagnostic.primary.iter().chain(&diagnostic.secondary)
}

/// `home` is the label at `range`. The others become related information.
fn convert(
    locator: &mut Locator,
    diagnostic: &Diagnostic,
    home: Option<&Label>,
    range: Range,
) -> lsp::Diagnostic {
    let mut lines = vec![diagnostic.message.clone()];
    lines.extend(home.map(|it| it.message.clone()).filter(|it| !it.is_empty()));
    lines.extend(diagnostic.example.iter().map(|example| format!("example: {example}")));
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));

    let others = labels(diagnostic).filter(|it| home.is_none_or(|home| !std::ptr::eq(home, *it)));
    let related = Vec::from_iter(others.filter_map(|Label { location, message, .. }| {
        let message = if message.is_empty() { &diagnostic.message } else { message };
        Some(DiagnosticRelatedInformation::new(locator.locate(location)?, message.clone()))
    }));
    lsp::Diagnostic {
        range,
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
        }),
        code: Some(diagnostic.code.as_str().to_owned().into()),
        related_information: Some(related).filter(|it| !it.is_empty()),
        ..hint(lines.join("\n"))
    }
}
