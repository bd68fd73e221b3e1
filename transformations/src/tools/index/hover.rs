//! Describes what a name stands for.

use metafront_languages::{Location, Site, Source, Span};

use super::{Index, Kind, statement_of};
use crate::resolve::Entity;
use crate::tools::doc::Comments;

/// A longer declaration is cut off.
const MOST_LINES: usize = 24;

/// One meaning of a name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Description {
    /// The name that was asked about.
    pub span: Span,
    /// Where it is declared.
    pub location: Location,
    /// What it is.
    pub kind: Kind,
    /// The name of the module that declares it.
    pub module: String,
    /// As it is written there. For a variable, its type and its name.
    pub declaration: String,
    /// The paragraphs of its comment.
    pub comment: Vec<String>,
    /// For a nonterminal, each module that has productions for it, with their labels.
    pub labels: Vec<(String, Vec<String>)>,
}

impl Index {
    /// Each meaning of the name at `offset`.
    pub fn describe(&self, source: &Source, offset: usize) -> Vec<Description> {
        let Some(name) = self.name_at(source, offset) else { return Vec::new() };
        let describe =
            |site| Some(self.description(name.span, site, self.names.entities.get(&site)?));
        self.names.meanings(name).into_iter().filter_map(describe).collect()
    }

    fn description(&self, span: Span, site: Site, entity: &Entity) -> Description {
        let (kind, module) = (entity.kind, self.modules.name(site.module).to_owned());
        let mut description = Description {
            span,
            location: self.location(site),
            kind,
            module,
            declaration: self.text(site).to_owned(),
            comment: Vec::new(),
            labels: Vec::new(),
        };
        if let Kind::Variable | Kind::Parameter | Kind::Result = kind {
            entity
                .of_type
                .iter()
                .for_each(|it| description.declaration.insert_str(0, &format!("{it} ")));
            return description;
        }

        let text = self.modules.graph.source(site.module).text();
        let statements = self.survey(site.module, None).statements;
        let comments = Comments::new(text, self.modules.head(site.module).span, statements.clone());
        if kind == Kind::Module {
            let head = text[site.span.start..].split(['{', '\n', '\r']).next().unwrap_or_default();
            let keyword = self.modules.graph[site.module].kind().keyword();
            description.declaration = format!("{keyword} {}", head.trim_end());
            description.comment = comments.introduction().to_vec();
            return description;
        }

        let productions = self.productions_of(site);
        let own = productions.iter().filter(|it| it.module == site.module);
        let parts =
            [&site].into_iter().chain(own).filter_map(|it| statement_of(&statements, it.span));
        let mut parts: Vec<Span> = parts.collect();
        parts.dedup();
        if let Some(first) = parts.first() {
            description.comment = comments.own(first.start).to_vec();
            let continued = entity.head.filter(|head| head.span.start < first.start);
            description.declaration =
                as_written(text, continued.map_or("", |it| self.text(it)), &parts);
        }
        description.labels = (productions.chunk_by(|one, other| one.module == other.module))
            .map(|labels| {
                let module = self.modules.name(labels[0].module).to_owned();
                (module, labels.iter().map(|&it| self.text(it).to_owned()).collect())
            })
            .collect();
        description
    }

    /// The labels of a nonterminal, those of a base before those of its extensions.
    fn productions_of(&self, nonterminal: Site) -> Vec<Site> {
        let is_its = |head: Site| {
            self.text(head) == self.text(nonterminal)
                && self.names.meanings(head).contains(&nonterminal)
        };
        let entities = self.names.entities.iter();
        entities.filter(|(_, it)| it.head.is_some_and(is_its)).map(|(&label, _)| label).collect()
    }
}

/// The `parts` of `text` after `head`, each on lines of its own, and moved left together.
fn as_written(text: &str, head: &str, parts: &[Span]) -> String {
    let column = |part: &Span| {
        let line = text[..part.start].rsplit(['\n', '\r']).next().unwrap_or_default();
        line.chars().count()
    };
    let margin = column(&parts[0]).saturating_sub(head.chars().count());
    let mut lines = Vec::new();
    for part in parts {
        let mut own = text[part.range()].lines().flat_map(|line| line.split('\r'));
        let lead = match lines.is_empty() {
            true => head.to_owned(),
            false if text[part.range()].starts_with('[') => {
                " ".repeat(column(part).saturating_sub(margin))
            }
            false => String::new(),
        };
        lines.push(lead + own.next().unwrap_or_default());
        // The statement's line may start before it, as that of `terminal A = {` does.
        let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let filled = own.clone().filter(|line| !line.trim().is_empty());
        let shift = filled.map(indentation).fold(margin, usize::min);
        lines.extend(own.map(|line| line[shift.min(indentation(line))..].to_owned()));
    }
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES - 1);
        lines.push("…".to_owned());
    }
    lines.join("\n")
}
