//! The way into the crate: a [`Loader`] turns the text of modules into what can be run.
//!
//! Each method that checks modules asks [`passes::run`] for one goal.
//! Read that function to see the passes in order.

use std::num::NonZeroUsize;
use std::slice::from_ref;

use metafront_languages::{
    Code, Diagnostic, Edit, Edited, Language, Limit, Limits, ModuleFinder, Source, confirm_fixes,
};
use metafront_specificity::budget;

use crate::expand::pipeline::Pipeline;
use crate::passes::{self, Goal, Products};
use crate::render::Renderer;
use crate::syntax::ModuleKind;
use crate::tools::doc::Document;
use crate::tools::index::{Completion, Index, completions};
use crate::tools::warnings::captures;

/// Loads and checks modules of all four kinds.
#[derive(Clone, Copy)]
pub struct Loader<'f> {
    finder: &'f dyn ModuleFinder,
    limits: Limits,
    threads: NonZeroUsize,
}

impl<'f> Loader<'f> {
    /// A loader that looks for imports with `finder`, and then among the bundled modules.
    pub fn new(finder: &'f dyn ModuleFinder) -> Self {
        Self { finder, limits: Limits::default(), threads: NonZeroUsize::MIN }
    }

    /// Sets the limits, for loading and for the pipelines that it makes.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Lets [`Self::lint`] search for warnings on so many threads, and not only on the caller's.
    /// What it finds is the same.
    #[must_use]
    pub fn with_threads(self, threads: NonZeroUsize) -> Self {
        Self { threads, ..self }
    }

    /// Checks modules together: related languages as their union, and transformations with one
    /// target as one pass. If they have no errors, it gives the warnings of `roots`.
    /// A diagnostic of a grammar, or a `captures`, comes with a fix, if one was tried and worked.
    pub fn lint(&self, roots: &[Source]) -> Vec<Diagnostic> {
        let mut diagnostics = self.diagnose(roots, &[], Goal::Warnings { threads: self.threads });
        // Trials are started for as long as the steps of one check last.
        let last_step = budget::steps_taken().saturating_add(self.limits.check_steps as u64);
        confirm_fixes(&mut diagnostics, |edits| {
            if budget::steps_taken() >= last_step {
                return vec![self.limits.exceeded(Limit::CheckSteps)];
            }
            self.diagnose(roots, edits, Goal::Warnings { threads: self.threads })
        });
        captures::confirm(&mut diagnostics, |edits| {
            let left = (budget::steps_taken() < last_step)
                .then(|| self.diagnose(roots, edits, Goal::Captures))?;
            left.iter().all(|it| it.code == Code::Captures).then_some(left.len())
        });
        diagnostics
    }

    /// The errors or else the warnings, as they would be after `edits`.
    fn diagnose(&self, roots: &[Source], edits: &[Edit], goal: Goal) -> Vec<Diagnostic> {
        let edited = Edited::new(self.finder, edits);
        let roots = Vec::from_iter(roots.iter().map(|root| edited.apply(root)));
        let made = Loader { finder: &edited, ..*self }.run(&roots, goal);
        made.map_or_else(|errors| errors, |made| made.warnings)
    }

    /// The language that a language module or an extension defines.
    pub fn language(&self, root: &Source) -> Result<Language, Vec<Diagnostic>> {
        Ok(self.run(from_ref(root), Goal::Use(ModuleKind::Language))?.languages.remove(0))
    }

    /// What several transformations or extensions do together. Their order does not matter.
    ///
    /// # Panics
    /// If there are no `roots`.
    pub fn pipeline(&self, roots: &[Source]) -> Result<Pipeline, Vec<Diagnostic>> {
        assert!(!roots.is_empty(), "a pipeline needs a transformation");
        let made = self.run(roots, Goal::Use(ModuleKind::Transformation))?;
        Ok(Pipeline::new(made.passes, self.limits))
    }

    /// The HTML documentation of a module of any kind, and of all that it builds on.
    pub fn documents(&self, root: &Source) -> Result<Vec<Document>, Vec<Diagnostic>> {
        Ok(self.run(from_ref(root), Goal::Documents)?.documents)
    }

    /// What a template module makes of data.
    pub fn renderer(&self, root: &Source) -> Result<Renderer, Vec<Diagnostic>> {
        Ok(self.run(from_ref(root), Goal::Use(ModuleKind::Template))?.renderers.remove(0))
    }

    /// The names in `roots` and in all that they import, whatever errors these have.
    /// Of two files with one text, the earlier stands for both.
    /// It is empty if that takes more than a check may, which [`Self::lint`] reports.
    pub fn index(&self, roots: &[Source]) -> Index {
        Index::new(self.finder, self.limits, roots)
    }

    /// The words that fit at `offset` of a module, whatever is typed there.
    pub fn completions(&self, source: &Source, offset: usize) -> Vec<Completion> {
        completions(self.finder, self.limits, source, offset)
    }

    pub(crate) fn run(&self, roots: &[Source], goal: Goal) -> Result<Products, Vec<Diagnostic>> {
        passes::run(self.finder, self.limits, roots, goal)
    }
}
