//! From repeats to a measure.

use std::sync::Arc;

use rayon::prelude::*;

use crate::blocks::Blocks;
use crate::math::{is_sane, mean, middle, variance};
use crate::measure::Runs;
use crate::pooling::{Pool, Spread};
use crate::summary::Scale;
use crate::{Measure, NoiseError, Repeats, Summary};

/// The noise of one alternative, before the others' is looked at.
struct Own {
    /// For one cell.
    spread: Spread,
    count: usize,
    residuals: Vec<f32>,
    shared: f64,
}

impl Repeats {
    /// Sums up `values`, one for each repeat, and estimates their noise. NaN is missing.
    ///
    /// # Errors
    ///
    /// If the lengths differ, or `summary` cannot be taken of these values.
    pub fn measure(&self, values: &[f64], summary: Summary) -> Result<Measure, NoiseError> {
        self.check(values, summary)?;
        let summed = |alternative| {
            let own = sorted(values, self.of(alternative));
            let value = summary.of(&own);
            if own.first() == own.last() { value } else { without_float_error(value) }
        };
        let summed: Vec<f64> = (0..self.alternatives()).into_par_iter().map(summed).collect();

        let cells = self.cell_values(values, summary);
        let scale = if summary == Summary::Geomean { Scale::Ratios } else { self.scale_of(&cells) };
        let scaled: Vec<f64> = cells.par_iter().map(|&value| scale.of(value)).collect();
        let blocks = self.blocks.as_ref().map(|of_cell| Blocks::fit(self, of_cell, &scaled));
        let own = |alternative: usize| {
            let range = self.cells_of(alternative);
            let present = sorted(&cells, &Vec::from_iter(range.clone()));
            let split = blocks.as_ref().and_then(|blocks| blocks.split(alternative));
            let (residuals, shared) = split.map_or_else(
                || (scaled[range.clone()].to_vec(), 0.0),
                |own| (own.residuals, own.shared),
            );
            let whole = summary.spread(&present, scale);
            Own::new(whole, summary, &scaled[range], &residuals, shared)
        };
        let all: Vec<Own> = (0..self.alternatives()).into_par_iter().map(own).collect();

        let mut measure = Measure { scale, ..Measure::exact(&summed) };
        let pool = Pool::new(all.iter().map(|own| own.spread));
        measure.is_noise_unknown = pool.is_none() && !all.is_empty();
        for (at, own) in all.iter().enumerate().filter(|&(at, _)| is_sane(summed[at])) {
            let Some(pool) = &pool else { break };
            measure.noise[at] = pool.moderated(own.spread).times(1.0 / own.count as f64);
            if own.spread.freedom == 0.0 && measure.noise[at].variance > 0.0 {
                measure.borrowed.push(at);
            }
        }
        blocks.iter().for_each(|blocks| self.fill_gaps(&mut measure, blocks, values, summary));
        measure.runs = Some(Runs {
            starts: Arc::clone(&self.starts),
            shared: all.iter().map(|own| own.shared).collect(),
            residuals: all.into_iter().flat_map(|own| own.residuals).collect(),
        });
        Ok(measure)
    }

    fn check(&self, values: &[f64], summary: Summary) -> Result<(), NoiseError> {
        if values.len() != self.len() {
            return Err(NoiseError::UnequalLengths);
        }
        if summary.level().is_some_and(|level| !(level > 0.0 && level < 1.0)) {
            return Err(NoiseError::BadLevel);
        }
        let refused = |&value: &f64| summary == Summary::Geomean && value <= 0.0;
        values.iter().position(refused).map_or(Ok(()), |at| Err(NoiseError::NotPositive(at)))
    }

    /// The summary within each cell. An infinite one, as of a run that never ended, counts as the
    /// most extreme of the others.
    fn cell_values(&self, values: &[f64], summary: Summary) -> Vec<f64> {
        let finite = values.iter().copied().filter(|&value| is_sane(value));
        let [least, most] = [f64::min, f64::max].map(|pick| finite.clone().fold(f64::NAN, pick));
        let value = |cell| match self.in_cell(cell) {
            [only] => values[*only],
            several => summary.of(&sorted(values, several)),
        };
        let within = |value: f64| match value {
            _ if is_sane(value) || value.is_nan() => value,
            0.0.. => most,
            _ => least,
        };
        (0..self.cell_count()).into_par_iter().map(value).map(within).collect()
    }

