//! Defines a linked language. It holds the engine's tables, and leads from their ids back to the
//! names and places in the modules' text.

use std::ops::Range;
use std::sync::OnceLock;

use metafront_specificity::{
    Grammar, ItemPlace, NonterminalId, ProductionId, RegularLanguage, Symbol, Tables, budget,
};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Code, Diagnostic};
use crate::load::ModuleId;
use crate::name_kinds::NameKind;
use crate::names::{Definition, Names, Reference, Scope, Site};
use crate::read::Read;
use crate::source::{Location, Span};
use crate::spelling::{nearest, say_which, undefined};

/// One or more modules with all their bases, checked and ready to parse with.
#[derive(Clone, Serialize, Deserialize)]
pub struct Language {
    pub(crate) name: String,
    pub(crate) tables: Tables,
    pub(crate) start: Option<NonterminalId>,
    pub(crate) file_endings: Vec<String>,
    /// The comments that belong to the node after them.
    pub(crate) attached: Vec<RegularLanguage>,
    pub(crate) names: Names,
    pub(crate) sites: Sites,
}

/// Where the parts of a grammar were written.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Sites {
    pub(crate) nonterminals: Vec<Site>,
    pub(crate) productions: Vec<ProductionSites>,
    pub(crate) references: Vec<Reference>,
    pub(crate) ladders: Vec<Ladder>,
    pub(crate) name_kinds: Vec<NameKind>,
    /// The way back from a site, made when a linked language is first asked for it.
    #[serde(skip)]
    nonterminal_ids: OnceLock<FxHashMap<Site, NonterminalId>>,
    #[serde(skip)]
    production_ids: OnceLock<FxHashMap<Site, ProductionId>>,
}

/// What a `precedence` declaration was reduced to.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ladder {
    /// From the whole expression down to its operands.
    pub rungs: Vec<NonterminalId>,
    /// The productions that lead from each rung to the next.
    pub steps: Vec<ProductionId>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ProductionSites {
    pub(crate) whole: Site,
    pub(crate) label: Site,
    pub(crate) items: Vec<Span>,
}

impl Sites {
    pub(crate) fn production(&self, production: ProductionId) -> &ProductionSites {
        &self.productions[production.index()]
    }

    pub(crate) fn item(&self, place: ItemPlace) -> Site {
        let ProductionSites { whole, items, .. } = self.production(place.production);
        let end = Span { start: whole.span.end, end: whole.span.end };
        Site { module: whole.module, span: items.get(place.item).copied().unwrap_or(end) }
    }
}

impl std::fmt::Debug for Language {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("Language").field(&self.name).finish()
    }
}

impl Language {
    /// Its module's name, or `A + B` for a union.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What a parser needs.
    pub fn tables(&self) -> &Tables {
        &self.tables
    }

    /// Its terminals, nonterminals and productions.
    pub fn grammar(&self) -> &Grammar {
        self.tables.grammar()
    }

    /// What a whole input is. A language of terminals alone has no start.
    pub fn start(&self) -> Option<NonterminalId> {
        self.start
    }

    /// The nonterminal that a user asked to start from, or else [`Self::start`].
    pub fn start_symbol(&self, name: Option<&str>) -> Read<NonterminalId> {
        let error = |message: String| Box::new(Diagnostic::new(Code::UndefinedName, message));
        let Some(name) = name else {
            return self.start.ok_or_else(|| error(format!("`{}` has no nonterminal", self.name)));
        };
        if let Some(Symbol::Nonterminal(start)) = self.find_symbol(Scope::Whole, name) {
            return Ok(start);
        }
        if self.names.visible(Scope::Whole, name).count() > 1 {
            let message = format!("several modules of `{}` define `{name}`", self.name);
            let spellings = self.names.qualified_spellings(Scope::Whole, name);
            let error = Diagnostic::new(Code::DuplicateName, message);
            return Err(Box::new(error.note(say_which(&spellings))));
        }
        let mut error = error(format!("`{}` has no public nonterminal `{name}`", self.name));
        let known = self.names.all_visible(Scope::Whole);
        let known = known.filter(|it| matches!(it.symbol, Symbol::Nonterminal(_)));
        let near = nearest(name, known.map(|it| it.name.as_str()));
        error.notes.extend(near.map(|near| format!("did you mean `{near}`?")));
        Err(error)
    }

    /// The endings of the files it reads, without their dots. It writes the first.
    pub fn file_endings(&self) -> &[String] {
        &self.file_endings
    }

    /// Whether it or a base says `attach`.
    #[doc(hidden)]
    pub fn attaches_comments(&self) -> bool {
        !self.attached.is_empty()
    }

