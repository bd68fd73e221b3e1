//! Expands texts, files and folders with one set of transformations.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use metafront_languages::{Code, Diagnostic};
use metafront_transformations::{Expander, Expansion, Pipeline};

use crate::error::{cannot, whole_file};
use crate::plan::{self, Endings, Job};
use crate::write::write_file;
use crate::{Error, Input, Options, batch};

/// Checked transformations, ready to expand with. [`Options::preprocessor`] makes one.
pub struct Preprocessor {
    pipeline: Pipeline,
    options: Options,
}

impl Preprocessor {
    pub(crate) fn new(pipeline: Pipeline, options: &Options) -> Self {
        Self { pipeline, options: options.clone() }
    }

    /// Expands a text. `name` is what diagnostics call it.
    pub fn expand_text(&self, name: &str, text: &str) -> Result<String, Error> {
        let body = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        Ok(match self.pipeline.expander().expand(name, body)? {
            Expansion::Unchanged => text.to_owned(),
            Expansion::Changed(output) => [&text[..text.len() - body.len()], &output].concat(),
        })
    }

    /// Expands one source into memory, in the source's own encoding.
    pub fn expand(&self, source: &Input) -> Result<Vec<u8>, Error> {
        if let Some(folder) = source.as_folder() {
            let error = cannot("expand", folder, "a folder needs an output folder");
            return Err(Error::usage(error.note("name one with `-o`")));
        }
        let mut worker = self.worker();
        worker.expand(source)?;
        Ok(worker.bytes)
    }

    /// Expands a file to a file or into a folder, or a folder to a folder, in parallel. Each file
    /// is written whole or not at all. `deliver` gets each output's path, or the reason why it was
    /// not written, in the order of the sources, until it breaks.
    pub fn expand_to(
        &self,
        input: &Input,
        output: &Path,
        mut deliver: impl FnMut(Result<PathBuf, Error>) -> ControlFlow<()> + Send,
    ) {
        let endings = Endings {
            read: self.pipeline.source().file_endings(),
            written: self.pipeline.target().file_endings().first().map(String::as_str),
        };
        let new_worker = || {
            let mut worker = self.worker();
            move |job: Result<Job, Error>| worker.run(job?)
        };
        match input.as_folder().map(|folder| plan::for_folder(folder, output, endings)) {
            Some(Ok(jobs)) => batch::run(jobs, self.options.thread_count(), new_worker, deliver),
            Some(Err(error)) => _ = deliver(Err(error)),
            None => _ = deliver(new_worker()(plan::for_file(input, output, endings))),
        }
    }

    fn worker(&self) -> Worker<'_> {
        let expander = self.pipeline.expander();
        Worker { options: &self.options, expander, bytes: Vec::new(), spare: Vec::new() }
    }
}

/// What one thread keeps from file to file.
struct Worker<'p> {
    options: &'p Options,
    expander: Expander<'p>,
    bytes: Vec<u8>,
    spare: Vec<u8>,
}

impl Worker<'_> {
    fn run(&mut self, Job { source, output }: Job) -> Result<PathBuf, Error> {
        self.expand(&source)?;
        match write_file(&output, &self.bytes) {
            Ok(()) => Ok(output),
            Err(cause) => Err(Error::cannot_write(&output, &cause)),
        }
    }

    /// Leaves the output in `bytes`. Where no rule fires, that is the source as it was read.
    fn expand(&mut self, source: &Input) -> Result<(), Error> {
        let name = source.name();
        let decoded = source.read_text(&mut self.bytes, self.options)?;
        if let Expansion::Changed(text) =
            self.expander.expand(&name.to_string_lossy(), &decoded.text)?
        {
            self.spare.clear();
            decoded.encode(&text, &mut self.spare).map_err(|character| {
                let encoding = decoded.encoding();
                let message =
                    format!("a template writes `{character}`, which {encoding} does not have");
                Diagnostic::new(Code::Encoding, message).at(whole_file(name), "")
            })?;
            std::mem::swap(&mut self.bytes, &mut self.spare);
        }
        Ok(())
    }
}
