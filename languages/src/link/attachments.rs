//! Links `attach`, which says that some of the skipped text is comments that belong to a node.

use metafront_specificity::{NonterminalId, Regex as Compiled, RegularLanguage};
use rustc_hash::FxHashSet;

use super::{Linker, Unit};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{Declaration, Name};

impl Linker<'_> {
    /// The module's nonterminals have to be declared, since each has its `omit`.
    pub(super) fn add_attachments(&mut self, unit: &Unit<'_>) {
        for declaration in &unit.syntax.declarations {
            let Declaration::Attach { comments, written } = declaration else { continue };
            for used in comments.terminals() {
                self.refer_to_terminal(unit, used, []);
            }
            let lowered = self.lower(unit.id, comments, None);
            let Some(language) = lowered.and_then(|it| self.compile(unit, written, &it)) else {
                continue;
            };
            match self.check_omitted(unit, written, &language) {
                Some(error) => self.diagnostics.push(error),
                None => self.attached.push(language),
            }
        }
    }

    /// An error, unless some `omit` of the module skips `comments`. It may end one of them early,
    /// as `"/*" .. "*/"` does the text `/**/ */` of `"/**" .. "*/"`.
    fn check_omitted(
        &mut self,
        unit: &Unit<'_>,
        written: &Name,
        comments: &RegularLanguage,
    ) -> Option<Diagnostic> {
        let grammar = &self.grammar;
        let is_seen = |id: &NonterminalId| {
            self.names.sees(unit.scope(), self.sites.nonterminals[id.index()].module)
        };
        let modes: FxHashSet<_> =
            grammar.nonterminals().filter(is_seen).map(|id| grammar[id].mode).collect();
        let omits = (modes.into_iter().map(|mode| &grammar[mode].omit))
            .chain([&self.inheritance[&unit.id].omit]);
        let omitted = Compiled::Union(omits.cloned().map(Compiled::Language).collect());

        let not = |regex| Compiled::Complement(Box::new(regex));
        let among =
            |regex| Compiled::Intersection(vec![Compiled::Language(comments.clone()), regex]);
        let some_text = || not(Compiled::Text(String::new()));
        let start = Compiled::Intersection(vec![omitted.clone(), some_text()]);
        let started = Compiled::Sequence(vec![start, Compiled::Intersection(Vec::new())]);
        let is_ever_skipped = !self.compile(unit, written, &among(omitted))?.is_empty();
        let stray = match is_ever_skipped {
            true => Some(self.compile(unit, written, &among(not(started)))?.shortest()?),
            false => comments.shortest(),
        };

        let message = format!("`attach` needs a part of `omit`, and `{}` is none", written.text);
        let label = stray.map_or("it matches no text".to_owned(), |text| {
            format!("it matches {text:?}, which is not skipped")
        });
        let error = Diagnostic::new(Code::UndefinedName, message);
        let cure =
            "only skipped text can be a comment: add it to `omit`, as `omit = { <omit> | … }`";
        Some(error.at(self.location(unit, written.span), label).note(cure))
    }
}
