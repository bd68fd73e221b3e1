//! Loads modules by name with all that they import, and builds the graph of imports.
//!
//! Texts come from a [`ModuleFinder`], which keeps I/O out of this crate. The loader is generic
//! over [`Module`], so that the crates above can load their own kinds of module with it.

use std::ops::Index;

use metafront_specificity::budget;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::bundled::{BUNDLED, Bundled};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::Limits;
use crate::read::{Cursor, Read};
use crate::source::{Location, Source};
use crate::spelling::{nearest, undefined};
use crate::syntax::{LanguageModule, Name};

/// Where modules that are not bundled come from.
pub trait ModuleFinder {
    /// The text of `Name.mf`: beside `named_by` if that is given, or else on the search path.
    fn find(&self, name: &str, named_by: Option<&Source>) -> Read<Option<Source>>;

    /// The names that [`Self::find`] would find, from which to correct a misspelt one.
    fn names(&self, _named_by: Option<&Source>) -> Vec<String> {
        Vec::new()
    }
}

/// Modules in memory, found by their file names.
impl ModuleFinder for Vec<Source> {
    fn find(&self, name: &str, _: Option<&Source>) -> Read<Option<Source>> {
        Ok(self.iter().find(|source| source.file_name().strip_suffix(".mf") == Some(name)).cloned())
    }

    fn names(&self, _: Option<&Source>) -> Vec<String> {
        self.iter().filter_map(|it| it.file_name().strip_suffix(".mf")).map(str::to_owned).collect()
    }
}

/// What a `.mf` file holds.
pub trait Module: Sized {
    /// Reads a whole file, or finds its syntax errors.
    fn read(source: &Source, limits: Limits) -> Result<Self, Vec<Diagnostic>>;
    /// The name in its head.
    fn name(&self) -> &Name;
    /// Every module that it names.
    fn imports(&self) -> Vec<&Name>;
    /// The grammar that it defines, if any. Its bases are among the imports.
    fn language(&self) -> Option<&LanguageModule>;
}

impl Module for LanguageModule {
    fn read(source: &Source, limits: Limits) -> Result<Self, Vec<Diagnostic>> {
        Cursor::new(source, limits).language()
    }

    fn name(&self) -> &Name {
        &self.name
    }

    fn imports(&self) -> Vec<&Name> {
        self.extends.iter().collect()
    }

    fn language(&self) -> Option<&LanguageModule> {
        Some(self)
    }
}

/// A module of a [`ModuleGraph`]. Its imports have smaller ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ModuleId(u32);

impl ModuleId {
    /// Its number, counted from 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Modules whose imports were all found, and form no cycle. Index it with a [`ModuleId`].
#[derive(Debug)]
pub struct ModuleGraph<M> {
    nodes: Vec<Node<M>>,
}

#[derive(Debug)]
struct Node<M> {
    module: M,
    source: Source,
    /// One for each of [`Module::imports`].
    imports: Vec<ModuleId>,
}

impl<M: Module> ModuleGraph<M> {
    /// Every module, each after its imports.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = ModuleId> + use<M> {
        (0..self.nodes.len() as u32).map(ModuleId)
    }

    /// A module's text.
    pub fn source(&self, module: ModuleId) -> &Source {
        &self.nodes[module.index()].source
    }

    /// The modules that `module` names.
    pub fn imports(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        self.nodes[module.index()].imports.iter().copied()
    }

    /// The module that `module` means by `name`.
    pub fn import(&self, module: ModuleId, name: &str) -> Option<ModuleId> {
        budget::spend(budget::LOOKUP + 2 * self.nodes[module.index()].imports.len());
        let mut imports = self[module].imports().into_iter().zip(self.imports(module));
        imports.find(|(written, _)| written.text == name).map(|(_, import)| import)
    }

