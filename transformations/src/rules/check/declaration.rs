//! Checks one `transform` declaration.

use metafront_languages::syntax::Name;
use metafront_languages::{Code, Diagnostic, ModuleId, Site};
use metafront_specificity::{Symbol, Type};

use super::Context;
use super::signatures::{ResultSignature, Signature};
use super::sorts::{Sort, nonterminal};
use crate::rules::pass::{Function, Gathering, Lexical};
use crate::syntax::{self, Transformer};

/// If it is lexical, `lexicals` of those were declared before it.
pub(super) fn signature(
    context: &Context,
    module: ModuleId,
    written: &Transformer,
    lexicals: usize,
) -> Option<Signature> {
    let refuse = |code, message: String, name: &Name| {
        context.report(Diagnostic::new(code, message).at(context.at(module, name.span), ""));
    };
    let symbols: Vec<_> =
        written.sources.iter().map(|it| context.source_symbol(module, it)).collect();
    let parameters: Vec<_> = (written.parameters.iter())
        .map(|(of_type, name)| Some((name.clone(), context.sort(module, of_type)?)))
        .collect();
    let sorts: Vec<_> =
        written.results.iter().map(|it| context.sort(module, &it.of_type)).collect();
    let parameters: Vec<_> = parameters.into_iter().collect::<Option<_>>()?;

    let mut results: Vec<ResultSignature> = Vec::new();
    for (result, sort) in written.results.iter().zip(sorts) {
        let name = result.name.as_ref().map(|name| name.text.clone()).unwrap_or_default();
        let at = result.name.as_ref().unwrap_or(&written.name);
        if results.iter().any(|other| other.name == name) {
            refuse(Code::DuplicateName, format!("two results are called `{name}`"), at);
        }
        let gathering = gathering(result, sort?, &parameters);
        let gathering = gathering.map_err(|message| refuse(Code::BadRule, message, at)).ok()?;
        let site = result.name.as_ref().map(|it| Site { module, span: it.span });
        results.push(ResultSignature { name, site, sort: sort?, gathering });
    }

    let symbols: Vec<_> = symbols.into_iter().collect::<Option<_>>()?;
    let mut sources: Vec<_> = symbols.iter().filter_map(|&it| nonterminal(Type::One(it))).collect();
    let lexical = match (&symbols[..], &results[..]) {
        _ if sources.len() == symbols.len() => None,
        (&[Symbol::Terminal(source)], [ResultSignature { sort, .. }])
            if parameters.is_empty() && sort.has_spelling() && *sort != Sort::Number =>
        {
            Some(Lexical { index: lexicals, source, gives_token: *sort != Sort::Text })
        }
        _ => {
            let message = "a lexical transformer maps one terminal to a terminal or to `text`, and has no parameters";
            refuse(Code::BadRule, message.to_owned(), &written.name);
            return None;
        }
    };
    if symbols.is_empty() {
        sources.extend(context.source.grammar().nonterminals());
    }
    sources.sort();
    sources.dedup();
    let site = Some(Site { module, span: written.name.span });
    Some(Signature {
        name: written.name.text.clone(),
        parameters,
        sources,
        lexical,
        results,
        shared: None,
        is_enclosing: written.is_enclosing,
        site,
    })
}

fn gathering(
    result: &syntax::DeclaredResult,
    sort: Sort,
    parameters: &[(Name, Sort)],
) -> Result<Gathering, String> {
    let name = result.name.as_ref().map(|name| name.text.as_str());
    let thread = parameters.iter().position(|(parameter, _)| Some(parameter.text.as_str()) == name);
    match (thread, sort, result.combined_by.as_ref().map(|by| by.text.as_str())) {
        (Some(index), _, None) if parameters[index].1 == sort => Ok(Gathering::Thread(index)),
        (Some(_), _, None) => {
            Err("a result that has a parameter's name threads it, so it needs the same type"
                .to_owned())
        }
        (None, Sort::Target(_), None) => Ok(Gathering::List),
        (None, Sort::Text, None) => Ok(Gathering::Combined(Function::Concatenation)),
        (None, Sort::Number, None | Some("sum")) => Ok(Gathering::Combined(Function::Sum)),
        (None, Sort::Number, Some("max")) => Ok(Gathering::Combined(Function::Max)),
        (None, Sort::Number, Some("min")) => Ok(Gathering::Combined(Function::Min)),
        (None, Sort::Boolean, None | Some("any")) => Ok(Gathering::Combined(Function::Any)),
        (None, Sort::Boolean, Some("all")) => Ok(Gathering::Combined(Function::All)),
        _ => Err(
            "only a `number` that is not threaded can be combined, `by sum`, `by max` or `by min`, \
             or such a `boolean`, `by any` or `by all`"
                .to_owned(),
        ),
    }
}
