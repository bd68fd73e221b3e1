//! `metafront javac`: builds the project, runs javac, and shows its messages in the user's sources.

mod arguments;
mod charset;
mod invocation;
mod locale;
mod messages;

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

use clap::Args;
use metafront_preprocessor::{
    Builder, Diagnostic, Error, Options, Output, Preprocessor, Project, Source, Target,
};

use self::messages::{Message, Printed};
use crate::commands::build::Display;
use crate::report::reporter::{Reporter, Status};

#[derive(Args)]
pub(crate) struct Javac {
    /// Arguments for javac, after `--`. If they name no source of the project, all are compiled
    #[arg(value_name = "ARGS", last = true)]
    arguments: Vec<OsString>,
}

pub(crate) fn run(javac: &Javac, options: &Options, reporter: &mut Reporter) -> Result<(), Error> {
    let project = Project::load(&Project::find(Path::new("."))?, options)?;
    let mut builder = Builder::new(project.file(), options);
    let mut display = Display::new(reporter);
    let summary = builder.build(&mut |event| display.show(event));
    display.finish(summary);
    // A broken source keeps its last good output, which must not be compiled in its name.
    if summary.failed > 0 {
        reporter.raise(Status::BadInput);
        return Ok(());
    }
    let mut outputs = builder.outputs();
    outputs.retain(|output| output.path.extension().is_some_and(|ending| ending == "java"));
    let finished = invocation::run(&javac.arguments, &project, options, &outputs)?;

    let printed = messages::read(&String::from_utf8_lossy(&finished.stderr));
    let mut places = Places::new(&project, options, &outputs);
    let mut diagnostics = places.diagnose(&printed);
    for (index, part) in printed.iter().enumerate() {
        match (part, diagnostics.remove(&index)) {
            (_, Some(diagnostic)) => reporter.show(&diagnostic),
            (Printed::Other(line), _) => reporter.relay(line),
            (Printed::Message(message), _) => reporter.show(&message.diagnostic(None)),
        }
    }
    reporter.raise(match finished.status.code() {
        Some(0) => Status::Fine,
        Some(1) => Status::BadInput,
        Some(2) => Status::Failure,
        Some(3) => Status::CompilerLacksResources,
        _ => Status::CompilerCrashed,
    });
    Ok(())
}

/// Finds the places that javac's messages are about. It reads nothing until there is one.
struct Places<'a> {
    project: &'a Project,
    options: &'a Options,
    outputs: &'a [Output],
    by_real_path: OnceCell<HashMap<PathBuf, &'a Output>>,
    /// By target.
    preprocessors: HashMap<usize, Option<Preprocessor>>,
}

impl<'a> Places<'a> {
    fn new(project: &'a Project, options: &'a Options, outputs: &'a [Output]) -> Self {
        Self {
            project,
            options,
            outputs,
            by_real_path: OnceCell::new(),
            preprocessors: HashMap::new(),
        }
    }

    /// The messages that name a file, by their index in `printed`.
    fn diagnose(&mut self, printed: &[Printed]) -> HashMap<usize, Diagnostic> {
        let mut by_file = BTreeMap::<_, Vec<_>>::new();
        for (index, part) in printed.iter().enumerate() {
            if let Printed::Message(message @ Message { place: Some(place), .. }) = part {
                let file = Path::new(&place.file);
                by_file
                    .entry(file.strip_prefix(".").unwrap_or(file))
                    .or_default()
                    .push((index, message));
            }
        }
        by_file.into_iter().flat_map(|(file, messages)| self.in_file(file, &messages)).collect()
    }

    /// Up to JDK 17, javac prints in the default charset, which may not hold a file's name. This is
    /// the one output whose name agrees with `file` in all that is ASCII.
    fn ungarbled(&self, file: &Path) -> Option<&'a Path> {
        if file.exists() {
            return None;
        }
        let outline = |path: &Path| {
            let path = path.strip_prefix(".").unwrap_or(path).to_string_lossy();
            let mut outline: Vec<_> =
                path.chars().map(|it| if it.is_ascii() { it } else { '?' }).collect();
            outline.dedup_by(|left, right| (*left, *right) == ('?', '?'));
            outline
        };
        let (here, wanted) = (env::current_dir().ok()?, outline(file));
        let paths = self.outputs.iter().map(|output| output.path.as_path());
        let mut alike = paths.filter(|path| outline(&invocation::relative(path, &here)) == wanted);
        alike.next().filter(|_| alike.next().is_none())
    }

    fn in_file(&mut self, file: &Path, messages: &[(usize, &Message)]) -> Vec<(usize, Diagnostic)> {
        let file = self.ungarbled(file).unwrap_or(file);
        let index = || self.outputs.iter().map(|output| (real(&output.path), output)).collect();
        let output = self.by_real_path.get_or_init(index).get(&real(file)).copied();
        let target = output.map(|output| &self.project.targets()[output.target]);
        let options = target.map(|target| output_options(self.project, target, self.options));
        let options = options.as_ref().unwrap_or(self.options);
        let compiled = options.read_source(file).ok();
        let mut found: Vec<_> =
            messages.iter().map(|(index, it)| (*index, it.diagnostic(compiled.as_ref()))).collect();

        if let Some((output, target)) = output.zip(target)
            && let Some(template) = &target.template
        {
            let (template, data) = (template.display(), shown(&output.source));
            for (_, diagnostic) in &mut found {
                let note = format!("this file is rendered from {data} by `{template}`");
                *diagnostic = diagnostic.clone().note(note);
            }
        } else if let Some((output, target)) = output.zip(target)
            && let Ok(source) = options.read_source(&output.source)
            && let Some(preprocessor) = (self.preprocessors.entry(output.target))
                .or_insert_with(|| options.preprocessor(&target.modules).ok())
        {
            let source = Source::new(shown(&output.source), source.text());
            preprocessor.trace_back(&source, found.iter_mut().map(|(_, diagnostic)| diagnostic));
        }
        found
    }
}

/// The options under which a target's outputs are read. Rendered ones are always in UTF-8.
fn output_options(project: &Project, target: &Target, base: &Options) -> Options {
    let mut options = project.options(target, base);
    options.encoding = options.encoding.filter(|_| target.template.is_none());
    options
}

fn real(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// `path` as seen from the current folder, if it is below that.
fn shown(path: &Path) -> String {
    let here = env::current_dir().unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).to_string_lossy().into_owned()
}
