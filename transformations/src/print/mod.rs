//! Turns values into text, in three steps: [`flatten()`] lays them out in a row, [`order`] decides
//! which of the user's code stays where it was, and [`writer`] sets the text.

mod flatten;
mod lines;
mod order;
pub(crate) mod pretty;
mod writer;

use std::ops::Range;

use metafront_specificity::{ModeId, Tables};

use self::flatten::{Atom, Content, Event, flatten};
use self::order::Placed;
use self::writer::Writer;
use crate::input::Input;
use crate::pass::Layout;
use crate::source_map::Segment;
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
) -> Printed {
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
    let mut spans = Spans::default();
    flatten(values, root, mode, layout, |event| match event {
        Event::Atom(atom) => spans.add_atom(&atom, writer.write(&atom)),
        Event::MarkStart { origin, is_result } => spans.start_mark(origin, is_result),
        Event::MarkEnd => spans.end_mark(),
    });
    Printed { text: writer.finish(mode), marks: spans.marks, remote: spans.remote }
}

/// Notes where marks and remote runs stand, while the text is written.
#[derive(Default)]
struct Spans {
    marks: Vec<Mark>,
    /// The marks from this one on start at the next token.
    unstarted: usize,
    /// The marks that have not ended, the innermost last.
    open: Vec<usize>,
    text_end: usize,
    remote: Vec<Range<usize>>,
    /// A remote run reaches up to the element that follows it.
    remote_start: Option<usize>,
}

impl Spans {
    fn add_atom(&mut self, atom: &Atom, span: Option<Range<usize>>) {
        let Some(span) = span else { return };
        for mark in &mut self.marks[self.unstarted..] {
            mark.span = span.start..span.start;
        }
        (self.unstarted, self.text_end) = (self.marks.len(), span.end);
        if !atom.is_separator {
            self.remote.extend(self.remote_start.take().map(|start| start..span.start));
        }
        if matches!(atom.content, Content::Run(run) if run.remote) {
            self.remote_start = Some(span.start);
        }
    }

    fn start_mark(&mut self, origin: Origin, is_result: bool) {
        self.open.push(self.marks.len());
        self.marks.push(Mark { span: self.text_end..self.text_end, origin, is_result });
    }

    fn end_mark(&mut self) {
        let innermost = self.open.pop().expect("a mark ends after it starts");
        self.marks[innermost].span.end = self.text_end;
    }
}
