//! Generates files from data, with a template module.
//!
//! [`check`](mod@check) parses each body in its target language, with a gap for each placeholder,
//! and compiles the module to a [`program`]. [`run`] fills that in. Data enters only as whole
//! tokens or whole nonterminals, and each file is parsed again and pretty-printed like any other
//! output.
//!
//! This evaluator is not that of `expand`: it goes through its data once, in the order of the
//! output, and has no attributes to compute on demand.

mod check;
mod data;
mod names;
mod output;
mod program;
mod run;
mod scope;

use metafront_languages::{Diagnostic, Limit, Read, Source};
use metafront_specificity::Parser;

pub(crate) use self::check::check;
use self::data::{Data, Datum, read_json};
use self::names::Names;
pub use self::program::Renderer;
use self::program::{DataKind, Statement};
use self::run::Run;
use self::scope::Scope;
use crate::emit::allowance::heap_block;
use crate::emit::pretty::PrettyPrinter;

/// One output of a template module.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RenderedFile {
    /// A relative path, with `/` between its parts, that collides with no other of its run.
    pub name: String,
    /// A whole text of the file's language.
    pub text: String,
}

struct Files<'r> {
    scope: Scope<'r>,
    /// For each language.
    tools: Vec<(Parser, PrettyPrinter<'r>)>,
    names: Names,
    done: Vec<RenderedFile>,
}

impl Renderer {
    /// The files for `source`, which has no byte-order mark, or else its syntax errors or the first
    /// other one.
    pub fn render(&self, source: &Source) -> Result<Vec<RenderedFile>, Vec<Diagnostic>> {
        let files = match self.data {
            DataKind::Json(ref shape, ref declared) => read_json(source).and_then(|json| {
                let data = Data { source, root: Datum::Json(&json), language: None };
                data.conform(&json, shape, declared.as_ref())?;
                self.files(data)
            }),
            DataKind::Program(language, start) => {
                let language = &self.languages[language];
                let tree = language
                    .parse(&mut Parser::new(language.tables()), source, start, self.limits)?
                    .into_tree();
                self.files(Data {
                    source,
                    root: Datum::Node(tree.root()),
                    language: Some(language),
                })
            }
        };
        files.map_err(|error| vec![*error])
    }

    fn files<'r>(&'r self, data: Data<'r>) -> Read<Vec<RenderedFile>> {
        let steps = (self.limits.get(Limit::RuleSteps), Limit::RuleSteps);
        let room = self.limits.room(data.source.text().len());
        let (budget, limit) = std::cmp::min_by_key(room, steps, |(budget, _)| *budget);
        let (variables, memory) = (Vec::new(), self.limits.get(Limit::RuleBytes));
        let scope = Scope { renderer: self, data, variables, base: 0, budget, limit, memory };
        let tools =
            self.languages.iter().map(|it| (Parser::new(it.tables()), PrettyPrinter::new(it)));
        let mut files =
            Files { scope, tools: tools.collect(), names: Names::default(), done: Vec::new() };
        self.files.iter().try_for_each(|statement| files.add(statement))?;
        Ok(files.done)
    }
}

impl<'r> Files<'r> {
    fn add(&mut self, statement: &'r Statement) -> Read<()> {
        match *statement {
            Statement::For { ref list, ref statements } => {
                let elements = self.scope.list(list)?;
                for element in (0..).map_while(|index| elements.element(index)) {
                    self.scope.spend(1, &list.at)?;
                    self.scope.variables.push(element);
                    statements.iter().try_for_each(|statement| self.add(statement))?;
                    self.scope.variables.pop();
                }
            }
            Statement::File { ref name, language, start, body } => {
                let spelt = self.scope.text(name)?;
                self.scope.spend(spelt.text.len(), &name.at)?;
                self.names
                    .claim(&spelt.text)
                    .map_err(|which| self.scope.misfit(&spelt, which, &name.at))?;
                let ((parser, printer), language) =
                    (&mut self.tools[language], &self.scope.renderer.languages[language]);
                let text =
                    Run::new(&mut self.scope, language, parser).file(body, start, &name.at)?;
                let text = printer.print(&text).unwrap_or(text);
                // The name is held twice, by the file and among the names that are taken.
                let held = heap_block(text.capacity()) + 2 * heap_block(spelt.text.len());
                self.scope.afford(held, &name.at)?;
                self.scope.memory -= held;
                self.done.push(RenderedFile { name: spelt.text.into_owned(), text });
            }
        }
        Ok(())
    }
}
