//! Finds and loads a project. Its `metafront.toml` lists targets, each of which names a folder of
//! sources, the modules to apply to them, and a folder for the outputs.

pub(crate) mod define;
mod idle;
mod init;
mod overlap;
mod read;
mod suites;

use std::io;
use std::path::{self, Path, PathBuf};

use metafront_languages::{Code, Diagnostic, Limits, Location, Source};

use crate::files::encoding::decode_module;
use crate::files::{folder_of, resolve};
use crate::{Encoding, Error, Layout, Options, Settings};

/// A `metafront.toml` that has been read and checked.
#[derive(Clone, Debug)]
pub struct Project {
    file: PathBuf,
    search: Vec<PathBuf>,
    targets: Vec<Target>,
}

/// A folder of sources, what to expand or render them with, and where the outputs go.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Target {
    /// Names of modules and paths of `.mf` files, to load under [`Project::options`].
    pub modules: Vec<PathBuf>,
    /// The template module that renders its sources. If there is one, `modules` is empty.
    pub template: Option<PathBuf>,
    /// The folder of the sources, or a template's one data file, as an absolute path. It need not
    /// exist.
    pub input: PathBuf,
    /// The folder of the outputs, as an absolute path. It overlaps no target's input.
    pub output: PathBuf,
    /// The encoding of sources that have no byte-order mark, if the target names one.
    pub encoding: Option<Encoding>,
    /// How its outputs are laid out.
    pub layout: Layout,
    /// Its `define` table.
    pub settings: Settings,
    /// The folder of its cases, as an absolute path, if it names one.
    pub tests: Option<PathBuf>,
    /// Its `[[target]]` line.
    pub site: Location,
}

/// An output and its source. A data file is the source of all that is rendered from it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Output {
    /// The source.
    pub source: PathBuf,
    /// The output.
    pub path: PathBuf,
    /// The index of their target in the project.
    pub target: usize,
}

impl Project {
    /// The name of the file that makes a folder a project.
    pub const FILE_NAME: &str = "metafront.toml";

    /// The project file in the folder `from`, or else the nearest one above it.
    pub fn find(from: &Path) -> Result<PathBuf, Error> {
        let from = real_folder(from).map_err(|cause| Error::cannot_read(from, &cause))?;
        let mut files = from.ancestors().map(|folder| folder.join(Self::FILE_NAME));
        // A broken link is this folder's project too: an outer one must not be built in its place.
        files.find(|file| file.symlink_metadata().is_ok()).ok_or_else(|| {
            let message =
                format!("there is no {} in {} or above it", Self::FILE_NAME, from.display());
            let error = Diagnostic::new(Code::UndefinedName, message);
            Error::usage(error.note("`metafront init` makes one"))
        })
    }

    /// Reads a project file, which is decoded as modules are under `options`.
    pub fn load(file: &Path, options: &Options) -> Result<Self, Error> {
        let bytes = options.files.read(file, Limits::default())?;
        let decoded = decode_module(&bytes, options.encoding).map_err(|it| it.in_file(file))?;
        let source = Source::new(file.to_string_lossy(), decoded.text);

        let root = real_folder(folder_of(file)).map_err(|it| Error::cannot_read(file, &it))?;
        let (search, targets) = read::project(&source, &root)?;
        overlap::check(&targets)?;
        Ok(Self {
            file: root.join(file.file_name().unwrap_or_default()),
            search,
            targets: targets.into_iter().map(|placed| placed.target).collect(),
        })
    }

    /// The absolute path of its file.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// The folder of its file, from which its paths start.
    pub fn root(&self) -> &Path {
        folder_of(&self.file)
    }

    /// At least one, in the order of the file.
    pub fn targets(&self) -> &[Target] {
        &self.targets
    }

    /// Its `search` folders.
    pub fn search(&self) -> &[PathBuf] {
        &self.search
    }

    /// `base` with the options of `target`, which win, except over the `settings` of `base`. The
    /// name of a module is looked for in the project's root, in its `search` folders and then in
    /// those of `base`.
    pub fn options(&self, target: &Target, base: &Options) -> Options {
        let mut options = base.clone();
        options.folder = self.root().to_owned();
        options.search.splice(..0, self.search.iter().cloned());
        options.encoding = target.encoding.or(base.encoding);
        options.layout = target.layout;
        options.settings = target.settings.iter().chain(base.settings.iter()).collect();
        options
    }
}

fn real_folder(folder: &Path) -> io::Result<PathBuf> {
    Ok(resolve(&path::absolute(Path::new(".").join(folder))?))
}
