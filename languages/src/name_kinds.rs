//! Holds what a grammar's `names` declarations say about the names in its programs: which tokens
//! declare a name, which use one, and how far a name is seen. Parsing ignores all of it.

use metafront_specificity::ProductionId;
use serde::{Deserialize, Serialize};

use crate::language::Language;

/// What a child of a production has to do with a kind of name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum NameRole {
    /// `declared by`: its token declares a name.
    Declares,
    /// `used by`: its token uses a name.
    Uses,
    /// `within`: its node is a scope, and it sees the names of that scope that come before it.
    Within,
    /// `throughout`: its node is a scope, and it sees all the names of that scope.
    Throughout,
    /// `not in`: it sees no name from outside.
    Blind,
}

/// One kind of name, such as variables or labels. Names of different kinds never meet.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NameKind {
    /// What the grammar calls it.
    pub name: String,
    /// The children that have a role: each by its production, and its index there.
    pub roles: Vec<(ProductionId, usize, NameRole)>,
}

impl Language {
    /// The kinds of name that its modules mark.
    #[doc(hidden)]
    pub fn name_kinds(&self) -> &[NameKind] {
        &self.sites.name_kinds
    }
}
