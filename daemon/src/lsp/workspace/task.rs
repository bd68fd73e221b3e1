//! A piece of slow work on modules, and what comes of it.

use std::path::{Path, PathBuf};

use metafront_languages::{Code, Diagnostic, Location, Source};
use metafront_preprocessor::editing::{Finder, Reads};
use metafront_preprocessor::{Encoding, Error, ErrorKind, Options, Project, Target};
use metafront_specificity::budget::Cancellation;
use metafront_transformations::{Loader, bundled};

use super::engine::Compiled;
use crate::lsp::guard::guarded;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Expand,
    Render,
    /// To expand with if the module has rules, or else to parse with.
    Read,
    Lint,
}

/// Equal recipes give equal outcomes, as long as what they read stays the same.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Recipe {
    pub(crate) purpose: Purpose,
    pub(crate) modules: Vec<PathBuf>,
    folder: PathBuf,
    search: Vec<PathBuf>,
    encoding: Option<Encoding>,
}

/// What a recipe has given.
pub(crate) struct Outcome {
    pub(crate) recipe: Recipe,
    pub(crate) reads: Reads,
    pub(crate) compiled: Option<Compiled>,
    pub(crate) problems: Vec<Diagnostic>,
}

impl Recipe {
    pub(crate) fn new(purpose: Purpose, modules: Vec<PathBuf>, options: &Options) -> Self {
        let (folder, search) = (options.folder.clone(), options.search.clone());
        Self { purpose, modules, folder, search, encoding: options.encoding }
    }

    /// What a build loads for `target`.
    pub(crate) fn of_target(project: &Project, target: &Target, base: &Options) -> Self {
        let purpose = if target.template.is_some() { Purpose::Render } else { Purpose::Expand };
        let modules = target.modules.iter().chain(&target.template).cloned().collect();
        Self::new(purpose, modules, &project.options(target, base))
    }

    /// Checks the same modules together.
    pub(crate) fn lint(&self) -> Self {
        Self { purpose: Purpose::Lint, ..self.clone() }
    }

    /// `base`, with the places in which this recipe looks for modules.
    pub(crate) fn options(&self, base: &Options) -> Options {
        let mut options = base.clone();
        options.folder.clone_from(&self.folder);
        options.search.clone_from(&self.search);
        options.encoding = self.encoding;
        options
    }

    /// The outcome means nothing if it was cancelled.
    pub(crate) fn follow(self, options: &Options, cancellation: &Cancellation) -> Outcome {
        let (reads, result) = match Finder::new(options) {
            Err(error) => (Reads::of_failure(&error), Err(error)),
            Ok(finder) => {
                let result =
                    guarded(|| cancellation.run(|| self.compile(&finder)).unwrap_or(Ok(None)))
                        .unwrap_or_else(|message| Err(Diagnostic::new(Code::Io, message).into()));
                (finder.reads(), result)
            }
        };
        let (compiled, problems) = match result {
            Ok(compiled) => (compiled, Vec::new()),
            Err(error) => (None, error.diagnostics().to_vec()),
        };
        Outcome { recipe: self, reads, compiled, problems }
    }

    /// The error also carries a lint's warnings.
    fn compile(&self, finder: &Finder) -> Result<Option<Compiled>, Error> {
        let is_of_other_kind = |error: &Error| error.kind() == ErrorKind::Usage;
        Ok(Some(match self.purpose {
            Purpose::Lint => return Err(finder.lint(&self.modules)?.into()),
            Purpose::Expand => Compiled::Pipeline(finder.pipeline(&self.modules)?),
            Purpose::Render => {
                let renderer = finder.renderer(&self.modules[0])?;
                let language = match renderer.data_language() {
                    Some(language) => language.clone(),
                    None => {
                        let json = bundled("Json").expect("it is bundled");
                        Loader::new(&Vec::new()).language(&json)?
                    }
                };
                Compiled::Templates(renderer.into(), language)
            }
            Purpose::Read => match finder.pipeline(&self.modules) {
                Err(error) if is_of_other_kind(&error) => match finder.language(&self.modules[0]) {
                    Err(error) if is_of_other_kind(&error) => return Ok(None),
                    language => Compiled::Language(language?),
                },
                pipeline => Compiled::Pipeline(pipeline?),
            },
        }))
    }
}

/// A place that stands for a whole file.
pub(crate) fn top_of(path: &Path) -> Location {
    Source::new(path.to_string_lossy(), "").at(0..0)
}
