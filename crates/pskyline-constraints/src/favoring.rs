//! From liked rows to negative constraints.

use std::ops::Range;

use pskyline_winnow::{Dataset, WinnowError};
use rayon::prelude::*;

use crate::redundancy::Reducer;
use crate::{NegativeConstraint, NegativeSystem};

/// Rows that stay in the cache while each liked row is compared with them.
const BATCH: usize = 2048;

impl NegativeSystem {
    /// The paper's `N(G, O)`: for each liked row and each row that differs from it, in order,
    /// the constraint that the latter does not dominate the former.
    pub fn favoring(dataset: &Dataset<'_>, liked: &[usize]) -> Result<Self, WinnowError> {
        Self::against_first(dataset, dataset.row_count(), liked.iter().copied())
    }

    /// `N(G, skyline(O))`, which is equivalent to `N(G, O)`.
    pub fn favoring_in_skyline(
        dataset: &Dataset<'_>,
        liked: &[usize],
    ) -> Result<Self, WinnowError> {
        let skyline = dataset.skyline();
        let rivals = skyline.count_ones(..);
        let rows = dataset.select(skyline.ones().chain(liked.iter().copied()))?;
        Self::against_first(&rows, rivals, rivals..rows.row_count())
    }

    /// A system equivalent to `N(G, O)`, reduced as it is made, so that the whole is never held.
    ///
    /// It equals `favoring(..).without_redundant()` if that has under 32,768 constraints. Beyond,
    /// redundant ones may remain, because finding them takes quadratic time.
    pub fn favoring_reduced(dataset: &Dataset<'_>, liked: &[usize]) -> Result<Self, WinnowError> {
        let shares = Self::reduce_in_shares(dataset, liked, |_| 0)?;
        Ok(Self { attributes: dataset.attributes(), ..Self::merge(&shares) })
    }

    /// [`favoring_reduced`](Self::favoring_reduced) for each liked row on its own.
    pub fn favoring_each(dataset: &Dataset<'_>, liked: &[usize]) -> Result<Vec<Self>, WinnowError> {
        Self::reduce_in_shares(dataset, liked, |position| position)
    }

    /// Gives each thread a share of the liked rows. `system_of` says which of the thread's
    /// systems takes the constraints of the row at each position of its share.
    fn reduce_in_shares(
        dataset: &Dataset<'_>,
        liked: &[usize],
        system_of: fn(usize) -> usize,
    ) -> Result<Vec<Self>, WinnowError> {
        let (attributes, rows) = (dataset.attributes(), dataset.row_count());
        let reduce_share = |liked: &[usize]| {
            let mut reducers: Vec<_> =
                (0..=system_of(liked.len() - 1)).map(|_| Reducer::new(attributes)).collect();
            for start in (0..rows.max(1)).step_by(BATCH) {
                for (position, &row) in liked.iter().enumerate() {
                    reducers[system_of(position)].add(forbidden(
                        dataset,
                        start..rows.min(start + BATCH),
                        row,
                    )?);
                }
            }
            Ok(reducers
                .into_iter()
                .map(|reducer| Self { attributes, constraints: reducer.finish() })
                .collect())
        };
        let share = liked.len().div_ceil(rayon::current_num_threads()).max(1);
        let shares: Vec<Result<Vec<Self>, _>> = liked.par_chunks(share).map(reduce_share).collect();
        Ok(shares.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }

    fn against_first(
        dataset: &Dataset<'_>,
        rivals: usize,
        liked: impl ExactSizeIterator<Item = usize>,
    ) -> Result<Self, WinnowError> {
        let mut constraints = Vec::with_capacity(rivals * liked.len());
        for row in liked {
            constraints.extend(forbidden(dataset, 0..rivals, row)?);
        }
        Ok(Self { attributes: dataset.attributes(), constraints })
    }
}

fn forbidden(
    dataset: &Dataset<'_>,
    rivals: Range<usize>,
    liked: usize,
) -> Result<Vec<NegativeConstraint>, WinnowError> {
    let comparisons = dataset.compare_range(rivals, liked)?;
    Ok(comparisons.into_iter().filter_map(NegativeConstraint::forbidding).collect())
}
