use pskyline_algebra::{Expression, Operator};

use crate::PGraph;

/// The frontier pairs of `tree` with respect to an extension of it: two operands of one `*` that
/// are each unchanged inside, while the extension has an edge from the first to the second.
pub fn frontier_pairs<'a>(
    tree: &'a Expression,
    extension: &PGraph,
) -> Vec<(&'a Expression, &'a Expression)> {
    let is_unchanged = |operand: &&Expression| {
        let (own, attributes) = (PGraph::from(*operand), operand.attributes());
        attributes.iter().all(|each| extension.children(each) & attributes == own.children(each))
    };
    let operands: Vec<_> = tree.operands(Operator::Pareto).iter().filter(is_unchanged).collect();
    let pairs =
        operands.iter().flat_map(|&first| operands.iter().map(move |&second| (first, second)));
    let crossed = pairs.filter(|(first, second)| {
        first != second && extension.children(first.attributes()).intersects(second.attributes())
    });
    crossed
        .chain(tree.children().iter().flat_map(|child| frontier_pairs(child, extension)))
        .collect()
}
