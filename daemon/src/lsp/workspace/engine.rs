//! Keeps a loaded language together with its parser and expander, so that requests can reuse them.

use std::cell::RefCell;
use std::path::Path;

use metafront_languages::{Diagnostic, Language, Limits, Source};
use metafront_preprocessor::{Layout, Settings, has_ending};
use metafront_specificity::{NonterminalId, Parser};
use metafront_transformations::{Expander, Pipeline, Renderer};

use super::kind::{LanguageChoice, Trust};
use crate::lsp::protocol::{Document, Editor};

/// What modules were loaded as.
pub(crate) enum Compiled {
    Pipeline(Pipeline),
    Language(Language),
    /// With the language of its data.
    Templates(Box<Renderer>, Language),
}

impl Compiled {
    fn language(&self) -> &Language {
        match self {
            Self::Pipeline(pipeline) => pipeline.source(),
            Self::Language(language) | Self::Templates(_, language) => language,
        }
    }

    fn pipeline(&self) -> Option<&Pipeline> {
        match self {
            Self::Pipeline(pipeline) => Some(pipeline),
            _ => None,
        }
    }
}

/// An open text in some language other than that of modules.
pub(crate) struct Program<'a, 'p> {
    pub(crate) editor: &'a Editor,
    pub(crate) document: &'a Document,
    pub(crate) language: &'p Language,
    pub(crate) start: NonterminalId,
    pub(crate) parser: &'a mut Parser,
    /// `None` for a language without rules.
    pub(crate) pipeline: Option<&'p Pipeline>,
    pub(crate) expander: Option<&'a mut Expander<'p>>,
    pub(crate) is_pretty: bool,
    /// If not, a module is broken, and this is the last good language.
    pub(crate) is_current: bool,
}

struct Tools<'p> {
    parser: Parser,
    expander: Option<Expander<'p>>,
}

type ToolsInUse<'p> = RefCell<Option<Tools<'p>>>;

self_cell::self_cell!(
    struct Equipped {
        owner: Compiled,
        #[not_covariant]
        dependent: ToolsInUse,
    }
);

pub(crate) struct Engine(Equipped);

impl Engine {
    pub(crate) fn new(compiled: Compiled) -> Self {
        Self(Equipped::new(compiled, |_| RefCell::new(None)))
    }

    pub(crate) fn language(&self) -> &Language {
        self.0.borrow_owner().language()
    }

    pub(crate) fn has_rules(&self) -> bool {
        self.0.borrow_owner().pipeline().is_some()
    }

    /// Whether `path` has one of the language's endings.
    pub(crate) fn reads(&self, path: &Path) -> bool {
        has_ending(path, self.language().file_endings())
    }

    /// What a build would say of `document`.
    pub(crate) fn check(
        &self,
        document: &Document,
        settings: &Settings,
        limits: Limits,
    ) -> Vec<Diagnostic> {
        let (name, text) = (document.name(), document.text.as_str());
        self.with_tools(settings, |compiled, Tools { parser, expander }| {
            match (compiled, expander) {
                (_, Some(expander)) => match expander.expand(name, text) {
                    Ok(_) => expander.take_warnings(),
                    Err(errors) => errors,
                },
                (Compiled::Templates(renderer, _), _) => {
                    renderer.render(&Source::new(name, text)).err().unwrap_or_default()
                }
                _ => {
                    let language = compiled.language();
                    let Some(start) = language.start() else { return Vec::new() };
                    match language.parse(parser, &Source::new(name, text), start, limits) {
                        Ok(derivation) => {
                            parser.recycle(derivation);
                            Vec::new()
                        }
                        Err(errors) => errors,
                    }
                }
            }
        })
    }

    /// Runs a handler, unless the language has no nonterminal.
    pub(crate) fn serve<T>(
        &self,
        editor: &Editor,
        document: &Document,
        choice: &LanguageChoice,
        handler: impl FnOnce(&mut Program) -> T,
    ) -> Option<T> {
        self.with_tools(&choice.settings, |compiled, Tools { parser, expander }| {
            let (language, pipeline) = (compiled.language(), compiled.pipeline());
            Some(handler(&mut Program {
                editor,
                document,
                language,
                start: language.start()?,
                parser,
                pipeline,
                expander: expander.as_mut(),
                is_pretty: choice.layout == Layout::Pretty,
                is_current: !matches!(choice.trust, Trust::Suspended(_)),
            }))
        })
    }

    /// The tools are put back only if `work` ends well, so none that a panic has left is used again.
    fn with_tools<T>(
        &self,
        settings: &Settings,
        work: impl for<'p> FnOnce(&'p Compiled, &mut Tools<'p>) -> T,
    ) -> T {
        self.0.with_dependent(|compiled, place| {
            let mut tools = place.take().unwrap_or_else(|| Tools {
                parser: Parser::new(compiled.language().tables()),
                expander: compiled.pipeline().map(Pipeline::expander),
            });
            tools.expander.iter_mut().for_each(|expander| expander.set_settings(settings));
            let result = work(compiled, &mut tools);
            place.replace(Some(tools));
            result
        })
    }
}
