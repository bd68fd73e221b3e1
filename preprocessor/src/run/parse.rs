//! Parses sources with one language.

use std::io;
use std::ops::ControlFlow;
use std::path::Path;

use metafront_languages::warnings::{RandomTexts, random_texts};
use metafront_languages::{Code, Diagnostic, Language, Source, TreeFormat, write_tree};
use metafront_specificity::{Derivation, Grammar, NonterminalId, Parser, Tree};

use crate::files::walk;
use crate::run::threads;
use crate::{Error, Finder, Input, Options};

/// A checked language, ready to parse with. [`Options::reader`] makes one.
pub struct Reader {
    language: Language,
    start: Option<NonterminalId>,
    options: Options,
}

/// A source that parsed.
#[non_exhaustive]
pub struct Parsed<'a> {
    /// The file, or `<stdin>`.
    pub name: &'a Path,
    /// Its text, without a byte-order mark. The tree's spans refer to this.
    pub text: &'a str,
    /// Its syntax tree.
    pub tree: Tree,
    /// What the ids in the tree refer to.
    pub grammar: &'a Grammar,
}

impl Parsed<'_> {
    /// Prints the tree, and a line end.
    pub fn write_tree(&self, format: TreeFormat, output: &mut impl io::Write) -> io::Result<()> {
        write_tree(output, format, self.grammar, self.text, self.tree.root())
    }
}

impl Options {
    /// Loads a language or an extension, to parse with.
    pub fn reader(&self, module: impl AsRef<Path>) -> Result<Reader, Error> {
        let language = Finder::new(self)?.language(module.as_ref())?;
        Ok(Reader { language, start: None, options: self.clone() })
    }
}

impl Reader {
    /// Parses each source as the nonterminal `name`, and not as the language's start.
    pub fn starting_at(self, name: &str) -> Result<Self, Error> {
        let start = self.language.start_symbol(Some(name)).map_err(|error| Error::usage(*error))?;
        Ok(Self { start: Some(start), ..self })
    }

    /// Derives `count` texts from the grammar, the same for the same `seed`, and parses each.
    pub fn test_random(&self, count: usize, seed: u64) -> Result<RandomTexts, Error> {
        let start = self.start.map_or_else(|| self.language.start_symbol(None), Ok);
        let run = random_texts(&self.language, start.map_err(|error| *error)?, count, seed);
        let name = self.language.name();
        let message = match run {
            RandomTexts { lost: lost @ 1.., .. } => {
                format!("{name} refuses {lost} of its own {count} random texts of seed {seed}")
            }
            RandomTexts { too_long, .. } if too_long == count => {
                format!("each random text of {name} for seed {seed} is too long to derive")
            }
            RandomTexts { parsed: 0, .. } => {
                format!("no random text of {name} parses for seed {seed}")
            }
            _ => return Ok(run),
        };
        Err([vec![Diagnostic::new(Code::TestFailed, message)], run.losses].concat().into())
    }

    /// Parses the sources in parallel, building no trees. `report` gets the errors in the order of
    /// the files, until it breaks.
    pub fn check(&self, inputs: &[Input], mut report: impl FnMut(Error) -> ControlFlow<()> + Send) {
        let discard =
            |parser: &mut Parser, _: &Path, _: &str, derivation| parser.recycle(derivation);
        self.run(inputs, discard, |result| {
            result.err().map_or(ControlFlow::Continue(()), &mut report)
        });
    }

    /// Parses the sources, and calls `visit` on each, in parallel. `deliver` gets the results in the
    /// order of the files, until it breaks.
    pub fn parse<T: Send>(
        &self,
        inputs: &[Input],
        visit: impl Fn(Parsed) -> T + Sync,
        deliver: impl FnMut(Result<T, Error>) -> ControlFlow<()> + Send,
    ) {
        let build = |_: &mut Parser, name: &Path, text: &str, derivation: Derivation| {
            visit(Parsed {
                name,
                text,
                tree: derivation.into_tree(),
                grammar: self.language.grammar(),
            })
        };
        self.run(inputs, build, deliver);
    }

    /// Parses the sources one after another. `deliver` gets the lines of each round as it is
    /// played, and a source's error after its rounds, until it breaks.
    pub fn trace(
        &self,
        inputs: &[Input],
        mut deliver: impl FnMut(Result<&str, Error>) -> ControlFlow<()>,
    ) {
        let Ok(start) = self.start().map_err(|error| deliver(Err(error))) else { return };
        let is_one_source = matches!(inputs, [input] if input.as_folder().is_none());
        let mut parser = Parser::new(self.language.tables());
        _ = self.sources(inputs).try_for_each(|input| {
            let source = match input.and_then(|input| input.read_source(&self.options)) {
                Ok(source) => source,
                Err(error) => return deliver(Err(error)),
            };
            if !is_one_source {
                let name = source.name().replace(char::is_control, "\u{FFFD}");
                deliver(Ok(&format!("==> {name} <==\n")))?;
            }
            self.language.trace(&source, start, |lines| deliver(Ok(lines)))?;
            match self.language.parse(&mut parser, &source, start, self.options.limits) {
                Ok(_) => ControlFlow::Continue(()),
                Err(errors) => deliver(Err(errors.into())),
            }
        });
    }

    fn start(&self) -> Result<NonterminalId, Error> {
        let start = self.start.map_or_else(|| self.language.start_symbol(None), Ok);
        start.map_err(|error| (*error).into())
    }

    fn run<T: Send>(
        &self,
        inputs: &[Input],
        finish: impl Fn(&mut Parser, &Path, &str, Derivation) -> T + Sync,
        mut deliver: impl FnMut(Result<T, Error>) -> ControlFlow<()> + Send,
    ) {
        let Ok(start) = self.start().map_err(|error| deliver(Err(error))) else { return };
        let finish = &finish;
        let new_worker = || {
            let (mut parser, mut bytes) = (Parser::new(self.language.tables()), Vec::new());
            move |source: Result<Input, Error>| {
                let source = source?;
                let name = source.name();
                source.read(&mut bytes, self.options.limits)?;
                let text = source.decode(&bytes, &self.options)?.text;
                let derivation = parser.recover(&text, start).into_derivation().map_err(|it| {
                    let source = Source::new(name.to_string_lossy(), &*text);
                    self.language.explain_recovery(&source, &it)
                })?;
                Ok(finish(&mut parser, name, &text, derivation))
            }
        };
        threads::run(self.sources(inputs), self.options.thread_count(), new_worker, deliver);
    }

    fn sources(&self, inputs: &[Input]) -> impl Iterator<Item = Result<Input, Error>> {
        inputs.iter().flat_map(|input| {
            let folder = input.as_folder();
            let below = folder.map(|folder| walk::sources(folder, self.language.file_endings()));
            let itself = folder.is_none().then(|| Ok(input.clone()));
            below.into_iter().flatten().map(|path| path.map(Input::Path)).chain(itself)
        })
    }
}
