//! Expands texts, files and folders with one set of transformations.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use metafront_languages::{Code, Diagnostic, Limit, Limits};
use metafront_transformations::{Expander, Expansion, Pipeline, PrettyPrinter};

use crate::error::{cannot, whole_file};
use crate::run::destinations::{self, Endings, Job};
use crate::run::guard::{Guard, Role};
use crate::run::threads;
use crate::workspace::file_system::MODULE_ENDING;
use crate::workspace::fingerprint::digest;
use crate::workspace::load::owned;
use crate::{Error, Finder, Input, Layout, Options, Settings};

/// Checked transformations, ready to expand with. [`Options::preprocessor`] makes one.
pub struct Preprocessor {
    pub(crate) pipeline: Pipeline,
    pub(crate) options: Options,
    fingerprint: [u8; 32],
    module_files: Vec<PathBuf>,
}

/// An output, and the warnings that rules raised about its source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expanded<T> {
    /// The text, its bytes, or the path to which it was written.
    pub output: T,
    /// Each has its place in the source.
    pub warnings: Vec<Diagnostic>,
}

impl Options {
    /// Loads transformations and extensions, in any order, to expand with.
    pub fn preprocessor(&self, modules: &[impl AsRef<Path>]) -> Result<Preprocessor, Error> {
        let finder = Finder::new(self)?;
        let pipeline = finder.pipeline(&owned(modules))?;
        let read = Vec::from_iter(self.settings.iter().filter(|it| pipeline.reads_setting(it.0)));
        Ok(Preprocessor {
            pipeline,
            options: self.clone(),
            fingerprint: digest((finder.fingerprint(), self.layout, read)),
            module_files: finder.tried(),
        })
    }
}

impl Preprocessor {
    /// A digest of all that an output depends on besides its source: the modules, the settings
    /// that they can read, the limits, the layout, the encoding and this build of the program.
    pub fn fingerprint(&self) -> [u8; 32] {
        self.fingerprint
    }

    /// Every path at which a module was read, or looked for in vain: a file there would shadow one.
    pub fn module_files(&self) -> &[PathBuf] {
        &self.module_files
    }

    /// Expands a text. `name` is what diagnostics call it, and what `file()` gives the end of.
    pub fn expand_text(&self, name: &str, text: &str) -> Result<Expanded<String>, Error> {
        self.expand_text_with(&self.options.settings, name, text)
    }

    pub(crate) fn expand_text_with(
        &self,
        settings: &Settings,
        name: &str,
        text: &str,
    ) -> Result<Expanded<String>, Error> {
        let body = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        let Expanded { output, warnings } = self.rewriter(settings).rewrite(name, body)?;
        let output = match output {
            Expansion::Unchanged => text.to_owned(),
            Expansion::Changed(output) => [&text[..text.len() - body.len()], &output].concat(),
        };
        Ok(Expanded { output, warnings })
    }

    /// Expands one source into memory, in the source's own encoding.
    pub fn expand(&self, source: &Input) -> Result<Expanded<Vec<u8>>, Error> {
        if let Some(folder) = source.as_folder() {
            let error = cannot("expand", folder, "a folder needs an output folder");
            return Err(Error::usage(error.note("name one with `-o`")));
        }
        let mut worker = self.worker();
        let warnings = worker.expand(source)?;
        Ok(Expanded { output: worker.bytes, warnings })
    }

    /// Expands a file to a file or into a folder, or a folder to a folder, in parallel. Each file
    /// is written whole or not at all. `deliver` gets each output's path, or the reason why it was
    /// not written, in the order of the sources, until it breaks.
    pub fn expand_to(
        &self,
        input: &Input,
        output: &Path,
        mut deliver: impl FnMut(Result<Expanded<PathBuf>, Error>) -> ControlFlow<()> + Send,
    ) {
        let endings = self.endings();
        let guard = &Guard::new(&self.options, output)
            .protecting(Role::Module, &self.module_files)
            .protecting_input(Role::Source, input)
            .making_modules(endings.written == Some(MODULE_ENDING));
        let new_worker = || {
            let mut worker = self.worker();
            move |job| worker.run(guard, job)
        };
        let for_file = || Ok(destinations::for_file(input, output, endings));
        match input.as_folder().map(|folder| destinations::for_folder(folder, output, endings)) {
            Some(Ok(jobs)) => threads::run(jobs, self.options.thread_count(), new_worker, deliver),
            Some(Err(error)) => _ = deliver(Err(error)),
            None => _ = deliver(self.worker().run(guard, for_file)),
        }
    }

