use pskyline_algebra::AttributeSet;
use pskyline_graph::PGraph;
use rayon::prelude::*;

use crate::budget::to_the_end;
use crate::redundancy::{THOROUGH_UP_TO, reduce};
use crate::{Budget, NegativeConstraint};

/// Negative constraints that must all hold, stored flat at 16 bytes each.
///
/// Each reduction returns an equivalent system, whose [`len`](Self::len) is the count after it.
///
/// ```
/// use pskyline_constraints::{Column, Dataset, Expression, NegativeSystem, PGraph};
///
/// let (prices, years) = ([30, 45, 20, 40, 50], [2007, 2008, 2007, 2008, 2006]);
/// let cars = Dataset::new(vec![Column::low(&prices), Column::high(&years)])?;
/// let system = NegativeSystem::favoring(&cars, &[2])?;
/// let graph = |text: &str| text.parse::<Expression>().map(|tree| PGraph::from(&tree));
/// assert!(system.is_satisfied_by(&graph("A1 & A2")?) && !system.is_satisfied_by(&graph("A2 & A1")?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NegativeSystem {
    pub(crate) attributes: AttributeSet,
    pub(crate) constraints: Vec<NegativeConstraint>,
}

impl NegativeSystem {
    /// A system over `attributes` and any others that the constraints name.
    pub fn new(
        mut attributes: AttributeSet,
        constraints: impl IntoIterator<Item = NegativeConstraint>,
    ) -> Self {
        let constraints: Vec<_> = constraints.into_iter().collect();
        constraints.iter().for_each(|each| attributes |= each.left() | each.right());
        Self { attributes, constraints }
    }

    /// A system equivalent to all of `systems` together, reduced like
    /// [`favoring_reduced`](Self::favoring_reduced).
    pub fn merge<'a>(systems: impl IntoIterator<Item = &'a Self>) -> Self {
        to_the_end(|budget| Self::merge_within(systems, budget))
    }

    /// Like [`merge`](Self::merge), but `None` if `budget` runs out.
    pub fn merge_within<'a>(
        systems: impl IntoIterator<Item = &'a Self>,
        budget: &Budget,
    ) -> Option<Self> {
        let systems: Vec<_> = systems.into_iter().collect();
        let attributes = systems.iter().map(|system| system.attributes).collect();
        let all: Vec<_> = systems.iter().map(|system| system.constraints()).collect();
        Some(Self {
            attributes,
            constraints: reduce(attributes, &all.concat(), THOROUGH_UP_TO, budget)?,
        })
    }

    /// The attributes of the relations that the system is about.
    pub fn attributes(&self) -> AttributeSet {
        self.attributes
    }

    /// The constraints.
    pub fn constraints(&self) -> &[NegativeConstraint] {
        &self.constraints
    }

    /// The number of constraints.
    pub fn len(&self) -> usize {
        self.constraints.len()
    }

    /// Whether there is no constraint.
    pub fn is_empty(&self) -> bool {
        self.constraints.is_empty()
    }

    /// Whether every constraint holds in `graph`.
    pub fn is_satisfied_by(&self, graph: &PGraph) -> bool {
        self.constraints.iter().all(|constraint| constraint.is_satisfied_by(graph))
    }

    /// Whether any relation satisfies the system. If one does, the skyline relation does: this
    /// decides the paper's DF⁺-PSKYLINE.
    pub fn is_satisfiable(&self) -> bool {
        !self.constraints.iter().any(|constraint| constraint.never_holds())
    }

    /// The system with each constraint once, in sorted order.
    #[must_use]
    pub fn without_duplicates(mut self) -> Self {
        self.constraints.par_sort_unstable();
        self.constraints.dedup();
        self
    }

    /// The constraints that no other one implies and that can fail: the skyline of their
    /// bitmaps. The result has one order whatever the input's, strongest first.
    #[must_use]
    pub fn without_redundant(self) -> Self {
        let reduced = |budget: &_| reduce(self.attributes, &self.constraints, usize::MAX, budget);
        Self { constraints: to_the_end(reduced), ..self }
    }

    /// The system with each constraint [minimized](NegativeConstraint::minimized) for `graph`.
    /// It is equivalent to the original among the extensions of `graph`.
    #[must_use]
    pub fn minimized(mut self, graph: &PGraph) -> Self {
        self.constraints
            .iter_mut()
            .for_each(|constraint| *constraint = constraint.minimized(graph));
        self
    }
}
