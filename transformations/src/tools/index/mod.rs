//! Answers an editor's questions about modules: definitions, references, hover, outline and
//! completion.
//!
//! Modules are read by the usual readers, which here mend what is broken, and their names are
//! resolved by the resolver that the checker reads too. Nothing is compiled or checked. So an index
//! exists whatever errors the modules have, and is cheap enough to build for each request.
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
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use metafront_languages::{Limits, Location, ModuleFinder, ModuleId, Site, Source, Span, Survey};

pub use self::completion::Completion;
pub(crate) use self::completion::completions;
pub use self::hover::Description;
pub use self::outline::Heading;
pub use crate::resolve::Kind;
use crate::resolve::bundled::graph_loader;
use crate::resolve::{BuiltInFunctions, Choice, Modules, Names, as_one_load, resolve};
use crate::rules::check::function_names;
use crate::syntax::read;
use crate::tokens::functions::TextFunction;

/// The names in some modules, and in all that those import.
pub struct Index {
    modules: Modules,
    limits: Limits,
    /// By the names of their sources, since two files with one text are one module.
    roots: BTreeMap<String, ModuleId>,
    names: Names,
}

impl Index {
    /// See [`Loader::index`](crate::Loader::index).
    pub(crate) fn new(finder: &dyn ModuleFinder, limits: Limits, roots: &[Source]) -> Self {
        as_one_load(limits, roots, || Self::load(finder, limits, roots))
            .unwrap_or_else(|_| Self::load(finder, limits, &[]))
    }

    fn load(finder: &dyn ModuleFinder, limits: Limits, roots: &[Source]) -> Self {
        let mut loader = graph_loader(finder, limits).mending(mend::read);
        let load =
            |root: &Source| Some((root.name().to_owned(), loader.load_source(root.clone())?));
        let roots = roots.iter().filter_map(load).collect();
        let modules = Modules::new(loader.finish().0);
        let functions = BuiltInFunctions {
            of_rules: Choice::built_in(function_names(), Kind::Function),
            of_template_modules: Choice::built_in(TextFunction::names(), Kind::Function),
        };
        Self { names: resolve(&modules, Some(&functions)), modules, limits, roots }
    }

    /// Where the name at `offset` is declared. An ambiguous name has several such places.
    pub fn definitions(&self, source: &Source, offset: usize) -> Vec<Location> {
        let sites = self.name_at(source, offset).map(|name| self.names.meanings(name));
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
        let declarations = self.names.meanings(name);
        let agrees = |&other: &Site| {
            self.text(other) == self.text(name)
                && (with_declaration || !declarations.contains(&other))
                && self.names.meanings(other).iter().any(|it| declarations.contains(it))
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
