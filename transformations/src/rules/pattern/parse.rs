//! Reads a pattern: parses its text like a template, and replays the derivation on a stack.

use std::ops::Range;

use metafront_languages::sample::Samples;
use metafront_languages::{Code, Diagnostic, Language, Limit, Limits, Read, Source, Span};
use metafront_specificity::{
    Gap, Item, List, Parser, ProductionId, Symbol, TemplateStep, Tree, Type,
};

use super::Pattern;
use super::list::ListShape;
use super::path::{Path, Turn};
use super::shape::Shape;

/// A tree is deeper than its text nests, since each level of precedence is a node.
const NODES_PER_NESTING: usize = 4;

impl Pattern {
    /// The pattern that `text` of `file` is, as a `goal`, and the path to each of its gaps.
    pub(crate) fn parse(
        language: &Language,
        file: &Source,
        text: Span,
        gaps: &[(Span, Type)],
        goal: Type,
        limits: Limits,
    ) -> Read<(Self, Vec<Path>)> {
        let (tables, written) = (language.tables(), &file.text()[text.range()]);
        let within_text = |&(gap, stands_for): &(Span, Type)| Gap {
            span: gap.start - text.start..gap.end - text.start,
            stands_for,
        };
        let own_gaps: Vec<Gap> = gaps.iter().map(within_text).collect();
        let reader = match goal.symbol() {
            Symbol::Nonterminal(it) => it,
            Symbol::Terminal(_) => language.start_symbol(None)?,
        };
        let mode = language.grammar()[reader].mode;
        let derivations =
            tables.derive_template(written, &own_gaps, goal, mode).map_err(|error| {
                let explained = language.explain_template_error(file, text, &error);
                explained.note(format!("this pattern has to be `{}`", language.type_name(goal)))
            })?;

        let replay = |steps: &Vec<TemplateStep>| {
            Replay { language, file, text, gaps, limits, paths: vec![None; gaps.len()] }
                .run(steps, goal)
        };
        let mut readings: Vec<_> = derivations.iter().map(replay).collect();
        let example = (readings.len() > 1).then(|| example(language, written, &own_gaps, goal));
        let is_real = |reading: &Read<(Self, _)>| match (reading, &example) {
            (Ok((pattern, _)), Some(Some((text, tree)))) => {
                pattern.matches(tree.root(), text, tables)
            }
            _ => false,
        };
        let best = readings.iter().position(is_real).or(readings.iter().position(Result::is_ok));
        readings.swap_remove(best.unwrap_or(0))
    }
}

/// The text with a sample in each gap, and how the parser reads that.
fn example(language: &Language, text: &str, gaps: &[Gap], goal: Type) -> Option<(String, Tree)> {
    let Type::One(Symbol::Nonterminal(goal)) = goal else { return None };
    let (samples, mode) = (Samples::new(language.grammar()), language.grammar()[goal].mode);
    let space = if language.tables().omits(mode, " ") { " " } else { "" };
    let (mut filled, mut copied) = (String::new(), 0);
    for gap in gaps {
        let sample = samples.join(&samples.symbol(gap.stands_for.symbol(), mode)?);
        filled.extend([&text[copied..gap.span.start], space, &sample, space]);
        copied = gap.span.end;
    }
    filled.push_str(&text[copied..]);
    let tree = Parser::new(language.tables()).parse(&filled, goal).ok()?.into_tree();
    Some((filled, tree))
}

/// The result of a step, which no production has taken yet.
struct Operand {
    kind: OperandKind,
    /// The indexes of the gaps in it.
    gaps: Range<usize>,
    depth: usize,
}

enum OperandKind {
    Token(Range<usize>),
    Gap(usize),
    List(Vec<Operand>),
    Node(Shape),
}

struct Replay<'a> {
    language: &'a Language,
    file: &'a Source,
    text: Span,
    gaps: &'a [(Span, Type)],
    limits: Limits,
    /// The path to each gap from the operand that holds it, once it is some node's child.
    paths: Vec<Option<Path>>,
}

