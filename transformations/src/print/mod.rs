//! Turns values into text, in three steps: [`flatten()`] lays them out in a row, [`order`] decides
//! which of the user's code stays where it was, and [`writer`] sets the text.
//!
//! Template modules have no user's code to place, so they use only [`Marks`] and [`parting`].

mod flatten;
mod lines;
mod marks;
mod order;
pub(crate) mod pretty;
mod writer;

use std::borrow::Cow;

use metafront_specificity::{ModeId, Tables};

pub(crate) use self::flatten::Marked;
use self::flatten::{Event, flatten};
pub(crate) use self::marks::{Mark, Marks};
use self::order::Placed;
use self::writer::Writer;
use crate::input::Input;
use crate::pass::Layout;
use crate::source_map::Segment;
use crate::value::{ValueId, Values};

/// The output, and what is known of its structure.
pub(crate) struct Printed<Piece> {
    pub(crate) text: String,
    /// What has to read back as one node. Sorted by start, the outer before the inner.
    pub(crate) marks: Vec<Mark<Piece>>,
}

/// Sets `root` as a text of the language of `tables`, whose start nonterminal has `mode`. If there
/// are `segments`, it adds to them where each part came from.
pub(crate) fn print(
    values: &Values,
    root: ValueId,
    input: Input,
    tables: &Tables,
    mode: ModeId,
    layout: Layout,
    segments: Option<&mut Vec<Segment>>,
) -> Printed<Marked> {
    let mut placed = Vec::new();
    if layout == Layout::KeptLines {
        flatten(values, root, mode, layout, |event| {
            if let Event::Atom(atom) = event {
                placed.extend(Placed::new(&atom));
            }
        });
    }
    let capacity = values.size(root).bytes.max(input.text.len());
    let mut writer = Writer::new(input, tables, layout, placed, capacity, segments);
    let mut marks = Marks::new();
    flatten(values, root, mode, layout, |event| match event {
        Event::Atom(atom) => {
            if let Some(span) = writer.write(&atom) {
                marks.add_tokens(&span);
            }
        }
        Event::MarkStart(piece) => marks.start(piece),
        Event::MarkEnd => marks.end(),
    });
    Printed { text: writer.finish(mode), marks: marks.finish() }
}

/// What keeps two tokens apart in `mode`. It is empty if the mode omits nothing.
pub(crate) fn parting(tables: &Tables, mode: ModeId) -> Cow<'static, str> {
    match tables.omits(mode, " ") {
        true => " ".into(),
        false => tables.grammar()[mode].omit.shortest().unwrap_or_default().into(),
    }
}
