//! Groups the lexical rules, which rewrite the text of one token, by their transformer, and hands
//! them to `tokens::lexical` to be checked.

use metafront_languages::syntax::Name;
use metafront_languages::{Code, Diagnostic};
use metafront_specificity::{Symbol, Type};

use super::Context;
use super::signatures::Signatures;
use super::sorts::Sort;
use crate::tokens::lexical::{self, Declared, Lexicals};

pub(super) fn check(context: &Context, signatures: &Signatures) -> Option<Lexicals> {
    let lexical = || signatures.all().filter_map(|(_, it)| Some((it, it.lexical?, it.site?)));
    let names: Vec<_> =
        lexical().map(|(it, _, site)| Name { text: it.name.clone(), span: site.span }).collect();
    let mut declared: Vec<_> = (lexical().zip(&names))
        .map(|((signature, lexical, site), name)| {
            let target = match signature.results[0].sort {
                Sort::Target(Type::One(Symbol::Terminal(target))) => Some(target),
                _ => None,
            };
            Declared {
                module: site.module,
                name,
                source: lexical.source,
                target,
                rules: Vec::new(),
            }
        })
        .collect();

    let errors_before = context.errors.borrow().len();
    for &module in context.members.keys() {
        for rule in &context.modules.transformation(module).lexical_rules {
            let name = &rule.transformer;
            match signatures.find(context, module, name).map(|it| signatures[it].lexical) {
                Some(Some(lexical)) => declared[lexical.index].rules.push((module, rule)),
                Some(None) => {
                    let message = format!(
                        "`{}` reads a nonterminal, so its rules start with a label or a pattern",
                        name.text
                    );
                    context.report(
                        Diagnostic::new(Code::BadRule, message)
                            .at(context.at(module, name.span), ""),
                    );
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
