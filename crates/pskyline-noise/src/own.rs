//! Each alternative's noise as its own repeats show it.

use rayon::prelude::*;
use smallvec::SmallVec;

use crate::blocks::{Blocks, Shared};
use crate::math::{mean, present, sorted, variance};
use crate::pooling::{EQUAL_BY_CHANCE, Spread};
use crate::scale::Scale;
use crate::wild::{Fences, Leap, finest_step};
use crate::{Repeats, Summary};

/// The noise of one alternative, before the others' is looked at.
pub(crate) struct Own {
    /// For one cell.
    pub(crate) spread: Spread,
    pub(crate) count: usize,
    /// The variance of the residuals, which have been scaled to a length of 1.
    pub(crate) of_residuals: f64,
    pub(crate) residuals: SmallVec<[f32; 4]>,
    pub(crate) shared: Shared,
}

impl Repeats {
    /// For each alternative, from the `cells` on their `scale`.
    pub(crate) fn own_noise(
        &self,
        (cells, fences): (&[f64], &Fences),
        blocks: Option<&Blocks<'_>>,
        summary: Summary,
        scale: Scale,
    ) -> (Vec<Own>, Vec<Leap>) {
        let split = blocks.map(|blocks| {
            let (residuals, shared) = blocks.split();
            (Fences::new(self, &residuals, summary), residuals, shared)
        });
        let (of_residuals, residuals, shared) =
            split.as_ref().map_or((fences, cells, &[][..]), |own| (&own.0, &own.1, &own.2));
        let own = |alternative: usize| {
            let range = self.cells_of(alternative);
            let tame = sorted(fences.drop_wild(alternative, &cells[range.clone()]).into_iter());
            let kept = &of_residuals.drop_wild(alternative, &residuals[range.clone()]);
            // Only the tame cells tell where the summary lies.
            let thinning = present(&cells[range.clone()]).count() as f64 / tame.len().max(1) as f64;
            let whole = summary.spread(&tame, scale).times(thinning);
            let count = present(&residuals[range]).count().max(1);
            let shared = shared.get(alternative).copied().unwrap_or_default();
            Own::new(whole, summary, [&tame, kept], count, shared)
        };
        let mut all: Vec<Own> = (0..self.alternatives()).into_par_iter().map(own).collect();
        // A few rounded values can move exactly alike by chance. They then have the noise of rounding.
        let freedom: f64 = all.iter().map(|own| own.spread.freedom).sum();
        if blocks.is_some()
            && freedom < EQUAL_BY_CHANCE
            && all.iter().all(|own| own.spread.variance == 0.0)
        {
            let moving = all.iter_mut().filter(|own| own.shared.deviation > 0.0);
            moving.for_each(|own| own.spread.variance = finest_step(cells).powi(2) / 12.0);
        }
        (all, of_residuals.leaps(self, residuals, summary))
    }
}

impl Own {
    /// `whole` is the spread of the `cells`, of which the `residuals` are this alternative's own.
    /// With the wild ones there are `count` of those.
    fn new(
        whole: Spread,
        summary: Summary,
        [cells, residuals]: [&[f64]; 2],
        count: usize,
        shared: Shared,
    ) -> Self {
        let (total, own) = (variance(present(cells)), variance(present(residuals)));
        let (centre, freedom) = (mean(present(residuals)), present(residuals).count().max(1) - 1);
        let variance = match total {
            0.0 => own,
            // What is left of values that move exactly alike is only rounding.
            _ if own <= 1e-20 * total => 0.0,
            _ => summary.own_variance(whole.variance, [own, total], count),
        };
        let length = (own * freedom as f64).sqrt();
        let unit = |value: &f64| Some((value - centre) / length).filter(|own| own.is_finite());
        Self {
            spread: Spread { variance, freedom: whole.freedom.min(freedom as f64) },
            count,
            of_residuals: own,
            residuals: residuals.iter().map(|value| unit(value).unwrap_or(0.0) as f32).collect(),
            shared,
        }
    }
}
