//! The declarations, templates and placeholders of a template module, as they were written.

use metafront_languages::Span;
use metafront_languages::syntax::Name;
use serde::{Deserialize, Serialize};

use super::transformation::{LexicalRule, Transformer, TypeName};

#[derive(Default)]
pub(crate) struct Templates {
    pub(crate) data: Option<(DataDeclaration, Span)>,
    pub(crate) escapers: Vec<Transformer>,
    pub(crate) escaper_rules: Vec<LexicalRule>,
    pub(crate) templates: Vec<SubTemplate>,
    pub(crate) files: Vec<Statement>,
    /// Every language that it names.
    pub(crate) languages: Vec<Name>,
}

pub(crate) enum DataDeclaration {
    Json(Shape),
    Program(Name),
}

/// What JSON data looks like.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Shape {
    Any,
    String,
    Number,
    Boolean,
    List(Box<Shape>),
    Object(Vec<Field>),
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Field {
    pub(crate) name: String,
    pub(crate) is_optional: bool,
    pub(crate) shape: Shape,
}

/// `template Name(parameters): Language Type << … >>`
pub(crate) struct SubTemplate {
    pub(crate) name: Name,
    pub(crate) parameters: Vec<Name>,
    pub(crate) language: Name,
    pub(crate) of_type: TypeName,
    pub(crate) body: Body,
}

pub(crate) enum Statement {
    /// `file name: Language << … >>`
    File { name: Text, language: Name, body: Body },
    /// `for variable in list { … }`
    For { variable: Name, list: Path, statements: Vec<Statement>, span: Span },
}

/// Target text, without the white space around it.
pub(crate) struct Body {
    pub(crate) text: Span,
    pub(crate) placeholders: Vec<Placeholder>,
}

pub(crate) struct Placeholder {
    /// Its first tag.
    pub(crate) head: Span,
    /// Up to the end of its last tag.
    pub(crate) span: Span,
    pub(crate) kind: PlaceholderKind,
}

pub(crate) enum PlaceholderKind {
    Token(TypeName, Text),
    Code(TypeName, Text),
    Comment(Text),
    Call(Name, Vec<Path>),
    For(TypeName, Name, Path, Body),
    If(TypeName, Condition, Body, Option<Body>),
    Match(TypeName, Path, Vec<(Pattern, Body)>),
}

/// `variable.field.0`
pub(crate) struct Path {
    pub(crate) variable: Name,
    pub(crate) steps: Vec<Name>,
    pub(crate) span: Span,
}

/// Terms that are joined.
pub(crate) struct Text {
    pub(crate) terms: Vec<Term>,
    pub(crate) span: Span,
}

pub(crate) enum Term {
    Literal(String),
    Path(Path),
    Function(Name, Text),
}

pub(crate) struct Condition {
    pub(crate) is_negated: bool,
    pub(crate) test: Test,
}

pub(crate) enum Test {
    Present(Path),
    Equal(Text, Text),
}

pub(crate) enum Pattern {
    /// `_` binds too, but nothing can name it.
    Variable(Name),
    Literal(String),
    Node(Name, Vec<Pattern>),
    Object(Vec<(Name, Pattern)>),
    List(Vec<Pattern>),
}
