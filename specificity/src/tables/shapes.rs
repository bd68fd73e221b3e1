//! Defines how the parser records a derivation, and what it takes to make a tree of that.
//!
//! A derivation is a list of 16-bit *codes* in postfix order, one for each token and each finished
//! form. The *shape* of a production says which operands its code takes.
//!
//! A name passes through a unit production (`A --> <B>`) at each level of precedence. Those are not
//! recorded where the types on either side tell which were used; a [`Node`](crate::Node) shows them
//! again.

use serde::{Deserialize, Serialize};

use crate::analysis::Analysis;
use crate::analysis::rules::{Build, RuleKind};
use crate::check::Problem;
use crate::grammar::{Item, NonterminalId, Production, ProductionId, Symbol, Type};
use crate::ids::{Id, IdVec};

/// How many nonterminals one may stand for through unrecorded productions.
const MOST_IMPLIED: usize = 64;

/// One entry of a derivation, which lists its tokens and finished forms in postfix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Code(u16);

impl Code {
    pub(crate) const TOKEN: Self = Self(0);
    pub(crate) const EMPTY_LIST: Self = Self(1);
    pub(crate) const NEXT_ELEMENT: Self = Self(2);
    pub(crate) const SEPARATED_ELEMENT: Self = Self(3);
    const FIRST_PRODUCTION: usize = 4;
    const MOST_PRODUCTIONS: usize = u16::MAX as usize - Self::FIRST_PRODUCTION;

    pub(crate) fn of(production: ProductionId) -> Self {
        Self((production.index() + Self::FIRST_PRODUCTION) as u16)
    }

    pub(crate) fn production(self) -> Option<ProductionId> {
        self.index().checked_sub(Self::FIRST_PRODUCTION).map(ProductionId::new)
    }

    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}

/// What an item of a production leaves in the derivation.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum OperandKind {
    Literal,
    One,
    List,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Shape {
    pub(crate) parts: Vec<OperandKind>,
    /// The symbol of each child, or of its elements.
    pub(crate) children: Vec<Symbol>,
    pub(crate) is_recorded: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Shapes {
    pub(crate) of: IdVec<ProductionId, Shape>,
    /// The other nonterminals that each may stand for, with the first production on the way there.
    pub(crate) implied: IdVec<NonterminalId, Vec<(NonterminalId, ProductionId)>>,
}

impl Shapes {
    pub(super) fn new(analysis: &Analysis<'_>) -> Result<Self, Problem> {
        let grammar = analysis.grammar;
        if grammar.productions.len() > Code::MOST_PRODUCTIONS {
            let production = ProductionId::new(Code::MOST_PRODUCTIONS);
            return Err(Problem::TooManyProductions { production });
        }
        let mut shapes = Self {
            of: grammar.productions.map(Shape::new),
            implied: grammar.nonterminals.map(|_| Vec::new()),
        };
        for &rule in &analysis.heads.order {
            if let RuleKind::Nonterminal(outer) = analysis.rules.rules[rule].kind {
                grammar[outer].productions.iter().for_each(|&it| shapes.imply_if_unique(outer, it));
            }
        }
        Ok(shapes)
    }

    fn imply_if_unique(&mut self, outer: NonterminalId, production: ProductionId) {
        let shape = &mut self.of[production];
        let ([OperandKind::One], &[Symbol::Nonterminal(inner)]) =
            (&shape.parts[..], &shape.children[..])
        else {
            return;
        };
        let reached: Vec<_> = self.implied[inner].iter().map(|it| it.0).chain([inner]).collect();
        let known = &mut self.implied[outer];
        let is_unique = known.iter().all(|(other, _)| !reached.contains(other));
        if is_unique && known.len() + reached.len() <= MOST_IMPLIED {
            known.extend(reached.into_iter().map(|nonterminal| (nonterminal, production)));
            shape.is_recorded = false;
        }
    }

    /// How many tokens, nodes and lists `code` makes one of.
    pub(crate) fn operands(&self, code: Code) -> usize {
        match code {
            Code::NEXT_ELEMENT => 2,
            Code::SEPARATED_ELEMENT => 3,
            _ => code.production().map_or(0, |production| self.of[production].parts.len()),
        }
    }

    pub(super) fn code(&self, build: Build) -> Option<Code> {
        match build {
            Build::Node(production) => {
                self.of[production].is_recorded.then(|| Code::of(production))
            }
            Build::EmptyList => Some(Code::EMPTY_LIST),
            // The production that takes it knows that it is a list.
            Build::FirstElement => None,
            Build::NextElement => Some(Code::NEXT_ELEMENT),
            Build::SeparatedElement => Some(Code::SEPARATED_ELEMENT),
        }
    }
}

impl Shape {
    fn new(production: &Production) -> Self {
        let part = |item: &Item| match item {
            Item::Literal(_) => Some(OperandKind::Literal),
            Item::Child(Type::One(_)) => Some(OperandKind::One),
            Item::Child(Type::List(_)) => Some(OperandKind::List),
            Item::Attractor(_) | Item::Directive(_) => None,
        };
        Self {
            parts: production.items.iter().filter_map(part).collect(),
            children: production.children().map(Type::symbol).collect(),
            is_recorded: true,
        }
    }
}
