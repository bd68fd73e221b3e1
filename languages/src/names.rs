//! Holds the symbol table of a language, and decides which module sees which name. The linker and
//! the crates above both ask it, so they resolve names by the same rules.
//!
//! A qualified name, `Module.Name`, means those of the meanings of `Name` that `Module` sees too.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use metafront_specificity::{Symbol, budget};
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Code, Diagnostic};
use crate::load::ModuleId;
use crate::read::Read;
use crate::source::{Location, Source, Span};
use crate::spelling::{offer_qualified, undefined};

/// A span in a module. Languages that were linked from one graph agree on their sites.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Site {
    /// The module.
    pub module: ModuleId,
    /// A span of its text.
    pub span: Span,
}

/// From where a name is looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// In a module: its own names, and the public names of its bases.
    Inside(ModuleId),
    /// By a user of a module: the public names of it and its bases.
    Outside(ModuleId),
    /// The public names of every module in the language.
    Whole,
}

/// The declaration of a terminal's or a nonterminal's name.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Definition {
    /// The name.
    pub name: String,
    /// Where it is first written.
    pub site: Site,
    /// What it stands for. Several names may stand for one terminal.
    pub symbol: Symbol,
    /// Whether only its own module sees it.
    pub private: bool,
}

/// A use of a name.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reference {
    /// The use.
    pub site: Site,
    /// The site of its [`Definition`].
    pub definition: Site,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Names {
    modules: BTreeMap<ModuleId, ModuleScope>,
    definitions: Vec<Definition>,
    /// Indexes into `definitions`.
    by_name: BTreeMap<String, Vec<usize>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct ModuleScope {
    name: String,
    source: Source,
    /// The module itself, and all that it extends at any distance.
    sees: Arc<BTreeSet<ModuleId>>,
}

impl Names {
    /// Adds a module, after its bases.
    pub(crate) fn add_module(
        &mut self,
        id: ModuleId,
        name: &str,
        source: &Source,
        bases: &[ModuleId],
    ) {
        let inherited = bases.iter().flat_map(|base| self.modules[base].sees.iter());
        let sees: BTreeSet<_> =
            inherited.inspect(|_| budget::spend(budget::LOOKUP)).copied().chain([id]).collect();
        budget::keep(3 * sees.len() * size_of::<ModuleId>());
        self.modules.insert(
            id,
            ModuleScope { name: name.to_owned(), source: source.clone(), sees: sees.into() },
        );
    }

    pub(crate) fn define(&mut self, definition: Definition) {
        self.by_name.entry(definition.name.clone()).or_default().push(self.definitions.len());
        self.definitions.push(definition);
    }

    pub(crate) fn definitions(&self) -> &[Definition] {
        &self.definitions
    }

    pub(crate) fn includes(&self, module: ModuleId) -> bool {
        self.modules.contains_key(&module)
    }

    pub(crate) fn module_name(&self, module: ModuleId) -> &str {
        &self.modules[&module].name
    }

    pub(crate) fn location(&self, site: Site) -> Location {
        self.modules[&site.module].source.at(site.span)
    }

    /// Whether the public parts of `module` are in `scope`.
    pub(crate) fn sees(&self, scope: Scope, module: ModuleId) -> bool {
        match scope {
            Scope::Inside(viewer) | Scope::Outside(viewer) => {
                self.modules.get(&viewer).is_some_and(|viewer| viewer.sees.contains(&module))
            }
            Scope::Whole => true,
        }
    }

    /// What `name` can mean in `scope`.
    pub(crate) fn visible(&self, scope: Scope, name: &str) -> impl Iterator<Item = &Definition> {
        self.called(scope, name).filter(move |definition| self.is_visible(scope, definition))
    }

    /// A definition of `name` that `scope` would see if it were not private.
    pub(crate) fn hidden(&self, scope: Scope, name: &str) -> Option<&Definition> {
        self.called(scope, name)
            .find(|it| self.sees(scope, it.site.module) && !self.is_visible(scope, it))
    }

    /// The one meaning of `name` in `scope`.
    pub(crate) fn find(&self, scope: Scope, name: &str) -> Option<&Definition> {
        let mut meanings = self.visible(scope, name);
        meanings.next().filter(|first| meanings.all(|other| other.symbol == first.symbol))
    }

    /// As [`Self::find`], but says why there is not exactly one.
    pub(crate) fn resolve(&self, scope: Scope, name: &str, at: Location) -> Read<&Definition> {
        if let Some(definition) = self.find(scope, name) {
            return Ok(definition);
        }
        let meanings: Vec<Site> = self.visible(scope, name).map(|it| it.site).collect();
        Err(Box::new(if !meanings.is_empty() {
            self.ambiguous(name, at, &meanings, &self.qualified_spellings(scope, name))
        } else if let Some(private) = self.hidden(scope, name) {
            self.private(private, at)
        } else {
            let known = self.all_visible(scope);
            self.undefined(scope, "terminal or nonterminal", name, at, known, [])
        }))
    }

    /// The error for a `name` that is none of the `known` ones, nor one that is defined `later`.
    pub(crate) fn undefined<'n>(
        &'n self,
        scope: Scope,
        what: &str,
        name: &str,
        at: Location,
        known: impl Iterator<Item = &'n Definition>,
        later: impl IntoIterator<Item = &'n str>,
    ) -> Diagnostic {
        let Some((module, _)) = name.split_once('.') else {
            return undefined(what, name, at, known.map(|it| &*it.name).chain(later));
        };
        let qualifiers = Vec::from_iter(self.modules_called(scope, module));
        if qualifiers.is_empty() {
            let seen = self.modules.iter().filter(|(id, _)| self.sees(scope, **id));
            let seen = Vec::from_iter(seen.map(|(_, it)| it.name.as_str()));
            let note = format!("the names here are those of `{}`", seen.join("`, `"));
            let at = at.source.at(at.span.start..at.span.end.min(at.span.start + module.len()));
            let mut error = undefined("module", module, at, seen).note(note);
            error.message = format!("`{name}` names no module that can be seen here");
            return error;
        }
        let known = known.filter(|it| self.is_seen_by_any(&qualifiers, it));
        let known = Vec::from_iter(known.map(|it| format!("{module}.{}", it.name)));
        undefined(what, name, at, known.iter().map(String::as_str))
    }

    /// For each meaning of `name`, the qualified name that has no other.
    pub(crate) fn qualified_spellings(&self, scope: Scope, name: &str) -> Vec<String> {
        let spellings = self.visible(scope, name).map(|it| self.qualified(it));
        let spellings = BTreeSet::from_iter(spellings.filter(|it| self.find(scope, it).is_some()));
        spellings.into_iter().collect()
    }

    /// `Module.Name` for a `symbol` called `name`, if the language has another of that name.
    pub(crate) fn told_apart(&self, name: &str, symbol: Symbol) -> Option<String> {
        self.visible(Scope::Whole, name).find(|it| it.symbol != symbol)?;
        Some(self.qualified(self.visible(Scope::Whole, name).find(|it| it.symbol == symbol)?))
    }

    fn qualified(&self, definition: &Definition) -> String {
        format!("{}.{}", self.module_name(definition.site.module), definition.name)
    }

    /// The modules in `scope` that have this `name`. Those of different folders can share one.
    pub(crate) fn modules_called(
        &self,
        scope: Scope,
        name: &str,
    ) -> impl Iterator<Item = ModuleId> {
        budget::spend(self.modules.len());
        let called = self.modules.iter().filter(move |(_, it)| it.name == name);
        called.map(|(&id, _)| id).filter(move |&id| self.sees(scope, id))
    }

    fn is_seen_by_any(&self, viewers: &[ModuleId], definition: &Definition) -> bool {
        viewers.iter().any(|&it| self.is_visible(Scope::Inside(it), definition))
    }

    pub(crate) fn all_visible(&self, scope: Scope) -> impl Iterator<Item = &Definition> {
        budget::spend(budget::LOOKUP * self.definitions.len());
        self.definitions.iter().filter(move |definition| self.is_visible(scope, definition))
    }

    pub(crate) fn ambiguous(
        &self,
        name: &str,
        at: Location,
        meanings: &[Site],
        spellings: &[String],
    ) -> Diagnostic {
        let message = format!("`{name}` has more than one meaning here");
        meanings.iter().fold(
            offer_qualified(Diagnostic::new(Code::DuplicateName, message).at(at, ""), spellings),
            |error, &site| {
                error.also(self.location(site), format!("in `{}`", self.module_name(site.module)))
            },
        )
    }

    pub(crate) fn private(&self, definition: &Definition, at: Location) -> Diagnostic {
        let owner = self.module_name(definition.site.module);
        Diagnostic::new(
            Code::UndefinedName,
            format!("`{}` is private to `{owner}`", definition.name),
        )
        .at(at, "")
        .also(self.location(definition.site), "declared private here")
    }

    fn called(&self, scope: Scope, name: &str) -> impl Iterator<Item = &Definition> {
        let (qualifiers, name) = match name.split_once('.') {
            Some((module, name)) => {
                (Some(Vec::from_iter(self.modules_called(scope, module))), name)
            }
            None => (None, name),
        };
        self.by_name
            .get(name)
            .into_iter()
            .flatten()
            .inspect(|_| budget::spend(budget::LOOKUP))
            .map(|&index| &self.definitions[index])
            .filter(move |it| qualifiers.as_ref().is_none_or(|all| self.is_seen_by_any(all, it)))
    }

    fn is_visible(&self, scope: Scope, definition: &Definition) -> bool {
        let module = definition.site.module;
        if definition.private { scope == Scope::Inside(module) } else { self.sees(scope, module) }
    }
}
