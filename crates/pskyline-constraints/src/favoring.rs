//! From liked rows to negative constraints.

use std::ops::Range;

use pskyline_winnow::{Dataset, WinnowError};
use rayon::prelude::*;

use crate::redundancy::{Reducer, THOROUGH_UP_TO};
use crate::{NegativeConstraint, NegativeSystem};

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
        let (attributes, rows) = (dataset.attributes(), dataset.row_count());
        let share = liked.len().div_ceil(rayon::current_num_threads()).max(1);
        let reduce_share = |liked: &[usize]| {
            let mut reducer = Reducer::new(attributes, THOROUGH_UP_TO);
            for &row in liked {
                for start in (0..rows.max(1)).step_by(Reducer::BATCH) {
                    reducer.add(forbidden(dataset, start..rows.min(start + Reducer::BATCH), row)?);
                }
            }
            Ok(Self { attributes, constraints: reducer.finish() })
        };
        let mut shares: Vec<Self> =
            liked.par_chunks(share).map(reduce_share).collect::<Result<_, _>>()?;
        Ok(if shares.len() == 1 {
            shares.remove(0)
        } else {
            Self { attributes, ..Self::merge(&shares) }
        })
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
