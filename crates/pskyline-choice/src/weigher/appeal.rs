//! What a row is worth to a weigher beyond its values: its looks, its name, a friend's word.
//!
//! Every row has a standard normal score. A marked row's is kept and moved like any other. The
//! rest, the *strangers*, get theirs from a hash, so a table of any length costs no memory.

use std::sync::LazyLock;

use rand::prelude::*;

use super::camp::Normal;
use crate::marks::Marks;
use crate::math::{Random, exp, normal, normal_share, stir};
use crate::prior::WeigherPrior;
use crate::short::Short;
use crate::space::Space;

/// Even quantiles of the standard normal distribution.
static NORMAL: LazyLock<[f32; 1024]> = LazyLock::new(|| {
    std::array::from_fn(|at| {
        let is_below = |score: f32| normal_share(score) < (at as f32 + 0.5) / 1024.0;
        let steps = (0..18).map(|halvings| 4.0 / (1 << halvings) as f32);
        steps.fold(0.0, |score, step| if is_below(score) { score + step } else { score - step })
    })
});

#[derive(Clone)]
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
        Self { rows, keys }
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

    /// With new scores for the strangers.
    fn new(score: f32, marked: Short<f32, 32>, space: &Space, random: &mut Random) -> Self {
        let WeigherPrior {
            appeal: (mean, spread), stands_out: (usual, slope), whims, joint, ..
        } = space.prior.weigher;
        Self {
            deviation: space.shortness * exp(mean + spread * score),
            score,
            stands_out: (usual, if normal_share(-score) < whims { slope } else { 0.0 }),
            joint,
            marked,
            seed: random.random(),
            normal: &NORMAL,
        }
    }

    /// Moves the scores of a few marked rows, or the deviation and the strangers' scores.
    pub(super) fn propose(
        &mut self,
        space: &Space,
        marked: &Marked,
        stride: f32,
        random: &mut Random,
    ) {
        for &key in &marked.keys[self.marked.len()..] {
            let score = self.hashed(key);
            self.marked.extend([score]);
        }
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

    /// No stranger's appeal is greater.
    pub(super) fn reach(&self) -> f32 {
        self.deviation * self.stands_out.0
    }
}
