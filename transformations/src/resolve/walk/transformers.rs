//! Resolves the names in `transform` declarations and in lexical rules.

use metafront_languages::Scope;
use metafront_languages::syntax::{ItemKind, Name};

use super::Walker;
use crate::resolve::names::{Choice, Choices, Kind, called};
use crate::resolve::scopes::{Declared, WrittenType};
use crate::syntax::{Bracketed, LexicalRule, Transformation, Transformer, TypeName};

/// The types that are no part of a language.
pub(super) const PLAIN_TYPES: [&str; 3] = ["text", "number", "boolean"];

impl<'m> Walker<'_, 'm> {
    pub(super) fn transformation(&mut self, written: &Transformation) {
        written.transformers.iter().for_each(|it| self.transformer(it));
        written.lexical_rules.iter().for_each(|it| self.lexical_rule(it));
        written.rules.iter().for_each(|it| self.rule(it));
    }

    pub(super) fn transformer(&mut self, written: &Transformer) {
        self.declare(&written.name, Kind::Transformer, None);
        for source in &written.sources {
            self.refer_to_type(source, self.scopes.symbols(self.source_scope()));
        }
        for (of_type, name) in &written.parameters {
            self.sort(of_type);
            self.declare(name, Kind::Parameter, Some(WrittenType::from(of_type).to_string()));
        }
        for result in &written.results {
            self.sort(&result.of_type);
            let of_type = WrittenType::from(&result.of_type).to_string();
            result.name.as_ref().map(|name| self.declare(name, Kind::Result, Some(of_type)));
            if let Some(by) = &result.combined_by {
                self.refer(
                    by,
                    [Choice::built_in(["sum", "max", "min", "any", "all"], Kind::Function)],
                );
            }
        }
    }

    pub(super) fn lexical_rule(&mut self, written: &LexicalRule) {
        let (lexical, mut binders) = (self.lexicals.clone(), Vec::new());
        self.refer(&written.transformer, [self.transformers.clone()]);
        for item in &written.items {
            let ItemKind::Child(child) = &item.kind else { continue };
            self.note_call(&written.transformer, &child.symbol);
            self.refer_to_type(
                &child.symbol,
                [lexical.clone(), self.scopes.terminals(self.source_scope())],
            );
            let callee = self.transformer_called(&child.symbol.text);
            let result = callee.and_then(|(_, it)| it.results.first());
            let of_type = result.map_or(&child.symbol, |it| &it.of_type.symbol).text.clone();
            binders.extend(
                child.binder.as_ref().map(|it| self.declare(it, Kind::Variable, Some(of_type))),
            );
        }
        let binders = Choices::from(binders);
        for Bracketed { name: gap, is_closed } in Bracketed::all(self.file(), written.template.text)
        {
            let is_gap = is_closed && called(&binders, &gap.text).next().is_some();
            let meant = Vec::from_iter(is_gap.then(|| binders.clone()));
            self.refer_offering(gap.span, meant, vec![binders.clone()]);
        }
    }

    /// The type of a value: one of the target, or else a plain one.
    pub(super) fn sort(&mut self, written: &TypeName) {
        let target = self.modules.graph[self.module].transformation();
        let symbols = target.map(|_| self.scopes.symbols(self.target_scope()));
        let mut among = Vec::from_iter(symbols.into_iter().flatten());
        among.push(Choice::built_in(PLAIN_TYPES, Kind::Keyword));
        self.refer_to_type(&written.symbol, among);
    }

    pub(super) fn source_scope(&self) -> Scope {
        self.modules.source_scope(self.module)
    }

    pub(super) fn target_scope(&self) -> Scope {
        Scope::Outside(self.modules.target(self.module))
    }
}

pub(super) fn parameters(declared: Option<Declared>) -> Choices {
    let Some((module, written)) = declared else { return Choices::default() };
    written.parameters.iter().map(|(_, name)| Choice::new(module, name, Kind::Parameter)).collect()
}

pub(super) fn results(declared: Option<Declared>) -> Choices {
    let Some((module, written)) = declared else { return Choices::default() };
    let names = written.results.iter().filter_map(|it| it.name.as_ref());
    names.map(|name: &Name| Choice::new(module, name, Kind::Result)).collect()
}
