//! Fills in the body of one file. It keeps a stack of its own, since the data may nest deeply.

use metafront_languages::{Code, Diagnostic, Language, Location, Read};
use metafront_specificity::{MAX_TEXT_LEN, NonterminalId, Parser, Symbol};

use super::data::Datum;
use super::output::Output;
use super::program::{Blank, Kind, Op, Placeholder, Space};
use super::scope::{Scope, Spelt};
use crate::emit::allowance::footprint;
use crate::emit::read_back::{self, Misreading, culprit};

/// What a placeholder or an element costs of the budget, since its mark takes memory too.
const PIECE_COST: usize = 8;

enum Task<'r> {
    /// The rest of a body, and the placeholder that it fills.
    Ops(&'r [Op], &'r Location),
    /// The rest of a loop: its list, the next index, and its body.
    Loop(Datum<'r>, usize, usize, &'r Location),
    /// Goes back to so many variables, and to this base.
    Leave(usize, usize),
    EndMark,
}

pub(super) struct Run<'a, 'r> {
    scope: &'a mut Scope<'r>,
    language: &'r Language,
    parser: &'a mut Parser,
    output: Output<'r>,
    tasks: Vec<Task<'r>>,
}

impl<'a, 'r> Run<'a, 'r> {
    pub(super) fn new(
        scope: &'a mut Scope<'r>,
        language: &'r Language,
        parser: &'a mut Parser,
    ) -> Self {
        Self { scope, language, parser, output: Output::new(language.tables()), tasks: Vec::new() }
    }

