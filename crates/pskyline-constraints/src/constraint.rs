use std::fmt;

use pskyline_algebra::{AttributeSet, Comparison};
use pskyline_graph::PGraph;

/// `Ch(L) ⊉ R`: some attribute of `R` is outranked by none of `L`.
///
/// It says that a row that is better in `L` and worse in `R` does not dominate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NegativeConstraint {
    left: AttributeSet,
    right: AttributeSet,
}

impl NegativeConstraint {
    /// The constraint `Ch(left) ⊉ right`.
    #[inline]
    pub fn new(left: AttributeSet, right: AttributeSet) -> Self {
        Self { left, right }
    }

    /// Forbids the first row of `comparison` to dominate the second. Equal rows never do, and
    /// give no constraint.
    #[inline]
    pub fn forbidding(comparison: Comparison) -> Option<Self> {
        let constraint = Self::new(comparison.better_in(), comparison.worse_in());
        (!comparison.differing().is_empty()).then_some(constraint)
    }

    /// `L`: where the row that must not win is better.
    #[inline]
    pub fn left(self) -> AttributeSet {
        self.left
    }

    /// `R`: where it is worse.
    #[inline]
    pub fn right(self) -> AttributeSet {
        self.right
    }

    /// Whether the constraint holds in `graph`.
    #[inline]
    pub fn is_satisfied_by(self, graph: &PGraph) -> bool {
        !self.right.is_subset(graph.children(self.left))
    }

    /// Whether every relation that satisfies this constraint satisfies `other`. This is exact
    /// where each has disjoint sides, as all that come from rows do.
    #[inline]
    pub fn implies(self, other: Self) -> bool {
        (other.left.is_subset(self.left) && self.right.is_subset(other.right))
            || self.never_holds()
            || other.always_holds()
    }

    /// The paper's bitmap over `attributes`: `L`, then the complement of `R`. A constraint
    /// implies those whose bitmaps it Pareto-dominates.
    pub fn bitmap(self, attributes: AttributeSet) -> impl Iterator<Item = bool> {
        let bits = move |set: AttributeSet| attributes.iter().map(move |each| set.contains(each));
        bits(self.left).chain(bits(attributes - self.right))
    }

    /// The constraint without the attributes of `R` that `L` already outranks in `graph`. An
    /// extension of `graph` satisfies it exactly when it satisfies the original.
    #[must_use]
    pub fn minimized(self, graph: &PGraph) -> Self {
        Self::new(self.left, self.right - graph.children(self.left))
    }

    #[inline]
    pub(crate) fn never_holds(self) -> bool {
        self.right.is_empty()
    }

    #[inline]
    pub(crate) fn always_holds(self) -> bool {
        self.left.is_empty() && !self.right.is_empty()
    }
}

impl fmt::Display for NegativeConstraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Ch({:?}) ⊉ {:?}", self.left, self.right)
    }
}
