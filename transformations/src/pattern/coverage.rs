//! Decides whether some patterns together match every node of another.
//!
//! This is the exhaustiveness check of a `match`. The patterns are the rows of a table, whose last
//! column is split by what may stand there, until a case has no row left or needs no more splitting.

use metafront_specificity::{Grammar, Limits, ProductionId, RegularLanguage, Symbol, TerminalId};

use super::shape::Shape;

/// Some of the nodes that are to be covered, and the patterns that may still match them.
struct Case {
    /// For each column, what stands there and which of those are meant.
    wanted: Vec<(Symbol, Shape)>,
    rows: Vec<Vec<Shape>>,
}

/// `wanted` is a node of `root`.
pub(super) fn covers<'a>(
    grammar: &Grammar,
    root: ProductionId,
    wanted: &Shape,
    patterns: impl Iterator<Item = &'a Shape>,
) -> bool {
    let wanted = vec![(Symbol::Nonterminal(grammar[root].nonterminal), wanted.clone())];
    let mut cases = vec![Case { wanted, rows: patterns.map(|it| vec![it.clone()]).collect() }];
    while let Some(case) = cases.pop() {
        if case.rows.is_empty() {
            return false;
        } else if !case.rows.iter().any(|row| case.is_within(row)) {
            cases.extend(case.split(grammar));
        }
    }
    true
}

impl Case {
    fn is_within(&self, row: &[Shape]) -> bool {
        self.wanted.iter().zip(row).all(|((_, wanted), shape)| wanted.is_within(shape))
    }

    /// Cases without the last column, which are all covered exactly if this one is.
    fn split(&self, grammar: &Grammar) -> Vec<Self> {
        let Some((symbol, wanted)) = self.wanted.last() else { return Vec::new() };
        let column = || self.rows.iter().filter_map(|row| row.last());
        let is_named = |&id: &ProductionId| column().any(|it| it.production() == Some(id));
        match (wanted, *symbol) {
            (Shape::Token(token), _) => vec![self.token(Some(token))],
            (Shape::Node(production, children), _) => {
                vec![self.node(grammar, *production, children.clone())]
            }
            (Shape::List(list), _) => {
                let others = column()
                    .filter_map(|it| if let Shape::List(it) = it { Some(it) } else { None });
                let all_elements = list.lengths(others).filter_map(|length| list.elements(length));
                all_elements.map(|elements| self.list(*symbol, elements)).collect()
            }
            (Shape::Any, Symbol::Nonterminal(id))
                if grammar[id].productions.iter().all(is_named) =>
            {
                let case = |&it| self.node(grammar, it, Shape::all_children(grammar, it));
                grammar[id].productions.iter().map(case).collect()
            }
            (Shape::Any, Symbol::Terminal(id)) if let Some(all) = tokens(grammar, id, column()) => {
                all.into_iter().map(|token| self.token(Some(token))).collect()
            }
            // Something can stand there that no row names, and what covers that covers the rest.
            (Shape::Any, _) => vec![self.token(None)],
        }
    }

    /// `None` is what no row names.
    fn token(&self, token: Option<&str>) -> Self {
        self.narrowed([], |shape| match shape {
            Shape::Token(own) if Some(own.as_str()) == token => Some(Vec::new()),
            Shape::Any => Some(Vec::new()),
            _ => None,
        })
    }

    fn node(&self, grammar: &Grammar, production: ProductionId, children: Vec<Shape>) -> Self {
        let symbols = grammar[production].children().map(|child| child.symbol());
        self.narrowed(symbols.zip(children), |shape| match shape {
            Shape::Node(own, children) if *own == production => Some(children.clone()),
            Shape::Any => Some(Shape::all_children(grammar, production)),
            _ => None,
        })
    }

    fn list(&self, element: Symbol, elements: Vec<Shape>) -> Self {
        let length = elements.len();
        self.narrowed(std::iter::repeat(element).zip(elements), |shape| match shape {
            Shape::List(list) => list.elements(length),
            _ => None,
        })
    }

    /// Replaces the last column by `parts`, and keeps the rows that have such parts there.
    fn narrowed(
        &self,
        parts: impl IntoIterator<Item = (Symbol, Shape)>,
        parts_of: impl Fn(&Shape) -> Option<Vec<Shape>>,
    ) -> Self {
        let last = self.wanted.len() - 1;
        let narrow = |row: &Vec<Shape>| {
            let parts = parts_of(&row[last])?;
            Some(row[..last].iter().cloned().chain(parts).collect())
        };
        Self {
            wanted: self.wanted[..last].iter().cloned().chain(parts).collect(),
            rows: self.rows.iter().filter_map(narrow).collect(),
        }
    }
}

/// All the tokens of `terminal`, if `column` names every one.
fn tokens<'a>(
    grammar: &Grammar,
    terminal: TerminalId,
    column: impl Iterator<Item = &'a Shape>,
) -> Option<Vec<&'a str>> {
    let (mut named, mut unnamed) = (Vec::new(), grammar[terminal].language.clone());
    for shape in column {
        if let Shape::Token(token) = shape
            && unnamed.contains(token)
        {
            unnamed = unnamed.difference(&RegularLanguage::text(token), Limits::default()).ok()?;
            named.push(token.as_str());
        }
    }
    unnamed.is_empty().then_some(named)
}
