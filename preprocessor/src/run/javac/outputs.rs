//! The Java files that a build has made, with the settings that they were made under.

use std::env;
use std::path::{Path, PathBuf};

use metafront_languages::{Code, Diagnostic};

use super::variants::Variant;
use crate::{Error, Options, Output, Project, shortened};

pub(super) struct Outputs<'a> {
    pub(super) project: &'a Project,
    pub(super) base: &'a Options,
    pub(super) files: Vec<&'a Output>,
    /// The current folder, in which javac runs.
    pub(super) here: PathBuf,
}

impl<'a> Outputs<'a> {
    pub(super) fn new(
        project: &'a Project,
        base: &'a Options,
        all: &'a [Output],
    ) -> Result<Self, Error> {
        // The project file can change between a build and the loading of `project`.
        if let Some(stray) = all.iter().find(|it| it.target >= project.targets().len()) {
            let path = shortened(&stray.path).display();
            let message = format!("{path} belongs to no target of this project");
            return Err(Error::usage(Diagnostic::new(Code::UndefinedName, message)));
        }
        let files = all.iter().filter(|output| is_java(&output.path)).collect();
        Ok(Self { project, base, files, here: env::current_dir().unwrap_or_default() })
    }

    /// Those of some targets.
    pub(super) fn of(&self, variant: &Variant) -> Self {
        let files = self.files.iter().copied().filter(|it| variant.contains(&it.target)).collect();
        Self { files, here: self.here.clone(), ..*self }
    }

    /// The options under which `output` is read. A rendered one is always in UTF-8.
    pub(super) fn options(&self, output: &Output) -> Options {
        let target = &self.project.targets()[output.target];
        let mut options = self.project.options(target, self.base);
        options.encoding = options.encoding.filter(|_| target.template.is_none());
        options
    }

    /// The way from the current folder to `path`, which spares javac the names of the folders above both.
    pub(super) fn relative(&self, path: &Path) -> PathBuf {
        let way = self.here.ancestors().enumerate().find_map(|(depth, above)| {
            let up = if depth == 0 { ".".into() } else { PathBuf::from_iter(vec![".."; depth]) };
            Some(up.join(path.strip_prefix(above).ok()?))
        });
        way.unwrap_or_else(|| path.to_owned())
    }
}

pub(super) fn is_java(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == "java")
}
