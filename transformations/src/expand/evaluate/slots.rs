//! Computes each kind of slot: at once, or by setting the tasks that will.

use metafront_specificity::NodeKind;

use super::frames::{FrameId, elements};
use super::lifts::nonterminal;
use super::{Cause, Datum, Machine, Task};
use crate::emit::allowance::OverLimit;
use crate::expand::value::{GroupMember, Role, Shape};
use crate::rules::pass::{Child, Function, Gathering, Lexical, Slot, SlotId};
use crate::rules::template::Joint;

impl<'a> Machine<'a> {
    pub(super) fn force(&mut self, id: FrameId, slot: SlotId) -> Result<(), Cause> {
        let frame = self.frame(id);
        if self.recall(id, frame.first_cell + slot.0 as usize)? {
            return Ok(());
        }
        let force = |&slot: &SlotId| Task::Force(id, slot);
        match &self.rule(id)[slot] {
            Slot::Tokens(child, lexical) => self.tokens(id, child, *lexical)?,
            Slot::Spelling(path) => {
                let text = self.spelling(path.follow(frame.node).node.tokens().start)?;
                self.results.push(Datum::Text(text));
            }
            Slot::Written(aspect, path) => {
                let datum = self.written(id, *aspect, path)?;
                self.results.push(datum);
            }
            &Slot::Parameter(index) => {
                let arguments = frame.arguments.expect("a call gives every parameter an argument");
                self.tasks.push(
                    match (arguments.previous, self.pass[frame.transformer].threads[index]) {
                        (Some(previous), Some(result)) => Task::Result(previous, result),
                        _ => Task::Force(arguments.caller, arguments.slots[index]),
                    },
                );
            }
            Slot::Fresh(spelling) => {
                self.latest = self.origin(id);
                let name = self.names.next(spelling, self.pass.target.grammar());
                let name = self.values.token(name.ok_or(Cause::OutOfNames)?);
                self.lifts.changeable.extend((!self.pass.hosts.is_empty()).then_some(name));
                self.results.push(Datum::Target(name));
            }
            Slot::Comment => {
                let comment = self.own_comment(id);
                self.results.push(comment);
            }
            Slot::Visit(_) => unreachable!("only results are asked of a visit"),
            &Slot::Result(visit, index) => self.result(id, visit, index)?,
            Slot::Template(template) => {
                self.tasks.push(Task::Fill(id, template));
                self.tasks.extend(template.gaps.iter().rev().map(force));
            }
            Slot::Text(text) => {
                let text = self.texts.leaf(text.into(), text.chars().count());
                self.results.push(Datum::Text(text));
            }
            &Slot::Number(number) => self.results.push(Datum::Number(number)),
            &Slot::Boolean(truth) => self.results.push(Datum::Boolean(truth)),
            &Slot::Enclosing(transformer, index) => self.enclosing(id, transformer, index)?,
            &Slot::If { ref condition, then, otherwise } => {
                self.tasks.extend([Task::Branch(id, then, otherwise), force(condition)]);
            }
            Slot::Test(path, extent, pattern) => {
                let holds = self.test(id, path, extent, pattern)?;
                self.results.push(Datum::Boolean(holds));
            }
            Slot::Among { subject, list, before } => {
                self.tasks.extend([Task::Among(id, before.as_ref()), force(list), force(subject)]);
            }
            Slot::Apply(function, arguments) => {
                self.tasks.push(Task::Apply(id, *function, arguments.len()));
                self.tasks.extend(arguments.iter().rev().map(force));
            }
            Slot::Same(other) => self.tasks.push(force(other)),
        }
        Ok(())
    }

    fn result(&mut self, id: FrameId, slot: SlotId, index: usize) -> Result<(), Cause> {
        let visit = self.rule(id).visit(slot);
        let (mut frames, called) = (self.visit(id, slot)?, &self.pass[visit.transformer]);
        if nonterminal(called.result_types[index]).is_some() {
            self.note_use_of_part(id, &visit.child.path)?;
        }
        let of_elements = self.add_ports(id, visit, index);
        match called.gatherings[index] {
            _ if !visit.is_list => {}
            Gathering::List => self.tasks.push(Task::Collect(id, &visit.child)),
            Gathering::Combined(function) => {
                self.tasks.push(Task::Apply(id, function, frames.len()))
            }
            Gathering::Thread(start) if frames.is_empty() => {
                self.tasks.push(Task::Force(id, visit.arguments[start]))
            }
            Gathering::Thread(_) => frames.start = frames.end - 1,
        }
        let mut nodes = elements(visit.child.path.follow(self.frame(id).node));
        for frame in frames.rev() {
            if let Some((ports, element)) = of_elements.zip(nodes.next_back()) {
                self.add_port_before(ports, element);
            }
            self.tasks.push(Task::Result(self.visited[frame], index));
        }
        Ok(())
    }

    fn tokens(
        &mut self,
        id: FrameId,
        child: &'a Child,
        lexical: Option<Lexical>,
    ) -> Result<(), Cause> {
        self.note_use_of_part(id, &child.path)?;
        let found = child.path.follow(self.frame(id).node);
        let is_list = found.node.kind() == NodeKind::List;
        let before = self.results.len();
        for token in elements(found) {
            self.spend(1)?;
            let datum = match lexical {
                None => self.copy(token),
                Some(lexical) => {
                    let written =
                        self.pass.source.tables().unescape(self.input.token(token.tokens().start));
                    self.transform_token(lexical, &written, token.tokens().start)?
                }
            };
            self.results.push(datum);
        }
        match lexical {
            _ if !is_list => {}
            Some(Lexical { gives_token: false, .. }) => {
                self.tasks.push(Task::Apply(
                    id,
                    Function::Concatenation,
                    self.results.len() - before,
                ));
            }
            _ => self.tasks.push(Task::Collect(id, child)),
        }
        Ok(())
    }

    pub(super) fn collect(&mut self, id: FrameId, child: &Child) -> Result<Datum, OverLimit> {
        let written =
            child.separator.and_then(|it| self.pass.separators.get(&it)).map(String::as_str);
        let elements = elements(child.path.follow(self.frame(id).node));
        let results = self.take_targets(elements.len());
        let parts = elements.zip(results).map(|(element, value)| {
            GroupMember::new(value, Joint::before(element.tokens().start, None), Role::Filling)
        });
        self.values.group(Shape::List { written }, None, parts).map(Datum::Target)
    }
}
