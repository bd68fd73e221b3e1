//! Moves what another tool says about an output to the place in the source that it came from.

use std::path::Path;

use metafront_languages::{Diagnostic, Label, Source};

use crate::{Error, Input, Layout, Options, Preprocessor};

impl Options {
    /// Reads and decodes a file, so that diagnostics can show it. It loses its byte-order mark.
    pub fn read_source(&self, file: &Path) -> Result<Source, Error> {
        Input::from(file).read_source(self)
    }
}

impl Preprocessor {
    /// Moves each of `diagnostics` from its place in the output of `source` to that in `source`. One
    /// that is in a template's own text goes to the construct that was rewritten, and names the rule.
    /// One whose text is not that output, as after an edit, stays where it is.
    pub fn trace_back<'d>(
        &self,
        source: &Source,
        diagnostics: impl IntoIterator<Item = &'d mut Diagnostic>,
    ) {
        let is_pretty = self.options.layout == Layout::Pretty;
        let mut expander = self.expander(&self.options.settings);
        let map = expander.source_map(source.name(), source.text(), is_pretty).ok();
        for diagnostic in diagnostics {
            let Some(Label { location, .. }) = &mut diagnostic.primary else { continue };
            if location.source.text() == source.text() {
                location.source = source.clone();
                continue;
            }
            let Some(map) = map.as_ref().filter(|map| map.output() == location.source.text())
            else {
                continue;
            };
            let origin = map.origin(location.span.start);
            *location = source.at(origin.span);
            for (name, rule) in origin.rules {
                let note = format!("this is in text that the rule `{name}` wrote");
                *diagnostic = diagnostic.clone().also(rule, "the rule").note(note);
            }
        }
    }
}
