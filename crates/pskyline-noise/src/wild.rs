//! A quantile does not care how wild a wild run was, and so neither may its noise.

use std::borrow::Cow;

use rayon::prelude::*;

use crate::math::{Few, middle, sorted};
use crate::{Repeats, Summary};

/// A cell is wild beyond so many deviations from its alternative's median.
const TAME: f64 = 3.0;
const NONE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// Where most of some values lie, whatever the rest are.
pub(crate) struct Bulk {
    pub(crate) median: f64,
    /// The median absolute deviation, scaled to estimate a normal distribution's standard one.
    pub(crate) deviation: f64,
}

impl Bulk {
    /// `None` for fewer than two.
    pub(crate) fn of(ascending: &[f64]) -> Option<Self> {
        let (median, count) = (Summary::Median.of(ascending), ascending.len() as f64);
        let distance =
            Summary::Median.of(&sorted(ascending.iter().map(|own| (own - median).abs())));
        (count > 1.0).then(|| Self { median, deviation: 1.4826 * count / (count - 0.8) * distance })
    }
}

/// For each alternative, the least and the greatest value that is not wild. To a mean all are tame.
pub(crate) struct Fences(Option<Vec<[f64; 2]>>);

impl Fences {
    /// Cells near the `summary` are tame, however far that is from the median.
    pub(crate) fn new(repeats: &Repeats, cells: &[f64], summary: Summary) -> Self {
        if summary.level().is_none() {
            return Self(None);
        }
        let of_alternative = |alternative| {
            let own = sorted(cells[repeats.cells_of(alternative)].iter().copied());
            Some((Bulk::of(&own)?, summary.of(&own)))
        };
        let all: Vec<_> = (0..repeats.alternatives()).into_par_iter().map(of_alternative).collect();
        // A few values can lie close by chance, and coarse ones can be mostly equal.
        let usual = middle(all.iter().flatten().map(|(bulk, _)| bulk.deviation).collect());
        let least = if usual > 0.0 { TAME * usual } else { finest_step(cells) };
        let fences = |(Bulk { median, deviation }, value): (Bulk, f64)| {
            let reach = least.max(TAME * deviation.max((value - median).abs()));
            [median - reach, median + reach]
        };
        Self(Some(all.into_iter().map(|own| own.map_or(NONE, fences)).collect()))
    }

    /// The `cells` of an alternative, with each wild one missing.
    pub(crate) fn drop_wild(&self, alternative: usize, cells: &[f64]) -> Few {
        let [low, high] = self.of(alternative);
        cells.iter().map(|&own| if (low..=high).contains(&own) { own } else { f64::NAN }).collect()
    }

    /// All the `cells`, with each wild one moved in to its fence (winsorised).
    pub(crate) fn tamed<'c>(&self, repeats: &Repeats, cells: &'c [f64]) -> Cow<'c, [f64]> {
        let mut tamed = Cow::from(cells);
        for (alternative, &[low, high]) in self.0.iter().flatten().enumerate() {
            let own = &mut tamed.to_mut()[repeats.cells_of(alternative)];
            own.iter_mut().for_each(|cell| *cell = cell.clamp(low, high));
        }
        tamed
    }

    fn of(&self, alternative: usize) -> [f64; 2] {
        self.0.as_ref().map_or(NONE, |all| all[alternative])
    }
}

/// Half as much again as the least gap between two of the cells, so that one such step is never wild.
fn finest_step(cells: &[f64]) -> f64 {
    let cells = sorted(cells.iter().copied());
    let steps = cells.windows(2).map(|pair| pair[1] - pair[0]);
    1.5 * steps.filter(|&step| step > 0.0).fold(f64::INFINITY, f64::min)
}
