//! Parses each body in its language, with a gap for each placeholder. Every branch and every
//! repetition is a body of the gap's type, so whatever the data chooses is grammatical.

use std::collections::VecDeque;

use metafront_languages::{Code, Language, undefined};
use metafront_specificity::{
    Gap, ModeId, Piece, ProductionId, Repetition, Symbol, TerminalId, Type,
};

use super::Checker;
use super::descent::Call;
use crate::emit::gapped::{GappedText, Notation};
use crate::render::program::{Blank, Kind, Op, Placeholder, Space};
use crate::syntax::template_module::{self as syntax, Body, PlaceholderKind};

/// What a body has to be.
#[derive(Clone, Copy)]
pub(super) struct Context {
    language: usize,
    goal: Type,
    /// What is omitted around it and between its elements.
    mode: ModeId,
}

impl Context {
    /// For a body that may be used anywhere: in the mode of a production that has it as a child.
    pub(super) fn of(language: &Language, index: usize, goal: Type) -> Option<Self> {
        let grammar = language.grammar();
        let has_goal = |&it: &ProductionId| {
            matches!(goal, Type::List(_))
                && grammar[it].children().any(|it| it.symbol() == goal.symbol())
        };
        let holder = grammar.productions().find(has_goal);
        let own = if let Symbol::Nonterminal(own) = goal.symbol() { Some(own) } else { None };
        let nonterminal = holder.map(|it| grammar[it].nonterminal).or(own).or(language.start())?;
        Some(Self { language: index, goal, mode: grammar[nonterminal].mode })
    }
}

/// Turns the parser's pieces into operations, in the order of the text.
struct Lowering<'a> {
    context: Context,
    text: &'a str,
    gaps: &'a [Gap],
    /// The placeholder of each gap.
    placeholders: &'a [&'a syntax::Placeholder],
    /// Each with where it starts in the text.
    comments: VecDeque<(usize, &'a syntax::Placeholder)>,
    /// Where the last token or gap ends in the text.
    end: Option<usize>,
    ops: Vec<Op>,
}

