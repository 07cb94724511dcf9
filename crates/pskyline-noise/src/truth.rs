use crate::math::{normals, student_factor};
use crate::matrix::dot;
use crate::{Measure, NoiseError, posterior};

/// What the true values of some measures may be.
#[derive(Clone, Debug)]
pub struct Truth {
    pub(crate) measures: Vec<Measure>,
    /// The positions of the noisy ones. For each alternative and each of those, there is a centre and
    /// a row of a Cholesky factor.
    pub(crate) noisy: Vec<usize>,
    centres: Vec<f64>,
    roots: Vec<f64>,
    freedoms: Vec<f64>,
    seed: u64,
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
        let noisy: Vec<usize> = (0..measures.len()).filter(|&at| measures[at].is_noisy()).collect();
        let all = posterior::of_each(&Vec::from_iter(noisy.iter().map(|&at| &measures[at])), count);
        Ok(Self {
            measures: measures.to_vec(),
            noisy,
            centres: all.iter().flat_map(|own| &own.centre).copied().collect(),
            roots: all.iter().flat_map(|own| own.root.cells()).copied().collect(),
            freedoms: all.iter().map(|own| own.freedom).collect(),
            seed,
        })
    }

    /// The number of alternatives.
    pub fn alternatives(&self) -> usize {
        self.freedoms.len()
    }

    /// For each measure, values that the alternatives may truly have. Each `index` gives another
    /// draw, and always the same one.
    pub fn draw(&self, index: usize) -> Vec<Vec<f64>> {
        let mut drawn: Vec<Vec<f64>> = self.measures.iter().map(|own| own.values.clone()).collect();
        let (size, mut common) = (self.noisy.len(), normals([self.seed, index as u64, u64::MAX]));
        let common: Vec<f64> = self.noisy.iter().map(|_| common()).collect();
        let mut scores = vec![0.0; size];
        for (alternative, &freedom) in self.freedoms.iter().enumerate() {
            let factor = student_factor(freedom, self.scores(index, alternative, &mut scores));
            for (row, &at) in self.noisy.iter().enumerate() {
                let (measure, cell) = (&self.measures[at], alternative * size + row);
                let shared = measure.runs.as_ref().map_or(0.0, |runs| runs.shared[alternative]);
                // An exact value must come back as it was, to keep its ties.
                if measure.noise[alternative].variance > 0.0 || shared > 0.0 {
                    let own = factor * dot(&self.roots[cell * size..][..=row], &scores);
                    let value = self.centres[cell] + own + shared * common[row];
                    drawn[at][alternative] = measure.scale.back(value);
                }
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
