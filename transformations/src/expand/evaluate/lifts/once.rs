//! Drops each `lift once` whose list got the same text before.
//!
//! Texts are compared token by token, and up to a renaming of their fresh names. The names of a parcel
//! that is dropped are changed to those of its twin, so the code that uses them still finds them. A
//! name that has arrived somewhere is fixed, and equals only itself from then on. Two names of one
//! use of a rule never become one.

use metafront_specificity::NodeId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::super::Machine;
use super::super::frames::FrameId;
use super::Parcel;
use crate::emit::allowance::OverLimit;
use crate::expand::value::{Address, Shape, Value, ValueId};

/// The memory that it takes to compare a text, for each of its bytes.
const COMPARING_WEIGHT: usize = 32;

/// A token of a text.
#[derive(PartialEq, Eq, Hash)]
enum Word<'v> {
    Text(&'v str),
    /// A fresh name, by the order in which those of its text first occur.
    Fresh(usize),
    /// A port that is yet to be filled.
    Port(ValueId),
}

/// The texts that one list gets and that differ only in their fresh names have one of these.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Form(usize);

/// The fresh names of the parcels that have arrived.
#[derive(Default)]
struct Arrivals {
    /// For each name that is fixed, that which it has to be spelt like.
    fixed: FxHashMap<ValueId, ValueId>,
    /// The spellings that the names of each sender have.
    taken: FxHashSet<(FrameId, ValueId)>,
    names: Vec<Vec<ValueId>>,
    /// Indexes into `names`: all of a form, and all of it that have a certain name.
    index: FxHashMap<(Form, Option<ValueId>), Vec<usize>>,
}

impl Machine<'_> {
    /// `parcels` are in the order in which they arrive.
    pub(super) fn drop_repeats(&mut self, parcels: &mut Vec<Parcel>) -> Result<(), OverLimit> {
        let once = parcels.iter().filter(|it| it.lift.route.is_once);
        let lists: FxHashSet<NodeId> = once.map(|it| it.list).collect();
        if lists.is_empty() {
            return Ok(());
        }
        for parcel in parcels.iter() {
            let size = self.values.size(parcel.value);
            self.afford(size.bytes + size.parts, COMPARING_WEIGHT)?;
        }
        let addresses: FxHashSet<Address> = parcels.iter().map(|it| it.address).collect();
        let (mut forms, mut arrivals, mut steps) = (FxHashMap::default(), Arrivals::default(), 0);
        parcels.retain(|parcel| {
            let (words, names) = self.words(parcel.value, &addresses);
            // Where nothing is lifted `once`, only the names count.
            let words = if lists.contains(&parcel.list) { words } else { Vec::new() };
            let next = Form(forms.len());
            let form = *forms.entry((parcel.list, words)).or_insert(next);
            let is_repeat = parcel.lift.route.is_once
                && arrivals.merge(parcel.sender, form, &names, &mut steps);
            if !is_repeat {
                arrivals.add(form, &names);
            }
            arrivals.taken.extend(names.iter().map(|it| (parcel.sender, arrivals.fixed[it])));
            !is_repeat
        });
        for (name, model) in arrivals.fixed {
            self.values.respell(name, model);
        }
        self.spend(steps)
    }

    /// The tokens of `root`, and its fresh names. Only the ports of these `addresses` will be filled.
    fn words(
        &self,
        root: ValueId,
        addresses: &FxHashSet<Address>,
    ) -> (Vec<Word<'_>>, Vec<ValueId>) {
        let (mut words, mut names, mut numbers) = (Vec::new(), Vec::new(), FxHashMap::default());
        // Each has the separator that stands before it, and that between its elements.
        let mut waiting = vec![(root, None, None)];
        while let Some((value, before, between)) = waiting.pop() {
            words.extend(before.map(Word::Text));
            match &self.values[value] {
                Value::Copy(run) => {
                    words.extend(run.tokens().map(|it| Word::Text(self.input.token(it))))
                }
                Value::Phrase(it) => {
                    words.extend(it.tokens.iter().map(|span| Word::Text(&it.text[span.clone()])))
                }
                Value::Token(text) if !self.lifts.changeable.contains(&value) => {
                    words.push(Word::Text(text))
                }
                Value::Token(_) => {
                    words.push(Word::Fresh(*numbers.entry(value).or_insert_with(|| {
                        names.push(value);
                        names.len() - 1
                    })))
                }
                Value::Group(group) => {
                    let port = self.values.port(value).filter(|it| addresses.contains(&it.address));
                    words.extend(port.map(|_| Word::Port(value)));
                    let (first, mut has_text) = (waiting.len(), false);
                    for part in self.values.parts(group) {
                        let is_text = self.values.size(part.value).bytes > 0;
                        waiting.push(match group.shape {
                            Shape::Remarked(_) => (part.value, None, between),
                            Shape::Node => (part.value, None, part.separator),
                            Shape::List { .. } => {
                                (part.value, between.filter(|_| has_text && is_text), between)
                            }
                        });
                        has_text |= is_text;
                    }
                    waiting[first..].reverse();
                }
            }
        }
        (words, names)
    }
}

impl Arrivals {
    fn add(&mut self, form: Form, names: &[ValueId]) {
        let names = Vec::from_iter(names.iter().map(|&it| *self.fixed.entry(it).or_insert(it)));
        for name in names.iter().copied().map(Some).chain([None]) {
            self.index.entry((form, name)).or_default().push(self.names.len());
        }
        self.names.push(names);
    }

    /// Gives `names` those of an earlier text of `form`, if there is one that the fixed ones allow.
    fn merge(&mut self, sender: FrameId, form: Form, names: &[ValueId], steps: &mut usize) -> bool {
        let fixed = Vec::from_iter(names.iter().map(|it| self.fixed.get(it).copied()));
        let with = |name| self.index.get(&(form, name)).map_or(&[][..], Vec::as_slice);
        let fewest = fixed.iter().copied().chain([None]).map(with).min_by_key(|it| it.len());
        let fits = |twin: &&Vec<ValueId>| {
            *steps += twin.len();
            fixed.iter().zip(*twin).all(|(own, other)| match own {
                Some(own) => own == other,
                None => !self.taken.contains(&(sender, *other)),
            })
        };
        let twin = fewest.into_iter().flatten().map(|&it| &self.names[it]).find(fits);
        self.fixed.extend(names.iter().copied().zip(twin.into_iter().flatten().copied()));
        twin.is_some()
    }
}
