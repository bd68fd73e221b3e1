//! Reduces `precedence` declarations to nonterminals and productions.
//!
//! `precedence Exp: left Sum, left Product, Atom;` becomes a *ladder* of nonterminals, its *rungs*:
//! `Exp`, `Sum`, `SumOperand`, `Product`, `ProductOperand`, `Atom`. Each derives the next. Every
//! other rung is spare. A level that an extension adds is a name for a spare rung, so no production
//! of the base ever changes.

use metafront_specificity::{Item, NonterminalId, ProductionId, Symbol};
use rustc_hash::FxHashMap;

use super::inherit::Inheritance;
use super::{Linker, Unit};
use crate::diagnostic::{Code, Diagnostic};
use crate::language::{Ladder, ProductionSites};
use crate::names::Site;
use crate::source::Span;
use crate::syntax::{Declaration, Fixity, Level, Name};

/// The label of the production that leads from a rung to the next.
const OPERAND: &str = "operand";

const ONE_LEVEL: &str =
    "a gap holds one level: choose another gap, or add the operators to that level";

/// Where a level stands in [`Sites::ladders`](crate::language::Sites).
#[derive(Clone, Copy)]
pub(super) struct Rung {
    ladder: usize,
    index: usize,
    fixity: Fixity,
}

/// Every level, by the site of its name.
pub(super) type Levels = FxHashMap<Site, Rung>;

