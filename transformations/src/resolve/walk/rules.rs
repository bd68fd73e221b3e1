//! Resolves the names in a rule.
//!
//! A rule has one flat scope: the parameters of its transformer, the children that its head binds,
//! and its steps. All steps are declared first, since a step may use a later one.

use metafront_languages::Span;
use metafront_languages::syntax::Name;
use metafront_specificity::budget;

use super::Walker;
use super::transformers::{PLAIN_TYPES, parameters, results};
use crate::resolve::names::{Choice, Choices, Kind, called};
use crate::resolve::scopes::{Declared, WrittenType};
use crate::syntax::{
    ALSO, Argument, Bracketed, Call, ENCLOSING, Expression, ExpressionKind, Extent, Rule, Selector,
    SortName, Step, TypeName,
};

/// What a rule binds.
struct Bound<'r, 'm> {
    /// The name that heads the rule.
    transformer: &'r Name,
    /// The named results of that transformer.
    results: Choices,
    all: Choices,
    children: Choices,
    /// The type of each of `children`, where it is known.
    types: Vec<Option<WrittenType>>,
    /// The name of each step that visits a node, and what it calls, unless that is not declared.
    visits: Vec<(&'r str, Option<Declared<'m>>)>,
}

impl<'m> Walker<'_, 'm> {
    pub(super) fn rule(&mut self, written: &Rule) {
        let nonterminals = self.scopes.nonterminals(self.source_scope());
        let heads = vec![self.transformers.clone(), nonterminals.clone()];
        self.refer_to_name(&written.transformer, or_keyword(heads.clone(), &[ALSO]), heads);
        written.nonterminal.iter().for_each(|name| self.refer(name, [nonterminals.clone()]));

        let own = self.transformer_called(&written.transformer.text);
        let (children, types): (Vec<_>, _) = self.selector(written, own).into_iter().unzip();
        let mut all = [&parameters(own)[..], &children].concat();
        let mut bound = Bound {
            transformer: &written.transformer,
            results: results(own),
            all: Choices::default(),
            children: children.into(),
            types,
            visits: Vec::new(),
        };
        all.extend(written.steps.iter().filter_map(|step| self.declare_step(step, &mut bound)));
        bound.all = all.into();
        written.steps.iter().for_each(|step| self.step(step, &bound));
        self.arguments(written.results.as_deref().unwrap_or_default(), &bound.results, &bound);
    }

    /// Declares the children that the head binds, and gives them with their types.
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
                let (symbols, binders) =
                    (self.scopes.symbols(scope), self.modules.gaps(self.module, binders));
                binders.iter().for_each(|it| self.refer(&it.of_type.symbol, symbols.clone()));
                for Bracketed { name: unfinished, .. } in Bracketed::all(self.file(), *text) {
                    self.refer_to_name(&unfinished, Vec::new(), symbols.to_vec());
                }
                let typed = |written: &TypeName| {
                    let mut of_type = WrittenType::from(written);
                    of_type.is_token = self.scopes.is_terminal(scope, &of_type.symbol);
                    of_type
                };
                binders.iter().map(|it| (&it.name, Some(typed(&it.of_type)))).collect()
            }
        };
        let declare = |(name, of_type): (&Name, Option<WrittenType>)| {
            (self.declare(name, Kind::Variable, of_type.as_ref().map(ToString::to_string)), of_type)
        };
        parts.into_iter().map(declare).collect()
    }

    fn declare_step<'r>(&mut self, step: &'r Step, bound: &mut Bound<'r, 'm>) -> Option<Choice> {
        let (name, mut is_copied) = (step.name()?, false);
        let of_type = match step {
            Step::Fresh { terminal, .. } | Step::Let { sort: SortName::Token(terminal), .. } => {
                Some(terminal.text.clone())
            }
            Step::Let { sort: SortName::Text, .. } => Some("text".to_owned()),
            Step::Let { sort: SortName::Number, .. } => Some("number".to_owned()),
            Step::Let { sort: SortName::Boolean, .. } => Some("boolean".to_owned()),
            Step::Let { sort: SortName::Type(it), .. } => Some(WrittenType::from(it).to_string()),
            Step::Call { call, .. } => {
                let (callee, child) = (self.called_by(call, bound), bound.type_of(&call.child));
                let of_type = result_type(callee, child);
                if !child.is_some_and(|it| it.is_token) {
                    bound.visits.push((&name.text, callee));
                }
                is_copied = !results(callee).is_empty();
                of_type
            }
            Step::Comment { .. } => Some("comment".to_owned()),
            Step::Check(_) | Step::Guard(_) | Step::Lift(_) => None,
        };
        // The copy rules pass named results up, and fill an omitted argument from its namesake.
        let mut parameters = self.declared.iter().flat_map(|(_, it)| &it.parameters);
        budget::spend(self.declared.len() + parameters.clone().count());
        if is_copied || parameters.any(|(_, it)| it.text == name.text) {
            self.names.copied.insert(self.site(name.span));
        }
        Some(self.declare(name, Kind::Variable, of_type))
    }

    fn called_by(&self, call: &Call, bound: &Bound) -> Option<Declared<'m>> {
        let default = || Some(&bound.type_of(&call.child)?.symbol);
        self.transformer_called(call.transformer.as_ref().map(|it| &it.text).or_else(default)?)
    }

    fn step(&mut self, step: &Step, bound: &Bound) {
        match step {
            Step::Fresh { terminal, .. } => {
                self.refer_to_type(terminal, [self.scopes.terminals(self.target_scope())])
            }
            Step::Comment { .. } => {}
            Step::Let { sort, value, .. } => {
                match sort {
                    SortName::Token(name) => {
                        self.refer_to_type(name, [self.scopes.terminals(self.target_scope())])
                    }
                    SortName::Type(of_type) => self.sort(of_type),
                    SortName::Text | SortName::Number | SortName::Boolean => {}
                }
                self.expression(value, bound, None);
            }
            Step::Call { call, .. } => {
                let [meant, offered] = [&bound.all, &bound.children]
                    .map(|it| or_keyword(vec![it.clone()], &[ENCLOSING]));
                self.refer_offering(call.child.span, meant, offered);
                if let Some(name) = &call.transformer {
                    self.note_call(bound.transformer, name);
                    let (named, defaults) =
                        (self.transformers.clone(), self.scopes.nonterminals(self.source_scope()));
                    let read =
                        bound.type_of(&call.child).and_then(|it| it.symbol.rsplit('.').next());
                    let fitting =
                        defaults.iter().filter(|it| Some(&*it.name) == read).cloned().collect();
                    self.refer_to_name(name, vec![named.clone(), defaults], vec![named, fitting]);
                }
                self.arguments(&call.arguments, &parameters(self.called_by(call, bound)), bound);
            }
            Step::Check(check) => {
                check.place.iter().for_each(|place| self.child(place, bound));
                self.expression(&check.message, bound, None);
                check.condition.iter().for_each(|it| self.expression(it, bound, None));
            }
            Step::Guard(condition) => self.expression(condition, bound, None),
            Step::Lift(lift) => {
                self.refer_to_type(&lift.element, [self.scopes.nonterminals(self.target_scope())]);
                self.expression(&lift.value, bound, None);
                lift.condition.iter().for_each(|it| self.expression(it, bound, None));
            }
        }
    }

    fn child(&mut self, name: &Name, bound: &Bound) {
        self.refer_offering(name.span, vec![bound.all.clone()], vec![bound.children.clone()]);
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
        let functions = [self.lexicals.clone(), self.functions.of_rules.clone()];
        match &written.kind {
            ExpressionKind::Number(_) => {}
            ExpressionKind::Name(name) => {
                self.value(name, bound, true, instead.into_iter().chain(functions).collect());
            }
            ExpressionKind::Function(name, arguments) => {
                self.note_call(bound.transformer, name);
                self.refer(name, functions);
                arguments.iter().for_each(|it| self.expression(it, bound, None));
            }
            ExpressionKind::Operation(first, rest) => {
                self.expression(first, bound, instead);
                rest.iter().for_each(|(_, it)| self.expression(it, bound, None));
            }
            ExpressionKind::If(parts) => {
                parts.iter().for_each(|it| self.expression(it, bound, None))
            }
            ExpressionKind::Results(given) => self.arguments(given, &bound.results, bound),
            ExpressionKind::Or(operands) | ExpressionKind::And(operands) => {
                operands.iter().for_each(|it| self.expression(it, bound, None));
            }
            ExpressionKind::Not(operand) => self.expression(operand, bound, None),
            ExpressionKind::Comparison(left, _, right) => {
                self.expression(left, bound, instead);
                self.expression(right, bound, None);
            }
            ExpressionKind::Among { subject, list, .. } => {
                self.expression(subject, bound, instead);
                self.value(list, bound, true, Vec::new());
            }
            ExpressionKind::Test { child, extent, pattern } => {
                self.expression(child, bound, instead);
                let sought = if let Extent::Inside(symbol) = extent { Some(symbol) } else { None };
                for symbol in pattern.gaps.iter().map(|it| &it.of_type.symbol).chain(sought) {
                    self.refer_to_type(symbol, self.scopes.symbols(self.source_scope()));
                }
            }
            ExpressionKind::Template(template) => {
                for Bracketed { name, is_closed } in Bracketed::all(self.file(), template.text) {
                    self.value(&name, bound, is_closed && bound.has_gap(&name.text), Vec::new());
                }
            }
        }
    }

    /// `x` or `x.result`. Unless it `is_meant`, it is a template's text that may yet become a gap.
    fn value(&mut self, name: &Name, bound: &Bound, is_meant: bool, mut offered: Vec<Choices>) {
        let meant = |choices: &Choices| Vec::from_iter(is_meant.then(|| choices.clone()));
        let (own, result) = name.text.split_once('.').unwrap_or((&name.text, ""));
        let Span { start, end } = name.span;
        offered.insert(0, bound.all.clone());
        let values =
            if is_meant { or_keyword(meant(&bound.all), &["true", "false"]) } else { Vec::new() };
        self.refer_offering((start..start + own.len()).into(), values, offered);
        if !result.is_empty() {
            let results = results(bound.visit(own).flatten());
            self.refer_offering((end - result.len()..end).into(), meant(&results), vec![results]);
        }
    }
}

