//! A grammar as sets of sentential forms, with its head-sets and with what follows what.

use std::collections::{BTreeSet, HashMap, HashSet};

use metafront_specificity::{
    Attractor, Grammar, Item, List, ModeId, NonterminalId, ProductionId, Repetition, Symbol,
    TerminalId, Type,
};

/// A nonterminal, or a list, which counts as one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Rule {
    Named(NonterminalId),
    List(List),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Entity {
    Terminal(TerminalId),
    Rule(Rule),
    Attractor(Look),
}

/// What an attractor looks for, and after how many tokens it has seen enough.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Look {
    pub(super) sought: Vec<Entity>,
    pub(super) bound: Option<usize>,
}

#[derive(Clone)]
pub(super) struct Form {
    /// A list's forms have none.
    pub(super) production: Option<ProductionId>,
    pub(super) entities: Vec<Entity>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Terminal(TerminalId),
    Rule(Rule),
    End,
}

pub(super) type HeadSet = HashSet<Head>;

/// Something that is written after a rule, and the mode it is written in.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Follower {
    pub(super) entities: Vec<Entity>,
    pub(super) mode: ModeId,
}

#[derive(Default)]
pub(super) struct Forms {
    pub(super) of: HashMap<Rule, Vec<Form>>,
    pub(super) followers: HashMap<Rule, Vec<Follower>>,
    head_sets: HashMap<Rule, HeadSet>,
}

impl Forms {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut forms = Self::default();
        for id in grammar.nonterminals() {
            let productions = grammar[id].productions.iter().map(|&production| Form {
                production: Some(production),
                entities: entities(&grammar[production].items),
            });
            forms.define(Rule::Named(id), productions.collect());
        }
        forms.find_head_sets();
        let count = |forms: &Self| forms.followers.values().map(Vec::len).sum::<usize>();
        loop {
            let known = count(&forms);
            for id in grammar.nonterminals() {
                forms.find_followers_in_rule(Rule::Named(id), grammar[id].mode);
            }
            if count(&forms) == known {
                return forms;
            }
        }
    }

    /// Guards are ignored: this is all that the form may ever start with.
    pub(super) fn head_set(&self, form: &[Entity]) -> HeadSet {
        match form {
            [] => HeadSet::from([Head::End]),
            [Entity::Terminal(terminal), ..] => HeadSet::from([Head::Terminal(*terminal)]),
            [Entity::Attractor(look), ..] => {
                let mut heads = self.head_set(&look.sought);
                heads.remove(&Head::End);
                heads
            }
            [Entity::Rule(rule), rest @ ..] => {
                let mut heads = self.head_sets[rule].clone();
                if heads.remove(&Head::End) {
                    heads.extend(self.head_set(rest));
                }
                heads
            }
        }
    }

    pub(super) fn terminals(&self, form: &[Entity]) -> BTreeSet<TerminalId> {
        let terminal = |head| if let Head::Terminal(id) = head { Some(id) } else { None };
        self.head_set(form).into_iter().filter_map(terminal).collect()
    }

    pub(super) fn may_end(&self, form: &[Entity]) -> bool {
        form.iter().all(|entity| matches!(entity, Entity::Rule(rule) if self.may_be_empty(*rule)))
    }

    pub(super) fn may_be_empty(&self, rule: Rule) -> bool {
        self.head_sets[&rule].contains(&Head::End)
    }

    fn define(&mut self, rule: Rule, forms: Vec<Form>) {
        self.of.insert(rule, forms.clone());
        self.head_sets.insert(rule, HeadSet::from([Head::Rule(rule)]));
        self.followers.insert(rule, Vec::new());
        for form in forms {
            self.define_lists(&form.entities);
        }
    }

    fn define_lists(&mut self, form: &[Entity]) {
        for entity in form {
            match entity {
                Entity::Rule(rule @ Rule::List(list)) if !self.of.contains_key(rule) => {
                    self.define(*rule, list_forms(*list));
                }
                Entity::Attractor(look) => self.define_lists(&look.sought),
                _ => {}
            }
        }
    }

    fn find_head_sets(&mut self) {
        loop {
            let mut grown = self.head_sets.clone();
            for (rule, heads) in &mut grown {
                heads.extend(self.of[rule].iter().flat_map(|form| self.head_set(&form.entities)));
            }
            if grown == self.head_sets {
                return;
            }
            self.head_sets = grown;
        }
    }

    fn find_followers_in_rule(&mut self, owner: Rule, mode: ModeId) {
        for form in self.of[&owner].clone() {
            self.find_followers(&form.entities, Some(owner), mode);
        }
        if let Rule::List(List { element: Symbol::Nonterminal(id), separator, repetition }) = owner
            && let (Some(separator), Repetition::Plus) = (separator, repetition)
        {
            let entities = vec![Entity::Terminal(separator)];
            self.add_follower(Rule::Named(id), Follower { entities, mode });
        }
    }

    /// An attractor's sequence has no `owner`, so its end adds nothing.
    fn find_followers(&mut self, form: &[Entity], owner: Option<Rule>, mode: ModeId) {
        for (index, entity) in form.iter().enumerate() {
            let rest = &form[index + 1..];
            match *entity {
                Entity::Terminal(_) => {}
                Entity::Attractor(ref look) => self.find_followers(&look.sought, None, mode),
                Entity::Rule(rule) => {
                    self.add_follower(rule, Follower { entities: rest.to_vec(), mode });
                    if let Some(owner) = owner.filter(|_| self.may_end(rest)) {
                        for follower in self.followers[&owner].clone() {
                            self.add_follower(rule, follower);
                        }
                    }
                    if matches!(rule, Rule::List(_)) && owner != Some(rule) {
                        self.find_followers_in_rule(rule, mode);
                    }
                }
            }
        }
    }

    fn add_follower(&mut self, rule: Rule, follower: Follower) {
        let followers = self.followers.entry(rule).or_default();
        if !followers.contains(&follower) {
            followers.push(follower);
        }
    }
}

