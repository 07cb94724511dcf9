//! Values as places from 0 to 1, whatever their units and however absurd a few of them are.

use crate::prior::Reading;

/// Places stay within this of 0, so that sums of them stay finite.
const FAR: f64 = 100.0;
/// The standard deviation of the places of a column whose usual values fill its range.
const FULL_SPREAD: f32 = 0.25;

/// One way to feel a column: by differences, or by ratios.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    /// For ratios, the value from which they count.
    pub(crate) origin: Option<f64>,
    /// The values whose places are 0 and 1.
    pub(crate) ends: [f64; 2],
    felt_ends: [f64; 2],
    /// The logarithm of how many times the range is wider than the usual values call for.
    pub(crate) log_slack: f32,
}

/// Past these a value is absurd: as a difference, and as a ratio.
pub(super) struct Fences {
    differences: [f64; 2],
    ratios: Option<[f64; 2]>,
    /// The least and the greatest of the middle 90% of the values.
    pub(super) middle: [f64; 2],
}

impl Fences {
    pub(super) fn new(values: &[f64], sample: &[usize], reading: &Reading) -> Self {
        const NONE: [f64; 2] = [f64::MIN, f64::MAX];
        let sorted = sorted(values, sample);
        let trimmed = (sorted.len() / 20).max(usize::from(sorted.len() >= 10));
        let middle = sorted.get(trimmed).map(|&low| [low, sorted[sorted.len() - 1 - trimmed]]);
        let middle @ [low, high] = middle.unwrap_or_default();
        let gap = reading.absurd[0] * (high - low);
        let factor = libm::pow(high / low, reading.absurd[1]);
        Self {
            differences: if low < high { [low - gap, high + gap] } else { NONE },
            ratios: (low > 0.0).then_some(if low < high {
                [low / factor, high * factor]
            } else {
                NONE
            }),
            middle,
        }
    }

    pub(super) fn is_absurd(&self, value: f64) -> bool {
        is_outside(self.differences, value) && self.ratios.is_none_or(|own| is_outside(own, value))
    }

    /// The scales of differences and of ratios, for these `values`, which hold the `usual` ones.
    /// Where negative values are usual, both are the first.
    pub(super) fn scales(&self, values: &[f64], usual: &[f64]) -> [Scale; 2] {
        let sane = || values.iter().copied().filter(|&value| !self.is_absurd(value));
        let differences = Scale::new(None, range_of(sane()), usual);
        let positive = || sane().filter(|&value| value > 0.0);
        let ratios = match self.ratios {
            Some(fences) => {
                let ends = range_of(positive().filter(|&value| !is_outside(fences, value)));
                Scale::new(Some(0.0), ends, usual)
            }
            // Counts start at 0, which is then one step below the least of the others.
            None if self.middle[0] == 0.0 && positive().any(f64::is_finite) => {
                let [step, most] = range_of(positive());
                Scale::new(Some(-step), [0.0, most], usual)
            }
            None => differences,
        };
        [differences, ratios]
    }
}

impl Scale {
    fn new(origin: Option<f64>, ends: [f64; 2], usual: &[f64]) -> Self {
        let mut scale = Self { origin, ends, felt_ends: ends, log_slack: 0.0 };
        scale.felt_ends = ends.map(|end| scale.felt(end));
        let places = || usual.iter().map(|&value| scale.place(value).clamp(0.0, 1.0));
        let count = usual.len().max(1) as f32;
        let mean = places().sum::<f32>() / count;
        let variance = places().map(|place| (place - mean) * (place - mean)).sum::<f32>() / count;
        let log_slack = libm::logf(FULL_SPREAD / variance.sqrt().max(FULL_SPREAD / 10.0));
        Self { log_slack: if variance > 0.0 { log_slack } else { 0.0 }, ..scale }
    }

    /// From 0 at the lower end to 1 at the upper. A missing value stays NaN.
    pub(crate) fn place(&self, value: f64) -> f32 {
        let [low, high] = self.felt_ends;
        match (self.felt(value) - low) / (high - low) {
            _ if value.is_nan() => f32::NAN,
            place if place.is_nan() => 0.0,
            place => place.clamp(-FAR, FAR) as f32,
        }
    }

    fn felt(&self, value: f64) -> f64 {
        self.origin.map_or(value, |origin| libm::log(value.max(self.ends[0]) - origin))
    }
}

fn is_outside([low, high]: [f64; 2], value: f64) -> bool {
    value < low || value > high
}

/// The least finite value and the greatest.
pub(super) fn range_of(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let finite = values.filter(|value| value.is_finite()).map(|value| [value; 2]);
    finite.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default()
}

/// The finite values of `rows`, in ascending order.
pub(super) fn sorted(values: &[f64], rows: &[usize]) -> Vec<f64> {
    let mut all: Vec<f64> = rows.iter().map(|&row| values[row]).filter(|x| x.is_finite()).collect();
    all.sort_unstable_by(f64::total_cmp);
    all
}
