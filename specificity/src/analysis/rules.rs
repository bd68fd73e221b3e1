//! Lowers a grammar to a simpler one, so that later passes need no cases for lists or sequences.
//!
//! A *rule* is a nonterminal, a list, or the sequence that an attractor looks for. A *form* is one
//! right-hand side of a rule, and is made of *entities*: terminals, rules and attractors. A *tail*
//! is a directly left-recursive form without its first entity. It grows a rule that is already
//! finished, which turns the recursion into a loop.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::budget;
use crate::grammar::{
    Attractor, Grammar, Item, ItemPlace, List, ModeId, NonterminalId, ProductionId, Repetition,
    Symbol, TerminalId, Type,
};
use crate::ids::{Id, IdVec, Interner, id};

id! {
    /// The first rules are the nonterminals, under their own numbers.
    pub(crate) RuleId
}
id! {
    pub(crate) FormId
}
id! {
    pub(crate) AttractorId
}

impl From<NonterminalId> for RuleId {
    fn from(nonterminal: NonterminalId) -> Self {
        Self::new(nonterminal.index())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Entity {
    Terminal(TerminalId),
    Rule(RuleId),
    Attractor(AttractorId),
}

impl From<Symbol> for Entity {
    fn from(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Terminal(terminal) => Self::Terminal(terminal),
            Symbol::Nonterminal(nonterminal) => Self::Rule(nonterminal.into()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum RuleKind {
    Nonterminal(NonterminalId),
    List(List),
    /// What an attractor looks for.
    Sought,
}

pub(crate) struct Rule {
    pub(crate) kind: RuleKind,
    pub(crate) mode: ModeId,
    /// A list has a rule in each mode that it is written in. In head-sets and for what follows it,
    /// the first of those stands for all.
    pub(crate) alias: RuleId,
    pub(crate) forms: Vec<FormId>,
}

pub(crate) struct Form {
    pub(crate) rule: RuleId,
    /// Whether it grows a finished `rule`, which `entities` then leaves out.
    pub(crate) is_tail: bool,
    pub(crate) entities: Vec<Entity>,
    /// Where each entity was written, and then the end.
    pub(crate) places: Vec<ItemPlace>,
    pub(crate) builds: Option<Build>,
}

/// What a finished form does to the tree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Build {
    Node(ProductionId),
    EmptyList,
    FirstElement,
    NextElement,
    SeparatedElement,
}

/// An attractor: it succeeds where `sought` is whole, or has read `bound` tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Look {
    pub(crate) sought: RuleId,
    pub(crate) bound: Option<u32>,
}

#[derive(Default)]
pub(crate) struct Rules {
    pub(crate) rules: IdVec<RuleId, Rule>,
    pub(crate) forms: IdVec<FormId, Form>,
    pub(crate) looks: IdVec<AttractorId, Look>,
}

impl Rules {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let mut lowering = Lowering::default();
        for (id, nonterminal) in grammar.nonterminals.iter() {
            lowering.add_rule(RuleKind::Nonterminal(id), nonterminal.mode);
        }
        for production in grammar.productions() {
            lowering.add_production(grammar, production);
        }
        Self { looks: lowering.looks.into_values(), ..lowering.done }
    }

    /// The rule that the parser enters for `entity`.
    pub(crate) fn entered(&self, entity: Entity) -> Option<RuleId> {
        match entity {
            Entity::Terminal(_) => None,
            Entity::Rule(rule) => Some(rule),
            Entity::Attractor(attractor) => Some(self.looks[attractor].sought),
        }
    }

    pub(crate) fn forms_of(&self, rule: RuleId) -> impl Iterator<Item = &Form> {
        self.rules[rule].forms.iter().map(|&form| &self.forms[form])
    }

    /// Grows `known` to a fixed point. A rule joins it if one of its forms, other than a tail, has
    /// only known rules, and terminals and attractors that satisfy `passes`.
    pub(crate) fn close(&self, known: &mut IdVec<RuleId, bool>, passes: impl Fn(Entity) -> bool) {
        budget::spend(budget::LOOKUP * (self.rules.len() + self.forms.len()));
        let mut waiting = self.rules.map(|_| Vec::new());
        let mut missing = self.forms.map(|_| 0);
        let mut ready = Vec::new();
        for (id, form) in self.forms.iter().filter(|(_, form)| !form.is_tail) {
            for &entity in &form.entities {
                match entity {
                    Entity::Rule(rule) if known[rule] => continue,
                    Entity::Rule(rule) => waiting[rule].push(id),
                    _ if passes(entity) => continue,
                    _ => {}
                }
                missing[id] += 1;
            }
            ready.extend((missing[id] == 0).then_some(form.rule));
        }
        while let Some(rule) = ready.pop() {
            known[rule] = true;
            for form in std::mem::take(&mut waiting[rule]) {
                missing[form] -= 1;
                ready.extend((missing[form] == 0).then_some(self.forms[form].rule));
            }
        }
    }
}

#[derive(Default)]
struct Lowering {
    done: Rules,
    looks: Interner<AttractorId, Look>,
    lists: FxHashMap<(List, ModeId), RuleId>,
    aliases: FxHashMap<List, RuleId>,
    sequences: FxHashMap<(Vec<Entity>, ModeId), RuleId>,
}

impl Lowering {
    fn add_rule(&mut self, kind: RuleKind, mode: ModeId) -> RuleId {
        let id = RuleId::new(self.done.rules.len());
        let alias = match kind {
            RuleKind::List(list) => *self.aliases.entry(list).or_insert(id),
            _ => id,
        };
        self.done.rules.push(Rule { kind, mode, alias, forms: Vec::new() })
    }

    fn add_form(&mut self, mut form: Form) {
        form.is_tail = form.entities.first() == Some(&Entity::Rule(form.rule));
        if form.is_tail {
            form.entities.remove(0);
            form.places.remove(0);
        }
        let rule = form.rule;
        let id = self.done.forms.push(form);
        self.done.rules[rule].forms.push(id);
    }

    /// Adds a form that lowering has made up. Messages place all of its entities `at` one item.
    fn add_implied(
        &mut self,
        rule: RuleId,
        entities: &[Entity],
        builds: Option<Build>,
        at: ItemPlace,
    ) {
        let places = vec![at; entities.len() + 1];
        self.add_form(Form { rule, is_tail: false, entities: entities.to_vec(), places, builds });
    }

    fn add_production(&mut self, grammar: &Grammar, production: ProductionId) {
        let written = &grammar[production];
        let mode = grammar[written.nonterminal].mode;
        let (entities, mut places): (Vec<_>, Vec<_>) = (written.items.iter().enumerate())
            .filter_map(|(index, item)| {
                let place = ItemPlace { production, item: index };
                Some((self.entity(item, mode, place)?, place))
            })
            .unzip();
        places.push(ItemPlace { production, item: written.items.len() });
        let (rule, builds) = (written.nonterminal.into(), Some(Build::Node(production)));
        self.add_form(Form { rule, is_tail: false, entities, places, builds });
    }

    fn entity(&mut self, item: &Item, mode: ModeId, place: ItemPlace) -> Option<Entity> {
        Some(match *item {
            Item::Literal(terminal) => Entity::Terminal(terminal),
            Item::Child(Type::One(symbol)) => symbol.into(),
            Item::Child(Type::List(list)) => self.list(list, mode, place),
            Item::Attractor(Attractor::Bounded(nonterminal, bound)) => {
                let sought = vec![Entity::Rule(nonterminal.into())];
                self.attractor(sought, Some(bound.max(1)), mode, place)
            }
            Item::Attractor(Attractor::Sequence(ref items)) => {
                let sought = items.iter().filter_map(|it| self.entity(it, mode, place)).collect();
                self.attractor(sought, None, mode, place)
            }
            Item::Directive(_) => return None,
        })
    }

    fn attractor(
        &mut self,
        entities: Vec<Entity>,
        bound: Option<u32>,
        mode: ModeId,
        place: ItemPlace,
    ) -> Entity {
        let key = (entities, mode);
        let sought = self.sequences.get(&key).copied().unwrap_or_else(|| {
            let rule = self.add_rule(RuleKind::Sought, mode);
            self.add_implied(rule, &key.0, None, place);
            self.sequences.insert(key, rule);
            rule
        });
        Entity::Attractor(self.looks.intern(Look { sought, bound }))
    }

    fn list(&mut self, list: List, mode: ModeId, place: ItemPlace) -> Entity {
        if let Some(&rule) = self.lists.get(&(list, mode)) {
            return Entity::Rule(rule);
        }
        let rule = self.add_rule(RuleKind::List(list), mode);
        self.lists.insert((list, mode), rule);
        let (itself, element) = (Entity::Rule(rule), Entity::from(list.element));
        if list.repetition != Repetition::Plus {
            self.add_implied(rule, &[], Some(Build::EmptyList), place);
        }
        if list.repetition != Repetition::Star {
            self.add_implied(rule, &[element], Some(Build::FirstElement), place);
        }
        match (list.repetition, list.separator.map(Entity::Terminal)) {
            (Repetition::Optional, _) => {}
            (Repetition::Star, _) => {
                let plus = self.list(List { repetition: Repetition::Plus, ..list }, mode, place);
                self.add_implied(rule, &[plus], None, place);
            }
            (Repetition::Plus, None) => {
                self.add_implied(rule, &[itself, element], Some(Build::NextElement), place);
            }
            (Repetition::Plus, Some(separator)) => {
                // A separator that no element follows is left unread.
                let element_starts = self.attractor(vec![element], Some(1), mode, place);
                let guard = self.attractor(vec![separator, element_starts], None, mode, place);
                let tail = [itself, guard, separator, element];
                self.add_implied(rule, &tail, Some(Build::SeparatedElement), place);
            }
        }
        itself
    }
}
