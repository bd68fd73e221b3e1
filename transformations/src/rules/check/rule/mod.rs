//! Checks the types in one rule, and compiles it to slots. A slot is one value that the rule computes.
//!
//! The resolver has said which parameter, child or step each name means. All steps get their sorts
//! before any is checked, since a step may use a later one. `cycles` finds any that need themselves.

mod conditions;
mod expressions;
mod head;
mod outward;
mod source;
mod visits;

use metafront_languages::syntax::Name;
use metafront_languages::{Code, Diagnostic, Location, Site, Span, undefined};
use metafront_specificity::{Symbol, TerminalId, Type, budget};

pub(crate) use self::expressions::function_names;
pub(super) use self::head::Head;
use self::visits::{Given, Planned};
use super::Context;
use super::signatures::{ResultSignature, Signature, Signatures};
use super::sorts::Sort;
use crate::rules::pass::{Check, Function, Rule, Slot, SlotId, TransformerId};
use crate::rules::pattern::Path;
use crate::syntax::{self, Argument, ExpressionKind, SortName, Step};
use crate::tokens::fresh::Spelling;

pub(super) struct Checked {
    pub(super) rule: Rule,
    pub(super) transformer: TransformerId,
    /// What to call the slots through which a cycle can pass.
    pub(super) labels: Vec<(SlotId, Name)>,
}

#[derive(Clone, Copy)]
struct Typed {
    slot: SlotId,
    sort: Sort,
}

#[derive(Clone, Copy)]
enum Meaning {
    /// An index into the head's parts.
    Child(usize),
    /// An index into the planned visits.
    Visit(usize),
    /// A call of this transformer through `enclosing`.
    Enclosing(TransformerId),
    Value(Typed),
    /// The attached comment of the rule's node, which is in this slot.
    Comment(SlotId),
    /// Its error was reported.
    Unknown,
}

/// A parameter, a child or a step.
struct Binding {
    name: Name,
    /// How the resolver knows it.
    declaration: Option<Site>,
    meaning: Meaning,
}

pub(super) struct Checker<'a> {
    context: &'a Context<'a>,
    signatures: &'a Signatures,
    transformer: TransformerId,
    signature: &'a Signature,
    head: Head,
    bindings: Vec<Binding>,
    /// What each part is as a gap, once it has been one.
    gaps: Vec<Option<Option<Typed>>>,
    visits: Vec<Planned<'a>>,
    slots: Vec<Slot>,
    /// See [`Rule::given`].
    given: Vec<usize>,
    labels: Vec<(SlotId, Name)>,
    /// What the `error` or `warning` points at, while its condition is checked.
    place: Option<Path>,
}

impl<'a> Checker<'a> {
    pub(super) fn new(
        context: &'a Context<'a>,
        signatures: &'a Signatures,
        transformer: TransformerId,
        head: Head,
    ) -> Self {
        let signature = &signatures[transformer];
        let mut checker = Self {
            context,
            signatures,
            transformer,
            signature,
            gaps: vec![None; head.parts.len()],
            head,
            bindings: Vec::new(),
            visits: Vec::new(),
            slots: Vec::new(),
            given: Vec::new(),
            labels: Vec::new(),
            place: None,
        };
        for (index, (name, sort)) in signature.parameters.iter().enumerate() {
            let declaration = signature.parameter_site(name);
            // Messages point at the rule, since the declaration may stand in another module.
            let name = Name { text: name.text.clone(), span: checker.head.site.span };
            let meaning = Meaning::Value(checker.add(Slot::Parameter(index), *sort));
            checker.add_binding(Binding { name, declaration, meaning });
        }
        for index in 0..checker.head.parts.len() {
            let part = &checker.head.parts[index];
            let is_unknown = context.source.is_unknown(part.of_type.symbol());
            if let Some(name) = part.name.clone() {
                checker
                    .bind(name, if is_unknown { Meaning::Unknown } else { Meaning::Child(index) });
            }
        }
        checker
    }

