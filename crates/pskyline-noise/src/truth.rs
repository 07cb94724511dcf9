use crate::blocks::Shared;
use crate::math::{normals, student_factor};
use crate::matrix::dot;
use crate::pooling::Spread;
use crate::posterior::Posterior;
use crate::scale::Scale;
use crate::wild::Leap;
use crate::{Measure, NoiseError};

/// What the true values of some measures may be.
#[derive(Clone, Debug)]
pub struct Truth {
    /// Those of each measure, as measured.
    pub(crate) values: Vec<Vec<f64>>,
    pub(crate) noisy: Vec<Noisy>,
    /// How many each alternative has, or 0.
    pub(crate) repeats: Vec<usize>,
    /// Of the noisy measures.
    posterior: Posterior,
    seed: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Noisy {
    measure: usize,
    scale: Scale,
    /// For each alternative; `None` if its value is exact, and must come back as it was to keep its ties.
    shared: Vec<Option<Shared>>,
    leaps: Vec<Leap>,
}

impl Truth {
    /// Measures that come from one [`Repeats`](crate::Repeats) keep their correlation.
    ///
    /// # Errors
    ///
    /// If they differ in the number of alternatives.
    pub fn new(measures: &[Measure], seed: u64) -> Result<Self, NoiseError> {
        let count = measures.first().map_or(0, |first| first.values.len());
        if measures.iter().any(|measure| measure.values.len() != count) {
            return Err(NoiseError::UnequalLengths);
        }
        let noisy = measures.iter().enumerate().filter(|own| own.1.is_noisy());
        let runs = measures.iter().find_map(|measure| measure.runs.as_ref());
        Ok(Self {
            values: measures.iter().map(|own| own.values.clone()).collect(),
            noisy: noisy.clone().map(|(at, measure)| Noisy::new(at, measure)).collect(),
            repeats: (0..count).map(|own| runs.map_or(0, |runs| runs.of(own).len())).collect(),
            posterior: Posterior::new(&Vec::from_iter(noisy.map(|own| own.1)), count),
            seed,
        })
    }

    /// That of just these `alternatives`, which must exist and ascend. All still count in what is believed of each.
    #[doc(hidden)]
    #[must_use]
    pub fn among(&self, alternatives: &[usize]) -> Self {
        fn picked<T: Copy>(all: &[T], positions: &[usize]) -> Vec<T> {
            positions.iter().map(|&at| all[at]).collect()
        }
        let leap = |own: &Leap| {
            Some(Leap { alternative: alternatives.binary_search(&own.alternative).ok()?, ..*own })
        };
        let noisy = |own: &Noisy| Noisy {
            shared: picked(&own.shared, alternatives),
            leaps: own.leaps.iter().filter_map(leap).collect(),
            ..*own
        };
        Self {
            values: self.values.iter().map(|own| picked(own, alternatives)).collect(),
            noisy: self.noisy.iter().map(noisy).collect(),
            repeats: picked(&self.repeats, alternatives),
            posterior: self.posterior.among(alternatives),
            seed: self.seed,
        }
    }

    /// The number of alternatives.
    pub fn alternatives(&self) -> usize {
        self.repeats.len()
    }

    /// For each measure, values that the alternatives may truly have. Each `index` gives another
    /// draw, and always the same one.
    pub fn draw(&self, index: usize) -> Vec<Vec<f64>> {
        let mut drawn = self.values.clone();
        let common = |row: usize, island: u32| {
            (
                island,
                normals([self.seed, index as u64, !((row as u64) << 32 | u64::from(island))])(),
            )
        };
        let mut commons = Vec::from_iter((0..self.noisy.len()).map(|row| common(row, 0)));
        let mut scores = vec![0.0; self.noisy.len()];
        for (alternative, &freedom) in self.posterior.freedoms.iter().enumerate() {
            let factor = student_factor(freedom, self.scores(index, alternative, &mut scores));
            for (row, noisy) in self.noisy.iter().enumerate() {
                let Some(Shared { island, deviation }) = noisy.shared[alternative] else {
                    continue;
                };
                if commons[row].0 != island {
                    commons[row] = common(row, island);
                }
                let (centre, root) = self.posterior.of(alternative, index, row);
                let noise = factor * dot(root, &scores) + deviation * commons[row].1;
                drawn[noisy.measure][alternative] = noisy.scale.back(centre + noise);
            }
        }
        for Noisy { measure, scale, leaps, .. } in &self.noisy {
            let mut normal = normals([!self.seed, index as u64, *measure as u64]);
            for leap in leaps.iter().filter(|leap| normal() > leap.score) {
                let value = &mut drawn[*measure][leap.alternative];
                *value = scale.back(scale.of(*value) + leap.by);
            }
        }
        drawn
    }

    /// Fills in the normal scores behind an alternative's draw, and gives one more.
    pub(crate) fn scores(&self, index: usize, alternative: usize, scores: &mut [f64]) -> f64 {
        let mut normal = normals([self.seed, index as u64, alternative as u64]);
        scores.fill_with(&mut normal);
        normal()
    }
}

impl Noisy {
    fn new(position: usize, measure: &Measure) -> Self {
        let shared = |(alternative, noise): (usize, &Spread)| {
            let shared =
                measure.runs.as_ref().map_or(Shared::default(), |own| own.shared[alternative]);
            (noise.variance > 0.0 || shared.deviation > 0.0).then_some(shared)
        };
        let shared = measure.noise.iter().enumerate().map(shared).collect();
        let leaps = measure.runs.as_ref().map_or(Vec::new(), |own| own.leaps.clone());
        Self { measure: position, scale: measure.scale, shared, leaps }
    }
}
