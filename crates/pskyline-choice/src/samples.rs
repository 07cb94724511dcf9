//! What people drawn from an estimate make of given rows.

use pskyline_winnow::WinnowError;
use rayon::prelude::*;

use crate::error::ChoiceError;
use crate::estimate::Estimate;
use crate::feature::Feature;
use crate::kind::AnyStratum;
use crate::math::{random_for, systematic};
use crate::ordering::{Order, RowSet};

impl Estimate {
    /// For each of `count` people whom the marks allow, the place of each of `rows` among `rivals`:
    /// one more than the number that beat it. `rivals` must be ascending, and hold the `rows`.
    ///
    /// A ranker's places come from a sample of the rivals, where `rows` times `rivals` is in the
    /// millions. The people are the same in each call with this `count`.
    ///
    /// # Errors
    ///
    /// If a row is not among the rivals, or not in the table.
    pub fn places(
        &self,
        rows: &[usize],
        rivals: &[usize],
        count: usize,
    ) -> Result<Vec<Vec<u32>>, ChoiceError> {
        self.check(rivals)?;
        let position =
            |row: &usize| rivals.binary_search(row).or(Err(WinnowError::NoSuchRow(*row)));
        let positions: Vec<usize> = rows.iter().map(position).collect::<Result<_, _>>()?;
        self.places_at(&positions, rivals, count, &[])
    }

    /// The same for the rows at these `positions` of the `rivals`, which may be in any order. The people
    /// take turns at seeing each of the `worlds`: values for the rivals, as for
    /// [`Estimate::best_under`]. Without any they see the table's.
    #[doc(hidden)]
    pub fn places_at(
        &self,
        positions: &[usize],
        rivals: &[usize],
        count: usize,
        worlds: &[Vec<Option<Vec<f64>>>],
    ) -> Result<Vec<Vec<u32>>, ChoiceError> {
        self.check(rivals)?;
        let as_measured = [Vec::new()];
        let worlds = if worlds.is_empty() { &as_measured } else { worlds };
        let (sample, mut all) = (self.sample(count), Vec::new());
        for (turn, world) in worlds.iter().enumerate() {
            let (row_set, mut before) =
                (RowSet::new(self.posterior.space(), rivals, world.clone()), 0);
            for (kind, everyone) in &sample {
                let in_turn =
                    everyone.iter().zip(before..).filter(|own| own.1 % worlds.len() == turn);
                let who = Vec::from_iter(in_turn.map(|own| *own.0));
                let order_of = kind.orders(&who, &row_set);
                all.par_extend(
                    (0..who.len()).into_par_iter().map(|at| order_of(at).places(positions)),
                );
                before += everyone.len();
            }
        }
        Ok(all)
    }

    /// For each of `count` people whom the marks allow, their best among `rows`, in the order of those.
    /// Person `i` sees the values that `instead(i)` gives: for each feature those of the `rows`, or
    /// `None` for the table's own. So the chances can allow for noise in the values.
    ///
    /// # Errors
    ///
    /// Those of `instead`, and if it gives other lengths or there is no such row.
    pub fn best_under<E: From<ChoiceError> + Send>(
        &self,
        rows: &[usize],
        count: usize,
        instead: impl Fn(usize) -> Result<Vec<Option<Vec<f64>>>, E> + Sync,
    ) -> Result<Vec<Vec<usize>>, E> {
        self.check(rows)?;
        let sample = self.sample(count).into_iter();
        let people = sample.flat_map(|(kind, all)| all.into_iter().map(move |who| (kind, who)));
        let best = |(index, (kind, who)): (usize, (&dyn AnyStratum, usize))| {
            let values = instead(index)?;
            if let Some(other) = values.iter().flatten().find(|own| own.len() != rows.len()) {
                let error =
                    WinnowError::UnequalLengths { expected: rows.len(), found: other.len() };
                return Err(ChoiceError::from(error).into());
            }
            let row_set = RowSet::new(self.posterior.space(), rows, values);
            let best = kind.orders(&[who], &row_set)(0).best();
            Ok(best.into_iter().map(|at| rows[at]).collect())
        };
        people.collect::<Vec<_>>().into_par_iter().enumerate().map(best).collect()
    }

    /// For each of `rows`, the chance that the person would find it clearly better than their best of
    /// `rivals`, but for a stated limit that keeps it out. A ranker has no measure of that, and counts as
    /// the weigher who would answer most alike. `features` are the learner's own, with values for `rows` too.
    ///
    /// # Errors
    ///
    /// If there is no such row, or the features are of another table.
    pub fn outdoes(
        &self,
        features: &[Feature<'_>],
        rows: &[usize],
        rivals: &[usize],
    ) -> Result<Vec<f64>, ChoiceError> {
        let (space, both) = (self.posterior.space(), [rivals, rows].concat());
        self.check(&both)?;
        let row_set = RowSet::of_features(space, &both, features)?;
        let (draws, lead) = space.prior.dialogue.near_miss;
        let mut chances = vec![0.0; rows.len()];
        let weighers = self.posterior.weighers();
        let who = systematic(weighers.weights(), draws, &mut random_for(0, [draws]));
        for order in (0..draws).map(weighers.orders(&who, &row_set)) {
            let Order::Utilities { all, .. } = order else { continue };
            let (of_rivals, of_rows) = all.split_at(rivals.len());
            let bar = of_rivals.iter().copied().fold(f32::MIN, f32::max) + lead;
            let passing = chances.iter_mut().zip(of_rows).filter(|own| *own.1 >= bar);
            passing.for_each(|(chance, _)| *chance += 1.0 / draws as f64);
        }
        Ok(chances)
    }

    /// Of each kind that has any, as many as its chance calls for.
    pub(crate) fn sample(&self, count: usize) -> Vec<(&dyn AnyStratum, Vec<usize>)> {
        let (kinds, random) = (self.posterior.kinds(), &mut random_for(0, [count]));
        let picks = systematic(&Vec::from_iter(kinds.iter().map(|kind| kind.1)), count, random);
        let of_kind = |same: &[usize]| {
            let kind = kinds[same[0]].0;
            (kind, systematic(kind.weights(), same.len(), random))
        };
        picks.chunk_by(|a, b| a == b).map(of_kind).collect()
    }

    pub(crate) fn check(&self, rows: &[usize]) -> Result<(), ChoiceError> {
        let past = rows.iter().find(|&&row| row >= self.posterior.space().row_count());
        past.map_or(Ok(()), |&row| Err(WinnowError::NoSuchRow(row).into()))
    }
}
