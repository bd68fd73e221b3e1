//! Keeps a command from writing over a source, a module, a project file or the state of builds.
//!
//! A file is protected if the command reads it, if its name shows what it is, or if the project
//! around it reads it. Paths are compared by where they lead, so no link or spelling gets past.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::error::cannot;
use crate::files::walk::{self, has_ending};
use crate::files::{FileId, STATE_FOLDER, Sweeper, resolve, write_file};
use crate::{Error, Input, Options, Project, Target, is_module_file};

/// What builds keep in their folder. A user may put other files there, such as a depfile.
const STATE_FILES: [&str; 3] = ["state", "lock", ".gitignore"];

/// What a protected file is to the user.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Source,
    Data,
    Module,
    ProjectFile,
    BuildState,
    Output,
}

impl Role {
    pub(crate) fn refusal(self, path: &Path) -> Error {
        let what = match self {
            Self::Source => "the source",
            Self::Data => "a template's data",
            Self::Module => "a module",
            Self::ProjectFile => "a project's settings",
            Self::BuildState => "the state of builds",
            Self::Output => "an output of the build",
        };
        Error::usage(cannot("write", path, format!("that would overwrite {what}")))
    }
}

/// Judges the writes of one command.
pub(crate) struct Guard<'g> {
    options: &'g Options,
    /// The file or folder that the user asked to have written.
    destination: &'g Path,
    known: HashMap<FileId, Role>,
    makes_modules: bool,
    /// The targets of the projects around the current folder and the destination.
    targets: OnceLock<Vec<NearbyTarget>>,
    sweeper: Sweeper,
}

impl<'g> Guard<'g> {
    pub(crate) fn new(options: &'g Options, destination: &'g Path) -> Self {
        Self {
            options,
            destination,
            known: HashMap::new(),
            makes_modules: false,
            targets: OnceLock::new(),
            sweeper: Sweeper::default(),
        }
    }

    /// Also protects `paths`, under all of their names.
    pub(crate) fn protecting(
        mut self,
        role: Role,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Self {
        let files = paths.into_iter().filter_map(|path| FileId::of(path.as_ref()));
        self.known.extend(files.map(|file| (file, role)));
        self
    }

    /// Also protects the file that `input` is, or is redirected from.
    pub(crate) fn protecting_input(self, role: Role, input: &Input) -> Self {
        match input {
            Input::Path(path) => self.protecting(role, [path]),
            Input::Stdin => self.protecting(role, ["/dev/stdin"]),
        }
    }

    /// A command that generates modules may replace those that nothing is known to read.
    pub(crate) fn making_modules(self, makes_modules: bool) -> Self {
        Self { makes_modules, ..self }
    }

    pub(crate) fn check(&self, path: &Path) -> Result<(), Error> {
        self.role_of(path).map_or(Ok(()), |role| Err(role.refusal(path)))
    }

    /// Checks `path`, and writes an output there.
    pub(crate) fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        self.check(path)?;
        write_file(path, bytes, &self.sweeper).map_err(|cause| Error::cannot_write(path, &cause))
    }

    fn role_of(&self, path: &Path) -> Option<Role> {
        let real = resolve(path);
        let is_state = |it: &Path| {
            STATE_FILES.iter().any(|name| it.ends_with(Path::new(STATE_FOLDER).join(name)))
        };
        if is_state(path) || is_state(&real) {
            return Some(Role::BuildState);
        }
        let file = FileId::of(&real)?;
        if let Some(&role) = self.known.get(&file) {
            return Some(role);
        }
        let names = [path, &real];
        if names.iter().any(|name| name.ends_with(Project::FILE_NAME)) {
            return Some(Role::ProjectFile);
        }
        if !self.makes_modules && names.iter().any(|name| is_module_file(name)) {
            return Some(Role::Module);
        }
        let targets = self.targets.get_or_init(|| self.nearby_targets());
        targets.iter().find_map(|target| target.role_of(&file, &real))
    }

    fn nearby_targets(&self) -> Vec<NearbyTarget> {
        let starts = [&self.options.folder, self.destination];
        let mut files = Vec::from_iter(starts.iter().flat_map(|start| Project::find(start)));
        files.dedup();
        let mut targets = Vec::new();
        for project in files.iter().flat_map(|file| Project::load(file, self.options)) {
            targets.extend(project.targets().iter().map(|target| NearbyTarget {
                project_file: FileId::of(project.file()),
                real_input: resolve(&target.input),
                real_output: resolve(&target.output),
                links: OnceLock::new(),
                options: project.options(target, self.options),
                target: target.clone(),
                loaded: OnceLock::new(),
            }));
        }
        targets
    }
}

/// A target of a project that the command is not building.
struct NearbyTarget {
    project_file: Option<FileId>,
    target: Target,
    real_input: PathBuf,
    real_output: PathBuf,
    /// The symbolic links in its input, by where they lead.
    links: OnceLock<HashMap<PathBuf, PathBuf>>,
    options: Options,
    /// Loading takes time, so it waits until a write comes near the input or a module.
    loaded: OnceLock<Loaded>,
}

struct Loaded {
    /// Of its sources. `None` if its modules are broken, so that any file may be a source.
    endings: Option<Vec<String>>,
    modules: Vec<PathBuf>,
}

impl NearbyTarget {
    fn role_of(&self, file: &FileId, real: &Path) -> Option<Role> {
        let is_file = |path: &PathBuf| FileId::of(path).as_ref() == Some(file);
        let is_source = |name: PathBuf| {
            name == self.real_input
                || self.loaded().endings.as_ref().is_none_or(|it| has_ending(&name, it))
        };
        if self.project_file.as_ref() == Some(file) {
            Some(Role::ProjectFile)
        } else if self.name_in_input(real).is_some_and(is_source) {
            Some(if self.target.template.is_some() { Role::Data } else { Role::Source })
        } else {
            (is_module_file(real) && self.loaded().modules.iter().any(is_file))
                .then_some(Role::Module)
        }
    }

    /// The path by which a walk of the input comes to `real`, if it does.
    fn name_in_input(&self, real: &Path) -> Option<PathBuf> {
        if real.starts_with(&self.real_input) {
            return Some(real.to_owned());
        }
        // No link may lead there, so the usual write is spared the walk.
        if real.starts_with(&self.real_output) {
            return None;
        }
        let found = walk::entries(&self.real_input).filter(|entry| entry.path_is_symlink());
        let links = self
            .links
            .get_or_init(|| found.map(|it| (resolve(it.path()), it.into_path())).collect());
        real.ancestors().find_map(|end| {
            Some(links.get(end)?.iter().chain(real.strip_prefix(end).ok()?).collect())
        })
    }

    fn loaded(&self) -> &Loaded {
        self.loaded.get_or_init(|| {
            let loaded = match &self.target.template {
                Some(template) => {
                    self.options.renderer(template).map(|it| (it.data_endings(), it.module_files))
                }
                None => (self.options.preprocessor(&self.target.modules))
                    .map(|it| (it.endings().read.to_vec(), it.module_files().to_vec())),
            };
            match loaded {
                Ok((endings, modules)) => Loaded { endings: Some(endings), modules },
                Err(error) => Loaded { endings: None, modules: error.module_files().to_vec() },
            }
        })
    }
}
