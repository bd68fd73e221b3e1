//! The plan of a build: a project with its modules loaded, and which source gives which output.
//! Each source claims its output, and two claims to one output are an error.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{self, Path, PathBuf};

use super::Watched;
use super::data::DataFiles;
use super::paths::{Key, Root};
use super::sources::Sources;
use super::stamp::Digest;
use super::state::Entry;
use crate::files::resolve;
use crate::run::destinations::Endings;
use crate::{Error, Options, Output, Preprocessor, Project};

/// The folders of all targets, in their order and free of links.
pub(super) struct Places {
    pub(super) inputs: Vec<PathBuf>,
    pub(super) outputs: Vec<PathBuf>,
}

impl Places {
    pub(super) fn of(project: &Project) -> Self {
        let targets = project.targets().iter();
        Self {
            inputs: targets.clone().map(|target| resolve(&target.input)).collect(),
            outputs: targets.map(|target| resolve(&target.output)).collect(),
        }
    }

    pub(super) fn is_input(&self, path: &Path) -> bool {
        self.inputs.iter().any(|input| path.starts_with(input))
    }

    pub(super) fn is_output(&self, path: &Path) -> bool {
        self.outputs.iter().any(|output| path.starts_with(output))
    }
}

/// A target whose modules are sound.
pub(super) struct Loaded {
    pub(super) maker: Maker,
    pub(super) recipe: Digest,
    pub(super) sources: Sources,
}

impl Loaded {
    /// Also returns the paths that its modules depend on.
    fn new(
        project: &Project,
        index: usize,
        base: &Options,
        places: &Places,
    ) -> Result<(Self, Vec<PathBuf>), Error> {
        let (target, output) = (&project.targets()[index], &places.outputs[index]);
        let options = project.options(target, base);
        let sources = Sources::new(index, places, target.template.is_some());
        let (recipe, module_files, maker) = match &target.template {
            Some(template) => {
                let renderer = options.renderer(template)?;
                // The names of its outputs come from the state, and must be those of this folder.
                let folder = output.as_os_str().as_encoded_bytes();
                let recipe = Digest::of(&[&renderer.fingerprint, folder]);
                let module_files = renderer.module_files.clone();
                let data = DataFiles::new(renderer, output.clone());
                (recipe, module_files, Maker::Render(data.into()))
            }
            None => {
                let preprocessor = options.preprocessor(&target.modules)?;
                let recipe = Digest::of(&[&preprocessor.fingerprint()]);
                (recipe, preprocessor.module_files().to_vec(), Maker::Expand(preprocessor.into()))
            }
        };
        Ok((Self { maker, recipe, sources }, module_files))
    }
}

/// What turns a target's sources into outputs.
pub(super) enum Maker {
    Expand(Box<Preprocessor>),
    Render(Box<DataFiles>),
}

impl Maker {
    pub(super) fn endings(&self) -> Endings<'_> {
        match self {
            Self::Expand(preprocessor) => preprocessor.endings(),
            Self::Render(data) => Endings { read: &data.endings, written: None },
        }
    }
}

/// A source that asks for an output.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Claim {
    pub(super) target: usize,
    pub(super) source: PathBuf,
}

impl Claim {
    pub(super) fn stake(self, claims: &mut Claims, output: &Key) {
        let rivals = claims.entry(output.clone()).or_default();
        rivals.reserve_exact(1);
        rivals.push(self);
        rivals.sort();
    }

    pub(super) fn withdraw(&self, claims: &mut Claims, output: &Key) {
        let Some(rivals) = claims.get_mut(output) else { return };
        rivals.retain(|other| other != self);
        if rivals.is_empty() {
            claims.remove(output);
        }
    }
}

/// By output. More than one claim is an error.
type Claims = BTreeMap<Key, Vec<Claim>>;

pub(super) struct Plan {
    pub(super) places: Places,
    /// In the project's order. A target whose modules are broken is `None`.
    pub(super) targets: Vec<Option<Loaded>>,
    pub(super) claims: Claims,
    /// Outputs and folders of outputs whose sources are unknown, so that nothing there may go.
    pub(super) gaps: Vec<PathBuf>,
    /// The paths that the plan itself depends on. They need not exist.
    pub(super) settings: BTreeSet<PathBuf>,
}

impl Plan {
    /// Loads the modules, and lists no source yet.
    pub(super) fn load(project: &Project, base: &Options) -> (Self, Vec<Error>) {
        let places = Places::of(project);
        let (mut targets, mut gaps, mut errors) = (Vec::new(), Vec::new(), Vec::<Error>::new());
        let mut settings = vec![project.file().to_owned()];
        for (index, target) in project.targets().iter().enumerate() {
            // A link on the way to the input or the output can be turned elsewhere.
            let links = target.input.ancestors().chain(target.output.ancestors());
            let links = links.filter(|it| it.is_symlink());
            settings.extend(links.map(Path::to_owned));
            match Loaded::new(project, index, base, &places) {
                Ok((loaded, module_files)) => {
                    settings.extend(module_files);
                    targets.push(Some(loaded));
                }
                Err(error) => {
                    settings.extend_from_slice(error.module_files());
                    let error = error.or_at(&target.site);
                    if errors.iter().all(|known| known.diagnostics() != error.diagnostics()) {
                        errors.push(error);
                    }
                    gaps.push(places.outputs[index].clone());
                    targets.push(None);
                }
            }
        }
        let spellings = |path: &PathBuf| [path::absolute(path).ok(), Some(resolve(path))];
        let settings = settings.iter().flat_map(spellings).flatten().collect();
        (Self { places, targets, claims: BTreeMap::new(), gaps, settings }, errors)
    }

