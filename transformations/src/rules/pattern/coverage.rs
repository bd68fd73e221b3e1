//! Decides whether some patterns together match every node of another.
//!
//! This is the exhaustiveness check of a `match`. The patterns are the rows of a table, with a column
//! for each part of a node. A column is split by what may stand there, until a case has no row left,
//! or a row that asks for nothing more.
//!
//! That is as hard as satisfiability, so the order of the columns is chosen as a SAT solver chooses
//! its variables. This keeps decision lists and trees polynomial, and the budget stops the rest.

use metafront_specificity::{Grammar, Limits, ProductionId, Regex, Symbol, TerminalId, budget};
use rustc_hash::{FxHashMap, FxHashSet};

use super::shape::Shape;

/// What a pattern asks of the column with this index.
type Test<'a> = (usize, &'a Shape);

/// What a pattern still asks. Columns in which it takes all that is wanted are left out.
type Row<'a> = Vec<Test<'a>>;

/// One kind of what may stand in a column.
enum Alternative {
    Token(String),
    Node(ProductionId, Vec<Shape>),
    List(usize),
    /// Something that no row names. What covers that covers the rest.
    Other,
}

/// A case that is covered exactly if each alternative of one column is.
struct Split<'a> {
    rows: Vec<Row<'a>>,
    column: usize,
    /// The indexes of the rows, by the production that they ask for in the column, if any.
    asking: FxHashMap<Option<ProductionId>, Vec<usize>>,
    alternatives: Vec<Alternative>,
    /// How many columns there were when it was made.
    columns: usize,
    /// The memory of it and of the splits that it lies in.
    bytes: usize,
}

struct Table<'a> {
    grammar: &'a Grammar,
    /// For each column, what stands there and which of those are wanted.
    columns: Vec<(Symbol, Shape)>,
    /// Whether a terminal has no tokens but these.
    is_exhausted_by: FxHashMap<(TerminalId, Vec<&'a str>), bool>,
}

/// `wanted` is a node of `root`.
pub(super) fn covers<'a>(
    grammar: &'a Grammar,
    root: ProductionId,
    wanted: &Shape,
    patterns: impl Iterator<Item = &'a Shape>,
) -> bool {
    let columns = vec![(Symbol::Nonterminal(grammar[root].nonterminal), wanted.clone())];
    let mut table = Table { grammar, columns, is_exhausted_by: FxHashMap::default() };
    let mut rows: Vec<Row> = patterns.map(|it| table.open_tests([(0, it)]).collect()).collect();
    let mut splits: Vec<Split> = Vec::new();
    loop {
        if rows.is_empty() {
            return false;
        }
        if !rows.iter().any(Vec::is_empty) {
            splits.push(table.split(rows, splits.last().map_or(0, |outer| outer.bytes)));
        }
        rows = loop {
            let Some(split) = splits.last_mut() else { return true };
            let narrowed = split.alternatives.pop().and_then(|it| table.narrow(split, it));
            splits.pop_if(|split| split.alternatives.is_empty());
            if let Some(rows) = narrowed {
                break rows;
            }
        };
    }
}

