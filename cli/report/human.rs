//! Renders a diagnostic for people, in colour, with the lines that it points at.

use annotate_snippets::{
    Annotation, AnnotationKind, Group, Level, Origin, Patch, Renderer, Snippet,
};
use metafront_preprocessor::{Code, Diagnostic, Edit, Fix, Label, Location, Position, Severity};

use super::excerpt::{Excerpt, harmless};
use super::shown_path;

pub(crate) fn render(diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::INFO,
    };
    let title = level.clone().primary_title(harmless(&diagnostic.message));
    let mut group = Group::with_title(title.id(diagnostic.code.as_str()));
    let mut report = Vec::new();

    let primary = diagnostic.primary.iter().map(|label| (label, AnnotationKind::Primary));
    let secondary = diagnostic.secondary.iter().map(|label| (label, AnnotationKind::Context));
    let labels: Vec<Marked> = primary.chain(secondary).map(Marked::new).collect();
    for marks in labels.chunk_by(Marked::shares_excerpt) {
        let Marked { label, excerpt, .. } = &marks[0];
        let source = &label.location.source;
        let name = harmless(&shown_path(source.name()));
        let Position { line, column } = label.location.position();
        let origin = Origin::path(name.clone()).line(line).char_column(column);
        group = match source.text() {
            // The message of an I/O error names its file.
            "" if diagnostic.code == Code::Io => group,
            "" => group.element(origin),
            _ if excerpt.starts_its_line => group.element(snippet(marks).path(name)),
            // The renderer would count the column from the cut, so the place is given apart.
            _ => {
                report.push(group.element(origin));
                Group::with_level(level.clone()).element(snippet(marks))
            }
        };
    }

    let example = diagnostic.example.iter().map(|text| (Level::NOTE.with_name("example"), text));
    let notes = diagnostic.notes.iter().map(|note| (Level::NOTE, note));
    let remarks = example.chain(notes).map(|(level, text)| level.message(harmless(text)));
    report.push(group.elements(remarks));
    let home = diagnostic.primary.as_ref().map(|label| &label.location);
    report.extend(diagnostic.fix.as_ref().map(|fix| diff("", fix, home)));
    if let Some(alternative) = &diagnostic.alternative {
        report.push(diff("or ", alternative, home));
        let choice = "the two give different trees, so `--fix` makes neither";
        report.push(Group::with_title(Level::NOTE.secondary_title(choice)));
    }
    Renderer::styled().render(&report) + "\n\n"
}

/// A line about the run.
pub(crate) fn note(text: &str) -> String {
    Renderer::styled().render(&[Group::with_title(Level::NOTE.primary_title(harmless(text)))])
        + "\n"
}

/// The lines that a fix changes. Their file is named unless it is that of `home`.
fn diff<'f>(lead_in: &str, fix: &'f Fix, home: Option<&Location>) -> Group<'static> {
    let cut = |edit: &'f Edit| {
        let location = &edit.location;
        let place = (location.source.name(), location.position().line);
        (place, Excerpt::new(location.source.text(), &location.span.range()), edit)
    };
    let edits: Vec<_> = fix.edits.iter().map(cut).collect();
    let lines = edits.chunk_by(|one, other| one.0 == other.0 && one.1.text == other.1.text);
    let snippets = lines.map(|edits| {
        let ((name, line), excerpt, _) = &edits[0];
        let patches = edits.iter().map(|(_, excerpt, edit)| {
            Patch::new(excerpt.span.clone(), harmless(&edit.replacement))
        });
        let is_elsewhere = home.is_none_or(|home| home.source.name() != *name);
        Snippet::source(excerpt.text.clone())
            .line_start(*line)
            .path(is_elsewhere.then(|| harmless(&shown_path(name))))
            .patches(patches)
    });
    Level::HELP.secondary_title(harmless(&format!("{lead_in}{}", fix.message))).elements(snippets)
}

/// A label with the text that it marks.
struct Marked<'d> {
    label: &'d Label,
    kind: AnnotationKind,
    excerpt: Excerpt,
}

impl<'d> Marked<'d> {
    fn new((label, kind): (&'d Label, AnnotationKind)) -> Self {
        let excerpt = Excerpt::new(label.location.source.text(), &label.location.span.range());
        Self { label, kind, excerpt }
    }

    /// Whether both mark the same lines, which are then shown once.
    fn shares_excerpt(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.label.location, &other.label.location);
        self.excerpt.starts_its_line
            && self.excerpt.text == other.excerpt.text
            && ours.source.name() == theirs.source.name()
            && ours.position().line == theirs.position().line
    }
}

fn snippet<'m>(marks: &'m [Marked]) -> Snippet<'m, Annotation<'m>> {
    let annotations = marks.iter().map(|Marked { label, kind, excerpt }| {
        let message = (!label.message.is_empty()).then(|| harmless(&label.message));
        kind.span(excerpt.span.clone()).label(message)
    });
    Snippet::source(&marks[0].excerpt.text)
        .line_start(marks[0].label.location.position().line)
        .annotations(annotations)
}
