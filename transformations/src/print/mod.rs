//! Turns values into text, in three steps: [`flatten`] lays them out in a row, [`order`] decides
//! which of the user's code stays where it was, and [`writer`] sets the text.

mod flatten;
mod lines;
mod order;
pub(crate) mod pretty;
mod writer;

use std::ops::Range;

use metafront_specificity::{ModeId, Tables};

use self::flatten::Content;
use crate::input::Input;
use crate::pass::Layout;
use crate::value::{Origin, ValueId, Values};

/// The output, and what is known of its structure.
pub(crate) struct Printed {
    pub(crate) text: String,
    /// What has to read back as one node. Sorted by start, the outer before the inner.
    pub(crate) marks: Vec<Mark>,
    /// Untouched list elements, far from any change, with their separators. Sorted.
    pub(crate) remote: Vec<Range<usize>>,
}

/// A rule's result, or what fills one of its gaps.
#[derive(Clone)]
pub(crate) struct Mark {
    pub(crate) span: Range<usize>,
    pub(crate) origin: Origin,
    pub(crate) is_result: bool,
}

/// Sets `root` as a text of the language of `tables`, whose start nonterminal has `mode`.
pub(crate) fn print(
    values: &Values,
    root: ValueId,
    input: Input,
    tables: &Tables,
    mode: ModeId,
    layout: Layout,
) -> Printed {
    let (atoms, mut marks) = flatten::flatten(values, root, mode, layout);
    let capacity = values.size(root).bytes.max(input.text.len());
    let (text, spans) = writer::write(&atoms, input, tables, mode, layout, capacity);

    for mark in &mut marks {
        mark.span = spans[mark.span.start].start..spans[mark.span.end - 1].end;
    }
    // A remote run is followed by an untouched element, with at most a separator between them.
    let mut remote = Vec::new();
    for (index, atom) in atoms.iter().enumerate() {
        if matches!(atom.content, Content::Run(run) if run.remote) {
            let separators = usize::from(atoms[index + 1].is_separator);
            remote.push(spans[index].start..spans[index + 1 + separators].start);
        }
    }
    Printed { text, marks, remote }
}