impl<'a> Table<'a> {
    /// Chooses a column that leaves one case if there is any. Otherwise it is a column of the row
    /// that is nearest to a match, since that row ends its own alternative soonest.
    fn split(&mut self, rows: Vec<Row<'a>>, outer_bytes: usize) -> Split<'a> {
        let tests: usize = rows.iter().map(Vec::len).sum();
        let bytes = outer_bytes + tests * size_of::<Test>() + rows.len() * size_of::<Row>();
        budget::afford(bytes);
        budget::spend(4 * tests + budget::LOOKUP * (rows.len() + self.columns.len()));
        let mut asked = vec![Vec::new(); self.columns.len()];
        rows.iter().flatten().for_each(|&(column, shape)| asked[column].push(shape));

        let mut tested = (0..asked.len()).filter(|&column| !asked[column].is_empty());
        let free = tested.rfind(|&column| self.alternatives(column, &asked[column]).len() == 1);
        let nearest = rows.iter().min_by_key(|row| row.len()).into_iter().flatten();
        let busiest = || nearest.map(|test| test.0).max_by_key(|&column| asked[column].len());
        let column = free.or_else(busiest).expect("every row has a test");
        let alternatives = self.alternatives(column, &asked[column]);
        let mut asking = FxHashMap::<_, Vec<_>>::default();
        for (index, row) in rows.iter().enumerate() {
            let test = row.iter().find(|test| test.0 == column);
            asking.entry(test.and_then(|test| test.1.production())).or_default().push(index);
        }
        Split { rows, column, asking, alternatives, columns: self.columns.len(), bytes }
    }

    fn alternatives(&mut self, column: usize, asked: &[&'a Shape]) -> Vec<Alternative> {
        let grammar = self.grammar;
        budget::spend(2 * asked.len());
        match &self.columns[column] {
            (_, Shape::Node(production, children)) => {
                budget::spend(children.iter().map(Shape::cost).sum());
                vec![Alternative::Node(*production, children.clone())]
            }
            (_, Shape::List(list)) => {
                let others = asked
                    .iter()
                    .filter_map(|it| if let Shape::List(it) = it { Some(it) } else { None });
                list.lengths(others).map(Alternative::List).collect()
            }
            &(Symbol::Nonterminal(id), Shape::Any) => {
                let named: FxHashSet<_> = asked.iter().filter_map(|it| it.production()).collect();
                if !grammar[id].productions.iter().all(|it| named.contains(it)) {
                    return vec![Alternative::Other];
                }
                let node = |&it| Alternative::Node(it, Shape::all_children(grammar, it));
                grammar[id].productions.iter().map(node).collect()
            }
            &(Symbol::Terminal(id), Shape::Any) => match self.all_tokens(id, asked) {
                Some(all) => all.into_iter().map(|it| Alternative::Token(it.to_owned())).collect(),
                None => vec![Alternative::Other],
            },
            // A row that asks for this very token has no test here.
            (_, Shape::Token(_)) => vec![Alternative::Other],
        }
    }

    /// The rows that allow `alternative`, whose parts become new columns. There are none if no
    /// wanted node has it.
    fn narrow(&mut self, split: &Split<'a>, alternative: Alternative) -> Option<Vec<Row<'a>>> {
        self.columns.truncate(split.columns);
        match (&alternative, &self.columns[split.column]) {
            (Alternative::Node(production, children), _) => {
                let symbols = self.grammar[*production].children().map(|child| child.symbol());
                self.columns.extend(symbols.zip(children.iter().cloned()));
            }
            (Alternative::List(length), &(element, Shape::List(ref list))) => {
                let elements = list.elements(*length)?;
                self.columns.extend(std::iter::repeat(element).zip(elements));
            }
            _ => {}
        }
        let narrow = |row: &Row<'a>| {
            budget::spend(budget::LOOKUP + row.len());
            let mut narrowed = Row::with_capacity(row.len());
            for &(column, shape) in row {
                if column == split.column {
                    narrowed.extend(self.open_tests(alternative.parts(shape, split.columns)?));
                } else {
                    narrowed.push((column, shape));
                }
            }
            Some(narrowed)
        };
        let own = if let Alternative::Node(own, _) = alternative {
            split.asking.get(&Some(own))
        } else {
            None
        };
        let mut allowing = Vec::from_iter(own.into_iter().chain(split.asking.get(&None)).flatten());
        allowing.sort();
        Some(allowing.into_iter().filter_map(|&index| narrow(&split.rows[index])).collect())
    }

    /// Those of `tests` that some wanted node fails.
    fn open_tests(
        &self,
        tests: impl IntoIterator<Item = Test<'a>>,
    ) -> impl Iterator<Item = Test<'a>> {
        tests.into_iter().filter(|&(column, shape)| !self.columns[column].1.is_within(shape))
    }

    /// All the tokens of `terminal`, if every one is `asked` for.
    fn all_tokens(&mut self, terminal: TerminalId, asked: &[&'a Shape]) -> Option<Vec<&'a str>> {
        let token =
            |shape: &&'a Shape| if let Shape::Token(it) = shape { Some(it.as_str()) } else { None };
        let mut named: Vec<_> = asked.iter().filter_map(token).collect();
        budget::spend(budget::LOOKUP * named.len());
        named.sort_unstable();
        named.dedup();
        let language = &self.grammar[terminal].language;
        named.retain(|token| language.contains(token));
        let exhausts = || {
            let all = Regex::Union(named.iter().map(|&it| Regex::Text(it.to_owned())).collect());
            let rest = || language.difference(&all.compile(Limits::default())?, Limits::default());
            budget::scratch(rest).is_ok_and(|rest| rest.is_empty())
        };
        self.is_exhausted_by
            .entry((terminal, named.clone()))
            .or_insert_with(exhausts)
            .then_some(named)
    }
}

impl Alternative {
    /// What `shape` asks of its parts, whose columns start at `first`, if `shape` allows it at all.
    fn parts<'a>(&self, shape: &'a Shape, first: usize) -> Option<Row<'a>> {
        match (self, shape) {
            (Self::Token(token), Shape::Token(own)) if own == token => Some(Vec::new()),
            (Self::Node(production, _), Shape::Node(own, children)) if own == production => {
                Some((first..).zip(children).collect())
            }
            (&Self::List(length), Shape::List(list)) if list.allows(length) => {
                let ending = (first + length - list.last.len()..).zip(&list.last);
                Some((first..).zip(&list.first).chain(ending).collect())
            }
            _ => None,
        }
    }
}
