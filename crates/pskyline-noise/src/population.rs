//! How the true values scatter, which the measured ones tell only roughly if they are few.
//!
//! They are taken to scatter normally. For each measure, the deviation has a posterior on a grid, with
//! the mean and the level of the noise integrated out. A few populations stand for that posterior.

use std::f64::consts::SQRT_2;

use crate::Measure;
use crate::math::{evenly, is_sane, mean, normal_quantile, student_factor, variance};
use crate::matrix::Matrix;
use crate::measure::Yardstick;

/// Populations times alternatives are about this many, in this range of populations.
const WORK: usize = 4096;
const MOST_POPULATIONS: usize = 64;
const GRID: usize = 48;
/// The prior of the deviation's logarithm is Student's t, with this scale and these degrees of freedom.
const PRIOR: (f64, f64) = (1.0, 3.0);
/// Some alternatives are worlds apart, which must not pass for noise that was estimated too low. So where it
/// is estimated, the prior's logarithm falls no lower than this above its middle.
const FAR_APART: f64 = -2.7;

/// One way that it may be, on the measures' scales.
pub(crate) struct Population {
    pub(crate) centre: Vec<f64>,
    pub(crate) covariance: Matrix,
    /// By which each measure's estimated standard errors are then to be multiplied.
    pub(crate) noise_levels: Vec<f64>,
}

/// The same for one measure.
struct Scatter {
    centre: f64,
    deviation: f64,
    noise_level: f64,
}

/// One measure's values and their variances.
struct Sample(Vec<(f64, f64)>);

/// What a sample says, given the deviation at a noise level of 1.
struct Fit {
    log_likelihood: f64,
    centre: f64,
    precision: f64,
    /// The weighted squares around the centre.
    squares: f64,
}

impl Population {
    /// Equally likely ones. `noise` gives the covariance of an alternative's measured values.
    pub(crate) fn likely(measures: &[&Measure], noise: impl Fn(usize) -> Matrix) -> Vec<Self> {
        let count = measures.first().map_or(0, |first| first.values.len());
        let sampled = evenly(count);
        let populations = 1 << (WORK / count.max(1)).clamp(1, MOST_POPULATIONS).ilog2();
        let of_measure = |measure: &&Measure| {
            let all = sampled.clone().map(|at| (measure.scaled(at), measure.noise[at].variance));
            Sample(all.filter(|own| is_sane(own.0)).collect()).scatters(measure, populations)
        };
        let scatters: Vec<Vec<Scatter>> = measures.iter().map(of_measure).collect();
        let correlations = correlations(measures, sampled, noise);
        let population = |index: usize| {
            // Odd strides pair each measure's quantiles with the others' in another order.
            let own = |at: usize| &scatters[at][index * (26 * at + 1) % populations];
            Self {
                centre: (0..measures.len()).map(|at| own(at).centre).collect(),
                covariance: Matrix::symmetric(measures.len(), |i, j| {
                    own(i).deviation * own(j).deviation * correlations[(i, j)]
                }),
                noise_levels: (0..measures.len()).map(|at| own(at).noise_level).collect(),
            }
        };
        (0..populations).map(population).collect()
    }
}

impl Sample {
    /// At `count` even quantiles of the deviation's posterior.
    fn scatters(&self, measure: &Measure, count: usize) -> Vec<Scatter> {
        let values = self.0.iter().map(|own| own.0);
        let whole = (variance(values.clone()) + mean(self.0.iter().map(|own| own.1))).sqrt();
        let Some(yardstick) = measure.yardstick.filter(|_| self.0.len() > 1 && whole > 0.0) else {
            // So wide a population draws nothing towards it.
            let (centre, deviation) = (values.fold(0.0, |_, last| last), 1e4 * whole.max(1e-100));
            return (0..count).map(|_| Scatter { centre, deviation, noise_level: 1.0 }).collect();
        };
        let ends = [whole.min(yardstick.apart), whole.max(yardstick.apart)].map(libm::log);
        let coarse = self.posterior(yardstick, [ends[0] - 6.0, ends[1] + 6.0]);
        let ends = [1e-4, 1.0 - 1e-4].map(|share| quantile(&coarse, share));
        let step = coarse[1].0 - coarse[0].0;
        let posterior = self.posterior(yardstick, [ends[0] - step, ends[1] + step]);

        let scatter = |index: usize| {
            let deviation = libm::exp(quantile(&posterior, (index as f64 + 0.5) / count as f64));
            let score = |stride: f64| normal_quantile((0.5 + stride * index as f64).fract());
            let fit = self.fit(deviation, yardstick.freedom);
            let freedom = yardstick.freedom + (self.0.len() - 1) as f64;
            let noise_level = ((yardstick.freedom + fit.squares) / freedom).sqrt()
                * student_factor(freedom, score(0.618_033_988_7));
            Scatter {
                centre: fit.centre + noise_level * score(SQRT_2) / fit.precision.sqrt(),
                deviation: noise_level * deviation,
                noise_level,
            }
        };
        (0..count).map(scatter).collect()
    }