    /// Where the comments that it attaches lie in `trivia`, which is all the text between two tokens.
    #[doc(hidden)]
    pub fn attached_comments(&self, trivia: &str) -> Vec<Range<usize>> {
        let is_attached = |piece: &str| self.attached.iter().any(|it| it.contains(piece));
        let modes = self.grammar().modes().filter(|_| self.attaches_comments());
        let mut found = modes.filter_map(|it| self.tables.find_omitted(it, trivia, is_attached));
        found.find(|comments| !comments.is_empty()).unwrap_or_default()
    }

    /// Whether `module` is part of it.
    pub fn includes(&self, module: ModuleId) -> bool {
        self.names.includes(module)
    }

    /// The symbol that `name` means in `scope`, if it means exactly one.
    pub fn find_symbol(&self, scope: Scope, name: &str) -> Option<Symbol> {
        self.names.find(scope, name).map(|definition| definition.symbol)
    }

    /// As [`Self::find_symbol`], for a name that was written `at` some place.
    pub fn symbol(&self, scope: Scope, name: &str, at: Location) -> Read<Symbol> {
        self.names.resolve(scope, name, at).map(|definition| definition.symbol)
    }

    /// The production that `label` means in `scope`. Unrelated modules may use the same label.
    pub fn production(
        &self,
        scope: Scope,
        nonterminal: NonterminalId,
        label: &str,
        at: Location,
    ) -> Read<ProductionId> {
        let grammar = self.grammar();
        budget::spend(2 * grammar[nonterminal].productions.len());
        let visible = grammar[nonterminal].productions.iter().copied();
        let visible = visible.filter(|&id| self.names.sees(scope, self.label_site(id).module));
        let meanings: Vec<_> = visible.clone().filter(|&id| grammar[id].label == label).collect();
        Err(Box::new(match meanings[..] {
            [production] => return Ok(production),
            [] => {
                let what = format!("`{}` production", grammar[nonterminal].name);
                undefined(&what, label, at, visible.map(|id| grammar[id].label.as_str()))
            }
            _ => {
                let sites: Vec<Site> = meanings.iter().map(|&id| self.label_site(id)).collect();
                self.names.ambiguous(label, at, &sites, &[])
            }
        }))
    }

    /// Every named terminal and nonterminal.
    pub fn definitions(&self) -> &[Definition] {
        self.names.definitions()
    }

    /// Every use of a name in a regular expression, a right-hand side or a `start`.
    pub fn references(&self) -> &[Reference] {
        &self.sites.references
    }

    /// One for each `precedence` declaration that lists levels.
    pub fn ladders(&self) -> &[Ladder] {
        &self.sites.ladders
    }

    /// The name that declared a nonterminal.
    pub fn nonterminal_site(&self, nonterminal: NonterminalId) -> Site {
        self.sites.nonterminals[nonterminal.index()]
    }

    /// All of a production.
    pub fn production_site(&self, production: ProductionId) -> Site {
        self.sites.production(production).whole
    }

    /// A production's label.
    pub fn label_site(&self, production: ProductionId) -> Site {
        self.sites.production(production).label
    }

    /// An item of a production, or the production's end.
    pub fn item_site(&self, place: ItemPlace) -> Site {
        self.sites.item(place)
    }

    /// A site in one of its modules, with that module's text.
    pub fn location(&self, site: Site) -> Location {
        self.names.location(site)
    }

    /// The production whose label stands at `label`.
    pub fn production_at(&self, label: Site) -> Option<ProductionId> {
        let all = self.grammar().productions().map(|id| (self.label_site(id), id));
        first_at(label, &self.sites.production_ids, all)
    }

    /// Its own id for a nonterminal of `other`, which was linked from the same graph.
    pub fn shared_nonterminal(&self, other: &Language, id: NonterminalId) -> Option<NonterminalId> {
        let all = self.grammar().nonterminals().map(|own| (self.nonterminal_site(own), own));
        first_at(other.nonterminal_site(id), &self.sites.nonterminal_ids, all)
    }

    /// Its own id for a production of `other`, which was linked from the same graph.
    pub fn shared_production(&self, other: &Language, id: ProductionId) -> Option<ProductionId> {
        self.production_at(other.label_site(id))
    }
}

/// The first of `all` that stands at `site`. `index` keeps them for later questions.
fn first_at<Id: Copy>(
    site: Site,
    index: &OnceLock<FxHashMap<Site, Id>>,
    all: impl Iterator<Item = (Site, Id)>,
) -> Option<Id> {
    budget::spend(budget::LOOKUP);
    index.get_or_init(|| Vec::from_iter(all).into_iter().rev().collect()).get(&site).copied()
}
