//! Implication between negative systems, which is co-NP-complete.

use pskyline_graph::PGraph;

use crate::{Budget, NegativeSystem, PositiveSystem, Solver, Verdict};

/// Whether one system implies, or is equivalent to, another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Implication {
    /// It does.
    Holds,
    /// It does not: this relation satisfies one system and violates the other.
    Counterexample(PGraph),
    /// The budget ran out.
    Unknown,
}

impl NegativeSystem {
    /// Whether each relation that satisfies this system satisfies `other`: NEG-SYST-IMPL.
    pub fn implies(&self, other: &Self, budget: &Budget) -> Implication {
        let mut solver = Solver::new(other.attributes);
        let premise = solver.add(self, &PositiveSystem::default());
        // One conclusion at a time keeps each search small.
        for &conclusion in &other.constraints {
            if self.constraints.iter().any(|premise| premise.implies(conclusion)) {
                continue;
            }
            let violation = solver.add_violation(conclusion);
            match solver.solve(&[premise, violation], budget) {
                Verdict::Unsatisfiable(_) => {}
                Verdict::Satisfiable(graph) => return Implication::Counterexample(graph),
                Verdict::Unknown => return Implication::Unknown,
            }
        }
        Implication::Holds
    }

    /// Whether the same relations satisfy both systems. If one is a subset of the other, this is
    /// SUBSET-EQUIV.
    pub fn is_equivalent_to(&self, other: &Self, budget: &Budget) -> Implication {
        match self.implies(other, budget) {
            Implication::Holds => other.implies(self, budget),
            otherwise => otherwise,
        }
    }

    /// An equivalent subset from which no constraint can go, or `None` if the budget ran out.
    pub fn irreducible_subset(&self, budget: &Budget) -> Option<Self> {
        let with = |constraints| Self { attributes: self.attributes, constraints };
        if let Some(&impossible) = self.constraints.iter().find(|each| each.never_holds()) {
            return Some(with(vec![impossible]));
        }
        let mut solver = Solver::new(self.attributes);
        let candidates = self.clone().without_redundant().constraints;
        let nothing = PositiveSystem::default();
        let mut kept: Vec<_> =
            candidates.iter().map(|&each| solver.add(&with(vec![each]), &nothing)).collect();
        // The weakest are the likeliest to follow from the others.
        for (position, &candidate) in candidates.iter().enumerate().rev() {
            let mut demands = kept.clone();
            demands[position] = solver.add_violation(candidate);
            match solver.solve(&demands, budget) {
                Verdict::Unsatisfiable(_) => drop(kept.remove(position)),
                Verdict::Satisfiable(_) => {}
                Verdict::Unknown => return None,
            }
        }
        Some(with(kept.iter().map(|demand| candidates[demand.index()]).collect()))
    }
}
