use std::ops::Deref;

use pskyline_algebra::{Attribute, AttributeSet, Expression, Node};

use crate::{Digraph, NotAPGraph};

/// The p-graph of a p-skyline relation: an edge leads from each attribute to each less important
/// one. It is always a strict partial order with the Envelope property.
///
/// Two relations are equal exactly when their p-graphs are. Since the graph is transitive,
/// ancestors are [parents](Digraph::parents) and descendants are [children](Digraph::children).
///
/// ```
/// use pskyline_graph::{Comparison, Expression, PGraph};
///
/// // The year (A3) outranks the make (A1) and the price (A2).
/// let graph = PGraph::from(&"A3 & (A1 * A2)".parse::<Expression>()?);
/// let (ford, newer_ford) = ([1, -30, 2007], [1, -40, 2008]);
/// assert!(graph.dominates(Comparison::of(&newer_ford, &ford)?));
/// assert!(graph.is_contained_in(&PGraph::from(&"A3 & A2 & A1".parse::<Expression>()?)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PGraph(Digraph);

impl PGraph {
    /// The p-graph with these `edges`, on their ends and any further `nodes`.
    ///
    /// # Errors
    ///
    /// If there is no node, or the edges have a loop, are not transitive or break Envelope. The
    /// error names the attributes at fault.
    pub fn from_edges(
        nodes: AttributeSet,
        edges: impl IntoIterator<Item = (Attribute, Attribute)>,
    ) -> Result<Self, NotAPGraph> {
        let mut graph = Digraph::new(nodes);
        edges.into_iter().for_each(|(from, to)| graph.connect(from, to));
        graph.try_into()
    }

    /// The parents of `attribute` with nothing in between.
    pub fn immediate_parents(&self, attribute: Attribute) -> AttributeSet {
        let parents = self.parents(attribute);
        parents - self.parents(parents)
    }

    /// The other attributes that neither outrank `attribute` nor are outranked by it.
    pub fn siblings(&self, attribute: Attribute) -> AttributeSet {
        self.nodes() - self.parents(attribute) - self.children(attribute) - attribute
    }

    /// The edges that transitivity does not imply.
    pub fn transitive_reduction(&self) -> impl Iterator<Item = (Attribute, Attribute)> + '_ {
        self.edges().filter(|&(from, to)| self.immediate_parents(to).contains(from))
    }

    /// Whether `other` is on the same attributes and prefers every pair that this relation does.
    pub fn is_contained_in(&self, other: &Self) -> bool {
        self.nodes() == other.nodes()
            && self.nodes().iter().all(|node| other.connects(node, self.children(node)))
    }
}

impl From<&Expression> for PGraph {
    fn from(expression: &Expression) -> Self {
        fn add_edges(graph: &mut Digraph, tree: &Expression, mut below: AttributeSet) {
            match tree.node() {
                Node::Leaf(attribute) => graph.connect(attribute, below),
                Node::Pareto(operands) => {
                    operands.iter().for_each(|operand| add_edges(graph, operand, below));
                }
                Node::Prioritized(operands) => {
                    for operand in operands.iter().rev() {
                        add_edges(graph, operand, below);
                        below |= operand.attributes();
                    }
                }
            }
        }
        let mut graph = Digraph::default();
        add_edges(&mut graph, expression, AttributeSet::EMPTY);
        Self(graph)
    }
}

impl TryFrom<Digraph> for PGraph {
    type Error = NotAPGraph;

    fn try_from(graph: Digraph) -> Result<Self, NotAPGraph> {
        let witness = graph.violations().next();
        witness.map_or(Ok(Self(graph)), Err)
    }
}

impl Deref for PGraph {
    type Target = Digraph;

    #[inline]
    fn deref(&self) -> &Digraph {
        &self.0
    }
}
