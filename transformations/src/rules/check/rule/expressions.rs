//! Checks the templates, names and arithmetic of a rule against the sort that is wanted.

use metafront_languages::syntax::Name;
use metafront_languages::{Code, Diagnostic, Edit, Source, Span, nearest, undefined};
use metafront_specificity::{Symbol, TerminalId, Type};

use super::head::MatchedChild;
use super::source::ASPECTS;
use super::{Checker, Meaning, Typed};
use crate::rules::check::sorts::Sort;
use crate::rules::check::template::{self, Filling};
use crate::rules::check::{counted, escapers};
use crate::rules::pass::{Function, Slot, SlotId};
use crate::syntax::read::text_template;
use crate::syntax::{Bracketed, Expression, ExpressionKind, Operator, TextPiece};
use crate::tokens::functions::TextFunction;

/// Each with its name, and the sorts of its arguments and of its result.
fn functions() -> impl Iterator<Item = (&'static str, Function, &'static [Sort], Sort)> {
    const TEXT: &[Sort] = &[Sort::Text];
    const TWO_NUMBERS: &[Sort] = &[Sort::Number; 2];
    let others = [
        ("max", Function::Max, TWO_NUMBERS, Sort::Number),
        ("min", Function::Min, TWO_NUMBERS, Sort::Number),
        ("length", Function::Length, TEXT, Sort::Number),
        ("number", Function::Number, TEXT, Sort::Number),
        ("not", Function::Not, &[Sort::Boolean], Sort::Boolean),
        // It takes a list of any type.
        ("empty", Function::IsEmpty, TEXT, Sort::Boolean),
    ];
    let of_the_build = [
        ("file", Function::File, &[][..], Sort::Text),
        ("defined", Function::Defined, TEXT, Sort::Boolean),
        ("setting", Function::Setting, TEXT, Sort::Text),
    ];
    let texts = TextFunction::all().map(|it| (it.name(), Function::Text(it), TEXT, Sort::Text));
    others.into_iter().chain(texts).chain(of_the_build)
}

pub(crate) fn function_names() -> impl Iterator<Item = &'static str> {
    functions().map(|it| it.0).chain(ASPECTS.map(|it| it.0))
}

impl<'a> Checker<'a> {
    /// `role` is what messages call the thing that wants the value.
    pub(super) fn expression(
        &mut self,
        written: &Expression,
        wanted: Sort,
        role: &str,
    ) -> Option<SlotId> {
        match (&written.kind, wanted) {
            (ExpressionKind::Template(it), Sort::Target(goal)) => self.template(it.text, goal),
            (ExpressionKind::Name(name), _) if self.truth_value(name).is_none() => {
                self.named(self.find(name)?, name, wanted, role)
            }
            (ExpressionKind::If(parts), _) => {
                let condition = self.condition(&parts[0]);
                let [then, otherwise] = [1, 2].map(|it| self.expression(&parts[it], wanted, role));
                Some(self.choice([condition?, then?, otherwise?], wanted).slot)
            }
            _ => {
                let value = self.inferred(written)?;
                let text = self.file().text()[written.span.range()].trim().to_owned();
                self.convert(value, wanted, &Name { text, span: written.span }, role)
            }
        }
    }

    /// `written` in the sort that it has where none is wanted. A template is then text.
    pub(super) fn inferred(&mut self, written: &Expression) -> Option<Typed> {
        match &written.kind {
            ExpressionKind::Template(it) => self.text(it.text),
            ExpressionKind::Name(name) => match self.truth_value(name) {
                Some(truth) => Some(self.add(Slot::Boolean(truth), Sort::Boolean)),
                None => self.value(name),
            },
            ExpressionKind::Number(number) => Some(self.add(Slot::Number(*number), Sort::Number)),
            ExpressionKind::Function(name, arguments) => self.function(name, arguments),
            ExpressionKind::Operation(first, rest) => self.operation(first, rest),
            ExpressionKind::Or(operands) => self.junction(operands, true),
            ExpressionKind::And(operands) => self.junction(operands, false),
            ExpressionKind::Not(operand) => self.condition(operand).map(|it| self.negation(it)),
            ExpressionKind::Comparison(left, comparison, right) => {
                self.comparison([left, right], *comparison, written.span)
            }
            ExpressionKind::Among { subject, repeats, list } => self.among(subject, *repeats, list),
            ExpressionKind::Test { child, extent, pattern } => self.test(child, extent, pattern),
            ExpressionKind::If(_) | ExpressionKind::Results(_) => {
                let message = "nothing says what type this has: give it a name with `let`";
                self.refuse(message.to_owned(), written.span)
            }
        }
    }

