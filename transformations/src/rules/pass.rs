//! Defines a pass: the checked rules of one stage, in the form that the evaluator runs.
//!
//! It is plain data, which can be cached. Nothing in it is looked up by name, and no call can fail.

use std::ops::Index;

use metafront_languages::{Language, ModuleId, Site, Source};
use metafront_specificity::{
    List, ModeId, Node, NodeKind, NonterminalId, ProductionId, ProductionSet, Symbol, TerminalId,
    Type,
};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::rules::hosts::Hosts;
use crate::rules::pattern::{Path, Pattern};
use crate::rules::template::Template;
use crate::syntax::{Comparison, Extent, Route};
use crate::tokens::fresh::Spelling;
use crate::tokens::functions::TextFunction;
use crate::tokens::lexical::Lexicals;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct TransformerId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct RuleId(pub(crate) u32);

/// A slot of one [`Rule`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct SlotId(pub(crate) u32);

/// One walk over a tree: all the transformations that share a target.
#[derive(Serialize, Deserialize)]
pub(crate) struct Pass {
    pub(crate) source: Language,
    pub(crate) target: Language,
    pub(crate) source_start: NonterminalId,
    pub(crate) target_start: NonterminalId,
    /// The text of each module that has rules, for messages.
    pub(crate) modules: FxHashMap<ModuleId, Source>,
    pub(crate) transformers: Vec<Transformer>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) lexicals: Lexicals,
    pub(crate) entry: TransformerId,
    /// The default transformer of each nonterminal that source and target share.
    pub(crate) defaults: FxHashMap<NonterminalId, TransformerId>,
    /// It holds the `also` rules. Nothing calls it, and all of its rules that match a node run.
    pub(crate) also: TransformerId,
    /// A rule of a default transformer, or an `also` rule, can match only a node that uses one of these.
    pub(crate) firing: ProductionSet,
    /// The productions of `firing`, plus those of the rules that look around their node. A subtree
    /// that uses one is called *touched*.
    pub(crate) touching: ProductionSet,
    /// The productions of `touching`, plus those at the root of a pattern that is tried on touched
    /// nodes. Below such a node, the tree has to be complete.
    pub(crate) ruled: ProductionSet,
    /// Each pair of rules of which the first wins where both match. It is kept only for the rivals of
    /// a guarded rule; among others, the first that matches wins.
    pub(crate) outranks: FxHashSet<(RuleId, RuleId)>,
    pub(crate) hosts: Hosts,
    /// The text of each separator of the source's lists.
    pub(crate) separators: FxHashMap<TerminalId, String>,
    pub(crate) layout: Layout,
    /// Whether the source extends the target, so that untouched text is target text as it stands.
    pub(crate) extends_target: bool,
}

/// Where the output's lines break.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Layout {
    /// Where the input's do.
    KeptLines,
    /// Where the templates' do.
    AsTemplates,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Transformer {
    pub(crate) name: String,
    /// The most specific first.
    pub(crate) rules: FxHashMap<ProductionId, Vec<RuleId>>,
    /// A default transformer copies a node that no rule matches, into this mode of the target.
    pub(crate) identity: Option<ModeId>,
    /// For each parameter, the result that threads it.
    pub(crate) threads: Vec<Option<usize>>,
    /// For each result, how those of a list's elements become one.
    pub(crate) gatherings: Vec<Gathering>,
    /// For each result, its type if that is one of the target.
    pub(crate) result_types: Vec<Option<Type>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Gathering {
    List,
    Combined(Function),
    /// The last, or else the argument with this index.
    Thread(usize),
}

/// What a transformer makes of the nodes that match a pattern.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Rule {
    /// `Statement[unless]`
    pub(crate) name: String,
    /// Its head.
    pub(crate) site: Site,
    /// Whether a module has it. If not, the copy rules made it.
    pub(crate) is_written: bool,
    /// Its place among all rules, by the name of its module and then by its text. Where rules have to
    /// take turns, this makes the order in which they are written count for nothing.
    pub(crate) turn: u32,
    pub(crate) pattern: Pattern,
    /// The condition under which it matches.
    pub(crate) guard: Option<SlotId>,
    /// Each is computed at most once for a node, and only when another needs it.
    pub(crate) slots: Vec<Slot>,
    /// None, if it is an `also` rule or always raises an error.
    pub(crate) results: Vec<SlotId>,
    /// The indexes of the results that it writes out. The copy rules supply the others.
    pub(crate) given: Vec<usize>,
    pub(crate) checks: Vec<Check>,
    pub(crate) lifts: Vec<Lift>,
}

/// A part of a rule's node.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Child {
    pub(crate) path: Path,
    /// What stands between its elements in the source, if it is a list.
    pub(crate) separator: Option<TerminalId>,
}

/// A value that a rule can use.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Slot {
    /// A token or a list of tokens, as they are or through a lexical transformer.
    Tokens(Child, Option<Lexical>),
    /// A token, as text.
    Spelling(Path),
    /// What the user's file says about a part of the node.
    Written(Aspect, Path),
    /// The argument with this index.
    Parameter(usize),
    Fresh(Spelling),
    /// The attached comment of the rule's node.
    Comment,
    Visit(Visit),
    /// A result of the visit in that slot.
    Result(SlotId, usize),
    /// A result of a transformer on the nearest node around the rule's that it has a rule for.
    Enclosing(TransformerId, usize),
    Template(Template),
    Text(String),
    Number(i64),
    Boolean(bool),
    /// Only the branch that is taken is computed.
    If {
        condition: SlotId,
        then: SlotId,
        otherwise: SlotId,
    },
    /// Whether a pattern matches in a child.
    Test(Path, Extent<Symbol>, Pattern),
    /// Whether the text `subject` is among the tokens of `list`. If there is a `before`, only tokens
    /// count that stand earlier in the input than that part of the node.
    Among {
        subject: SlotId,
        list: SlotId,
        before: Option<Path>,
    },
    Apply(Function, Vec<SlotId>),
    Same(SlotId),
}

