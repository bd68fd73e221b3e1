//! Finds which of many patterns may overlap, without comparing each with every other.
//!
//! Two patterns that ask for different tokens or productions at one *position* of a node are
//! disjoint. So a pattern can only meet those that agree with it, or ask nothing, at the position
//! where they are fewest.

use metafront_specificity::{ProductionId, budget};
use rustc_hash::FxHashMap;

use super::Pattern;
use super::shape::Shape;

/// A position, by its number, and what is asked for there.
type Demand<'a> = (usize, Asked<'a>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Asked<'a> {
    Token(&'a str),
    Node(ProductionId),
}

/// For each position and each of its parts, the number of that part. Parts that are counted from
/// the end of a list are negative.
type Positions = FxHashMap<(usize, isize), usize>;

/// For each pattern, the indexes of some that include all that it overlaps, ascending.
pub(crate) fn neighbours(patterns: &[&Pattern]) -> Vec<Vec<usize>> {
    let mut positions = Positions::default();
    let demands: Vec<_> = patterns.iter().map(|it| demands(&it.0, &mut positions)).collect();
    let (mut askers, mut agreeing) =
        (vec![Vec::new(); positions.len() + 1], FxHashMap::<_, Vec<_>>::default());
    for (index, own) in demands.iter().enumerate() {
        for demand in own {
            askers[demand.0].push(index);
            agreeing.entry(*demand).or_default().push(index);
        }
    }
    let mut silent = FxHashMap::default();
    let near = |own: &Vec<Demand>| {
        let allowed = |it: &&Demand| agreeing[*it].len() + patterns.len() - askers[it.0].len();
        let mut near = match own.iter().min_by_key(allowed) {
            None => Vec::from_iter(0..patterns.len()),
            Some(demand) => {
                let silent: &Vec<_> = silent.entry(demand.0).or_insert_with(|| {
                    budget::spend(patterns.len());
                    (0..patterns.len())
                        .filter(|it| askers[demand.0].binary_search(it).is_err())
                        .collect()
                });
                [&agreeing[demand][..], silent].concat()
            }
        };
        budget::keep(size_of_val(&near[..]));
        near.sort();
        near
    };
    demands.iter().map(near).collect()
}

fn demands<'a>(root: &'a Shape, positions: &mut Positions) -> Vec<Demand<'a>> {
    let (mut demands, mut waiting) = (Vec::new(), vec![(0, root)]);
    while let Some((position, shape)) = waiting.pop() {
        budget::spend(3 * budget::LOOKUP);
        let (first, last): (&[Shape], &[Shape]) = match shape {
            Shape::Any => continue,
            Shape::Token(token) => {
                demands.push((position, Asked::Token(token)));
                continue;
            }
            Shape::Node(production, children) => {
                demands.push((position, Asked::Node(*production)));
                (children, &[])
            }
            Shape::List(list) => (&list.first, &list.last),
        };
        for (index, part) in (0..).zip(first).chain((-(last.len() as isize)..).zip(last)) {
            let new = positions.len() + 1;
            waiting.push((*positions.entry((position, index)).or_insert(new), part));
        }
    }
    demands
}
