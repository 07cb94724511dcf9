use std::fmt;

use pskyline_algebra::{Attribute, AttributeSet};
use smallvec::SmallVec;

/// Any directed graph on attributes. [`PGraph`](crate::PGraph) is the checked kind.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Digraph {
    nodes: AttributeSet,
    /// Indexed by attribute, up to the last one that has a child.
    children: SmallVec<[AttributeSet; 16]>,
}

impl Digraph {
    /// The graph with these nodes and no edges.
    pub fn new(nodes: AttributeSet) -> Self {
        Self { nodes, children: SmallVec::new() }
    }

    /// Adds an edge from each of `from` to each of `to`, and any of them that is not yet a node.
    pub fn connect(&mut self, from: impl Into<AttributeSet>, to: impl Into<AttributeSet>) {
        let (from, to) = (from.into(), to.into());
        self.nodes |= from | to;
        if to.is_empty() {
            return;
        }
        for parent in from {
            if self.children.len() <= parent.index() {
                self.children.resize(parent.index() + 1, AttributeSet::EMPTY);
            }
            self.children[parent.index()] |= to;
        }
    }

    /// The nodes.
    #[inline]
    pub fn nodes(&self) -> AttributeSet {
        self.nodes
    }

    /// All edges, from the more important attribute to the less important, in ascending order.
    pub fn edges(&self) -> impl Iterator<Item = (Attribute, Attribute)> + '_ {
        self.nodes.iter().flat_map(|from| self.children(from).iter().map(move |to| (from, to)))
    }

    /// Whether there is an edge from each of `from` to each of `to`.
    pub fn connects(&self, from: impl Into<AttributeSet>, to: impl Into<AttributeSet>) -> bool {
        let to = to.into();
        from.into().iter().all(|parent| to.is_subset(self.children(parent)))
    }

    /// The ends of the edges that start in `of`: the paper's `Ch`.
    #[inline]
    pub fn children(&self, of: impl Into<AttributeSet>) -> AttributeSet {
        of.into().iter().filter_map(|parent| self.children.get(parent.index()).copied()).collect()
    }

    /// The starts of the edges that end in `of`: `Pa`.
    pub fn parents(&self, of: impl Into<AttributeSet>) -> AttributeSet {
        let of = of.into();
        self.nodes.iter().filter(|&node| self.children(node).intersects(of)).collect()
    }

    /// Whether two different nodes form a fork: an edge joins them, or a third node is a child
    /// of both or a parent of both.
    pub fn is_fork(&self, a: Attribute, b: Attribute) -> bool {
        let common = (self.children(a) & self.children(b)) | (self.parents(a) & self.parents(b));
        a != b && (self.connects(a, b) || self.connects(b, a) || !(common - a - b).is_empty())
    }
}

impl fmt::Debug for Digraph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.nodes.iter().map(|node| (node, self.children(node)))).finish()
    }
}
