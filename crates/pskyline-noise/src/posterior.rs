//! What each alternative's true values may be, given its own and everyone's.
//!
//! The true values are taken to scatter normally, as far as the measured ones do beyond their noise.
//! Each alternative is drawn towards the others by that, so the luckiest of many is doubted.

use rayon::prelude::*;

use crate::Measure;
use crate::math::{is_sane, mean};
use crate::matrix::{Matrix, dot};

/// The correlations of all alternatives count as so many repeats of each.
const POOLED_REPEATS: f64 = 20.0;

/// One alternative, on the measures' scales.
pub(crate) struct Posterior {
    pub(crate) centre: Vec<f64>,
    /// The Cholesky factor of its covariance.
    pub(crate) root: Matrix,
    pub(crate) freedom: f64,
}

/// How the true values scatter.
struct Population {
    centre: Vec<f64>,
    covariance: Matrix,
}

/// For each of `count` alternatives.
pub(crate) fn of_each(measures: &[&Measure], count: usize) -> Vec<Posterior> {
    let size = measures.len();
    let correlations: Vec<Matrix> =
        (0..count).into_par_iter().map(|own| correlations(measures, own)).collect();
    let pooled = average(size, &correlations.iter().collect::<Vec<_>>());
    let noise = |(alternative, own): (usize, Matrix)| {
        let noise = |at: usize| measures[at].noise[alternative];
        let runs = measures.iter().find_map(|measure| measure.runs.as_ref());
        let repeats = runs.map_or(0, |runs| runs.of(alternative).len().saturating_sub(2)) as f64;
        let trust = repeats / (repeats + POOLED_REPEATS);
        Matrix::from_fn(size, |i, j| {
            let correlation = trust * own[(i, j)] + (1.0 - trust) * pooled[(i, j)];
            noise(i).variance.sqrt()
                * noise(j).variance.sqrt()
                * if i == j { 1.0 } else { correlation }
        })
    };
    let noises: Vec<Matrix> = correlations.into_par_iter().enumerate().map(noise).collect();
    let scaled = |alternative: usize| -> Vec<f64> {
        measures.iter().map(|own| own.scale.of(own.values[alternative])).collect()
    };
    let values: Vec<Vec<f64>> = (0..count).into_par_iter().map(scaled).collect();
    let population = Population::new(size, &values, &noises);

    let posterior = |(alternative, (value, noise)): (usize, (Vec<f64>, Matrix))| {
        let freedoms = measures.iter().map(|own| own.noise[alternative].freedom);
        let (centre, covariance) = match &population {
            Some(population) if is_complete(&value) => population.shrunk(&value, &noise),
            _ => (value, noise),
        };
        Posterior { centre, root: covariance.root(), freedom: freedoms.fold(f64::MAX, f64::min) }
    };
    (values, noises).into_par_iter().enumerate().map(posterior).collect()
}

/// Between one alternative's residuals. Measures of different repeats have none.
fn correlations(measures: &[&Measure], alternative: usize) -> Matrix {
    Matrix::from_fn(measures.len(), |i, j| match (&measures[i].runs, &measures[j].runs) {
        (Some(first), Some(second)) if std::sync::Arc::ptr_eq(&first.starts, &second.starts) => {
            let both = first.of(alternative).iter().zip(second.of(alternative));
            both.map(|(a, b)| f64::from(a * b)).sum()
        }
        _ => 0.0,
    })
}

fn average(size: usize, all: &[&Matrix]) -> Matrix {
    Matrix::from_fn(size, |i, j| mean(all.iter().map(|each| each[(i, j)])))
}

fn is_complete(values: &[f64]) -> bool {
    values.iter().all(|&value| is_sane(value))
}

impl Population {
    /// `None` if the alternatives are too few to tell by.
    fn new(size: usize, values: &[Vec<f64>], noises: &[Matrix]) -> Option<Self> {
        let (values, noises): (Vec<_>, Vec<_>) =
            values.iter().zip(noises).filter(|(own, _)| is_complete(own)).unzip();
        // Dividing by this, as James and Stein do, allows for the covariance being estimated.
        let freedom = values.len().checked_sub(size + 2).filter(|&freedom| freedom > 0)? as f64;
        let centre: Vec<f64> = (0..size).map(|at| mean(values.iter().map(|own| own[at]))).collect();
        let scatter = Matrix::from_fn(size, |i, j| {
            let products = values.iter().map(|own| (own[i] - centre[i]) * (own[j] - centre[j]));
            products.sum::<f64>() / freedom
        });
        // As much of the noise is taken off as can be, less what chance may have hidden.
        let noise = average(size, &noises);
        let mut shares = (1..=20).rev().map(|step| f64::from(step) / 20.0);
        let taken = shares.find(|share| scatter.plus(-share, &noise).is_positive_definite());
        let covariance = scatter.plus(1.0 / freedom.sqrt() - taken.unwrap_or(0.0), &noise);
        Some(Self { centre, covariance })
    }

    /// The mean and the covariance of the true values, given measured ones and their `noise`.
    fn shrunk(&self, values: &[f64], noise: &Matrix) -> (Vec<f64>, Matrix) {
        let (size, root) = (values.len(), self.covariance.plus(1.0, noise).root());
        let surprise = root.solve(values.iter().zip(&self.centre).map(|(own, usual)| own - usual));
        let gains: Vec<_> =
            (0..size).map(|i| root.solve((0..size).map(|j| noise[(i, j)]))).collect();
        let centre = values.iter().zip(&gains).map(|(own, gain)| own - dot(gain, &surprise));
        (centre.collect(), Matrix::from_fn(size, |i, j| noise[(i, j)] - dot(&gains[i], &gains[j])))
    }
}