    /// The rule as it is written, unless an error was reported.
    pub(super) fn written(mut self, written: &'a syntax::Rule) -> Option<Checked> {
        let declared: Vec<_> = written.steps.iter().map(|step| self.declare(step)).collect();
        self.plan_visits();
        let (mut guards, mut checks, mut lifts) = (Vec::new(), Vec::new(), Vec::new());
        for (step, declared) in written.steps.iter().zip(declared) {
            match (step, declared) {
                (Step::Let { sort, value, .. }, Some(it)) => _ = self.define(sort, value, it),
                (Step::Check(check), _) => checks.extend(self.check(check)),
                (Step::Guard(condition), _) => guards.push(condition),
                (Step::Lift(lift), _) => lifts.extend(self.lift(lift)),
                _ => {}
            }
        }
        let guard = self.junction(guards, false).map(|it| it.slot);
        let results = match (&written.results, self.transformer == Signatures::ALSO) {
            (Some(_), true) => {
                return self.refuse("an `also` rule has no result".to_owned(), written.head);
            }
            (None, false) if !written.steps.iter().any(Step::always_fails) => {
                return self.refuse("this rule gives no result".to_owned(), written.head);
            }
            (Some(given), false) => self.results(given, true)?,
            (None, _) => Vec::new(),
        };
        let mut checked = self.finish(results);
        checked.rule = Rule { is_written: true, guard, checks, lifts, ..checked.rule };
        Some(checked)
    }

    /// The rule that the copy rules alone give, if they give one. A transformer with one unnamed
    /// result gets one only for a step of a ladder, and gives what it makes of the one child.
    pub(super) fn implied(mut self) -> Option<Checked> {
        if !self.signature.names_results() {
            let name = Name { text: "its result".to_owned(), span: self.head.site.span };
            self.plan(0, self.transformer, &[], name);
        }
        self.plan_visits();
        let results = match self.signature.names_results() {
            true => self.results(&[], false)?,
            false => vec![self.result(0, 0).slot],
        };
        Some(self.finish(results))
    }

    fn finish(self, results: Vec<SlotId>) -> Checked {
        let (Head { pattern, nonterminal, site, .. }, grammar) =
            (self.head, self.context.source.grammar());
        let label = pattern.production().map_or("*", |it| &grammar[it].label);
        let subject = nonterminal.filter(|_| self.transformer == Signatures::ALSO);
        let subject = subject.map(|it| format!(" {}", grammar[it].name)).unwrap_or_default();
        let rule = Rule {
            name: format!("{}{subject}[{label}]", self.signature.name),
            site,
            is_written: false,
            turn: 0,
            pattern,
            guard: None,
            slots: self.slots,
            results,
            given: self.given,
            checks: Vec::new(),
            lifts: Vec::new(),
        };
        Checked { rule, transformer: self.transformer, labels: self.labels }
    }

    /// Binds the step's name. What a `let` stands for is filled in later.
    fn declare(&mut self, step: &'a Step) -> Option<Typed> {
        let meaning = match step {
            Step::Fresh { terminal, name } => self.fresh(terminal, name).map(Meaning::Value),
            Step::Comment { name } => self.comment(name),
            Step::Call { call, result } => self.call(call, result),
            Step::Let { sort, name, .. } => self.sort(sort).map(|sort| {
                let value = self.add(Slot::Number(0), sort);
                self.labels.push((value.slot, name.clone()));
                Meaning::Value(value)
            }),
            Step::Check(_) | Step::Guard(_) | Step::Lift(_) => return None,
        };
        self.bind(step.name()?.clone(), meaning.unwrap_or(Meaning::Unknown));
        if let Some(Meaning::Value(value)) = meaning { Some(value) } else { None }
    }

    fn sort(&self, written: &SortName) -> Option<Sort> {
        match written {
            SortName::Text => Some(Sort::Text),
            SortName::Number => Some(Sort::Number),
            SortName::Boolean => Some(Sort::Boolean),
            SortName::Token(name) => {
                self.terminal("token", name).map(|it| Sort::Target(Type::One(Symbol::Terminal(it))))
            }
            SortName::Type(name) => self.context.sort(self.head.site.module, name),
        }
    }

