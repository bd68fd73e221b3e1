//! Checks the visits of a rule. A visit is a call of a transformer on a child, written or implied.
//!
//! Parameters are inherited attributes, and results are synthesised ones. As in an attribute grammar,
//! copy rules supply those that a rule leaves out. A result that has a parameter's name is threaded:
//! each visit hands it to the next, from left to right.

use metafront_languages::syntax::Name;
use metafront_languages::{Code, Limit, Site, Span, undefined};
use metafront_specificity::{NonterminalId, Repetition, Symbol, TerminalId, Type};

use super::{Checker, Meaning, Typed};
use crate::resolve::called;
use crate::rules::check::counted;
use crate::rules::check::signatures::ResultSignature;
use crate::rules::check::sorts::{Sort, nonterminal};
use crate::rules::pass::{Function, Gathering, Slot, SlotId, TransformerId, Visit};
use crate::syntax::{Argument, Call, ENCLOSING, Expression};

/// Values for parameters or results, each with its name unless it is given by position.
pub(super) trait Given<'e>:
    ExactSizeIterator<Item = (Option<&'e Name>, &'e Expression)>
{
}

impl<'e, T: ExactSizeIterator<Item = (Option<&'e Name>, &'e Expression)>> Given<'e> for T {}

/// A visit whose arguments are not checked yet.
pub(super) struct Planned<'a> {
    slot: SlotId,
    part: usize,
    transformer: TransformerId,
    arguments: &'a [Argument],
    /// What its results are called in messages, and where it is written.
    name: Name,
    results: Vec<Option<Typed>>,
}

impl<'a> Checker<'a> {
    pub(super) fn call(&mut self, call: &'a Call, result: &Name) -> Option<Meaning> {
        if call.child.text == ENCLOSING && !self.head.binds(ENCLOSING) {
            return self.outward_call(call);
        }
        let part = self.part(&call.child, Code::NotInductive, "it cannot be transformed")?;
        let name = Name { text: result.text.clone(), span: call.span };
        match (self.head.parts[part].of_type.symbol(), &call.transformer) {
            (Symbol::Nonterminal(read), named) => {
                self.visit(part, read, named.as_ref(), &call.arguments, name).map(Meaning::Visit)
            }
            (Symbol::Terminal(_), None) if call.arguments.is_empty() => {
                self.value(&call.child).map(Meaning::Value)
            }
            (Symbol::Terminal(terminal), _) => {
                self.lexical_call(part, terminal, call).map(Meaning::Value)
            }
        }
    }

    fn lexical_call(&mut self, part: usize, terminal: TerminalId, call: &Call) -> Option<Typed> {
        let (context, signatures, child) = (self.context, self.signatures, &call.child.text);
        let called = match &call.transformer {
            Some(name) => Some(&signatures[signatures.find(context, self.head.site.module, name)?]),
            None => None,
        };
        let Some((called, lexical)) =
            called.and_then(|it| Some((it, it.lexical?))).filter(|_| call.arguments.is_empty())
        else {
            let message = format!(
                "`{child}` is a token, which only a lexical transformer reads, without arguments"
            );
            let note = format!("it can be a gap as it is: `<{child}>`");
            return self.fail(self.error(Code::BadRule, message, call.span).note(note));
        };
        let [own, read] =
            [terminal, lexical.source].map(|it| &context.source.grammar()[it].language);
        let Ok(unread) = own.difference(read, context.limits.engine()) else {
            let error = context.limits.exceeded(Limit::AutomatonStates);
            return self.fail(error.at(self.at(call.span), "to compare the two terminals"));
        };
        if let Some(unread) = unread.shortest() {
            let message = format!("`{child}` may be a token that `{}` does not read", called.name);
            return self
                .fail(self.error(Code::LexicalMismatch, message, call.span).example(unread));
        }
        let part = &self.head.parts[part];
        Some(self.add(
            Slot::Tokens(part.child(), Some(lexical)),
            called.results[0].sort.mapped(part.of_type),
        ))
    }