impl<'m> Bound<'_, 'm> {
    fn type_of(&self, child: &Name) -> Option<&WrittenType> {
        budget::spend(self.children.len());
        self.types[self.children.iter().position(|it| it.name == child.text)?].as_ref()
    }

    fn visit(&self, name: &str) -> Option<Option<Declared<'m>>> {
        budget::spend(self.visits.len());
        self.visits.iter().find(|it| it.0 == name).map(|it| it.1)
    }

    /// Whether `<name>` is a gap. Only a visit has results, so `List<a.B>` is text if `a` is a child.
    fn has_gap(&self, name: &str) -> bool {
        match name.split_once('.') {
            Some((own, _)) => self.visit(own).is_some(),
            None => called(&self.all, name).next().is_some(),
        }
    }
}

/// No word is reserved, so `keywords` come after all `scopes`.
fn or_keyword(mut scopes: Vec<Choices>, keywords: &[&'static str]) -> Vec<Choices> {
    scopes.push(Choice::built_in(keywords.iter().copied(), Kind::Keyword));
    scopes
}

/// What a transformer gives for a `child`. A default one gives what it reads.
fn result_type(called: Option<Declared>, child: Option<&WrittenType>) -> Option<String> {
    let Some((_, called)) = called else { return child.map(ToString::to_string) };
    let types = called.results.iter().map(|result| {
        let mut of_type = WrittenType::from(&result.of_type);
        if !PLAIN_TYPES.contains(&of_type.symbol.as_str()) {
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