    /// The text of a file, once it has read back as it was built.
    pub(super) fn file(
        mut self,
        body: usize,
        start: NonterminalId,
        at: &'r Location,
    ) -> Read<String> {
        self.body(body, at);
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Ops(ops, at) => self.ops(ops, at)?,
                Task::Loop(list, index, body, at) => {
                    let Some(element) = list.element(index) else { continue };
                    self.scope.spend(1, at)?;
                    self.tasks.extend([Task::Loop(list, index + 1, body, at), self.leave()]);
                    self.scope.variables.push(element);
                    self.body(body, at);
                }
                Task::Leave(variables, base) => {
                    self.scope.variables.truncate(variables);
                    self.scope.base = base;
                }
                Task::EndMark => self.output.end_mark(),
            }
        }
        let printed = self.output.finish();
        if printed.text.len() > MAX_TEXT_LEN {
            return Err(self.scope.too_large(at));
        }
        let mark = match read_back::check(&printed, self.parser, start) {
            Ok(()) => return Ok(printed.text),
            Err(Misreading::Syntax(error)) => culprit(printed.marks.iter(), &error).cloned(),
            Err(Misreading::Regrouped(mut marks)) => marks.pop(),
        };
        let (datum, at) = mark.map_or((self.scope.innermost(), at), |it| it.piece);
        let (name, place) = self.scope.data.place(datum);
        let message = format!(
            "what is made of {name} would not be read as one piece of `{}` in its place",
            self.language.name()
        );
        Err(Box::new(
            Diagnostic::new(Code::RegroupedOutput, message)
                .at(place, "")
                .also(at.clone(), "in this template"),
        ))
    }

    fn body(&mut self, body: usize, at: &'r Location) {
        self.tasks.push(Task::Ops(&self.scope.renderer.bodies[body], at));
    }

    fn leave(&self) -> Task<'r> {
        Task::Leave(self.scope.variables.len(), self.scope.base)
    }

    /// Goes on up to the first placeholder.
    fn ops(&mut self, ops: &'r [Op], at: &'r Location) -> Read<()> {
        self.scope.afford(self.output.bytes() + footprint(&self.tasks), at)?;
        for (index, op) in ops.iter().enumerate() {
            match op {
                Op::Token(token, space) => {
                    self.scope.spend(token.len() + 1, at)?;
                    self.output.token(token, *space, None);
                }
                Op::Touch => self.output.touch(),
                Op::Open(separator, space) => self.output.open_list(separator.as_deref(), *space),
                Op::Element => {
                    self.scope.spend(PIECE_COST, at)?;
                    self.start(true, self.scope.innermost(), at);
                }
                Op::EndElement => self.output.end_mark(),
                Op::Close => self.output.close_list(),
                Op::Placeholder(placeholder, space) => {
                    self.tasks.push(Task::Ops(&ops[index + 1..], at));
                    return self
                        .placeholder(&self.scope.renderer.placeholders[*placeholder], *space);
                }
            }
        }
        Ok(())
    }

    /// Starts an element of the open list, or else a plain piece.
    fn start(&mut self, is_element: bool, datum: Datum<'r>, at: &'r Location) {
        match is_element {
            true => self.output.start_element((datum, at)),
            false => self.output.start_mark((datum, at)),
        }
    }

    fn placeholder(
        &mut self,
        Placeholder { at, is_list, kind }: &'r Placeholder,
        space: Space,
    ) -> Read<()> {
        self.scope.spend(PIECE_COST, at)?;
        let leave = self.leave();
        let body = match kind {
            Kind::Token(_, text) | Kind::Code(_, text) | Kind::Comment(text) => {
                let spelt = self.scope.text(text)?;
                self.scope.spend(spelt.text.len(), at)?;
                return self.substitute(kind, *is_list, &spelt, space, at);
            }
            Kind::For(list, body) => {
                self.tasks.push(Task::Loop(self.scope.list(list)?, 0, *body, at));
                return Ok(());
            }
            Kind::Call(body, arguments) => {
                let base = self.scope.variables.len();
                for argument in arguments {
                    self.scope.variables.push(self.scope.path(argument)?);
                }
                self.scope.base = base;
                Some(*body)
            }
            Kind::If(condition, then, otherwise) => {
                if self.scope.holds(condition)? {
                    Some(*then)
                } else {
                    *otherwise
                }
            }
            Kind::Match(subject, cases) => {
                let (subject, outer) = (self.scope.path(subject)?, self.scope.variables.len());
                let case = cases.iter().find(|(pattern, _)| {
                    self.scope.variables.truncate(outer);
                    self.scope.matches(pattern, subject)
                });
                Some(
                    case.ok_or_else(|| {
                        self.scope.data.blame(subject, "matches no case", Some(at))
                    })?
                    .1,
                )
            }
        };
        self.tasks.push(leave);
        if !is_list {
            self.output.allow(space);
            self.start(false, self.scope.innermost(), at);
            self.tasks.push(Task::EndMark);
        }
        body.into_iter().for_each(|body| self.body(body, at));
        Ok(())
    }

    fn substitute(
        &mut self,
        kind: &Kind,
        is_optional: bool,
        spelt: &Spelt<'r>,
        space: Space,
        at: &'r Location,
    ) -> Read<()> {
        let (language, tables, text) = (self.language, self.language.tables(), &*spelt.text);
        let is_not =
            |symbol| format!("is not {} in `{}`", language.describe(symbol), language.name());
        match *kind {
            Kind::Token(..) if is_optional && text.is_empty() => return Ok(()),
            Kind::Token(terminal, _) => {
                let tokens = &language.grammar()[terminal].language;
                if text.is_empty() || !tokens.contains(&tables.unescape(text)) {
                    return Err(self.scope.misfit(spelt, &is_not(Symbol::Terminal(terminal)), at));
                }
                self.start(is_optional, spelt.datum, at);
                self.output.token(text, space, Some(tokens));
            }
            Kind::Code(nonterminal, _) => {
                let misfit =
                    |_| self.scope.misfit(spelt, &is_not(Symbol::Nonterminal(nonterminal)), at);
                let tree = self.parser.parse(text, nonterminal).map_err(misfit)?.into_tree();
                self.start(false, spelt.datum, at);
                let mut end = None;
                for span in (0..tree.token_count()).map(|index| tree.token_span(index)) {
                    let blank = end.replace(span.end).map_or(space.blank, |end| {
                        match &text[end..span.start] {
                            "" => Blank::None,
                            omitted if omitted.contains('\n') => Blank::Line,
                            _ => Blank::Space,
                        }
                    });
                    self.output.token(&text[span], Space { blank, ..space }, None);
                }
            }
            _ if text.is_empty() => return Ok(()),
            _ => {
                if !tables.omits(space.mode, &format!("\n{}\n", tables.unescape(text))) {
                    return Err(self.scope.misfit(
                        spelt,
                        &format!("is no comment of `{}` here", language.name()),
                        at,
                    ));
                }
                self.output.comment(text);
                return Ok(());
            }
        }
        self.output.end_mark();
        Ok(())
    }
}
