//! A module as it was written: names are not resolved yet, and templates are still text.

use metafront_languages::Span;
use metafront_languages::syntax::{LanguageModule, Name};
use metafront_specificity::Repetition;

/// A module of any kind.
pub(crate) struct Module {
    pub(crate) kind: Kind,
    /// A transformation's has nothing of its own, and extends its source.
    pub(crate) language: LanguageModule,
    pub(crate) transformation: Option<Transformation>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Language,
    Transformation,
    Extension,
}

pub(crate) struct Transformation {
    /// An extension has none, since it is its own source.
    pub(crate) source: Option<Name>,
    pub(crate) target: Name,
    pub(crate) extends: Vec<Name>,
    pub(crate) transformers: Vec<Transformer>,
    pub(crate) rules: Vec<Rule>,
}

/// `transform Name(Type parameter): Source ==> Target;`
pub(crate) struct Transformer {
    pub(crate) name: Name,
    pub(crate) parameters: Vec<(TypeName, Name)>,
    pub(crate) source: Name,
    pub(crate) target: TypeName,
}

/// `Member`, `<Member>` or `<Member*>`
pub(crate) struct TypeName {
    pub(crate) symbol: Name,
    pub(crate) repetition: Option<Repetition>,
    pub(crate) separator: Option<String>,
}

pub(crate) struct Rule {
    pub(crate) transformer: Name,
    pub(crate) label: Name,
    /// From its first token to the end of its label and binders.
    pub(crate) head: Span,
    /// One for each child. A production that carries its rule need not name them all.
    pub(crate) binders: Vec<Option<Name>>,
    /// Whether its production carries it, so that children arrive transformed.
    pub(crate) is_carried: bool,
    pub(crate) steps: Vec<Step>,
    pub(crate) template: Template,
}

pub(crate) enum Step {
    /// `fresh Identifier x`
    Fresh { terminal: Name, name: Name },
    /// `E.T(arguments)=>x`
    Call { call: Call, result: Name },
}

/// `E.T(arguments)` or `E()`
pub(crate) struct Call {
    pub(crate) child: Name,
    pub(crate) transformer: Option<Name>,
    pub(crate) arguments: Vec<Argument>,
    pub(crate) span: Span,
}

pub(crate) enum Argument {
    Name(Name),
    Template(Template),
}

/// `<< text >>`
#[derive(Clone, Copy)]
pub(crate) struct Template {
    /// The text, without the white space around it.
    pub(crate) text: Span,
}
