//! Checks one rule: its binders, its steps and the gaps of its templates. Each name becomes a slot.

use metafront_languages::syntax::Name;
use metafront_languages::{Code, Diagnostic, Edit, ModuleId, Site, Span, nearest, undefined};
use metafront_specificity::{NonterminalId, ProductionId, Symbol, TerminalId, Type};

use super::signatures::{Signatures, element, mapped, target_symbol};
use super::template::{self, Filling};
use super::{Context, counted};
use crate::fresh::Spelling;
use crate::pass::{Rule, Slot, SlotId, TransformerId};
use crate::syntax::{self, Argument, Call, Step};

/// The rule, unless an error was reported.
pub(super) fn check(
    context: &Context,
    signatures: &Signatures,
    module: ModuleId,
    written: &syntax::Rule,
    (transformer, production): (TransformerId, ProductionId),
) -> Option<Rule> {
    let is_carried = written.is_carried;
    let mut checker =
        Checker { context, signatures, module, is_carried, names: vec![], slots: vec![] };
    let signature = &signatures[transformer];
    let children: Vec<Type> = context.source.grammar()[production].children().collect();
    if children.len() != written.binders.len() {
        let message = format!(
            "`{}` has {}, but this rule binds {}",
            context.source.production_name(production),
            counted(children.len(), "child", "children"),
            written.binders.len()
        );
        let declared = context.source.location(context.source.production_site(production));
        context.report(
            checker.error(Code::BadRule, message, written.head).also(declared, "the production"),
        );
        return None;
    }

    for (index, (name, of_type)) in signature.parameters.iter().enumerate() {
        let filling = checker.add(Slot::Parameter(index), *of_type);
        // Its declaration may stand in another module.
        let name = Name { text: name.text.clone(), span: written.head };
        checker.bind(&name, Meaning::Result(Some(filling)));
    }
    for (index, (binder, of_type)) in written.binders.iter().zip(children).enumerate() {
        if let Some(name) = binder {
            let meaning = match context.source.is_unknown(element(of_type)) {
                true => Meaning::Unknown,
                false => Meaning::Child(Child { index, of_type }),
            };
            checker.bind(name, meaning);
        }
    }
    for step in &written.steps {
        let (name, filling) = match step {
            Step::Fresh { terminal, name } => (name, checker.fresh(terminal, name)),
            Step::Call { call, result } => (result, checker.call(call)),
        };
        checker.bind(name, Meaning::Result(filling));
    }
    Some(Rule {
        result: checker.template(written.template, signature.target)?,
        name: format!("{}[{}]", signature.name, written.label.text),
        site: Site { module, span: written.head },
        slots: checker.slots,
    })
}

#[derive(Clone, Copy)]
enum Meaning {
    Child(Child),
    /// A child whose type has an error.
    Unknown,
    /// Something of the target language. None has an error.
    Result(Option<Filling>),
}

#[derive(Clone, Copy)]
struct Child {
    index: usize,
    of_type: Type,
}

struct Binding {
    name: Name,
    meaning: Meaning,
    /// What a child is as a gap, once it has been one.
    as_gap: Option<Option<Filling>>,
}

struct Checker<'a> {
    context: &'a Context<'a>,
    signatures: &'a Signatures,
    module: ModuleId,
    is_carried: bool,
    names: Vec<Binding>,
    slots: Vec<Slot>,
}

