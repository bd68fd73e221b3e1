//! The resolver's result: what each written name declares, or which declarations it means.
//!
//! Every name is identified by its [`Site`], the module and span where it is written. A use keeps
//! the scopes that are in force there, which an editor also needs for completion, and is matched
//! against them when it is asked about. A name with no meaning, or with several, is no error here.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use metafront_languages::syntax::Name;
use metafront_languages::{ModuleId, Site, Span};
use metafront_specificity::budget;

use crate::syntax::ModuleKind;

/// What a name, or a part of a module, is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A module of any kind.
    Module,
    /// A terminal.
    Terminal,
    /// A nonterminal.
    Nonterminal,
    /// A production, which is named by its label.
    Production,
    /// A transformer or an escaper.
    Transformer,
    /// A rule of a transformer.
    Rule,
    /// A sub-template of a template module.
    Template,
    /// A `file` of a template module.
    File,
    /// A parameter of a transformer or a sub-template.
    Parameter,
    /// A named result of a transformer.
    Result,
    /// What a rule, a `for` or a `case` binds.
    Variable,
    /// A function that is built in.
    Function,
    /// Any other word that is built in.
    Keyword,
}

/// The resolved names of a graph of modules.
#[derive(Default)]
pub(crate) struct Names {
    /// What is declared, by the name that declares it.
    pub(crate) entities: BTreeMap<Site, Entity>,
    /// Every name that is written, declarations too. `x.result` is two names.
    pub(crate) mentions: BTreeMap<Site, Mention>,
    /// The transformers that each module can name.
    pub(super) transformers: BTreeMap<ModuleId, Choices>,
    /// The call graph: the name that heads a rule, and a name that the rule calls.
    pub(crate) calls: Vec<(Site, Site)>,
    /// The names that give the type of a transformer, of a step or of an item of a lexical rule.
    pub(crate) types: Vec<Site>,
    /// The steps whose values the copy rules may pass on, though no written name means them.
    pub(crate) copied: BTreeSet<Site>,
}

pub(crate) struct Entity {
    pub(crate) kind: Kind,
    pub(crate) of_type: Option<String>,
    /// For a production, where its nonterminal is written.
    pub(crate) head: Option<Site>,
}

pub(crate) struct Mention {
    pub(super) spelling: String,
    /// The scopes to look in, innermost first. It is empty for mere text of a template.
    pub(crate) meant: Vec<Choices>,
    /// What could be written in its place.
    pub(crate) offered: Vec<Choices>,
    /// If it names a module, the kinds that may stand there.
    pub(crate) modules: &'static [ModuleKind],
}

/// A scope: some things that can be named.
pub(crate) type Choices = Arc<[Choice]>;

#[derive(Clone)]
pub(crate) struct Choice {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    /// Where it is declared. What is built in has no site.
    pub(crate) site: Option<Site>,
}

impl Names {
    /// What has the spelling of `name`, in the innermost of its scopes that has any such thing.
    pub(crate) fn choices(&self, name: Site) -> Vec<&Choice> {
        let Some(Mention { spelling, meant, .. }) = self.mentions.get(&name) else {
            return Vec::new();
        };
        let mut matches = meant.iter().map(|scope| Vec::from_iter(called(scope, spelling)));
        matches.find(|found| !found.is_empty()).unwrap_or_default()
    }

    /// The declarations that `name` can mean.
    pub(crate) fn meanings(&self, name: Site) -> Vec<Site> {
        self.choices(name).iter().filter_map(|it| it.site).collect()
    }

    /// The names that start within `span` of a module.
    pub(crate) fn within(&self, module: ModuleId, span: Span) -> impl Iterator<Item = Site> {
        let [start, end] = [span.start, span.end].map(|it| Site { module, span: (it..it).into() });
        self.mentions.range(start..end).map(|(&name, _)| name)
    }

    /// Whether a `written` name, or a part of `x.result`, means a given declaration.
    pub(crate) fn means(&self, module: ModuleId, written: &Name) -> impl Fn(Site) -> bool + use<> {
        let parts = self.within(module, written.span);
        let meanings: Vec<_> = parts.flat_map(|it| self.meanings(it)).collect();
        move |declaration| {
            budget::spend(1 + meanings.len());
            meanings.contains(&declaration)
        }
    }

    /// The transformers that `module` can name. A call that names none looks among these.
    pub(crate) fn transformers(&self, module: ModuleId) -> &[Choice] {
        &self.transformers[&module]
    }
}

/// Those in `scope` that are called `name`.
pub(crate) fn called<'s>(scope: &'s [Choice], name: &str) -> impl Iterator<Item = &'s Choice> {
    budget::spend(1 + scope.len());
    scope.iter().filter(move |it| it.name == name)
}

impl Choice {
    pub(super) fn new(module: ModuleId, name: &Name, kind: Kind) -> Self {
        Self { name: name.text.clone(), kind, site: Some(Site { module, span: name.span }) }
    }

    pub(crate) fn built_in(names: impl IntoIterator<Item = &'static str>, kind: Kind) -> Choices {
        names.into_iter().map(|name| Self { name: name.to_owned(), kind, site: None }).collect()
    }
}
