//! The four kinds of module, and what each one holds.

use metafront_languages::syntax::{LanguageModule, Name};

use super::template_module::Templates;
use super::transformation::{LexicalRule, Transformation, Transformer};

/// One `.mf` file, as it was written.
pub(crate) enum Module {
    /// `language Name extends Bases { … }`
    Language(LanguageModule),
    /// `extension Name for Target extends Bases { … }`. Its grammar extends the target, and is the
    /// source of its rules.
    Extension { grammar: LanguageModule, body: Transformation },
    /// `transformation Name: Source ==> Target extends Bases { … }`. Its grammar declares nothing,
    /// and only hands the source on to an extension that extends the transformation.
    Transformation { grammar: LanguageModule, source: Name, body: Transformation },
    /// `template Name extends Bases { … }`. Its grammar has the terminals that its escapers read.
    Template { grammar: LanguageModule, body: Templates },
}

/// The kind of a module, which the first word of its file gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModuleKind {
    /// A grammar.
    Language,
    /// Rules that turn one language into another.
    Transformation,
    /// Productions that are added to a language, with the rules that turn them back into it.
    Extension,
    /// Templates that turn data into files.
    Template,
}

impl ModuleKind {
    pub(super) const ALL: [Self; 4] =
        [Self::Language, Self::Transformation, Self::Extension, Self::Template];

    /// Whether a module of this kind will do where a `wanted` one is asked for. An extension is both
    /// a language and a transformation.
    pub fn serves_as(self, wanted: Self) -> bool {
        self == wanted || self == Self::Extension && wanted != Self::Template
    }

    /// The word that such a module starts with.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Language => "language",
            Self::Transformation => "transformation",
            Self::Extension => "extension",
            Self::Template => "template",
        }
    }
}

impl Module {
    pub(crate) fn kind(&self) -> ModuleKind {
        match self {
            Self::Language(_) => ModuleKind::Language,
            Self::Extension { .. } => ModuleKind::Extension,
            Self::Transformation { .. } => ModuleKind::Transformation,
            Self::Template { .. } => ModuleKind::Template,
        }
    }

    /// What the linker sees of the module: its name, its bases and its declarations.
    pub(crate) fn grammar(&self) -> &LanguageModule {
        let (Self::Language(grammar)
        | Self::Extension { grammar, .. }
        | Self::Transformation { grammar, .. }
        | Self::Template { grammar, .. }) = self;
        grammar
    }

    pub(crate) fn grammar_mut(&mut self) -> &mut LanguageModule {
        let (Self::Language(grammar)
        | Self::Extension { grammar, .. }
        | Self::Transformation { grammar, .. }
        | Self::Template { grammar, .. }) = self;
        grammar
    }

    pub(crate) fn transformation(&self) -> Option<&Transformation> {
        match self {
            Self::Extension { body, .. } | Self::Transformation { body, .. } => Some(body),
            Self::Language(_) | Self::Template { .. } => None,
        }
    }

    pub(crate) fn templates(&self) -> Option<&Templates> {
        if let Self::Template { body, .. } = self { Some(body) } else { None }
    }

    /// The transformers that the module declares. A template module calls them escapers.
    pub(crate) fn transformers(&self) -> &[Transformer] {
        let escapers = self.templates().map_or(&[][..], |body| &body.escapers);
        self.transformation().map_or(escapers, |body| &body.transformers)
    }

    pub(crate) fn lexical_rules(&self) -> &[LexicalRule] {
        let of_escapers = self.templates().map_or(&[][..], |body| &body.escaper_rules);
        self.transformation().map_or(of_escapers, |body| &body.lexical_rules)
    }

    /// The names that follow `extends`.
    pub(crate) fn bases(&self) -> &[Name] {
        self.transformation().map_or(&self.grammar().extends, |body| &body.extends)
    }

    /// The languages that the module reads or writes.
    pub(crate) fn languages(&self) -> Vec<&Name> {
        match self {
            Self::Language(_) => Vec::new(),
            Self::Extension { body, .. } => vec![&body.target],
            Self::Transformation { source, body, .. } => vec![source, &body.target],
            Self::Template { body, .. } => body.languages.iter().collect(),
        }
    }
}
