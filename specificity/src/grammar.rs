//! Holds a grammar as its author wrote it. It is plain data, which `Tables::compile` checks.

use std::ops::Index;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::budget;
use crate::ids::{Id, IdVec, id};
pub use crate::ids::{ItemPlace, ProductionId};
use crate::regular::RegularLanguage;

id! {
    /// A terminal of a [`Grammar`].
    pub TerminalId
}
id! {
    /// A nonterminal of a [`Grammar`].
    pub NonterminalId
}
id! {
    /// A lexical [`Mode`] of a [`Grammar`].
    pub ModeId
}

/// Terminals, nonterminals and productions. Index it with their ids.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Grammar {
    pub(crate) terminals: IdVec<TerminalId, Terminal>,
    pub(crate) nonterminals: IdVec<NonterminalId, Nonterminal>,
    pub(crate) productions: IdVec<ProductionId, Production>,
    pub(crate) modes: IdVec<ModeId, Mode>,
    pub(crate) unicode_escapes: bool,
    pub(crate) padding: Vec<char>,
    /// The first of `terminals`, by their language. It is not stored, and catches up when one is added.
    #[serde(skip)]
    terminal_ids: FxHashMap<RegularLanguage, TerminalId>,
}

/// A regular language of tokens.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Terminal {
    /// The first name it was given. A terminal that is only ever a literal has none.
    pub name: Option<String>,
    /// Its tokens.
    pub language: RegularLanguage,
}

/// A named set of productions.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Nonterminal {
    /// For messages and trees. Names need not be unique.
    pub name: String,
    /// How it scans, in the lists and attractors of its productions too.
    pub mode: ModeId,
    /// In the order they were added, which never affects parsing.
    pub productions: Vec<ProductionId>,
}

/// One way to write a nonterminal.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Production {
    /// The left-hand side.
    pub nonterminal: NonterminalId,
    /// What tells it from the nonterminal's other productions.
    pub label: String,
    /// The right-hand side.
    pub items: Vec<Item>,
}

impl Production {
    /// The types of a node's children, in order.
    pub fn children(&self) -> impl Iterator<Item = Type> {
        self.items.iter().filter_map(|item| match item {
            Item::Child(child) => Some(*child),
            _ => None,
        })
    }

    /// The types of all that it reads, literals too.
    pub fn consumed(&self) -> impl Iterator<Item = Type> {
        self.items.iter().filter_map(Item::consumed)
    }
}

/// What lies between tokens, and where a token may end.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mode {
    /// Skipped before a token, one longest match after another.
    pub omit: RegularLanguage,
    /// A token never ends between two characters that are each a text of this language.
    pub word: RegularLanguage,
}

/// A terminal or a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Symbol {
    /// One token.
    Terminal(TerminalId),
    /// One node.
    Nonterminal(NonterminalId),
}

/// What a child or a gap can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Type {
    /// `<X>`
    One(Symbol),
    /// `<X?>`, `<X*>` or `<X+>`
    List(List),
}

impl Type {
    /// The symbol, or that of the list's elements.
    pub fn symbol(self) -> Symbol {
        match self {
            Self::One(symbol) => symbol,
            Self::List(list) => list.element,
        }
    }
}

/// A repeated or optional symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct List {
    /// What is repeated.
    pub element: Symbol,
    /// How often.
    pub repetition: Repetition,
    /// What stands between elements. One that no element follows is left unread.
    pub separator: Option<TerminalId>,
}

/// How many elements a list has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Repetition {
    /// `?`
    Optional,
    /// `*`
    Star,
    /// `+`
    Plus,
}

/// One part of a right-hand side.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Item {
    /// A token that leaves no child.
    Literal(TerminalId),
    /// A child of the node.
    Child(Type),
    /// A look ahead, which consumes nothing.
    Attractor(Attractor),
    /// A hint for printing, which the parser ignores.
    Directive(Directive),
}

#[doc(hidden)]
impl Item {
    /// The child `<N>`.
    pub fn nonterminal(nonterminal: NonterminalId) -> Self {
        Self::Child(Type::One(Symbol::Nonterminal(nonterminal)))
    }

    /// The type of what the item reads. Attractors and directives read nothing.
    pub fn consumed(&self) -> Option<Type> {
        match *self {
            Self::Literal(terminal) => Some(Type::One(Symbol::Terminal(terminal))),
            Self::Child(child) => Some(child),
            Self::Attractor(_) | Self::Directive(_) => None,
        }
    }

    /// The types that the item reads or, if it is an attractor, looks for.
    pub fn mentioned(&self) -> Vec<Type> {
        match self {
            Self::Attractor(Attractor::Sequence(items)) => {
                items.iter().flat_map(Self::mentioned).collect()
            }
            Self::Attractor(Attractor::Bounded(sought, _)) => {
                Self::nonterminal(*sought).mentioned()
            }
            _ => Vec::from_iter(self.consumed()),
        }
    }
}

/// What an attractor looks for.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Attractor {
    /// `<?N:k?>`: the next k tokens start an N, or a whole N is shorter. k is at least 1.
    Bounded(NonterminalId, u32),
    /// `<? a <B> c ?>`: these items come next. `<?X?>` is a sequence of one.
    Sequence(Vec<Item>),
}

