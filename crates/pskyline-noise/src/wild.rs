//! A quantile does not care how wild a wild run was, and so neither may its noise.

use rayon::prelude::*;

use crate::math::{middle, sorted};
use crate::{Repeats, Summary};

/// A cell is wild beyond so many deviations from its alternative's median.
const TAME: f64 = 3.0;

/// Where most of some values lie, whatever the rest are.
pub(crate) struct Bulk {
    pub(crate) median: f64,
    /// The median absolute deviation, scaled to estimate a normal distribution's standard one.
    pub(crate) deviation: f64,
}

impl Bulk {
    /// `None` for fewer than two.
    pub(crate) fn of(values: impl Iterator<Item = f64>) -> Option<Self> {
        let values = sorted(values);
        let (median, count) = (Summary::Median.of(&values), values.len() as f64);
        let distance = Summary::Median.of(&sorted(values.iter().map(|own| (own - median).abs())));
        (count > 1.0).then(|| Self { median, deviation: 1.4826 * count / (count - 0.8) * distance })
    }
}

/// The `cells` with each wild one missing.
pub(crate) fn dropped(repeats: &Repeats, cells: &[f64], summary: Summary) -> Vec<f64> {
    treated(repeats, cells, summary, |cell, tame| if cell == tame { cell } else { f64::NAN })
}

/// The `cells` with each wild one moved in to the edge of the tame ones (winsorised).
pub(crate) fn tamed(repeats: &Repeats, cells: &[f64], summary: Summary) -> Vec<f64> {
    treated(repeats, cells, summary, |_, tame| tame)
}

/// `treat` is given each cell, and the nearest tame value. Cells near the `summary` are tame, however
/// far that is from the median. To a mean all are.
fn treated(
    repeats: &Repeats,
    cells: &[f64],
    summary: Summary,
    treat: impl Fn(f64, f64) -> f64,
) -> Vec<f64> {
    let mut treated = cells.to_vec();
    if summary.level().is_none() {
        return treated;
    }
    let of_alternative = |alternative| {
        let own = sorted(cells[repeats.cells_of(alternative)].iter().copied());
        Some((Bulk::of(own.iter().copied())?, summary.of(&own)))
    };
    let all: Vec<_> = (0..repeats.alternatives()).into_par_iter().map(of_alternative).collect();
    // A few values can lie close by chance, and coarse ones can be mostly equal.
    let usual = middle(all.iter().flatten().map(|(bulk, _)| bulk.deviation).collect());
    let least = if usual > 0.0 { TAME * usual } else { finest_step(cells) };
    for (alternative, own) in all.into_iter().enumerate() {
        let Some((Bulk { median, deviation }, value)) = own else { continue };
        let reach = least.max(TAME * deviation.max((value - median).abs()));
        for cell in &mut treated[repeats.cells_of(alternative)] {
            *cell = treat(*cell, cell.clamp(median - reach, median + reach));
        }
    }
    treated
}

/// Half as much again as the least gap between two of the cells, so that one such step is never wild.
fn finest_step(cells: &[f64]) -> f64 {
    let cells = sorted(cells.iter().copied());
    let steps = cells.windows(2).map(|pair| pair[1] - pair[0]);
    1.5 * steps.filter(|&step| step > 0.0).fold(f64::INFINITY, f64::min)
}
