//! Finds the classes of token at which a row of the parse table can change.
//!
//! A grammar with many keywords has as many classes, but a round tells few of them apart: a keyword
//! that it does not see is to it like any other name. Playing the round once for each stretch of
//! such classes keeps the cost of a row from growing with the whole grammar.

use super::Class;
use crate::analysis::lexicon::Lexicon;
use crate::budget;
use crate::set::Set;

pub(super) struct Stretches {
    /// Where a stretch starts in a round that sees no literal.
    starts: Vec<Class>,
    /// For each literal, the classes that hold it or that it may match less than.
    of_literal: Vec<Vec<Class>>,
    classes: Class,
}

impl Stretches {
    /// `shorter` has, for each class, the terminals that may match less.
    pub(super) fn new(
        lexicon: &Lexicon,
        shorter: &[Set],
        literals: &Set,
        terminals: usize,
    ) -> Self {
        let (mut starts, mut of_literal) = (Vec::new(), vec![Vec::new(); terminals]);
        let mut previous = None;
        for (number, (class, shorter)) in (0..).zip(lexicon.classes.iter().zip(shorter)) {
            let mut others = Vec::new();
            for terminal in class.iter().map(|it| it.index()).chain(shorter.iter()) {
                budget::keep(2 * size_of::<Class>());
                if literals.contains(terminal) {
                    of_literal[terminal].push(number);
                } else {
                    others.push(terminal);
                }
            }
            // Where a shorter match is visible, traps count too, so the class stands alone.
            let kind = shorter.is_inside(literals).then_some(others);
            starts.extend((kind.is_none() || kind != previous).then_some(number));
            previous = kind;
        }
        Self { starts, of_literal, classes: lexicon.classes.len() as Class }
    }

    /// The first and last class of each stretch that is all one to a round that sees `visible`.
    pub(super) fn of_row(&self, visible: &Set) -> Vec<[Class; 2]> {
        let apart = visible.iter().flat_map(|terminal| &self.of_literal[terminal]);
        let mut starts: Vec<_> = apart.flat_map(|&class| [class, class + 1]).collect();
        starts.extend(self.starts.iter().chain([&self.classes]));
        budget::spend(budget::LOOKUP + 2 * starts.len());
        starts.sort_unstable();
        starts.dedup();
        starts.windows(2).map(|pair| [pair[0], pair[1] - 1]).collect()
    }
}
