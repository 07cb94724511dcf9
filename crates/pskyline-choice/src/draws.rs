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

#[derive(Default)]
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
        let space = posterior.space();
        let mut samples = [Self::default(), Self::default()];
        let mut known = [HashMap::new(), HashMap::new()];
        for (kind, chance) in posterior.notable_kinds() {
            let DrawCount { cells, fewest, most } = kind.draw_count();
            let affordable = (cells / (space.candidates.len() * space.axes.len())).max(fewest);
            let count = affordable.min((most as f64 * chance).ceil() as usize);
            let halves = [1, 0].map(|left_out| {
                let mut weights = kind.weights().to_vec();
                weights.chunks_mut(RUN).skip(left_out).step_by(2).for_each(|run| run.fill(0.0));
                systematic(&weights, count, random)
            });
            let best = kind.best_rows(&halves.concat(), budget).ok_or(ChoiceError::OutOfTime)?;
            let (mut best, weight) = (best.into_iter(), chance / count.max(1) as f64);
            for ((draws, known), who) in samples.iter_mut().zip(&mut known).zip(halves) {
                let lists = best.by_ref().take(count).map(|own| draws.add(own, weight, known));
                let lists = lists.collect();
                draws.by_kind.push(KindDraws { who, lists, weight });
            }
        }
        Ok(samples)
    }

    /// Adds `weight` to the list of these `positions`, and returns its index, which `known` keeps.
    fn add(
        &mut self,
        positions: Vec<u32>,
        weight: f64,
        known: &mut HashMap<Vec<u32>, usize>,
    ) -> usize {
        let list = *known.entry(positions).or_insert_with_key(|positions| {
            self.lists.push((List::new(positions.clone()), 0.0));
            self.lists.len() - 1
        });
        self.lists[list].1 += weight;
        list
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
