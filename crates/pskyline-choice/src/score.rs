//! How rows that are not in the table would fare beside those that are.

use rayon::prelude::*;

use crate::error::ChoiceError;
use crate::estimate::Estimate;
use crate::feature::Feature;
use crate::ordering::RowSet;

/// So many people are drawn for a [`Score`].
const JUDGES: usize = 400;

/// How an item would fare beside those of a list.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Deserialize, serde::Serialize))]
pub struct Score {
    /// The chance that it would be among the person's best. It is sampled, and good to about 0.05.
    pub chance: f64,
    /// The expected share of the list that would not beat it, from 0 to 1. It also tells apart items
    /// that have no chance.
    pub standing: f64,
}

impl Estimate {
    /// The score of each of `rows` beside the `rivals`. `features` are the learner's own, and may go
    /// on past the end of its table.
    pub(crate) fn scores(
        &self,
        features: &[Feature<'_>],
        rows: &[usize],
        rivals: &[usize],
    ) -> Result<Vec<Score>, ChoiceError> {
        let both = [rivals, rows].concat();
        let space = self.posterior.space();
        let mut row_set = RowSet::of_features(space, &both, features)?;
        // A word that the table lacks is taken in turns for each of those that it has.
        let mut unknown = Vec::new();
        for (at, (axis, feature)) in space.axes.iter().zip(features).enumerate() {
            let is_new = |&position: &usize| {
                row_set.values[at][position].is_nan()
                    && feature.values.float(both[position]).is_some()
            };
            let new = (rivals.len()..both.len()).filter(is_new);
            unknown.extend(
                new.filter_map(|position| Some((at, position, axis.words.as_ref()?.len()))),
            );
        }
        let turns = unknown.iter().map(|own| own.2).max().unwrap_or(1);

        let mut counts = vec![(0, 0); rows.len()];
        for (kind, everyone) in self.sample(JUDGES) {
            for turn in 0..turns {
                for &(at, position, words) in &unknown {
                    row_set.values[at][position] = (turn % words) as f64;
                }
                let who = Vec::from_iter(everyone.iter().copied().skip(turn).step_by(turns));
                let order_of = kind.orders(&who, &row_set);
                let standings = |judge| {
                    let order = order_of(judge);
                    Vec::from_iter(
                        (rivals.len()..both.len()).map(|at| order.standing(at, rivals.len())),
                    )
                };
                for each in (0..who.len()).into_par_iter().map(standings).collect::<Vec<_>>() {
                    for (count, (winners, is_best)) in counts.iter_mut().zip(each) {
                        *count = (count.0 + winners, count.1 + usize::from(is_best));
                    }
                }
            }
        }
        let score = |(winners, bests): (usize, usize)| Score {
            chance: bests as f64 / JUDGES as f64,
            standing: 1.0 - winners as f64 / (JUDGES * rivals.len()) as f64,
        };
        Ok(counts.into_iter().map(score).collect())
    }
}
