//! `metafront javac`: builds the project, runs javac, and shows its messages in the user's sources.

mod invocation;
mod messages;

use std::collections::{BTreeMap, HashMap};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

use clap::Args;
use metafront_preprocessor::{
    Builder, Diagnostic, Error, Options, Output, Preprocessor, Project, Source, Target,
};

use self::messages::{Message, Printed};
use crate::build::Display;
use crate::reporter::{Reporter, Status};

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
    outputs: HashMap<&'a Path, &'a Output>,
    /// By target.
    preprocessors: HashMap<usize, Option<Preprocessor>>,
}

impl<'a> Places<'a> {
    fn new(project: &'a Project, options: &'a Options, outputs: &'a [Output]) -> Self {
        let outputs = outputs.iter().map(|output| (output.path.as_path(), output)).collect();
        Self { project, options, outputs, preprocessors: HashMap::new() }
    }

    /// The messages that name a file, by their index in `printed`.
    fn diagnose(&mut self, printed: &[Printed]) -> HashMap<usize, Diagnostic> {
        let mut by_file = BTreeMap::<_, Vec<_>>::new();
        for (index, part) in printed.iter().enumerate() {
            if let Printed::Message(message @ Message { place: Some(place), .. }) = part {
                by_file.entry(Path::new(&place.file)).or_default().push((index, message));
            }
        }
        by_file.into_iter().flat_map(|(file, messages)| self.in_file(file, &messages)).collect()
    }

    fn in_file(&mut self, file: &Path, messages: &[(usize, &Message)]) -> Vec<(usize, Diagnostic)> {
        let output = self.outputs.get(file).or_else(|| self.outputs.get(&*real(file))).copied();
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
