//! Makes up a terminal in place of each name that has an error, so that linking can go on, and
//! drops the problems that these stand-ins may have caused.

use metafront_specificity::{
    Grammar, Item, Problem, ProductionId, Symbol, TerminalId, Type, budget,
};
use rustc_hash::FxHashSet;

/// Starts the text of each terminal that is made up. It is a noncharacter.
pub(super) const MARK: char = char::MAX;

#[derive(Default)]
pub(super) struct Placeholders {
    terminals: FxHashSet<TerminalId>,
    duplicates: FxHashSet<ProductionId>,
}

impl Placeholders {
    /// A terminal of one text that no other has. It is never empty and overlaps with nothing, so
    /// it can only disturb the checks that compare head-sets.
    pub(super) fn add(&mut self, grammar: &mut Grammar) -> TerminalId {
        let terminal = grammar.add_literal(&format!("{MARK}{}", self.terminals.len()));
        self.terminals.insert(terminal);
        terminal
    }

    pub(super) fn contains(&self, terminal: TerminalId) -> bool {
        self.terminals.contains(&terminal)
    }

    /// Notes a production whose label was taken.
    pub(super) fn add_duplicate(&mut self, production: ProductionId) {
        self.duplicates.insert(production);
    }

    /// The problems that would remain if every reported name were mended.
    pub(super) fn independent(
        &self,
        grammar: &Grammar,
        mut problems: Vec<Problem>,
    ) -> Vec<Problem> {
        let unknown = self.unknown_heads(grammar);
        problems.retain(|problem| match problem {
            Problem::SameProductions { productions } => {
                !productions.iter().any(|production| self.duplicates.contains(production))
            }
            Problem::Clash { places, .. } | Problem::AttractorOverlap { places, .. } => !places
                .iter()
                .any(|place| may_start(&unknown, &grammar[place.production].items[place.item..])),
            _ => true,
        });
        problems
    }

    /// The symbols whose head-sets may hold a placeholder.
    fn unknown_heads(&self, grammar: &Grammar) -> FxHashSet<Symbol> {
        let mut unknown =
            FxHashSet::from_iter(self.terminals.iter().map(|&it| Symbol::Terminal(it)));
        let mut has_grown = !unknown.is_empty();
        while std::mem::take(&mut has_grown) {
            for production in grammar.productions().map(|id| &grammar[id]) {
                if may_start(&unknown, &production.items) {
                    has_grown |= unknown.insert(Symbol::Nonterminal(production.nonterminal));
                }
            }
        }
        unknown
    }
}

/// Whether `items` can start with one of `unknown`. It errs towards yes: any nonterminal or list is
/// taken to be possibly empty.
fn may_start(unknown: &FxHashSet<Symbol>, items: &[Item]) -> bool {
    budget::spend(budget::LOOKUP + items.len());
    let is_token = |item: &Item| matches!(item.consumed(), Some(Type::One(Symbol::Terminal(_))));
    let head = items.iter().position(is_token).map_or(items.len(), |token| token + 1);
    items[..head].iter().flat_map(Item::mentioned).any(|it| unknown.contains(&it.symbol()))
}
