//! What the alternatives share in a block: a cell is its alternative's level, plus its block's
//! effect, plus noise. The fit is by weighted least squares, so gaps do not bias it.

use rayon::prelude::*;
use smallvec::SmallVec;

use crate::Repeats;
use crate::math::{mean, middle, variance};

/// Without gaps the fit ends after two rounds.
const ROUNDS: usize = 200;
const FEWEST_TO_BE_STEADY: usize = 5;

pub(crate) struct Blocks<'a> {
    repeats: &'a Repeats,
    /// The block and the value of each cell. NaN is missing.
    pub(crate) of_cell: &'a [usize],
    cells: &'a [f64],
    /// Of each alternative, and their sum in each block.
    weights: Vec<f64>,
    totals: Vec<f64>,
    /// NaN for a block without values.
    pub(crate) effects: Vec<f64>,
    deviation: f64,
    /// For each block, the first of those that alternatives link it with. Effects on different islands
    /// cannot be compared.
    pub(crate) islands: Vec<usize>,
    /// For the first block of each island, how many it has.
    sizes: Vec<usize>,
}

/// The noise that an alternative shares with the others on its island: that of the mean effect.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shared {
    pub(crate) island: u32,
    pub(crate) deviation: f64,
}

impl<'a> Blocks<'a> {
    pub(crate) fn fit(repeats: &'a Repeats, of_cell: &'a [usize], cells: &'a [f64]) -> Self {
        let count = of_cell.iter().max().map_or(0, |last| last + 1);
        let (totals, effects) = (vec![0.0; count], vec![0.0; count]);
        let (weights, islands, sizes) = (Vec::new(), (0..count).collect(), vec![0; count]);
        let mut fit = Self {
            repeats,
            of_cell,
            cells,
            weights,
            totals,
            effects,
            deviation: 0.0,
            islands,
            sizes,
        };
        fit.find_islands();

        // One alternative with wild values must not pass for what all share.
        let variances: Vec<f64> = (0..repeats.alternatives())
            .into_par_iter()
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

    /// By union and find. A block only ever points to an earlier one.
    fn find_islands(&mut self) {
        let mut islands = std::mem::take(&mut self.islands);
        let first_of = |islands: &mut [usize], mut block: usize| {
            while islands[block] != block {
                islands[block] = islands[islands[block]];
                block = islands[block];
            }
            block
        };
        for alternative in 0..self.repeats.alternatives() {
            let mut blocks = self.of(alternative).map(|cell| cell.0);
            let Some(start) = blocks.next() else { continue };
            for block in blocks {
                let [a, b] = [start, block].map(|own| first_of(&mut islands, own));
                islands[a.max(b)] = a.min(b);
            }
        }
        for block in 0..islands.len() {
            islands[block] = islands[islands[block]];
            self.sizes[islands[block]] += 1;
        }
        self.islands = islands;
    }

    /// `None` if the alternative has no value.
    pub(crate) fn island_of(&self, alternative: usize) -> Option<usize> {
        self.of(alternative).next().map(|(block, _)| self.islands[block])
    }

    /// The mean of the alternatives' levels, to which the effects add.
    pub(crate) fn usual_level(&self) -> f64 {
        mean(
            (0..self.repeats.alternatives()).map(|own| self.level(own)).filter(|own| !own.is_nan()),
        )
    }

    /// The degrees of freedom that the effects take from the residuals. A block of one cell has none.
    pub(crate) fn freedom(&self) -> usize {
        let mut cells = vec![0_usize; self.effects.len()];
        let present = self.of_cell.iter().zip(self.cells).filter(|cell| !cell.1.is_nan());
        present.for_each(|(&block, _)| cells[block] += 1);
        let mut shared = vec![0_usize; cells.len()];
        (0..cells.len())
            .filter(|&block| cells[block] > 1)
            .for_each(|own| shared[self.islands[own]] += 1);
        shared.into_iter().map(|count| count.saturating_sub(1)).sum()
    }

    /// What is left of each cell once the effects are taken out, and what each alternative shares.
    pub(crate) fn split(&self) -> (Vec<f64>, Vec<Shared>) {
        let all = (0..self.repeats.alternatives()).into_par_iter().map(|own| self.split_one(own));
        let (residuals, shared): (Vec<_>, _) = all.unzip();
        (residuals.into_iter().flatten().collect(), shared)
    }

    /// A residual is NaN where no other alternative shows what the block did. One that shares no block
    /// keeps its cells.
    fn split_one(&self, alternative: usize) -> (SmallVec<[f64; 4]>, Shared) {
        let island = self.island_of(alternative).unwrap_or(0);
        let shared = self.of(alternative).filter(|cell| self.is_shared(alternative, cell.0));
        if shared.clone().next().is_none() {
            let cells = &self.cells[self.repeats.cells_of(alternative)];
            return (cells.into(), Shared { island: island as u32, deviation: 0.0 });
        }
        // One that varies far less than its blocks do is not moved by them as the others are. Only
        // several blocks that differ about as much as all do can show that.
        let own = variance(shared.clone().map(|cell| cell.1)).sqrt();
        let theirs = variance(shared.clone().map(|cell| self.effects[cell.0])).sqrt();
        let are_enough = own == 0.0 || shared.clone().count() >= FEWEST_TO_BE_STEADY;
        let is_steady = are_enough && 2.0 * own < theirs && 2.0 * theirs > self.deviation;
        let loading = if is_steady { own / theirs } else { 1.0 };
        let rest = |(block, value): (usize, f64)| value - loading * self.effects[block];
        let level = mean(shared.map(rest));
        let residual = |cell: usize| {
            let block = self.of_cell[cell];
            // The effect was fitted to this cell too, which makes the residual too small.
            let leverage = loading * self.weights[alternative] / self.totals[block];
            match self.is_shared(alternative, block) {
                true => (rest((block, self.cells[cell])) - level) / (1.0 - leverage).sqrt(),
                false => f64::NAN,
            }
        };
        let deviation = loading * self.deviation / (self.sizes[island] as f64).sqrt();
        let residuals = self.repeats.cells_of(alternative).map(residual).collect();
        (residuals, Shared { island: island as u32, deviation })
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
