//! Looks for programs of a base language that an extension breaks, or reads differently.
//!
//! A *hook* is a new production of an old nonterminal. Programs of the base are built around the
//! texts that a hook would claim, and parsed with both languages. So the search can miss a case,
//! but every warning has a real example.

use metafront_specificity::{
    Derivation, NodeKind, NonterminalId, Parser, ProductionId, TerminalId, Tree, budget,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::blame::{Comparison, Finding, Suspect};
use super::guards::guards;
use super::network::Network;
use super::probes::{Probe, probes, terminals};
use super::readings::{Change, Rival};
use super::substring::{Reading, Substrings};
use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::language::Language;
use crate::limits::Limits;
use crate::load::ModuleId;

/// How many programs are built for one hook, from each kind of start.
const MAX_PROGRAMS: usize = 2500;
/// How many of them end in the same token of a probe, after the first probes.
const MAX_PROGRAMS_OF_A_VARIANT: usize = 12;
const THOROUGH_PROBES: usize = 2;
/// About how much memory a tree takes for each byte of its text.
const TREE_BYTES_PER_BYTE: usize = 16;

/// A `takes-over` for each production of `modules` that changes a program of `base`. Both languages
/// were linked from one graph. A language that chooses another start is not held to its base.
pub fn take_overs(
    base: &Language,
    extended: &Language,
    modules: &[ModuleId],
    limits: Limits,
) -> Vec<Diagnostic> {
    let (Some(base_start), Some(start)) = (base.start(), extended.start()) else {
        return Vec::new();
    };
    let grammar = extended.grammar();
    let old_nonterminal =
        |id: ProductionId| base.shared_nonterminal(extended, grammar[id].nonterminal);
    let in_base: Vec<_> =
        grammar.productions().map(|id| base.shared_production(extended, id)).collect();
    let hooks: Vec<_> = (grammar.productions().filter(|id| in_base[id.index()].is_none()))
        .filter_map(|id| Some((id, old_nonterminal(id)?)))
        .collect();
    if hooks.is_empty() || extended.shared_nonterminal(base, base_start) != Some(start) {
        return Vec::new();
    }

    let (old_network, network) =
        (Network::new(base.grammar(), base_start), Network::new(grammar, start));
    let mut search = Search::new(base, base_start, &old_network, &network);
    let mut whole = Rival::new(extended.tables(), start, &in_base);
    let mut suspects = Vec::new();
    for &(hook, nonterminal) in &hooks {
        if !modules.contains(&extended.label_site(hook).module) {
            continue;
        }
        let tokens = terminals(grammar, hook, |id| in_base[id.index()].is_none());
        let programs = budget::scratch(|| {
            search.programs(nonterminal, &probes(grammar, &network, hook), tokens)
        });
        let (mut changed, mut same) = (Vec::new(), Vec::new());
        for (text, tree) in programs {
            if whole.change(&text, &tree).is_some() { changed.push(text) } else { same.push(text) }
        }
        if !changed.is_empty() {
            let (changed, programs) = (changed.len(), [changed, same].concat());
            budget::keep(budget::weight(&programs));
            let guards = guards(extended, &network, hook);
            suspects.push(Suspect { hook, programs, changed, guards });
        }
    }

    let mut comparison = Comparison {
        extended,
        network: &network,
        in_base: &in_base,
        hooks: hooks.iter().map(|&(hook, _)| hook).collect(),
        base_parser: search.parser,
        base_start,
        is_spaced: !search.space.is_empty(),
        limits,
    };
    let findings = comparison.findings(&suspects);
    let (mut warnings, mut joint) = (Vec::new(), None);
    for (suspect, Finding { example, guard }) in suspects.into_iter().zip(findings) {
        let text = &suspect.programs[example.unwrap_or(0)];
        let Some(change) = comparison.change(&mut whole, text) else { continue };
        let warning = warning(base, extended, suspect.hook, text, change);
        if example.is_none() {
            joint = joint.or(Some(warning));
            continue;
        }
        // The guard was tried on this grammar alone. If the other modules or the templates do not bear
        // it, `confirm_fixes` goes on to the longer ones.
        let guards = suspect.guards.into_iter().skip(guard.unwrap_or(usize::MAX));
        let cures = Vec::from_iter(guards.map(|guard| Fix {
            message: format!("guard it with `{}`", guard.text),
            edits: vec![guard.edit],
        }));
        warnings.push(match cures.first().cloned() {
            None => warning.note(format!(
                "no guard made of its first items cures this: give it a token that `{}` cannot have there",
                base.name()
            )),
            fix => Diagnostic { fix, cures, ..warning },
        });
    }
    if warnings.is_empty() { Vec::from_iter(joint) } else { warnings }
}

pub(super) struct Search<'a> {
    substrings: Substrings<'a>,
    /// The network of the extended language, whose terminals make up the probes.
    network: &'a Network,
    space: &'a str,
    parser: Parser,
    start: NonterminalId,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        base: &'a Language,
        start: NonterminalId,
        old_network: &'a Network,
        network: &'a Network,
    ) -> Self {
        let space = base.grammar().space(&[base.grammar()[start].mode]);
        let parser = Parser::new(base.tables());
        Self {
            substrings: Substrings::new(base.grammar(), old_network, space),
            network,
            space,
            parser,
            start,
        }
    }

    /// Programs of the base, with their trees, that hold the start of a probe or one of `tokens`.
    /// Those that have it where `nonterminal` starts come first, since they make the best examples.
    fn programs(
        &mut self,
        nonterminal: NonterminalId,
        probes: &[Probe],
        tokens: impl IntoIterator<Item = TerminalId>,
    ) -> Vec<(String, Tree)> {
        let texts = self.texts(nonterminal, probes, tokens);
        let parsed = |text: String| {
            let tree = self.derive(&text)?.into_tree();
            budget::keep(text.len() * TREE_BYTES_PER_BYTE);
            Some((text, tree))
        };
        texts.into_iter().filter_map(parsed).collect()
    }

    /// What the base makes of `text`, if that is one of its programs.
    pub(super) fn derive(&mut self, text: &str) -> Option<Derivation> {
        self.parser.accept(text, self.start)
    }

    /// The texts among which [`Self::programs`] are.
    pub(super) fn texts(
        &mut self,
        nonterminal: NonterminalId,
        probes: &[Probe],
        tokens: impl IntoIterator<Item = TerminalId>,
    ) -> Vec<String> {
        let (here, anywhere) =
            (self.substrings.at(nonterminal.index()), self.substrings.anywhere());
        let mut texts = Vec::from_iter(self.substrings.program(&here[0], ""));
        texts.extend(self.around(&here, probes));
        texts.extend(self.around(&anywhere, probes));
        for token in tokens {
            texts.extend(self.around(&anywhere, &[vec![token]]));
        }
        let mut seen = FxHashSet::default();
        texts.retain(|text| seen.insert(text.clone()));
        texts
    }

    fn around(&mut self, start: &[Reading], probes: &[Probe]) -> Vec<String> {
        let mut after: FxHashMap<&[TerminalId], Vec<Reading>> = FxHashMap::default();
        after.insert(&[], start.to_vec());
        let mut programs = Vec::new();
        for (index, probe) in probes.iter().enumerate() {
            let most = if index < THOROUGH_PROBES { usize::MAX } else { MAX_PROGRAMS_OF_A_VARIANT };
            for length in 1..=probe.len() {
                budget::spend(budget::LOOKUP + length);
                let readings = &after[&probe[..length - 1]];
                if readings.is_empty() || programs.len() >= MAX_PROGRAMS {
                    break;
                }
                if !after.contains_key(&probe[..length]) {
                    let tokens: Vec<_> =
                        probe[..length].iter().map(|&it| self.network.token(it)).collect();
                    let (mut readings, found) = self.substrings.read(
                        readings,
                        tokens[length - 1],
                        &tokens.join(self.space),
                        most,
                    );
                    programs.extend(found.into_iter().inspect(|it| budget::keep(it.len())));
                    readings.truncate(most.saturating_mul(2));
                    after.insert(&probe[..length], readings);
                }
            }
        }
        programs
    }
}

fn warning(
    base: &Language,
    extended: &Language,
    hook: ProductionId,
    example: &str,
    change: Change,
) -> Diagnostic {
    let (name, old) = (extended.production_name(hook), base.name());
    let effect = match change {
        Change::Fails => format!("the example is a program of `{old}`, and no longer parses"),
        Change::Differs { span, was: NodeKind::Production(was), is: NodeKind::Production(is) }
            if base.shared_production(extended, is) != Some(was) =>
        {
            let (was, is) = (base.production_name(was), extended.production_name(is));
            format!(
                "in the example, `{}` was read as `{was}`, and now starts `{is}`",
                &example[span]
            )
        }
        Change::Differs { span, .. } => {
            format!("in the example, `{}` is now grouped differently", &example[span])
        }
    };
    Diagnostic::new(Code::TakesOver, format!("`{name}` takes over programs of `{old}`"))
        .at(extended.location(extended.production_site(hook)), "")
        .note(effect)
        .example(example)
}
