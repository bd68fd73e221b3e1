//! Checks the steps that reach out of a rule's node: `enclosing`, which reads from the nodes around
//! it, and `lift`, which adds to them.

use metafront_languages::Code;
use metafront_languages::syntax::Name;
use metafront_specificity::{List, NonterminalId, Repetition, Symbol, Type};

use super::{Checker, Meaning, Typed};
use crate::rules::check::sorts::Sort;
use crate::rules::hosts::listed;
use crate::rules::pass::{Lift, Slot, TransformerId};
use crate::syntax::{self, Call};

impl Checker<'_> {
    /// `enclosing.T()`
    pub(super) fn outward_call(&mut self, call: &Call) -> Option<Meaning> {
        let Some(name) = &call.transformer else {
            let message = "`enclosing` needs a transformer, as in `enclosing.T()`".to_owned();
            return self.refuse(message, call.span);
        };
        let id = self.signatures.find(self.context, self.head.site.module, name)?;
        self.context.called_outward.borrow_mut().insert(id);
        let called = &self.signatures[id];
        let fault = if called.site.is_none() || called.lexical.is_some() {
            format!(
                "`{}` is not declared for a nonterminal, so `enclosing` cannot call it",
                name.text
            )
        } else if !called.parameters.is_empty() || !call.arguments.is_empty() {
            "a call through `enclosing` takes no arguments, since all who ask share its value"
                .into()
        } else {
            return Some(Meaning::Enclosing(id));
        };
        self.refuse(fault, call.span)
    }

    /// `x` or `x.result`, where `x` is a call of `transformer` through `enclosing`.
    pub(super) fn outward_result(
        &mut self,
        transformer: TransformerId,
        name: &Name,
    ) -> Option<Typed> {
        let own = name.text.split('.').next().unwrap_or_default();
        let index = self.result_index(transformer, own, name)?;
        let sort = self.signatures[transformer].results[index].sort;
        let value = self.add(Slot::Enclosing(transformer, index), sort);
        self.labels.push((value.slot, name.clone()));
        Some(value)
    }

    pub(super) fn lift(&mut self, written: &syntax::Lift) -> Option<Lift> {
        let condition = self.proviso(written.condition.as_ref());
        let (element, list) = self.liftable(&written.element)?;
        let value = self.expression(&written.value, Sort::Target(Type::List(list)), "lift")?;
        Some(Lift { route: written.route, element, value, condition: condition? })
    }

    /// The nonterminal of the target that `name` is, and its list, if the source has one to lift to.
    fn liftable(&self, name: &Name) -> Option<(NonterminalId, List)> {
        let (source, target) = (self.context.source, self.context.target);
        let element = self.context.target_symbol(self.head.site.module, name)?;
        let grammar = source.grammar();
        let mut children = grammar.productions().flat_map(|it| grammar[it].children());
        if let Symbol::Nonterminal(id) = element
            && let Some(Type::List(host)) =
                children.find(|&it| listed(source, target, it) == Some(id))
        {
            let separator =
                host.separator.and_then(|it| target.grammar().find_terminal(&grammar[it].language));
            return Some((id, List { element, repetition: Repetition::Star, separator }));
        }
        let message = format!("no production has a child `<{}*>` to lift to", name.text);
        let note = "lifted elements go to a list of nonterminals that source and target share";
        self.fail(self.error(Code::BadRule, message, name.span).note(note))
    }
}
