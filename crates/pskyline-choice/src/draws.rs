//! Posterior draws: people sampled from the particles, each with their exact best rows.

use std::collections::HashMap;

use pskyline_constraints::Budget;

use crate::contenders::List;
use crate::error::ChoiceError;
use crate::math::{Random, systematic};
use crate::posterior::Posterior;
use crate::prior::DrawCount;

/// The two samples take turns at runs of so many particles.
const RUN: usize = 64;

pub(crate) struct Draws {
    /// For each kind, its draws.
    pub(crate) by_kind: Vec<KindDraws>,
    /// The distinct lists of best rows, each with the weight of the draws that have it.
    pub(crate) lists: Vec<(List, f64)>,
}

pub(crate) struct KindDraws {
    /// The index of each one's particle, and of its list.
    pub(crate) who: Vec<usize>,
    pub(crate) lists: Vec<usize>,
    /// That of each draw. Those of all kinds add up to 1.
    pub(crate) weight: f64,
}

impl Draws {
    /// Two samples with no particle in common: one to choose the list, and one to judge it. A
    /// resampling keeps the copies of a particle side by side, so runs have few common ancestors.
    pub(crate) fn pair(
        posterior: &Posterior,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<[Self; 2], ChoiceError> {
        Ok([Self::new(posterior, 0, random, budget)?, Self::new(posterior, 1, random, budget)?])
    }

    fn new(
        posterior: &Posterior,
        half: usize,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        let space = posterior.space();
        let kinds = posterior.kinds().into_iter().map(|(kind, chance)| {
            (kind, if chance < space.prior.effort.negligible { 0.0 } else { chance })
        });
        let total: f64 = kinds.clone().map(|(_, chance)| chance).sum();
        let (mut draws, mut known) =
            (Self { by_kind: Vec::new(), lists: Vec::new() }, HashMap::new());
        for (kind, chance) in kinds {
            let DrawCount { cells, fewest, most } = kind.draw_count();
            let affordable = (cells / (space.candidates.len() * space.axes.len())).max(fewest);
            let count = affordable.min((most as f64 * chance).ceil() as usize);
            let mut weights = kind.weights().to_vec();
            let runs = weights.chunks_mut(RUN).skip(1 - half).step_by(2);
            runs.for_each(|others| others.fill(0.0));
            let who = systematic(&weights, count, random);

            let weight = chance / total / count.max(1) as f64;
            let mut index_of = |positions: Vec<u32>| {
                let list = *known.entry(positions).or_insert_with_key(|positions| {
                    draws.lists.push((List::new(positions.clone()), 0.0));
                    draws.lists.len() - 1
                });
                draws.lists[list].1 += weight;
                list
            };
            let best = kind.best_rows(&who, budget).ok_or(ChoiceError::OutOfTime)?;
            let lists = best.into_iter().map(&mut index_of).collect();
            draws.by_kind.push(KindDraws { who, lists, weight });
        }
        Ok(draws)
    }

    /// Each position that is among someone's best, the likeliest first, with their weight.
    pub(crate) fn chances(&self, contenders: usize) -> Vec<(u32, f64)> {
        let mut chances = vec![0.0_f64; contenders];
        for (list, weight) in &self.lists {
            list.positions.iter().for_each(|&position| chances[position as usize] += weight);
        }
        let possible = (0..).zip(chances).filter(|&(_, chance)| chance > 0.0);
        let mut chances: Vec<_> = possible.map(|(at, chance)| (at, chance.min(1.0))).collect();
        chances.sort_by(|a, b| b.1.total_cmp(&a.1));
        chances
    }

    /// The weight of the draws who find one of their best rows in `list`.
    pub(crate) fn covered_by(&self, list: &List) -> f64 {
        self.mean(|own| f64::from(u8::from(own.common(list) > 0)))
    }

    pub(crate) fn mean(&self, measure: impl Fn(&List) -> f64) -> f64 {
        self.lists.iter().fold(0.0, |sum, (own, weight)| sum + weight * measure(own)).min(1.0)
    }
}
