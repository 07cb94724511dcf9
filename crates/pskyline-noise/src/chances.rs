use pskyline_winnow::{Column, Dataset, Expression, FixedBitSet, winnow};
use rayon::prelude::*;

use crate::{NoiseError, Truth};

/// So many values are drawn in all, in this range of draws.
const WORK: usize = 8_000_000;
const DRAWS: [usize; 2] = [250, 4000];
/// More repeats are weighed for so many alternatives, and advised for so many.
const WEIGHED: usize = 64;
const ADVISED: usize = 3;
/// What is settled by knowing an alternative that alone decides a chance of 3%.
const WORTH_SETTLING: f64 = 0.005;

/// Which values of a measure are better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Better {
    /// The smaller.
    Low,
    /// The larger.
    High,
}

/// How likely each alternative is to be picked by its true values.
#[derive(Clone, Debug, PartialEq)]
pub struct Chances {
    shares: Vec<f64>,
    measure_next: Vec<usize>,
}

impl Chances {
    /// The chance of `alternative`, which is 0 past the last.
    pub fn of(&self, alternative: usize) -> f64 {
        self.shares.get(alternative).copied().unwrap_or(0.0)
    }

    /// The chance of each alternative.
    pub fn all(&self) -> &[f64] {
        &self.shares
    }

    /// The few alternatives of which more repeats would settle the most, that one first. There are
    /// none if little is in doubt.
    pub fn measure_next(&self) -> &[usize] {
        &self.measure_next
    }
}

impl Truth {
    /// The chances of being among the best under `expression`, whose attribute `i` is measure `i`.
    ///
    /// # Errors
    ///
    /// If there is not one direction for each measure, or the expression has other attributes.
    pub fn chances_under(
        &self,
        expression: &Expression,
        directions: &[Better],
    ) -> Result<Chances, NoiseError> {
        if directions.len() != self.values.len() {
            return Err(NoiseError::UnequalLengths);
        }
        self.chances(|drawn| {
            let column = |(values, better): (Vec<f64>, &Better)| match better {
                Better::Low => Column::low(values),
                Better::High => Column::high(values),
            };
            let dataset = Dataset::new(drawn.into_iter().zip(directions).map(column).collect())?;
            Ok(winnow(&dataset, expression)?.ones().collect())
        })
    }

    /// The chances of being among the alternatives that `pick` gives, each once, for a
    /// [draw](Truth::draw). It is called for 250 to 4,000 draws, on the current rayon thread pool.
    ///
    /// # Errors
    ///
    /// The first of `pick`.
    pub fn chances<E: Send>(
        &self,
        pick: impl Fn(Vec<Vec<f64>>) -> Result<Vec<usize>, E> + Sync,
    ) -> Result<Chances, E> {
        let draws = match self.alternatives() * self.noisy.len() {
            0 => 1,
            values => (WORK / values).clamp(DRAWS[0], DRAWS[1]),
        };
        let picked = |index| {
            let picked = pick(self.draw(index))?.into_iter().filter(|&at| at < self.alternatives());
            let mut set = FixedBitSet::with_capacity(self.alternatives());
            set.extend(picked);
            Ok(set)
        };
        let picks: Vec<Result<_, E>> = (0..draws).into_par_iter().map(picked).collect();
        let picks: Vec<_> = picks.into_iter().collect::<Result<_, E>>()?;
        let mut shares = vec![0.0; self.alternatives()];
        picks.iter().flat_map(|set| set.ones()).for_each(|at| shares[at] += 1.0);
        shares.iter_mut().for_each(|share| *share /= draws as f64);
        Ok(Chances { measure_next: self.most_telling(&picks, &shares), shares })
    }

    /// By how much of the variance of the picks each alternative's own noise explains, and what
    /// share of that noise three more repeats would take away.
    fn most_telling(&self, picks: &[FixedBitSet], shares: &[f64]) -> Vec<usize> {
        // One that is surely picked may be what the others hang on.
        let doubt = |&at: &usize| shares[at] * (1.05 - shares[at]);
        let mut doubtful: Vec<usize> = (0..shares.len()).filter(|&at| shares[at] > 0.0).collect();
        doubtful.sort_by(|a, b| doubt(b).total_cmp(&doubt(a)));
        doubtful.truncate(WEIGHED);

        let (size, draws) = (self.noisy.len(), picks.len() as f64);
        let variance: f64 = doubtful.iter().map(|&at| shares[at] * (1.0 - shares[at])).sum();
        let worth = |&alternative: &usize| {
            let (mut scores, mut sums) = (vec![0.0; size], vec![0.0; size * doubtful.len()]);
            for (index, picked) in picks.iter().enumerate() {
                self.scores(index, alternative, &mut scores);
                for (sums, &other) in sums.chunks_mut(size.max(1)).zip(&doubtful) {
                    let surprise = f64::from(u8::from(picked[other])) - shares[other];
                    sums.iter_mut().zip(&scores).for_each(|(sum, score)| *sum += surprise * score);
                }
            }
            let by_chance = variance * size as f64 / draws;
            let settled = sums.iter().map(|sum| (sum / draws).powi(2)).sum::<f64>() - by_chance;
            let repeats = self.repeats[alternative] as f64;
            (settled >= WORTH_SETTLING).then_some((alternative, settled * 3.0 / (repeats + 3.0)))
        };
        let mut worths: Vec<(usize, f64)> = doubtful.par_iter().filter_map(worth).collect();
        worths.sort_by(|a, b| b.1.total_cmp(&a.1));
        let telling = worths.iter().take(ADVISED).filter(|own| 4.0 * own.1 >= worths[0].1);
        telling.map(|own| own.0).collect()
    }
}
