//! Says what a use of an extension is, and what it expands to.

use std::ops::Range;

use metafront_languages::{Diagnostic, Language, Location, Span};
use metafront_transformations::{Expander, Pipeline, SourceMap, Statement, Use};

use super::excerpt::{LONGEST_LINE, excerpt, module_name};
use super::syntax::Syntax;
use crate::lsp::protocol::markup::Block;

/// The most lines of an expansion, and of a production.
const EXPANSION_LINES: usize = 40;
const PRODUCTION_LINES: usize = 6;

/// What expands a program.
pub(super) struct Rules<'a, 'p> {
    pub(super) pipeline: &'p Pipeline,
    pub(super) expander: &'a mut Expander<'p>,
    /// What the program is called.
    pub(super) name: &'a str,
    pub(super) is_pretty: bool,
    /// Whether the modules are still those that the pipeline was made from.
    pub(super) is_current: bool,
}

/// The token at `offset` and what there is to say about it, unless it is plain code of the target.
pub(super) fn describe(
    syntax: &Syntax,
    mut rules: Rules,
    offset: usize,
) -> Option<(Range<usize>, Vec<Block>)> {
    let index = syntax.token_under(offset)?;
    let (token, language, target) =
        (&syntax.tokens[index], syntax.language, rules.pipeline.target());
    let label = language.label_site(token.reader);
    let is_new = !target.includes(label.module);
    let (mut rule, expansion) = match expand(syntax, &mut rules, offset) {
        Ok(None) => (None, Vec::new()),
        Ok(Some((used, output))) => {
            let blocks = show(&used, &output, target);
            (Some(used.rule), blocks)
        }
        Err(why) => {
            (rules.pipeline.rule_at(syntax.text, &syntax.tree, index), vec![Block::Prose(why)])
        }
    };
    if !is_new && rule.is_none() {
        return None;
    }

    let (name, place) = (language.production_name(token.reader), language.location(label));
    let mut title = format!("`{name}` in `{}`", module_name(&place.source));
    let written = production_text(&name, &place, language.production_site(token.reader).span.end);
    let statement = Statement::at(&place);
    // A production that carries its rule says it all.
    rule.take_if(|(_, head)| {
        let holds = |it: &Statement| it.span.range().contains(&head.span.start);
        head.source == place.source && statement.as_ref().is_some_and(holds)
    });
    if let Some((rule, head)) = &rule {
        let which = if *rule == name { "a rule".to_owned() } else { format!("the rule `{rule}`") };
        title += &format!(", expanded by {which} of `{}`", module_name(&head.source));
    }
    let mut blocks = vec![Block::Prose(title), written];
    let of_rule = rule.and_then(|(_, head)| Statement::at(&head));
    blocks.extend(comment(statement.filter(|_| is_new), of_rule).into_iter().map(Block::Prose));
    blocks.extend(expansion);
    if !rules.is_current {
        blocks.push(Block::Prose("A module has errors, so this is by its last good state.".into()));
    }
    Some((token.span.clone(), blocks))
}

/// The use at `offset` and the output that it speaks of, or why there is no output.
fn expand<'p>(
    syntax: &Syntax,
    rules: &mut Rules<'_, 'p>,
    offset: usize,
) -> Result<Option<(Use, SourceMap<'p>)>, String> {
    let why = |errors: Vec<Diagnostic>| format!("Not expanded, since {}", cause(&errors));
    let mut find = |is_pretty| {
        let map = rules.expander.source_map(rules.name, syntax.text, is_pretty).map_err(why)?;
        Ok(map.use_at(offset).map(|used| (used, map)))
    };
    let found = find(rules.is_pretty)?;
    // Where lines are kept, a whole template stands on one.
    let is_wide = |(used, map): &(Use, SourceMap)| {
        let mut lines = used.output.iter().flat_map(|part| map.output()[part.range()].lines());
        lines.any(|line| line.trim_start().len() > LONGEST_LINE / 2)
    };
    if !rules.is_pretty && found.as_ref().is_some_and(is_wide) { find(true) } else { Ok(found) }
}

/// `the file has 2 errors. The first is on line 3: …`
pub(super) fn cause(errors: &[Diagnostic]) -> String {
    let Some(first) = errors.first() else { return "the file has errors".to_owned() };
    let line = first.primary.as_ref().map(|it| format!(" on line {}", it.location.position().line));
    let (line, message) = (line.unwrap_or_default(), &first.message);
    match errors.len() {
        1 => format!("the file has an error{line}: {message}"),
        count => format!("the file has {count} errors, the first{line}: {message}"),
    }
}

fn show(used: &Use, map: &SourceMap, target: &Language) -> Vec<Block> {
    let part = |span: &Span| excerpt(map.output(), span.range(), EXPANSION_LINES);
    let mut parts: Vec<_> = used.output.iter().take(EXPANSION_LINES).map(part).collect();
    parts.retain(|part| !part.is_empty());
    parts.dedup();
    if parts.is_empty() {
        return vec![Block::Prose("Expands to nothing.".to_owned())];
    }
    let all = parts.join("\n…\n");
    let language = target.file_endings().first().cloned().unwrap_or_default();
    let text = excerpt(&all, 0..all.len(), EXPANSION_LINES);
    vec![Block::Prose("Expands to:".to_owned()), Block::Code { language, text }]
}

/// A production under its whole name, of which its module may have written only the label.
fn production_text(name: &str, label: &Location, end: usize) -> Block {
    let text = label.source.text();
    let arrow = text[label.span.end..end].find("-->").map_or(end, |at| label.span.end + at);
    let text = format!("{name} {}", excerpt(text, arrow..end, PRODUCTION_LINES));
    Block::Code { language: "metafront".to_owned(), text }
}

/// What the module is for, and then what is said of the production and of the rule.
fn comment(production: Option<Statement>, rule: Option<Statement>) -> Vec<String> {
    let statements = || production.iter().chain(&rule);
    let introduction = statements().next().and_then(|it| it.introduction.first());
    introduction.into_iter().chain(statements().flat_map(|it| &it.comment)).cloned().collect()
}
