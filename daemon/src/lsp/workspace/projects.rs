//! Finds and reads the projects that documents may belong to.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use metafront_languages::Diagnostic;
use metafront_preprocessor::{Options, Project, Target, resolve};

use crate::lsp::protocol::{Document, NOWHERE, Origin};

/// A project file as it is now.
pub(super) struct ProjectFile {
    /// Its real folder.
    root: PathBuf,
    /// What it said when it was last sound.
    pub(super) project: Option<Project>,
    pub(super) problems: Vec<Diagnostic>,
}

impl ProjectFile {
    /// Whether `path` is in its folder. A buffer that is in no folder is near all.
    pub(super) fn is_around(&self, path: &Path) -> bool {
        path.starts_with(NOWHERE) || path.ancestors().any(|it| resolve(it) == self.root)
    }
}

/// Reading a project file takes no time, so each refresh does it anew.
#[derive(Default)]
pub(super) struct Projects {
    files: BTreeMap<PathBuf, Rc<ProjectFile>>,
    former: BTreeMap<PathBuf, Rc<ProjectFile>>,
    /// Every path at which a project file or the settings of a case were read, or looked for in vain.
    pub(super) tried: BTreeSet<PathBuf>,
}

impl Projects {
    /// Has each file read again when it is next asked for.
    pub(super) fn review(&mut self) {
        self.former = mem::take(&mut self.files);
        self.tried.clear();
    }

    /// The project around `document`, then the one around the links that lead to it, and then
    /// those of the workspace `folders`, whose inputs may lie anywhere.
    pub(super) fn near(
        &mut self,
        document: &Document,
        folders: &[PathBuf],
        options: &Options,
    ) -> Vec<Rc<ProjectFile>> {
        let mut files = Vec::new();
        if document.origin == Origin::File {
            files.extend(document.path.parent().and_then(|folder| self.find(folder)));
            let above = document.path.ancestors().filter(|it| it.is_symlink());
            files.extend(above.filter_map(|link| self.find(link.parent()?)));
            files.extend(document.real.parent().and_then(|folder| self.find(folder)));
        }
        files.extend(folders.iter().filter_map(|folder| self.find(folder)));
        let mut seen = BTreeSet::new();
        files.retain(|file| seen.insert(file.clone()));
        files.iter().map(|file| self.read(file, options)).collect()
    }

    pub(super) fn read(&mut self, file: &Path, options: &Options) -> Rc<ProjectFile> {
        let root = resolve(file.parent().unwrap_or(file));
        let file = root.join(Project::FILE_NAME);
        let read = || {
            let (project, problems) = match Project::load(&file, options) {
                Ok(project) => (Some(project), Vec::new()),
                Err(error) => {
                    let former = self.former.get(&file).and_then(|it| it.project.clone());
                    (former, error.diagnostics().to_vec())
                }
            };
            Rc::new(ProjectFile { root, project, problems })
        };
        self.tried.insert(file.clone());
        Rc::clone(self.files.entry(file.clone()).or_insert_with(read))
    }

    /// What is wrong with the files that were asked for, each with its file.
    pub(super) fn problems(&self) -> impl Iterator<Item = (&Path, &Diagnostic)> {
        let files = self.files.iter();
        files.flat_map(|(path, file)| file.problems.iter().map(move |it| (path.as_path(), it)))
    }

    fn find(&mut self, folder: &Path) -> Option<PathBuf> {
        let (found, folder) = (Project::find(folder).ok(), resolve(folder));
        // On some systems, to watch the root is to hear of every file.
        let passed = folder
            .ancestors()
            .filter(|it| it.parent().is_some())
            .map(|folder| folder.join(Project::FILE_NAME));
        self.tried.extend(passed.take_while(|file| Some(file) != found.as_ref()));
        found
    }
}

pub(super) fn targets(files: &[Rc<ProjectFile>]) -> impl Iterator<Item = (&Project, &Target)> {
    let projects = files.iter().flat_map(|file| &file.project);
    projects.flat_map(|project| project.targets().iter().map(move |target| (project, target)))
}

/// The options for modules that no target names. As `lint` does, they search the project too.
pub(super) fn options_near(base: &Options, projects: &[Rc<ProjectFile>], path: &Path) -> Options {
    let around = projects.iter().find(|it| it.is_around(path));
    let folders = around.into_iter().flat_map(|it| &it.project).flat_map(Project::search);
    let mut options = base.clone();
    options.search.extend(folders.filter(|folder| folder.is_dir()).cloned());
    options
}
