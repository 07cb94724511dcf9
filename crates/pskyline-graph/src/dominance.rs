use pskyline_algebra::{Attribute, AttributeSet, Comparison};

use crate::PGraph;

/// One step of a derivation sequence: a gain, and the losses that it outranks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DerivationStep {
    gain: Attribute,
    losses: AttributeSet,
}

impl DerivationStep {
    /// The attribute in which the winner is better.
    pub fn gain(self) -> Attribute {
        self.gain
    }

    /// Children of the gain in which the winner is worse, and which no earlier step covers.
    pub fn losses(self) -> AttributeSet {
        self.losses
    }
}

impl PGraph {
    /// Whether the first row of `comparison` is preferred to the second: they differ, and each
    /// loss is a child of some gain. Attributes outside the graph are ignored.
    #[inline]
    pub fn dominates(&self, comparison: Comparison) -> bool {
        comparison.better_in().intersects(self.nodes()) && self.unanswered(comparison).is_empty()
    }

    /// The losses of the first row that none of its gains outranks.
    #[inline]
    pub fn unanswered(&self, comparison: Comparison) -> AttributeSet {
        (comparison.worse_in() & self.nodes()) - self.children(comparison.better_in())
    }

    /// The most important attributes in which the rows differ: the paper's `Top`. Of two
    /// different rows, the first dominates exactly when it is better in all of these.
    pub fn top(&self, comparison: Comparison) -> AttributeSet {
        let differing = comparison.differing() & self.nodes();
        differing - self.children(differing)
    }

    /// A derivation sequence for a dominance, or `None` if there is no dominance.
    ///
    /// Start from the winner and, at each step, give its gain and losses the loser's values.
    /// Each tuple is then preferred to the next on the strength of one attribute, and the last
    /// is the loser. Gains that outrank more attributes come first.
    pub fn derivation(&self, comparison: Comparison) -> Option<Vec<DerivationStep>> {
        let mut gains: Vec<_> = (comparison.better_in() & self.nodes()).iter().collect();
        gains.sort_by_key(|&gain| std::cmp::Reverse(self.children(gain).len()));
        let mut open = comparison.worse_in();
        let steps = gains.into_iter().map(|gain| {
            let losses = open & self.children(gain);
            open = open - losses;
            DerivationStep { gain, losses }
        });
        self.dominates(comparison).then(|| steps.collect())
    }

    /// Two tuples, greater being better, such that this relation prefers the first to the second
    /// and `other` does not. For relations on the same attributes there is such a pair unless
    /// this one [is contained in](Self::is_contained_in) `other`.
    pub fn separating_pair(&self, other: &Self) -> Option<(Vec<u8>, Vec<u8>)> {
        let mut trades = self.nodes().iter().map(|a| Comparison::new(a.into(), self.children(a)));
        let trade = trades.find(|&trade| !other.dominates(trade))?;
        let length = (self.nodes() | other.nodes()).iter().last()?.index() + 1;
        let tuple = |ones: AttributeSet| {
            let mut values = vec![0; length];
            ones.iter().for_each(|attribute| values[attribute.index()] = 1);
            values
        };
        Some((tuple(trade.better_in()), tuple(trade.worse_in())))
    }
}
