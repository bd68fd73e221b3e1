//! Runs test cases. A case is a source with files beside it that say what it should expand to, as
//! in snapshot testing. To bless a case is to rewrite those files from what it gives now.

use std::collections::BTreeSet;
use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use metafront_languages::{Code, Diagnostic};

use super::expectation::{ENDINGS, Expectation, Mismatch, describe, with_line_feeds};
use crate::files::{Sweeper, walk};
use crate::run::guard::{Guard, Role};
use crate::run::threads;
use crate::workspace::project::define::DEFINE_ENDING;
use crate::{Error, ErrorKind, Preprocessor};

/// What to do with an expectation that does not hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bless {
    /// Report it.
    No,
    /// Write, update or remove it.
    Yes,
}

/// A case that was run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case {
    /// Its input.
    pub path: PathBuf,
    /// How it went.
    pub verdict: Verdict,
}

/// How a case went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// Its expectations hold.
    Passed,
    /// These do not.
    Failed(Vec<Mismatch>),
    /// These files were written or removed, so that they hold.
    Blessed(Vec<PathBuf>),
}

impl Preprocessor {
    /// Runs the cases in `paths`, which are files and folders, in parallel. `deliver` gets them in
    /// the order of their names, until it breaks. A folder with no case is an error.
    pub fn test(
        &self,
        paths: &[PathBuf],
        bless: Bless,
        deliver: impl FnMut(Result<Case, Error>) -> ControlFlow<()> + Send,
    ) {
        let (mut cases, mut errors) = (BTreeSet::new(), Vec::new());
        for found in paths.iter().flat_map(|path| self.cases_in(path)) {
            match found {
                Ok(case) => _ = cases.insert(case),
                Err(error) => errors.push(Err(error)),
            }
        }
        let jobs = errors.into_iter().chain(cases.into_iter().map(Ok));
        let sweeper = Sweeper::default();
        let new_worker = || |job: Result<PathBuf, Error>| self.run_case(job?, bless, &sweeper);
        threads::run(jobs, self.options.thread_count(), new_worker, deliver);
    }

    /// An expectation stands for its case, so one whose input is gone is not overlooked.
    fn cases_in(&self, path: &Path) -> Vec<Result<PathBuf, Error>> {
        let added = ENDINGS.map(String::from);
        let case_of = |file: PathBuf| {
            if walk::has_ending(&file, &added) { file.with_extension("") } else { file }
        };
        // As when a shell has expanded `tests/*`.
        let defines_a_case = path.extension().is_some_and(|it| it == DEFINE_ENDING)
            && !walk::has_ending(path, self.endings().read)
            && path.with_extension("").is_file();
        match path.metadata() {
            Err(cause) => return vec![Err(Error::cannot_read(path, &cause))],
            Ok(_) if defines_a_case => return vec![Ok(path.with_extension(""))],
            Ok(found) if !found.is_dir() => return vec![Ok(case_of(path.to_owned()))],
            Ok(_) => {}
        }
        let endings = [self.endings().read, &added].concat();
        let files = walk::sources(path, &endings);
        let cases = Vec::from_iter(files.map(|file| file.map(case_of)));
        if cases.is_empty() { vec![Err(self.no_cases(path))] } else { cases }
    }

    fn no_cases(&self, folder: &Path) -> Error {
        let message = format!("there is no case in {}", folder.display());
        let note = match self.endings().read {
            [] => "the language has no `files` endings, so name each new case itself".to_owned(),
            endings => format!("a case is a file that ends in `.{}`", endings.join("` or `.")),
        };
        Error::usage(Diagnostic::new(Code::UndefinedName, message).note(note))
    }

    fn run_case(&self, path: PathBuf, bless: Bless, sweeper: &Sweeper) -> Result<Case, Error> {
        let mut broken = Vec::new();
        for (ending, actual) in ENDINGS.into_iter().zip(self.outcome(&path)?) {
            let expectation = Expectation::read(&path, ending, actual)?;
            broken.extend((!expectation.holds()).then_some(expectation));
        }
        let verdict = if broken.is_empty() {
            Verdict::Passed
        } else if bless == Bless::Yes {
            // An expectation can be a link to anything.
            let guard = Guard::new(&self.options, &path)
                .protecting(Role::Module, self.module_files())
                .protecting(Role::Source, [&path]);
            broken.iter().try_for_each(|it| guard.check(&it.path))?;
            broken.iter().try_for_each(|it| it.bless(sweeper))?;
            Verdict::Blessed(broken.into_iter().map(|it| it.path).collect())
        } else {
            Verdict::Failed(broken.iter().map(Expectation::mismatch).collect())
        };
        Ok(Case { path, verdict })
    }

    /// The output and the diagnostics. A case that was removed gives neither.
    fn outcome(&self, case: &Path) -> Result<[Option<String>; 2], Error> {
        let is_gone = case.symlink_metadata().is_err_and(|it| it.kind() == io::ErrorKind::NotFound);
        // With another ending, the file beside it may be no expectation of ours to remove.
        if is_gone && walk::has_ending(case, self.endings().read) {
            return Ok([None, None]);
        }
        let (name, settings) = (case.to_string_lossy(), self.options.settings_of_case(case)?);
        let expanded = (self.options.read_source(case)).and_then(|source| {
            self.expand_text_with(&settings, &name, &with_line_feeds(source.text()))
        });
        match expanded {
            Ok(expanded) => Ok([Some(expanded.output), describe(&expanded.warnings, &name)]),
            Err(error) if error.kind() == ErrorKind::Input => {
                Ok([None, describe(error.diagnostics(), &name)])
            }
            Err(error) => Err(error),
        }
    }
}
