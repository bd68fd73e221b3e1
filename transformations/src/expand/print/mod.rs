//! Turns values into text, in three steps: [`flatten()`] lays them out in a row, [`order`] decides
//! which of the user's code stays on its lines, and [`writer`] writes the text. On the way,
//! [`bearers`] decides what gets each attached comment.

mod bearers;
mod flatten;
mod order;
mod writer;

use metafront_specificity::{ModeId, Tables};

use self::bearers::Bearers;
pub(crate) use self::flatten::Marked;
use self::flatten::{Event, flatten};
use self::order::Placed;
use self::writer::Writer;
use crate::emit::input::Input;
use crate::emit::marks::{Marks, Printed};
use crate::expand::source_map::Segment;
use crate::expand::value::{ValueId, Values};
use crate::rules::pass::Layout;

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
    let mut bearers = Bearers::new(&values.comments);
    if layout == Layout::KeptLines || values.comments.count() > 0 {
        flatten(values, root, mode, layout, |event| {
            bearers.survey(&event);
            if let (Event::Atom(atom), Layout::KeptLines) = (event, layout) {
                placed.extend(Placed::new(&atom));
            }
        });
    }
    let capacity = values.size(root).bytes.max(input.text.len());
    let mut writer =
        Writer::new(input, &values.comments, tables, layout, placed, capacity, segments);
    let mut marks = Marks::new();
    flatten(values, root, mode, layout, |event| {
        if let Some(comment) = bearers.comment(&event) {
            writer.add_comment(comment);
        }
        match event {
            Event::Atom(atom) => {
                if let Some(span) = writer.write(&atom) {
                    marks.add_tokens(&span);
                }
            }
            Event::MarkStart(piece) => marks.start(piece),
            Event::MarkEnd => marks.end(),
            Event::RemarkStart(_) | Event::RemarkEnd => {}
        }
    });
    Printed { text: writer.finish(mode), marks: marks.finish() }
}