    /// Plans a visit by the `named` transformer, or else by that of the part's nonterminal.
    pub(super) fn visit(
        &mut self,
        part: usize,
        read: NonterminalId,
        named: Option<&Name>,
        arguments: &'a [Argument],
        name: Name,
    ) -> Option<usize> {
        let (context, signatures, module) = (self.context, self.signatures, self.head.site.module);
        let name_of = |it: &NonterminalId| context.source.symbol_name(Symbol::Nonterminal(*it));
        let transformer = match (named, signatures.defaults.get(&read)) {
            (Some(named), _) => signatures.find(context, module, named)?,
            (None, Some(&default)) => default,
            (None, None) => {
                let implied = Name { text: name_of(&read), span: name.span };
                let named =
                    Vec::from_iter(called(context.names.transformers(module), implied.plain()));
                let is_meant = |site| named.iter().any(|it| it.site == Some(site));
                signatures.choose(context, module, &implied, is_meant)?
            }
        };
        let (called, own) = (&signatures[transformer], &self.head.parts[part]);
        let child = own.name.as_ref().map_or("", |it| &it.text);
        if !called.sources.contains(&read) {
            let wanted: Vec<_> =
                called.sources.iter().map(|it| format!("`{}`", name_of(it))).collect();
            let wanted = if wanted.is_empty() { "a token".to_owned() } else { wanted.join(" or ") };
            let message =
                format!("`{}` reads {wanted}, but `{child}` is `{}`", called.name, name_of(&read));
            return self.refuse(message, name.span);
        }
        // A default transformer calls no other on the same node, so that much still ends.
        if own.path.is_whole() && called.shared.is_none() {
            let message =
                format!("`{child}` is the whole node, so only its default transformer can read it");
            let note = "other calls go to proper parts of a node, which is why every run ends";
            return self.fail(self.error(Code::NotInductive, message, name.span).note(note));
        }
        Some(self.plan(part, transformer, arguments, name))
    }

    pub(super) fn plan(
        &mut self,
        part: usize,
        transformer: TransformerId,
        arguments: &'a [Argument],
        name: Name,
    ) -> usize {
        let own = &self.head.parts[part];
        let is_list = matches!(own.of_type, Type::List(_));
        let visit = Visit { child: own.child(), is_list, transformer, arguments: Vec::new() };
        let slot = self.add(Slot::Visit(visit), Sort::Number).slot;
        let results = vec![None; self.signatures[transformer].results.len()];
        self.visits.push(Planned { slot, part, transformer, arguments, name, results });
        self.visits.len() - 1
    }

    /// Adds the implied visits, and checks the arguments of all.
    pub(super) fn plan_visits(&mut self) {
        for index in 0..self.head.parts.len() {
            let part = &self.head.parts[index];
            if self.signature.names_results()
                && nonterminal(part.of_type).is_some_and(|it| self.signature.sources.contains(&it))
                && !part.path.is_whole()
                && !self
                    .visits
                    .iter()
                    .any(|it| (it.part, it.transformer) == (index, self.transformer))
            {
                let unnamed =
                    || Name { text: format!("child {}", index + 1), span: self.head.site.span };
                self.plan(index, self.transformer, &[], part.name.clone().unwrap_or_else(unnamed));
            }
        }
        (0..self.visits.len()).for_each(|visit| _ = self.arguments(visit));
    }

    /// A faulty argument is reported, and leaves the types of the results known.
    pub(super) fn arguments(&mut self, visit: usize) -> Option<()> {
        let Planned { slot, transformer, arguments, name: Name { span, .. }, .. } =
            self.visits[visit];
        let called = &self.signatures[transformer];
        let names: Vec<_> = called
            .parameters
            .iter()
            .map(|(it, _)| (it.text.as_str(), called.parameter_site(it)))
            .collect();
        let given = self.assign(
            arguments.iter().map(Argument::parts),
            &names,
            &called.name,
            "argument",
            span,
        )?;
        let mut slots = Vec::new();
        for ((name, sort), given) in called.parameters.iter().zip(given) {
            let name = Name { text: name.text.clone(), span };
            slots.push(match (given, self.thread_before(&name.text, Some(visit))) {
                (Some(value), _) => self.expression(value, *sort, "parameter"),
                (None, Some(threaded)) => self.convert(threaded, *sort, &name, "parameter"),
                (None, None) if let Some(namesake) = self.namesake(&name.text) => {
                    self.named(namesake.meaning, &name, *sort, "parameter")
                }
                (None, None) => {
                    let wanted = counted(names.len(), "argument", "arguments");
                    let message =
                        format!("`{}` takes {wanted}, not {}", called.name, arguments.len());
                    let note = format!(
                        "nothing here is called `{}`, so that one cannot be left out",
                        name.text
                    );
                    self.fail(self.error(Code::BadRule, message, span).note(note))
                }
            });
        }
        if let Slot::Visit(visit) = &mut self.slots[slot.0 as usize] {
            visit.arguments = slots.into_iter().collect::<Option<_>>()?;
        }
        Some(())
    }

