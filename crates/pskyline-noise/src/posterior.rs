//! What each alternative's true values may be, given its own and everyone's. Each is drawn towards
//! the others as far as its noise calls for, so the luckiest of many is doubted.

use std::sync::Arc;

use rayon::prelude::*;

use crate::Measure;
use crate::math::{Few, evenly, is_sane};
use crate::matrix::{Matrix, dot};
use crate::population::Population;

/// The correlations of all alternatives count as so many repeats of each.
const POOLED_REPEATS: f64 = 20.0;

/// Normal distributions on the measures' scales: for each alternative, one in each population.
#[derive(Clone, Debug)]
pub(crate) struct Posterior {
    size: usize,
    populations: usize,
    /// For each distribution and each measure, the centre and then a row of the Cholesky factor of
    /// the covariance, up to the diagonal.
    numbers: Vec<f64>,
    /// For each alternative, those of the Student's t that allows for its own variance being estimated.
    pub(crate) freedoms: Vec<f64>,
}

impl Posterior {
    /// Of `count` alternatives.
    pub(crate) fn new(measures: &[&Measure], count: usize) -> Self {
        let size = measures.len();
        let pooled = Matrix::mean(size, evenly(count).map(|own| correlations(measures, own)));
        let noise = |alternative| noise(measures, alternative, &pooled);
        let populations = Population::likely(measures, noise);

        let mut numbers = vec![0.0; count * populations.len() * start_of(size)];
        let of_alternative = |(alternative, numbers): (usize, &mut [f64])| {
            let values = Few::from_iter(measures.iter().map(|own| own.scaled(alternative)));
            let noise = noise(alternative);
            for (population, numbers) in populations.iter().zip(numbers.chunks_mut(start_of(size)))
            {
                let (centre, covariance) = shrunk(&values, &noise, population);
                let root = covariance.root();
                for i in 0..size {
                    numbers[start_of(i)] = centre[i];
                    (0..=i).for_each(|j| numbers[start_of(i) + 1 + j] = root[(i, j)]);
                }
            }
        };
        let length = (populations.len() * start_of(size)).max(1);
        numbers.par_chunks_mut(length).enumerate().for_each(of_alternative);
        let freedoms = (0..count).map(|alternative| freedom(measures, alternative)).collect();
        Self { size, populations: populations.len(), numbers, freedoms }
    }

    /// That of just these alternatives.
    pub(crate) fn among(&self, alternatives: &[usize]) -> Self {
        let length = self.populations * start_of(self.size);
        let numbers = alternatives.iter().flat_map(|own| &self.numbers[own * length..][..length]);
        let freedoms = alternatives.iter().map(|&own| self.freedoms[own]).collect();
        Self { numbers: numbers.copied().collect(), freedoms, ..*self }
    }

    /// In the population of this `draw`: the centre of a measure, and its row of the Cholesky factor.
    pub(crate) fn of(&self, alternative: usize, draw: usize, measure: usize) -> (f64, &[f64]) {
        // The number of populations is a power of two.
        let distribution = alternative * self.populations + (draw & (self.populations - 1));
        let numbers = &self.numbers[distribution * start_of(self.size) + start_of(measure)..];
        (numbers[0], &numbers[1..measure + 2])
    }
}

/// How many of a distribution's numbers come before those of this measure.
fn start_of(measure: usize) -> usize {
    measure * (measure + 3) / 2
}

/// Between one alternative's residuals. Measures of different repeats have none.
fn correlations(measures: &[&Measure], alternative: usize) -> Matrix {
    Matrix::symmetric(measures.len(), |i, j| match (&measures[i].runs, &measures[j].runs) {
        (Some(first), Some(second)) if i != j && Arc::ptr_eq(&first.starts, &second.starts) => {
            let both = first.of(alternative).iter().zip(second.of(alternative));
            both.map(|(a, b)| f64::from(a * b)).sum()
        }
        _ => f64::from(u8::from(i == j)),
    })
}

/// The covariance of an alternative's measured values around its true ones.
fn noise(measures: &[&Measure], alternative: usize, pooled: &Matrix) -> Matrix {
    let errors = Few::from_iter(measures.iter().map(|own| own.noise[alternative].variance.sqrt()));
    let runs = measures.iter().find_map(|measure| measure.runs.as_ref());
    let repeats = runs.map_or(0, |runs| runs.of(alternative).len().saturating_sub(2)) as f64;
    let (own, trust) = (correlations(measures, alternative), repeats / (repeats + POOLED_REPEATS));
    Matrix::symmetric(measures.len(), |i, j| {
        errors[i] * errors[j] * (trust * own[(i, j)] + (1.0 - trust) * pooled[(i, j)])
    })
}

/// The populations allow for doubt in the level of everyone's noise. This is for the rest.
fn freedom(measures: &[&Measure], alternative: usize) -> f64 {
    let doubt = |measure: &&Measure| {
        let of_all = measure.yardstick.map_or(0.0, |own| 1.0 / own.freedom);
        1.0 / measure.noise[alternative].freedom - of_all
    };
    1.0 / measures.iter().map(doubt).fold(1e-12, f64::max)
}

/// The mean and the covariance of the true values, given measured ones and their `noise`.
fn shrunk(values: &[f64], noise: &Matrix, population: &Population) -> (Few, Matrix) {
    let Population { centre, covariance, noise_levels } = population;
    let size = values.len();
    let noise = Matrix::symmetric(size, |i, j| noise[(i, j)] * noise_levels[i] * noise_levels[j]);
    // A missing value says nothing of the others.
    let is_known = |at: usize| is_sane(values[at]);
    let whole = Matrix::symmetric(size, |i, j| match is_known(i) && is_known(j) {
        true => covariance[(i, j)] + noise[(i, j)],
        false => 0.0,
    });
    let root = whole.root();
    let surprise =
        root.solve((0..size).map(|at| if is_known(at) { values[at] - centre[at] } else { 0.0 }));
    let gains = Matrix::of_rows(size, |i| root.solve((0..size).map(|j| noise[(i, j)])));
    let centre = (0..size).map(|at| values[at] - dot(gains.row(at), &surprise)).collect();
    (centre, Matrix::symmetric(size, |i, j| noise[(i, j)] - dot(gains.row(i), gains.row(j))))
}
