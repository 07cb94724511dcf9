//! How well a tree explains the marks.

use std::ops::Range;

use pskyline_constraints::{Budget, NegativeSystem};

use super::front::{Front, threat};
use super::lanes::{Lanes, Scratch};
use super::tree::Tree;
use crate::Evidence;

pub(super) struct Target<'a> {
    pub(super) front: &'a Front,
    pub(super) likes: usize,
    /// What the likes demand.
    pub(super) favoring: NegativeSystem,
    threats_to_likes: Lanes,
    /// The comparisons of all other marks.
    others: Lanes,
    /// For each such mark, its lanes and whether one of them must be won or none may.
    other_marks: Vec<(Range<usize>, bool)>,
}

impl<'a> Target<'a> {
    pub(super) fn new(front: &'a Front, evidence: &Evidence, budget: &Budget) -> Option<Self> {
        let attributes = front.dataset.attributes();
        let favoring = evidence.negative_system(|mark| mark.liked().is_some(), budget)?;
        let (mut lanes, mut other_marks) = (Vec::new(), Vec::new());
        for demand in evidence.demands.iter().filter(|demand| demand.mark.liked().is_none()) {
            let start = lanes.len();
            lanes.extend(demand.negative.constraints().iter().map(threat));
            lanes.extend(demand.winners.iter().flatten().map(|&(_, comparison)| comparison));
            other_marks.push((start..lanes.len(), demand.winners.is_some()));
        }
        let stretches = favoring.constraints().chunks(1 << 14).take_while(|_| !budget.is_spent());
        let threats_to_likes = Lanes::new(attributes, stretches.flatten().map(threat).map(Some));
        budget.check()?;
        let (likes, others) = (
            evidence.demands.len() - other_marks.len(),
            Lanes::new(attributes, lanes.into_iter().map(Some)),
        );
        Some(Self { front, likes, threats_to_likes, favoring, others, other_marks })
    }

    pub(super) fn keeps_likes(&self, tree: &Tree, scratch: &mut Scratch) -> bool {
        self.threats_to_likes.all_words(tree, scratch, |_, won| won == 0)
    }

    /// How many marks other than likes do not hold. `won` is scratch space.
    pub(super) fn broken_marks(
        &self,
        tree: &Tree,
        scratch: &mut Scratch,
        won: &mut Vec<u64>,
    ) -> usize {
        won.clear();
        self.others.all_words(tree, scratch, |_, word| {
            won.push(word);
            true
        });
        let any_won =
            |mut lanes: Range<usize>| lanes.any(|lane| won[lane / 64] >> (lane % 64) & 1 == 1);
        self.other_marks.iter().filter(|(lanes, wanted)| any_won(lanes.clone()) != *wanted).count()
    }

    /// Of drawing exactly the liked rows from `best` rows, up to a constant: 1 / C(best, likes).
    pub(super) fn log_likelihood(&self, best: usize) -> f64 {
        libm::lgamma((best - self.likes + 1) as f64) - libm::lgamma((best + 1) as f64)
    }

    /// Roughly what checking the marks costs, in vector operations.
    pub(super) fn cost(&self) -> usize {
        self.threats_to_likes.cost() / 2 + self.others.cost() + 3 * self.other_marks.len()
    }
}
