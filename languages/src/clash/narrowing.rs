//! Proposes to cure an overlap of two terminals by subtracting one from the other, as in
//! `R & ~<Other>`.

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
            fixes.extend(definitions(narrowed).filter_map(|it| self.narrow(it, kept)).flatten());
        }
        cures
    }

    /// The edits that subtract `kept` from `narrowed`: one by its name, and one by its expression,
    /// for when that name is not visible or would be circular.
    fn narrow(&self, narrowed: &Definition, kept: &Definition) -> Option<Vec<Fix>> {
        let (location, has_union) = self.expression(narrowed)?;
        if location.source.is_bundled() {
            return None;
        }
        let text = |location: &Location| location.source.text()[location.span.range()].to_owned();
        let own = if has_union { format!("( {} )", text(&location)) } else { text(&location) };
        let seen = self.names.find(Scope::Inside(narrowed.site.module), &kept.name);
        let named = seen.filter(|it| it.symbol == kept.symbol).map(|it| format!("<{}>", it.name));
        let spelt = self.expression(kept);
        let spelt = spelt.map(|(location, _)| format!("( {} )", text(&location)));
        let fix = |other: String| Fix {
            message: format!(
                "take `<{}>` out of `<{}>`, with `& ~{other}`",
                kept.name, narrowed.name
            ),
            edits: vec![Edit {
                location: location.clone(),
                replacement: format!("{own} & ~{other}"),
            }],
        };
        Some(named.into_iter().chain(spelt).map(fix).collect())
    }

    /// Where the regular expression of `terminal` is written, and whether it has a bare `|`.
    fn expression(&self, terminal: &Definition) -> Option<(Location, bool)> {
        let Location { source, span } = self.names.location(terminal.site);
        let (span, has_union) = Cursor::new(&source, self.limits).regex_after(span).ok()?;
        Some((source.at(span), has_union))
    }
}