    /// Logarithms of the deviation between these ends, each with its share of the posterior.
    fn posterior(&self, yardstick: Yardstick, [low, high]: [f64; 2]) -> Vec<(f64, f64)> {
        let (scale, freedom) = PRIOR;
        let point = |step: usize| {
            let at = low + (high - low) * step as f64 / (GRID - 1) as f64;
            let score = (at - libm::log(yardstick.apart)) / scale;
            let log_prior = -(freedom + 1.0) / 2.0 * libm::log1p(score * score / freedom);
            let may_be_far = score > 0.0 && yardstick.freedom < f64::MAX;
            let log_prior = if may_be_far { log_prior.max(FAR_APART) } else { log_prior };
            (at, log_prior + self.fit(libm::exp(at), yardstick.freedom).log_likelihood)
        };
        let grid: Vec<(f64, f64)> = (0..GRID).map(point).collect();
        let top = grid.iter().map(|own| own.1).fold(f64::MIN, f64::max);
        let total: f64 = grid.iter().map(|own| libm::exp(own.1 - top)).sum();
        grid.into_iter().map(|(at, own)| (at, libm::exp(own - top) / total)).collect()
    }

    /// The variances are estimates, with so many degrees of `freedom` in all.
    fn fit(&self, deviation: f64, freedom: f64) -> Fit {
        let weighted = self.0.iter().map(|own| (own.0, 1.0 / (own.1 + deviation * deviation)));
        let precision: f64 = weighted.clone().map(|own| own.1).sum();
        let centre =
            weighted.clone().map(|(value, weight)| value * (weight / precision)).sum::<f64>();
        let squares: f64 = weighted.clone().map(|own| own.1 * (own.0 - centre).powi(2)).sum();
        let volume = weighted.map(|own| libm::log(own.1)).sum::<f64>() - libm::log(precision);
        let misfit = (freedom + (self.0.len() - 1) as f64) * libm::log1p(squares / freedom);
        Fit { log_likelihood: (volume - misfit) / 2.0, centre, precision, squares }
    }
}

/// Each point of the `grid` has its share spread evenly around it.
fn quantile(grid: &[(f64, f64)], mut share: f64) -> f64 {
    for &(at, own) in grid {
        if share < own {
            return at + (share / own - 0.5) * (grid[1].0 - grid[0].0);
        }
        share -= own;
    }
    grid[grid.len() - 1].0
}

/// Between the true values: those of the measured ones, once their `noise` is taken off.
fn correlations(
    measures: &[&Measure],
    alternatives: impl Iterator<Item = usize>,
    noise: impl Fn(usize) -> Matrix,
) -> Matrix {
    let (size, scaled) = (measures.len(), |at: usize, own: usize| measures[at].scaled(own));
    let complete =
        Vec::from_iter(alternatives.filter(|&own| (0..size).all(|at| is_sane(scaled(at, own)))));
    let Some(freedom) = complete.len().checked_sub(size + 2).filter(|&own| own > 0) else {
        return Matrix::symmetric(size, |i, j| f64::from(u8::from(i == j)));
    };
    let centre = |at| mean(complete.iter().map(|&own| scaled(at, own)));
    let (freedom, centre) = (freedom as f64, Vec::from_iter((0..size).map(centre)));
    // Dividing by this, as James and Stein do, allows for the covariance being estimated.
    let scatter = Matrix::symmetric(size, |i, j| {
        let product = |&own: &usize| (scaled(i, own) - centre[i]) * (scaled(j, own) - centre[j]);
        complete.iter().map(product).sum::<f64>() / freedom
    });
    // As much of the noise is taken off as can be, less what chance may have hidden.
    let noise = Matrix::mean(size, complete.iter().map(|&own| noise(own)));
    let mut shares = (1..=20).rev().map(|step| f64::from(step) / 20.0);
    let taken = shares.find(|share| scatter.plus(-share, &noise).is_positive_definite());
    let covariance = scatter.plus(1.0 / freedom.sqrt() - taken.unwrap_or(0.0), &noise);
    Matrix::symmetric(size, |i, j| {
        let own = covariance[(i, j)] / (covariance[(i, i)].sqrt() * covariance[(j, j)].sqrt());
        match i == j {
            true => 1.0,
            false if own.is_finite() => own * freedom / (freedom + 1.0),
            false => 0.0,
        }
    })
}
