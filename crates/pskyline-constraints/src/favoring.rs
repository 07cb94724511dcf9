//! From liked rows to negative constraints.

use std::ops::Range;

use pskyline_winnow::{Dataset, WinnowError};
use rayon::prelude::*;

use crate::redundancy::Reducer;
use crate::{Budget, NegativeConstraint, NegativeSystem};

/// Rows that stay in the cache while each liked row is compared with them.
const BATCH: usize = 2048;
/// What a reduction of bounded effort leaves depends on how the liked rows are shared out, so that
/// must not depend on the number of threads.
const SHARES: usize = 4;

impl NegativeSystem {
    /// The paper's `N(G, O)`: for each liked row and each row that differs from it, in order, the
    /// constraint that the latter does not dominate the former.
    ///
    /// For g liked rows of n, on d attributes, it takes O(g·n·d) time and O(g·n) memory.
    ///
    /// # Errors
    ///
    /// If a liked row is past the end.
    pub fn favoring(dataset: &Dataset<'_>, liked: &[usize]) -> Result<Self, WinnowError> {
        Self::against_first(dataset, dataset.row_count(), liked.iter().copied())
    }

    /// `N(G, skyline(O))`, which is equivalent to `N(G, O)`.
    ///
    /// # Errors
    ///
    /// If a liked row is past the end.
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
    ///
    /// # Errors
    ///
    /// If a liked row is past the end.
    pub fn favoring_reduced(dataset: &Dataset<'_>, liked: &[usize]) -> Result<Self, WinnowError> {
        check_rows(dataset, liked)?;
        let (attributes, budget) = (dataset.attributes(), Budget::unlimited());
        let reduce_together = |liked: &[usize]| {
            let mut reducer = Reducer::new(attributes, &budget);
            each_batch(dataset, liked, |_, batch| reducer.add(batch))?;
            Some(Self { attributes, constraints: reducer.finish()? })
        };
        let shares = liked.par_chunks(liked.len().div_ceil(SHARES).max(1));
        let shares: Vec<Self> = shares.filter_map(reduce_together).collect();
        Ok(Self { attributes, ..Self::merge(&shares) })
    }

    /// [`favoring_reduced`](Self::favoring_reduced) for each liked row on its own.
    ///
    /// # Errors
    ///
    /// If a liked row is past the end.
    pub fn favoring_each(dataset: &Dataset<'_>, liked: &[usize]) -> Result<Vec<Self>, WinnowError> {
        Ok(Self::favoring_each_within(dataset, liked, &Budget::unlimited())?.unwrap_or_default())
    }

    /// Like [`favoring_each`](Self::favoring_each), but `None` if `budget` runs out.
    ///
    /// # Errors
    ///
    /// If a liked row is past the end.
    pub fn favoring_each_within(
        dataset: &Dataset<'_>,
        liked: &[usize],
        budget: &Budget,
    ) -> Result<Option<Vec<Self>>, WinnowError> {
        check_rows(dataset, liked)?;
        let attributes = dataset.attributes();
        let reduce_apart = |liked: &[usize]| {
            let mut reducers: Vec<_> =
                liked.iter().map(|_| Reducer::new(attributes, budget)).collect();
            each_batch(dataset, liked, |position, batch| reducers[position].add(batch))?;
            let finish =
                |reducer: Reducer<'_>| Some(Self { attributes, constraints: reducer.finish()? });
            reducers.into_iter().map(finish).collect::<Option<Vec<_>>>()
        };
        // Each reducer holds a whole batch until it has finished.
        let share = liked.len().div_ceil(rayon::current_num_threads()).clamp(1, 64);
        let shares: Option<Vec<_>> = liked.par_chunks(share).map(reduce_apart).collect();
        Ok(shares.map(|shares| shares.into_iter().flatten().collect()))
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

fn check_rows(dataset: &Dataset<'_>, rows: &[usize]) -> Result<(), WinnowError> {
    let absent = rows.iter().find(|&&row| row >= dataset.row_count());
    absent.map_or(Ok(()), |&row| Err(WinnowError::NoSuchRow(row)))
}

/// Gives `take` each liked row's position and its constraints against one batch of rows after
/// another, until it gives `None`.
fn each_batch(
    dataset: &Dataset<'_>,
    liked: &[usize],
    mut take: impl FnMut(usize, Vec<NegativeConstraint>) -> Option<()>,
) -> Option<()> {
    for start in (0..dataset.row_count()).step_by(BATCH) {
        let rivals = start..dataset.row_count().min(start + BATCH);
        for (position, &row) in liked.iter().enumerate() {
            take(
                position,
                forbidden(dataset, rivals.clone(), row).expect("the rows were checked"),
            )?;
        }
    }
    Some(())
}

fn forbidden(
    dataset: &Dataset<'_>,
    rivals: Range<usize>,
    liked: usize,
) -> Result<Vec<NegativeConstraint>, WinnowError> {
    let comparisons = dataset.compare_range(rivals, liked)?;
    Ok(comparisons.into_iter().filter_map(NegativeConstraint::forbidding).collect())
}
