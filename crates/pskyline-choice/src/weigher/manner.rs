//! How a weigher answers, given what the rows are worth to them.

use crate::marks::{Answers, Chances, at_random};
use crate::math::{exp, index_at, logistic, normal_share};
use crate::prior::{LogNormal, Prior};

#[derive(Clone, Copy)]
pub(super) struct Manner {
    pub(super) sharpness: f32,
    /// The log-odds that a lead must pass to be more than even.
    pub(super) threshold: f32,
    pub(super) slips: f32,
    /// The chance of "first", and so of "second", in an answer at random.
    pub(super) at_random: f32,
    pub(super) pickiness: f32,
}

impl Manner {
    pub(super) const SCORES: usize = 6;

    pub(super) fn new(scores: &[f32; Self::SCORES], prior: &Prior) -> Self {
        let [sharpness, decisive, neither, gap, slips, pickiness] = *scores;
        let (anyone, weigher) = (&prior.anyone, &prior.weigher);
        let size = |(mean, deviation): LogNormal, score: f32| exp(mean + deviation * score);
        let boost =
            if normal_share(decisive) < weigher.decisive.0 { weigher.decisive.1 } else { 1.0 };
        let sharpness = boost * size(weigher.sharpness, sharpness);
        let says_neither = normal_share(neither) < weigher.says_neither;
        let threshold = weigher.least_threshold + sharpness * size(weigher.even_gap, gap);
        Self {
            sharpness,
            threshold: if says_neither { threshold } else { 0.0 },
            slips: anyone.slips[index_at(anyone.slips.map(|each| each.1), normal_share(slips))].0,
            at_random: at_random(anyone, says_neither)[0],
            pickiness: size(weigher.pickiness, pickiness),
        }
    }

    /// The chances of each answer, if the first row's utility is the greater by `lead`.
    #[inline(always)]
    pub(super) fn says(self, lead: f32) -> [Chances; 3] {
        let first = logistic(self.sharpness * lead - self.threshold);
        let second = logistic(-self.sharpness * lead - self.threshold);
        let neither = 1.0 - first - second;
        let meant: Answers = [first, second, if neither > 0.0 { neither } else { 0.0 }];
        [
            Chances::new(meant[0], self.at_random, self.slips),
            Chances::new(meant[1], self.at_random, self.slips),
            Chances::new(meant[2], 1.0 - 2.0 * self.at_random, self.slips),
        ]
    }
}
