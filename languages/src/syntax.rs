//! Defines the syntax tree of a language module as it was written. Names are not resolved yet, and
//! everything has its span.

use metafront_specificity::{Directive, Repetition};

use crate::name_kinds::NameRole;
use crate::source::Span;

/// A name or a label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// How it is spelt.
    pub text: String,
    /// Where it stands.
    pub span: Span,
}

impl Name {
    /// The two parts of `Module.Name`, if it is written so.
    pub fn qualified(&self) -> Option<(Name, Name)> {
        let (module, plain) = self.text.split_once('.')?;
        let Span { start, end } = self.span;
        let part = |text: &str, start| Name {
            text: text.to_owned(),
            span: Span { start, end: start + text.len() },
        };
        Some((part(module, start), part(plain, end - plain.len())))
    }

    /// How it is spelt, without any `Module.` in front.
    pub fn plain(&self) -> &str {
        self.text.split_once('.').map_or(&self.text, |(_, plain)| plain)
    }
}

/// `language Name extends A, B { … }`, or the grammar of an extension.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LanguageModule {
    /// The module's name.
    pub name: Name,
    /// Its bases.
    pub extends: Vec<Name>,
    /// In the order written, which decides what `omit` and `word` bind to.
    pub declarations: Vec<Declaration>,
    /// Whether it is an extension's, so that its first base is the host of the others.
    pub is_extension: bool,
}

impl LanguageModule {
    /// One that declares nothing yet.
    pub fn new(name: Name, extends: Vec<Name>) -> Self {
        Self { name, extends, declarations: Vec::new(), is_extension: false }
    }
}

/// One thing that a language says.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Declaration {
    /// `files a, b;`
    Files(Vec<String>),
    /// `escapes unicode;`
    UnicodeEscapes,
    /// `ignore "c" after word;`
    Padding(char),
    /// `attach Name;` or `attach { … };`
    Attach {
        /// The comments that belong to the node after them.
        comments: Regex,
        /// How those were written.
        written: Name,
    },
    /// `start N;`
    Start(Name),
    /// `terminal Name = { … }`, also for `omit` and `word`.
    Terminal {
        /// The name.
        name: Name,
        /// What stands between the braces.
        regex: Regex,
    },
    /// One name of `nonterminal A, B;`
    Nonterminal {
        /// The name.
        name: Name,
        /// Whether other modules are kept from naming it.
        private: bool,
    },
    /// `N[label] --> … ;`
    Production(Production),
    /// `precedence Exp: left Sum, right Power, Atom;`
    Precedence {
        /// The nonterminal of a whole expression.
        name: Name,
        /// From the loosest to the tightest.
        levels: Vec<Level>,
        /// What the tightest operators apply to.
        operand: Name,
    },
    /// `precedence left Product between Sum and Power;`
    Level {
        /// The new level.
        level: Level,
        /// Its neighbour that binds more loosely.
        looser: Name,
        /// Its neighbour that binds more tightly.
        tighter: Name,
    },
    /// `names variable declared by Let used by Atom[name] within Block;`
    Names {
        /// The kind of name that it is about.
        kind: Name,
        /// The places that its clauses list.
        marks: Vec<Mark>,
    },
}

/// One place in a clause of `names`: `Let`, `Statement[for]` or `Statement[for](1, 3)`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mark {
    /// What its clause says of it.
    pub role: NameRole,
    /// The nonterminal.
    pub nonterminal: Name,
    /// The production, unless all of them are meant.
    pub label: Option<Name>,
    /// The children that it picks, counted from 1.
    pub children: Vec<u32>,
    /// All of it.
    pub span: Span,
}

/// `left Sum`
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Level {
    /// How its operators group.
    pub fixity: Fixity,
    /// Where that is said.
    pub keyword: Span,
    /// The nonterminal whose productions are its operators.
    pub name: Name,
}

/// How the operators of a [`Level`] group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fixity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// `a < b < c` is an error.
    None,
    /// `- - a`
    Prefix,
    /// `a ! !`
    Postfix,
}

/// `N[label] --> items`
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Production {
    /// Shared with the production before it, where only a label was written.
    pub nonterminal: Name,
    /// The label.
    pub label: Name,
    /// The right-hand side.
    pub items: Vec<Item>,
    /// From its own first token to its last.
    pub span: Span,
}

impl Production {
    /// One that stands at `span`.
    pub fn new(nonterminal: Name, label: Name, items: Vec<Item>, span: Span) -> Self {
        Self { nonterminal, label, items, span }
    }
}

/// One part of a right-hand side.
#[derive(Clone, Debug)]
pub struct Item {
    /// What it is.
    pub kind: ItemKind,
    /// With its quotes or brackets.
    pub span: Span,
}

/// The forms of an [`Item`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ItemKind {
    /// `if` or `";"`, with its escapes read.
    Literal(String),
    /// `<X>` or a list.
    Child(Child),
    /// `<?N:k?>`
    Bounded(Name, u32),
    /// `<? a <B> ?>`. `<?X?>` is a sequence of one.
    Attractor(Vec<Item>),
    /// `<+/>`
    Directives(Vec<Directive>),
}

/// `<Expression* "," arguments>`
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Child {
    /// A terminal or a nonterminal.
    pub symbol: Name,
    /// Present for a list.
    pub repetition: Option<Repetition>,
    /// What stands between a list's elements.
    pub separator: Option<String>,
    /// What a rule calls the child.
    pub binder: Option<Name>,
}

/// A regular expression.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Regex {
    /// Exactly this text.
    Text(String),
    /// One character.
    Class {
        /// Both ends are included.
        ranges: Vec<(char, char)>,
        /// Whether the character lies outside the ranges.
        negated: bool,
    },
    /// `<Terminal>`
    Terminal(Name),
    /// `R S`
    Sequence(Vec<Regex>),
    /// `R | S`
    Union(Vec<Regex>),
    /// `R & S`
    Intersection(Vec<Regex>),
    /// `~R`
    Complement(Box<Regex>),
    /// `R .. S`
    FromTo(Box<Regex>, Box<Regex>),
    /// `R*`, `R+`, `R?` or `R{n,m}`
    Repeat {
        /// What is repeated.
        body: Box<Regex>,
        /// The fewest times.
        min: u32,
        /// The most times, if there is a most.
        max: Option<u32>,
    },
}

impl Regex {
    /// The expressions directly inside it.
    pub(crate) fn operands(&self) -> Vec<&Regex> {
        match self {
            Regex::Text(_) | Regex::Class { .. } | Regex::Terminal(_) => Vec::new(),
            Regex::Sequence(parts) | Regex::Union(parts) | Regex::Intersection(parts) => {
                parts.iter().collect()
            }
            Regex::Complement(body) | Regex::Repeat { body, .. } => vec![body],
            Regex::FromTo(from, to) => vec![from, to],
        }
    }

    /// The terminals that it names, in order.
    pub fn terminals(&self) -> Vec<&Name> {
        match self {
            Regex::Terminal(name) => vec![name],
            _ => self.operands().into_iter().flat_map(Regex::terminals).collect(),
        }
    }

    pub(crate) fn height(&self) -> usize {
        self.operands().into_iter().map(|operand| operand.height() + 1).max().unwrap_or(0)
    }
}