impl Linker<'_> {
    /// Declares all rungs but the last, which is an ordinary nonterminal.
    pub(super) fn declare_ladder(
        &mut self,
        unit: &Unit<'_>,
        name: &Name,
        levels: &[Level],
        bound: &mut Inheritance,
    ) {
        let ladder = self.sites.ladders.len();
        let mut rungs = vec![self.declare_rung(unit, name, bound)];
        for Level { fixity, keyword, name } in levels {
            let rung = Rung { ladder, index: rungs.len(), fixity: *fixity };
            self.levels.insert(unit.site(name.span), rung);
            rungs.push(self.declare_rung(unit, name, bound));
            let spare = Name { text: format!("{}Operand", name.text), span: *keyword };
            rungs.push(self.add_nonterminal(unit, &spare, bound));
        }
        self.sites.ladders.push(Ladder { rungs, steps: Vec::new() });
    }

    fn declare_rung(
        &mut self,
        unit: &Unit<'_>,
        name: &Name,
        bound: &mut Inheritance,
    ) -> NonterminalId {
        let rung = self.add_nonterminal(unit, name, bound);
        if self.is_free(unit, name) {
            self.define(unit, name, Symbol::Nonterminal(rung), false);
        }
        rung
    }

    /// Once a module's nonterminals are declared, joins the rungs of its ladders, which start at
    /// `first_ladder`, and places the levels that it adds.
    pub(super) fn join_ladders(
        &mut self,
        unit: &Unit<'_>,
        first_ladder: usize,
        bound: &mut Inheritance,
    ) {
        let declarations = &unit.syntax.declarations;
        let operands = declarations.iter().filter_map(|declaration| match declaration {
            Declaration::Precedence { operand, .. } => Some(operand),
            _ => None,
        });
        for (ladder, operand) in (first_ladder..).zip(operands) {
            let last = self
                .refer_to_nonterminal(unit, operand)
                .unwrap_or_else(|| self.add_unknown(unit, operand, bound));
            self.sites.ladders[ladder].rungs.push(last);
            let rungs = self.sites.ladders[ladder].rungs.clone();
            let steps =
                rungs.windows(2).map(|pair| self.add_step(pair[0], Item::nonterminal(pair[1])));
            self.sites.ladders[ladder].steps = steps.collect();
        }
        for declaration in declarations {
            if let Declaration::Level { level, looser, tighter } = declaration
                && self.is_free(unit, &level.name)
            {
                let symbol = match self.spare_between(unit, level, looser, tighter) {
                    Some(rung) => {
                        self.levels.insert(unit.site(level.name.span), rung);
                        self.sites.ladders[rung.ladder].rungs[rung.index]
                    }
                    None => self.add_unknown(unit, &level.name, bound),
                };
                self.define(unit, &level.name, Symbol::Nonterminal(symbol), false);
            }
        }
    }

    /// Stands in for a rung that has an error.
    fn add_unknown(
        &mut self,
        unit: &Unit<'_>,
        name: &Name,
        bound: &mut Inheritance,
    ) -> NonterminalId {
        let unknown = self.add_nonterminal(unit, name, bound);
        let placeholder = Item::Literal(self.placeholders.add(&mut self.grammar));
        self.add_step(unknown, placeholder);
        unknown
    }

    fn add_step(&mut self, rung: NonterminalId, next: Item) -> ProductionId {
        let items = if self.is_outline { self.outline(rung, vec![next]) } else { vec![next] };
        let site = self.sites.nonterminals[rung.index()];
        let id = self.grammar.add_production(rung, OPERAND, items);
        self.add_sites(id, ProductionSites { whole: site, label: site, items: vec![site.span] });
        id
    }

    /// The free rung between two levels. If there is none, that is reported.
    fn spare_between(
        &mut self,
        unit: &Unit<'_>,
        level: &Level,
        looser: &Name,
        tighter: &Name,
    ) -> Option<Rung> {
        let [above, below] = [looser, tighter].map(|name| self.refer_to_nonterminal(unit, name));
        let (above, below) = (above?, below?);
        let span = Span { start: looser.span.start, end: tighter.span.end };
        let Some((ladder, index)) = self.gap(above, below) else {
            let message =
                format!("there is no room between `{}` and `{}`", looser.text, tighter.text);
            let error = Diagnostic::new(Code::UndefinedName, message);
            let is_added = |name: &&Name| self.rung(unit, name).is_some_and(|it| it.index % 2 == 0);
            let note = match [looser, tighter].into_iter().find(is_added) {
                Some(added) => format!("`{}` fills its gap, and {ONE_LEVEL}", added.text),
                None => self.room_near([above, below]),
            };
            self.diagnostics.push(error.at(self.location(unit, span), "").note(note));
            return None;
        };
        let rival = self.levels.iter().find(|(_, it)| (it.ladder, it.index) == (ladder, index));
        if let Some((&rival, _)) = rival {
            let message =
                format!("two levels stand between `{}` and `{}`", looser.text, tighter.text);
            let owner = self.names.module_name(rival.module);
            let error = Diagnostic::new(Code::DuplicateName, message)
                .at(self.location(unit, level.name.span), "")
                .also(self.names.location(rival), format!("`{owner}` has put this one there"))
                .note(ONE_LEVEL);
            self.diagnostics.push(error);
            return None;
        }
        Some(Rung { ladder, index, fixity: level.fixity })
    }

    /// The ladder and the index of the spare rung between two neighbours of a declaration.
    fn gap(&self, above: NonterminalId, below: NonterminalId) -> Option<(usize, usize)> {
        self.sites.ladders.iter().enumerate().find_map(|(ladder, Ladder { rungs, .. })| {
            let mut spares = (0..rungs.len()).step_by(2);
            let is_between =
                |&at: &usize| rungs[at.saturating_sub(1)] == above && rungs[at + 1] == below;
            Some((ladder, spares.find(is_between)?))
        })
    }

    fn rung(&self, unit: &Unit<'_>, level: &Name) -> Option<Rung> {
        self.levels.get(&self.names.find(unit.scope(), &level.text)?.site).copied()
    }

    fn room_near(&self, levels: [NonterminalId; 2]) -> String {
        let holds = |ladder: &&Ladder| levels.iter().any(|level| ladder.rungs.contains(level));
        let Some(Ladder { rungs, .. }) = self.sites.ladders.iter().find(holds) else {
            return "neither is a level of a `precedence` declaration".to_owned();
        };
        let declared = rungs[..1].iter().chain(rungs[1..].iter().step_by(2));
        let names: Vec<_> =
            declared.map(|&rung| format!("`{}`", self.grammar[rung].name)).collect();
        format!("name two neighbours, in this order: {}", names.join(", "))
    }

    /// In a production of a level, the whole expression at either end is an operand. This gives
    /// each the rung that the level's fixity asks for.
    pub(super) fn narrow_operands(
        &mut self,
        unit: &Unit<'_>,
        level: &Name,
        items: &mut [Item],
        spans: &[Span],
    ) {
        let Some(Rung { ladder, index, fixity }) = self.rung(unit, level) else { return };
        let rungs = &self.sites.ladders[ladder].rungs;
        let (whole, own, next) = (rungs[0], rungs[index], rungs[index + 1]);
        let (left, right) = match fixity {
            Fixity::Left => (Some(own), Some(next)),
            Fixity::Right => (Some(next), Some(own)),
            Fixity::None => (Some(next), Some(next)),
            Fixity::Prefix => (None, Some(own)),
            Fixity::Postfix => (Some(own), None),
        };
        let is_read = |item: &Item| item.consumed().is_some();
        let (first, last) = (items.iter().position(is_read), items.iter().rposition(is_read));
        for (end, rung, kind, side) in
            [(first, left, "prefix", "before"), (last, right, "postfix", "after")]
        {
            let Some(end) = end.filter(|&end| items[end] == Item::nonterminal(whole)) else {
                continue;
            };
            items[end] = Item::nonterminal(rung.unwrap_or(next));
            if rung.is_none() {
                let message = format!(
                    "`{}` is a {kind} level, so no operand stands {side} its operators",
                    level.text
                );
                self.report(Code::Syntax, unit, spans[end], message);
            }
        }
    }
}