    /// Whether a change at `path` can change the plan itself.
    pub(super) fn depends_on(&self, path: &Path) -> bool {
        self.settings.iter().any(|setting| setting.starts_with(path))
    }

    /// Whether the output at `path` may still have a source that could not be seen, or not be
    /// rendered. That can be any output of a former folder.
    pub(super) fn is_in_doubt(&self, path: &Path, entry: Entry) -> bool {
        let is_former = || !self.places.is_output(path);
        self.gaps.iter().any(|gap| path.starts_with(gap) || is_former())
            || self.data().any(|(_, data)| data.holds(path, entry, is_former()))
    }

    /// The broken link behind which the source of the unclaimed output at `path` may still lie.
    pub(super) fn broken_link_to(&self, path: &Path, entry: Entry) -> Option<PathBuf> {
        self.targets.iter().flatten().find_map(|Loaded { maker, sources, .. }| {
            sources.broken_link_to(path).filter(|_| match maker {
                Maker::Expand(_) => entry.origin.is_none(),
                Maker::Render(data) => data.lacks_source_of(entry),
            })
        })
    }

    /// The template targets, each with its index.
    pub(super) fn data(&self) -> impl Iterator<Item = (usize, &DataFiles)> {
        self.targets.iter().enumerate().filter_map(|(index, loaded)| {
            match &loaded.as_ref()?.maker {
                Maker::Render(data) => Some((index, &**data)),
                Maker::Expand(_) => None,
            }
        })
    }

    /// Lists the sources again where `hint` may have changed them, or else everywhere. Adds the
    /// outputs of old and new sources to `affected`, and returns what could not be listed.
    pub(super) fn scan(
        &mut self,
        root: &Root,
        hint: Option<&Path>,
        affected: &mut Vec<Key>,
    ) -> Vec<Error> {
        let mut errors = Vec::new();
        for (target, loaded) in self.targets.iter_mut().enumerate() {
            let Some(Loaded { maker, sources, .. }) = loaded else { continue };
            for scope in hint.map_or_else(|| vec![PathBuf::new()], |hint| sources.scopes(hint)) {
                let change = sources.rescan(root, &self.places, maker.endings(), &scope);
                if let Maker::Render(data) = maker {
                    data.touched.extend(change.before.into_iter().map(|(path, _)| (path, false)));
                    data.touched.extend(change.after.into_iter().map(|(path, _)| (path, true)));
                } else {
                    for (source, output) in change.before {
                        Claim { target, source }.withdraw(&mut self.claims, &output);
                        affected.push(output);
                    }
                    for (source, output) in change.after {
                        Claim { target, source }.stake(&mut self.claims, &output);
                        affected.push(output);
                    }
                }
                for (gap, error) in change.gaps {
                    self.gaps.push(match maker {
                        Maker::Expand(_) => gap,
                        // Data can name any file.
                        Maker::Render(_) => self.places.outputs[target].clone(),
                    });
                    errors.push(error);
                }
            }
        }
        errors
    }

    pub(super) fn outputs(&self, root: &Root) -> Vec<Output> {
        let sole = |(key, claims): (&Key, &Vec<Claim>)| match &claims[..] {
            [Claim { target, source }] => {
                Some(Output { source: source.clone(), path: root.path(key), target: *target })
            }
            _ => None,
        };
        self.claims.iter().filter_map(sole).collect()
    }

    pub(super) fn watched(&self, root: &Root) -> Watched {
        let (mut folders, mut files) = (self.places.inputs.clone(), self.settings.clone());
        for link in self.targets.iter().flatten().flat_map(|loaded| loaded.sources.linked()) {
            match link {
                _ if self.places.is_input(link) => {}
                folder if folder.is_dir() => folders.push(folder.clone()),
                file => _ = files.insert(file.clone()),
            }
        }
        for input in self.data().map(|(target, _)| &self.places.inputs[target]) {
            if input.is_file() {
                folders.retain(|folder| folder != input);
                files.insert(input.clone());
            }
        }
        folders.sort();
        folders.dedup();
        let holds_nothing =
            |output: &&PathBuf| !folders.iter().chain(&files).any(|it| it.starts_with(output));
        let outputs = self.places.outputs.iter().filter(holds_nothing).cloned();
        let ignored = outputs.chain([root.state_folder()]).collect();
        Watched {
            folders,
            files: files.into_iter().collect(),
            ignored,
            outputs: self.places.outputs.clone(),
        }
    }
}
