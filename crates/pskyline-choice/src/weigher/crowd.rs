//! What other people's marks say of the next person: a hierarchical model of the weighers' scores.
//!
//! Each score has a mean and a variance in the population. Gibbs sampling draws those and the
//! people in turn. The next person is then like one of those people, drawn towards the mean: a kernel
//! estimate that keeps the population's moments (M. West, 1993), and with them any camps.

use std::sync::Arc;

use pskyline_constraints::Budget;
use rand::prelude::*;
use rayon::prelude::*;

use super::camp::{Camp, Normal};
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

        let (mut crowd, mut camps) = (self.with(&Marks::default()), Vec::new());
        for sweep in 0..prior.sweeps {
            budget.check().ok_or(ChoiceError::OutOfTime)?;
            let peers: Vec<Weigher> = (0..PEERS).map(|_| crowd.draw(random)).collect();
            let walk =
                |scratch: &mut Scratch, (index, (model, person)): (usize, &mut (Self, Weigher))| {
                    model.camps = Arc::clone(&crowd.camps);
                    let walk = Walk {
                        model: &*model,
                        moves: model.moves(),
                        ratings_power: 1.0,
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
                population(scores.iter().map(|own| own[at]), crowd.camps[0].at(at), prior, random)
            };
            let whole = Camp((0..scores[0].len()).map(of_score).collect());
            if sweep >= prior.sweeps / 3 {
                let some = (0..prior.camps_of_a_sweep).filter_map(|_| scores.choose(random));
                camps.extend(some.map(|own| around(own, &whole, prior.likeness)));
            }
            crowd.camps = [whole].into();
        }
        Ok(Self { camps: camps.into(), ..crowd })
    }
}

/// Draws the mean of one score given its last variance, and then the variance.
fn population(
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
fn around(scores: &[f32], whole: &Camp, likeness: f32) -> Camp {
    let near = |(&Normal { centre, spread }, own): (&Normal, &f32)| Normal {
        centre: centre + likeness * (own - centre),
        spread: spread * (1.0 - likeness * likeness).sqrt(),
    };
    Camp(whole.0.iter().zip(scores).map(near).collect())
}