impl Checker<'_> {
    pub(super) fn body(&mut self, written: &Body, context: Context) -> Option<usize> {
        let ops = self.ops(written, context)?;
        self.bodies.push(ops);
        Some(self.bodies.len() - 1)
    }

    pub(super) fn ops(&mut self, written: &Body, context: Context) -> Option<Vec<Op>> {
        let (source, offset) = (self.modules.graph.source(self.module), written.text.start);
        let within = |it: &syntax::Placeholder| it.span.start - offset..it.span.end - offset;
        let (comments, placeholders): (Vec<_>, Vec<_>) = written
            .placeholders
            .iter()
            .partition(|it| matches!(it.kind, PlaceholderKind::Comment(_)));
        let mut text = source.text()[written.text.range()].to_owned();
        comments
            .iter()
            .for_each(|it| text.replace_range(within(it), &" ".repeat(within(it).len())));
        let gap = |it: &&syntax::Placeholder| {
            Some(Gap { span: within(it), stands_for: self.gap_type(it, context)? })
        };
        let gaps: Vec<_> = placeholders.iter().map(gap).collect();
        let gaps: Vec<_> = gaps.into_iter().collect::<Option<_>>()?;

        let head_ends: Vec<_> = placeholders.iter().map(|it| it.head.end - offset).collect();
        let (span, notation) = (written.text, Notation::Placeholders(&head_ends));
        let gapped = GappedText { module: source, span, text: &text, gaps: &gaps, notation };
        let language = &self.languages[context.language].1;
        let pieces = gapped.parse(language, context.goal, context.mode, self.limits);
        let pieces = self.reported(pieces)?;

        let comments = comments.into_iter().map(|it| (within(it).start, it)).collect();
        let mut lowering = Lowering {
            context,
            text: &text,
            gaps: &gaps,
            placeholders: &placeholders,
            comments,
            end: None,
            ops: Vec::new(),
        };
        match (context.goal, &pieces[..]) {
            (Type::List(_), [Piece::List { items, mode, .. }]) => {
                lowering.items(self, items, *mode)
            }
            (Type::List(_), [Piece::Gap { index, mode }]) => lowering.gap(self, *index, *mode),
            _ => lowering.pieces(self, &pieces),
        }
        lowering.comments_before(self, usize::MAX, context.mode);
        Some(lowering.ops)
    }

    fn gap_type(&mut self, written: &syntax::Placeholder, context: Context) -> Option<Type> {
        use PlaceholderKind::{Call, Code as Parsed, Comment, For, If, Match, Token};
        let of_type = match &written.kind {
            Token(it, _) | Parsed(it, _) | For(it, ..) | If(it, ..) | Match(it, ..) => {
                self.of_type(context.language, it)?
            }
            Call(name, arguments) => {
                let Some(&(_, called, language, of_type)) =
                    self.template(name).map(|index| &self.templates[index])
                else {
                    let known = self.templates.iter().map(|it| it.1.name.text.as_str());
                    return self.reported(Err(Box::new(undefined(
                        "template",
                        &name.text,
                        self.at(name.span),
                        known,
                    ))));
                };
                let fault = match (language == context.language, called.parameters.len()) {
                    (false, _) => format!(
                        "`{}` is written in `{}`, and this text is not",
                        name.text, called.language.text
                    ),
                    (_, wanted) if wanted != arguments.len() => {
                        format!("`{}` has {wanted} parameters, not {}", name.text, arguments.len())
                    }
                    _ => return of_type,
                };
                return self.fail(Code::BadRule, fault, written.head);
            }
            Comment(_) => return None,
        };
        let repetition = if let Type::List(list) = of_type { Some(list.repetition) } else { None };
        let fault = match (&written.kind, of_type.symbol(), repetition) {
            (Token(..), Symbol::Nonterminal(_), _) => {
                "a string can only be a token; to parse it as a nonterminal, write `code` for the `:`"
            }
            (Token(..), _, Some(Repetition::Star | Repetition::Plus)) => {
                "a string is one token, or with `?` at most one"
            }
            (Parsed(..), Symbol::Terminal(_), _) | (Parsed(..), _, Some(_)) => {
                "`code` is one whole nonterminal"
            }
            (For(..), _, repetition) if repetition != Some(Repetition::Star) => {
                "a `for` gives any number of elements, so its type needs a `*`"
            }
            (If(.., None), _, None | Some(Repetition::Plus)) => {
                "an `if` without `else` may give nothing, so its type needs a `?` or a `*`"
            }
            _ => return Some(of_type),
        };
        self.fail(Code::BadRule, fault, written.head)
    }

    fn placeholder(&mut self, written: &syntax::Placeholder, context: Context) -> Option<usize> {
        let outer = self.variables.len();
        let kind = match (&written.kind, context.goal.symbol()) {
            (PlaceholderKind::Comment(text), _) => Kind::Comment(self.text(text)?),
            (PlaceholderKind::Token(_, text) | PlaceholderKind::Code(_, text), symbol) => {
                match symbol {
                    Symbol::Terminal(terminal) => Kind::Token(terminal, self.text(text)?),
                    Symbol::Nonterminal(nonterminal) => Kind::Code(nonterminal, self.text(text)?),
                }
            }
            (PlaceholderKind::Call(name, arguments), _) => {
                let callee = self.template(name)?;
                let (descent, at) = (self.descent(arguments.first()), self.at(written.head));
                self.calls.extend(self.current.map(|caller| Call { caller, callee, descent, at }));
                Kind::Call(callee, arguments.iter().map(|it| self.path(it)).collect::<Option<_>>()?)
            }
            (PlaceholderKind::For(_, variable, list, body), _) => {
                let (descent, list) = (self.descent(Some(list)).deeper(), self.path(list));
                self.variables.push((variable.clone(), descent));
                let body = self.body(body, context);
                self.variables.truncate(outer);
                Kind::For(list?, body?)
            }
            (PlaceholderKind::If(_, condition, then, otherwise), _) => {
                let (condition, then) = (self.condition(condition), self.body(then, context));
                let otherwise =
                    otherwise.as_ref().map_or(Some(None), |it| self.body(it, context).map(Some));
                Kind::If(condition?, then?, otherwise?)
            }
            (PlaceholderKind::Match(_, subject, cases), _) => {
                let (descent, subject) = (self.descent(Some(subject)), self.path(subject));
                let case = |(pattern, body): &(syntax::Pattern, Body)| {
                    let case = (self.pattern(pattern, descent), self.body(body, context));
                    self.variables.truncate(outer);
                    case.0.zip(case.1)
                };
                let cases: Vec<_> = cases.iter().map(case).collect();
                Kind::Match(subject?, cases.into_iter().collect::<Option<_>>()?)
            }
        };
        let is_list = matches!(context.goal, Type::List(_));
        self.placeholders.push(Placeholder { at: self.at(written.head), is_list, kind });
        Some(self.placeholders.len() - 1)
    }
}

