//! Tells that a grammar and an extension of it read a text alike, without building either tree.

use super::Derivation;
use crate::budget;
use crate::grammar::ProductionId;
use crate::tables::{Code, Tables};

/// What the codes of an extension are in its base.
pub struct Likeness {
    /// By production. It is empty if the two do not record the same productions, since equal
    /// derivations may then stand for different trees.
    in_base: Vec<Option<ProductionId>>,
}

impl Likeness {
    /// `in_base` has, for each production of `extended`, the same one in `base`.
    pub fn new(base: &Tables, extended: &Tables, in_base: &[Option<ProductionId>]) -> Self {
        let [old, new] = [base, extended].map(|it| &it.compiled().shapes.of);
        let record_alike = (new.values().zip(in_base))
            .all(|(shape, id)| id.is_none_or(|id| old[id].is_recorded == shape.is_recorded));
        Self { in_base: if record_alike { in_base.to_vec() } else { Vec::new() } }
    }

    /// Whether the two surely have the same tree. If not, only their trees can tell.
    pub fn is_certain(&self, base: &Derivation, extended: &Derivation) -> bool {
        let (old, new) = (&base.record, &extended.record);
        let in_base = |&code: &Code| match code.production() {
            Some(production) => self.in_base[production.index()].map(Code::of),
            None => Some(code),
        };
        budget::spend(old.codes.len());
        !self.in_base.is_empty()
            && old.tokens == new.tokens
            && new.codes.iter().map(in_base).eq(old.codes.iter().copied().map(Some))
    }
}
