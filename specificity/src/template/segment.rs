//! Parses within a *segment*, the text between two gaps of a template.
//!
//! No token reaches beyond its segment. An attractor that looks as far as the gap cannot be
//! decided, so each of its possible answers is tried.

use rustc_hash::FxHashMap;

use crate::analysis::rules::AttractorId;
use crate::budget;
use crate::parser::lookahead::Lookahead;
use crate::parser::round::{Choice, Cursor, Observer, Verdict};
use crate::scan::{Offset, Scanner, Unescaped};
use crate::tables::Compiled;

pub(super) struct Segment<'a> {
    pub(super) scanner: Scanner<'a>,
    /// Where it starts in the template.
    start: usize,
    text: &'a Unescaped<'a>,
    /// The reaches that an attractor may have, the likeliest first.
    reaches: FxHashMap<(AttractorId, Offset), Vec<Option<Offset>>>,
}

impl<'a> Segment<'a> {
    pub(super) fn new(tables: &'a Compiled, start: usize, text: &'a Unescaped<'a>) -> Self {
        Self {
            scanner: Scanner::new(tables, &text.text),
            start,
            text,
            reaches: FxHashMap::default(),
        }
    }

    pub(super) fn len(&self) -> Offset {
        self.scanner.text.len() as Offset
    }

    /// Where `offset` lies in the template.
    pub(super) fn written(&self, offset: Offset) -> usize {
        self.start + self.text.written(offset) as usize
    }

    /// Whatever the round at `cursor` may come to, the likeliest first.
    pub(super) fn choices(&mut self, cursor: Cursor) -> Vec<Choice> {
        let (mut choices, mut assumptions) = (Vec::<Choice>::new(), vec![Vec::new()]);
        while let Some(assumed) = assumptions.pop() {
            budget::spend(budget::LOOKUP + assumed.len().pow(2) + choices.len());
            match cursor.choose(&mut self.scanner, &assumed, &mut ()) {
                Ok(choice) if choices.contains(&choice) => {}
                Ok(choice) => choices.push(choice),
                Err(attractor) => {
                    for &reach in self.reaches(attractor, cursor).iter().rev() {
                        let verdict = Verdict { attractor, at: cursor.at, reach };
                        assumptions.push([&assumed[..], &[verdict]].concat());
                    }
                }
            }
        }
        choices
    }

    fn reaches(&mut self, attractor: AttractorId, cursor: Cursor) -> &[Option<Offset>] {
        let len = self.len();
        self.reaches.entry((attractor, cursor.at)).or_insert_with(|| {
            budget::spend(budget::LOOKUP);
            let mut watch = Watch { len, saw_end: false };
            let reach = Lookahead::default().ask(&mut self.scanner, attractor, cursor, &mut watch);
            match (reach, watch.saw_end) {
                (_, false) => vec![reach],
                (None, true) => vec![None, Some(Offset::MAX)],
                (Some(_), true) => vec![reach, None, Some(Offset::MAX)],
            }
        })
    }
}

struct Watch {
    len: Offset,
    saw_end: bool,
}

impl Observer for Watch {
    fn decided(&mut self, cursor: &Cursor, choice: Choice, _attractors: usize) {
        budget::spend(budget::LOOKUP);
        self.saw_end |= cursor.at == self.len && choice.token.is_some();
    }
}
