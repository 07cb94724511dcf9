use pskyline_algebra::{AttributeSet, Expression, Operator};

use crate::extension::join;

/// Every p-skyline relation on `attributes`, each once and one at a time.
///
/// ```
/// use pskyline_graph::{AttributeSet, all_relations, count_relations};
///
/// assert_eq!(all_relations(AttributeSet::first_n(3)?).count(), 19);
/// assert_eq!(count_relations(3), Some(19));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn all_relations(attributes: AttributeSet) -> impl Iterator<Item = Expression> {
    trees(attributes, None)
}

/// The trees whose root is not `barred`, taken apart as `Census` counts them.
fn trees(
    attributes: AttributeSet,
    barred: Option<Operator>,
) -> Box<dyn Iterator<Item = Expression> + Send> {
    let Some(anchor) = attributes.first().filter(|_| attributes.len() > 1) else {
        return Box::new(attributes.iter().map(Expression::from));
    };
    let roots = [Operator::Pareto, Operator::Prioritized].into_iter();
    Box::new(roots.filter(move |&root| Some(root) != barred).flat_map(move |root| {
        proper_subsets(attributes)
            .filter(move |part| root == Operator::Prioritized || part.contains(anchor))
            .flat_map(move |part| trees(part, Some(root)))
            .flat_map(move |first| {
                let rests = trees(attributes - first.attributes(), None);
                rests.map(move |rest| join(root, [first.clone(), rest]))
            })
    }))
}

/// The subsets that are neither empty nor all of `set`.
fn proper_subsets(set: AttributeSet) -> impl Iterator<Item = AttributeSet> {
    let all = set.to_bits();
    let next = move |subset: &u64| Some(subset.wrapping_sub(all) & all).filter(|&next| next != all);
    std::iter::successors(next(&0), next).map(AttributeSet::from_bits)
}
