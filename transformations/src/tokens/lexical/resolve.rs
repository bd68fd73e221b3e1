//! Resolves the names in lexical rules.

use metafront_languages::syntax::{Item, ItemKind, Name};
use metafront_languages::{
    Code, Diagnostic, Language, Limit, Limits, Location, ModuleId, Read, Site, undefined,
};
use metafront_specificity::{Regex, RegularLanguage, Symbol};

use super::{Call, Declared, LexicalRule, Piece, Rule};
use crate::resolve::Modules;
use crate::syntax::TextPiece;
use crate::syntax::read::text_template;

pub(super) struct Resolver<'a> {
    pub(super) modules: &'a Modules,
    pub(super) source: &'a Language,
    pub(super) limits: Limits,
    pub(super) declared: &'a [Declared<'a>],
}

/// A rule, and where it was written.
pub(super) type Placed = (Rule, Location);

enum Meaning {
    Text(RegularLanguage),
    Transformer(usize),
}

fn bad_rule(message: impl Into<String>, at: Location) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Code::BadRule, message).at(at, ""))
}

impl Resolver<'_> {
    pub(super) fn all(&self) -> Result<Vec<Vec<Placed>>, Vec<Diagnostic>> {
        let mut errors = Vec::new();
        let mut rule = |&(module, written): &(ModuleId, &LexicalRule)| {
            self.rule(module, written).map_err(|error| errors.push(*error)).ok()
        };
        let all = self.declared.iter().map(|it| it.rules.iter().filter_map(&mut rule).collect());
        let all = all.collect();
        if errors.is_empty() { Ok(all) } else { Err(errors) }
    }

    fn rule(&self, module: ModuleId, written: &LexicalRule) -> Read<Placed> {
        let file = self.modules.graph.source(module);
        let (mut parts, mut call) = (Vec::new(), None::<Call>);
        // Each binder with its part, or none for the call.
        let mut binders = Vec::<(&Name, Option<usize>)>::new();
        for item in &written.items {
            let (meaning, binder) = self.item(module, item)?;
            if let Some(binder) = binder {
                if binders.iter().any(|(it, _)| it.text == binder.text) {
                    let message = format!("`{}` is bound twice in this rule", binder.text);
                    let error = Diagnostic::new(Code::DuplicateName, message);
                    return Err(Box::new(error.at(file.at(binder.span), "")));
                }
                binders.push((binder, matches!(meaning, Meaning::Text(_)).then_some(parts.len())));
            }
            match (&mut call, meaning, &item.kind) {
                (None, Meaning::Text(language), _) => parts.push(language),
                (None, Meaning::Transformer(transformer), _) => {
                    call = Some(Call { transformer, suffix: String::new() });
                }
                (Some(call), _, ItemKind::Literal(text)) => call.suffix.push_str(text),
                (Some(_), ..) => {
                    let message = "only literals can follow a transformer in a lexical rule";
                    return Err(bad_rule(message, file.at(item.span)));
                }
            }
        }
        let piece = |piece| match piece {
            TextPiece::Literal(text) => Ok(Piece::Literal(text)),
            TextPiece::Gap(gap) => {
                let is_meant = self.modules.names().means(module, &gap);
                let found = binders.iter().find(|it| is_meant(Site { module, span: it.0.span }));
                let known = binders.iter().map(|(it, _)| it.text.as_str());
                let unknown = || undefined("binder", &gap.text, file.at(gap.span), known);
                Ok(found.ok_or_else(unknown)?.1.map_or(Piece::Result, Piece::Part))
            }
        };
        let pieces = text_template::read(file, written.template.text, self.limits)?;
        let template = pieces.into_iter().map(piece).collect::<Read<_>>()?;
        let at = file.at(written.span);
        let head = Regex::Sequence(parts.iter().cloned().map(Regex::Language).collect());
        let head = self.compile(&head, &at)?;
        Ok((Rule { parts, head, call, template }, at))
    }

    fn item<'i>(&self, module: ModuleId, item: &'i Item) -> Read<(Meaning, Option<&'i Name>)> {
        let file = self.modules.graph.source(module);
        let child = match &item.kind {
            ItemKind::Literal(text) => {
                let language = self.compile(&Regex::Text(text.clone()), &file.at(item.span))?;
                return Ok((Meaning::Text(language), None));
            }
            ItemKind::Child(child) if child.repetition.is_none() => child,
            _ => {
                let message = "a lexical rule holds only literals, terminals and a transformer";
                return Err(bad_rule(message, file.at(item.span)));
            }
        };
        let Name { text: name, span } = &child.symbol;
        let is_meant = self.modules.names().means(module, &child.symbol);
        if let Some(transformer) = self.declared.iter().position(|it| is_meant(it.site)) {
            return Ok((Meaning::Transformer(transformer), child.binder.as_ref()));
        }
        let scope = self.modules.source_scope(module);
        let symbol = self.source.symbol(scope, name, file.at(*span))?;
        let Symbol::Terminal(terminal) = symbol else {
            let message = format!("a lexical rule cannot read the nonterminal `{name}`");
            return Err(bad_rule(message, file.at(*span)));
        };
        let language = self.source.grammar()[terminal].language.clone();
        Ok((Meaning::Text(language), child.binder.as_ref()))
    }

    fn compile(&self, regex: &Regex, at: &Location) -> Read<RegularLanguage> {
        let too_large = |_| self.limits.exceeded(Limit::AutomatonStates).at(at.clone(), "").into();
        let compile = || regex.compile(self.limits.engine());
        self.limits.blame(at.clone(), "for this rule", compile).map_err(too_large)
    }
}
