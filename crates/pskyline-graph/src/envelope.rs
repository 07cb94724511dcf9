use std::fmt;

use pskyline_algebra::{Attribute, AttributeSet};

use crate::Digraph;

/// The witness that a graph is not a p-graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NotAPGraph {
    /// There are no nodes.
    Empty,
    /// This attribute outranks itself.
    Loop(Attribute),
    /// For `[a, b, c]`, the edges `a → b` and `b → c` exist and `a → c` does not.
    NotTransitive([Attribute; 3]),
    /// For `[a, b, c, d]`, the edges `a → b`, `c → d` and `c → b` exist, and none of `c → a`,
    /// `a → d` and `d → b` does.
    Envelope([Attribute; 4]),
}

impl Digraph {
    /// Every way in which the graph fails to be a strict partial order with the Envelope
    /// property. It is a p-graph exactly when there is none. Takes O(n³) set operations, plus
    /// one for each witness.
    pub fn violations(&self) -> impl Iterator<Item = NotAPGraph> + '_ {
        let empty = self.nodes().is_empty().then_some(NotAPGraph::Empty);
        let loops = self.edges().filter(|(a, b)| a == b).map(|(a, _)| NotAPGraph::Loop(a));
        let gaps = self.edges().flat_map(|(a, b)| {
            let missing = self.children(b) - self.children(a);
            missing.iter().map(move |c| NotAPGraph::NotTransitive([a, b, c]))
        });
        let envelopes = self.nodes().iter().flat_map(|b| self.broken_envelopes(b));
        empty.into_iter().chain(loops).chain(gaps).chain(envelopes)
    }

    fn broken_envelopes(&self, b: Attribute) -> impl Iterator<Item = NotAPGraph> + '_ {
        let above = self.parents(b) - b;
        above.iter().flat_map(move |c| {
            (above - self.children(c) - c).iter().flat_map(move |a| {
                let stray = self.children(c) - self.children(a) - above - b;
                stray.iter().map(move |d| NotAPGraph::Envelope([a, b, c, d]))
            })
        })
    }

    /// Whether Envelope holds for four sets of nodes `[a, b, c, d]`: GeneralEnvelope.
    ///
    /// Returns `None` unless the sets are disjoint and each is one node or has a ∼-partition.
    /// For such sets it holds in every p-graph.
    pub fn general_envelope(&self, sets: [AttributeSet; 4]) -> Option<bool> {
        let union: AttributeSet = sets.into_iter().collect();
        let disjoint = union.len() == sets.iter().map(|set| set.len()).sum::<usize>();
        let scattered = |set: &AttributeSet| set.len() == 1 || self.unrelated_parts(*set).is_some();
        let [a, b, c, d] = sets;
        (disjoint && union.is_subset(self.nodes()) && sets.iter().all(scattered)).then(|| {
            let premise = self.connects(a, b) && self.connects(c, d) && self.connects(c, b);
            !premise || self.connects(c, a) || self.connects(a, d) || self.connects(d, b)
        })
    }
}

impl fmt::Display for NotAPGraph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str("a p-graph needs at least one attribute"),
            Self::Loop(a) => write!(f, "{a} outranks itself"),
            Self::NotTransitive([a, b, c]) => {
                write!(f, "{a} → {b} and {b} → {c} need the edge {a} → {c}")
            }
            Self::Envelope([a, b, c, d]) => write!(
                f,
                "by Envelope, {a} → {b}, {c} → {d} and {c} → {b} need one of the edges \
                 {c} → {a}, {a} → {d} and {d} → {b}"
            ),
        }
    }
}

impl std::error::Error for NotAPGraph {}
