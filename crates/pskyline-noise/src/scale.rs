//! What noise adds to, and so which model a measure gets.

use crate::math::{evenly, mean, middle, sorted, variance};
use crate::wild::Bulk;
use crate::{Repeats, Summary};

/// The logarithm of a likelihood ratio that settles it.
const CLEAR: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scale {
    Differences,
    /// Logarithms: a slow program's times vary more than a quick one's.
    Ratios,
    /// The angle whose squared sine is a share of passes. A pass or a failure tells as much of that
    /// at any share, and no angle gives one outside 0 to 1.
    Proportions,
}

impl Scale {
    /// For the summary of `values`, of which `cells` are those within each block.
    pub(crate) fn fitting(
        repeats: &Repeats,
        values: &[f64],
        cells: &[f64],
        summary: Summary,
    ) -> Self {
        match summary {
            Summary::Geomean => Self::Ratios,
            Summary::Mean if are_passes_and_failures(values) => Self::Proportions,
            _ if cells.iter().any(|&value| value <= 0.0) => Self::Differences,
            _ => by_blocks(repeats, cells, summary)
                .unwrap_or_else(|| by_size(repeats, cells, summary)),
        }
    }

    /// That of single cells, which may be 0 or 1 where their summary is a proportion.
    pub(crate) fn of_cells(self) -> Self {
        if self == Self::Proportions { Self::Differences } else { self }
    }

    pub(crate) fn of(self, value: f64) -> f64 {
        match self {
            Self::Differences => value,
            Self::Ratios => libm::log(value),
            Self::Proportions => libm::asin(value.sqrt()),
        }
    }

    pub(crate) fn back(self, scaled: f64) -> f64 {
        match self {
            Self::Differences => scaled,
            Self::Ratios => libm::exp(scaled),
            Self::Proportions => libm::sin(scaled).powi(2),
        }
    }

    /// The standard error of `value`, given its `deviation` on this scale.
    pub(crate) fn error(self, value: f64, deviation: f64) -> f64 {
        match self {
            Self::Ratios if deviation > 0.0 => deviation * value,
            // The binomial error is 0 for one that has never failed, which may yet.
            Self::Proportions if deviation > 0.0 => {
                (2.0 * deviation * (value * (1.0 - value)).sqrt()).max(self.back(deviation))
            }
            _ => deviation,
        }
    }
}

fn are_passes_and_failures(values: &[f64]) -> bool {
    values.iter().all(|&value| value == 0.0 || value == 1.0 || value.is_nan())
        && values.contains(&0.0)
        && values.contains(&1.0)
}

/// For a mean, the scale on which the gaps between alternatives are clearly the steadier from block to
/// block, by Box and Cox's likelihood.
fn by_blocks(repeats: &Repeats, cells: &[f64], summary: Summary) -> Option<Scale> {
    let blocks = repeats.blocks.as_ref().filter(|_| summary == Summary::Mean)?;
    let for_ratios = |second: usize| {
        let [own, other] = [second - 1, second].map(|alternative| repeats.cells_of(alternative));
        let pair = |cell: usize| {
            let twin = other.start + blocks[other.clone()].binary_search(&blocks[cell]).ok()?;
            Some([cells[cell], cells[twin]]).filter(|[a, b]| !(a + b).is_nan())
        };
        let pairs = Vec::from_iter(own.filter_map(pair));
        let differences = variance(pairs.iter().map(|[a, b]| a - b));
        let ratios = variance(pairs.iter().map(|[a, b]| libm::log(a / b)));
        let size = mean(pairs.iter().map(|[a, b]| libm::log(a * b)));
        let evidence = (pairs.len() as f64 - 1.0) / 2.0 * (libm::log(differences / ratios) - size);
        Some(evidence).filter(|own| !own.is_nan()).map(|own| own.clamp(-1e3, 1e3))
    };
    let evidence: f64 =
        evenly(repeats.alternatives()).filter(|&own| own > 0).filter_map(for_ratios).sum();
    let scale = if evidence > 0.0 { Scale::Ratios } else { Scale::Differences };
    (evidence.abs() >= CLEAR).then_some(scale)
}

/// Ratios, if the cells vary by half their size, or vary more alike as shares of it.
fn by_size(repeats: &Repeats, cells: &[f64], summary: Summary) -> Scale {
    let logs = |alternative| {
        let own = cells[repeats.cells_of(alternative)].iter().copied().filter(|own| !own.is_nan());
        let (size, deviation) = match summary.level() {
            Some(_) => Bulk::of(&sorted(own)).map(|bulk| (bulk.median, bulk.deviation))?,
            None => (mean(own.clone()), variance(own).sqrt()),
        };
        (deviation > 0.0).then(|| (libm::log(deviation), libm::log(deviation / size)))
    };
    let (deviations, shares): (Vec<f64>, Vec<f64>) =
        evenly(repeats.alternatives()).filter_map(logs).unzip();
    let are_alike = variance(shares.iter().copied()) < variance(deviations.into_iter());
    if are_alike || middle(shares) > libm::log(0.5) { Scale::Ratios } else { Scale::Differences }
}
