//! Resolves the places that `names` declarations list. Declarations of one kind add up, so an
//! extension can mark its own productions.

use metafront_specificity::{ProductionId, Symbol, budget};

use super::{Linker, Unit};
use crate::diagnostic::Code;
use crate::name_kinds::{NameKind, NameRole};
use crate::spelling::undefined;
use crate::syntax::{Declaration, Mark};

impl Linker<'_> {
    pub(super) fn add_name_kinds(&mut self, unit: &Unit<'_>) {
        for declaration in &unit.syntax.declarations {
            let Declaration::Names { kind, marks } = declaration else { continue };
            let mut roles = Vec::new();
            for mark in marks {
                let children = self.marked_children(unit, mark).unwrap_or_default();
                budget::keep(2 * size_of_val(&*children));
                roles.extend(children.into_iter().map(|(id, child)| (id, child, mark.role)));
            }
            let kinds = &mut self.sites.name_kinds;
            budget::spend(kinds.len());
            match kinds.iter_mut().find(|it| it.name == kind.text) {
                Some(known) => known.roles.extend(roles),
                None => kinds.push(NameKind { name: kind.text.clone(), roles }),
            }
        }
    }

    /// The children that `mark` picks, unless an error was reported.
    fn marked_children(
        &mut self,
        unit: &Unit<'_>,
        mark: &Mark,
    ) -> Option<Vec<(ProductionId, usize)>> {
        let is_about_tokens = matches!(mark.role, NameRole::Declares | NameRole::Uses);
        let mut picked = Vec::new();
        for production in self.marked_productions(unit, mark)? {
            let children = Vec::from_iter(self.grammar[production].children());
            let all = 0..children.len();
            let indexes: Vec<usize> = if !mark.children.is_empty() {
                mark.children.iter().map(|&it| (it as usize).wrapping_sub(1)).collect()
            } else if is_about_tokens {
                let is_token = |&it: &usize| matches!(children[it].symbol(), Symbol::Terminal(_));
                all.clone().filter(is_token).take(1).collect()
            } else {
                all.clone().collect()
            };
            if let Some(lacking) = indexes.iter().find(|it| !all.contains(it)) {
                let (label, number) = (&self.grammar[production].label, lacking.wrapping_add(1));
                let message = format!("`{}[{label}]` has no child {number}", mark.nonterminal.text);
                self.report(Code::UndefinedName, unit, mark.span, message);
                return None;
            }
            picked.extend(indexes.into_iter().map(|index| (production, index)));
        }
        if picked.is_empty() && is_about_tokens {
            let message = "this has no child that is a token, and so no name".to_owned();
            self.report(Code::UndefinedName, unit, mark.span, message);
        }
        Some(picked)
    }

    fn marked_productions(&mut self, unit: &Unit<'_>, mark: &Mark) -> Option<Vec<ProductionId>> {
        let nonterminal = self.refer_to_nonterminal(unit, &mark.nonterminal)?;
        let all = &self.grammar[nonterminal].productions;
        budget::spend(budget::LOOKUP * all.len());
        let is_seen =
            |&id: &_| self.names.sees(unit.scope(), self.sites.production(id).label.module);
        let seen = all.iter().copied().filter(is_seen);
        let Some(label) = &mark.label else { return Some(seen.collect()) };
        let found = Vec::from_iter(seen.clone().filter(|&id| self.grammar[id].label == label.text));
        if found.is_empty() {
            let what = format!("`{}` production", mark.nonterminal.text);
            let known = seen.map(|id| self.grammar[id].label.as_str());
            let error = undefined(&what, &label.text, self.location(unit, label.span), known);
            self.diagnostics.push(error);
            return None;
        }
        Some(found)
    }
}