    /// Ratios, if the values are positive and either vary by half their size, or vary more alike as
    /// shares of their size.
    fn scale_of(&self, cells: &[f64]) -> Scale {
        if cells.iter().any(|&value| value <= 0.0) {
            return Scale::Differences;
        }
        let logs = |alternative| {
            let own = cells[self.cells_of(alternative)].iter().copied().filter(|own| !own.is_nan());
            let deviation = variance(own.clone()).sqrt();
            (deviation > 0.0).then(|| (libm::log(deviation), libm::log(deviation / mean(own))))
        };
        let (deviations, shares): (Vec<f64>, Vec<f64>) =
            (0..self.alternatives()).filter_map(logs).unzip();
        let are_alike = variance(shares.iter().copied()) < variance(deviations.into_iter());
        if are_alike || middle(shares) > libm::log(0.5) {
            Scale::Ratios
        } else {
            Scale::Differences
        }
    }

    /// Moves the value of each alternative that lacks repeats by what the blocks' effects say of
    /// those that it has, against as many in each block as any alternative has.
    fn fill_gaps(
        &self,
        measure: &mut Measure,
        blocks: &Blocks<'_>,
        values: &[f64],
        summary: Summary,
    ) {
        let (of_cell, scale) = (self.blocks.as_deref().unwrap_or_default(), measure.scale);
        let present = |cell| self.in_cell(cell).iter().filter(|&&at| !values[at].is_nan()).count();
        let mut full = vec![0; blocks.effects.len()];
        of_cell.iter().enumerate().for_each(|(cell, &at)| full[at] = present(cell).max(full[at]));
        let summed = |counts: &mut dyn Iterator<Item = (usize, usize)>| {
            let each = |(block, count): (usize, usize)| {
                std::iter::repeat_n(scale.back(blocks.effects[block]), count)
            };
            let mut effects: Vec<f64> = counts.flat_map(each).collect();
            effects.sort_unstable_by(f64::total_cmp);
            (effects.len(), scale.of(summary.of(&effects)))
        };
        let (wanted, of_all) = summed(&mut full.into_iter().enumerate());
        for (alternative, value) in measure.values.iter_mut().enumerate() {
            let own = self.cells_of(alternative).map(|cell| (of_cell[cell], present(cell)));
            if own.clone().map(|cell| cell.1).sum::<usize>() < wanted
                && blocks.is_linked(alternative)
            {
                let shift = of_all - summed(&mut own.clone()).1;
                if shift.is_finite() && shift != 0.0 {
                    *value = without_float_error(scale.back(scale.of(*value) + shift));
                }
                measure.adjusted.push(alternative);
            }
        }
    }
}

impl Own {
    /// `whole` is the spread of the `cells`, of which the `residuals` are this alternative's own.
    fn new(whole: Spread, summary: Summary, cells: &[f64], residuals: &[f64], shared: f64) -> Self {
        fn present(values: &[f64]) -> impl Iterator<Item = f64> + Clone {
            values.iter().copied().filter(|value| !value.is_nan())
        }
        let (total, own) = (variance(present(cells)), variance(present(residuals)));
        let (centre, freedom) = (mean(present(residuals)), present(residuals).count().max(1) - 1);
        // What is left of values that move exactly alike is only rounding.
        let share = if own > 1e-20 * total { summary.own_share(own / total) } else { 0.0 };
        let length = (own * freedom as f64).sqrt();
        let unit = |value: &f64| Some((value - centre) / length).filter(|own| own.is_finite());
        Self {
            spread: Spread {
                variance: if total > 0.0 { whole.variance * share } else { 0.0 },
                freedom: whole.freedom.min(freedom as f64),
            },
            count: present(cells).count().max(1),
            residuals: residuals.iter().map(|value| unit(value).unwrap_or(0.0) as f32).collect(),
            shared,
        }
    }
}

/// Those at `positions` that are not missing.
fn sorted(values: &[f64], positions: &[usize]) -> Vec<f64> {
    let mut own: Vec<f64> = positions.iter().map(|&at| values[at]).collect();
    own.retain(|value| !value.is_nan());
    own.sort_unstable_by(f64::total_cmp);
    own
}

/// The mean of 0.1 and 0.5 must tie with that of 0.2 and 0.4. So a value that is within a few
/// roundings of a decimal of twelve digits is taken for that.
fn without_float_error(value: f64) -> f64 {
    let scale = libm::exp10(12.0 - libm::ceil(libm::log10(value.abs())));
    let short = libm::round(value * scale) / scale;
    let is_near = (short - value).abs() <= 16.0 * f64::EPSILON * value.abs();
    if is_near && (1.0..=1e22).contains(&scale) { short } else { value }
}
