//! Resolves right-hand sides, and adds a module's productions to the grammar.

use metafront_specificity::{
    Attractor, Item, List, NonterminalId, ProductionId, Symbol, Type, budget,
};

use super::{Linker, Unit};
use crate::language::ProductionSites;
use crate::names::Site;
use crate::source::Span;
use crate::syntax::{self, Child, Declaration, ItemKind, Production};

impl Linker<'_> {
    pub(super) fn add_productions(&mut self, unit: &Unit<'_>) {
        for declaration in &unit.syntax.declarations {
            if let Declaration::Production(production) = declaration {
                let at = self.location(unit, production.span);
                self.limits
                    .blame(at, "to link this production", || self.add_production(unit, production));
            }
        }
    }

    fn add_production(&mut self, unit: &Unit<'_>, production: &Production) {
        let Production { nonterminal: name, label, items, span } = production;
        let (mut items, item_spans) = self.resolve_items(unit, items);
        // Declaring the nonterminals has reported a left-hand side that is none.
        let left = self.names.find(unit.scope(), &name.text).map(|definition| definition.symbol);
        let Some(Symbol::Nonterminal(nonterminal)) = left else { return };

        self.narrow_operands(unit, name, &mut items, &item_spans);
        if self.is_outline {
            items = self.outline(nonterminal, items);
        }
        let first = self.visible_label(unit, nonterminal, &label.text);
        let id = self.grammar.add_production(nonterminal, &label.text, items);
        let (whole, label_site) = (unit.site(*span), unit.site(label.span));
        self.add_sites(id, ProductionSites { whole, label: label_site, items: item_spans });
        if let Some(first) = first {
            self.report_duplicate(&format!("`{}[{}]`", name.text, label.text), label_site, first);
            self.placeholders.add_duplicate(id);
        }
    }

    pub(super) fn add_sites(&mut self, id: ProductionId, sites: ProductionSites) {
        let key = (self.grammar[id].nonterminal, self.grammar[id].label.clone());
        self.labels.entry(key).or_default().push(sites.label);
        self.sites.productions.push(sites);
    }

    fn visible_label(
        &self,
        unit: &Unit<'_>,
        nonterminal: NonterminalId,
        label: &str,
    ) -> Option<Site> {
        let namesakes = self.labels.get(&(nonterminal, label.to_owned()))?;
        budget::spend(budget::LOOKUP + namesakes.len());
        namesakes.iter().copied().find(|site| self.names.sees(unit.scope(), site.module))
    }

    /// The engine's items, and the span of each.
    fn resolve_items(
        &mut self,
        unit: &Unit<'_>,
        written: &[syntax::Item],
    ) -> (Vec<Item>, Vec<Span>) {
        let (mut items, mut spans) = (Vec::new(), Vec::new());
        for syntax::Item { kind, span } in written {
            match kind {
                ItemKind::Literal(text) => {
                    items.push(Item::Literal(self.grammar.add_literal(text)))
                }
                ItemKind::Child(child) => items.push(Item::Child(self.resolve_child(unit, child))),
                ItemKind::Directives(group) => {
                    items.extend(group.iter().copied().map(Item::Directive))
                }
                ItemKind::Attractor(inner) => {
                    let (inner, _) = self.resolve_items(unit, inner);
                    items.push(Item::Attractor(Attractor::Sequence(inner)));
                }
                ItemKind::Bounded(name, bound) => {
                    items.push(Item::Attractor(match self.refer_to_nonterminal(unit, name) {
                        Some(nonterminal) => Attractor::Bounded(nonterminal, *bound),
                        None => {
                            let placeholder = self.placeholders.add(&mut self.grammar);
                            Attractor::Sequence(vec![Item::Literal(placeholder)])
                        }
                    }));
                }
            }
            spans.resize(items.len(), *span);
        }
        (items, spans)
    }

    fn resolve_child(&mut self, unit: &Unit<'_>, child: &Child) -> Type {
        let element = (self.refer(unit, &child.symbol))
            .unwrap_or_else(|| Symbol::Terminal(self.placeholders.add(&mut self.grammar)));
        let separator = child.separator.as_ref().map(|text| self.grammar.add_literal(text));
        match child.repetition {
            Some(repetition) => Type::List(List { element, repetition, separator }),
            None => Type::One(element),
        }
    }
}