    pub(crate) fn endings(&self) -> Endings<'_> {
        Endings {
            read: self.pipeline.source().file_endings(),
            written: self.pipeline.target().file_endings().first().map(String::as_str),
        }
    }

    pub(crate) fn worker(&self) -> Worker<'_> {
        let rewriter = self.rewriter(&self.options.settings);
        Worker { options: &self.options, rewriter, bytes: Vec::new(), spare: Vec::new() }
    }

    pub(crate) fn expander(&self, settings: &Settings) -> Expander<'_> {
        let mut expander = self.pipeline.expander();
        expander.set_settings(settings);
        expander
    }

    fn rewriter(&self, settings: &Settings) -> Rewriter<'_> {
        let is_pretty = self.options.layout == Layout::Pretty;
        Rewriter {
            expander: self.expander(settings),
            printer: is_pretty.then(|| PrettyPrinter::new(self.pipeline.target())),
            limits: self.options.limits,
        }
    }
}

/// Expands a text and lays it out.
struct Rewriter<'p> {
    expander: Expander<'p>,
    printer: Option<PrettyPrinter<'p>>,
    limits: Limits,
}

impl Rewriter<'_> {
    fn rewrite(&mut self, name: &str, text: &str) -> Result<Expanded<Expansion>, Error> {
        let mut output = self.expander.expand(name, text)?;
        let warnings = self.expander.take_warnings();
        let expanded = match &output {
            Expansion::Unchanged => text,
            Expansion::Changed(expanded) => expanded,
        };
        if let Some(pretty) = self.printer.as_mut().and_then(|printer| printer.print(expanded)) {
            if pretty.len() > self.limits.get(Limit::OutputBytes) {
                let error = self.limits.exceeded(Limit::OutputBytes);
                return Err(error.at(whole_file(Path::new(name)), "").into());
            }
            output = Expansion::Changed(pretty);
        }
        Ok(Expanded { output, warnings })
    }
}

/// What one thread keeps from file to file.
pub(crate) struct Worker<'p> {
    options: &'p Options,
    rewriter: Rewriter<'p>,
    bytes: Vec<u8>,
    spare: Vec<u8>,
}

impl Worker<'_> {
    fn run(
        &mut self,
        guard: &Guard,
        plan: impl FnOnce() -> Result<Job, Error>,
    ) -> Result<Expanded<PathBuf>, Error> {
        let Job { source, output } = plan()?;
        let warnings = self.expand(&source)?;
        guard.write(&output, &self.bytes)?;
        Ok(Expanded { output, warnings })
    }

    fn expand(&mut self, source: &Input) -> Result<Vec<Diagnostic>, Error> {
        self.read(source)?;
        self.rewrite(source)
    }

    /// The source after [`Self::read`], and its output after [`Self::rewrite`].
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn read(&mut self, source: &Input) -> Result<(), Error> {
        source.read(&mut self.bytes, self.options.limits)
    }

    /// Expands what was read, and gives the warnings. An unchanged source stays as it was read.
    pub(crate) fn rewrite(&mut self, source: &Input) -> Result<Vec<Diagnostic>, Error> {
        let name = source.name();
        let decoded = source.decode(&self.bytes, self.options)?;
        let expanded = self.rewriter.rewrite(&name.to_string_lossy(), &decoded.text)?;
        if let Expansion::Changed(text) = expanded.output {
            self.spare.clear();
            decoded.encode(&text, &mut self.spare).map_err(|character| {
                let encoding = decoded.encoding;
                let message =
                    format!("a template writes `{character}`, which {encoding} does not have");
                Diagnostic::new(Code::Encoding, message).at(whole_file(name), "")
            })?;
            std::mem::swap(&mut self.bytes, &mut self.spare);
        }
        Ok(expanded.warnings)
    }
}