    /// `true` or `false`, unless the rule has a value of that name.
    fn truth_value(&self, name: &Name) -> Option<bool> {
        name.text.parse().ok().filter(|_| self.meaning(name).is_none())
    }

    pub(super) fn named(
        &mut self,
        meaning: Meaning,
        name: &Name,
        wanted: Sort,
        role: &str,
    ) -> Option<SlotId> {
        // As text, a token need not be one of the target's.
        if let (Sort::Text, Meaning::Child(index)) = (wanted, meaning)
            && let Type::One(Symbol::Terminal(_)) = self.head.parts[index].of_type
            && !name.text.contains('.')
        {
            return Some(
                self.add(Slot::Spelling(self.head.parts[index].path.clone()), wanted).slot,
            );
        }
        let value = self.value_of(meaning, name)?;
        self.convert(value, wanted, name, role)
    }

    pub(super) fn convert(
        &mut self,
        value: Typed,
        wanted: Sort,
        name: &Name,
        role: &str,
    ) -> Option<SlotId> {
        let is_text = value.sort.has_spelling() || value.sort == Sort::Boolean;
        if value.sort == wanted || wanted == Sort::Text && is_text {
            return Some(value.slot);
        }
        if let (Sort::Target(of_type), Sort::Target(goal)) = (value.sort, wanted)
            && let gaps = [(name.span, Filling { slot: value.slot, of_type })]
            && let Ok(template) =
                template::parse(self.context, self.head.site.module, name.span, &gaps, goal)
        {
            return Some(self.add(Slot::Template(template), wanted).slot);
        }
        let [found, asked] = [value.sort, wanted].map(|sort| sort.name(self.context));
        let error = self.error(
            Code::BadRule,
            format!("`{}` is `{found}`, but the {role} is `{asked}`", name.text),
            name.span,
        );
        self.fail(match (value.sort, wanted) {
            (Sort::Text | Sort::Number | Sort::Boolean, Sort::Target(_)) => {
                error.note("a step `token Terminal t = …` makes a token of it")
            }
            (_, Sort::Number) if value.sort.has_spelling() => {
                error.note("`number(…)` reads digits")
            }
            _ => error,
        })
    }

    /// What `name` stands for as a gap or an argument.
    pub(super) fn value(&mut self, name: &Name) -> Option<Typed> {
        self.value_of(self.find(name)?, name)
    }

    fn value_of(&mut self, meaning: Meaning, name: &Name) -> Option<Typed> {
        match meaning {
            Meaning::Unknown => None,
            Meaning::Visit(visit) => self.named_result(visit, name),
            Meaning::Enclosing(transformer) => self.outward_result(transformer, name),
            _ if name.text.contains('.') => {
                let message =
                    format!("`{}` names a result of something that is no call", name.text);
                self.refuse(message, name.span)
            }
            Meaning::Value(value) => Some(value),
            Meaning::Comment(_) => {
                let message = format!(
                    "`{}` is a comment, so it can only stand before code in a template",
                    name.text
                );
                self.refuse(message, name.span)
            }
            Meaning::Child(index) => self.gaps[index].unwrap_or_else(|| {
                let value = self.part_as_gap(index, name);
                *self.gaps[index].insert(value)
            }),
        }
    }

    fn part_as_gap(&mut self, index: usize, name: &Name) -> Option<Typed> {
        match self.head.parts[index].of_type.symbol() {
            Symbol::Terminal(terminal) => self.tokens(index, terminal, name),
            Symbol::Nonterminal(read) if self.head.transforms_gaps => {
                // Its arguments, which the copy rules give, may lead back here.
                self.gaps[index] = Some(None);
                let visit = self.visit(index, read, None, &[], name.clone())?;
                let value = self.named_result(visit, name);
                self.gaps[index] = Some(value);
                self.arguments(visit).and(value)
            }
            Symbol::Nonterminal(_) => {
                let message =
                    format!("the child `{}` has to be transformed before it is used", name.text);
                let note = format!("add a step such as `{}()=>x`, and use `x`", name.text);
                self.fail(self.error(Code::TemplateSyntax, message, name.span).note(note))
            }
        }
    }

