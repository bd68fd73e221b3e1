//! Searches the union of several extensions once, to tell which are worth a search of their own by
//! `takes_over`. Most have no fault, and so need not be linked alone.

use metafront_specificity::{Likeness, budget};
use rustc_hash::FxHashSet;

use super::network::Network;
use super::probes::{probes, terminals};
use super::readings::Rival;
use super::takes_over::Search;
use crate::language::Language;
use crate::load::ModuleId;

/// Those of `modules` that have a production around which `extended` changes a program of `base`.
/// It is `None` if `extended` chooses another start, and so says nothing about its parts.
pub fn take_over_suspects(
    base: &Language,
    extended: &Language,
    modules: &[ModuleId],
) -> Option<Vec<ModuleId>> {
    let (base_start, grammar) = (base.start()?, extended.grammar());
    let start =
        extended.shared_nonterminal(base, base_start).filter(|&it| Some(it) == extended.start())?;
    let in_base =
        Vec::from_iter(grammar.productions().map(|id| base.shared_production(extended, id)));
    let [old_network, network] =
        [(base.grammar(), base_start), (grammar, start)].map(|(it, start)| Network::new(it, start));
    let mut search = Search::new(base, base_start, &old_network, &network);
    let mut whole = Rival::new(extended.tables(), start, &in_base);
    let likeness = Likeness::new(base.tables(), extended.tables(), &in_base);

    let (mut suspects, mut harmless) = (Vec::new(), FxHashSet::default());
    for hook in grammar.productions() {
        let module = extended.label_site(hook).module;
        let is_open = modules.contains(&module) && !suspects.contains(&module);
        let nonterminal = base.shared_nonterminal(extended, grammar[hook].nonterminal);
        let Some(nonterminal) = nonterminal.filter(|_| is_open) else { continue };
        let tokens = terminals(grammar, hook, |id| in_base[id.index()].is_none());
        let texts =
            budget::scratch(|| search.texts(nonterminal, &probes(grammar, &network, hook), tokens));
        for text in texts {
            if harmless.contains(&text) {
                continue;
            }
            if let Some(old) = search.derive(&text)
                && !whole.derive(&text).is_some_and(|new| likeness.is_certain(&old, &new))
                && whole.change(&text, &old.into_tree()).is_some()
            {
                suspects.push(module);
                break;
            }
            budget::keep(text.len() + 2 * size_of::<String>());
            harmless.insert(text);
        }
    }
    Some(suspects)
}