    /// Modules with one text and the same imports are one, however their paths were spelt.
    fn add(&mut self, node: Node<M>) -> ModuleId {
        let same = |known: &Node<M>| {
            known.imports == node.imports && known.source.text() == node.source.text()
        };
        budget::spend(self.nodes.len());
        let index = self.nodes.iter().position(same).unwrap_or(self.nodes.len());
        if index == self.nodes.len() {
            self.nodes.push(node);
        }
        ModuleId(index as u32)
    }
}

impl<M> Index<ModuleId> for ModuleGraph<M> {
    type Output = M;

    fn index(&self, module: ModuleId) -> &M {
        &self.nodes[module.index()].module
    }
}

/// Loads modules with everything that they import, and reports each fault once.
pub struct Loader<'f, M> {
    finder: &'f dyn ModuleFinder,
    bundled: Vec<Bundled>,
    limits: Limits,
    /// Reads in place of [`Module::read`].
    mend: Option<fn(&Source, Limits) -> M>,
    graph: ModuleGraph<M>,
    /// The modules that are done, by the name of their source. `None` is one that failed to load.
    finished: FxHashMap<String, Option<ModuleId>>,
    /// The chain of imports that is being followed.
    open: Vec<OpenModule<M>>,
    diagnostics: Vec<Diagnostic>,
}

struct OpenModule<M> {
    module: M,
    source: Source,
    imports: Vec<Option<ModuleId>>,
}

impl<M: Module> OpenModule<M> {
    fn next_import(&self) -> Option<(String, Location)> {
        budget::spend(self.imports.len());
        let name = *self.module.imports().get(self.imports.len())?;
        Some((name.text.clone(), self.source.at(name.span)))
    }
}

/// What came of starting on a module.
enum Visit {
    Opened,
    Finished(Option<ModuleId>),
}

