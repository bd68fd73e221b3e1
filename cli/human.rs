//! Renders a diagnostic for people, in colour, with the lines that it points at.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use metafront_preprocessor::{Code, Diagnostic, Label, Position, Severity};

use crate::excerpt::{Excerpt, harmless};

pub(crate) fn render(diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let title = level.clone().primary_title(harmless(&diagnostic.message));
    let mut group = Group::with_title(title.id(diagnostic.code.as_str()));
    let mut report = Vec::new();

    let primary = diagnostic.primary.iter().map(|label| (label, AnnotationKind::Primary));
    let secondary = diagnostic.secondary.iter().map(|label| (label, AnnotationKind::Context));
    for (label, kind) in primary.chain(secondary) {
        let source = &label.location.source;
        let name = harmless(source.name());
        let Position { line, column } = label.location.position();
        let origin = Origin::path(name.clone()).line(line).char_column(column);
        let excerpt = Excerpt::new(source.text(), &label.location.span.range());
        group = match source.text() {
            // The message of an I/O error names its file.
            "" if diagnostic.code == Code::Io => group,
            "" => group.element(origin),
            _ if excerpt.starts_its_line => group.element(snippet(excerpt, label, kind).path(name)),
            // The renderer would count the column from the cut, so the place is given apart.
            _ => {
                report.push(group.element(origin));
                Group::with_level(level.clone()).element(snippet(excerpt, label, kind))
            }
        };
    }

    let example = diagnostic.example.iter().map(|text| (Level::NOTE.with_name("example"), text));
    let notes = diagnostic.notes.iter().map(|note| (Level::NOTE, note));
    let fix = diagnostic.fix.iter().map(|fix| (Level::HELP, &fix.message));
    let remarks =
        example.chain(notes).chain(fix).map(|(level, text)| level.message(harmless(text)));
    report.push(group.elements(remarks));
    Renderer::styled().render(&report) + "\n\n"
}

fn snippet(excerpt: Excerpt, label: &Label, kind: AnnotationKind) -> Snippet<'_, Annotation<'_>> {
    let message = (!label.message.is_empty()).then(|| harmless(&label.message));
    Snippet::source(excerpt.text)
        .line_start(label.location.position().line)
        .annotation(kind.span(excerpt.span).label(message))
}