    fn define(
        &mut self,
        sort: &SortName,
        value: &syntax::Expression,
        declared: Typed,
    ) -> Option<()> {
        self.slots[declared.slot.0 as usize] = match (sort, declared.sort) {
            (SortName::Token(_), Sort::Target(Type::One(Symbol::Terminal(terminal)))) => {
                Slot::Apply(
                    Function::Token(terminal),
                    vec![self.expression(value, Sort::Text, "value")?],
                )
            }
            (_, sort) => Slot::Same(self.expression(value, sort, "value")?),
        };
        Some(())
    }

    fn fresh(&mut self, terminal: &Name, name: &Name) -> Option<Typed> {
        let id = self.terminal("fresh", terminal)?;
        let Some(spelling) = Spelling::find(&name.text, id, self.context.target.grammar()) else {
            let message = format!("no fresh names can be made of `{}`", terminal.text);
            let note = "its tokens must go on with any number of digits, or of letters";
            return self.fail(self.error(Code::BadRule, message, terminal.span).note(note));
        };
        Some(self.add(Slot::Fresh(spelling), Sort::Target(Type::One(Symbol::Terminal(id)))))
    }

    fn comment(&mut self, name: &Name) -> Option<Meaning> {
        if !self.context.source.attaches_comments() {
            let message = format!("no node of `{}` has a comment", self.context.source.name());
            let note = "a language gives comments to its nodes with `attach Terminal;`";
            return self.fail(self.error(Code::BadRule, message, name.span).note(note));
        }
        Some(Meaning::Comment(self.add(Slot::Comment, Sort::Text).slot))
    }

    fn terminal(&self, step: &str, name: &Name) -> Option<TerminalId> {
        let Symbol::Terminal(terminal) = self.context.target_symbol(self.head.site.module, name)?
        else {
            let message =
                format!("`{step}` needs a terminal, but `{}` is a nonterminal", name.text);
            return self.refuse(message, name.span);
        };
        Some(terminal)
    }

    fn check(&mut self, written: &syntax::Check) -> Option<Check> {
        let message = self.expression(&written.message, Sort::Text, "message");
        self.place = match &written.place {
            None => Some(Path::whole()),
            Some(name) => (self.part(name, Code::BadRule, "it has no place in the program"))
                .map(|index| self.head.parts[index].path.clone()),
        };
        let condition = self.proviso(written.condition.as_ref());
        let place = self.place.take()?;
        Some(Check { is_error: written.is_error, place, message: message?, condition: condition? })
    }

    /// A slot for each result. If the rule is not `written`, a lack of one is nobody's mistake yet.
    fn results(&mut self, given: &[Argument], written: bool) -> Option<Vec<SlotId>> {
        if let [Argument { name: None, value }] = given {
            return self.branch(value);
        }
        self.results_of(given.iter().map(Argument::parts), written)
    }

    /// The results that one expression gives, which may choose between whole sets of them.
    fn branch(&mut self, written: &syntax::Expression) -> Option<Vec<SlotId>> {
        match &written.kind {
            ExpressionKind::Results(given) => self.results(given, true),
            ExpressionKind::If(parts) => {
                let (signature, condition) = (self.signature, self.condition(&parts[0]));
                let (then, otherwise) = (self.branch(&parts[1]), self.branch(&parts[2]));
                let (condition, pairs) = (condition?, then?.into_iter().zip(otherwise?));
                let choose = |((then, otherwise), result): (_, &ResultSignature)| {
                    self.choice([condition, then, otherwise], result.sort).slot
                };
                Some(pairs.zip(&signature.results).map(choose).collect())
            }
            _ => self.results_of([(None, written)].into_iter(), true),
        }
    }

