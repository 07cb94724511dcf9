//! What a row is worth to a weigher beyond its values: its looks, its name, a friend's word.
//!
//! Every row has a standard normal score. A marked row's is kept and moved like any other. The
//! rest get theirs from a hash, so a table of any length costs no memory.

use std::sync::{Arc, LazyLock};

use rand::prelude::*;

use super::gaussian::Normal;
use crate::marks::Marks;
use crate::math::{Random, exp, ln, normal, normal_share, stir};
use crate::prior::WeigherPrior;
use crate::short::{Short, clone_in_place};
use crate::space::Space;

/// Even quantiles of the standard normal distribution.
static NORMAL: LazyLock<[f32; 1024]> = LazyLock::new(|| {
    std::array::from_fn(|at| {
        let is_below = |score: f32| normal_share(score) < (at as f32 + 0.5) / 1024.0;
        let steps = (0..18).map(|halvings| 4.0 / (1 << halvings) as f32);
        steps.fold(0.0, |score, step| if is_below(score) { score + step } else { score - step })
    })
});

pub(super) struct Appeal {
    /// The standard deviation of all rows' appeals, and its score.
    deviation: f32,
    pub(super) score: f32,
    stands_out: (f32, f32),
    joint: f32,
    /// By slot. A row that was marked since the last move still has its hashed score.
    pub(super) marked: Short<f32, 32>,
    seed: u64,
    normal: &'static [f32; 1024],
}

clone_in_place!(Appeal: deviation, score, stands_out, joint, marked, seed, normal);

/// Twins look alike to the learner, so they share one identity until marks name both.
#[derive(Clone, Copy)]
pub(super) struct Identity {
    pub(super) key: u64,
    pub(super) slot: Option<usize>,
}

/// The marked rows. Their *slots* are their positions in this, which later marks do not change.
pub(super) struct Marked {
    pub(super) rows: Vec<usize>,
    keys: Vec<u64>,
    /// Those that break a stated limit.
    pub(super) ruled_out: Arc<[usize]>,
}

impl Marked {
    pub(super) fn new(space: &Space, marks: &Marks) -> Self {
        let (rows, mut keys) = (marks.rows(), Vec::new());
        for &row in &rows {
            let mut key = space.key(row);
            while keys.contains(&key) {
                key = stir(key ^ 1);
            }
            keys.push(key);
        }
        Self { rows, keys, ruled_out: Arc::clone(&marks.ruled_out) }
    }

    pub(super) fn identity(&self, row: usize, key: u64) -> Identity {
        let own = self.rows.iter().position(|&own| own == row);
        let slot = own.or_else(|| self.keys.iter().position(|&own| own == key));
        Identity { key: slot.map_or(key, |slot| self.keys[slot]), slot }
    }
}

impl Appeal {
    pub(super) fn draw(space: &Space, random: &mut Random) -> Self {
        Self::new(normal(random), [].into_iter().collect(), space, random)
    }

    /// With new scores for the unmarked rows.
    fn new(score: f32, marked: Short<f32, 32>, space: &Space, random: &mut Random) -> Self {
        let WeigherPrior {
            appeal: (mean, spread),
            appeal_of_words,
            stands_out: (usual, slope),
            whims,
            joint,
            ..
        } = space.prior.weigher;
        let mean = mean + appeal_of_words * space.wordiness;
        Self {
            deviation: space.shortness.powi(2) * exp(mean + spread * score),
            score,
            stands_out: (usual, if normal_share(-score) < whims { slope } else { 0.0 }),
            joint,
            marked,
            seed: random.random(),
            normal: &NORMAL,
        }
    }

    /// Moves the scores of a few marked rows, or the deviation and the unmarked rows' scores.
    pub(super) fn propose(
        &mut self,
        space: &Space,
        marked: &Marked,
        stride: f32,
        random: &mut Random,
    ) {
        self.keep_scores_of(marked);
        if self.marked.is_empty() || random.random_ratio(1, 4) {
            Normal::STANDARD.drift(&mut self.score, stride, random);
            *self = Self::new(self.score, self.marked.clone(), space, random);
            return;
        }
        for _ in 0..self.marked.len().div_ceil(4).min(8) {
            let slot = random.random_range(0..self.marked.len());
            Normal::STANDARD.drift(&mut self.marked[slot], stride, random);
        }
    }

    /// Draws the deviation and one marked row's score anew, half of the time from where that row stands
    /// out. That is rare beforehand and explains a like at once, so small steps would seldom find it.
    /// Returns what this adds to the logarithm of the Metropolis ratio.
    pub(super) fn propose_whim(
        &mut self,
        space: &Space,
        marked: &Marked,
        random: &mut Random,
    ) -> Option<f64> {
        const PERSON: Normal = Normal { centre: 1.6, spread: 0.5 };
        const ROW: Normal = Normal { centre: 2.8, spread: 0.6 };
        self.keep_scores_of(marked);
        let slot = (0..self.marked.len()).choose(random)?;
        let odds = |own: Normal, score: f32| {
            exp(own.log_density(score) - Normal::STANDARD.log_density(score))
        };
        let log_importance = |[person, row]: [f32; 2]| {
            -ln(1.0 + odds(PERSON, person) * (odds(ROW, row) + odds(ROW, -row)) / 2.0)
        };
        let old = [self.score, self.marked[slot]];
        let from = if random.random() { [PERSON, ROW] } else { [Normal::STANDARD; 2] };
        let mut new = from.map(|own| own.draw(random));
        new[1] *= if random.random() { 1.0 } else { -1.0 };
        self.marked[slot] = new[1];
        *self = Self { seed: self.seed, ..Self::new(new[0], self.marked.clone(), space, random) };
        Some(f64::from(log_importance(new) - log_importance(old)))
    }

    fn keep_scores_of(&mut self, marked: &Marked) {
        for &key in &marked.keys[self.marked.len()..] {
            let score = self.hashed(key);
            self.marked.extend([score]);
        }
    }

    #[inline(always)]
    pub(super) fn of(&self, Identity { key, slot }: Identity) -> f32 {
        let kept = slot.and_then(|slot| self.marked.get(slot).copied());
        let (score, (usual, slope)) = (kept.unwrap_or_else(|| self.hashed(key)), self.stands_out);
        let within = score.clamp(-usual, usual);
        self.deviation * within + if slot.is_some() { slope * (score - within) } else { 0.0 }
    }

    /// Seeds and keys are well mixed already, so one product will do.
    #[inline(always)]
    fn hashed(&self, key: u64) -> f32 {
        self.normal[((self.seed ^ key).wrapping_mul(0xd134_2543_de82_ef95) >> 54) as usize]
    }

    /// Rows that are no further than this below the top are joint favourites.
    pub(super) fn margin(&self) -> f32 {
        self.deviation * self.joint
    }

    /// No unmarked row's appeal is greater.
    pub(super) fn reach(&self) -> f32 {
        self.deviation * self.stands_out.0
    }
}
