//! Works out what a module inherits from its bases: the start symbol, the file endings, and the
//! terminals `omit` (what is skipped between tokens) and `word` (the characters between which no
//! token ends).

use metafront_specificity::{CharSet, Limits, NonterminalId, Regex, RegularLanguage};

use super::Linker;
use crate::load::ModuleId;
use crate::names::Scope;

#[derive(Clone)]
pub(super) struct Inheritance {
    pub(super) start: Option<Start>,
    pub(super) file_endings: Vec<String>,
    pub(super) omit: RegularLanguage,
    pub(super) word: RegularLanguage,
}

#[derive(Clone, Copy)]
pub(super) struct Start {
    pub(super) symbol: NonterminalId,
    pub(super) chosen_by: ModuleId,
}

impl Inheritance {
    pub(super) fn add_file_endings(&mut self, endings: &[String]) {
        for ending in endings {
            if !self.file_endings.contains(ending) {
                self.file_endings.push(ending.clone());
            }
        }
    }
}

impl Linker<'_> {
    /// The first base leads, unless a later one has overridden the very start that it offers.
    pub(super) fn inherit(&self, bases: &[ModuleId]) -> Inheritance {
        let offers = || bases.iter().map(|base| &self.inheritance[base]);
        let leader = offers().reduce(|leader, other| match (leader.start, other.start) {
            (None, Some(_)) => other,
            (Some(old), Some(new)) if self.overrides(new, old) => other,
            _ => leader,
        });
        let mut inheritance = leader.cloned().unwrap_or_else(|| Inheritance {
            start: None,
            file_endings: Vec::new(),
            omit: white_space(),
            word: RegularLanguage::nothing(),
        });
        offers().for_each(|offer| inheritance.add_file_endings(&offer.file_endings));
        inheritance
    }

    /// The file endings of `bases`, without those of a language that is only embedded: one whose
    /// start has nothing to do with the start that leads.
    pub(super) fn endings_of_hosts(&self, bases: &[ModuleId]) -> Vec<String> {
        let Inheritance { start, mut file_endings, .. } = self.inherit(bases);
        let is_embedded = |offer: &&Inheritance| {
            start.zip(offer.start).is_some_and(|(leader, own)| {
                let sees = |one: Start, other: Start| {
                    self.names.sees(Scope::Inside(one.chosen_by), other.chosen_by)
                };
                leader.symbol != own.symbol && !sees(leader, own) && !sees(own, leader)
            })
        };
        let hosts = bases.iter().map(|base| &self.inheritance[base]).filter(|it| !is_embedded(it));
        file_endings.retain(|ending| hosts.clone().any(|it| it.file_endings.contains(ending)));
        file_endings
    }

    fn overrides(&self, new: Start, old: Start) -> bool {
        new.chosen_by != old.chosen_by
            && self.names.sees(Scope::Inside(new.chosen_by), old.chosen_by)
    }
}

fn white_space() -> RegularLanguage {
    let blank = CharSet::from_ranges([' ', '\t', '\n', '\u{C}', '\r'].map(|blank| (blank, blank)));
    let blanks = Regex::Repeat { body: Box::new(Regex::Class(blank)), min: 1, max: None };
    blanks.compile(Limits::default()).expect("three states are within the default limit")
}
