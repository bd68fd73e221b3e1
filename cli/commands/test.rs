//! `metafront test`: runs cases or random programs, and counts how they went.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;
use metafront_preprocessor::{
    Bless, Case, Error, Options, Preprocessor, Project, RandomRun, RandomTexts, Verdict, shortened,
};

use super::define::Define;
use super::shared::{LayoutName, in_project, project_file};
use crate::report::{Reporter, Status};

#[derive(Args)]
pub(crate) struct Test {
    /// A transformation or an extension to test; may be repeated [default: the project's]
    #[arg(short = 't', long = "transformation", value_name = "MODULE")]
    modules: Vec<PathBuf>,

    /// With --random: a language, whose random texts must all parse
    #[arg(short, long, value_name = "MODULE", requires = "random", conflicts_with_all = ["modules", "paths", "bless"])]
    language: Option<PathBuf>,

    /// Cases, or folders of them [default: tests, or the folders that the project names]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Accept what the cases give: write, update and remove expectations
    #[arg(long)]
    bless: bool,

    /// Where the outputs' lines break [default: lines]
    #[arg(long, requires = "modules")]
    layout: Option<LayoutName>,

    /// In place of the cases, check that so many random programs expand [default: 1000]
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "1000", conflicts_with_all = ["paths", "bless"])]
    random: Option<NonZeroUsize>,

    /// Which random programs [default: 1]
    #[arg(long, value_name = "N", requires = "random", conflicts_with_all = ["paths", "bless"])]
    seed: Option<u64>,

    #[command(flatten)]
    pub(super) define: Define,
}

pub(super) fn run(arguments: &Test, base: &Options, reporter: &mut Reporter) -> Result<(), Error> {
    if let Some((language, count)) = arguments.language.as_ref().zip(arguments.random) {
        let seed = arguments.seed.unwrap_or(1);
        let RandomTexts { parsed, excluded, too_long, .. } =
            in_project(base).reader(language)?.test_random(count.get(), seed)?;
        let mut counts = format!("{parsed} parsed, {excluded} excluded by the grammar");
        if too_long > 0 {
            counts += &format!(", {too_long} too long to derive");
        }
        reporter.print(&format!("seed {seed}: {counts}\n"));
        return Ok(());
    }
    let mut session = Session { arguments, reporter, passed: 0, failed: 0, blessed: 0 };
    if arguments.modules.is_empty() {
        session.project(base)?;
    } else {
        let mut options = in_project(base);
        options.layout = arguments.layout.map(Into::into).unwrap_or_default();
        let default = [PathBuf::from(Project::TESTS)];
        let paths = if arguments.paths.is_empty() { &default[..] } else { &arguments.paths };
        session.suite(options.preprocessor(&arguments.modules), paths);
    }
    let Session { passed, failed, blessed, .. } = session;
    if passed + failed + blessed > 0 {
        let blessed = if arguments.bless { format!(", {blessed} blessed") } else { String::new() };
        reporter.print(&format!("{passed} passed, {failed} failed{blessed}\n"));
    }
    Ok(())
}

struct Session<'s> {
    arguments: &'s Test,
    reporter: &'s mut Reporter,
    passed: usize,
    failed: usize,
    blessed: usize,
}

impl Session<'_> {
    fn project(&mut self, base: &Options) -> Result<(), Error> {
        let project = Project::load(&project_file()?, base)?;
        let suites = match self.arguments.random {
            Some(_) => {
                project.testable_targets()?.into_iter().map(|target| (target, Vec::new())).collect()
            }
            None => project.suites(&self.arguments.paths)?,
        };
        for (target, paths) in suites {
            let loaded = project.options(target, base).preprocessor(&target.modules);
            self.suite(loaded, &Vec::from_iter(paths.iter().map(|it| shortened(it).to_owned())));
        }
        Ok(())
    }

    fn suite(&mut self, loaded: Result<Preprocessor, Error>, paths: &[PathBuf]) {
        let bless = if self.arguments.bless { Bless::Yes } else { Bless::No };
        match (loaded, self.arguments.random) {
            (Err(error), _) => _ = self.reporter.error(&error),
            (Ok(preprocessor), Some(count)) => self.random(&preprocessor, count.get()),
            // The run goes on when nobody reads its output, so that the status covers every case.
            (Ok(preprocessor), None) => preprocessor.test(paths, bless, |result| {
                match result {
                    Ok(case) => self.count(case),
                    Err(error) => _ = self.reporter.error(&error),
                }
                ControlFlow::Continue(())
            }),
        }
    }

    fn count(&mut self, case: Case) {
        match case.verdict {
            Verdict::Passed => self.passed += 1,
            Verdict::Failed(mismatches) => {
                self.failed += 1;
                self.reporter.raise(Status::BadInput);
                for mismatch in mismatches {
                    self.reporter.show(&mismatch.diagnostic);
                    self.reporter.print(&mismatch.diff);
                }
            }
            Verdict::Blessed(files) => {
                self.blessed += 1;
                for file in files {
                    let verb = if file.exists() { "wrote" } else { "removed" };
                    self.reporter.print(&format!("{verb} {}\n", file.display()));
                }
            }
            _ => {}
        }
    }

    fn random(&mut self, preprocessor: &Preprocessor, count: usize) {
        let seed = self.arguments.seed.unwrap_or(1);
        match preprocessor.test_random(count, seed) {
            Ok(RandomRun { rewritten, unchanged, refused, .. }) => {
                let counts = format!("{rewritten} rewritten, {unchanged} unchanged");
                self.reporter
                    .print(&format!("seed {seed}: {counts}, {refused} refused by a rule\n"));
                if rewritten == 0 {
                    self.reporter.note("no program was rewritten, so no output was checked");
                }
            }
            Err(error) => _ = self.reporter.error(&error),
        }
    }
}
