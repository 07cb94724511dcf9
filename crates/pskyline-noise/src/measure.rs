use std::collections::BTreeMap;
use std::sync::Arc;

use crate::NoiseError;
use crate::blocks::Shared;
use crate::math::{is_sane, middle};
use crate::pooling::Spread;
use crate::scale::Scale;
use crate::wild::Leap;

/// Values with given errors are expected to be so many of those apart, if there are so many values.
/// Fewer are taken at their word.
const ERRORS_APART: f64 = 3.0;
const FEWEST_TO_COMPARE: usize = 4;

/// One value for each alternative, and how far it may be from the true one. NaN is missing.
#[derive(Clone, Debug)]
pub struct Measure {
    pub(crate) values: Vec<f64>,
    pub(crate) scale: Scale,
    /// The noise that is each value's own, on the scale.
    pub(crate) noise: Vec<Spread>,
    pub(crate) yardstick: Option<Yardstick>,
    pub(crate) runs: Option<Runs>,
    pub(crate) adjusted: Vec<usize>,
    /// Of those, each that had to be kept within the range, with the value by which it is compared.
    pub(crate) unsquashed: BTreeMap<usize, f64>,
    pub(crate) borrowed: Vec<usize>,
    pub(crate) is_noise_unknown: bool,
}

/// What the noise says of the alternatives as a whole, on the measure's scale.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Yardstick {
    /// The deviation of their true values that is expected before those are looked at.
    pub(crate) apart: f64,
    /// The degrees of freedom of all their variances together.
    pub(crate) freedom: f64,
}

/// What only repeats can tell.
#[derive(Clone, Debug)]
pub(crate) struct Runs {
    /// Where each alternative's residuals start, and where the last one's end.
    pub(crate) starts: Arc<[usize]>,
    /// Those of an alternative have a length of 1, or are all 0.
    pub(crate) residuals: Vec<f32>,
    /// For each alternative.
    pub(crate) shared: Vec<Shared>,
    /// By ascending alternatives.
    pub(crate) leaps: Vec<Leap>,
}

impl Measure {
    /// Values without noise, such as prices.
    pub fn exact(values: &[f64]) -> Self {
        Self {
            values: values.to_vec(),
            scale: Scale::Differences,
            noise: vec![Spread::EXACT; values.len()],
            yardstick: None,
            runs: None,
            adjusted: Vec::new(),
            unsquashed: BTreeMap::new(),
            borrowed: Vec::new(),
            is_noise_unknown: false,
        }
    }

    /// Values with independent standard errors. A missing error is taken to be the largest.
    ///
    /// # Errors
    ///
    /// If the lengths differ, or of the values that are not missing, one has a negative or infinite
    /// error or none has any.
    pub fn with_errors(values: &[f64], errors: &[f64]) -> Result<Self, NoiseError> {
        if values.len() != errors.len() {
            return Err(NoiseError::UnequalLengths);
        }
        let present = || (0..values.len()).filter(|&at| !values[at].is_nan());
        let is_bad = |error: f64| error < 0.0 || !(is_sane(error) || error.is_nan());
        if let Some(at) = present().find(|&at| is_bad(errors[at])) {
            return Err(NoiseError::BadError(at));
        }
        let largest = present().map(|at| errors[at]).fold(f64::NAN, f64::max);
        let borrowed: Vec<usize> = present().filter(|&at| errors[at].is_nan()).collect();
        if largest.is_nan() && !borrowed.is_empty() {
            return Err(NoiseError::NoErrors);
        }
        let mut measure = Self { borrowed, ..Self::exact(values) };
        for at in present().filter(|&at| is_sane(values[at])) {
            measure.noise[at].variance =
                if errors[at].is_nan() { largest } else { errors[at] }.powi(2);
        }
        let usual = middle(present().map(|at| errors[at]).filter(|&own| own > 0.0).collect());
        measure.yardstick = (usual > 0.0 && present().count() >= FEWEST_TO_COMPARE)
            .then_some(Yardstick { apart: ERRORS_APART * usual, freedom: f64::MAX });
        Ok(measure)
    }

    /// The value of each alternative.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The standard error of each value, without the noise that all alternatives share.
    pub fn errors(&self) -> Vec<f64> {
        let error =
            |(value, noise): (&f64, &Spread)| self.scale.error(*value, noise.variance.sqrt());
        self.values.iter().zip(&self.noise).map(error).collect()
    }

    /// The alternatives that lack repeats which others have [across](crate::Repeats::across) blocks.
    /// Their values are what they would likely be with those.
    pub fn adjusted(&self) -> &[usize] {
        &self.adjusted
    }

    /// The alternatives whose noise is taken from the others': they have one repeat, or no error.
    pub fn borrowed(&self) -> &[usize] {
        &self.borrowed
    }

    /// Whether no alternative has two repeats. The values are then drawn as if they were exact.
    pub fn is_noise_unknown(&self) -> bool {
        self.is_noise_unknown
    }

    /// Whether some value may differ from the true one.
    pub fn is_noisy(&self) -> bool {
        let is_shared = |runs: &Runs| {
            runs.shared.iter().any(|own| own.deviation > 0.0) || !runs.leaps.is_empty()
        };
        self.noise.iter().any(|own| own.variance > 0.0) || self.runs.as_ref().is_some_and(is_shared)
    }

    /// For each alternative, a number that it shares with those that it has blocks in common with, by
    /// way of others too. It is empty without repeats.
    #[doc(hidden)]
    pub fn islands(&self) -> impl Iterator<Item = u32> {
        self.runs.iter().flat_map(|runs| &runs.shared).map(|own| own.island)
    }

    /// The alternatives with so many wild repeats that their true value may well lie among those.
    #[doc(hidden)]
    pub fn unsteady(&self) -> impl Iterator<Item = usize> {
        let leaps = self.runs.iter().flat_map(|runs| &runs.leaps);
        leaps.filter(|own| own.is_likely()).map(|own| own.alternative)
    }

    pub(crate) fn scaled(&self, alternative: usize) -> f64 {
        self.scale.of(*self.unsquashed.get(&alternative).unwrap_or(&self.values[alternative]))
    }
}

impl Runs {
    pub(crate) fn of(&self, alternative: usize) -> &[f32] {
        &self.residuals[self.starts[alternative]..self.starts[alternative + 1]]
    }
}
