//! A quantile does not care how wild a wild run was, and so neither may its noise.

use std::borrow::Cow;

use rayon::prelude::*;

use crate::math::{Few, digamma, middle, present, sorted, trigamma};
use crate::{Repeats, Summary};

/// A cell is wild beyond so many deviations from its alternative's median.
const TAME: f64 = 3.0;
const NONE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// The share of wild cells among all alternatives counts as so many of each one's own.
const USUAL_WEIGHT: f64 = 4.0;
/// Normal scores that are passed one time in a thousand, and one in ten.
const NEGLIGIBLE: f64 = 3.1;
const LIKELY: f64 = 1.28;

/// An alternative's true value is further `by` so much in the draws in which a standard normal number
/// passes the `score`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leap {
    pub(crate) alternative: usize,
    pub(crate) score: f64,
    pub(crate) by: f64,
}

impl Leap {
    pub(crate) fn is_likely(&self) -> bool {
        self.score < LIKELY
    }
}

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
        let least = if usual > 0.0 { TAME * usual } else { 1.5 * finest_step(cells) };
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

    /// One wild cell is shrugged off. With more on one side, the true quantile may lie among them.
    pub(crate) fn leaps(&self, repeats: &Repeats, cells: &[f64], summary: Summary) -> Vec<Leap> {
        let Some(level) = summary.level().filter(|level| 0.0 < *level && *level < 1.0) else {
            return Vec::new();
        };
        let own = |alternative| present(&cells[repeats.cells_of(alternative)]);
        let beyond = |alternative, side: usize| {
            let [low, high] = self.of(alternative);
            own(alternative).filter(move |&cell| [cell < low, cell > high][side])
        };
        let (all, total) = (0..repeats.alternatives(), present(cells).count() as f64);
        let usual = [0, 1].map(|side| {
            all.clone().map(|own| beyond(own, side).count()).sum::<usize>() as f64 / total
        });
        let leap = |(alternative, side): (usize, usize)| {
            let (wild, count) =
                (beyond(alternative, side).count() as f64, own(alternative).count() as f64);
            (wild > 1.0).then_some(())?;
            // The share of wild ones has a beta distribution, whose log-odds are nearly normal.
            let [for_it, against] = [
                wild + USUAL_WEIGHT * usual[side],
                count - wild + USUAL_WEIGHT * (1.0 - usual[side]),
            ];
            let needed = libm::log(level / (1.0 - level)) * [1.0, -1.0][side];
            let odds = digamma(for_it) - digamma(against);
            let score = (needed - odds) / (trigamma(for_it) + trigamma(against)).sqrt();
            let nearest = beyond(alternative, side).reduce([f64::max, f64::min][side])?;
            let by = nearest - summary.of(&sorted(own(alternative)));
            (score < NEGLIGIBLE).then_some(Leap { alternative, score, by })
        };
        all.into_par_iter().flat_map_iter(|own| [(own, 0), (own, 1)]).filter_map(leap).collect()
    }

    fn of(&self, alternative: usize) -> [f64; 2] {
        self.0.as_ref().map_or(NONE, |all| all[alternative])
    }
}

/// The least gap between two of the cells, which are no finer than that.
pub(crate) fn finest_step(cells: &[f64]) -> f64 {
    let cells = sorted(cells.iter().copied());
    let steps = cells.windows(2).map(|pair| pair[1] - pair[0]);
    steps.filter(|&step| step > 0.0).fold(f64::INFINITY, f64::min)
}
