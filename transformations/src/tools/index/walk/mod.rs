//! Walks each module's syntax, and notes what each name declares or where it is to be looked up.

mod grammar;
mod rules;
mod templates;
mod transformers;

use metafront_languages::syntax::Name;
use metafront_languages::{ModuleId, Site, Span};

use super::scopes::{Declared, Scopes};
use super::{Choice, Choices, Entity, Kind, Mention, Names};
use crate::resolve::Modules;
use crate::syntax::ModuleKind::{Extension, Language, Template, Transformation};
use crate::syntax::{self, Module};

const LANGUAGES: &[syntax::ModuleKind] = &[Language, Extension];

struct Walker<'w, 'm> {
    scopes: &'w Scopes<'m>,
    modules: &'m Modules,
    module: ModuleId,
    /// Those that the module can name.
    transformers: Vec<Declared<'m>>,
    names: &'w mut Names,
}

pub(super) fn names(modules: &Modules) -> Names {
    let (scopes, mut names) = (Scopes::new(modules), Names::default());
    for module in modules.graph.ids() {
        let (written, transformers) = (&modules.graph[module], scopes.transformers(module));
        let mut walker =
            Walker { scopes: &scopes, modules, module, transformers, names: &mut names };
        walker.head(written);
        walker.grammar(&written.grammar().declarations);
        written.transformation().into_iter().for_each(|it| walker.transformation(it));
        written.templates().into_iter().for_each(|it| walker.templates(it));
    }
    names
}

impl Walker<'_, '_> {
    fn head(&mut self, written: &Module) {
        let keyword = written.kind().keyword().to_owned();
        self.declare(&written.grammar().name, Kind::Module, Some(keyword));
        for name in written.languages() {
            self.import(name, LANGUAGES);
        }
        let bases: &[_] = match written.kind() {
            Language => LANGUAGES,
            Transformation => &[Transformation, Extension],
            Extension => &[Language, Transformation, Extension],
            Template => &[Template],
        };
        written.grammar().extends.iter().for_each(|name| self.import(name, bases));
    }

    fn import(&mut self, name: &Name, modules: &'static [syntax::ModuleKind]) {
        let module = self.modules.import(self.module, name);
        let own = &self.modules.graph[module].grammar().name;
        // It may be misnamed, and one that is missing has no name.
        let choice = Choice { name: name.text.clone(), ..Choice::new(module, own, Kind::Module) };
        let meant = vec![(!own.text.is_empty()).then_some(choice).into_iter().collect()];
        self.mention(name.span, Mention { meant, offered: Vec::new(), modules });
    }

    fn declare(&mut self, name: &Name, kind: Kind, of_type: Option<String>) -> Choice {
        let choice = Choice::new(self.module, name, kind);
        if !name.text.is_empty() {
            let entity = Entity { kind, of_type, head: None };
            self.names.entities.insert(self.site(name.span), entity);
            self.refer_offering(name.span, vec![[choice.clone()].into()], Vec::new());
        }
        choice
    }

    fn refer(&mut self, name: &Name, among: impl Into<Vec<Choices>>) {
        let among = among.into();
        self.refer_offering(name.span, among.clone(), among);
    }

    fn refer_offering(&mut self, span: Span, meant: Vec<Choices>, offered: Vec<Choices>) {
        self.mention(span, Mention { meant, offered, modules: &[] });
    }

    /// The first counts: statements that continue a name all point at the place where it stands.
    fn mention(&mut self, span: Span, mention: Mention) {
        if span.start < span.end {
            self.names.mentions.entry(self.site(span)).or_insert(mention);
        }
    }

    fn site(&self, span: Span) -> Site {
        Site { module: self.module, span }
    }

    /// Each name in `text` that follows a `<`, and whether a `>` follows it.
    fn bracketed(&self, text: Span) -> Vec<(Name, bool)> {
        let written = &self.modules.graph.source(self.module).text()[text.range()];
        let name = |(at, _): (usize, &str)| {
            let (start, rest) = (text.start + at + 1, &written[at + 1..]);
            let after =
                rest.trim_start_matches(|it: char| it.is_alphanumeric() || "_.".contains(it));
            let text = rest[..rest.len() - after.len()].to_owned();
            (Name { span: (start..start + text.len()).into(), text }, after.starts_with('>'))
        };
        written.match_indices('<').map(name).filter(|(name, _)| !name.text.is_empty()).collect()
    }
}