    fn results_of<'e>(&mut self, given: impl Given<'e>, written: bool) -> Option<Vec<SlotId>> {
        let signature = self.signature;
        let names: Vec<_> =
            signature.results.iter().map(|it| (it.name.as_str(), it.site)).collect();
        let given = self.assign(given, &names, &signature.name, "result", self.head.site.span)?;
        self.given.extend((0..given.len()).filter(|&index| given[index].is_some()));
        let mut slots = Vec::new();
        for (result, given) in signature.results.iter().zip(given) {
            slots.push(match given {
                Some(value) => self.expression(value, result.sort, "result"),
                None => self.copied_result(result).or_else(|| {
                    let what = if result.name.is_empty() { "result".to_owned() } else { format!("`{}`", result.name) };
                    let error = self.error(Code::BadRule, format!("this rule gives no {what}"), self.head.site.span);
                    let note = "a result may be left out if it is threaded, if it is a list that may be empty, \
                                `text`, a `number` or a `boolean`, or if just one visit gives it";
                    let is_follow_on = self.bindings.iter().any(|it| matches!(it.meaning, Meaning::Unknown));
                    self.fail(Some(error.note(note)).filter(|_| written && !is_follow_on)?)
                }),
            });
        }
        slots.into_iter().collect()
    }

    fn bind(&mut self, name: Name, meaning: Meaning) {
        let declaration = Some(Site { span: name.span, ..self.head.site });
        self.add_binding(Binding { name, declaration, meaning });
    }

    fn add_binding(&mut self, new: Binding) {
        let Some(first) = self.namesake(&new.name.text) else { return self.bindings.push(new) };
        let message = format!("`{}` is bound twice in this rule", new.name.text);
        let error = self.error(Code::DuplicateName, message, new.name.span);
        self.context.report(error.also(self.at(first.name.span), "first here"));
    }

    /// The binding with this spelling. The copy rules match by spelling, where no name is written.
    fn namesake(&self, name: &str) -> Option<&Binding> {
        budget::spend(self.bindings.len());
        self.bindings.iter().find(|it| it.name.text == name)
    }

    /// What a written `x` means, also where `name` is `x.result`.
    fn meaning(&self, name: &Name) -> Option<Meaning> {
        let is_meant = self.context.names.means(self.head.site.module, name);
        self.bindings.iter().find(|it| it.declaration.is_some_and(&is_meant)).map(|it| it.meaning)
    }

    fn find(&self, name: &Name) -> Option<Meaning> {
        // In a template of plain text, `<x.y>` has to be a gap even if `x` is no call.
        let without_results = || Some(self.namesake(name.text.split_once('.')?.0)?.meaning);
        self.meaning(name).or_else(without_results).or_else(|| {
            let known = self.bindings.iter().map(|it| it.name.text.as_str());
            let at = self.at(name.span);
            self.fail(undefined("child or result", &name.text, at, known))
        })
    }

    /// The part of the node that `name` is.
    fn part(&self, name: &Name, code: Code, consequence: &str) -> Option<usize> {
        match self.find(name)? {
            Meaning::Child(index) => Some(index),
            Meaning::Unknown => None,
            _ => {
                let error = self.error(
                    code,
                    format!("`{}` is no child, so {consequence}", name.text),
                    name.span,
                );
                let note =
                    "only the children of a rule's production can, which is why every run ends";
                self.fail(if code == Code::NotInductive { error.note(note) } else { error })
            }
        }
    }

    fn add(&mut self, slot: Slot, sort: Sort) -> Typed {
        self.slots.push(slot);
        Typed { slot: SlotId(self.slots.len() as u32 - 1), sort }
    }

    fn at(&self, span: Span) -> Location {
        self.context.at(self.head.site.module, span)
    }

    fn error(&self, code: Code, message: String, span: Span) -> Diagnostic {
        self.context.error(code, message, Site { span, ..self.head.site })
    }

    fn fail<T>(&self, error: Diagnostic) -> Option<T> {
        self.context.fail(error)
    }

    /// Reports a `bad-rule` that needs no note.
    fn refuse<T>(&self, message: String, span: Span) -> Option<T> {
        self.fail(self.error(Code::BadRule, message, span))
    }
}
