//! The exact solver for systems that have positive constraints, which is an NP-complete problem.

mod encoding;

use batsat::{Lit, lbool};
use pskyline_algebra::AttributeSet;
use pskyline_graph::{Digraph, PGraph};

use self::encoding::Encoding;
use crate::{Budget, NegativeConstraint, NegativeSystem, PositiveSystem};

/// How many violated constraints of one demand are encoded before solving again.
const ENCODED_PER_ROUND: usize = 8;
/// The same for violations of transitivity and Envelope.
const WITNESSES_PER_ROUND: usize = 2000;

/// Finds a relation that meets some demands, or the demands that cannot be met together.
///
/// There is one SAT variable for each edge. Transitivity, Envelope and negative constraints are
/// too many to encode up front, so each is added once a candidate violates it. What is learned in
/// one call speeds up the next.
pub struct Solver {
    attributes: AttributeSet,
    encoding: Encoding,
    demands: Vec<(Lit, Vec<NegativeConstraint>)>,
}

/// Constraints that were added to a [`Solver`] together, and are switched on together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Demand(usize);

/// The answer of a [`Solver`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// This relation meets all the demands.
    Satisfiable(PGraph),
    /// No relation meets these, which are some of the demands.
    Unsatisfiable(Vec<Demand>),
    /// The budget ran out.
    Unknown,
}

impl Demand {
    /// How many demands were added before this one.
    pub fn index(self) -> usize {
        self.0
    }
}

impl Solver {
    /// A solver for relations on `attributes`, and on any others that its demands name.
    pub fn new(attributes: AttributeSet) -> Self {
        Self { attributes, encoding: Encoding::new(), demands: Vec::new() }
    }

    /// Registers the demand that both systems hold.
    pub fn add(&mut self, negative: &NegativeSystem, positive: &PositiveSystem) -> Demand {
        let switch = self.encoding.new_literal();
        self.attributes |= negative.attributes();
        for alternatives in positive.constraints() {
            alternatives.iter().for_each(|each| self.attributes |= each.differing());
            let sides = alternatives.iter().map(|each| (each.better_in(), each.worse_in()));
            self.encoding.require_any(switch, sides);
        }
        self.demands.push((switch, negative.constraints().to_vec()));
        Demand(self.demands.len() - 1)
    }

    /// Registers the demand that `constraint` fails.
    pub(crate) fn add_violation(&mut self, constraint: NegativeConstraint) -> Demand {
        let switch = self.encoding.new_literal();
        self.encoding.require_any(switch, std::iter::once((constraint.left(), constraint.right())));
        self.demands.push((switch, Vec::new()));
        Demand(self.demands.len() - 1)
    }

    /// Decides whether some relation meets all of `demands`: with one demand for the liked rows
    /// and one for the disliked, the paper's DF-PSKYLINE and FDF-PSKYLINE.
    ///
    /// # Panics
    ///
    /// May panic if a demand is another solver's.
    pub fn solve(&mut self, demands: &[Demand], budget: &Budget) -> Verdict {
        if self.attributes.is_empty() {
            return Verdict::Unsatisfiable(Vec::new());
        }
        let switches: Vec<Lit> = demands.iter().map(|demand| self.demands[demand.0].0).collect();
        while !budget.is_spent() {
            let outcome = self.encoding.solve(&switches, budget);
            if outcome == lbool::FALSE {
                let blamed = |demand: &Demand| self.encoding.blames(self.demands[demand.0].0);
                return Verdict::Unsatisfiable(demands.iter().copied().filter(blamed).collect());
            }
            if outcome == lbool::TRUE {
                let candidate = self.encoding.model(self.attributes);
                if !self.refute(&candidate, demands) {
                    return Verdict::Satisfiable(
                        candidate.try_into().expect("it has no violation"),
                    );
                }
            }
        }
        Verdict::Unknown
    }

    /// Shrinks demands that cannot be met together until any smaller set of them can. The flag
    /// is false if the budget ran out first; the result still cannot be met.
    pub fn minimize_conflict(
        &mut self,
        conflict: &[Demand],
        budget: &Budget,
    ) -> (Vec<Demand>, bool) {
        let mut conflict = conflict.to_vec();
        let mut needed = 0;
        while needed < conflict.len() {
            let others = [&conflict[..needed], &conflict[needed + 1..]].concat();
            match self.solve(&others, budget) {
                Verdict::Satisfiable(_) => needed += 1,
                // The needed demands are in every smaller conflict, and keep their places.
                Verdict::Unsatisfiable(smaller) => conflict = smaller,
                Verdict::Unknown => return (conflict, false),
            }
        }
        (conflict, true)
    }

    /// Encodes what `candidate` violates, and says whether there was anything.
    fn refute(&mut self, candidate: &Digraph, demands: &[Demand]) -> bool {
        let mut refuted = false;
        for witness in candidate.violations().take(WITNESSES_PER_ROUND) {
            self.encoding.exclude(witness);
            refuted = true;
        }
        for demand in demands {
            let (switch, constraints) = &self.demands[demand.0];
            let violated = constraints.iter().filter(|constraint| {
                constraint.right().is_subset(candidate.children(constraint.left()))
            });
            for &constraint in violated.take(ENCODED_PER_ROUND) {
                self.encoding.require_negative(*switch, constraint);
                refuted = true;
            }
        }
        refuted
    }
}
