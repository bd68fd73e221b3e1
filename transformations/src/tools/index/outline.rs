//! Lists the parts of a module in the order of its text, for an editor's outline view.

use metafront_languages::syntax::{Declaration, Name};
use metafront_languages::{ModuleId, Site, Source, Span};

use super::{Index, Kind, statement_of};
use crate::syntax::template_module::Statement;
use crate::syntax::{Selector, Transformation};

/// A part of a module.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Heading {
    /// On one line, and never empty.
    pub name: String,
    /// What it is.
    pub kind: Kind,
    /// All of it, with its children.
    pub span: Span,
    /// The piece of that which names it.
    pub name_span: Span,
    /// Its own parts.
    pub children: Vec<Heading>,
}

/// What a statement adds to the outline: a name and, for a production or a rule, what selects it.
struct Entry {
    name: Span,
    kind: Kind,
    child: Option<(Span, Kind)>,
}

impl Index {
    /// The module with its parts, unless it has no name yet. Productions and rules that follow each
    /// other stand under their nonterminal or transformer.
    pub fn outline(&self, source: &Source) -> Option<Heading> {
        let module = self.module(source)?;
        let statements = self.survey(module, None).statements;
        let heading = |name_span: Span, kind| {
            let words = self.text(Site { module, span: name_span }).split_whitespace();
            let name = Some(Vec::from_iter(words).join(" ")).filter(|it| !it.is_empty())?;
            let span = statement_of(&statements, name_span).unwrap_or(name_span);
            Some(Heading { name, kind, span, name_span, children: Vec::new() })
        };
        let mut whole = heading(self.modules.head(module).span, Kind::Module)?;
        whole.span = (0..self.modules.graph.source(module).text().len()).into();

        let mut entries = self.entries(module);
        entries.sort_by_key(|it| it.child.map_or(it.name, |(child, _)| child));
        for Entry { name, kind, child } in entries {
            let Some(new) = heading(name, kind) else { continue };
            let continues = |last: &Heading| child.is_some() && last.name == new.name;
            if !whole.children.last().is_some_and(continues) {
                whole.children.push(new);
            }
            let child = child.and_then(|(name, kind)| heading(name, kind));
            if let (Some(parent), Some(child)) = (whole.children.last_mut(), child) {
                parent.span.start = parent.span.start.min(child.span.start);
                parent.span.end = parent.span.end.max(child.span.end);
                parent.children.push(child);
            }
        }
        Some(whole)
    }

    fn entries(&self, module: ModuleId) -> Vec<Entry> {
        let written = &self.modules.graph[module];
        let alone = |name: &Name, kind| Entry { name: name.span, kind, child: None };
        let (mut entries, mut labels) = (Vec::new(), Vec::new());
        for declaration in &written.grammar().declarations {
            match declaration {
                Declaration::Terminal { name, .. } => entries.push(alone(name, Kind::Terminal)),
                Declaration::Nonterminal { name, .. } => {
                    entries.push(alone(name, Kind::Nonterminal))
                }
                Declaration::Precedence { name, levels, .. } => {
                    let under = |level| Entry {
                        child: Some((level, Kind::Nonterminal)),
                        ..alone(name, Kind::Nonterminal)
                    };
                    entries.extend(levels.iter().map(|it| under(it.name.span)));
                }
                Declaration::Level { level, .. } => {
                    entries.push(alone(&level.name, Kind::Nonterminal))
                }
                Declaration::Production(it) => {
                    labels.push(it.label.span);
                    let child = Some((it.label.span, Kind::Production));
                    entries.push(Entry { child, ..alone(&it.nonterminal, Kind::Nonterminal) });
                }
                _ => {}
            }
        }
        let (body, templates) = (written.transformation(), written.templates());
        let transformers = body.into_iter().flat_map(|it| &it.transformers);
        let transformers = transformers.chain(templates.into_iter().flat_map(|it| &it.escapers));
        entries.extend(transformers.map(|it| alone(&it.name, Kind::Transformer)));

        let lexical = body.into_iter().flat_map(|it| &it.lexical_rules);
        let lexical = lexical.chain(templates.into_iter().flat_map(|it| &it.escaper_rules));
        let rules = body.into_iter().flat_map(selectors).filter(|(_, it)| !labels.contains(it));
        for (name, selector) in rules.chain(lexical.map(|it| (&it.transformer, it.span))) {
            entries.push(Entry {
                child: Some((selector, Kind::Rule)),
                ..alone(name, Kind::Transformer)
            });
        }

        let sub_templates = templates.into_iter().flat_map(|it| &it.templates);
        entries.extend(sub_templates.map(|it| alone(&it.name, Kind::Template)));
        let mut statements: Vec<_> = templates.into_iter().flat_map(|it| &it.files).collect();
        while let Some(statement) = statements.pop() {
            match statement {
                Statement::File { name, .. } => {
                    entries.push(Entry { name: name.span, kind: Kind::File, child: None })
                }
                Statement::For { statements: inner, .. } => statements.extend(inner),
            }
        }
        entries
    }
}

/// Each rule's transformer, and its label or pattern.
fn selectors(written: &Transformation) -> impl Iterator<Item = (&Name, Span)> {
    written.rules.iter().map(|rule| match &rule.selector {
        Selector::Label { label, .. } => (&rule.transformer, label.span),
        Selector::Pattern { text, .. } => (&rule.transformer, *text),
        Selector::Any => (&rule.transformer, rule.head),
    })
}