/// What a rule can ask about the way a node was written.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Aspect {
    Source,
    Line,
    Column,
}

/// A call of a transformer on a child, or on each element of a list.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Visit {
    pub(crate) child: Child,
    pub(crate) is_list: bool,
    pub(crate) transformer: TransformerId,
    pub(crate) arguments: Vec<SlotId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Lexical {
    /// Among the [`Lexicals`].
    pub(crate) index: usize,
    pub(crate) source: TerminalId,
    /// If not, it gives text.
    pub(crate) gives_token: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Function {
    Sum,
    Difference,
    Product,
    Max,
    Min,
    Any,
    All,
    Not,
    Compare(Comparison),
    IsEmpty,
    Length,
    Number,
    Text(TextFunction),
    File,
    Defined,
    Setting,
    Concatenation,
    Lexical(Lexical),
    /// Text as a token of this terminal of the target.
    Token(TerminalId),
    /// Lists of the target, one after another.
    Splice,
}

/// An error or a warning that a rule raises.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Check {
    pub(crate) is_error: bool,
    pub(crate) place: Path,
    pub(crate) message: SlotId,
    pub(crate) condition: Option<SlotId>,
}

/// Elements that a rule adds to a list elsewhere in the output.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Lift {
    pub(crate) route: Route,
    /// A nonterminal of the target.
    pub(crate) element: NonterminalId,
    pub(crate) value: SlotId,
    pub(crate) condition: Option<SlotId>,
}

impl Slot {
    /// The other slots of its rule that it is computed from. A visit's arguments are not among them.
    pub(crate) fn operands(&self) -> Vec<SlotId> {
        match *self {
            Self::Template(Template { gaps: ref slots, .. }) | Self::Apply(_, ref slots) => {
                slots.clone()
            }
            Self::If { condition, then, otherwise } => vec![condition, then, otherwise],
            Self::Among { subject, list, .. } => vec![subject, list],
            Self::Same(other) => vec![other],
            _ => Vec::new(),
        }
    }
}

impl Rule {
    /// The transformers that it calls on its children.
    pub(crate) fn calls(&self) -> impl Iterator<Item = TransformerId> {
        self.slots.iter().filter_map(|slot| match slot {
            Slot::Visit(visit) => Some(visit.transformer),
            _ => None,
        })
    }

    /// Whether it takes a result from a call of `transformer` on a child.
    pub(crate) fn takes_from(&self, transformer: TransformerId) -> bool {
        let is_from = |it: &Slot| matches!(*it, Slot::Result(visit, _) if self.visit(visit).transformer == transformer);
        self.slots.iter().any(is_from)
    }

    /// The transformers that it calls through `enclosing`.
    pub(crate) fn outward_calls(&self) -> impl Iterator<Item = TransformerId> {
        self.slots.iter().filter_map(|slot| match *slot {
            Slot::Enclosing(transformer, _) => Some(transformer),
            _ => None,
        })
    }

    /// Whether it needs to know the nodes around its own.
    pub(crate) fn looks_around(&self) -> bool {
        !self.lifts.is_empty() || self.outward_calls().next().is_some()
    }

    pub(crate) fn visit(&self, slot: SlotId) -> &Visit {
        let Slot::Visit(visit) = &self[slot] else { unreachable!("results are those of visits") };
        visit
    }
}

impl Pass {
    /// The text of its templates, and the literals of its target.
    pub(crate) fn vocabulary(&self) -> Vec<String> {
        let target = self.target.grammar();
        let mut words: Vec<_> =
            target.terminals().filter_map(|it| target[it].language.only_text()).collect();
        for slot in self.rules.iter().flat_map(|rule| &rule.slots) {
            if let Slot::Template(template) = slot {
                template.body.add_phrases_to(&mut words);
            }
        }
        words
    }

    /// The mode of the output before its first token and after its last.
    pub(crate) fn start_mode(&self) -> ModeId {
        self.target.grammar()[self.target_start].mode
    }

    /// Whether a text in which no production fires is its own output.
    pub(crate) fn copies_by_default(&self) -> bool {
        self.extends_target && self[self.entry].identity.is_some()
    }

    /// The types of the children of a node, which a production made.
    pub(crate) fn child_types(&self, node: Node) -> impl Iterator<Item = Type> + use<'_> {
        let NodeKind::Production(production) = node.kind() else {
            unreachable!("transformers are applied to nonterminals")
        };
        self.source.grammar()[production].children()
    }

    pub(crate) fn separator(&self, list: List) -> Option<&str> {
        self.separators.get(&list.separator?).map(String::as_str)
    }
}

impl Index<TransformerId> for Pass {
    type Output = Transformer;

    fn index(&self, id: TransformerId) -> &Transformer {
        &self.transformers[id.0 as usize]
    }
}

impl Index<RuleId> for Pass {
    type Output = Rule;

    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.0 as usize]
    }
}

impl Index<SlotId> for Rule {
    type Output = Slot;

    fn index(&self, id: SlotId) -> &Slot {
        &self.slots[id.0 as usize]
    }
}