impl Replay<'_> {
    fn run(mut self, steps: &[TemplateStep], goal: Type) -> Read<(Pattern, Vec<Path>)> {
        let (mut stack, mut passed) = (Vec::<Operand>::new(), 0);
        for step in steps {
            let count = match *step {
                TemplateStep::Token(_) | TemplateStep::Gap(_) => 0,
                TemplateStep::List(items) => items,
                TemplateStep::Node(production) => self.places(production).count(),
            };
            let taken = stack.split_off(stack.len() - count);
            let first_gap = taken.first().map_or(passed, |first| first.gaps.start);
            let depth = taken.iter().map(|it| it.depth + 1).max().unwrap_or(0);
            if depth > self.limits.get(Limit::Nesting) * NODES_PER_NESTING {
                return Err(self
                    .limits
                    .exceeded(Limit::Nesting)
                    .at(self.file.at(self.text), "")
                    .into());
            }
            let kind = match *step {
                TemplateStep::Token(ref span) => OperandKind::Token(span.clone()),
                TemplateStep::Gap(index) => {
                    passed = index + 1;
                    OperandKind::Gap(index)
                }
                TemplateStep::List(_) => OperandKind::List(taken),
                TemplateStep::Node(production) => OperandKind::Node(self.node(production, taken)?),
            };
            stack.push(Operand { kind, gaps: first_gap..passed, depth });
        }
        let shape = match stack.pop() {
            Some(Operand { kind: OperandKind::Node(shape), .. }) => shape,
            Some(Operand { kind: OperandKind::Gap(gap), .. }) => {
                self.bind(gap, goal.symbol(), Path::whole())?;
                Shape::Any
            }
            None => unreachable!("a derivation leaves one result"),
            Some(token_or_list) => self.child(token_or_list, goal, Turn::FromStart(0))?,
        };
        if let Some(gap) = self.paths.iter().position(Option::is_none) {
            let note = "a literal or a separator stands here, which leaves no child to name";
            return Err(self.misplaced(gap, "this gap stands for no child", note));
        }
        Ok((Pattern(shape), self.paths.into_iter().flatten().collect()))
    }

    /// The type of each child of `production`, and `None` for each of its literals.
    fn places(&self, production: ProductionId) -> impl Iterator<Item = Option<Type>> {
        self.language.grammar()[production].items.iter().filter_map(|item| match *item {
            Item::Literal(_) => Some(None),
            Item::Child(child) => Some(Some(child)),
            _ => None,
        })
    }

    fn node(&mut self, production: ProductionId, operands: Vec<Operand>) -> Read<Shape> {
        let typed =
            self.places(production).zip(operands).filter_map(|(it, operand)| Some((it?, operand)));
        let mut children = Vec::new();
        for (wanted, operand) in typed.collect::<Vec<_>>() {
            children.push(self.child(operand, wanted, Turn::FromStart(children.len()))?);
        }
        Ok(Shape::Node(production, children))
    }

    /// Takes `operand` as a child or an element, which `turn` leads to.
    fn child(&mut self, operand: Operand, wanted: Type, turn: Turn) -> Read<Shape> {
        let grammar = self.language.grammar();
        let shape = match (operand.kind, wanted) {
            (OperandKind::Node(shape), _) => shape.simplified(grammar),
            (OperandKind::List(items), Type::List(list)) => Shape::List(self.list(items, list)?),
            (OperandKind::List(_), Type::One(_)) => {
                unreachable!("a list is read only where one is wanted")
            }
            (OperandKind::Gap(gap), _) => {
                self.bind(gap, wanted.symbol(), Path::whole())?;
                Shape::Any
            }
            (OperandKind::Token(_), Type::One(Symbol::Terminal(terminal)))
                if grammar[terminal].language.only_text().is_some() =>
            {
                Shape::Any
            }
            (OperandKind::Token(span), _) => {
                let written = &self.file.text()[self.text.range()][span];
                Shape::Token(self.language.tables().unescape(written).into_owned())
            }
        };
        self.paths[operand.gaps].iter_mut().flatten().for_each(|path| path.turns.push(turn));
        Ok(shape)
    }

    fn list(&mut self, items: Vec<Operand>, list: List) -> Read<ListShape> {
        let (mut first, mut last, mut between) = (Vec::new(), Vec::new(), None);
        let (count, element) = (items.len(), Type::One(list.element));
        for (before, item) in items.into_iter().enumerate() {
            let after = count - 1 - before;
            if let OperandKind::Gap(gap) = item.kind
                && let Type::List(own) = self.gaps[gap].1
            {
                if between.replace(own.repetition).is_some() {
                    let note = "nothing would tell where the first one ends";
                    return Err(self.misplaced(
                        gap,
                        "this is the second list gap of one list",
                        note,
                    ));
                }
                self.bind(
                    gap,
                    list.element,
                    Path { turns: Vec::new(), left_out: [before, after] },
                )?;
            } else if between.is_none() {
                first.push(self.child(item, element, Turn::FromStart(before))?);
            } else {
                last.push(self.child(item, element, Turn::FromEnd(after))?);
            }
        }
        Ok(match between {
            Some(repetition) => ListShape::around(first, repetition, last),
            None => ListShape::exactly(first),
        })
    }

    /// A template's gap may stand for less than its place allows. A pattern's has to take it all.
    fn bind(&mut self, gap: usize, wanted: Symbol, path: Path) -> Read<()> {
        let own = self.gaps[gap].1.symbol();
        if own != wanted {
            let [own, wanted] = [own, wanted].map(|it| self.language.type_name(Type::One(it)));
            let note = format!("any `{wanted}` may stand here, and not every one is `{own}`");
            return Err(self.misplaced(gap, &format!("this gap has to be for `{wanted}`"), &note));
        }
        self.paths[gap] = Some(path);
        Ok(())
    }

    fn misplaced(&self, gap: usize, message: &str, note: &str) -> Box<Diagnostic> {
        Diagnostic::new(Code::BadRule, message)
            .at(self.file.at(self.gaps[gap].0), "")
            .note(note)
            .into()
    }
}