impl Lowering<'_> {
    fn pieces(&mut self, checker: &mut Checker, pieces: &[Piece]) {
        for piece in pieces {
            match *piece {
                Piece::Token { ref span, mode } => {
                    self.comments_before(checker, span.start, mode);
                    if self.end.replace(span.end) == Some(span.start) {
                        self.ops.push(Op::Touch);
                    }
                    self.ops.push(Op::Token(
                        self.text[span.clone()].to_owned(),
                        self.space(checker, mode),
                    ));
                }
                Piece::Gap { index, mode } => match self.gaps[index].stands_for {
                    Type::One(_) => self.gap(checker, index, mode),
                    Type::List(list) => {
                        self.list(checker, list.separator, mode, &[vec![piece.clone()]])
                    }
                },
                Piece::List { separator, mode, ref items } => {
                    self.list(checker, separator, mode, items)
                }
            }
        }
    }

    fn list(
        &mut self,
        checker: &mut Checker,
        separator: Option<TerminalId>,
        mode: ModeId,
        items: &[Vec<Piece>],
    ) {
        let grammar = checker.languages[self.context.language].1.grammar();
        let separator = separator.and_then(|it| grammar[it].language.shortest());
        self.ops.push(Op::Open(separator, self.space(checker, mode)));
        self.items(checker, items, mode);
        self.ops.push(Op::Close);
    }

    fn items(&mut self, checker: &mut Checker, items: &[Vec<Piece>], mode: ModeId) {
        for item in items {
            match item[..] {
                [Piece::Gap { index, .. }]
                    if matches!(self.gaps[index].stands_for, Type::List(_)) =>
                {
                    self.gap(checker, index, mode)
                }
                _ => {
                    self.ops.push(Op::Element);
                    self.pieces(checker, item);
                    self.ops.push(Op::EndElement);
                }
            }
        }
    }

    fn gap(&mut self, checker: &mut Checker, index: usize, mode: ModeId) {
        self.comments_before(checker, self.gaps[index].span.start, mode);
        self.end = Some(self.gaps[index].span.end);
        let context = Context { goal: self.gaps[index].stands_for, mode, ..self.context };
        self.placeholder(checker, self.placeholders[index], context);
    }

    fn comments_before(&mut self, checker: &mut Checker, offset: usize, mode: ModeId) {
        while let Some((_, comment)) = self.comments.pop_front_if(|(start, _)| *start < offset) {
            self.placeholder(checker, comment, Context { mode, ..self.context });
        }
    }

    fn placeholder(
        &mut self,
        checker: &mut Checker,
        written: &syntax::Placeholder,
        context: Context,
    ) {
        let space = self.space(checker, context.mode);
        self.ops.extend(checker.placeholder(written, context).map(|it| Op::Placeholder(it, space)));
    }

    fn space(&self, checker: &Checker, mode: ModeId) -> Space {
        let tables = checker.languages[self.context.language].1.tables();
        let mut blanks = [Blank::Space, Blank::Line, Blank::Tab].into_iter();
        let blank = blanks.find(|it| tables.omits(mode, it.text())).unwrap_or(Blank::None);
        Space { mode, blank }
    }
}
