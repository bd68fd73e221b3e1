//! Defines typed indexes, so that one kind of number cannot be used for another, and the vector and
//! the interner that hand them out.
//!
//! The ids of a production and its items are here, below `grammar`, because limits name them too.

use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::budget;

pub(crate) trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! id {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        $visibility struct $name(u32);

        impl $name {
            /// Its number, counted from 0 in the order of creation.
            $visibility fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::ids::Id for $name {
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            fn index(self) -> usize {
                $name::index(self)
            }
        }
    };
}
pub(crate) use id;

id! {
    /// A production of a [`Grammar`](crate::Grammar).
    pub ProductionId
}

/// An item of a production's right-hand side, or the end of that production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ItemPlace {
    /// The production.
    pub production: ProductionId,
    /// An index into its items. Their count stands for the production's end.
    pub item: usize,
}

/// A vector that only one kind of id can index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct IdVec<I, T> {
    values: Vec<T>,
    index: PhantomData<I>,
}

impl<I: Id, T> IdVec<I, T> {
    pub(crate) fn push(&mut self, value: T) -> I {
        self.values.push(value);
        I::new(self.values.len() - 1)
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn ids(&self) -> impl ExactSizeIterator<Item = I> + use<I, T> {
        (0..self.len()).map(I::new)
    }

    pub(crate) fn values(&self) -> std::slice::Iter<'_, T> {
        self.values.iter()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (I, &T)> {
        self.ids().zip(&self.values)
    }

    pub(crate) fn map<U>(&self, convert: impl FnMut(&T) -> U) -> IdVec<I, U> {
        self.values.iter().map(convert).collect()
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        std::iter::empty().collect()
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<V: IntoIterator<Item = T>>(values: V) -> Self {
        Self { values: values.into_iter().collect(), index: PhantomData }
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.values[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.values[id.index()]
    }
}

/// Gives equal values one id.
#[derive(Clone, Debug)]
pub(crate) struct Interner<I, T> {
    values: IdVec<I, T>,
    ids: FxHashMap<T, I>,
}

impl<I: Id, T: Clone + Eq + Hash> Interner<I, T> {
    pub(crate) fn intern(&mut self, value: T) -> I {
        budget::spend(budget::LOOKUP);
        *self.ids.entry(value).or_insert_with_key(|value| {
            // It is held twice, in tables that double as they grow.
            budget::keep(2 * (budget::weight(value) + size_of::<T>()));
            self.values.push(value.clone())
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn into_values(self) -> IdVec<I, T> {
        self.values
    }
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { values: IdVec::default(), ids: FxHashMap::default() }
    }
}

impl<I: Id, T> Index<I> for Interner<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.values[id]
    }
}
