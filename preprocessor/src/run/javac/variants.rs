//! Keeps the variants of a project apart. Two targets are *rivals* if they expand one source with
//! different settings. Their outputs declare the same classes, so no run of javac may see both.
//! A *variant* is a largest set of targets without rivals.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use metafront_languages::{Code, Diagnostic};

use crate::files::{resolve, shortened};
use crate::{Error, Output, Project};

/// Indices of targets.
pub(super) type Variant = BTreeSet<usize>;

impl Project {
    /// Of `outputs`, those that are compiled with the target whose output is `folder`. That leaves
    /// out the targets that expand its sources with other settings.
    pub fn variant(&self, outputs: &[Output], folder: &Path) -> Result<Vec<Output>, Error> {
        let real = resolve(&std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned()));
        let Some(chosen) = self.targets().iter().position(|it| resolve(&it.output) == real) else {
            let message = format!("{} is the output folder of no target", folder.display());
            let known = self.folders(0..self.targets().len());
            let error = Diagnostic::new(Code::UndefinedName, message);
            return Err(Error::usage(error.note(format!("the output folders are {known}"))));
        };
        let variant = Rivals::new(self, outputs).around(chosen);
        Ok(outputs.iter().filter(|it| variant.contains(&it.target)).cloned().collect())
    }

    fn folders(&self, targets: impl IntoIterator<Item = usize>) -> String {
        let folder = |it: usize| shortened(&self.targets()[it].output).display().to_string();
        Vec::from_iter(targets.into_iter().map(folder)).join(", ")
    }
}

pub(super) struct Rivals<'p> {
    project: &'p Project,
    /// Each pair in both orders.
    pairs: BTreeSet<(usize, usize)>,
}

impl<'p> Rivals<'p> {
    pub(super) fn new<'o>(
        project: &'p Project,
        outputs: impl IntoIterator<Item = &'o Output>,
    ) -> Self {
        let settings = |target: usize| project.targets().get(target).map(|it| &it.settings);
        let (mut readers, mut pairs) = (BTreeMap::<&Path, Vec<usize>>::new(), BTreeSet::new());
        for Output { source, path, target } in outputs {
            if !super::outputs::is_java(path) {
                continue;
            }
            let others = readers.entry(source).or_default();
            for &other in others.iter().filter(|&&it| settings(it) != settings(*target)) {
                pairs.extend([(other, *target), (*target, other)]);
            }
            others.push(*target);
            others.dedup();
        }
        Self { project, pairs }
    }

    /// Enough variants to hold every target, in the order of the project. There is at least one.
    pub(super) fn variants(&self) -> Vec<Variant> {
        let mut variants = Vec::<Variant>::new();
        for target in 0..self.project.targets().len() {
            if !variants.iter().any(|it| it.contains(&target)) {
                variants.push(self.around(target));
            }
        }
        variants
    }

    /// Of two rivals that could join `chosen`, one with its settings is taken, or else the earlier.
    fn around(&self, chosen: usize) -> Variant {
        let targets = self.project.targets();
        let mut others = Vec::from_iter(0..targets.len());
        others.sort_by_key(|&it| targets[it].settings != targets[chosen].settings);
        let mut variant = Variant::from([chosen]);
        for other in others {
            if variant.iter().all(|&member| !self.pairs.contains(&(member, other))) {
                variant.insert(other);
            }
        }
        variant
    }

    /// The error for a request that does not keep the variants apart.
    pub(super) fn refusal(&self, message: &str) -> Error {
        let rivals = BTreeSet::from_iter(self.pairs.iter().map(|pair| pair.0));
        let note = format!("choose one with `--variant DIR`, of {}", self.project.folders(rivals));
        Error::usage(Diagnostic::new(Code::DuplicateName, message).note(note))
    }
}
