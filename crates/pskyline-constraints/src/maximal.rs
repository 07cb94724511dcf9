//! Maximality. Extending a relation keeps positive constraints true, so only negative ones count.

use pskyline_algebra::{AttributeSet, Expression};
use pskyline_graph::{Extension, PGraph, minimal_extensions};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use crate::{Budget, NegativeSystem};

impl NegativeSystem {
    /// Whether `relation` satisfies the system and none of its extensions does.
    pub fn is_maximal(&self, relation: &Expression) -> bool {
        self.is_maximal_within(relation, relation.attributes())
    }

    /// Whether `relation` is maximal among those that satisfy the system and have edges only
    /// between attributes of `within`: the paper's maximal M-favoring.
    pub fn is_maximal_within(&self, relation: &Expression, within: AttributeSet) -> bool {
        let graph = PGraph::from(relation);
        let inside = |from: AttributeSet, to: AttributeSet| (from | to).is_subset(within);
        let minimized = self.clone().minimized(&graph);
        minimized.is_satisfiable()
            && graph.edges().all(|(from, to)| inside(from.into(), to.into()))
            && !minimal_extensions(relation).any(|extension| {
                extension.new_edges().all(|(from, to)| inside(from, to))
                    && minimized.allows(&extension)
            })
    }

    /// A maximal relation that contains `relation`, reached by Rules 1 to 4 in an order that
    /// `seed` picks. Returns `None` if `relation` does not satisfy the system.
    pub fn extend_to_maximal(&self, relation: &Expression, seed: u64) -> Option<Expression> {
        self.extend_to_maximal_within(relation, seed, &Budget::unlimited())
    }

    /// Like [`extend_to_maximal`](Self::extend_to_maximal), and also `None` if `budget` runs out.
    pub fn extend_to_maximal_within(
        &self,
        relation: &Expression,
        seed: u64,
        budget: &Budget,
    ) -> Option<Expression> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (mut relation, mut system) = (relation.clone(), self.clone());
        loop {
            system = Some(system.minimized(&(&relation).into())).filter(Self::is_satisfiable)?;
            let mut extensions: Vec<_> = minimal_extensions(&relation).collect();
            extensions.shuffle(&mut random);
            let allowed =
                extensions.iter().find(|extension| budget.is_spent() || system.allows(extension));
            budget.check()?;
            match allowed {
                Some(extension) => relation = extension.apply(),
                None => return Some(relation),
            }
        }
    }

    /// Whether the system, minimized for a relation, still holds after `extension`.
    fn allows(&self, extension: &Extension<'_>) -> bool {
        let mut edges = extension.new_edges();
        let blocks = [edges.next(), edges.next()].map(Option::unwrap_or_default);
        self.constraints.iter().all(|constraint| {
            let reached = blocks.iter().filter(|(from, _)| from.intersects(constraint.left()));
            !constraint.right().is_subset(reached.map(|&(_, to)| to).collect())
        })
    }
}
