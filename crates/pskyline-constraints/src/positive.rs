use pskyline_algebra::Comparison;
use pskyline_graph::PGraph;
use pskyline_winnow::{Dataset, WinnowError};

/// Positive constraints that must all hold, stored flat.
///
/// Each is a list of alternatives, and holds if the first row of one of these comparisons
/// dominates the second.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PositiveSystem {
    alternatives: Vec<Comparison>,
    ends: Vec<usize>,
}

impl PositiveSystem {
    /// The paper's `P(W, G)`: each disliked row is dominated by some liked row.
    ///
    /// # Errors
    ///
    /// If a row is past the end.
    pub fn disfavoring(
        dataset: &Dataset<'_>,
        disliked: &[usize],
        liked: &[usize],
    ) -> Result<Self, WinnowError> {
        let mut system = Self::default();
        for &loser in disliked {
            let alternatives = liked.iter().map(|&winner| dataset.compare(winner, loser));
            system.push(alternatives.collect::<Result<Vec<_>, _>>()?);
        }
        Ok(system)
    }

    /// Adds a constraint. A comparison of equal rows is left out, since neither dominates.
    pub fn push(&mut self, alternatives: impl IntoIterator<Item = Comparison>) {
        self.alternatives
            .extend(alternatives.into_iter().filter(|each| !each.differing().is_empty()));
        self.ends.push(self.alternatives.len());
    }

    /// The alternatives of each constraint.
    pub fn constraints(&self) -> impl Iterator<Item = &[Comparison]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.alternatives[start..end])
    }

    /// The number of constraints.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no constraint.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Whether every constraint holds in `graph`.
    pub fn is_satisfied_by(&self, graph: &PGraph) -> bool {
        self.constraints()
            .all(|alternatives| alternatives.iter().any(|&each| graph.dominates(each)))
    }

    /// An equivalent system without alternatives that never hold or that imply another, and
    /// without constraints that always hold or that another implies.
    #[must_use]
    pub fn without_redundant(&self) -> Self {
        let can_fail = |all: &&[Comparison]| all.iter().all(|each| !each.worse_in().is_empty());
        let weakest = |all: &[Comparison]| {
            let possible = all.iter().copied().filter(|each| !each.better_in().is_empty());
            undominated(possible, |&weaker, &stronger| implies(stronger, weaker))
        };
        let implies_constraint = |stronger: &Vec<Comparison>, weaker: &Vec<Comparison>| {
            stronger.iter().all(|&one| weaker.iter().any(|&other| implies(one, other)))
        };
        let mut system = Self::default();
        for kept in
            undominated(self.constraints().filter(can_fail).map(weakest), implies_constraint)
        {
            system.push(kept);
        }
        system
    }
}

/// Whether a win with the `harder` comparison entails one with the `easier`.
fn implies(harder: Comparison, easier: Comparison) -> bool {
    harder.better_in().is_subset(easier.better_in())
        && easier.worse_in().is_subset(harder.worse_in())
}

/// The items that no other one `replaces`, and one of any that replace each other.
fn undominated<T>(items: impl Iterator<Item = T>, replaces: impl Fn(&T, &T) -> bool) -> Vec<T> {
    let mut kept: Vec<T> = Vec::new();
    for item in items {
        if !kept.iter().any(|other| replaces(other, &item)) {
            kept.retain(|other| !replaces(&item, other));
            kept.push(item);
        }
    }
    kept
}
