//! Groups the lexical rules, which rewrite the text of one token, by their transformer, and hands
//! them to `tokens::lexical` to be checked.

use metafront_languages::{Code, Site};
use metafront_specificity::{Symbol, Type};

use super::signatures::Signatures;
use super::sorts::Sort;
use super::{Context, escapers};
use crate::tokens::lexical::{self, Declared, Lexicals};

pub(super) fn check(context: &Context, signatures: &Signatures) -> Option<Lexicals> {
    let declared = signatures.all().filter_map(|(_, it)| {
        let (site, source) = (it.site?, it.lexical?.source);
        let target = match it.results[0].sort {
            Sort::Target(Type::One(Symbol::Terminal(target))) => Some(target),
            _ => None,
        };
        Some(Declared { site, name: &it.name, source, target, rules: Vec::new() })
    });
    let mut declared: Vec<_> = declared.collect();

    let errors_before = context.errors.borrow().len();
    for module in escapers::modules(context).into_iter().chain(context.members.keys().copied()) {
        for rule in context.modules.graph[module].lexical_rules() {
            let name = &rule.transformer;
            match signatures.find(context, module, name).map(|it| signatures[it].lexical) {
                Some(Some(lexical)) => declared[lexical.index].rules.push((module, rule)),
                Some(None) => {
                    let message = format!(
                        "`{}` reads a nonterminal, so its rules start with a label or a pattern",
                        name.text
                    );
                    let site = Site { module, span: name.span };
                    context.report(context.error(Code::BadRule, message, site));
                }
                None => {}
            }
        }
    }
    if context.errors.borrow().len() > errors_before {
        return None;
    }
    let Context { modules, source, target, limits, .. } = *context;
    let checked = lexical::check(modules, source, target, limits, &declared);
    checked.map_err(|errors| errors.into_iter().for_each(|error| context.report(error))).ok()
}
