//! The exact solver for systems that have positive constraints, which is an NP-complete problem.

mod encoding;

use std::cmp::Reverse;

use batsat::{Lit, lbool};
use pskyline_algebra::{AttributeSet, Comparison};
use pskyline_graph::{Digraph, PGraph};

use self::encoding::Encoding;
use crate::{Budget, NegativeConstraint, NegativeSystem, PositiveSystem};

/// How many violated constraints of one demand are encoded before solving again.
const ENCODED_PER_ROUND: usize = 32;
/// The same for violations of transitivity and Envelope.
const WITNESSES_PER_ROUND: usize = 2000;

/// Finds a relation that meets some demands, or the demands that cannot be met together.
///
/// There is one SAT variable for each edge. Envelope and the constraints are too many to encode up
/// front, so each is added once a candidate violates it. What is learned in one call speeds up the
/// next.
///
/// ```
/// use pskyline_constraints::{Budget, Column, Dataset, NegativeSystem, PositiveSystem, Solver, Verdict};
///
/// let (prices, years) = ([30, 45, 20, 40, 50], [2007, 2008, 2007, 2008, 2006]);
/// let cars = Dataset::new(vec![Column::low(&prices), Column::high(&years)])?;
/// let (liked, disliked) = ([3], [2]);
/// let mut solver = Solver::new(cars.attributes());
/// let negative = NegativeSystem::favoring(&cars, &liked)?;
/// let demand = solver.add(&negative, &PositiveSystem::disfavoring(&cars, &disliked, &liked)?);
/// let Verdict::Satisfiable(graph) = solver.solve(&[demand], &Budget::unlimited()) else { panic!() };
/// assert_eq!(graph.to_expression().to_string(), "A2 & A1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Solver {
    attributes: AttributeSet,
    encoding: Encoding,
    demands: Vec<Registered>,
}

struct Registered {
    switch: Lit,
    /// Those that forbid most come first.
    negative: Vec<NegativeConstraint>,
    /// Those that are not yet encoded.
    positive: Vec<Vec<Comparison>>,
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
        Self { attributes, encoding: Encoding::new(attributes), demands: Vec::new() }
    }

    /// Registers the demand that both systems hold.
    pub fn add(&mut self, negative: &NegativeSystem, positive: &PositiveSystem) -> Demand {
        self.attributes |= negative.attributes();
        positive.constraints().flatten().for_each(|each| self.attributes |= each.differing());
        let mut negative = negative.constraints().to_vec();
        negative.sort_by_key(|each| (each.right().len(), Reverse(each.left().len())));
        let positive = positive.constraints().map(<[_]>::to_vec).collect();
        self.demands.push(Registered { switch: self.encoding.new_literal(), negative, positive });
        Demand(self.demands.len() - 1)
    }

    /// Registers the demand that `constraint` fails.
    pub(crate) fn add_violation(&mut self, constraint: NegativeConstraint) -> Demand {
        let switch = self.encoding.new_literal();
        self.encoding.require_any(switch, std::iter::once((constraint.left(), constraint.right())));
        self.demands.push(Registered { switch, negative: Vec::new(), positive: Vec::new() });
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
        let switches: Vec<Lit> =
            demands.iter().map(|demand| self.demands[demand.0].switch).collect();
        while !budget.is_spent() {
            let outcome = self.encoding.solve(&switches, budget);
            if outcome == lbool::FALSE {
                let blamed = |demand: &Demand| self.encoding.blames(self.demands[demand.0].switch);
                return Verdict::Unsatisfiable(demands.iter().copied().filter(blamed).collect());
            }
            if outcome == lbool::TRUE {
                let candidate = self.encoding.model(self.attributes);
                if !self.refute(&candidate, demands, budget)
                    && !self.demand_a_win(&candidate, demands)
                {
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
        // Negative constraints narrow the search, so their demands are the last to be tried.
        let mut conflict = conflict.to_vec();
        conflict
            .sort_by_key(|&demand| (!self.demands[demand.0].negative.is_empty(), Reverse(demand)));
        let mut needed = 0;
        while needed < conflict.len() {
            let others = [&conflict[..needed], &conflict[needed + 1..]].concat();
            match self.solve(&others, budget) {
                Verdict::Satisfiable(_) => needed += 1,
                // The needed demands are in every smaller conflict, and keep their places.
                Verdict::Unsatisfiable(smaller) => conflict = smaller,
                Verdict::Unknown => break,
            }
        }
        let is_minimal = needed == conflict.len();
        conflict.sort_unstable();
        (conflict, is_minimal)
    }

    /// Encodes the graph properties and negative constraints that `candidate` violates, and says
    /// whether there were any, or no time to look.
    fn refute(&mut self, candidate: &Digraph, demands: &[Demand], budget: &Budget) -> bool {
        let mut refuted = false;
        for witness in candidate.violations().take(WITNESSES_PER_ROUND) {
            self.encoding.exclude(witness);
            refuted = true;
        }
        for demand in demands {
            if budget.is_spent() {
                return true;
            }
            let Registered { switch, negative, .. } = &self.demands[demand.0];
            let violated = negative.iter().filter(|constraint| {
                constraint.right().is_subset(candidate.children(constraint.left()))
            });
            for &constraint in violated.take(ENCODED_PER_ROUND) {
                self.encoding.require_negative(*switch, constraint);
                refuted = true;
            }
        }
        refuted
    }

    /// Encodes the hardest positive constraint that `candidate` violates, if there is one. They
    /// are costly, and a few of them usually settle the rest or make a conflict.
    fn demand_a_win(&mut self, candidate: &Digraph, demands: &[Demand]) -> bool {
        let wins =
            |each: &Comparison| each.worse_in().is_subset(candidate.children(each.better_in()));
        let violated = demands.iter().flat_map(|&demand| {
            let all = self.demands[demand.0].positive.iter().enumerate();
            all.filter(|(_, alternatives)| !alternatives.iter().any(wins))
                .map(move |(index, alternatives)| (ease(alternatives), demand, index))
        });
        let Some((_, demand, index)) = violated.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return false;
        };
        let Registered { switch, positive, .. } = &mut self.demands[demand.0];
        let alternatives = positive.swap_remove(index).into_iter();
        self.encoding
            .require_any(*switch, alternatives.map(|each| (each.better_in(), each.worse_in())));
        true
    }
}

/// How many of `alternatives` are expected to hold if each edge is present by chance.
fn ease(alternatives: &[Comparison]) -> f64 {
    const EDGE_ABSENT: f64 = 0.7;
    // `powi` is not the same on every platform.
    let power = |base: f64, set: AttributeSet| set.iter().fold(1.0, |product, _| product * base);
    let chance =
        |each: &Comparison| power(1.0 - power(EDGE_ABSENT, each.better_in()), each.worse_in());
    alternatives.iter().map(chance).sum()
}

impl std::fmt::Debug for Solver {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Solver").field("attributes", &self.attributes).finish_non_exhaustive()
    }
}
