//! What people drawn from an estimate make of given rows.

use pskyline_winnow::WinnowError;
use rayon::prelude::*;

use crate::error::ChoiceError;
use crate::estimate::Estimate;
use crate::kind::People;
use crate::math::{random_for, systematic};
use crate::shelf::Shelf;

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
        let (shelf, mut all) = (Shelf::new(self.belief.space(), rivals, Vec::new()), Vec::new());
        for (kind, who) in self.sample(count) {
            let order_of = kind.orders(&who, &shelf);
            all.par_extend(
                (0..who.len()).into_par_iter().map(|at| order_of(at).places(&positions)),
            );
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
        let best = |(index, (kind, who)): (usize, (&dyn People, usize))| {
            let values = instead(index)?;
            if let Some(other) = values.iter().flatten().find(|own| own.len() != rows.len()) {
                let error =
                    WinnowError::UnequalLengths { expected: rows.len(), found: other.len() };
                return Err(ChoiceError::from(error).into());
            }
            let shelf = Shelf::new(self.belief.space(), rows, values);
            let best = kind.orders(&[who], &shelf)(0).best();
            Ok(best.into_iter().map(|at| rows[at]).collect())
        };
        people.collect::<Vec<_>>().into_par_iter().enumerate().map(best).collect()
    }

    /// Of each kind that has any, as many as its chance calls for.
    fn sample(&self, count: usize) -> Vec<(&dyn People, Vec<usize>)> {
        let (kinds, random) = (self.belief.kinds(), &mut random_for(0, [count]));
        let picks = systematic(&Vec::from_iter(kinds.iter().map(|kind| kind.1)), count, random);
        let of_kind = |same: &[usize]| {
            let kind = kinds[same[0]].0;
            (kind, systematic(kind.shares(), same.len(), random))
        };
        picks.chunk_by(|a, b| a == b).map(of_kind).collect()
    }

    fn check(&self, rows: &[usize]) -> Result<(), ChoiceError> {
        let past = rows.iter().find(|&&row| row >= self.belief.space().row_count());
        past.map_or(Ok(()), |&row| Err(WinnowError::NoSuchRow(row).into()))
    }
}
