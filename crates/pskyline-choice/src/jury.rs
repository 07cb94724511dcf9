//! A sample of the belief, each with their exact best rows.

use std::collections::HashMap;

use pskyline_constraints::Budget;

use crate::belief::Belief;
use crate::error::ChoiceError;
use crate::field::List;
use crate::math::{Random, systematic};

pub(crate) struct Jury {
    /// For each kind, its jurors.
    pub(crate) benches: Vec<Bench>,
    /// The distinct lists of best rows, each with the share of the jurors who have it.
    pub(crate) lists: Vec<(List, f64)>,
}

pub(crate) struct Bench {
    /// Indices of the kind's population, and of each one's list.
    pub(crate) who: Vec<usize>,
    pub(crate) lists: Vec<usize>,
    /// That of each juror. Those of the whole jury add up to 1.
    pub(crate) share: f64,
}

impl Jury {
    /// Two juries with no particle in common: one to choose the list, and one to judge it. A
    /// resampling keeps the copies of a particle side by side, so halves share few ancestors too.
    pub(crate) fn pair(
        belief: &Belief,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<[Self; 2], ChoiceError> {
        Ok([Self::new(belief, 0, random, budget)?, Self::new(belief, 1, random, budget)?])
    }

    fn new(
        belief: &Belief,
        half: usize,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Self, ChoiceError> {
        let space = belief.space();
        let kinds = belief.kinds().into_iter().map(|(kind, chance)| {
            (kind, if chance < space.prior.effort.negligible { 0.0 } else { chance })
        });
        let total: f64 = kinds.clone().map(|(_, chance)| chance).sum();
        let (mut jury, mut known) =
            (Self { benches: Vec::new(), lists: Vec::new() }, HashMap::new());
        for (kind, chance) in kinds {
            let [cells, fewest, most] = kind.jury();
            let affordable = (cells / (space.candidates.len() * space.axes.len())).max(fewest);
            let count = affordable.min((most as f64 * chance).ceil() as usize);
            let size = kind.shares().len() / 2;
            let picks = systematic(&kind.shares()[half * size..][..size], count, random);
            let who: Vec<usize> = picks.into_iter().map(|at| half * size + at).collect();

            let share = chance / total / count.max(1) as f64;
            let mut seat = |positions: Vec<u32>| {
                let list = *known.entry(positions).or_insert_with_key(|positions| {
                    jury.lists.push((List::new(positions.clone()), 0.0));
                    jury.lists.len() - 1
                });
                jury.lists[list].1 += share;
                list
            };
            let best = kind.best_rows(&who, budget).ok_or(ChoiceError::OutOfTime)?;
            let lists = best.into_iter().map(&mut seat).collect();
            jury.benches.push(Bench { who, lists, share });
        }
        Ok(jury)
    }

    /// Each position that is among someone's best, the likeliest first, with their share.
    pub(crate) fn chances(&self, field: usize) -> Vec<(u32, f64)> {
        let mut chances = vec![0.0_f64; field];
        for (list, share) in &self.lists {
            list.positions.iter().for_each(|&position| chances[position as usize] += share);
        }
        let possible = (0..).zip(chances).filter(|&(_, chance)| chance > 0.0);
        let mut chances: Vec<_> = possible.map(|(at, chance)| (at, chance.min(1.0))).collect();
        chances.sort_by(|a, b| b.1.total_cmp(&a.1));
        chances
    }

    /// The share of the jurors who find one of their best rows in `list`.
    pub(crate) fn covered_by(&self, list: &List) -> f64 {
        self.mean(|own| f64::from(u8::from(own.common(list) > 0)))
    }

    pub(crate) fn mean(&self, measure: impl Fn(&List) -> f64) -> f64 {
        self.lists.iter().fold(0.0, |sum, (own, share)| sum + share * measure(own)).min(1.0)
    }
}
