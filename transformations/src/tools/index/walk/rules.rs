//! The names in a rule. All steps are declared first, since a step may use a later one.

use metafront_languages::Span;
use metafront_languages::syntax::Name;

use super::Walker;
use super::transformers::{parameters, results};
use crate::rules::check::function_names;
use crate::syntax::{Argument, Call, Expression, ExpressionKind, Rule, Selector, SortName, Step};
use crate::tools::index::scopes::{Declared, WrittenType};
use crate::tools::index::{Choice, Choices, Kind};

/// What a rule binds.
#[derive(Default)]
struct Bound<'m> {
    all: Vec<Choice>,
    /// The parts of its node, with their types where those are known.
    parts: Vec<(Choice, Option<WrittenType>)>,
    /// The name of each call's result, and what it calls.
    calls: Vec<(String, Option<Declared<'m>>)>,
}

impl<'m> Walker<'_, 'm> {
    pub(super) fn rule(&mut self, written: &Rule) {
        let nonterminals = self.scopes.nonterminals(self.source_scope());
        self.refer(&written.transformer, [self.transformer_names(), nonterminals.clone()]);
        written.nonterminal.iter().for_each(|name| self.refer(name, [nonterminals.clone()]));

        let own = self.transformer_called(&written.transformer.text);
        let mut bound = Bound { parts: self.selector(written, own), ..Bound::default() };
        bound.all.extend(parameters(own).iter().chain(bound.parts.iter().map(|it| &it.0)).cloned());
        for step in &written.steps {
            let of_type = self.step_type(step, &mut bound);
            bound.all.extend(step.name().map(|name| self.declare(name, Kind::Variable, of_type)));
        }
        written.steps.iter().for_each(|step| self.step(step, &bound));
        self.arguments(written.results.as_deref().unwrap_or_default(), &results(own), &bound);
    }

    /// Gives the parts that it binds.
    fn selector(
        &mut self,
        rule: &Rule,
        own: Option<Declared>,
    ) -> Vec<(Choice, Option<WrittenType>)> {
        let scope = self.source_scope();
        let parts: Vec<(&Name, Option<WrittenType>)> = match &rule.selector {
            Selector::Any => Vec::new(),
            Selector::Label { label, binders, .. } => {
                let mut production = Some(self.site(label.span));
                if self.scopes.production(self.site(label.span)).is_none() {
                    let sources = match (&rule.nonterminal, own) {
                        (None, Some(declared)) => self.scopes.sources(declared),
                        (name, _) => self
                            .scopes
                            .called(scope, &name.as_ref().unwrap_or(&rule.transformer).text),
                    };
                    let labels = self.scopes.labels(scope, &sources, None);
                    production =
                        labels.iter().find(|it| it.name == label.text).and_then(|it| it.site);
                    self.refer(label, [labels]);
                }
                let mut types = production.into_iter().flat_map(|it| self.scopes.children(it));
                let typed = binders.iter().map(|binder| (binder, types.next()));
                typed.filter_map(|(binder, of_type)| Some((binder.as_ref()?, of_type))).collect()
            }
            Selector::Pattern { text, binders } => {
                let symbols = self.scopes.symbols(scope);
                binders.iter().for_each(|it| self.refer(&it.of_type.symbol, symbols.clone()));
                for (unfinished, _) in self.bracketed(*text) {
                    self.refer_offering(unfinished.span, Vec::new(), symbols.to_vec());
                }
                binders.iter().map(|it| (&it.name, Some((&it.of_type).into()))).collect()
            }
        };
        let declare = |(name, of_type): (&Name, Option<WrittenType>)| {
            (self.declare(name, Kind::Variable, of_type.as_ref().map(ToString::to_string)), of_type)
        };
        parts.into_iter().map(declare).collect()
    }

    /// The type of what `step` binds.
    fn step_type(&self, step: &Step, bound: &mut Bound<'m>) -> Option<String> {
        match step {
            Step::Fresh { terminal, .. } | Step::Let { sort: SortName::Token(terminal), .. } => {
                Some(terminal.text.clone())
            }
            Step::Let { sort: SortName::Text, .. } => Some("text".to_owned()),
            Step::Let { sort: SortName::Number, .. } => Some("number".to_owned()),
            Step::Let { sort: SortName::Type(it), .. } => Some(WrittenType::from(it).to_string()),
            Step::Call { call, result } => {
                let called = self.called_by(call, bound);
                bound.calls.push((result.text.clone(), called));
                result_type(called, bound.type_of(&call.child))
            }
            Step::Check(_) => None,
        }
    }

    fn called_by(&self, call: &Call, bound: &Bound) -> Option<Declared<'m>> {
        let default = || Some(&bound.type_of(&call.child)?.symbol);
        self.transformer_called(call.transformer.as_ref().map(|it| &it.text).or_else(default)?)
    }

    fn step(&mut self, step: &Step, bound: &Bound) {
        match step {
            Step::Fresh { terminal, .. } => {
                self.refer(terminal, [self.scopes.terminals(self.target_scope())])
            }
            Step::Let { sort, value, .. } => {
                match sort {
                    SortName::Token(name) => {
                        self.refer(name, [self.scopes.terminals(self.target_scope())])
                    }
                    SortName::Type(of_type) => self.sort(of_type),
                    SortName::Text | SortName::Number => {}
                }
                self.expression(value, bound, None);
            }
            Step::Call { call, .. } => {
                self.part(&call.child, bound);
                if let Some(name) = &call.transformer {
                    let (named, defaults) =
                        (self.transformer_names(), self.scopes.nonterminals(self.source_scope()));
                    let read = bound.type_of(&call.child).map(|it| &it.symbol);
                    let fitting =
                        defaults.iter().filter(|it| Some(&it.name) == read).cloned().collect();
                    self.refer_offering(
                        name.span,
                        vec![named.clone(), defaults],
                        vec![named, fitting],
                    );
                }
                self.arguments(&call.arguments, &parameters(self.called_by(call, bound)), bound);
            }
            Step::Check(check) => {
                check.place.iter().for_each(|place| self.part(place, bound));
                self.expression(&check.message, bound, None);
                if let Some(condition) = &check.condition {
                    self.expression(&condition.subject, bound, None);
                    self.value(&condition.list, bound, true, Vec::new());
                }
            }
        }
    }

    fn part(&mut self, name: &Name, bound: &Bound) {
        let parts = bound.parts.iter().map(|(part, _)| part.clone()).collect();
        self.refer_offering(name.span, vec![bound.all.clone().into()], vec![parts]);
    }

    /// `names` are those that an argument may be given for.
    fn arguments(&mut self, arguments: &[Argument], names: &Choices, bound: &Bound) {
        for Argument { name, value } in arguments {
            name.iter().for_each(|name| self.refer(name, [names.clone()]));
            self.expression(value, bound, name.is_none().then(|| names.clone()));
        }
    }

    /// `instead` could also stand where it starts.
    fn expression(&mut self, written: &Expression, bound: &Bound, instead: Option<Choices>) {
        let functions =
            || [self.lexical_names(), Choice::built_in(function_names(), Kind::Function)];
        match &written.kind {
            ExpressionKind::Number(_) => {}
            ExpressionKind::Name(name) => {
                self.value(name, bound, true, instead.into_iter().chain(functions()).collect());
            }
            ExpressionKind::Function(name, arguments) => {
                self.refer(name, functions());
                arguments.iter().for_each(|it| self.expression(it, bound, None));
            }
            ExpressionKind::Operation(first, rest) => {
                self.expression(first, bound, instead);
                rest.iter().for_each(|(_, it)| self.expression(it, bound, None));
            }
            ExpressionKind::Template(template) => {
                for (name, is_closed) in self.bracketed(template.text) {
                    self.value(&name, bound, is_closed && bound.has_gap(&name.text), Vec::new());
                }
            }
        }
    }

    /// `x` or `x.result`. Unless it `is_meant`, it is a template's text that may yet become a gap.
    fn value(&mut self, name: &Name, bound: &Bound, is_meant: bool, mut offered: Vec<Choices>) {
        let meant = |choices: &Choices| Vec::from_iter(is_meant.then(|| choices.clone()));
        let (own, result) = name.text.split_once('.').unwrap_or((&name.text, ""));
        let (Span { start, end }, all) = (name.span, Choices::from(bound.all.clone()));
        offered.insert(0, all.clone());
        self.refer_offering((start..start + own.len()).into(), meant(&all), offered);
        let results = results(bound.calls.iter().find(|it| it.0 == own).and_then(|it| it.1));
        self.refer_offering((end - result.len()..end).into(), meant(&results), vec![results]);
    }
}

impl Bound<'_> {
    fn type_of(&self, part: &Name) -> Option<&WrittenType> {
        self.parts.iter().find(|(it, _)| it.name == part.text)?.1.as_ref()
    }

    /// Whether `<name>` is a gap.
    fn has_gap(&self, name: &str) -> bool {
        match name.split_once('.') {
            Some((own, _)) => self.calls.iter().any(|(call, _)| call == own),
            None => self.all.iter().any(|it| it.name == name),
        }
    }
}

/// What a transformer gives for a `child`. A default one gives what it reads.
fn result_type(called: Option<Declared>, child: Option<&WrittenType>) -> Option<String> {
    let Some((_, called)) = called else { return child.map(ToString::to_string) };
    let types = called.results.iter().map(|result| {
        let mut of_type = WrittenType::from(&result.of_type);
        if !["text", "number"].contains(&of_type.symbol.as_str()) {
            of_type.repetition = of_type.repetition.or(child.and_then(|it| it.repetition));
        }
        result.name.as_ref().map_or(of_type.to_string(), |name| format!("{of_type} {}", name.text))
    });
    let types = Vec::from_iter(types).join(", ");
    Some(if called.results.iter().any(|it| it.name.is_some()) {
        format!("({types})")
    } else {
        types
    })
}
