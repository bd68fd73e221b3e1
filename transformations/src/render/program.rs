//! The compiled form of a template module, which the cache stores. Its names have become indexes,
//! apart from the fields of the data.

use metafront_languages::{Language, Limits, Location};
use metafront_specificity::{ModeId, NonterminalId, ProductionId, RegularLanguage, TerminalId};
use serde::{Deserialize, Serialize};

use crate::syntax::template_module::Shape;
use crate::tokens::functions::TextFunction;
use crate::tokens::lexical::Lexicals;

/// A checked template module, ready to render with. [`Loader::renderer`](crate::Loader::renderer)
/// makes one.
#[derive(Serialize, Deserialize)]
pub struct Renderer {
    pub(super) data: DataKind,
    pub(super) languages: Vec<Language>,
    pub(super) escapers: Lexicals,
    /// Those of the sub-templates come first.
    pub(super) bodies: Vec<Vec<Op>>,
    pub(super) placeholders: Vec<Placeholder>,
    pub(super) files: Vec<Statement>,
    pub(super) limits: Limits,
}

impl Renderer {
    /// The language of the data, unless that is JSON.
    pub fn data_language(&self) -> Option<&Language> {
        match self.data {
            DataKind::Json(..) => None,
            DataKind::Program(language, _) => Some(&self.languages[language]),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(super) enum DataKind {
    Json(Shape, Option<Location>),
    /// A program of one of the languages.
    Program(usize, NonterminalId),
}

#[derive(Serialize, Deserialize)]
pub(super) enum Statement {
    File { name: Text, language: usize, start: NonterminalId, body: usize },
    For { list: Path, statements: Vec<Statement> },
}

/// A body is a row of these. One whose type is a list only adds elements to the list that is open.
#[derive(Serialize, Deserialize)]
pub(super) enum Op {
    Token(String, Space),
    /// The next token touches what is before it in the template. A space there might become text,
    /// as it would before an end tag.
    Touch,
    Placeholder(usize, Space),
    /// Starts a list with this separator.
    Open(Option<String>, Space),
    Element,
    EndElement,
    Close,
}

/// What may stand before a token.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Space {
    pub(super) mode: ModeId,
    pub(super) blank: Blank,
}

/// The white space between two tokens.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Blank {
    None,
    Space,
    Line,
    Tab,
}

impl Blank {
    pub(super) fn text(self) -> &'static str {
        ["", " ", "\n", "\t"][self as usize]
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Placeholder {
    pub(super) at: Location,
    pub(super) is_list: bool,
    pub(super) kind: Kind,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Kind {
    Token(TerminalId, Text),
    Code(NonterminalId, Text),
    Comment(Text),
    Call(usize, Vec<Path>),
    For(Path, usize),
    If(Condition, usize, Option<usize>),
    Match(Path, Vec<(Pattern, usize)>),
}

#[derive(Serialize, Deserialize)]
pub(super) struct Path {
    /// An index into the variables of the current template. None is the root of the data.
    pub(super) variable: Option<usize>,
    pub(super) steps: Vec<String>,
    pub(super) at: Location,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Text {
    pub(super) terms: Vec<Term>,
    pub(super) at: Location,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Term {
    Literal(String),
    Path(Path),
    Function(TextFunction, Text),
    Escape(Escaper, Text),
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Escaper {
    pub(super) name: String,
    pub(super) index: usize,
    pub(super) source: RegularLanguage,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Condition {
    Present(Path, bool),
    Equal(Text, Text, bool),
}

#[derive(Serialize, Deserialize)]
pub(super) enum Pattern {
    /// Binds the next variable.
    Variable,
    Literal(String),
    /// Any of these productions, which share a label.
    Node(Vec<ProductionId>, Vec<Pattern>, Location),
    Object(Vec<(String, Pattern)>, Location),
    List(Vec<Pattern>),
}
