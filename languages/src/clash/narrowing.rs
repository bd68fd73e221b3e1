//! Proposes to cure an overlap of two terminals by subtracting one from the other, as in
//! `R & ~<Other>`.

use std::collections::BTreeSet;

use metafront_specificity::{Symbol, TerminalId};

use super::{Cures, Ties};
use crate::diagnostic::{Edit, Fix};
use crate::names::{Definition, Scope};
use crate::read::Cursor;
use crate::source::Location;

impl Ties<'_> {
    /// The ways to narrow either terminal, those for the first one first.
    pub(crate) fn narrowings(&self, [own, other]: [TerminalId; 2]) -> Cures {
        let definitions = |terminal| {
            self.names
                .definitions()
                .iter()
                .filter(move |it| it.symbol == Symbol::Terminal(terminal))
        };
        // The texts that both match go to the one that is kept, which is for the author to choose.
        let mut cures = Cures::default();
        for (fixes, (narrowed, kept)) in cures.iter_mut().zip([(own, other), (other, own)]) {
            let Some(kept) = definitions(kept).next() else { continue };
            fixes.extend(definitions(narrowed).flat_map(|it| self.narrow(it, kept)));
        }
        cures
    }

    /// The edit that takes `keywords` out of a terminal.
    pub(super) fn reservation(
        &self,
        terminal: TerminalId,
        keywords: &BTreeSet<String>,
    ) -> Option<Fix> {
        let narrowed =
            self.names.definitions().iter().find(|it| it.symbol == Symbol::Terminal(terminal))?;
        let quoted = Vec::from_iter(keywords.iter().map(|it| format!("{it:?}")));
        let subtracted = format!("( {} )", quoted.join(" | "));
        self.subtract(narrowed, "the keywords", &subtracted)
    }

    /// The edits that subtract `kept` from `narrowed`: one by its name, and one by its expression,
    /// for when that name is not visible or would be circular.
    fn narrow(&self, narrowed: &Definition, kept: &Definition) -> Vec<Fix> {
        let seen = self.names.find(Scope::Inside(narrowed.site.module), &kept.name);
        let named = seen.filter(|it| it.symbol == kept.symbol).map(|it| format!("<{}>", it.name));
        let spelt =
            self.expression(kept).map(|(location, _)| format!("( {} )", written(&location)));
        let fix = |other: String| self.subtract(narrowed, &format!("`<{}>`", kept.name), &other);
        named.into_iter().chain(spelt).filter_map(fix).collect()
    }

    /// The edit that takes `what`, which is written as `other`, out of `narrowed`.
    fn subtract(&self, narrowed: &Definition, what: &str, other: &str) -> Option<Fix> {
        let (location, has_union) =
            self.expression(narrowed).filter(|it| !it.0.source.is_bundled())?;
        let own = written(&location);
        let replacement =
            if has_union { format!("( {own} ) & ~{other}") } else { format!("{own} & ~{other}") };
        let message = format!("take {what} out of `<{}>`, with `& ~{other}`", narrowed.name);
        Some(Fix { message, edits: vec![Edit { location, replacement }] })
    }

    /// Where the regular expression of `terminal` is written, and whether it has a bare `|`.
    fn expression(&self, terminal: &Definition) -> Option<(Location, bool)> {
        let Location { source, span } = self.names.location(terminal.site);
        let (span, has_union) = Cursor::new(&source, self.limits).regex_after(span).ok()?;
        Some((source.at(span), has_union))
    }
}

fn written(location: &Location) -> &str {
    &location.source.text()[location.span.range()]
}
