//! Turns our diagnostics into the protocol's.

use std::path::Path;

use gen_lsp_types::{self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, Range, Uri};
use metafront_languages::{Diagnostic, Label, Limits, Location, Position, Severity};

use super::protocol::document::Document;
use super::protocol::editor::{Editor, Locator};
use super::protocol::per_source::PerSource;
use super::workspace::classifier::{Reading, Trust};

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
    let is_guess = reading.trust == Trust::Guessed;
    if is_guess {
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
        if is_guess {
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
    with_related(locator, message, place.map(|it| (it, fault.message.as_str())))
}

/// A [`hint`] that also points at other places. A client that has no related
/// information is told of those in further lines.
fn with_related<'l>(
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
