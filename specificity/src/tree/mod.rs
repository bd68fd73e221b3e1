//! Holds derivations and syntax trees, both as flat arrays.
//!
//! The parser records only a derivation, which is cheap to write and to search. A tree is built
//! from it on demand, and most files never need one, since no rule applies to them.

mod build;
mod likeness;
mod node;
mod outline;
mod search;

use std::fmt;
use std::ops::Range;

pub use self::likeness::Likeness;
pub use self::node::{Node, NodeId, NodeKind};
pub use self::search::{ProductionSet, Subtrees};
use crate::grammar::{NonterminalId, Symbol};
use crate::scan::{Offset, padding_length};
use crate::tables::{Code, Tables};

/// A range that covers every token, and so asks for a complete tree.
const EVERYWHERE: [Range<u32>; 1] = [Range { start: 0, end: u32::MAX }];

/// What the parser writes down.
#[derive(Clone, Default)]
pub(crate) struct Record {
    pub(crate) codes: Vec<Code>,
    /// The start and end of each token.
    pub(crate) tokens: Vec<[Offset; 2]>,
}

impl Record {
    pub(crate) fn append(&mut self, mut later: Self) {
        if self.codes.is_empty() {
            *self = later;
        } else {
            self.codes.append(&mut later.codes);
            self.tokens.append(&mut later.tokens);
        }
    }
}

/// The tokens of a text, and the productions that derive it.
pub struct Derivation {
    tables: Tables,
    start: NonterminalId,
    record: Record,
}

impl Derivation {
    pub(crate) fn new(tables: Tables, start: NonterminalId, record: Record) -> Self {
        Self { tables, start, record }
    }

    pub(crate) fn into_record(self) -> Record {
        self.record
    }

    /// Builds its tree.
    pub fn into_tree(self) -> Tree {
        self.into_tree_around(&EVERYWHERE)
    }

    /// [`Self::into_tree`], unless that takes more than `most_bytes` of memory. The error is the
    /// place in the text that the tree had reached.
    #[doc(hidden)]
    pub fn into_tree_within(self, most_bytes: usize) -> Result<Tree, Range<usize>> {
        self.build(&EVERYWHERE, most_bytes)
    }

    fn into_tree_around(self, wanted: &[Range<u32>]) -> Tree {
        self.build(wanted, usize::MAX).expect("no tree outgrows the address space")
    }

    /// Only the nodes that overlap or touch the `wanted` ranges of tokens, which ascend, get children.
    fn build(self, wanted: &[Range<u32>], most_bytes: usize) -> Result<Tree, Range<usize>> {
        let Self { tables, start, record: Record { codes, tokens } } = self;
        let room = most_bytes.saturating_sub(size_of_val(&*codes) + size_of_val(&*tokens));
        match build::build(&tables.compiled().shapes, &codes, wanted, room) {
            Ok((branches, children)) => Ok(Tree { tables, start, tokens, branches, children }),
            Err(read) => {
                let [start, end] = tokens[..read as usize].last().copied().unwrap_or_default();
                Err(start as usize..end as usize)
            }
        }
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Derivation").field("tokens", &self.record.tokens.len()).finish()
    }
}

/// The syntax tree of a text. It holds places in the text, not the text.
pub struct Tree {
    tables: Tables,
    start: NonterminalId,
    tokens: Vec<[Offset; 2]>,
    /// Each after its children, so the root is last.
    branches: Vec<Branch>,
    /// The children of one branch after those of another.
    children: Vec<Link>,
}

/// A list, or a node whose production was recorded.
struct Branch {
    /// Names no production if this is a list.
    code: Code,
    tokens: Range<u32>,
    /// Its children start where those of the branch before it end.
    children_end: u32,
}

/// The index of a branch or of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Link(u32);

impl Link {
    const TOKEN: u32 = 1 << 31;

    fn token(index: u32) -> Self {
        Self(index | Self::TOKEN)
    }

    fn index(self) -> usize {
        (self.0 & !Self::TOKEN) as usize
    }

    fn branch(self) -> Option<usize> {
        (self.0 & Self::TOKEN == 0).then_some(self.index())
    }
}

impl Tree {
    /// The node of the start nonterminal.
    pub fn root(&self) -> Node<'_> {
        let link = Link(self.branches.len() as u32 - 1);
        self.node(NodeId { link, symbol: Symbol::Nonterminal(self.start) })
    }

    /// How many tokens the text has, literals too.
    pub fn token_count(&self) -> usize {
        self.tokens.len()
    }

    /// Where a token lies in the text as written.
    pub fn token_span(&self, index: usize) -> Range<usize> {
        let [start, end] = self.tokens[index];
        start as usize..end as usize
    }

    /// Where a token of `text` ends with its padding, which can stand nowhere else. `next` is where
    /// the token after it starts.
    #[doc(hidden)]
    pub fn padded_end(&self, text: &str, index: usize, next: usize) -> usize {
        let span = self.token_span(index);
        span.end + padding_length(self.tables.grammar(), &text[span.clone()], &text[span.end..next])
    }

    /// The memory that it holds.
    #[doc(hidden)]
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.tokens) + size_of_val(&*self.branches) + size_of_val(&*self.children)
    }

    fn children_of(&self, branch: usize) -> &[Link] {
        let start = branch.checked_sub(1).map_or(0, |before| self.branches[before].children_end);
        &self.children[start as usize..self.branches[branch].children_end as usize]
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Tree").field("root", &self.root()).finish()
    }
}
