//! The rules and declarations of a transformation or an extension, as they were written.

use metafront_languages::Span;
use metafront_languages::syntax::{Child, Item, Name};
use metafront_specificity::Repetition;
use serde::{Deserialize, Serialize};

/// In the place of a transformer, this starts a rule that has no result.
pub(crate) const ALSO: &str = "also";

/// In the place of a child, this stands for the nodes around the rule's own.
pub(crate) const ENCLOSING: &str = "enclosing";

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
    /// Whether it says `transform enclosing`, and so need not cover its sources.
    pub(crate) is_enclosing: bool,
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
    /// From its first token to its last.
    pub(crate) span: Span,
    pub(crate) steps: Vec<Step>,
    /// Its `==>`, after which a fix can add a step.
    pub(crate) arrow: Span,
    pub(crate) has_steps_after_arrow: bool,
    /// An `also` rule has none, and a rule that always raises an error need have none.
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
    /// `when condition`
    Guard(Expression),
    Lift(Lift),
}

pub(crate) enum SortName {
    Text,
    Number,
    Boolean,
    /// Text that has to be a token of this terminal.
    Token(Name),
    Type(TypeName),
}

/// `error place << message >> if condition`
pub(crate) struct Check {
    pub(crate) is_error: bool,
    pub(crate) place: Option<Name>,
    pub(crate) message: Expression,
    /// `unless` is read as `if not`.
    pub(crate) condition: Option<Expression>,
}

/// `lift once first outermost Member << elements >> if condition`
pub(crate) struct Lift {
    pub(crate) route: Route,
    pub(crate) element: Name,
    pub(crate) value: Expression,
    pub(crate) condition: Option<Expression>,
}

/// What the words after `lift` say.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Route {
    pub(crate) is_once: bool,
    pub(crate) position: Position,
    pub(crate) is_outermost: bool,
}

/// Where in a list lifted elements go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Position {
    First,
    /// In front of the element that holds the rule's node.
    Before,
    Last,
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
    /// The condition, and the two branches.
    If(Box<[Expression; 3]>),
    /// `(name = value, …)`, as a branch of an `if` that gives a rule's results.
    Results(Vec<Argument>),
    Or(Vec<Expression>),
    And(Vec<Expression>),
    Not(Box<Expression>),
    Comparison(Box<Expression>, Comparison, Box<Expression>),
    /// `subject in list` or `subject repeats in list`
    Among {
        subject: Box<Expression>,
        repeats: bool,
        list: Name,
    },
    /// `child is << pattern >>`, or the same with `has` or `contains`.
    Test {
        child: Box<Expression>,
        extent: Extent<Name>,
        pattern: Pattern,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// What of a child a condition tries its pattern on.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Extent<Symbol> {
    /// `is`
    Whole,
    /// `has`
    Element,
    /// `contains`: the child, and all at any depth inside it, as far as they are of this symbol.
    Inside(Symbol),
}

/// `<< text with <Type gaps> >>`
pub(crate) struct Pattern {
    pub(crate) text: Span,
    /// One without a name is mere text, unless its type is one of the source language.
    pub(crate) gaps: Vec<PatternGap>,
}

pub(crate) struct PatternGap {
    pub(crate) name: Option<Name>,
    pub(crate) of_type: TypeName,
    pub(crate) span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum Operator {
    Plus,
    Minus,
    Times,
}

impl Argument {
    pub(crate) fn parts(&self) -> (Option<&Name>, &Expression) {
        (self.name.as_ref(), &self.value)
    }
}

impl Step {
    /// The name that it binds.
    pub(crate) fn name(&self) -> Option<&Name> {
        match self {
            Self::Fresh { name, .. } | Self::Call { result: name, .. } | Self::Let { name, .. } => {
                Some(name)
            }
            Self::Comment { name } => Some(name),
            Self::Check(_) | Self::Guard(_) | Self::Lift(_) => None,
        }
    }

    /// Whether it is an error without a condition.
    pub(crate) fn always_fails(&self) -> bool {
        matches!(self, Self::Check(Check { is_error: true, condition: None, .. }))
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
