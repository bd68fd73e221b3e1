//! Defines the sort of a value in a rule, which is its type: a piece of the target language, `text`,
//! `number` or `boolean`. It also turns the types that a module writes into sorts.

use metafront_languages::syntax::Name;
use metafront_languages::{Language, ModuleId, Scope};
use metafront_specificity::{List, NonterminalId, Repetition, Symbol, Type};

use super::Context;
use crate::emit::gapped::gap_type;
use crate::syntax::TypeName;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Target(Type),
    Text,
    Number,
    Boolean,
}

impl Sort {
    pub(super) fn name(self, context: &Context) -> String {
        match self {
            Self::Target(of_type) => context.target.type_name(of_type),
            Self::Text => "text".to_owned(),
            Self::Number => "number".to_owned(),
            Self::Boolean => "boolean".to_owned(),
        }
    }

    pub(super) fn target_type(self) -> Option<Type> {
        if let Self::Target(of_type) = self { Some(of_type) } else { None }
    }

    /// Whether a value of it can be read as text.
    pub(super) fn has_spelling(self) -> bool {
        matches!(self, Self::Text | Self::Number | Self::Target(Type::One(Symbol::Terminal(_))))
    }

    /// That of a child's result, where this is the sort for one element of it.
    pub(super) fn mapped(self, child: Type) -> Self {
        let (Self::Target(result), Type::List(outer)) = (self, child) else { return self };
        Self::Target(Type::List(match result {
            Type::One(element) => List { element, repetition: outer.repetition, separator: None },
            Type::List(inner) if inner.repetition == outer.repetition => inner,
            Type::List(inner) => List { repetition: Repetition::Star, ..inner },
        }))
    }
}

impl Context<'_> {
    /// `text`, `number` and `boolean` are built in, unless the target has such a name.
    pub(super) fn sort(&self, module: ModuleId, written: &TypeName) -> Option<Sort> {
        let (scope, name) =
            (Scope::Outside(self.modules.target(module)), written.symbol.text.as_str());
        match (name, written.repetition, self.target.find_symbol(scope, name)) {
            ("text", None, None) => Some(Sort::Text),
            ("number", None, None) => Some(Sort::Number),
            ("boolean", None, None) => Some(Sort::Boolean),
            _ => {
                let element = self.target_symbol(module, &written.symbol)?;
                self.repeated(self.target, module, element, written).map(Sort::Target)
            }
        }
    }

    pub(super) fn source_type(&self, module: ModuleId, written: &TypeName) -> Option<Type> {
        self.repeated(self.source, module, self.source_symbol(module, &written.symbol)?, written)
    }

    pub(super) fn target_symbol(&self, module: ModuleId, name: &Name) -> Option<Symbol> {
        let scope = Scope::Outside(self.modules.target(module));
        self.reported(self.target.symbol(scope, &name.text, self.at(module, name.span)))
    }

    pub(super) fn source_symbol(&self, module: ModuleId, name: &Name) -> Option<Symbol> {
        let scope = self.modules.source_scope(module);
        self.reported(self.source.symbol(scope, &name.text, self.at(module, name.span)))
    }

    fn repeated(
        &self,
        language: &Language,
        module: ModuleId,
        element: Symbol,
        written: &TypeName,
    ) -> Option<Type> {
        self.reported(gap_type(language, self.modules.graph.source(module), element, written))
    }
}

/// The nonterminal that a child is, or is a list of.
pub(super) fn nonterminal(child: Type) -> Option<NonterminalId> {
    match child.symbol() {
        Symbol::Nonterminal(nonterminal) => Some(nonterminal),
        Symbol::Terminal(_) => None,
    }
}
