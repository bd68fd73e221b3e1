//! Collects the text of one generated file, token by token, with the marks that the read-back
//! checks.

use metafront_languages::Location;
use metafront_specificity::{RegularLanguage, Tables};

use super::data::Datum;
use super::program::{Blank, Space};
use crate::emit::join::parting;
use crate::emit::marks::{Marks, Printed};

/// The part of the data that a piece of output was made from, and the placeholder that made it.
pub(super) type MadeFrom<'r> = (Datum<'r>, &'r Location);

/// The memory that it takes to read an output back and lay it out: for each byte of it, and for each
/// token or mark.
const BYTES_PER_BYTE: usize = 4;
const BYTES_PER_PIECE: usize = 80;

pub(super) struct Output<'r> {
    tables: &'r Tables,
    text: String,
    /// What the outermost piece that starts at the next token allows before it.
    pending: Option<Space>,
    /// Whether the next token gets a space only if it would run into the last.
    is_tight: bool,
    lists: Vec<List<'r>>,
    marks: Marks<MadeFrom<'r>>,
    /// The tokens and marks so far.
    pieces: usize,
    last_token: std::ops::Range<usize>,
    /// The terminal of the last token, if that came from the data.
    last_terminal: Option<&'r RegularLanguage>,
    /// Where a token from the data has become one with its neighbour, as two texts of XML do.
    seams: Vec<usize>,
}

struct List<'r> {
    separator: Option<&'r str>,
    space: Space,
    is_empty: bool,
}

impl<'r> Output<'r> {
    pub(super) fn new(tables: &'r Tables) -> Self {
        Self {
            tables,
            text: String::new(),
            pending: None,
            is_tight: false,
            lists: Vec::new(),
            marks: Marks::new(),
            pieces: 0,
            last_token: 0..0,
            last_terminal: None,
            seams: Vec::new(),
        }
    }

    /// The memory that finishing this file will take, if it ends here.
    pub(super) fn bytes(&self) -> usize {
        self.text.len() * BYTES_PER_BYTE + self.pieces * BYTES_PER_PIECE
    }

    /// The space that stands before the next token, if `space` is that of a piece that starts here.
    pub(super) fn allow(&mut self, space: Space) -> Space {
        *self.pending.get_or_insert(space)
    }

    pub(super) fn token(
        &mut self,
        token: &str,
        space: Space,
        terminal: Option<&'r RegularLanguage>,
    ) {
        let before = self.pending.take().unwrap_or(space);
        let may_touch = std::mem::take(&mut self.is_tight) && before.blank != Blank::None;
        if !self.text.is_empty() && !self.text[self.last_token.end..].ends_with('\n') {
            let last = &self.text[self.last_token.clone()];
            let between = match may_touch {
                true => parting(self.tables, before.mode, last, "", token).unwrap_or_default(),
                false => before.blank.text().into(),
            };
            self.text.push_str(&between);
        }
        let start = self.text.len();
        self.text.push_str(token);
        let both = &self.text[self.last_token.start..];
        if start == self.last_token.end
            && terminal.iter().chain(&self.last_terminal).any(|it| it.contains(both))
        {
            self.seams.push(start);
        }
        (self.last_token, self.last_terminal) = (start..self.text.len(), terminal);
        self.pieces += 1;
        self.marks.add_tokens(&self.last_token);
    }

    pub(super) fn touch(&mut self) {
        self.is_tight = true;
    }

    /// `text` ends its line, so that it cannot swallow what follows.
    pub(super) fn comment(&mut self, text: &str) {
        self.text.extend([if self.text.is_empty() { "" } else { "\n" }, text, "\n"]);
    }

    pub(super) fn open_list(&mut self, separator: Option<&'r str>, space: Space) {
        self.lists.push(List { separator, space, is_empty: true });
    }

    pub(super) fn close_list(&mut self) {
        self.lists.pop();
    }

    pub(super) fn start_element(&mut self, from: MadeFrom<'r>) {
        if let Some(list) = self.lists.last_mut() {
            let (separator, space, was_empty) =
                (list.separator, list.space, std::mem::take(&mut list.is_empty));
            if let Some(separator) = separator.filter(|_| !was_empty) {
                self.token(separator, space, None);
            }
            self.allow(space);
        }
        self.start_mark(from);
    }

    pub(super) fn start_mark(&mut self, from: MadeFrom<'r>) {
        self.pieces += 1;
        self.marks.start(from);
    }

    pub(super) fn end_mark(&mut self) {
        let awaited_token = self.marks.await_token();
        self.marks.end();
        // The space was that of a piece that has turned out empty.
        self.pending.take_if(|_| awaited_token && !self.marks.await_token());
    }

    pub(super) fn finish(self) -> Printed<MadeFrom<'r>> {
        let is_seam = |offset| self.seams.binary_search(&offset).is_ok();
        let mut marks = self.marks.finish();
        marks.retain(|mark| !is_seam(mark.span.start) && !is_seam(mark.span.end));
        Printed { text: self.text, marks }
    }
}
