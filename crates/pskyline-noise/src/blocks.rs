//! What the alternatives share in a block: a cell is its alternative's level, plus its block's
//! effect, plus noise. The fit is by weighted least squares, so gaps do not bias it.

use crate::Repeats;
use crate::math::{mean, middle, variance};

/// Without gaps the fit ends after two rounds.
const ROUNDS: usize = 200;

pub(crate) struct Blocks<'a> {
    repeats: &'a Repeats,
    /// The block and the value of each cell. NaN is missing.
    of_cell: &'a [usize],
    cells: &'a [f64],
    /// Of each alternative, and their sum in each block.
    weights: Vec<f64>,
    totals: Vec<f64>,
    /// NaN for a block without values.
    pub(crate) effects: Vec<f64>,
    deviation: f64,
}

/// One alternative's noise, once the blocks' effects are taken out.
pub(crate) struct Split {
    /// For each of its cells; NaN where no other alternative shows what the block did.
    pub(crate) residuals: Vec<f64>,
    /// The deviation of the mean effect, as far as this alternative follows it.
    pub(crate) shared: f64,
}

impl<'a> Blocks<'a> {
    pub(crate) fn fit(repeats: &'a Repeats, of_cell: &'a [usize], cells: &'a [f64]) -> Self {
        let count = of_cell.iter().max().map_or(0, |last| last + 1);
        let (totals, effects) = (vec![0.0; count], vec![0.0; count]);
        let mut fit =
            Self { repeats, of_cell, cells, weights: Vec::new(), totals, effects, deviation: 0.0 };

        // One alternative with wild values must not pass for what all share.
        let variances: Vec<f64> = (0..repeats.alternatives())
            .map(|own| variance(fit.of(own).map(|cell| cell.1)))
            .collect();
        let usual = middle(variances.iter().copied().filter(|&own| own > 0.0).collect());
        fit.weights = variances.iter().map(|own| (2.0 * usual / own).min(1.0)).collect();
        fit.totals = fit.by_block(|_| |_| 1.0);

        for _ in 0..ROUNDS {
            let sums = fit.by_block(|own| {
                let level = fit.level(own);
                move |value| value - level
            });
            let effects: Vec<f64> =
                sums.iter().zip(&fit.totals).map(|(sum, all)| sum / all).collect();
            let changes = effects.iter().zip(&fit.effects).map(|(new, old)| (new - old).abs());
            let change = changes.fold(0.0, f64::max);
            fit.deviation = variance(effects.iter().copied().filter(|own| !own.is_nan())).sqrt();
            fit.effects = effects;
            if change <= 1e-7 * fit.deviation {
                break;
            }
        }
        fit
    }

    /// `None` unless the alternative shares two blocks with others.
    pub(crate) fn split(&self, alternative: usize) -> Option<Split> {
        // One that varies far less than the blocks do is not moved by them as the others are.
        let own = variance(self.of(alternative).map(|cell| cell.1)).sqrt();
        let loading = if 2.0 * own >= self.deviation { 1.0 } else { own / self.deviation };
        let rest = |(block, value): (usize, f64)| value - loading * self.effects[block];
        let shared = self.of(alternative).filter(|cell| self.is_shared(alternative, cell.0));
        let (level, count) = (mean(shared.clone().map(rest)), shared.count());
        let residual = |cell: usize| {
            let block = self.of_cell[cell];
            // The effect was fitted to this cell too, which makes the residual too small.
            let leverage = loading * self.weights[alternative] / self.totals[block];
            match self.is_shared(alternative, block) {
                true => (rest((block, self.cells[cell])) - level) / (1.0 - leverage).sqrt(),
                false => f64::NAN,
            }
        };
        (count > 1).then(|| Split {
            residuals: self.repeats.cells_of(alternative).map(residual).collect(),
            shared: loading * self.deviation / (self.effects.len() as f64).sqrt(),
        })
    }

    /// Whether it can be set against some other alternative.
    pub(crate) fn is_linked(&self, alternative: usize) -> bool {
        self.of(alternative).any(|(block, _)| self.is_shared(alternative, block))
    }

    fn is_shared(&self, alternative: usize, block: usize) -> bool {
        self.totals[block] > self.weights[alternative] * (1.0 + 1e-9)
    }

    /// The block and the value of each cell that has one.
    fn of(&self, alternative: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let cells = self.repeats.cells_of(alternative);
        cells.map(|cell| (self.of_cell[cell], self.cells[cell])).filter(|cell| !cell.1.is_nan())
    }

    fn level(&self, alternative: usize) -> f64 {
        mean(self.of(alternative).map(|(block, value)| value - self.effects[block]))
    }

    /// The weighted sum over each block's cells of a function that each alternative gives.
    fn by_block<F: Fn(f64) -> f64>(&self, function_of: impl Fn(usize) -> F) -> Vec<f64> {
        let mut sums = vec![0.0; self.effects.len()];
        for (alternative, weight) in self.weights.iter().enumerate() {
            let function = function_of(alternative);
            self.of(alternative).for_each(|(block, value)| sums[block] += weight * function(value));
        }
        sums
    }
}
