//! Constraints on p-graphs as clauses.

use std::collections::{BTreeMap, HashMap};

use batsat::{Callbacks, Lit, SolverInterface, SolverOpts, lbool};
use pskyline_algebra::{Attribute, AttributeSet};
use pskyline_graph::{Digraph, NotAPGraph};

use crate::{Budget, NegativeConstraint};

/// With up to this many attributes, all clauses of transitivity cost less than finding those needed.
const TRANSITIVE_UP_FRONT: usize = 32;

pub(super) struct Encoding {
    sat: batsat::Solver<StopWhenSpent>,
    /// An edge has a variable only once a clause names it. Until then it is absent.
    edges: BTreeMap<(Attribute, Attribute), Lit>,
    /// True if any attribute of the set has an edge to the attribute.
    outranked: HashMap<(AttributeSet, Attribute), Lit>,
}

struct StopWhenSpent(Budget);

impl Callbacks for StopWhenSpent {
    fn stop(&self) -> bool {
        self.0.is_spent()
    }
}

impl Encoding {
    pub(super) fn new(attributes: AttributeSet) -> Self {
        let sat = batsat::Solver::new(SolverOpts::default(), StopWhenSpent(Budget::unlimited()));
        let mut encoding = Self { sat, edges: BTreeMap::new(), outranked: HashMap::new() };
        if attributes.len() <= TRANSITIVE_UP_FRONT {
            for a in attributes {
                for b in attributes - a {
                    for c in attributes - a - b {
                        encoding.exclude(NotAPGraph::NotTransitive([a, b, c]));
                    }
                }
            }
        }
        encoding
    }

    pub(super) fn new_literal(&mut self) -> Lit {
        Lit::new(self.sat.new_var_default(), true)
    }

    /// While `switch` is on, one of the pairs `(L, R)` has `Ch(L) ⊇ R`.
    pub(super) fn require_any(
        &mut self,
        switch: Lit,
        sides: impl Iterator<Item = (AttributeSet, AttributeSet)>,
    ) {
        let mut any = vec![!switch];
        for (left, right) in sides {
            let chosen = self.new_literal();
            any.push(chosen);
            for loss in right {
                let gains = (left - loss).iter().map(|gain| self.edge(gain, loss));
                let clause = gains.chain([!chosen]).collect();
                self.add(clause);
            }
        }
        self.add(any);
    }

    /// While `switch` is on, `constraint` holds.
    pub(super) fn require_negative(&mut self, switch: Lit, constraint: NegativeConstraint) {
        let free = constraint.right().iter().map(|loss| !self.outranked(constraint.left(), loss));
        let clause = free.chain([!switch]).collect();
        self.add(clause);
    }

    /// Rules out this one way of not being a p-graph.
    pub(super) fn exclude(&mut self, witness: NotAPGraph) {
        let (present, needed) = match witness {
            NotAPGraph::NotTransitive([a, b, c]) => (vec![(a, b), (b, c)], vec![(a, c)]),
            NotAPGraph::Envelope([a, b, c, d]) => {
                (vec![(a, b), (c, d), (c, b)], vec![(c, a), (a, d), (d, b)])
            }
            _ => unreachable!("there are nodes, and loops have no variables"),
        };
        let mut clause: Vec<Lit> = present.into_iter().map(|(a, b)| !self.edge(a, b)).collect();
        clause.extend(needed.into_iter().filter(|(a, b)| a != b).map(|(a, b)| self.edge(a, b)));
        self.add(clause);
    }

    pub(super) fn solve(&mut self, switches: &[Lit], budget: &Budget) -> lbool {
        self.sat.cb_mut().0 = budget.clone();
        self.sat.solve_limited(switches)
    }

    /// After a satisfiable call, the edges that it chose.
    pub(super) fn model(&self, attributes: AttributeSet) -> Digraph {
        let mut graph = Digraph::new(attributes);
        for (&(from, to), &edge) in &self.edges {
            if self.sat.value_lit(edge) == lbool::TRUE {
                graph.connect(from, to);
            }
        }
        graph
    }

    /// After an unsatisfiable call, whether the proof used `switch`.
    pub(super) fn blames(&self, switch: Lit) -> bool {
        self.sat.unsat_core_contains_var(switch.var())
    }

    fn edge(&mut self, from: Attribute, to: Attribute) -> Lit {
        *self.edges.entry((from, to)).or_insert_with(|| Lit::new(self.sat.new_var_default(), true))
    }

    fn outranked(&mut self, gains: AttributeSet, loss: Attribute) -> Lit {
        if let Some(&known) = self.outranked.get(&(gains, loss)) {
            return known;
        }
        // The solver never branches on it: false is right unless an edge makes it true.
        let outranked = Lit::new(self.sat.new_var(lbool::UNDEF, false), true);
        for gain in gains - loss {
            let edge = self.edge(gain, loss);
            self.add(vec![!edge, outranked]);
        }
        self.outranked.insert((gains, loss), outranked);
        outranked
    }

    fn add(&mut self, mut clause: Vec<Lit>) {
        self.sat.add_clause_reuse(&mut clause);
    }
}