impl Checker<'_> {
    fn bind(&mut self, name: &Name, meaning: Meaning) {
        let Some(first) = self.position(&name.text) else {
            return self.names.push(Binding { name: name.clone(), meaning, as_gap: None });
        };
        let first = self.context.at(self.module, self.names[first].name.span);
        let message = format!("`{}` is bound twice in this rule", name.text);
        self.context
            .report(self.error(Code::DuplicateName, message, name.span).also(first, "first here"));
    }

    fn fresh(&mut self, terminal: &Name, name: &Name) -> Option<Filling> {
        let symbol = target_symbol(self.context, self.module, terminal)?;
        let Symbol::Terminal(id) = symbol else {
            let message =
                format!("`fresh` needs a terminal, but `{}` is a nonterminal", terminal.text);
            return self.fail(self.error(Code::BadRule, message, terminal.span));
        };
        let Some(spelling) = Spelling::find(&name.text, id, self.context.target.grammar()) else {
            let message = format!("no fresh names can be made of `{}`", terminal.text);
            let note = "its tokens must go on with any number of digits, or of letters";
            return self.fail(self.error(Code::BadRule, message, terminal.span).note(note));
        };
        Some(self.add(Slot::Fresh(spelling), Type::One(symbol)))
    }

    fn call(&mut self, call: &Call) -> Option<Filling> {
        let name = &call.child;
        let meaning = self.names[self.find(name)?].meaning;
        if let Meaning::Unknown = meaning {
            return None;
        }
        let Meaning::Child(child) = meaning else {
            let message = format!("`{}` is no child, so it cannot be transformed", name.text);
            let note = "only the children of a rule's production can, which is why every run ends";
            return self.fail(self.error(Code::NotInductive, message, name.span).note(note));
        };
        match element(child.of_type) {
            Symbol::Nonterminal(nonterminal) => self.transform(child, nonterminal, call),
            Symbol::Terminal(terminal)
                if call.transformer.is_none() && call.arguments.is_empty() =>
            {
                self.tokens(child, terminal, name)
            }
            Symbol::Terminal(_) => {
                let message = format!("`{}` is a token, which no transformer reads", name.text);
                let note = format!("it can be a gap as it is: `<{}>`", name.text);
                self.fail(self.error(Code::BadRule, message, call.span).note(note))
            }
        }
    }

    fn transform(
        &mut self,
        child: Child,
        nonterminal: NonterminalId,
        call: &Call,
    ) -> Option<Filling> {
        let (context, signatures) = (self.context, self.signatures);
        let name_of = |nonterminal: NonterminalId| &context.source.grammar()[nonterminal].name;
        let transformer = match (&call.transformer, signatures.defaults.get(&nonterminal)) {
            (Some(name), _) => signatures.find(context, self.module, name)?,
            (None, Some(&default)) => default,
            (None, None) => {
                let name = Name { text: name_of(nonterminal).clone(), span: call.span };
                signatures.find(context, self.module, &name)?
            }
        };
        let signature = &signatures[transformer];
        if signature.source != nonterminal {
            let (wanted, found) = (name_of(signature.source), name_of(nonterminal));
            let message = format!(
                "`{}` reads `{wanted}`, but `{}` is `{found}`",
                signature.name, call.child.text
            );
            return self.fail(self.error(Code::BadRule, message, call.span));
        }
        if signature.parameters.len() != call.arguments.len() {
            let wanted = counted(signature.parameters.len(), "argument", "arguments");
            let message =
                format!("`{}` takes {wanted}, not {}", signature.name, call.arguments.len());
            return self.fail(self.error(Code::BadRule, message, call.span));
        }
        // A faulty argument is reported, and leaves the type of the result known.
        let arguments = (call.arguments.iter().zip(&signature.parameters))
            .filter_map(|(argument, &(_, goal))| self.argument(argument, goal))
            .collect();
        let slot = Slot::Call { child: child.index, transformer, arguments };
        Some(self.add(slot, mapped(child.of_type, signature.target)))
    }

    fn argument(&mut self, argument: &Argument, goal: Type) -> Option<SlotId> {
        let name = match argument {
            Argument::Template(template) => return self.template(*template, goal),
            Argument::Name(name) => name,
        };
        let filling = self.gap(name)?;
        if filling.of_type == goal {
            return Some(filling.slot);
        }
        let parsed =
            template::parse(self.context, self.module, name.span, &[(name.span, filling)], goal);
        let Ok(template) = parsed else {
            let [found, wanted] =
                [filling.of_type, goal].map(|it| self.context.target.type_name(it));
            let message = format!("`{}` is `{found}`, but the parameter is `{wanted}`", name.text);
            return self.fail(self.error(Code::BadRule, message, name.span));
        };
        Some(self.add(Slot::Template(template), goal).slot)
    }

    fn template(&mut self, written: syntax::Template, goal: Type) -> Option<SlotId> {
        let text = self.context.modules.graph.source(self.module).text();
        let (mut gaps, mut unbound) = (Vec::new(), Vec::new());
        for name in template::bracketed_names(text, written.text) {
            if self.position(&name.text).is_some() {
                gaps.push(self.gap(&name).map(|filling| (name.span, filling)));
            } else {
                unbound.push(name);
            }
        }
        let gaps: Vec<_> = gaps.into_iter().collect::<Option<_>>()?;
        let parsed = template::parse(self.context, self.module, written.text, &gaps, goal);
        let error = match parsed {
            Ok(template) => return Some(self.add(Slot::Template(template), goal).slot),
            Err(error) => *error,
        };
        self.fail(self.blame_unbound(error, &unbound))
    }

    /// A `<name>` that is not bound is text. If the template fails there, it was meant as a gap.
    fn blame_unbound(&self, error: Diagnostic, unbound: &[Name]) -> Diagnostic {
        let Some(fault) = error.primary.as_ref().map(|it| it.location.span.start) else {
            return error;
        };
        let text = self.context.modules.graph.source(self.module).text();
        // The target may read the `<` or even all of it, and fail at the token that follows.
        let reach = |name: &Name| text.len() - text[name.span.end..].trim_start().len();
        let Some(name) = unbound.iter().find(|it| (it.span.start..=reach(it)).contains(&fault))
        else {
            return error;
        };
        let bound: Vec<&str> = self.names.iter().map(|it| it.name.text.as_str()).collect();
        let list: Vec<_> = bound.iter().map(|name| format!("`{name}`")).collect();
        let list = if list.is_empty() { "nothing".to_owned() } else { list.join(", ") };
        let mut error = error.note(format!(
            "`<{}>` is text and no gap, since this rule binds {}{list}",
            name.text,
            if bound.is_empty() { "" } else { "only " }
        ));
        if let Some(near) = nearest(&name.text, bound) {
            let (location, replacement) =
                (self.context.at(self.module, name.span), format!("<{near}>"));
            error =
                error.fix(format!("write `{replacement}`"), vec![Edit { location, replacement }]);
        }
        error
    }

    /// What `name` stands for as a gap or an argument.
    fn gap(&mut self, name: &Name) -> Option<Filling> {
        let position = self.find(name)?;
        let child = match self.names[position] {
            Binding { meaning: Meaning::Result(filling), .. }
            | Binding { as_gap: Some(filling), .. } => {
                return filling;
            }
            Binding { meaning: Meaning::Child(child), .. } => child,
            Binding { meaning: Meaning::Unknown, .. } => return None,
        };
        let filling = match element(child.of_type) {
            Symbol::Terminal(terminal) => self.tokens(child, terminal, name),
            Symbol::Nonterminal(nonterminal) if self.is_carried => {
                let call = Call {
                    child: name.clone(),
                    transformer: None,
                    arguments: vec![],
                    span: name.span,
                };
                self.transform(child, nonterminal, &call)
            }
            Symbol::Nonterminal(_) => {
                let message =
                    format!("the child `{}` has to be transformed before it is used", name.text);
                let note = format!("add a step such as `{}()=>x`, and use `x`", name.text);
                self.fail(self.error(Code::TemplateSyntax, message, name.span).note(note))
            }
        };
        self.names[position].as_gap = Some(filling);
        filling
    }

    /// A child that is a token or a list of tokens, as tokens of the target.
    fn tokens(&mut self, child: Child, terminal: TerminalId, name: &Name) -> Option<Filling> {
        let Some(target) = template::target_terminal(self.context, terminal) else {
            let (source, target) = (self.context.source, self.context.target.name());
            let token = source.describe(Symbol::Terminal(terminal));
            let message = format!(
                "`{}` is {token}, and no terminal of `{target}` has all of those",
                name.text
            );
            let note = format!(
                "a gap copies its token unchanged, and never into another token; make the child \
                 a terminal of `{target}`, and write the rest as literals of the production"
            );
            return self.fail(self.error(Code::TemplateSyntax, message, name.span).note(note));
        };
        let of_type = mapped(child.of_type, Type::One(Symbol::Terminal(target)));
        Some(self.add(Slot::Tokens(child.index), of_type))
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|binding| binding.name.text == name)
    }

    fn find(&self, name: &Name) -> Option<usize> {
        self.position(&name.text).or_else(|| {
            let known = self.names.iter().map(|binding| binding.name.text.as_str());
            self.fail(undefined(
                "child or result",
                &name.text,
                self.context.at(self.module, name.span),
                known,
            ))
        })
    }

    fn add(&mut self, slot: Slot, of_type: Type) -> Filling {
        self.slots.push(slot);
        Filling { slot: SlotId(self.slots.len() as u32 - 1), of_type }
    }

    fn error(&self, code: Code, message: String, span: Span) -> Diagnostic {
        Diagnostic::new(code, message).at(self.context.at(self.module, span), "")
    }

    fn fail<T>(&self, error: Diagnostic) -> Option<T> {
        self.context.report(error);
        None
    }
}
