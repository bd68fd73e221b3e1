//! Walks the syntax of each module, and notes for each name what it declares or in which scopes it
//! is looked up. All rules of scoping are here, in one file for each part of the language.

mod grammar;
mod qualified;
mod rules;
mod templates;
mod transformers;

use metafront_languages::syntax::Name;
use metafront_languages::{ModuleId, Site, Span};
use metafront_specificity::budget;

use super::modules::Modules;
use super::names::{Choice, Choices, Entity, Kind, Mention, Names};
use super::scopes::{Declared, Scopes};
use crate::syntax::ModuleKind::{Extension, Language, Template, Transformation};
use crate::syntax::{self, Module};

const LANGUAGES: &[syntax::ModuleKind] = &[Language, Extension];

/// The functions that need no declaration.
#[derive(Default)]
pub(crate) struct BuiltInFunctions {
    pub(crate) of_rules: Choices,
    pub(crate) of_template_modules: Choices,
}

struct Walker<'w, 'm> {
    scopes: &'w Scopes<'m>,
    modules: &'m Modules,
    module: ModuleId,
    functions: &'w BuiltInFunctions,
    /// The transformers that the module can name.
    declared: Vec<Declared<'m>>,
    /// Their names.
    transformers: Choices,
    /// The names of those that read no nonterminal.
    lexicals: Choices,
    names: &'w mut Names,
}

/// Resolves the names in rules and template modules. An editor gives the functions to offer, and
/// also gets the names in heads and grammars, which the checkers get from the linker.
pub(crate) fn resolve(modules: &Modules, editor: Option<&BuiltInFunctions>) -> Names {
    let is_wanted = |&it: &ModuleId| editor.is_some() || modules.graph[it].kind() != Language;
    let (members, mut names) =
        (Vec::from_iter(modules.graph.ids().filter(is_wanted)), Names::default());
    if members.is_empty() {
        return names;
    }
    let (scopes, none) = (&Scopes::new(modules), BuiltInFunctions::default());
    let functions = editor.unwrap_or(&none);
    for module in members {
        let (written, declared) = (&modules.graph[module], scopes.transformers(module));
        let all = scopes.with_hidden(module, &declared);
        let transformers: Choices = all.iter().map(|(_, choice)| choice.clone()).collect();
        let lexicals = all.into_iter().filter(|&(it, _)| scopes.sources(it).is_empty());
        let lexicals = lexicals.map(|(_, choice)| choice).collect();
        budget::keep(2 * size_of_val(&*transformers));
        names.transformers.insert(module, transformers.clone());
        let names = &mut names;
        let mut walker =
            Walker { scopes, modules, module, functions, declared, transformers, lexicals, names };
        if editor.is_some() {
            walker.head(written);
            walker.grammar(&written.grammar().declarations);
        }
        written.transformation().into_iter().for_each(|it| walker.transformation(it));
        written.templates().into_iter().for_each(|it| walker.templates(it));
    }
    names
}

impl<'m> Walker<'_, 'm> {
    fn head(&mut self, written: &Module) {
        let keyword = written.kind().keyword().to_owned();
        self.declare(&written.grammar().name, Kind::Module, Some(keyword));
        let bases: &[_] = match written.kind() {
            Language => LANGUAGES,
            Transformation => &[Transformation, Extension, Template],
            Extension => &[Language, Transformation, Extension, Template],
            Template => &[Template],
        };
        written.grammar().extends.iter().for_each(|name| self.import(name, bases));
        // The source is a base of the module's grammar too, but can only be a language.
        for name in written.languages() {
            self.import(name, LANGUAGES);
        }
    }

    fn import(&mut self, name: &Name, modules: &'static [syntax::ModuleKind]) {
        let module = self.modules.import(self.module, name);
        let own = &self.modules.graph[module].grammar().name;
        // It may be misnamed, and one that is missing has no name.
        let choice = Choice { name: name.text.clone(), ..Choice::new(module, own, Kind::Module) };
        let meant = vec![(!own.text.is_empty()).then_some(choice).into_iter().collect()];
        self.refer_offering(name.span, meant, Vec::new());
        self.names.mentions.entry(self.site(name.span)).and_modify(|it| it.modules = modules);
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
        self.refer_to_name(name, among.clone(), among);
    }

    /// The first counts: statements that continue a name all point at the place where it stands.
    fn refer_offering(&mut self, span: Span, meant: Vec<Choices>, offered: Vec<Choices>) {
        if span.start < span.end {
            budget::keep(2 * size_of::<Mention>() + size_of_val(&*meant) + size_of_val(&*offered));
            let spelling = self.file()[span.range()].to_owned();
            let mention = Mention { spelling, meant, offered, modules: &[] };
            self.names.mentions.entry(self.site(span)).or_insert(mention);
        }
    }

    /// Notes that a rule of `caller` calls what `callee` means.
    fn note_call(&mut self, caller: &Name, callee: &Name) {
        self.names.calls.push((self.site_of_plain(caller), self.site_of_plain(callee)));
    }

    /// As [`Self::refer`], for a name that gives a type.
    fn refer_to_type(&mut self, name: &Name, among: impl Into<Vec<Choices>>) {
        self.names.types.push(self.site_of_plain(name));
        self.refer(name, among);
    }

    fn site(&self, span: Span) -> Site {
        Site { module: self.module, span }
    }

    fn file(&self) -> &'m str {
        self.modules.graph.source(self.module).text()
    }
}
