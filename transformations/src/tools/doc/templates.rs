//! Sorts the statements of a template module into the sections of its page.

use metafront_languages::Span;

use crate::syntax::template_module::{Statement, Templates};

/// Each title with its whole statements, in the order of the text.
pub(super) fn sections(module: &Templates) -> Vec<(&'static str, Vec<Span>)> {
    let output = |statement: &Statement| match statement {
        Statement::File { name, .. } => name.span,
        Statement::For { variable, .. } => variable.span,
    };
    let escapers = module.escapers.iter().map(|it| it.name.span);
    let mut sections: Vec<(_, Vec<_>)> = vec![
        ("Data", module.data.iter().map(|it| it.1).collect()),
        ("Files", module.files.iter().map(output).collect()),
        ("Templates", module.templates.iter().map(|it| it.name.span).collect()),
        ("Escapers", escapers.chain(module.escaper_rules.iter().map(|it| it.span)).collect()),
    ];
    for (_, spans) in &mut sections {
        for span in spans.iter_mut() {
            *span = module.statements[module.statements.partition_point(|it| it.end <= span.start)];
        }
        spans.sort();
    }
    sections
}