    /// A child that is a token or a list of tokens, as tokens of the target.
    fn tokens(&mut self, index: usize, terminal: TerminalId, name: &Name) -> Option<Typed> {
        let Some(target) = template::target_terminal(self.context, terminal) else {
            let (source, target) = (self.context.source, self.context.target.name());
            let token = source.describe(Symbol::Terminal(terminal));
            let message = format!(
                "`{}` is {token}, and no terminal of `{target}` has all of those",
                name.text
            );
            let note = format!(
                "a gap copies its token unchanged; to make another of it, add a step \
                 `token Terminal t = << <{}> >>`, or call a lexical transformer",
                name.text
            );
            return self.fail(self.error(Code::TemplateSyntax, message, name.span).note(note));
        };
        let part = &self.head.parts[index];
        let sort = Sort::Target(Type::One(Symbol::Terminal(target))).mapped(part.of_type);
        Some(self.add(Slot::Tokens(part.child(), None), sort))
    }

    fn template(&mut self, text: Span, goal: Type) -> Option<SlotId> {
        let (mut gaps, mut comments, mut unbound) = (Vec::new(), Vec::new(), Vec::new());
        for name in Bracketed::all(self.file().text(), text).filter_map(Bracketed::with_brackets) {
            match self.meaning(&name) {
                Some(Meaning::Comment(slot)) => comments.push((name.span, slot)),
                Some(_) => gaps.push(self.gap(&name).map(|filling| (name.span, filling))),
                None => unbound.push(name),
            }
        }
        let gaps: Vec<_> = gaps.into_iter().collect::<Option<_>>()?;
        let module = self.head.site.module;
        match template::parse_with_comments(self.context, module, text, &gaps, &comments, goal) {
            Ok(template) => Some(self.add(Slot::Template(template), Sort::Target(goal)).slot),
            Err(error) => self.fail(self.blame_call(self.blame_unbound(*error, &unbound), text)),
        }
    }

    fn gap(&mut self, name: &Name) -> Option<Filling> {
        let Typed { slot, sort } = self.value(name)?;
        let Sort::Target(of_type) = sort else {
            let message = format!(
                "`{}` is `{}`, which is no part of `{}`",
                name.text,
                sort.name(self.context),
                self.context.target.name()
            );
            let note = format!("add a step `token Terminal t = {}`, and use `t`", name.text);
            return self.fail(self.error(Code::TemplateSyntax, message, name.span).note(note));
        };
        Some(Filling { slot, of_type })
    }

    /// A `<name>` that is not bound is text. If the template fails there, it was meant as a gap.
    fn blame_unbound(&self, error: Diagnostic, unbound: &[Name]) -> Diagnostic {
        let Some(fault) = error.primary.as_ref().map(|it| it.location.span.start) else {
            return error;
        };
        let text = self.file().text();
        // The target may read the `<` or even all of it, and fail at the token that follows.
        let reach = |name: &Name| text.len() - text[name.span.end..].trim_start().len();
        let Some(name) = unbound.iter().find(|it| (it.span.start..=reach(it)).contains(&fault))
        else {
            return error;
        };
        let bound: Vec<&str> = self.bindings.iter().map(|it| it.name.text.as_str()).collect();
        let list: Vec<_> = bound.iter().map(|name| format!("`{name}`")).collect();
        let list = if list.is_empty() { "nothing".to_owned() } else { list.join(", ") };
        let mut error = error.note(format!(
            "`<{}>` is text and no gap, since this rule binds {}{list}",
            name.text,
            if bound.is_empty() { "" } else { "only " }
        ));
        let source = self.context.source;
        let has_that_type = |part: &&MatchedChild| {
            source.type_name(Type::One(part.of_type.symbol())) == format!("<{}>", name.text)
        };
        if let Some(part) = self.head.parts.iter().find(has_that_type) {
            let of_type = source.type_name(part.of_type);
            error.notes.push(match &part.name {
                Some(binder) => {
                    format!("a gap holds a child's name, not its type: `<{}>`", binder.text)
                }
                None => format!(
                    "give the child a name, as in `{} x>`, and write `<x>`",
                    of_type.trim_end_matches('>')
                ),
            });
        }
        if let Some(near) = nearest(&name.text, bound) {
            let (location, replacement) = (self.at(name.span), format!("<{near}>"));
            error =
                error.fix(format!("write `{replacement}`"), vec![Edit { location, replacement }]);
        }
        error
    }

