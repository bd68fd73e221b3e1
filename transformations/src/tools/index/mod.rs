//! What the names in modules mean, for an editor.
//!
//! Modules are read by the checker's readers with a mending cursor, and their symbols and labels
//! are scoped by the linker, but nothing is compiled or checked. So an index exists whatever errors
//! the modules have, and is cheap enough to build for each request. `walk` notes for each name what
//! it could mean, and a name is looked up there only when it is asked about.
//!
//! ```
//! use metafront_languages::Source;
//! use metafront_transformations::Loader;
//!
//! let text = "extension Unless for Java { Statement[unless] --> unless <Block";
//! let unless = Source::new("Unless.mf", text);
//! let index = Loader::new(&Vec::new()).index(std::slice::from_ref(&unless));
//! let block = &index.definitions(&unless, text.len())[0];
//! assert_eq!(block.source.name(), "<bundled>/Java.mf");
//! ```

mod completion;
mod hover;
mod mend;
mod outline;
mod scopes;
#[cfg(test)]
mod tests;
mod walk;

use std::collections::BTreeMap;
use std::sync::Arc;

use metafront_languages::{Limits, Location, ModuleId, Site, Source, Span, Survey};

pub use self::completion::Completion;
pub use self::hover::Description;
pub use self::outline::Heading;
use crate::Loader;
use crate::resolve::Modules;
use crate::syntax::{self, read};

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

/// The names in some modules, and in all that those import.
pub struct Index {
    modules: Modules,
    limits: Limits,
    /// By the names of their sources, since two files with one text are one module.
    roots: BTreeMap<String, ModuleId>,
    names: Names,
}

#[derive(Default)]
struct Names {
    /// By the name that declares each.
    entities: BTreeMap<Site, Entity>,
    /// Every name that is written, declarations too.
    mentions: BTreeMap<Site, Mention>,
}

struct Entity {
    kind: Kind,
    of_type: Option<String>,
    /// For a production, where its nonterminal is written.
    head: Option<Site>,
}

#[derive(Default)]
struct Mention {
    /// It means what has its spelling in the first of these that has any such.
    meant: Vec<Choices>,
    /// What could be written in its place.
    offered: Vec<Choices>,
    /// If it names a module, the kinds that may stand there.
    modules: &'static [syntax::ModuleKind],
}

type Choices = Arc<[Choice]>;

#[derive(Clone)]
struct Choice {
    name: String,
    kind: Kind,
    /// What is built in has none.
    site: Option<Site>,
}

impl Loader<'_> {
    /// The names in `roots` and in all that they import, whatever errors these have.
    /// Of two files with one text, the earlier stands for both.
    /// It is empty if that takes more than a check may, which [`Self::lint`] reports.
    pub fn index(&self, roots: &[Source]) -> Index {
        crate::passes::as_one_load(self.limits, roots, || self.index_all(roots))
            .unwrap_or_else(|_| self.index_all(&[]))
    }

    fn index_all(&self, roots: &[Source]) -> Index {
        let mut loader =
            crate::resolve::bundled::graph_loader(self.finder, self.limits).mending(mend::read);
        let load =
            |root: &Source| Some((root.name().to_owned(), loader.load_source(root.clone())?));
        let roots = roots.iter().filter_map(load).collect();
        let modules = Modules { graph: loader.finish().0 };
        Index { names: walk::names(&modules), modules, limits: self.limits, roots }
    }
}

impl Index {
    /// Where the name at `offset` is declared. An ambiguous name has several such places.
    pub fn definitions(&self, source: &Source, offset: usize) -> Vec<Location> {
        let sites = self.name_at(source, offset).map(|name| self.meanings(name));
        sites.into_iter().flatten().map(|site| self.location(site)).collect()
    }

    /// Every name that means the same as the one at `offset`.
    pub fn references(
        &self,
        source: &Source,
        offset: usize,
        with_declaration: bool,
    ) -> Vec<Location> {
        let Some(name) = self.name_at(source, offset) else { return Vec::new() };
        let declarations = self.meanings(name);
        let agrees = |&other: &Site| {
            self.text(other) == self.text(name)
                && (with_declaration || !declarations.contains(&other))
                && self.meanings(other).iter().any(|it| declarations.contains(it))
        };
        self.names.mentions.keys().copied().filter(agrees).map(|it| self.location(it)).collect()
    }

    fn module(&self, source: &Source) -> Option<ModuleId> {
        let graph = &self.modules.graph;
        let imported = || graph.ids().find(|&it| graph.source(it).name() == source.name());
        // Its path may be spelt in another way.
        let twin = || graph.ids().find(|&it| graph.source(it).text() == source.text());
        let found = self.roots.get(source.name()).copied().or_else(imported).or_else(twin);
        found.filter(|&it| graph.source(it).text() == source.text())
    }

    /// The name that `offset` is in, or at the end of.
    fn name_at(&self, source: &Source, offset: usize) -> Option<Site> {
        let module = self.module(source)?;
        let bound = Site { module, span: Span { start: offset, end: usize::MAX } };
        let (&name, _) = self.names.mentions.range(..=bound).next_back()?;
        (name.module == module && offset <= name.span.end).then_some(name)
    }

    fn choices(&self, name: Site) -> Vec<&Choice> {
        let text = self.text(name);
        let tiers = self.names.mentions.get(&name).into_iter().flat_map(|it| &it.meant);
        let mut matches =
            tiers.map(|tier| Vec::from_iter(tier.iter().filter(|it| it.name == text)));
        matches.find(|found| !found.is_empty()).unwrap_or_default()
    }

    fn meanings(&self, name: Site) -> Vec<Site> {
        self.choices(name).iter().filter_map(|it| it.site).collect()
    }

    fn survey(&self, module: ModuleId, watched: Option<usize>) -> Survey {
        let source = self.modules.graph.source(module);
        Survey::of(source, self.limits, watched, |cursor| _ = read::module(cursor))
    }

    fn text(&self, site: Site) -> &str {
        &self.modules.graph.source(site.module).text()[site.span.range()]
    }

    fn location(&self, site: Site) -> Location {
        self.modules.graph.source(site.module).at(site.span)
    }
}

/// The one of `statements` that holds `inner`.
fn statement_of(statements: &[Span], inner: Span) -> Option<Span> {
    let found = statements.get(statements.partition_point(|it| it.end < inner.end))?;
    (found.start <= inner.start).then_some(*found)
}
