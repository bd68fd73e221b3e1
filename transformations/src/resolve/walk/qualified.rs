//! Resolves `Module.Name`, which is two names: a module, and one of the things that it has.
//!
//! The second is looked up in the same scopes as a plain name, less all that the module does not see.

use metafront_languages::Site;
use metafront_languages::syntax::Name;
use metafront_specificity::budget;

use super::Walker;
use crate::resolve::names::{Choice, Choices, Kind};
use crate::resolve::scopes::Declared;

impl<'m> Walker<'_, 'm> {
    /// As [`Self::refer_offering`], for a name that may be qualified.
    pub(super) fn refer_to_name(
        &mut self,
        name: &Name,
        meant: Vec<Choices>,
        offered: Vec<Choices>,
    ) {
        let Some((qualifier, plain)) = name.qualified() else {
            return self.refer_offering(name.span, meant, offered);
        };
        let modules = self.modules.reach(self.module).into_iter();
        let modules = modules.map(|it| (it, &self.modules.graph[it].grammar().name));
        let modules: Choices =
            modules.map(|(it, name)| Choice::new(it, name, Kind::Module)).collect();
        budget::keep(2 * size_of_val(&*modules));
        self.refer_offering(qualifier.span, vec![modules.clone()], vec![modules]);

        let seen = self.modules.with_bases(self.modules.qualifiers(self.module, &qualifier.text));
        let transformers = self.transformers_of(name);
        let is_seen = |choice: &&Choice| match (choice.kind, choice.site) {
            (Kind::Transformer, site) => transformers.iter().any(|&it| Some(site_of(it)) == site),
            (_, site) => site.is_some_and(|it| seen.contains(&it.module)),
        };
        // A transformer that another hides is in its scope under its qualified name.
        let plainly = |it: &Choice| Choice {
            name: it.name.rsplit('.').next().unwrap_or_default().to_owned(),
            ..it.clone()
        };
        let narrow = |scope: &Choices| {
            budget::spend(scope.len() * (1 + transformers.len()));
            let narrowed = Choices::from_iter(scope.iter().filter(is_seen).map(plainly));
            budget::keep(2 * size_of_val(&*narrowed));
            narrowed
        };
        let [meant, offered] = [meant, offered].map(|it| it.iter().map(narrow).collect());
        self.refer_offering(plain.span, meant, offered);
    }

    /// The site of a plain name, or of the second part of a qualified one.
    pub(super) fn site_of_plain(&self, name: &Name) -> Site {
        self.site(name.qualified().map_or(name.span, |(_, plain)| plain.span))
    }

    /// The declared transformer that a plain or a qualified `name` means.
    pub(super) fn transformer_called(&self, name: &str) -> Option<Declared<'m>> {
        let name = Name { text: name.to_owned(), span: (0..name.len()).into() };
        let is_called = |(_, it): &Declared| it.name.text == name.plain();
        budget::spend(self.declared.len());
        match name.qualified() {
            Some(_) => self.transformers_of(&name).into_iter().find(is_called),
            None => self.declared.iter().copied().find(is_called),
        }
    }

    /// The transformers that the qualifier of `name` has. If it has none of that name, `Json.Member`
    /// is a nonterminal, and as a transformer it is the one called `Member` that reads it.
    fn transformers_of(&self, name: &Name) -> Vec<Declared<'m>> {
        let Some((qualifier, plain)) = name.qualified() else { return Vec::new() };
        let mut found = Vec::new();
        for module in self.modules.qualifiers(self.module, &qualifier.text) {
            let own = self.modules.with_bases([module]);
            found.extend(
                self.scopes.transformers(module).into_iter().filter(|it| own.contains(&it.0)),
            );
        }
        let is_called = |(_, it): &Declared| it.name.text == plain.text;
        if !found.iter().any(is_called) {
            let named = self.scopes.called(self.source_scope(), &name.text);
            let reads_it =
                |&it: &Declared| self.scopes.sources(it).iter().any(|it| named.contains(it));
            found.extend(self.declared.iter().copied().filter(is_called).filter(reads_it));
        }
        found
    }
}

fn site_of((module, written): Declared) -> Site {
    Site { module, span: written.name.span }
}
