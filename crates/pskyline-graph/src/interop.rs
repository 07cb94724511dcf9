use petgraph::graph::DiGraph;
use petgraph::visit::EdgeRef;
use pskyline_algebra::{Attribute, AttributeSet};

use crate::{Digraph, NotAPGraph, PGraph};

impl PGraph {
    /// The graph with all its edges, and its attributes as node weights in ascending order.
    pub fn to_petgraph(&self) -> DiGraph<Attribute, ()> {
        let mut graph = DiGraph::new();
        let mut indices = [Default::default(); Attribute::LIMIT];
        for attribute in self.nodes() {
            indices[attribute.index()] = graph.add_node(attribute);
        }
        for (from, to) in self.edges() {
            graph.add_edge(indices[from.index()], indices[to.index()], ());
        }
        graph
    }
}

/// Nodes with the same weight are one attribute.
impl<E> TryFrom<&DiGraph<Attribute, E>> for PGraph {
    type Error = NotAPGraph;

    fn try_from(graph: &DiGraph<Attribute, E>) -> Result<Self, NotAPGraph> {
        let mut digraph = Digraph::new(graph.node_weights().copied().collect::<AttributeSet>());
        for edge in graph.edge_references() {
            digraph.connect(graph[edge.source()], graph[edge.target()]);
        }
        digraph.try_into()
    }
}