    /// For each of the declared `names`, the value that is given for it, by name or by position.
    pub(super) fn assign<'e>(
        &self,
        given: impl Given<'e>,
        names: &[(&str, Option<Site>)],
        owner: &str,
        what: &str,
        span: Span,
    ) -> Option<Vec<Option<&'e Expression>>> {
        let (mut values, count) = (vec![None; names.len()], given.len());
        for (position, (name, value)) in given.enumerate() {
            let index = name.map_or(Some(position), |name| {
                let is_meant = self.context.names.means(self.head.site.module, name);
                names.iter().position(|(_, site)| site.is_some_and(&is_meant))
            });
            match (index.and_then(|index| values.get_mut(index)), name) {
                (Some(place @ None), _) => *place = Some(value),
                (Some(Some(_)), _) => {
                    return self.fail(self.error(
                        Code::DuplicateName,
                        format!("this {what} is given twice"),
                        value.span,
                    ));
                }
                (None, Some(name)) => {
                    let at = self.at(name.span);
                    return self.fail(undefined(what, &name.text, at, names.iter().map(|it| it.0)));
                }
                (None, None) => {
                    let verb = if what == "result" { "gives" } else { "takes" };
                    let wanted = counted(names.len(), what, &format!("{what}s"));
                    return self.refuse(format!("`{owner}` {verb} {wanted}, not {count}"), span);
                }
            }
        }
        Some(values)
    }

    /// The visits in the order of their children.
    fn in_order(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.visits.len()).collect();
        order.sort_by_key(|&visit| self.visits[visit].part);
        order
    }

    /// What the last visit before `end` that threads `name` makes of it.
    fn thread_before(&mut self, name: &str, end: Option<usize>) -> Option<Typed> {
        let earlier = self.in_order().into_iter().take_while(|&visit| Some(visit) != end);
        let threads = earlier.filter_map(|visit| {
            Some((visit, self.signatures[self.visits[visit].transformer].thread(name)?))
        });
        threads.last().map(|(visit, result)| self.result(visit, result))
    }

    /// What the copy rules give for a result that the rule leaves out.
    pub(super) fn copied_result(&mut self, wanted: &ResultSignature) -> Option<SlotId> {
        let name = Name {
            text: Some(wanted.name.clone()).filter(|it| !it.is_empty())?,
            span: self.head.site.span,
        };
        if let Gathering::Thread(_) = wanted.gathering {
            return match self.thread_before(&name.text, None) {
                Some(last) => self.convert(last, wanted.sort, &name, "result"),
                None => {
                    self.named(self.namesake(&name.text)?.meaning, &name, wanted.sort, "result")
                }
            };
        }
        let mut given = Vec::new();
        for visit in self.in_order() {
            let result = self.signatures[self.visits[visit].transformer].result(&name.text);
            given.extend(result.map(|result| self.result(visit, result)));
        }
        let all_are = |fits: &dyn Fn(Sort) -> bool| given.iter().all(|it| fits(it.sort));
        let function = match (wanted.gathering, wanted.sort, &given[..]) {
            (_, _, [only]) if only.sort == wanted.sort => return Some(only.slot),
            (Gathering::Combined(function), ..) if all_are(&|sort| sort == wanted.sort) => function,
            (_, Sort::Target(Type::List(list)), _)
                if list.repetition == Repetition::Star
                    && all_are(
                        &|sort| matches!(sort, Sort::Target(it) if it.symbol() == list.element),
                    ) =>
            {
                Function::Splice
            }
            _ => return None,
        };
        Some(
            self.add(Slot::Apply(function, given.iter().map(|it| it.slot).collect()), wanted.sort)
                .slot,
        )
    }

    /// `x` or `x.result`, where `x` is `visit`.
    pub(super) fn named_result(&mut self, visit: usize, name: &Name) -> Option<Typed> {
        let Planned { transformer, name: own, .. } = &self.visits[visit];
        let index = self.result_index(*transformer, &own.text, name)?;
        Some(self.result(visit, index))
    }

    /// The result of `transformer` that `name` is, where the call is named `own`.
    pub(super) fn result_index(
        &self,
        transformer: TransformerId,
        own: &str,
        name: &Name,
    ) -> Option<usize> {
        let called = &self.signatures[transformer];
        let index = if name.text.contains('.') {
            let is_meant = self.context.names.means(self.head.site.module, name);
            called.results.iter().position(|it| it.site.is_some_and(&is_meant))
        } else {
            (called.results.len() == 1).then_some(0)
        };
        index.or_else(|| {
            let written = |it: &ResultSignature| {
                if it.name.is_empty() { format!("`{own}`") } else { format!("`{own}.{}`", it.name) }
            };
            let known: Vec<_> = called.results.iter().map(written).collect();
            let message = format!("`{}` is no result of `{}`", name.text, called.name);
            self.fail(
                self.error(Code::UndefinedName, message, name.span)
                    .note(format!("it gives {}", known.join(", "))),
            )
        })
    }

    pub(super) fn result(&mut self, visit: usize, index: usize) -> Typed {
        let Planned { slot, part, transformer, ref name, ref results, .. } = self.visits[visit];
        if let Some(known) = results[index] {
            return known;
        }
        let result = &self.signatures[transformer].results[index];
        let text = if result.name.is_empty() {
            name.text.clone()
        } else {
            format!("{}.{}", name.text, result.name)
        };
        let label = Name { text, span: name.span };
        let sort = match result.gathering {
            Gathering::List => result.sort.mapped(self.head.parts[part].of_type),
            _ => result.sort,
        };
        let value = self.add(Slot::Result(slot, index), sort);
        self.labels.push((value.slot, label));
        *self.visits[visit].results[index].insert(value)
    }
}
