//! The rules and declarations of a transformation or an extension, as they were written.

use metafront_languages::Span;
use metafront_languages::syntax::{Child, Item, Name};
use metafront_specificity::Repetition;

/// What a transformation and an extension have in common: a target, and rules that lead there.
pub(crate) struct Transformation {
    pub(crate) target: Name,
    pub(crate) extends: Vec<Name>,
    pub(crate) transformers: Vec<Transformer>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) lexical_rules: Vec<LexicalRule>,
}

/// `transform Name(Type parameter): Source ==> Target;`
pub(crate) struct Transformer {
    pub(crate) name: Name,
    pub(crate) parameters: Vec<(TypeName, Name)>,
    /// Empty for `*`, which is every nonterminal.
    pub(crate) sources: Vec<Name>,
    pub(crate) results: Vec<DeclaredResult>,
}

impl Transformer {
    /// The error for an escaper that is declared in any other way.
    pub(crate) const NO_ESCAPER: &str = "an escaper maps one terminal to `text`";

    /// What it reads, if it is declared as an escaper is: `transform Name: Terminal ==> text;`
    pub(crate) fn escaped(&self) -> Option<&Name> {
        match (&self.parameters[..], &self.sources[..], &self.results[..]) {
            ([], [source], [result]) if result.of_type.symbol.text == "text" => Some(source),
            _ => None,
        }
    }
}

/// A result in a transformer's declaration: `Type`, `Type name` or `number name by max`.
pub(crate) struct DeclaredResult {
    pub(crate) of_type: TypeName,
    pub(crate) name: Option<Name>,
    pub(crate) combined_by: Option<Name>,
}

/// `Member`, `<Member>` or `<Member*>`
pub(crate) struct TypeName {
    pub(crate) symbol: Name,
    pub(crate) repetition: Option<Repetition>,
    pub(crate) separator: Option<String>,
}

impl From<Child> for TypeName {
    fn from(Child { symbol, repetition, separator, .. }: Child) -> Self {
        Self { symbol, repetition, separator }
    }
}

/// A rule that rewrites the text of a token: `Escape --> & <Escape E> ==> << "&amp;" <E> >>`
pub(crate) struct LexicalRule {
    pub(crate) transformer: Name,
    /// From `-->` to the last item.
    pub(crate) span: Span,
    pub(crate) items: Vec<Item>,
    pub(crate) template: Template,
}

pub(crate) struct Rule {
    pub(crate) transformer: Name,
    /// Which of its transformer's nonterminals it is for, if it says so.
    pub(crate) nonterminal: Option<Name>,
    pub(crate) selector: Selector,
    /// From its first token to the end of its selector.
    pub(crate) head: Span,
    pub(crate) steps: Vec<Step>,
    /// A rule that always raises an error may have none.
    pub(crate) results: Option<Vec<Argument>>,
}

/// The nodes that a rule is for.
pub(crate) enum Selector {
    Label {
        label: Name,
        /// One for each child. A production that carries its rule need not name them all.
        binders: Vec<Option<Name>>,
        /// Whether its production carries it, so that children arrive transformed.
        is_carried: bool,
    },
    /// `<< text with <Type binders> >>`
    Pattern { text: Span, binders: Vec<Binder> },
    /// `[*]`
    Any,
}

pub(crate) struct Binder {
    pub(crate) name: Name,
    pub(crate) of_type: TypeName,
    pub(crate) span: Span,
}

pub(crate) enum Step {
    /// `fresh Identifier x`
    Fresh {
        terminal: Name,
        name: Name,
    },
    /// `comment x`
    Comment {
        name: Name,
    },
    /// `E.T(arguments)=>x`
    Call {
        call: Call,
        result: Name,
    },
    /// `text x = value`
    Let {
        sort: SortName,
        name: Name,
        value: Expression,
    },
    Check(Check),
}

pub(crate) enum SortName {
    Text,
    Number,
    /// Text that has to be a token of this terminal.
    Token(Name),
    Type(TypeName),
}

/// `error place << message >> if condition`
pub(crate) struct Check {
    pub(crate) is_error: bool,
    pub(crate) place: Option<Name>,
    pub(crate) message: Expression,
    pub(crate) condition: Option<Condition>,
}

/// `if subject in list` or `unless subject repeats in list`
pub(crate) struct Condition {
    /// Whether it says `if`.
    pub(crate) holds: bool,
    pub(crate) subject: Expression,
    pub(crate) repeats: bool,
    pub(crate) list: Name,
}

/// `E.T(arguments)` or `E()`
pub(crate) struct Call {
    pub(crate) child: Name,
    pub(crate) transformer: Option<Name>,
    pub(crate) arguments: Vec<Argument>,
    pub(crate) span: Span,
}

/// `value` or `name = value`, for a parameter or a result.
pub(crate) struct Argument {
    pub(crate) name: Option<Name>,
    pub(crate) value: Expression,
}

pub(crate) struct Expression {
    pub(crate) kind: ExpressionKind,
    pub(crate) span: Span,
}

pub(crate) enum ExpressionKind {
    Template(Template),
    /// `x`, or `x.result` as one name.
    Name(Name),
    Number(i64),
    Function(Name, Vec<Expression>),
    /// Operators of one level, from left to right.
    Operation(Box<Expression>, Vec<(Operator, Expression)>),
}

#[derive(Clone, Copy)]
pub(crate) enum Operator {
    Plus,
    Minus,
    Times,
}

impl Step {
    /// The name that it binds.
    pub(crate) fn name(&self) -> Option<&Name> {
        match self {
            Self::Fresh { name, .. } | Self::Call { result: name, .. } | Self::Let { name, .. } => {
                Some(name)
            }
            Self::Comment { name } => Some(name),
            Self::Check(_) => None,
        }
    }
}

/// `<< text >>`
#[derive(Clone, Copy)]
pub(crate) struct Template {
    /// The text, without the white space around it.
    pub(crate) text: Span,
}

/// A piece of a template that makes plain text.
pub(crate) enum TextPiece {
    Literal(String),
    /// `<x>`, or `<x.y>` as the name `x.y`.
    Gap(Name),
}
