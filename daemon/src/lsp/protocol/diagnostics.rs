//! Turns metafront's diagnostics into the protocol's.
//!
//! Ours can have labels in several files, and the protocol's belong to one range. So one label is
//! chosen as the *home*, and the others become related information.

use std::path::Path;

use gen_lsp_types::{self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, Range, Uri};
use metafront_languages::{Diagnostic, Label, Location, Position, Severity};

use super::editor::Locator;

const SOURCE: &str = "metafront";

/// A diagnostic of a module or a project file, and the file to show it in. That is the first of its
/// places that the user can edit, or else `site`.
pub(crate) fn of_module(
    locator: &mut Locator,
    diagnostic: &Diagnostic,
    site: &Location,
) -> Option<(Uri, lsp::Diagnostic)> {
    let home = home(diagnostic);
    let lsp::Location { uri, range } = locator.locate(home.map_or(site, |it| &it.location))?;
    Some((uri, convert(locator, diagnostic, home, range)))
}

pub(crate) fn home(diagnostic: &Diagnostic) -> Option<&Label> {
    labels(diagnostic).find(|label| {
        let source = &label.location.source;
        let is_missing = || source.text().is_empty() && !Path::new(source.name()).exists();
        !source.is_bundled() && !is_missing()
    })
}

/// Information about a whole file.
pub(crate) fn hint(message: String) -> lsp::Diagnostic {
    lsp::Diagnostic {
        severity: Some(DiagnosticSeverity::Information),
        source: Some(SOURCE.to_owned()),
        message: message.into(),
        ..Default::default()
    }
}

/// The report of a panic. It has no code, since every code names something that the user can cure.
pub(crate) fn of_panic(message: &str, range: Range) -> lsp::Diagnostic {
    lsp::Diagnostic { range, severity: Some(DiagnosticSeverity::Error), ..hint(message.to_owned()) }
}

/// A [`hint`] that also points at other places. A client that has no related
/// information is told of those in further lines.
pub(crate) fn with_related<'l>(
    locator: &mut Locator,
    mut message: String,
    others: impl IntoIterator<Item = (&'l Location, &'l str)>,
) -> lsp::Diagnostic {
    let mut related = Vec::new();
    for (location, remark) in others {
        if locator.editor.abilities.related_information {
            let place = locator.locate(location);
            related
                .extend(place.map(|it| DiagnosticRelatedInformation::new(it, remark.to_owned())));
        } else {
            let (name, Position { line, column }) = (location.source.name(), location.position());
            message += &format!("\n{name}:{line}:{column}: {remark}");
        }
    }
    let related_information = Some(related).filter(|it| !it.is_empty());
    lsp::Diagnostic { related_information, ..hint(message) }
}

pub(crate) fn labels(diagnostic: &Diagnostic) -> impl Iterator<Item = &Label> {
    diagnostic.primary.iter().chain(&diagnostic.secondary)
}

/// `home` is the label at `range`. The others become related information.
pub(crate) fn convert(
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
    let others = others.map(|Label { location, message, .. }| {
        (location, if message.is_empty() { &diagnostic.message } else { message }.as_str())
    });
    lsp::Diagnostic {
        range,
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
            _ => DiagnosticSeverity::Information,
        }),
        code: Some(diagnostic.code.as_str().to_owned().into()),
        ..with_related(locator, lines.join("\n"), others)
    }
}
