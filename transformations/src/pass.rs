//! A checked transformation, as plain data: nothing here is looked up by name, and no call can fail.

use std::ops::Index;

use metafront_languages::{Language, ModuleId, Site, Source};
use metafront_specificity::{
    List, ModeId, Node, NodeKind, NonterminalId, ProductionId, ProductionSet, TerminalId, Type,
};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::fresh::Spelling;
use crate::template::Template;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct TransformerId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct RuleId(pub(crate) u32);

/// A slot of one [`Rule`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
    pub(crate) entry: TransformerId,
    /// The default transformer of each nonterminal that source and target share.
    pub(crate) defaults: FxHashMap<NonterminalId, TransformerId>,
    /// The productions on which a default transformer is not the identity.
    pub(crate) firing: ProductionSet,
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
    pub(crate) rules: FxHashMap<ProductionId, RuleId>,
    /// A default transformer copies a production that has no rule, into this mode of the target.
    pub(crate) identity: Option<ModeId>,
}

/// What a transformer makes of one production.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Rule {
    /// `Statement[unless]`
    pub(crate) name: String,
    /// Its head.
    pub(crate) site: Site,
    /// Each is computed at most once for a node, and only when another needs it.
    pub(crate) slots: Vec<Slot>,
    pub(crate) result: SlotId,
}

/// A value that a rule can use.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Slot {
    /// The child with this index, which is a token or a list of tokens.
    Tokens(usize),
    /// The argument with this index.
    Parameter(usize),
    Fresh(Spelling),
    Call {
        child: usize,
        transformer: TransformerId,
        arguments: Vec<SlotId>,
    },
    Template(Template),
}

impl Rule {
    /// The transformers that it calls.
    pub(crate) fn calls(&self) -> impl Iterator<Item = TransformerId> {
        self.slots.iter().filter_map(|slot| match slot {
            Slot::Call { transformer, .. } => Some(*transformer),
            _ => None,
        })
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
