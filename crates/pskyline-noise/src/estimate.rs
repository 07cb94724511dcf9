//! From repeats to a measure.

use std::sync::Arc;

use rayon::prelude::*;

use crate::blocks::Blocks;
use crate::math::{is_sane, middle, sorted, without_float_error};
use crate::measure::{Runs, Yardstick};
use crate::own::Own;
use crate::pooling::Pool;
use crate::scale::Scale;
use crate::wild::Fences;
use crate::{Measure, NoiseError, Repeats, Summary, gaps};

/// How far apart true values are expected to be, in deviations of a single repeat. One pass or failure
/// says less than most measurements do.
const APART: f64 = 0.5;
const PROPORTIONS_APART: f64 = 0.3;
/// Blocks are taken to explain so many squares less than they seem to, lest a few agree by chance.
const UNEXPLAINED: f64 = 0.5;

impl Repeats {
    /// Sums up `values`, one for each repeat, and estimates their noise. NaN is missing.
    ///
    /// The mean of values that are all 0 or 1 is a proportion. The noise of a quantile does not
    /// grow with a wild value far from it.
    ///
    /// # Errors
    ///
    /// If the lengths differ, or `summary` cannot be taken of these values.
    pub fn measure(&self, values: &[f64], summary: Summary) -> Result<Measure, NoiseError> {
        self.check(values, summary)?;
        let summed = |alternative| {
            let own = sorted(self.of(alternative).iter().map(|&at| values[at]));
            let value = summary.of(&own);
            if own.first() == own.last() { value } else { without_float_error(value) }
        };
        let summed: Vec<f64> = (0..self.alternatives()).into_par_iter().map(summed).collect();

        let finite = values.iter().copied().filter(|&value| is_sane(value));
        let range = [f64::min, f64::max].map(|pick| finite.clone().fold(f64::NAN, pick));
        let mut cells = self.cell_values(values, summary, range);
        let scale = Scale::fitting(self, values, &cells, summary);
        cells.par_iter_mut().for_each(|cell| *cell = scale.of_cells().of(*cell));
        let fences = Fences::new(self, &cells, summary);
        let tamed = fences.tamed(self, &cells);
        let blocks = self.blocks.as_ref().map(|of_cell| Blocks::fit(self, of_cell, &tamed));
        let (mut all, leaps) = self.own_noise((&cells, &fences), blocks.as_ref(), summary, scale);

        let mut measure = Measure { scale, ..Measure::exact(&summed) };
        let are_repeated = (0..all.len()).any(|at| self.of(at).len() > 1);
        match Pool::new(all.iter().map(|own| own.spread)) {
            _ if scale == Scale::Proportions && are_repeated => {
                measure.add_binomial_noise(&mut all, blocks.is_some());
            }
            Some(pool) => {
                let spent = blocks.as_ref().map_or(0, Blocks::freedom);
                measure.add_pooled_noise(&all, &pool, spent as f64);
            }
            None => measure.is_noise_unknown = !all.is_empty(),
        }
        if let Some(blocks) = &blocks {
            gaps::fill(&mut measure, (self, blocks), values, summary, range);
        }
        measure.runs = Some(Runs {
            starts: Arc::clone(&self.starts),
            shared: all.iter().map(|own| own.shared).collect(),
            leaps,
            residuals: all.into_iter().flat_map(|own| own.residuals).collect(),
        });
        Ok(measure)
    }

    fn check(&self, values: &[f64], summary: Summary) -> Result<(), NoiseError> {
        if values.len() != self.len() {
            return Err(NoiseError::UnequalLengths);
        }
        if matches!(summary, Summary::Quantile(level) if !(level > 0.0 && level < 1.0)) {
            return Err(NoiseError::BadLevel);
        }
        let refused = |&value: &f64| summary == Summary::Geomean && value <= 0.0;
        values.iter().position(refused).map_or(Ok(()), |at| Err(NoiseError::NotPositive(at)))
    }

    /// The summary within each cell. An infinite one, as of a run that never ended, counts as the
    /// most extreme of the others.
    fn cell_values(&self, values: &[f64], summary: Summary, [least, most]: [f64; 2]) -> Vec<f64> {
        let value = |cell| match self.in_cell(cell) {
            [only] => values[*only],
            several => summary.of(&sorted(several.iter().map(|&at| values[at]))),
        };
        let within = |value: f64| match value {
            _ if is_sane(value) || value.is_nan() => value,
            0.0.. => most,
            _ => least,
        };
        (0..self.cell_count()).into_par_iter().map(value).map(within).collect()
    }
}

impl Measure {
    /// Each alternative's own variance, moderated by the others'. The blocks' effects have `spent`
    /// some degrees of freedom.
    fn add_pooled_noise(&mut self, all: &[Own], pool: &Pool, spent: f64) {
        let mut of_one_repeat = Vec::new();
        for (at, own) in all.iter().enumerate().filter(|&(at, _)| is_sane(self.values[at])) {
            let spread = pool.moderated(own.spread);
            self.noise[at] = spread.times(1.0 / own.count as f64);
            if spread.variance > 0.0 {
                of_one_repeat.push(spread.variance);
                self.borrowed.extend((own.spread.freedom == 0.0).then_some(at));
            }
        }
        let freedom = all.iter().map(|own| own.spread.freedom).sum::<f64>();
        self.yardstick = (!of_one_repeat.is_empty()).then(|| Yardstick {
            apart: APART * middle(of_one_repeat).sqrt(),
            freedom: (freedom - spent).max(freedom / 2.0).max(1.0),
        });
    }

    /// That of so many passes and failures, less the share that the blocks explain.
    fn add_binomial_noise(&mut self, all: &mut [Own], has_blocks: bool) {
        let (mut residual, mut binomial) = (UNEXPLAINED, UNEXPLAINED);
        for (own, share) in all.iter().zip(&self.values).filter(|own| own.0.count > 1) {
            residual += own.of_residuals * (own.count - 1) as f64;
            binomial += share * (1.0 - share) * own.count as f64;
        }
        let own_share = if has_blocks { (residual / binomial).min(1.0) } else { 1.0 };
        for ((own, &value), noise) in all.iter_mut().zip(&self.values).zip(&mut self.noise) {
            // The likelihood of an angle is twice as wide where nothing has failed, or passed.
            let of_one = if value == 0.0 || value == 1.0 { 0.5 } else { 0.25 };
            if !value.is_nan() {
                noise.variance = own_share * of_one / own.count as f64;
            }
            // Near one half, an angle changes as its proportion does.
            own.shared.deviation = own.shared.deviation.min(0.5);
        }
        let apart = PROPORTIONS_APART * 0.5;
        self.yardstick = Some(Yardstick { apart, freedom: f64::MAX });
    }
}
