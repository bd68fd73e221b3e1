//! Describes and runs a *task*: loading or linting a set of modules, which is too slow for the main
//! thread.

use std::path::PathBuf;

use metafront_languages::Diagnostic;
use metafront_preprocessor::{Encoding, Error, Finder, Options, Project, Reads, Target};
use metafront_specificity::budget::Cancellation;
use metafront_transformations::{Loader, ModuleKind, bundled};

use super::engine::Compiled;
use super::guard::guarded;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Expand,
    Render,
    /// To expand with if the module has rules, or else to parse with.
    Read,
    Lint,
}

/// Equal tasks give equal outcomes, as long as what they read stays the same.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Task {
    pub(crate) purpose: Purpose,
    pub(crate) modules: Vec<PathBuf>,
    folder: PathBuf,
    search: Vec<PathBuf>,
    encoding: Option<Encoding>,
}

/// What a task has given.
pub(crate) struct TaskOutcome {
    pub(crate) task: Task,
    pub(crate) reads: Reads,
    pub(crate) compiled: Option<Compiled>,
    pub(crate) problems: Vec<Diagnostic>,
    /// The message of the panic that ended it, if one did.
    pub(crate) panic: Option<String>,
}

/// What the modules load as, if anything, and the warnings of a lint.
type Product = (Option<Compiled>, Vec<Diagnostic>);

impl Task {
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

    /// `base`, with the places in which this task looks for modules.
    pub(crate) fn options(&self, base: &Options) -> Options {
        let mut options = base.clone();
        options.folder.clone_from(&self.folder);
        options.search.clone_from(&self.search);
        options.encoding = self.encoding;
        options
    }

    /// The outcome means nothing if it was cancelled.
    pub(crate) fn run(self, options: &Options, cancellation: &Cancellation) -> TaskOutcome {
        self.run_as(options, |task, finder| {
            cancellation.run(|| task.compile(finder)).unwrap_or(Ok(Product::default()))
        })
    }

    /// Does `work` for this task, and notes what it has read even if it panics.
    pub(crate) fn run_as(
        self,
        options: &Options,
        work: impl FnOnce(&Self, &Finder) -> Result<Product, Error>,
    ) -> TaskOutcome {
        let (result, reads) = match Finder::new(options) {
            Ok(finder) => (guarded(|| work(&self, &finder)), finder.reads()),
            Err(error) => {
                let reads = Reads::of_failure(&error);
                (Ok(Err(error)), reads)
            }
        };
        let ((compiled, problems), panic) = match result {
            Ok(Ok(product)) => (product, None),
            Ok(Err(error)) => ((None, error.diagnostics().to_vec()), None),
            Err(message) => (Product::default(), Some(message)),
        };
        TaskOutcome { task: self, reads, compiled, problems, panic }
    }

    fn compile(&self, finder: &Finder) -> Result<Product, Error> {
        let compiled = match self.purpose {
            Purpose::Lint => return Ok((None, finder.lint(&self.modules)?)),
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
            Purpose::Read => match ModuleKind::of(&finder.root(&self.modules[0])?) {
                Some(ModuleKind::Template) => return Ok(Product::default()),
                Some(ModuleKind::Language) => {
                    Compiled::Language(finder.language(&self.modules[0])?)
                }
                _ => Compiled::Pipeline(finder.pipeline(&self.modules)?),
            },
        };
        Ok((Some(compiled), Vec::new()))
    }
}
