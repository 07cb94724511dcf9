//! The distribution of a weigher's scores. Their prior is a mixture of these in equal shares.

use crate::math::{Random, ln, normal};

/// Independent normal distributions, one for each score. By default all are standard.
#[derive(Clone, Default)]
pub(super) struct Gaussian(pub(super) Vec<Normal>);

#[derive(Clone, Copy)]
pub(super) struct Normal {
    pub(super) centre: f32,
    pub(super) spread: f32,
}

impl Gaussian {
    /// That of the score with this index.
    pub(super) fn at(&self, index: usize) -> Normal {
        self.0.get(index).copied().unwrap_or(Normal::STANDARD)
    }
}

impl Normal {
    pub(super) const STANDARD: Self = Self { centre: 0.0, spread: 1.0 };

    pub(super) fn draw(self, random: &mut Random) -> f32 {
        self.centre + self.spread * normal(random)
    }

    /// With its centre so many deviations higher.
    pub(super) fn shifted(self, deviations: f32) -> Self {
        Self { centre: self.centre + deviations * self.spread, ..self }
    }

    /// A step that keeps a score of this distribution so. With a stride of 1 it is a fresh draw.
    pub(super) fn drift(self, score: &mut f32, stride: f32, random: &mut Random) {
        let kept = (1.0 - stride * stride).sqrt() * (*score - self.centre);
        *score = self.centre + (kept + stride * self.spread * normal(random));
    }

    /// Up to a constant.
    pub(super) fn log_density(self, score: f32) -> f32 {
        -((score - self.centre) / self.spread).powi(2) / 2.0 - ln(self.spread)
    }

    /// The logarithm of the ratio of their densities.
    pub(super) fn log_ratio(self, from: f32, to: f32) -> f64 {
        let [from, to] = [from, to].map(|score| (score - self.centre) / self.spread);
        f64::from(from * from - to * to) / 2.0
    }
}
