//! Builds *outlines*: trees that are complete only where they will be read, so that a huge text
//! with few places of interest takes little memory. Elsewhere a node has its kind and its tokens,
//! but no children.

use std::ops::Range;

use super::{Derivation, ProductionSet, Tree};
use crate::tables::Code;

/// A token, a node or a list, which no production has taken yet.
#[derive(Clone, Copy)]
struct Operand {
    first_token: u32,
    uses_sought: bool,
}

impl Derivation {
    /// Builds a tree that has all of each node which is one of `roots` and uses one of `sought`, and
    /// the children of the nodes above it. Any other node may lack its children.
    #[doc(hidden)]
    pub fn into_outline_of(self, roots: &ProductionSet, sought: &ProductionSet) -> Tree {
        let whole = self.outermost(roots, sought);
        self.into_tree_around(&whole)
    }

    /// [`Self::into_outline_of`], with a bound on its memory as in [`Self::into_tree_within`].
    #[doc(hidden)]
    pub fn into_outline_within(
        self,
        roots: &ProductionSet,
        sought: &ProductionSet,
        most_bytes: usize,
    ) -> Result<Tree, Range<usize>> {
        let whole = self.outermost(roots, sought);
        self.build(&whole, most_bytes)
    }

    /// Builds a tree that has the children of each node which holds a byte at one of `offsets`.
    /// Those ascend. Any other node may lack its children.
    pub fn into_outline_at(self, offsets: impl IntoIterator<Item = usize>) -> Tree {
        let token = |offset| self.record.tokens.partition_point(|it| (it[0] as usize) < offset);
        let mut places: Vec<_> =
            offsets.into_iter().map(token).map(|it| it as u32..it as u32).collect();
        places.dedup();
        self.into_tree_around(&places)
    }

    /// The tokens of the outermost nodes that are among `roots` and use one of `sought`.
    fn outermost(&self, roots: &ProductionSet, sought: &ProductionSet) -> Vec<Range<u32>> {
        let shapes = &self.tables.compiled().shapes;
        let (mut found, mut operands) = (Vec::<Range<u32>>::new(), Vec::<Operand>::new());
        let mut tokens = 0;
        for &code in &self.record.codes {
            let taken = shapes.operands(code);
            let mut whole = Operand { first_token: tokens, uses_sought: sought.has(code) };
            for part in operands.drain(operands.len() - taken..).rev() {
                whole = Operand { uses_sought: whole.uses_sought | part.uses_sought, ..part };
            }
            operands.push(whole);
            tokens += u32::from(code == Code::TOKEN);
            if whole.uses_sought && roots.has(code) {
                while found.pop_if(|inner| inner.start >= whole.first_token).is_some() {}
                found.push(whole.first_token..tokens);
            }
        }
        found
    }
}
