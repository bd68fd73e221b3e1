//! Defines the kinds of open document, and what is known of a program's language.

use std::path::PathBuf;
use std::rc::Rc;

use metafront_languages::{Diagnostic, Source};
use metafront_preprocessor::{Layout, Options, Settings};

use super::engine::Engine;
use super::task::Task;

#[derive(PartialEq)]
pub(crate) enum DocumentKind {
    Program(LanguageChoice),
    /// With the lint of each group of modules that it is in, and the path by which they know it.
    Module(Vec<Task>, PathBuf),
    /// A copy of this bundled module.
    Bundled(Source),
    ProjectFile,
}

/// The language in which a program is read.
pub(crate) struct LanguageChoice {
    pub(crate) engine: Option<Rc<Engine>>,
    pub(crate) layout: Layout,
    /// Those under which it is expanded to be shown.
    pub(crate) settings: Settings,
    /// Those of the other targets that expand it with the same modules. It is checked under each.
    pub(crate) variants: Vec<Settings>,
    pub(crate) trust: Trust,
}

/// How far the errors that are found in a program can be believed.
#[derive(PartialEq)]
pub(crate) enum Trust {
    /// Its errors are those of a build.
    Certain,
    /// No target says which extensions it uses, so an error may be none.
    Fallback,
    /// It is not checked, because its language cannot be loaded as it is now.
    Suspended(Blocker),
    /// It is no source of the user's.
    Ignored,
}

/// Why a language cannot be loaded.
#[derive(Clone, PartialEq)]
pub(crate) enum Blocker {
    /// An error in a module or a project file.
    Error(Box<Diagnostic>),
    /// The message of a panic, which is a fault of metafront's own.
    Panic(String),
}

impl LanguageChoice {
    pub(crate) fn new(engine: Option<Rc<Engine>>, options: &Options, trust: Trust) -> Self {
        let settings = options.settings.clone();
        Self { engine, layout: Layout::default(), settings, variants: Vec::new(), trust }
    }
}

impl PartialEq for LanguageChoice {
    fn eq(&self, other: &Self) -> bool {
        let address = |it: &Self| it.engine.as_ref().map(Rc::as_ptr);
        address(self) == address(other)
            && self.layout == other.layout
            && (&self.settings, &self.variants) == (&other.settings, &other.variants)
            && self.trust == other.trust
    }
}