impl<'f, M: Module> Loader<'f, M> {
    /// A loader that asks `finder` first, and then looks among `more_bundled` and [`BUNDLED`].
    pub fn new(finder: &'f dyn ModuleFinder, more_bundled: &[Bundled], limits: Limits) -> Self {
        Self {
            finder,
            bundled: [more_bundled, BUNDLED].concat(),
            limits,
            mend: None,
            graph: ModuleGraph { nodes: Vec::new() },
            finished: FxHashMap::default(),
            open: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    /// Reads with `mend`, and takes an import that is missing or cyclic for an empty file, so that
    /// every module loads.
    #[must_use]
    #[doc(hidden)]
    pub fn mending(self, mend: fn(&Source, Limits) -> M) -> Self {
        Self { mend: Some(mend), ..self }
    }

    /// Finds a module and loads it. `None` means that it or an import could not be read.
    pub fn load_name(&mut self, name: &str) -> Option<ModuleId> {
        let source = self.find(name, None)?;
        self.load_source(source)
    }

    /// Loads a module whose text is at hand. `None` means that it or an import could not be read.
    pub fn load_source(&mut self, source: Source) -> Option<ModuleId> {
        let mut visit = self.visit(source);
        loop {
            if let Visit::Finished(loaded) = visit {
                let loaded = loaded.or_else(|| self.stand_in());
                let Some(importer) = self.open.last_mut() else { return loaded };
                importer.imports.push(loaded);
            }
            visit = match self.open.last()?.next_import() {
                Some((name, at)) => match self.find(&name, Some(at)) {
                    Some(source) => self.visit(source),
                    None => Visit::Finished(None),
                },
                None => Visit::Finished(self.close()),
            };
        }
    }

    /// The modules that loaded, and every error that was met.
    pub fn finish(self) -> (ModuleGraph<M>, Vec<Diagnostic>) {
        (self.graph, self.diagnostics)
    }

    fn stand_in(&mut self) -> Option<ModuleId> {
        let source = Source::new("", "");
        let module = self.mend?(&source, self.limits);
        Some(self.graph.add(Node { module, source, imports: Vec::new() }))
    }

    fn find(&mut self, name: &str, at: Option<Location>) -> Option<Source> {
        let named_by = at.as_ref().map(|at| &at.source).filter(|source| !source.is_bundled());
        let bundled = self.bundled.iter().find(|bundled| bundled.name == name);
        let mut error = match (self.finder.find(name, named_by), bundled) {
            (Ok(Some(source)), _) => return Some(source),
            (Ok(None), Some(bundled)) => return Some(bundled.source()),
            (Ok(None), None) => self.missing(name, named_by, at.clone()),
            (Err(error), _) => *error,
        };
        if let (None, Some(at)) = (&error.primary, at) {
            error = error.at(at, "");
        }
        if !self.diagnostics.contains(&error) {
            self.diagnostics.push(error);
        }
        None
    }

    fn missing(&self, name: &str, named_by: Option<&Source>, at: Option<Location>) -> Diagnostic {
        let mut found = self.finder.names(named_by);
        // A module cannot have meant one that is waiting for it.
        found.retain(|name| self.open.iter().all(|open| open.module.name().text != *name));
        let known = found.iter().map(String::as_str).chain(self.bundled.iter().map(|it| it.name));
        let beside = if named_by.is_some() { "beside this file, " } else { "" };
        let note =
            format!("`{name}.mf` is not {beside}in a `-I` folder or among the bundled modules");
        if let Some(at) = at {
            return undefined("module", name, at, known).note(note);
        }
        let error = Diagnostic::new(Code::UndefinedName, format!("there is no module `{name}`"));
        let advice = nearest(name, known).map(|near| format!("did you mean `{near}`?"));
        advice.into_iter().fold(error.note(note), Diagnostic::note)
    }

    fn visit(&mut self, source: Source) -> Visit {
        if let Some(&loaded) = self.finished.get(source.name()) {
            return Visit::Finished(loaded);
        }
        budget::spend(self.open.len());
        if let Some(first) = self.open.iter().position(|open| open.source.text() == source.text()) {
            self.diagnostics.push(import_cycle(&self.open[first..]));
            return Visit::Finished(None);
        }
        let mended = self.mend.map(|mend| mend(&source, self.limits));
        match mended.map_or_else(|| M::read(&source, self.limits), Ok) {
            Ok(module) => {
                self.diagnostics.extend(misnamed(module.name(), &source));
                self.open.push(OpenModule { module, source, imports: Vec::new() });
                Visit::Opened
            }
            Err(errors) => {
                self.diagnostics.extend(errors);
                self.finished.insert(source.name().to_owned(), None);
                Visit::Finished(None)
            }
        }
    }

    fn close(&mut self) -> Option<ModuleId> {
        let OpenModule { module, source, imports } = self.open.pop()?;
        let name = source.name().to_owned();
        let imports: Option<Vec<ModuleId>> = imports.into_iter().collect();
        let loaded = imports.map(|imports| self.graph.add(Node { module, source, imports }));
        self.finished.insert(name, loaded);
        loaded
    }
}

/// A module that is not called as its file is can still be checked, so it is loaded.
fn misnamed(Name { text: name, span }: &Name, source: &Source) -> Option<Diagnostic> {
    match source.file_name().strip_suffix(".mf") {
        Some(stem) if stem != name => {
            let message = format!("`{stem}.mf` must hold a module called `{stem}`, not `{name}`");
            let error = Diagnostic::new(Code::UndefinedName, message).at(source.at(*span), "");
            Some(error.note(format!("rename the module, or call its file `{name}.mf`")))
        }
        _ => None,
    }
}

/// Each module of `cycle` is importing the next, and the last the first.
fn import_cycle<M: Module>(cycle: &[OpenModule<M>]) -> Diagnostic {
    let names: Vec<&str> = cycle.iter().map(|open| open.module.name().text.as_str()).collect();
    let message = format!("`{0}` depends on itself: {1} → {0}", names[0], names.join(" → "));
    let mut error = Diagnostic::new(Code::ImportCycle, message);
    for (importer, open) in names.iter().zip(cycle) {
        let Some((name, at)) = open.next_import() else { continue };
        let label = format!("`{importer}` needs `{name}`");
        error = if error.primary.is_none() { error.at(at, label) } else { error.also(at, label) };
    }
    error
}
