//! Answers the requests that programs and modules have in common: colours, folds and selections.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::LazyLock;

use gen_lsp_types::{
    self as lsp, FoldingRange, FoldingRangeKind, Position, SelectionRange, SemanticToken,
    SemanticTokens, SemanticTokensLegend, SemanticTokensOptions,
};
use metafront_languages::Language;
use metafront_specificity::Parser;
use metafront_transformations::{Loader, bundled};

use super::folding::{Fold, Shape, folds};
use super::highlight::{Kind, highlights};
use super::selection::enclosing;
use super::syntax::Syntax;
use crate::lsp::protocol::{Abilities, Document, Editor, Text};
use crate::lsp::workspace::Program;

const TOKEN_TYPES: [(Kind, &str); 6] = [
    (Kind::Keyword, "keyword"),
    (Kind::Operator, "operator"),
    (Kind::Comment, "comment"),
    (Kind::String, "string"),
    (Kind::Number, "number"),
    (Kind::Name, "variable"),
];

static MODULES: LazyLock<Language> = LazyLock::new(|| {
    let language = bundled("Metafront").map(|it| Loader::new(&Vec::new()).language(&it));
    language.and_then(Result::ok).expect("the language of modules is bundled")
});

thread_local! {
    static MODULE_PARSER: RefCell<Parser> = RefCell::new(Parser::new(MODULES.tables()));
}

/// The types that the client knows. A token gives its type as an index into these.
fn legend(client: &Abilities) -> impl Iterator<Item = (Kind, &'static str)> {
    TOKEN_TYPES.into_iter().filter(|(_, name)| client.knows_token_type(name))
}

pub(crate) fn semantic_tokens_options(client: &Abilities) -> SemanticTokensOptions {
    let token_types = legend(client).map(|(_, name)| name.to_owned()).collect();
    SemanticTokensOptions {
        legend: SemanticTokensLegend { token_types, token_modifiers: Vec::new() },
        range: Some(true.into()),
        full: Some(true.into()),
        work_done_progress_options: Default::default(),
    }
}

/// An open text of either kind, parsed.
pub(crate) struct View<'a> {
    client: &'a Abilities,
    text: &'a Text,
    pub(super) syntax: Option<Syntax<'a>>,
}

impl<'a> View<'a> {
    pub(crate) fn of_program<'p: 'a>(program: &mut Program<'a, 'p>) -> Self {
        let text = &program.document.text;
        let syntax = Syntax::read(program.parser, program.language, program.start, text.as_str());
        Self { client: &program.editor.abilities, text, syntax }
    }

    pub(crate) fn of_module(editor: &'a Editor, document: &'a Document) -> Self {
        let text = &document.text;
        let syntax = MODULE_PARSER.with_borrow_mut(|parser| {
            Syntax::read(parser, &MODULES, MODULES.start()?, text.as_str())
        });
        Self { client: &editor.abilities, text, syntax }
    }

    /// Each lies on one line, which every client can show.
    pub(crate) fn tokens(&self, range: Option<lsp::Range>) -> Option<SemanticTokens> {
        let text = self.text;
        let range = range.map_or(0..text.as_str().len(), |range| text.span(range));
        let (mut data, mut last) = (Vec::new(), None::<(usize, usize)>);
        let mut all = highlights(self.syntax.as_ref()?, range.clone());
        all.retain(|&(_, kind)| kind != Kind::Name || self.client.highlights_names);
        let legend = Vec::from_iter(legend(self.client));
        for (span, kind) in all {
            let Some(token_type) = legend.iter().position(|it| it.0 == kind) else { continue };
            let lines =
                text.line_of(span.start.max(range.start))..=text.line_of(span.end.min(range.end));
            for line in lines {
                let whole = text.line(line);
                let part = span.start.max(whole.start)..span.end.min(whole.end);
                if part.is_empty() || range.end <= part.start {
                    continue;
                }
                let width = |span: Range<usize>| text.width(&text.as_str()[span]);
                data.push(SemanticToken {
                    delta_line: (line - last.map_or(0, |(line, _)| line)) as u32,
                    delta_start: match last {
                        Some((last_line, start)) if last_line == line => width(start..part.start),
                        _ => text.position(part.start).character,
                    },
                    length: width(part.clone()),
                    token_type: token_type as u32,
                    token_modifiers_bitset: 0,
                });
                last = Some((line, part.start));
            }
        }
        Some(SemanticTokens { result_id: None, data })
    }

    pub(crate) fn folds(&self) -> Option<Vec<FoldingRange>> {
        let limit = self.client.most_folds.unwrap_or(usize::MAX);
        let column =
            |offset| (!self.client.folds_only_lines).then(|| self.text.position(offset).character);
        let convert = |fold: Fold| FoldingRange {
            start_line: fold.first_line as u32,
            start_character: column(fold.start),
            end_line: fold.last_line as u32,
            end_character: column(self.text.line(fold.last_line).end),
            kind: (fold.shape == Shape::Comment).then_some(FoldingRangeKind::Comment),
            collapsed_text: None,
        };
        Some(folds(self.syntax.as_ref()?, self.text, limit).into_iter().map(convert).collect())
    }

    pub(crate) fn selections(&self, positions: &[Position]) -> Option<Vec<SelectionRange>> {
        let syntax = self.syntax.as_ref()?;
        let chain = |&position: &Position| {
            let spans = enclosing(syntax, self.text.offset(position)).into_iter();
            spans.rfold(None, |parent: Option<SelectionRange>, span| {
                Some(SelectionRange { range: self.text.range(span), parent: parent.map(Box::new) })
            })
        };
        positions.iter().map(chain).collect()
    }
}