pub(super) fn entities(items: &[Item]) -> Vec<Entity> {
    let entity = |item: &Item| match *item {
        Item::Literal(terminal) => Some(Entity::Terminal(terminal)),
        Item::Child(Type::One(one)) => Some(symbol(one)),
        Item::Child(Type::List(list)) => Some(Entity::Rule(Rule::List(list))),
        Item::Attractor(Attractor::Sequence(ref items)) => Some(attractor(entities(items), None)),
        Item::Attractor(Attractor::Bounded(id, bound)) => {
            Some(attractor(vec![Entity::Rule(Rule::Named(id))], Some(bound as usize)))
        }
        Item::Directive(_) => None,
        _ => panic!("the plain parser does not know {item:?}"),
    };
    items.iter().filter_map(entity).collect()
}

fn list_forms(list: List) -> Vec<Form> {
    let element = || symbol(list.element);
    let plus = Entity::Rule(Rule::List(List { repetition: Repetition::Plus, ..list }));
    let forms = match (list.repetition, list.separator.map(Entity::Terminal)) {
        (Repetition::Optional, _) => [vec![], vec![element()]],
        (Repetition::Star, _) => [vec![], vec![plus]],
        (Repetition::Plus, None) => [vec![element()], vec![plus, element()]],
        (Repetition::Plus, Some(separator)) => {
            let element_starts = attractor(vec![element()], Some(1));
            let guard = attractor(vec![separator.clone(), element_starts], None);
            [vec![element()], vec![plus, guard, separator, element()]]
        }
    };
    forms.map(|entities| Form { production: None, entities }).into()
}

fn attractor(sought: Vec<Entity>, bound: Option<usize>) -> Entity {
    Entity::Attractor(Look { sought, bound })
}

fn symbol(symbol: Symbol) -> Entity {
    match symbol {
        Symbol::Terminal(id) => Entity::Terminal(id),
        Symbol::Nonterminal(id) => Entity::Rule(Rule::Named(id)),
    }
}
