//! What other people's marks say of the next person: a hierarchical model of the weighers' scores.
//!
//! Each score has a mean and a variance in the population. Gibbs sampling draws those and the
//! people in turn. The next person is then like one of those people, drawn towards the mean: a kernel
//! estimate that keeps the population's moments (M. West, 1993), and with them any clusters.

use std::sync::Arc;

use pskyline_constraints::Budget;
use rand::prelude::*;
use rayon::prelude::*;

use super::gaussian::{Gaussian, Normal};
use super::person::Weigher;
use super::{Scratch, Weighers};
use crate::error::ChoiceError;
use crate::kind::Kind;
use crate::marks::Marks;
use crate::math::{Random, normal, random_for};
use crate::prior::Others;
use crate::sampler::{Model, Walk};

/// A leap goes along the gap between two of so many draws.
const PEERS: usize = 16;

impl Weighers {
    /// The same kind, with the prior that the marks of some `others` give. There must be one.
    pub(crate) fn like(
        &self,
        others: &[Marks],
        seed: u64,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        let (prior, random) = (&self.space().prior.others, &mut random_for(seed, [4]));
        let has_ratings = others.iter().any(|marks| !marks.ratings.is_empty());
        let strong = if has_ratings { self.strong_rows(random) } else { Vec::new() };
        let start = |marks| (self.rating(marks, &strong, random), self.draw(random));
        let mut chains: Vec<(Self, Weigher)> = others.iter().map(start).collect();

        let (mut population, mut mixture) = (self.anyone(), Vec::new());
        for sweep in 0..prior.sweeps {
            budget.check().ok_or(ChoiceError::OutOfTime)?;
            let peers: Vec<Weigher> = (0..PEERS).map(|_| population.draw(random)).collect();
            let walk =
                |scratch: &mut Scratch, (index, (model, person)): (usize, &mut (Self, Weigher))| {
                    model.mixture = Arc::clone(&population.mixture);
                    let walk = Walk {
                        model: &*model,
                        moves: model.moves(),
                        coldness: 1.0,
                        steps: prior.steps,
                    };
                    *person = walk.from(
                        person,
                        &peers,
                        scratch,
                        &mut random_for(seed, [5, sweep, index]),
                    );
                };
            chains.par_iter_mut().enumerate().for_each_init(Scratch::default, walk);

            let scores: Vec<Vec<f32>> =
                chains.iter().map(|own| own.1.scores.iter().collect()).collect();
            let of_score = |at: usize| {
                draw_hyperparameters(
                    scores.iter().map(|own| own[at]),
                    population.mixture[0].at(at),
                    prior,
                    random,
                )
            };
            let whole = Gaussian((0..scores[0].len()).map(of_score).collect());
            if sweep >= prior.sweeps / 3 {
                let some = (0..prior.components_of_a_sweep).filter_map(|_| scores.choose(random));
                mixture.extend(some.map(|own| around(own, &whole, prior.likeness)));
            }
            population.mixture = [whole].into();
        }
        Ok(Self { mixture: mixture.into(), ..population })
    }

    /// Of those who are [like](Self::like) some others, the habits and the way of answering, with any
    /// taste. Whoever judges as a crowd does would otherwise seem to want what it wants.
    pub(crate) fn with_any_taste(&self) -> Self {
        let tastes = self.table.layout.habit_index(0);
        let untasted = |own: &Gaussian| {
            let mut own = own.clone();
            own.0[..tastes].fill(Normal::STANDARD);
            own
        };
        Self {
            mixture: self.mixture.iter().map(untasted).collect(),
            ..self.with(&Marks::default())
        }
    }
}

/// Draws the mean of one score given its last variance, and then the variance.
fn draw_hyperparameters(
    scores: impl ExactSizeIterator<Item = f32> + Clone,
    last: Normal,
    prior: &Others,
    random: &mut Random,
) -> Normal {
    let (count, variance) = (scores.len(), last.spread * last.spread);
    let precision = 1.0 / prior.of_means + count as f32 / variance;
    let centre =
        scores.clone().sum::<f32>() / variance / precision + normal(random) / precision.sqrt();

    let (usual, freedom) = prior.within;
    let squares: f32 = scores.map(|own| (own - centre) * (own - centre)).sum();
    let chi_square: f32 = (0..freedom + count).map(|_| normal(random).powi(2)).sum();
    Normal { centre, spread: ((usual * freedom as f32 + squares) / chi_square).sqrt() }
}

/// The people whose scores have this correlation with these.
fn around(scores: &[f32], whole: &Gaussian, likeness: f32) -> Gaussian {
    let near = |(&Normal { centre, spread }, own): (&Normal, &f32)| Normal {
        centre: centre + likeness * (own - centre),
        spread: spread * (1.0 - likeness * likeness).sqrt(),
    };
    Gaussian(whole.0.iter().zip(scores).map(near).collect())
}

/// With one score for each of a few people, the posterior of its mean and variance can be summed on a grid.
#[test]
fn the_gibbs_step_and_the_kernel_give_the_exact_predictive_moments() {
    const SWEEPS: usize = 60_000;
    let (prior, scores) = (crate::Prior::default().others, [1.4_f32, 0.6, 2.1, 1.1]);
    let (usual, freedom) = (f64::from(prior.within.0), prior.within.1 as f64);
    let (likeness, mut sums) = (f64::from(prior.likeness), [0.0; 3]);
    for mean in (-300..=400).map(|step| f64::from(step) / 100.0) {
        for variance in (1..=1500).map(|step| f64::from(step) / 100.0) {
            let squares: f64 = scores.iter().map(|&own| (f64::from(own) - mean).powi(2)).sum();
            let density = (-mean * mean / 2.0 / f64::from(prior.of_means)).exp()
                * variance.powf(-(freedom + scores.len() as f64) / 2.0 - 1.0)
                * (-(freedom * usual + squares) / 2.0 / variance).exp();
            for own in scores {
                let centre = mean + likeness * (f64::from(own) - mean);
                let moments =
                    [1.0, centre, centre * centre + variance * (1.0 - likeness * likeness)];
                sums.iter_mut().zip(moments).for_each(|(sum, moment)| *sum += density * moment);
            }
        }
    }

    let (random, mut whole, mut sampled) = (&mut random_for(0, []), Normal::STANDARD, [0.0; 2]);
    for sweep in 0..SWEEPS {
        whole = draw_hyperparameters(scores.iter().copied(), whole, &prior, random);
        let near = around(&[scores[sweep % scores.len()]], &Gaussian(vec![whole]), prior.likeness);
        let score = f64::from(near.at(0).draw(random));
        sampled = [sampled[0] + score, sampled[1] + score * score];
    }
    for (sampled, exact) in sampled.into_iter().zip(&sums[1..]) {
        let (sampled, exact) = (sampled / SWEEPS as f64, exact / sums[0]);
        assert!((sampled / exact - 1.0).abs() < 0.025, "{sampled} {exact}");
    }
}
