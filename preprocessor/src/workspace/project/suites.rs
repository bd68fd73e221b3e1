//! Decides which test cases belong to which of a project's targets. A suite is a target with its
//! share of the cases.

use std::path::{Path, PathBuf};

use metafront_languages::{Code, Diagnostic};

use super::{Project, Target};
use crate::Error;
use crate::files::resolve;

impl Project {
    /// The folder of the cases, where nothing else is said.
    pub const TESTS: &str = "tests";

    /// The targets that can be tested: those without a template. It is an error if there is none.
    pub fn testable_targets(&self) -> Result<Vec<&Target>, Error> {
        let targets = Vec::from_iter(self.targets().iter().filter(|it| it.template.is_none()));
        if targets.is_empty() {
            let error = Diagnostic::new(Code::UndefinedName, "no target has `use`");
            let note = "a template has no cases; `metafront build --check` compares its outputs";
            return Err(Error::usage(error.note(note)));
        }
        Ok(targets)
    }

    /// The folder of the cases of `target`, if it has one.
    fn cases_of(&self, target: &Target) -> Option<PathBuf> {
        let is_alone = || self.testable_targets().is_ok_and(|all| all == [target]);
        target.tests.clone().or_else(|| is_alone().then(|| self.root().join(Self::TESTS)))
    }

    /// Whether a walk of the input or the cases of `target` can come to `path`.
    #[doc(hidden)]
    pub fn holds(&self, target: &Target, path: &Path) -> bool {
        let folders = [Some(target.input.clone()), self.cases_of(target)];
        let folders = Vec::from_iter(folders.iter().flatten().map(|folder| resolve(folder)));
        // A link on the way may lead out of the folder.
        path.ancestors().map(resolve).any(|real| folders.iter().any(|it| real.starts_with(it)))
    }

    /// The targets that have cases, each with its share of `paths`, or with its whole folder of
    /// cases if `paths` is empty. It is an error if a path, or every target, is left out.
    pub fn suites(&self, paths: &[PathBuf]) -> Result<Vec<(&Target, Vec<PathBuf>)>, Error> {
        if let [target] = self.testable_targets()?[..] {
            let folder = Vec::from_iter(self.cases_of(target));
            return Ok(vec![(target, if paths.is_empty() { folder } else { paths.into() })]);
        }
        let tested = || self.targets().iter().filter_map(|it| Some((it, it.tests.as_deref()?)));
        let is_left_out = |path: &&PathBuf| tested().all(|(_, it)| share(it, path).is_none());
        let message = match paths.iter().find(is_left_out) {
            Some(path) => format!("{} is in no target's `tests`", path.display()),
            None if tested().next().is_none() => "no target has `tests`".to_owned(),
            None => {
                let shares = |folder: &Path| match paths {
                    [] => vec![folder.to_owned()],
                    _ => paths.iter().filter_map(|path| share(folder, path)).collect(),
                };
                let suites = tested().map(|(target, folder)| (target, shares(folder)));
                return Ok(suites.filter(|(_, paths)| !paths.is_empty()).collect());
            }
        };
        let note = "where there are several targets, each names its own folder of cases";
        Err(Error::usage(Diagnostic::new(Code::UndefinedName, message).note(note)))
    }
}

/// The one of the two that lies in the other.
fn share(folder: &Path, path: &Path) -> Option<PathBuf> {
    let (real_folder, real_path) = (resolve(folder), resolve(path));
    if real_path.starts_with(&real_folder) {
        Some(path.to_owned())
    } else {
        real_folder.starts_with(&real_path).then(|| folder.to_owned())
    }
}