    /// A call such as `<C()>` is text too. If the template fails there, its result needs a name.
    fn blame_call(&self, error: Diagnostic, template: Span) -> Diagnostic {
        let text = &self.file().text()[..template.end];
        let fault = error.primary.as_ref().map(|it| it.location.span.start);
        let call = Bracketed::all(text, template).find_map(|Bracketed { name, .. }| {
            let (arguments, _) = text[name.span.end..].strip_prefix('(')?.split_once('>')?;
            let end = name.span.end + "(".len() + arguments.len();
            let is_meant =
                arguments.ends_with(')') && (name.span.start - 2..=end + 1).contains(&fault?);
            is_meant.then(|| &text[name.span.start..end])
        });
        let cure = |call| {
            format!(
                "a gap holds only a name: compute `{call}` in a step that names it, and write that name"
            )
        };
        call.map(cure).into_iter().fold(error, Diagnostic::note)
    }

    fn text(&mut self, text: Span) -> Option<Typed> {
        let pieces =
            self.context.reported(text_template::read(self.file(), text, self.context.limits))?;
        let slot = |piece| match piece {
            TextPiece::Literal(text) => Some(self.add(Slot::Text(text), Sort::Text).slot),
            TextPiece::Gap(name) => self.named(self.find(&name)?, &name, Sort::Text, "gap"),
        };
        let slots: Vec<_> = pieces.into_iter().map(slot).collect();
        let slots = slots.into_iter().collect::<Option<_>>()?;
        Some(self.add(Slot::Apply(Function::Concatenation, slots), Sort::Text))
    }

    fn function(&mut self, name: &Name, arguments: &[Expression]) -> Option<Typed> {
        let (context, module) = (self.context, self.head.site.module);
        escapers::refuse_namesakes(context, self.signatures, module, name)?;
        let lexical = self.signatures.declared(context.names.means(module, name));
        let lexical = lexical.and_then(|it| {
            Some((Function::Lexical(it.lexical?), &[Sort::Text][..], it.results[0].sort))
        });
        if let (None, Some(aspect)) = (lexical, ASPECTS.iter().find(|it| it.0 == name.text)) {
            return self.aspect(aspect.1, name, arguments);
        }
        let built_in = functions().find(|it| it.0 == name.text).map(|it| (it.1, it.2, it.3));
        let Some((function, sorts, result)) = lexical.or(built_in) else {
            let (what, at) = ("function or lexical transformer", self.at(name.span));
            let known = Vec::from_iter(function_names()).join("`, `");
            let cure = format!(
                "the functions are `{known}`; declare another as a lexical transformer, \
                 `transform {}: Terminal ==> text;`",
                name.text
            );
            return self.fail(undefined(what, &name.text, at, function_names()).note(cure));
        };
        if sorts.len() != arguments.len() {
            let wanted = counted(sorts.len(), "argument", "arguments");
            return self.refuse(
                format!("`{}` takes {wanted}, not {}", name.text, arguments.len()),
                name.span,
            );
        }
        if let (
            Function::Defined | Function::Setting,
            [Expression { kind: ExpressionKind::Name(setting), .. }],
        ) = (function, arguments)
            && self.meaning(setting).is_none()
        {
            let message = format!("a setting's name is text: write `<< {} >>`", setting.text);
            return self.fail(self.error(Code::UndefinedName, message, setting.span));
        } else if function == Function::IsEmpty {
            return self.emptiness(&arguments[0]);
        }
        let slots: Vec<_> = arguments
            .iter()
            .zip(sorts)
            .map(|(it, &sort)| self.expression(it, sort, "parameter"))
            .collect();
        let slots = slots.into_iter().collect::<Option<_>>()?;
        Some(self.add(Slot::Apply(function, slots), result))
    }

    fn operation(&mut self, first: &Expression, rest: &[(Operator, Expression)]) -> Option<Typed> {
        let mut left = self.expression(first, Sort::Number, "operand");
        for (operator, operand) in rest {
            let function = match operator {
                Operator::Plus => Function::Sum,
                Operator::Minus => Function::Difference,
                Operator::Times => Function::Product,
            };
            let operands = left.zip(self.expression(operand, Sort::Number, "operand"));
            left = operands.map(|(left, right)| {
                self.add(Slot::Apply(function, vec![left, right]), Sort::Number).slot
            });
        }
        Some(Typed { slot: left?, sort: Sort::Number })
    }

    pub(super) fn file(&self) -> &'a Source {
        self.context.modules.graph.source(self.head.site.module)
    }
}
