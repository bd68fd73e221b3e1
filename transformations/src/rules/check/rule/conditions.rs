//! Checks the conditions of a rule, and the expressions that choose between two values.

use metafront_languages::syntax::Name;
use metafront_languages::{Code, Site, Span};
use metafront_specificity::{Symbol, Type};

use super::{Checker, Meaning, Typed};
use crate::rules::check::sorts::Sort;
use crate::rules::pass::{Function, Slot, SlotId};
use crate::rules::pattern::{Path, Pattern};
use crate::syntax::{self, Bracketed, Comparison, Expression, ExpressionKind, Extent, PatternGap};

impl Checker<'_> {
    pub(super) fn condition(&mut self, written: &Expression) -> Option<SlotId> {
        self.expression(written, Sort::Boolean, "condition")
    }

    /// A condition that a step may lack. The outer `None` is an error.
    pub(super) fn proviso(&mut self, written: Option<&Expression>) -> Option<Option<SlotId>> {
        written.map_or(Some(None), |it| self.condition(it).map(Some))
    }

    pub(super) fn choice(
        &mut self,
        [condition, then, otherwise]: [SlotId; 3],
        sort: Sort,
    ) -> Typed {
        self.add(Slot::If { condition, then, otherwise }, sort)
    }

    /// `a or b or …` if `decisive` is true, and `a and b and …` if it is false.
    pub(super) fn junction<'e>(
        &mut self,
        operands: impl IntoIterator<Item = &'e Expression>,
        decisive: bool,
    ) -> Option<Typed> {
        let operands = Vec::from_iter(operands.into_iter().map(|it| self.condition(it)));
        let operands: Vec<_> = operands.into_iter().collect::<Option<_>>()?;
        let slot = operands.into_iter().rev().reduce(|rest, first| {
            let [then, otherwise] = if decisive { [first, rest] } else { [rest, first] };
            self.choice([first, then, otherwise], Sort::Boolean).slot
        })?;
        Some(Typed { slot, sort: Sort::Boolean })
    }

    pub(super) fn negation(&mut self, operand: SlotId) -> Typed {
        self.add(Slot::Apply(Function::Not, vec![operand]), Sort::Boolean)
    }

    pub(super) fn comparison(
        &mut self,
        sides: [&Expression; 2],
        comparison: Comparison,
        span: Span,
    ) -> Option<Typed> {
        let [left, right] = sides.map(|it| self.comparable(it));
        let (left, right) = left.zip(right)?;
        let is_ordering = !matches!(comparison, Comparison::Equal | Comparison::Unequal);
        if left.sort != right.sort {
            let [left, right] = [left, right].map(|it| it.sort.name(self.context));
            let message = format!("this compares `{left}` with `{right}`");
            let note = "`number(…)` reads digits, and `<< <x> >>` makes text of any plain value";
            return self.fail(self.error(Code::BadRule, message, span).note(note));
        } else if is_ordering && left.sort == Sort::Boolean {
            return self.refuse("a `boolean` has no order".to_owned(), span);
        }
        let operands = vec![left.slot, right.slot];
        Some(self.add(Slot::Apply(Function::Compare(comparison), operands), Sort::Boolean))
    }

    /// A side of a comparison, in the plain sort that it has by itself. A token is text.
    fn comparable(&mut self, written: &Expression) -> Option<Typed> {
        let value = match &written.kind {
            ExpressionKind::If(parts) => {
                let (condition, then) = (self.condition(&parts[0]), self.comparable(&parts[1]));
                let otherwise = self.expression(&parts[2], then?.sort, "other branch");
                self.choice([condition?, then?.slot, otherwise?], then?.sort)
            }
            ExpressionKind::Name(name) if let Some(Meaning::Child(index)) = self.meaning(name) => {
                let Type::One(Symbol::Terminal(_)) = self.head.parts[index].of_type else {
                    return self.incomparable(written);
                };
                Typed { slot: self.expression(written, Sort::Text, "operand")?, sort: Sort::Text }
            }
            _ => self.inferred(written)?,
        };
        match value.sort {
            Sort::Target(Type::One(Symbol::Terminal(_))) => {
                Some(Typed { sort: Sort::Text, ..value })
            }
            Sort::Target(_) => self.incomparable(written),
            _ => Some(value),
        }
    }

    fn incomparable<T>(&self, written: &Expression) -> Option<T> {
        let message = "only texts, tokens, numbers and `boolean`s can be compared".to_owned();
        let note = "test a child with `is << … >>`, or compare its `source(…)`";
        self.fail(self.error(Code::BadRule, message, written.span).note(note))
    }

    pub(super) fn among(
        &mut self,
        subject: &Expression,
        repeats: bool,
        name: &Name,
    ) -> Option<Typed> {
        let (token, list) = (self.expression(subject, Sort::Text, "token"), self.value(name)?);
        if !matches!(list.sort, Sort::Target(it) if matches!(it.symbol(), Symbol::Terminal(_))) {
            let sort = list.sort.name(self.context);
            let message = format!("`{}` is `{sort}`, and no list of tokens", name.text);
            return self.refuse(message, name.span);
        }
        let of_subject = || Some(self.head.parts[self.child_named(subject)?].path.clone());
        let before = repeats.then(|| self.place.clone().or_else(of_subject).unwrap_or_default());
        Some(self.add(Slot::Among { subject: token?, list: list.slot, before }, Sort::Boolean))
    }

    /// `empty(list)`, for a child or for a list that the rule has made.
    pub(super) fn emptiness(&mut self, list: &Expression) -> Option<Typed> {
        if let Some(part) = self.child_named(list).map(|it| &self.head.parts[it])
            && let Type::List(_) = part.of_type
        {
            let test = Slot::Test(part.path.clone(), Extent::Element, Pattern::any());
            let has_any = self.add(test, Sort::Boolean).slot;
            return Some(self.negation(has_any));
        }
        let value = self.inferred(list)?;
        let Sort::Target(Type::List(_)) = value.sort else {
            let message = format!("`empty` takes a list, not `{}`", value.sort.name(self.context));
            return self.refuse(message, list.span);
        };
        Some(self.add(Slot::Apply(Function::IsEmpty, vec![value.slot]), Sort::Boolean))
    }

    fn child_named(&self, written: &Expression) -> Option<usize> {
        let ExpressionKind::Name(name) = &written.kind else { return None };
        let Meaning::Child(index) = self.meaning(name)? else { return None };
        (!name.text.contains('.')).then_some(index)
    }

    /// `is`, `has` or `contains`.
    pub(super) fn test(
        &mut self,
        child: &Expression,
        extent: &Extent<Name>,
        pattern: &syntax::Pattern,
    ) -> Option<Typed> {
        let (path, of_type) = self.tested(child)?;
        let (extent, goal) = match (extent, of_type) {
            (Extent::Whole, _) => (Extent::Whole, of_type),
            (Extent::Element, Type::List(list)) => (Extent::Element, Type::One(list.element)),
            (Extent::Element, Type::One(_)) => {
                let name = self.context.source.type_name(of_type);
                let error = self.error(
                    Code::BadRule,
                    format!("`has` takes a list, not `{name}`"),
                    child.span,
                );
                return self
                    .fail(error.note("`is` tests the child itself, and `contains` all inside it"));
            }
            (Extent::Inside(name), _) => {
                let symbol = self.context.source_symbol(self.head.site.module, name)?;
                (Extent::Inside(symbol), Type::One(symbol))
            }
        };
        let pattern = self.pattern(pattern, goal)?;
        Some(self.add(Slot::Test(path, extent, pattern), Sort::Boolean))
    }

    fn tested(&self, child: &Expression) -> Option<(Path, Type)> {
        let consequence = "no pattern can match it";
        let ExpressionKind::Name(name) = &child.kind else {
            return self.refuse(format!("this is no child, so {consequence}"), child.span);
        };
        let part = &self.head.parts[self.part(name, Code::BadRule, consequence)?];
        Some((part.path.clone(), part.of_type))
    }

    fn pattern(&self, written: &syntax::Pattern, goal: Type) -> Option<Pattern> {
        let (context, module) = (self.context, self.head.site.module);
        let scope = context.modules.source_scope(module);
        let is_gap = |it: &&PatternGap| {
            it.name.is_some()
                || it.of_type.repetition.is_some()
                || context.source.find_symbol(scope, &it.of_type.symbol.text).is_some()
                || !context.names.meanings(Site { module, span: it.of_type.symbol.span }).is_empty()
        };
        let typed = |it: &PatternGap| Some((it.span, context.source_type(module, &it.of_type)?));
        let gaps = Vec::from_iter(written.gaps.iter().filter(is_gap).map(typed));
        let gaps: Vec<_> = gaps.into_iter().collect::<Option<_>>()?;
        let bracketed = Bracketed::all(self.file().text(), written.text);
        for name in bracketed.filter_map(Bracketed::with_brackets) {
            if self.namesake(&name.text).is_some() && gaps.iter().all(|it| it.0 != name.span) {
                let message = format!("a pattern cannot hold the value `{}`", name.text);
                let note =
                    "its gaps are types, such as `<Identifier>`; compare values with `==` or `in`";
                return self.fail(self.error(Code::BadRule, message, name.span).note(note));
            }
        }
        let parsed =
            Pattern::parse(context.source, self.file(), written.text, &gaps, goal, context.limits);
        context.reported(parsed).map(|(pattern, _)| pattern)
    }
}