/// A printing directive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Directive {
    /// `<+>`
    Indent,
    /// `<->`
    Dedent,
    /// `</>`
    NewLine,
    /// `<>`
    NoSpace,
}

impl Grammar {
    /// Adds a terminal, or finds the one that has the same language.
    pub fn add_terminal(&mut self, name: Option<&str>, language: RegularLanguage) -> TerminalId {
        for id in (self.terminal_ids.len()..self.terminals.len()).map(TerminalId::new) {
            self.terminal_ids.insert(self.terminals[id].language.clone(), id);
        }
        let id = self
            .find_terminal(&language)
            .unwrap_or_else(|| self.terminals.push(Terminal { name: None, language }));
        if self.terminals[id].name.is_none() {
            self.terminals[id].name = name.map(str::to_owned);
        }
        id
    }

    /// Adds the terminal whose only token is `text`.
    pub fn add_literal(&mut self, text: &str) -> TerminalId {
        self.add_terminal(None, RegularLanguage::text(text))
    }

    /// Adds a lexical mode, or finds an equal one.
    pub fn add_mode(&mut self, omit: RegularLanguage, word: RegularLanguage) -> ModeId {
        let mode = Mode { omit, word };
        budget::spend(2 * self.modes.len());
        let known = self.modes.ids().find(|&id| self.modes[id] == mode);
        known.unwrap_or_else(|| self.modes.push(mode))
    }

    /// Adds a nonterminal that has no productions yet.
    pub fn add_nonterminal(&mut self, name: &str, mode: ModeId) -> NonterminalId {
        self.nonterminals.push(Nonterminal { name: name.to_owned(), mode, productions: Vec::new() })
    }

    /// Adds a production to `nonterminal`.
    pub fn add_production(
        &mut self,
        nonterminal: NonterminalId,
        label: &str,
        items: Vec<Item>,
    ) -> ProductionId {
        let id = self.productions.push(Production { nonterminal, label: label.to_owned(), items });
        self.nonterminals[nonterminal].productions.push(id);
        id
    }

    /// Has the parser read `\uXXXX` as the character it names, before scanning.
    pub fn read_unicode_escapes(&mut self) {
        self.unicode_escapes = true;
    }

    /// Whether `\uXXXX` is read as the character it names.
    pub fn reads_unicode_escapes(&self) -> bool {
        self.unicode_escapes
    }

    /// Has the parser read `character` as a space where it ends a word, alone or repeated.
    #[doc(hidden)]
    pub fn ignore_after_word(&mut self, character: char) {
        self.padding.push(character);
    }

    /// Has the parser prepare a text for scanning as `other` does: its escapes and its padding.
    #[doc(hidden)]
    pub fn read_characters_like(&mut self, other: &Self) {
        (self.unicode_escapes, self.padding) = (other.unicode_escapes, other.padding.clone());
    }

    /// The terminal that has exactly this language.
    pub fn find_terminal(&self, language: &RegularLanguage) -> Option<TerminalId> {
        let mut later = (self.terminal_ids.len()..self.terminals.len()).map(TerminalId::new);
        budget::spend(budget::LOOKUP + language.automaton().bytes() / 16 + 2 * later.len());
        let known = self.terminal_ids.get(language).copied();
        known.or_else(|| later.find(|&id| self.terminals[id].language == *language))
    }

    /// The tokens that `symbol` can start with, if they are few and the grammar makes that plain. What
    /// may be left out before them, such as annotations, does not count.
    pub fn opening_terminals(&self, symbol: Symbol) -> Vec<TerminalId> {
        const MOST: usize = 3;
        let (mut reached, mut next, mut opening) = (vec![symbol], 0, Vec::new());
        while let Some(&symbol) = reached.get(next) {
            next += 1;
            match symbol {
                Symbol::Terminal(_) if opening.len() == MOST => return Vec::new(),
                Symbol::Terminal(terminal) => opening.push(terminal),
                Symbol::Nonterminal(nonterminal) => {
                    for &production in &self[nonterminal].productions {
                        let first = self[production].consumed().find_map(|item| match item {
                            Type::One(first) => Some(first),
                            Type::List(list) => {
                                (list.repetition == Repetition::Plus).then_some(list.element)
                            }
                        });
                        let Some(first) = first else { return Vec::new() };
                        if !reached.contains(&first) {
                            reached.push(first);
                        }
                    }
                }
            }
        }
        opening
    }

    /// Every terminal.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = TerminalId> + use<> {
        self.terminals.ids()
    }

    /// Every nonterminal.
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = NonterminalId> + use<> {
        self.nonterminals.ids()
    }

    /// Every mode.
    #[doc(hidden)]
    pub fn modes(&self) -> impl ExactSizeIterator<Item = ModeId> + use<> {
        self.modes.ids()
    }

    /// Every production.
    pub fn productions(&self) -> impl ExactSizeIterator<Item = ProductionId> + use<> {
        self.productions.ids()
    }
}

macro_rules! index_by {
    ($($id:ty => $field:ident: $value:ty),*) => {$(
        impl Index<$id> for Grammar {
            type Output = $value;

            fn index(&self, id: $id) -> &$value {
                &self.$field[id]
            }
        }
    )*};
}

index_by! {
    TerminalId => terminals: Terminal,
    NonterminalId => nonterminals: Nonterminal,
    ProductionId => productions: Production,
    ModeId => modes: Mode
}
