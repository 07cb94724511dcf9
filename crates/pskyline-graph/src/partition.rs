use pskyline_algebra::{AttributeSet, Expression, Operator};

use crate::{Digraph, PGraph};

/// A split of some nodes into two non-empty parts: the paper's typed partition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Partition {
    /// A ∼-partition: no edge joins the parts.
    Unrelated(AttributeSet, AttributeSet),
    /// A →-partition: each node of the first part has an edge to each of the second.
    Ordered(AttributeSet, AttributeSet),
}

impl Digraph {
    /// A typed partition of the subgraph on `nodes`, if it has one. In a p-graph any two or more
    /// nodes have one.
    pub fn partition(&self, nodes: AttributeSet) -> Option<Partition> {
        self.unrelated_parts(nodes).or_else(|| self.ordered_parts(nodes))
    }

    pub(crate) fn unrelated_parts(&self, nodes: AttributeSet) -> Option<Partition> {
        let neighbours = |part| (self.children(part) | self.parents(part)) & nodes;
        let component = closure(nodes.first()?.into(), neighbours);
        (component != nodes).then(|| Partition::Unrelated(component, nodes - component))
    }

    fn ordered_parts(&self, nodes: AttributeSet) -> Option<Partition> {
        // Whatever a node of the first part does not outrank must be in the first part too.
        let not_outranked =
            |part: AttributeSet| part.iter().map(|node| nodes - self.children(node)).collect();
        let mut parts = nodes.iter().map(|start| closure(start.into(), not_outranked));
        parts.find(|&upper| upper != nodes).map(|upper| Partition::Ordered(upper, nodes - upper))
    }
}

/// The least superset of `part` to which `grow` adds nothing.
fn closure(mut part: AttributeSet, grow: impl Fn(AttributeSet) -> AttributeSet) -> AttributeSet {
    loop {
        let grown = part | grow(part);
        if grown == part {
            return part;
        }
        part = grown;
    }
}

impl PGraph {
    /// The one normalised syntax tree that has this graph, found through typed partitions.
    pub fn to_expression(&self) -> Expression {
        self.expression_on(self.nodes())
    }

    fn expression_on(&self, nodes: AttributeSet) -> Expression {
        let (operator, parts) = match self.partition(nodes) {
            Some(Partition::Unrelated(a, b)) => (Operator::Pareto, [a, b]),
            Some(Partition::Ordered(a, b)) => (Operator::Prioritized, [a, b]),
            None => return nodes.first().expect("parts are not empty").into(),
        };
        Expression::join(operator, parts.map(|part| self.expression_on(part)))
            .expect("parts are disjoint")
    }
}
