//! Defines the kinds of open document, and what is known of a program's language.

use std::path::PathBuf;
use std::rc::Rc;

use metafront_languages::{Diagnostic, Source};
use metafront_preprocessor::Layout;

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
    pub(crate) fn new(engine: Option<Rc<Engine>>, trust: Trust) -> Self {
        Self { engine, layout: Layout::default(), trust }
    }
}

impl PartialEq for LanguageChoice {
    fn eq(&self, other: &Self) -> bool {
        let address = |it: &Self| it.engine.as_ref().map(Rc::as_ptr);
        address(self) == address(other) && self.layout == other.layout && self.trust == other.trust
    }
}
