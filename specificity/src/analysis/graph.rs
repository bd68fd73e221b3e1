//! Orders a graph of rules depth first, and finds its cycles (Kosaraju's algorithm). Nothing here
//! recurses, since a chain of rules is as long as the grammar's author likes.

use super::rules::RuleId;
use crate::ids::IdVec;

/// Each rule after those it points to, as far as cycles allow.
pub(crate) fn postorder(successors: &IdVec<RuleId, Vec<RuleId>>) -> Vec<RuleId> {
    let mut seen = successors.map(|_| false);
    successors.ids().flat_map(|root| reach(successors, root, &mut seen)).collect()
}

/// The strongly connected components that hold a cycle, each sorted.
pub(crate) fn cycles(successors: &IdVec<RuleId, Vec<RuleId>>) -> Vec<Vec<RuleId>> {
    let mut predecessors = successors.map(|_| Vec::new());
    for (source, targets) in successors.iter() {
        targets.iter().for_each(|&target| predecessors[target].push(source));
    }
    let mut seen = successors.map(|_| false);
    let roots = postorder(successors).into_iter().rev();
    let mut components: Vec<_> = roots.map(|root| reach(&predecessors, root, &mut seen)).collect();
    components.retain(|it| it.len() > 1 || it.iter().any(|&rule| successors[rule].contains(&rule)));
    components.iter_mut().for_each(|component| component.sort_unstable());
    components.sort_unstable();
    components
}

/// The rules not yet `seen` that `root` reaches, in postorder.
fn reach(
    successors: &IdVec<RuleId, Vec<RuleId>>,
    root: RuleId,
    seen: &mut IdVec<RuleId, bool>,
) -> Vec<RuleId> {
    let (mut order, mut path) = (Vec::new(), Vec::new());
    if !std::mem::replace(&mut seen[root], true) {
        path.push((root, successors[root].iter()));
    }
    while let Some((rule, rest)) = path.last_mut() {
        if let Some(&next) = rest.find(|&&next| !seen[next]) {
            seen[next] = true;
            path.push((next, successors[next].iter()));
        } else {
            order.push(*rule);
            path.pop();
        }
    }
    order
}
