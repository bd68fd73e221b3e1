//! Indexes all modules that could use a name, open or not, so that its references are complete.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use metafront_preprocessor::{Finder, Options, Project, is_module_file};
use metafront_transformations::Loader;
use metafront_transformations::index::Index;

use super::context::Module;
use crate::lsp::protocol::{Document, Origin};
use crate::lsp::workspace::Workspace;

/// An index of `module` with all that it could import or is checked with. Then, since each has a
/// search path of its own, one for each project at hand, and one for open modules outside those.
pub(super) fn indexes(module: &Module) -> Vec<Index> {
    let (editor, source) = (module.editor, Some(&module.source));
    let names = module.finder.names(source);
    let near = names.iter().filter_map(|name| module.finder.find(name, source).ok().flatten());
    let roots = source.into_iter().chain(&module.roots).cloned().chain(near);
    let mut indexes = vec![module.loader().index(&Vec::from_iter(roots))];

    let mut base = Options::default();
    base.limits = module.limits;
    let is_users = |it: &&Document| it.origin == Origin::File && !editor.copies.holds(&it.real);
    let documents = editor.documents.values().filter(is_users);
    for document in documents.clone().filter(|it| Workspace::depends_on(it)) {
        base.files.open(&document.path, document.text.whole());
    }
    let (mut projects, mut loose) = (BTreeSet::new(), BTreeSet::new());
    projects.extend(editor.folders.iter().filter_map(|folder| Project::find(folder).ok()));
    for (document, folder) in documents.filter_map(|it| Some((it, it.path.parent()?))) {
        match Project::find(folder) {
            Ok(file) => _ = projects.insert(file),
            Err(_) if is_module_file(&document.path) => loose.extend(base.files.modules_in(folder)),
            Err(_) => {}
        }
    }
    let projects = projects.iter().filter_map(|file| Project::load(file, &base).ok());
    indexes.extend(projects.filter_map(|project| of_project(&project, &base)));
    indexes.extend(of_modules(&base, &loose));
    indexes
}

/// The modules that its targets name, and those in its folders.
fn of_project(project: &Project, base: &Options) -> Option<Index> {
    let mut options = base.clone();
    options.folder = project.root().to_owned();
    options.search = project.search().iter().filter(|folder| folder.is_dir()).cloned().collect();
    let named = project.targets().iter().flat_map(|it| it.modules.iter().chain(&it.template));
    let mut modules: BTreeSet<PathBuf> = named.cloned().collect();
    let paths = modules.iter().filter(|it| is_module_file(it)).map(|it| project.root().join(it));
    let mut folders: BTreeSet<_> = paths.filter_map(|it| it.parent().map(Path::to_owned)).collect();
    folders.extend(options.search.iter().chain([&options.folder]).cloned());
    modules.extend(folders.iter().flat_map(|folder| options.files.modules_in(folder)));
    of_modules(&options, &modules)
}

fn of_modules(options: &Options, modules: &BTreeSet<PathBuf>) -> Option<Index> {
    let finder = Finder::new(options).ok()?;
    let roots: Vec<_> = modules.iter().filter_map(|it| finder.root(it).ok()).collect();
    Some(Loader::new(finder.imports()).with_limits(options.limits).index(&roots))
}
